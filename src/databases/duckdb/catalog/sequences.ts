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
  /** The number that it gives next. */
  readonly next: bigint;
}

const lastToken = (sql: string): string => unquoted(tokenize(sql, DUCKDB_LEXICAL_RULES).findLast(isCode)!);

/** The sequences that number a table's columns upwards. */
export async function sequencesOf(ask: Ask, schema: string | null, table: string): Promise<ColumnSequence[]> {
  const columns = await ask<[string, string | null]>(
    `SELECT column_name, column_default FROM duckdb_columns() WHERE ${IN_SCHEMA} AND lower(table_name) = lower($2)`,
    [schema, table],
  );
  const sequences = await ask<[string, string]>(
    `SELECT sequence_name, regexp_extract(sql, ' START (-?\\d+)[ A-Z]*;$', 1) FROM duckdb_sequences() WHERE ${IN_SCHEMA} AND increment_by > 0`,
    [schema],
  );
  return columns.flatMap(([column, serverDefault]) => {
    const literal = sequenceLiteral(serverDefault);
    const name = literal && lastToken(lastToken(literal)).toLowerCase();
    const next = sequences.find(([each]) => each.toLowerCase() === name)?.[1];
    return literal && next ? [{ column, literal, next: BigInt(next) }] : [];
  });
}
