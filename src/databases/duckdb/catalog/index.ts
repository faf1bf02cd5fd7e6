// https://duckdb.org/docs/stable/sql/meta/duckdb_table_functions
import { type Ask, type Catalog, emptyTable, type TableDescription } from "../../../schema/description.js";
import { sortKeys } from "../../../schema/order.js";
import { readColumns } from "./columns.js";
import { readConstraints, readIndexes, readTriggers } from "./constraints.js";
import { IN_SCHEMA, outerTokens } from "./queries.js";

type Listed = [name: string, kind: "table" | "view", sql: string];

function list(ask: Ask, schema: string | null): Promise<Listed[]> {
  return ask<Listed>(
    `SELECT table_name, 'table', sql FROM duckdb_tables() WHERE ${IN_SCHEMA}
     UNION ALL SELECT view_name, 'view', sql FROM duckdb_views() WHERE ${IN_SCHEMA} AND NOT internal ORDER BY 1`,
    [schema],
  );
}

function viewParts(sql: string): Pick<TableDescription, "query" | "listsColumns"> {
  const tokens = outerTokens(sql);
  const at = tokens.findIndex(({ text }) => text === "AS");
  const query = sql.slice(tokens[at]!.end).trim().replace(/;$/, "");
  return { query, listsColumns: tokens[at - 1]!.text === ")" };
}

async function describe(ask: Ask, schema: string | null): Promise<TableDescription[]> {
  const tables = new Map<string, TableDescription>();
  const definitions = new Map<string, string>();
  for (const [name, kind, sql] of await list(ask, schema)) {
    tables.set(name, { ...emptyTable({ name, kind }, schema, "duckdb"), ...(kind === "view" && viewParts(sql)) });
    if (kind === "table") definitions.set(name, sql);
  }
  await readColumns(ask, schema, tables, definitions);
  await readConstraints(ask, schema, tables);
  await readIndexes(ask, schema, tables);
  await readTriggers(ask, schema, tables);
  for (const table of tables.values()) sortKeys(table);
  return [...tables.values()];
}

export const duckdbCatalog: Catalog = {
  relations: async (ask, schema) => (await list(ask, schema)).map(([name, kind]) => ({ name, kind })),
  enums: async () => [],
  describe,
  translator: async () => (await import("../reading/translator.js")).translator,
  complete: async () => {},
  unreadable: async () => [],
  ignoresCase: async () => true,
};
