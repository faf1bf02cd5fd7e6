import type { Ask } from "../../../schema/description.js";
import { isCode, tokenize, unquoted } from "../../../syntax/lexer.js";
import { DUCKDB_LEXICAL_RULES } from "../lexical-rules.js";
import { IN_SCHEMA } from "./queries.js";

/** The string by which a default names the sequence that numbers its column, or null. */
export function sequenceLiteral(serverDefault: string | null): string | null {
  return /^nextval\(('(?:[^']|'')*')\)$/.exec(serverDefault ?? "")?.[1] ?? null;
}

export interface ColumnSequence {
  readonly column: string;
  /** Its name as `nextval` takes it. */
  readonly literal: string;
  /** Its CREATE SEQUENCE. */
  readonly sql: string;
  /** The number that it gives next. Null where it counts down. */
  readonly next: bigint | null;
}

const lastToken = (sql: string): string => unquoted(tokenize(sql, DUCKDB_LEXICAL_RULES).findLast(isCode)!);

/** The sequences that number a table's columns. */
export async function sequencesOf(ask: Ask, schema: string | null, table: string): Promise<ColumnSequence[]> {
  const columns = await ask<[string, string | null]>(
    `SELECT column_name, column_default FROM duckdb_columns() WHERE ${IN_SCHEMA} AND lower(table_name) = lower($2)`,
    [schema, table],
  );
  const sequences = await ask<[string, string, boolean]>(
    `SELECT sequence_name, sql, increment_by > 0 FROM duckdb_sequences() WHERE ${IN_SCHEMA}`,
    [schema],
  );
  return columns.flatMap(([column, serverDefault]) => {
    const literal = sequenceLiteral(serverDefault);
    const name = literal && lastToken(lastToken(literal)).toLowerCase();
    const [, sql, countsUp] = sequences.find(([each]) => each.toLowerCase() === name) ?? [];
    if (!literal || !sql) return [];
    return [{ column, literal, sql, next: countsUp ? BigInt(/ START (-?\d+)[ A-Z]*;$/.exec(sql)![1]!) : null }];
  });
}
