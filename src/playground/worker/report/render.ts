import { ALL_DATABASES } from "../../../databases/all.js";
import type { Dialect, Statement } from "../../../index.js";
import { explain, findCaveats, rawSqlIn } from "../../../internal.js";
import { formatLiteral } from "../../../snippet/index.js";
import { DIALECTS, type DialectName } from "../../protocol/databases.js";
import { LIMITS } from "../../protocol/limits.js";
import type { Rendering, ShownNote, ShownStatement, SqlText } from "../../protocol/messages.js";

export type Params = Record<string, unknown> | undefined;
export type SqlRendering = Extract<Rendering, { kind: "sql" }>;
type Explanation = ReturnType<typeof explain>;

const MAX_VALUE_LENGTH = 200;

export const DIALECT_OF = Object.fromEntries(ALL_DATABASES.map(({ name, dialect }) => [name, dialect()])) as Readonly<
  Record<DialectName, Dialect>
>;

/** A statement in every dialect, with bound and with inline values, so that no switch on the page needs another run. */
export function renderAll(statement: Statement, params: Params): ShownStatement["renderings"] {
  const raw = rawSqlIn(statement.node).length > 0 ? "untranslated" : undefined;
  return Object.fromEntries(DIALECTS.map((name) => [name, render(statement, DIALECT_OF[name], params, raw)]));
}

/** For SQL that is text already, and has no parameters. */
export function plainRendering(sql: string, notes: readonly ShownNote[]): SqlRendering {
  const text = { sql, marks: [], notes: [...notes] };
  return { kind: "sql", bound: text, inline: text, params: [], paramCount: 0, caveats: [] };
}

function render(statement: Statement, dialect: Dialect, params: Params, raw: "untranslated" | undefined): Rendering {
  let bound: Explanation;
  try {
    bound = explain(statement, dialect, { params });
  } catch (error) {
    return { kind: "refused", reason: error instanceof Error ? error.message : String(error) };
  }
  // A `?` has no name, so those dialects list a value once for each place it goes.
  const names = bound.positions;
  return {
    kind: "sql",
    bound: sqlText(bound),
    inline: renderInline(statement, dialect, params),
    params: names.slice(0, LIMITS.params).map((name) => ({ name, value: shorten(formatLiteral(bound.params[name])) })),
    paramCount: names.length,
    caveats: findCaveats(statement.node, dialect),
    raw,
  };
}

function renderInline(statement: Statement, dialect: Dialect, params: Params): SqlText | null {
  try {
    return sqlText(explain(statement, dialect, { params, literalBinds: true }));
  } catch {
    return null;
  }
}

function sqlText({ sql, marks, notes }: Explanation): SqlText {
  return { sql, marks: [...marks], notes: notes.map(({ kind, message }) => ({ kind, message })) };
}

function shorten(text: string): string {
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}
