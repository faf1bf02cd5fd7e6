// What the panes show for a statement of `query.sql`.
import { sql, type Statement } from "../../../index.js";
import { SqlSyntaxError } from "../../../internal-translate.js";
import { DIALECTS, type DialectName } from "../../protocol/databases.js";
import type { Rendering, ShownNote, SqlText } from "../../protocol/messages.js";
import { plainRendering, renderAll, type SqlRendering } from "../report/render.js";
import type { Presentation } from "../report/statements.js";
import type { Part } from "./parts.js";

/** Not `text()`, which would take `:name` for a parameter. */
export function asWritten(source: string): Statement {
  return sql(Object.assign([source], { raw: [source] })) as unknown as Statement;
}

/** `statements` are those of the part's translation that are sent together. */
export function present(part: Part, statements: readonly Statement[], from: DialectName | null): Presentation {
  const { translation } = part;
  const isUnreadable = translation instanceof Error;
  const notes = isUnreadable ? [noteOf(translation)] : (translation?.notes ?? []);
  const each = statements.map((statement) => renderAll(statement, undefined));
  const render = (dialect: DialectName): Rendering => {
    const renderings = each.map((all) => all[dialect]!);
    const [first] = renderings;
    if (dialect === from) return { ...plainRendering(part.sql, []), raw: "source", caveats: caveatsOf(renderings) };
    if (!first) return { ...plainRendering(part.sql, notes), raw: "untranslated" };
    const refused = renderings.find(({ kind }) => kind === "refused");
    return refused ?? withNotes((renderings as SqlRendering[]).reduce(join), notes);
  };
  return { renderings: Object.fromEntries(DIALECTS.map((name) => [name, render(name)])), isUnreadable };
}

function noteOf(error: Error): ShownNote {
  const start = "This could not be translated.";
  if (!(error instanceof SqlSyntaxError)) return { kind: "differs", message: `${start} ${error.message}` };
  return { kind: "differs", message: `${start} ${error.reason}`, place: { line: error.line, column: error.column } };
}

function caveatsOf(renderings: readonly Rendering[]): SqlRendering["caveats"] {
  return renderings.flatMap((rendering) => (rendering.kind === "sql" ? rendering.caveats : []));
}

/** The constants of SQL that was pasted belong in its text, so only its placeholders are left as parameters. */
function withNotes(rendering: SqlRendering, notes: readonly ShownNote[]): SqlRendering {
  const { bound, inline } = rendering;
  const shown = inline ?? bound;
  const noted = { ...shown, notes: [...shown.notes, ...notes] };
  const parameters = inline ? { params: [], paramCount: 0 } : {};
  // A fragment without a note is one that the translator wrote itself.
  const raw = notes.some(({ kind }) => kind !== "rewritten") ? rendering.raw : undefined;
  return { ...rendering, ...parameters, bound: noted, inline: inline && noted, raw };
}

function join(first: SqlRendering, second: SqlRendering): SqlRendering {
  return {
    ...first,
    bound: joinText(first.bound, second.bound),
    inline: first.inline && second.inline && joinText(first.inline, second.inline),
    caveats: [...first.caveats, ...second.caveats],
    raw: first.raw ?? second.raw,
  };
}

function joinText(first: SqlText, second: SqlText): SqlText {
  const head = `${first.sql};\n`;
  const moved = second.marks.map(({ note, start, end }) => ({
    note: note + first.notes.length,
    start: start + head.length,
    end: end + head.length,
  }));
  return { sql: head + second.sql, marks: [...first.marks, ...moved], notes: [...first.notes, ...second.notes] };
}
