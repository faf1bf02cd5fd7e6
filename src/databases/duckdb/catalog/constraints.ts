import { type Ask, type IndexKeyDescription, plainIndex, plainKey } from "../../../schema/description.js";
import { tokenize, unquoted } from "../../../syntax/lexer.js";
import { DUCKDB_LEXICAL_RULES } from "../lexical-rules.js";
import { firstList, IN_SCHEMA, outerTokens, type Tables, withoutParentheses } from "./queries.js";

type Row = [table: string, kind: string, columns: string[], check: string, target: string, targetColumns: string[]];

/** DuckDB may write a table's own name before the columns in its checks. */
function unqualified(sql: string, table: string): string {
  const tokens = tokenize(sql, DUCKDB_LEXICAL_RULES);
  return tokens.reduceRight((text, token, at) => {
    const isQualifier = unquoted(token) === table && tokens[at + 1]?.text === "." && tokens[at - 1]?.text !== ".";
    return isQualifier ? text.slice(0, token.start) + text.slice(tokens[at + 1]!.end) : text;
  }, sql);
}

/** DuckDB forgets the name that a constraint was given. */
export async function readConstraints(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  const rows = await ask<Row>(
    `SELECT table_name, constraint_type, constraint_column_names, expression, referenced_table, referenced_column_names
     FROM duckdb_constraints() WHERE ${IN_SCHEMA} ORDER BY constraint_index`,
    [schema],
  );
  // A key's target is spelt as its statement spelt it.
  const spelt = (name: string, names: readonly string[]): string =>
    names.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name;
  const columnsOf = (table: string, names: string[]): string[] =>
    names.map((name) => spelt(name, tables.get(table)?.columns.map((column) => column.name) ?? []));
  for (const [tableName, kind, listed, check, target, targetColumns] of rows) {
    const table = tables.get(tableName);
    const columns = columnsOf(tableName, listed);
    if (kind === "PRIMARY KEY") table?.primaryKey.push(...columns);
    else if (kind === "UNIQUE") table?.uniques.push({ name: null, columns, initially: null });
    else if (kind === "CHECK")
      table?.checks.push({ name: null, sql: withoutParentheses(unqualified(check, tableName)) });
    else if (kind === "FOREIGN KEY") {
      const targetTable = spelt(target, [...tables.keys()]);
      const to = { targetSchema: schema, targetTable, targetColumns: columnsOf(targetTable, targetColumns) };
      table?.foreignKeys.push({ name: null, columns, ...to, onDelete: null, onUpdate: null, initially: null });
    }
  }
}

function indexKey(written: string): IndexKeyDescription {
  const [first, ...others] = outerTokens(written);
  if (others.length === 0) return { ...plainKey(unquoted(first!)), written };
  return { ...plainKey(null), sql: withoutParentheses(written), written };
}

export async function readIndexes(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  const rows = await ask<[string, string, boolean, string]>(
    `SELECT table_name, index_name, is_unique, sql FROM duckdb_indexes() WHERE ${IN_SCHEMA} ORDER BY index_name`,
    [schema],
  );
  for (const [table, name, unique, sql] of rows)
    tables.get(table)?.indexes.push(plainIndex(name, firstList(sql).map(indexKey), unique));
}

export async function readTriggers(ask: Ask, schema: string | null, tables: Tables): Promise<void> {
  const rows = await ask<[string, string, string]>(
    `SELECT table_name, trigger_name, sql FROM duckdb_triggers() WHERE ${IN_SCHEMA} ORDER BY trigger_name`,
    [schema],
  );
  for (const [table, name, sql] of rows) tables.get(table)?.triggers.push({ name, sql: sql.replace(/;$/, "") });
}
