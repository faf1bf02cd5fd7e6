import type { Note, NoteKind } from "../compiler/notes.js";
import type { MetaData } from "../sql/schema/metadata.js";
import { tokenize } from "../syntax/lexer.js";
import type * as Syntax from "../syntax/tree/index.js";
import { Comments } from "./comments.js";
import { Catalog } from "./names/catalog.js";
import { Findings } from "./names/findings.js";
import { spell } from "./names/spelling.js";
import type { Reading } from "./reading.js";

export interface SpanNote extends Note, Syntax.Span {}

function numberQuestionMarks(text: string, { grammar }: Reading): Map<number, number> {
  const numbers = new Map<number, number>();
  let count = 0;
  for (const token of tokenize(text, grammar.lexicalRules)) {
    if (token.text === ";") count = 0;
    else if (token.text === "?") numbers.set(token.start, (count += 1));
  }
  return numbers;
}

/** The state of one pass over a text. */
export class Translation {
  readonly catalog: Catalog;
  private readonly notes = new Map<string, SpanNote>();
  private questionMarks: ReadonlyMap<number, number> | undefined;

  constructor(
    readonly text: string,
    readonly reading: Reading,
    readonly metadata?: Pick<MetaData, "tables">,
    readonly findings = new Findings(),
    readonly comments = new Comments(text, []),
  ) {
    this.catalog = new Catalog(metadata, reading.statements, findings);
  }

  note({ start, end }: Syntax.Span, kind: NoteKind, feature: string, message: string): void {
    this.notes.set(`${start} ${message}`, { kind, feature, message, start, end });
  }

  /** The notes that were made since the last call, in the order of the text. */
  takeNotes(): SpanNote[] {
    if (this.notes.size === 0) return [];
    const notes = [...this.notes.values()].sort((a, b) => a.start - b.start);
    this.notes.clear();
    return notes;
  }

  textOf({ start, end }: Syntax.Span): string {
    return this.text.slice(start, end);
  }

  /** The number of the `?` at this offset, within its statement. */
  positionOf(offset: number): number {
    this.questionMarks ??= numberQuestionMarks(this.text, this.reading);
    return this.questionMarks.get(offset) ?? 0;
  }

  /** A name as Aludel declares it, which is without the case that the source ignores. */
  spell(name: Syntax.Name): string {
    return spell(name, this.reading.statements);
  }
}
