import { columnType } from "../../../compiler/render/definitions/column-definitions.js";
import type { TableFacts } from "../../../migrate/model.js";
import type { ComparingRules, TableRenames } from "../../../migrate/rules.js";
import { spelling } from "../../../migrate/sql-text.js";
import type { Ask, TableDescription } from "../../../schema/description.js";
import type { ForeignKeyDefinition } from "../../../sql/nodes/index.js";
import { IN_SCHEMA } from "../catalog/queries.js";
import { sequencesOf } from "../catalog/sequences.js";
import { keyObstacle } from "../dialect/ddl.js";
import { isNumbered } from "../dialect/sequences.js";
import { DUCKDB_LEXICAL_RULES } from "../lexical-rules.js";

const TEXT_TYPE = /^(?:n?(?:var)?char|character(?: varying)?|bpchar|text)\b(?:\s*\(\d+\))?/i;

/** The catalog keeps what the parser made of SQL. This asks for the same, in a way that cannot fail the transaction. */
async function normalForm(ask: Ask, query: string): Promise<string> {
  const [tree] = (await ask<[string]>("SELECT json_serialize_sql($1::VARCHAR)::VARCHAR", [query]))[0]!;
  if (!tree.startsWith('{"error":false')) return query;
  const [sql] = (await ask<[string]>("SELECT json_deserialize_sql($1::JSON)", [tree]))[0]!;
  return spelling(sql, DUCKDB_LEXICAL_RULES, true);
}

async function factsOf(ask: Ask, { schema, name, columns }: TableDescription): Promise<Partial<TableFacts>> {
  const comments = await ask<[string | null, string]>(
    `SELECT NULL, comment FROM duckdb_tables() WHERE ${IN_SCHEMA} AND table_name = $2 AND comment IS NOT NULL
     UNION ALL SELECT column_name, comment FROM duckdb_columns() WHERE ${IN_SCHEMA} AND table_name = $2 AND comment IS NOT NULL`,
    [schema, name],
  );
  const sequences = columns.some(({ numbering }) => numbering) ? await sequencesOf(ask, schema, name) : [];
  return { comments: new Map(comments), sequences: new Map(sequences.map((each) => [each.column, each])) };
}

async function facts(ask: Ask, tables: readonly TableRenames[]): Promise<Map<TableDescription, Partial<TableFacts>>> {
  const found = new Map<TableDescription, Partial<TableFacts>>();
  for (const { described } of tables)
    if (described.kind === "table") found.set(described, await factsOf(ask, described));
  return found;
}

/** Which key of a circle is left out depends on the order in which its tables were made, so any may be. */
function isInCircle(key: ForeignKeyDefinition): boolean {
  const [start, target] = [key.columns[0]!.table, key.targets()[0]!.table];
  // The loop reaches what is added during it.
  const reached = new Set([target]);
  for (const { foreignKeys } of reached) for (const each of foreignKeys) reached.add(each.targets()[0]!.table);
  return start !== target && reached.has(start);
}

export const DUCKDB_COMPARING: ComparingRules = {
  settingsQuery: "SELECT current_schema(), 'default'",
  ignoresColumnCase: true,
  uniqueIsIndex: false,
  namesConstraints: false,
  namesPrimaryKeys: false,
  defersForeignKeys: false,
  constrainsGenerated: false,
  indexesFullText: false,
  touchesColumns: false,
  castsToColumnTypes: true,
  chosenNames: null,
  storedAction: () => null,
  keysLeftOut: (tables, c) =>
    tables.flatMap(({ foreignKeys }) => foreignKeys).filter((key) => isInCircle(key) || keyObstacle(key, c) !== null),
  // It forgets the length of text.
  columnType: (column, c) => columnType(column, c).replace(TEXT_TYPE, "VARCHAR"),
  numbering: (column) => (isNumbered(column) ? "plain" : null),
  isStored: () => null,
  normalForm,
  facts,
};
