// DuckDB has no identity columns, so a sequence numbers a key. https://duckdb.org/docs/stable/sql/statements/create_sequence
import type { Compiler } from "../../../compiler/compiler.js";
import { describeColumn } from "../../../compiler/render/definitions/column-definitions.js";
import { differs } from "../../../rewrites/notes.js";
import type { ColumnDefinition, TableNode } from "../../../sql/nodes/index.js";

export function isNumbered(column: ColumnDefinition): boolean {
  return Boolean(column.identity) || (column === column.table.autoIncrement && !column.serverDefault);
}

export function sequenceName({ table, name }: ColumnDefinition, c: Compiler): string {
  return (table.schema === null ? "" : `${c.quote(table.schema)}.`) + c.quote(`${table.name}_${name}_seq`);
}

/** The statement between those that make the sequences of these columns, and have them dropped with the table. */
export function withSequences(
  sql: string,
  columns: readonly ColumnDefinition[],
  table: TableNode,
  c: Compiler,
): string {
  const names = columns.filter(isNumbered).map((column) => sequenceName(column, c));
  return [
    ...names.map((name) => `CREATE SEQUENCE IF NOT EXISTS ${name}`),
    sql,
    ...names.map((name) => `ALTER SEQUENCE ${name} OWNED BY ${c.sourceName(table)}`),
  ].join(";\n");
}

export function numbering(column: ColumnDefinition, c: Compiler): string {
  if (!isNumbered(column)) return "";
  const sql = ` DEFAULT nextval(${c.rules.syntax.stringLiteral(sequenceName(column, c))})`;
  const does = `takes a value for ${describeColumn(column)}, although it numbers that column.`;
  return column.identity === "always" ? differs(c, "GENERATED ALWAYS AS IDENTITY", does, sql) : sql;
}
