// A file as a list of steps, by which code is known again after edits that cannot change what it writes.
import { splitScript } from "../../../files/index.js";
import { firstWord, maskQuoted } from "../../../syntax/index.js";
import type { DialectName } from "../../protocol/databases.js";

export interface Step {
  /** Counted from 1: the statement in `query.sql`, and the line in any other file. */
  readonly at: number;
  readonly text: string;
}

/** How far a run has come. */
export interface Progress {
  readonly file: string;
  readonly at: number;
}

const WRITING = new Set(["INSERT", "REPLACE", "UPDATE", "DELETE", "MERGE", "CREATE", "ALTER", "DROP", "TRUNCATE"]);
const READING = new Set(["SELECT", "VALUES", "TABLE", "WITH", "EXPLAIN"]);
const WRITING_CLAUSE = /\b(?:INTO|DELETE\s+FROM|UPDATE\b[^;]*?\bSET)\b/i;
const IMPORT = /^import\b[^;"']*["'][^"'\n]*["'];?/gm;

export function isWrite(sql: string): boolean {
  const word = firstWord(sql);
  return WRITING.has(word) || (word === "WITH" && WRITING_CLAUSE.test(maskQuoted(sql, " x ")));
}

export function isQuery(sql: string): boolean {
  return READING.has(firstWord(sql)) && !isWrite(sql);
}

/** Leaves out comments, blank lines, imports and the queries of plain SQL. */
export function stepsOf(file: string, source: string, dialect: DialectName): Step[] {
  if (file === "query.sql") {
    return splitScript(source, dialect)
      .map(({ sql }, index) => ({ at: index + 1, text: sql.trim() }))
      .filter(({ text }) => !isQuery(text));
  }
  return source
    .replace(IMPORT, (statement) => statement.replace(/[^\n]/g, ""))
    .split("\n")
    .map((line, index) => ({ at: index + 1, text: line.trim() }))
    .filter(({ text }) => text !== "" && !text.startsWith("//"));
}
