// https://dev.mysql.com/doc/refman/8.4/en/information-schema.html
import {
  type Ask,
  type Catalog,
  emptyTable,
  keepKeysIntegers,
  type Relation,
  type TableDescription,
} from "../../../schema/description.js";
import { sortKeys } from "../../../schema/order.js";
import { readColumns } from "./columns.js";
import { readChecks, readForeignKeys, readIndexes } from "./constraints.js";
import { type Listing, quoted, SCHEMA } from "./queries.js";

type Listed = [name: string, type: string, engine: string | null, options: string | null];

function list(ask: Ask, schema: string | null): Promise<Listed[]> {
  return ask<Listed>(
    `SELECT table_name, table_type, engine, create_options FROM information_schema.tables
     WHERE table_schema = ${SCHEMA} AND table_type <> 'SEQUENCE' ORDER BY table_name`,
    [schema],
  );
}

const relationOf = ([name, type]: Listed): Relation => ({ name, kind: type.endsWith("VIEW") ? "view" : "table" });

async function ignoresCase(ask: Ask): Promise<boolean> {
  const rows = await ask<[number]>("SELECT @@lower_case_table_names", []);
  return rows[0]![0] !== 0;
}

async function readViews({ ask, schema, tables }: Listing): Promise<void> {
  const rows = await ask<[string, string, string]>(
    `SELECT table_name, CAST(view_definition AS CHAR), database() FROM information_schema.views WHERE table_schema = ${SCHEMA}`,
    [schema],
  );
  for (const [name, definition, database] of rows) {
    const view = tables.get(name);
    // It is empty for a user without SHOW VIEW.
    if (!view || !definition) continue;
    // The server writes the database before every table, which would tie a copy to the original.
    const own = `${quoted(database ?? "")}.`;
    const query = definition.replace(/'(?:[^'\\]|\\.|'')*'|(?:`(?:[^`]|``)*`\.?)+/gs, (part: string, at: number) => {
      const isColumn =
        part.split("`.`").length === 2 && !/(from|join)[\s(]*$/i.test(definition.slice(Math.max(0, at - 40), at));
      return part.startsWith(own) && !isColumn ? part.slice(own.length) : part;
    });
    view.query = query;
    view.listsColumns = view.columns.some((column) => !query.includes(`AS ${quoted(column.name)}`));
  }
}

async function readTriggers({ ask, schema, tables }: Listing): Promise<void> {
  const rows = await ask<[string, string, string, string, string]>(
    `SELECT event_object_table, trigger_name, action_timing, event_manipulation, CAST(action_statement AS CHAR)
     FROM information_schema.triggers WHERE trigger_schema = ${SCHEMA}
     ORDER BY action_timing, event_manipulation, action_order`,
    [schema],
  );
  for (const [table, name, timing, event, body] of rows) {
    const sql = `CREATE TRIGGER ${quoted(name)} ${timing} ${event} ON ${quoted(table)} FOR EACH ROW ${body}`;
    tables.get(table)?.triggers.push({ name, sql });
  }
}

/** The server numbers nameless constraints in the order of CREATE TABLE. */
function markNumbered(table: TableDescription, parts: readonly { name: string | null }[], stem: string): void {
  const numbered = parts.flatMap(({ name }) => (name?.startsWith(stem) ? name : []));
  if (numbered.every((name, index) => name === `${stem}${index + 1}`)) table.automaticNames.push(...numbered);
}

async function describe(ask: Ask, schema: string | null): Promise<TableDescription[]> {
  const isMariaDb = (await ask<[string]>("SELECT version()", []))[0]![0].includes("MariaDB");
  const tables = new Map<string, TableDescription>();
  for (const row of await list(ask, schema)) {
    const [name, type, engine, options] = row;
    const table = emptyTable(relationOf(row), schema, isMariaDb ? "mariadb" : "mysql");
    const suffix = [
      engine && engine !== "InnoDB" && `ENGINE=${engine}`,
      type === "SYSTEM VERSIONED" && "WITH SYSTEM VERSIONING",
    ];
    table.suffix = suffix.filter(Boolean).join(" ") || null;
    if (options?.includes("partitioned")) {
      const [created] = await ask<[string, string]>(
        `SHOW CREATE TABLE ${schema === null ? "" : `${quoted(schema)}.`}${quoted(name)}`,
        [],
      );
      const partitioning = /\n(?:\/\*!\d+)? (PARTITION BY .*?)(?: \*\/)?$/s.exec(created![1])?.[1];
      table.suffix = [table.suffix, partitioning].filter(Boolean).join(" ") || null;
    }
    tables.set(name, table);
  }
  const listing = { ask, schema, isMariaDb, tables };
  for (const read of [readChecks, readColumns, readForeignKeys, readIndexes, readViews, readTriggers])
    await read(listing);
  for (const table of tables.values()) {
    sortKeys(table);
    keepKeysIntegers(table);
    markNumbered(table, table.foreignKeys, `${table.name}_ibfk_`);
    markNumbered(table, table.checks, isMariaDb ? "CONSTRAINT_" : `${table.name}_chk_`);
  }
  return [...tables.values()];
}

export const mysqlCatalog: Catalog = {
  relations: async (ask, schema) => (await list(ask, schema)).map(relationOf),
  describe,
  translator: async () => (await import("../reading/translator.js")).translator,
  complete: async () => {},
  unreadable: async () => [],
  ignoresCase,
  enums: async () => [],
};
