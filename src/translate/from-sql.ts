import type { Note } from "../compiler/notes.js";
import type { Statement } from "../sql/builders/statement.js";
import type { MetaData } from "../sql/schema/metadata.js";
import { parse } from "../syntax/parser/index.js";
import { positionsIn } from "../syntax/positions.js";
import type * as Syntax from "../syntax/tree/index.js";
import { printCode, type TableVariables, type Translate } from "./code/index.js";
import { Comments } from "./comments.js";
import type { AnyTable } from "./names/catalog.js";
import { Findings } from "./names/findings.js";
import type { Reading } from "./reading.js";
import { readStatement } from "./statements/statement.js";
import { type SpanNote, Translation } from "./translation.js";

/** A note about the SQL that was read. Lines and columns count from 1. */
export interface SourceNote extends Note {
  readonly line: number;
  readonly column: number;
}

/** One statement of the text, and what it became. */
export interface ScriptPart extends Syntax.Span {
  readonly statements: readonly Statement[];
  readonly notes: readonly (SourceNote & Syntax.Span)[];
}

export class TranslatedScript {
  private printed: string | undefined;

  constructor(
    readonly parts: readonly ScriptPart[],
    /** The tables that the text leaves behind, with those of the metadata that it names. */
    readonly tables: readonly AnyTable[],
    private readonly print: () => string,
  ) {}

  /** It is printed when it is first read. */
  get code(): string {
    return (this.printed ??= this.print());
  }
}

export interface ScriptOptions {
  readonly metadata?: MetaData;
  /** The names under which `./schema` exports the tables. */
  readonly variables?: TableVariables;
}

interface ReadPart extends Syntax.Span {
  readonly statements: readonly Statement[];
  readonly notes: readonly SpanNote[];
  readonly comments: readonly string[];
}

function readScript({ statements }: Syntax.Script, translation: Translation): ReadPart[] {
  return statements.map((syntax, index) => {
    const { start, end } = syntax;
    const before = translation.comments.take(statements[index - 1]?.end ?? 0, start);
    const read = readStatement(syntax, translation);
    const within = translation.comments.take(start, end);
    return { start, end, statements: read, notes: translation.takeNotes(), comments: [...before, ...within] };
  });
}

export function translateScript(text: string, reading: Reading, options: ScriptOptions = {}): TranslatedScript {
  const { metadata, variables } = options;
  const script = parse(text, reading.grammar);
  const findings = new Findings();
  let read: ReadPart[];
  let translation: Translation;
  do {
    findings.changed = false;
    translation = new Translation(text, reading, metadata, findings);
    read = readScript(script, translation);
  } while (findings.changed);

  let positionAt: ReturnType<typeof positionsIn> | undefined;
  const parts = read.map(({ start, end, statements, notes }) => ({
    start,
    end,
    statements,
    notes: notes.map((note) => ({ ...note, ...(positionAt ??= positionsIn(text))(note.start) })),
  }));
  function again(tables: MetaData | undefined): ReturnType<Translate> {
    const comments = new Comments(text, script.comments);
    const read = readScript(script, new Translation(text, reading, tables, findings, comments));
    return [...read, { statements: [], comments: comments.take(0, Infinity) }];
  }
  return new TranslatedScript(parts, translation.catalog.tables, () => printCode(again, metadata, variables));
}
