import { replaceQuoted } from "../../../syntax/index.js";
import type { TableNames } from "../../protocol/names-job.js";

export interface Suggestion {
  readonly kind: "table" | "column" | "keyword";
  readonly name: string;
  /** As it is written in SQL. */
  readonly spelling: string;
  readonly detail: string;
}

export const SQL_KEYWORDS = (
  "SELECT,DISTINCT,FROM,WHERE,GROUP BY,HAVING,ORDER BY,LIMIT,OFFSET,JOIN,LEFT JOIN,ON,USING,AS,AND,OR,NOT,NULL,IS,IN," +
  "LIKE,BETWEEN,EXISTS,CASE,WHEN,THEN,ELSE,END,ASC,DESC,WITH,RECURSIVE,UNION,ALL,EXCEPT,INTERSECT,OVER,PARTITION BY," +
  "INSERT INTO,VALUES,UPDATE,SET,DELETE FROM,RETURNING,CREATE,TABLE,VIEW,INDEX,DROP,ALTER,BEGIN,COMMIT,ROLLBACK"
).split(",");

const NAME = String.raw`(?:"(?:[^"]|"")*"|[\p{L}_][\p{L}\d_$]*)`;
const TYPED = String.raw`(?:"[^"\n]*|[\p{L}\d_$]*)$`;
const AFTER_DOT = new RegExp(String.raw`(${NAME})\.${TYPED}`, "u");
const AT_TABLE = new RegExp(String.raw`\b(?:FROM|JOIN|INTO|UPDATE|TABLE)\s+${TYPED}`, "iu");
/** Each name, with the one after it, which may be its alias. */
const NAME_AND_NEXT = new RegExp(String.raw`(${NAME})(?=(?:\s+(?:AS\s+)?(${NAME}))?)`, "giu");

/** What fits at a place in a script, the likeliest first. */
export function suggestionsAt(script: string, offset: number, tables: readonly TableNames[]): Suggestion[] {
  // The marker vanishes with a string or a comment that the cursor is in.
  const marked = replaceQuoted(`${script.slice(0, offset)}\0${script.slice(offset)}`, ({ kind }) =>
    kind === "quotedName" ? null : "",
  );
  const statement = marked.split(";").find((each) => each.includes("\0"));
  if (statement === undefined) return [];
  const before = statement.slice(0, statement.indexOf("\0"));
  const mentioned = tablesIn(statement.replace("\0", ""), tables);

  const [, qualifier] = AFTER_DOT.exec(before) ?? [];
  if (qualifier) return columnsOf([mentioned.get(plain(qualifier)) ?? []].flat());
  const tableNames = tables.map(({ name, spelling }): Suggestion => ({
    kind: "table",
    name,
    spelling,
    detail: "table",
  }));
  if (AT_TABLE.test(before)) return tableNames;
  const keywords = SQL_KEYWORDS.map((name): Suggestion => ({ kind: "keyword", name, spelling: name, detail: "" }));
  return [...columnsOf(mentioned.size > 0 ? [...new Set(mentioned.values())] : tables), ...keywords, ...tableNames];
}

/** The tables that a statement names, by their names and their aliases. */
function tablesIn(statement: string, tables: readonly TableNames[]): Map<string, TableNames> {
  const found = new Map<string, TableNames>();
  for (const [, name = "", alias] of statement.matchAll(NAME_AND_NEXT)) {
    const table = tables.find((candidate) => candidate.name.toLowerCase() === plain(name));
    if (table) found.set(plain(name), table);
    if (table && alias && !found.has(plain(alias))) found.set(plain(alias), table);
  }
  return found;
}

function columnsOf(tables: readonly TableNames[]): Suggestion[] {
  return tables.flatMap((table) =>
    table.columns.map(({ name, spelling, type }): Suggestion => ({
      kind: "column",
      name,
      spelling,
      detail: `${table.name} · ${type}`,
    })),
  );
}

function plain(name: string): string {
  return (name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name).toLowerCase();
}
