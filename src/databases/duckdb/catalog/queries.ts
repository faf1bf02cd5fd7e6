import type { TableDescription } from "../../../schema/description.js";
import { isCode, type Token, tokenize } from "../../../syntax/lexer.js";
import { DUCKDB_LEXICAL_RULES } from "../lexical-rules.js";

export type Tables = ReadonlyMap<string, TableDescription>;

/** `$1` is the schema, or NULL for the connection's own. */
export const IN_SCHEMA =
  "database_name = current_database() AND lower(schema_name) = lower(coalesce($1::VARCHAR, current_schema()))";

/** The tokens that stand outside all brackets. Of a bracketed part, only the brackets remain. */
export function outerTokens(sql: string): Token[] {
  let depth = 0;
  return tokenize(sql, DUCKDB_LEXICAL_RULES)
    .filter(isCode)
    .filter(({ text }) => {
      if ("([{".includes(text)) return depth++ === 0;
      return (")]}".includes(text) ? --depth : depth) === 0;
    });
}

/** The items between a statement's first parentheses. */
export function firstList(sql: string): string[] {
  const tokens = outerTokens(sql);
  const open = tokens.findIndex(({ text }) => text === "(");
  const list = sql.slice(tokens[open]!.end, tokens[open + 1]!.start);
  const commas = outerTokens(list).filter(({ text }) => text === ",");
  return [0, ...commas.map(({ end }) => end)].map((start, place) => list.slice(start, commas[place]?.start).trim());
}

/** DuckDB puts parentheses around every operation. */
export function withoutParentheses(sql: string): string {
  const tokens = outerTokens(sql);
  return tokens.length === 2 && tokens[0]!.text === "(" ? withoutParentheses(sql.trim().slice(1, -1)) : sql;
}
