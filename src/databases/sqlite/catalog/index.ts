import { typeReading } from "../../../schema/declared-type.js";
import type { Ask, Catalog, Relation, TableDescription } from "../../../schema/description.js";
import { plainColumn, plainIndex, plainKey, emptyTable, groupRows, keyAction } from "../../../schema/description.js";
import { sortKeys } from "../../../schema/order.js";
import { TEXT } from "../../../sql/types/sql-type.js";
import { readSqliteType } from "../type-names.js";
import { addDefinitions } from "./definitions.js";
import { fitStoredValues } from "./stored-values.js";

const KINDS = { table: "table", view: "view", virtual: "virtual table" } as const;

// The tables in which a virtual table keeps its data. SQLite marks them only where it has the module.
const SHADOW = /^(.*)_(content|data|idx|docsize|config|segments|segdir|stat|node|rowid|parent)$/;

async function relations(ask: Ask, schema: string | null): Promise<Relation[]> {
  const rows = await ask<[string, keyof typeof KINDS]>(
    `SELECT name, type FROM pragma_table_list
     WHERE schema = ? COLLATE NOCASE AND type <> 'shadow' AND substr(name, 1, 7) <> 'sqlite_'
     ORDER BY name`,
    [schema ?? "main"],
  );
  const virtual = new Set(rows.filter(([, type]) => type === "virtual").map(([name]) => name));
  return rows
    .filter(([name]) => !virtual.has(SHADOW.exec(name)?.[1] ?? ""))
    .map(([name, type]) => ({ name, kind: KINDS[type] }));
}

/** SQLite lists an expression without the brackets that it needs. */
function defaultSql(listed: string | null): string | null {
  if (listed === null || listed.toUpperCase() === "NULL") return null;
  return /^([+-]?[\w.]+|x?'([^']|'')*'|"([^"]|"")*")$/i.test(listed) ? listed : `(${listed})`;
}

async function readColumns(ask: Ask, table: TableDescription, search: boolean): Promise<void> {
  type Row = [string, string, number, string | null, number, number];
  const rows = await ask<Row>(
    `SELECT name, type, "notnull", dflt_value, pk, hidden FROM pragma_table_xinfo(?, 'main')
     WHERE hidden <> 1 ORDER BY cid`,
    [table.name],
  );
  const key = rows.filter((row) => row[4] > 0).toSorted((a, b) => a[4] - b[4]);
  table.primaryKey.push(...key.map(([name]) => name));
  for (const [name, spec, notNull, serverDefault, keyPosition] of rows) {
    const isRowId = keyPosition > 0 && key.length === 1 && spec.toUpperCase() === "INTEGER";
    const reading = search ? typeReading(TEXT, true) : readSqliteType(spec);
    const { type } = reading;
    table.columns.push({
      ...plainColumn(name, reading, reading.isUsualType ? spec.toUpperCase().replace(/,\s*/, ", ") : spec),
      mayHoldNumbers: type.name === "date" || type.name === "time" || type.name === "dateTime",
      nullable: notNull === 0 && keyPosition === 0,
      serverDefault: defaultSql(serverDefault),
      numbering: isRowId ? "plain" : null,
    });
  }
}

async function readIndexes(ask: Ask, table: TableDescription): Promise<void> {
  const rows = await ask<[string, number, string, number, string | null]>(
    `SELECT list.name, list."unique", list.origin, list.partial, info.name
     FROM pragma_index_list(?, 'main') AS list, pragma_index_info(list.name, 'main') AS info
     WHERE list.origin <> 'pk' ORDER BY list.name, info.seqno`,
    [table.name],
  );
  for (const group of groupRows(rows, 1)) {
    const [name, unique, origin, partial] = group[0];
    const columns = group.map((row) => row[4]).filter((column) => column !== null);
    // `complete` reads these from their text.
    if (partial === 1 || columns.length < group.length) continue;
    if (origin === "u") table.uniques.push({ name: null, columns, initially: null });
    else table.indexes.push(plainIndex(name, columns.map(plainKey), unique === 1));
  }
}

function named<T extends { name: string }>(items: readonly T[], name: string): T | undefined {
  return items.find((item) => item.name.toLowerCase() === name.toLowerCase());
}

/** SQLite keeps a key as it was typed: in any case, perhaps without columns, perhaps to a table that is gone. */
async function readForeignKeys(ask: Ask, table: TableDescription, tables: readonly TableDescription[]): Promise<void> {
  const rows = await ask<[number, string, string, string | null, string, string]>(
    `SELECT id, "table", "from", "to", on_delete, on_update FROM pragma_foreign_key_list(?, 'main')
     ORDER BY id DESC, seq`,
    [table.name],
  );
  for (const group of groupRows(rows, 1)) {
    const [, targetName, , , onDelete, onUpdate] = group[0];
    const target = named(tables, targetName);
    const dangling = { what: `the foreign key to "${targetName}", which has no such columns`, sql: null };
    if (!target) {
      table.extras.push(dangling);
      continue;
    }
    const targetColumns = group
      .map(([, , , to], index) => (to ? named(target.columns, to)?.name : target.primaryKey[index]))
      .filter((column) => column !== undefined);
    if (targetColumns.length < group.length) {
      table.extras.push(dangling);
      continue;
    }
    table.foreignKeys.push({
      name: null,
      initially: null,
      columns: group.map(([, , from]) => from),
      targetSchema: null,
      targetTable: target.name,
      targetColumns,
      onDelete: keyAction(onDelete),
      onUpdate: keyAction(onUpdate),
    });
  }
}

async function describe(ask: Ask): Promise<TableDescription[]> {
  const definitions = new Map(
    await ask<[string, string]>("SELECT name, sql FROM sqlite_master WHERE type = 'table'", []),
  );
  const tables: TableDescription[] = [];
  for (const relation of await relations(ask, null)) {
    const table = emptyTable(relation, null, "sqlite");
    const definition = definitions.get(table.name) ?? "";
    const search = table.kind === "virtual table" && /\bUSING\s+fts/i.test(definition);
    try {
      await readColumns(ask, table, search);
    } catch (error) {
      // A view of a dropped table, or a module that sql.js lacks such as FTS5, cannot be queried either.
      if (table.kind === "table") throw error;
      continue;
    }
    // The index that `fullText` makes is a part of its table. It sorts after it.
    const indexed = search && tables.find(({ name }) => `${name}_fts` === table.name);
    if (indexed && /\bcontent\s*=/i.test(definition)) {
      indexed.fullText.push(...table.columns.map(({ name }) => name));
      continue;
    }
    await readIndexes(ask, table);
    tables.push(table);
  }
  for (const table of tables) {
    await readForeignKeys(ask, table, tables);
    sortKeys(table);
  }
  return tables;
}

export const sqliteCatalog: Catalog = {
  relations,
  describe,
  translator: async () => (await import("../reading/translator.js")).translator,
  async complete(ask, tables, translator) {
    await addDefinitions(ask, tables, translator);
    await fitStoredValues(ask, tables);
  },
  async unreadable(ask, described) {
    const known = new Set(
      described.flatMap(({ name, fullText }) => (fullText.length > 0 ? [name, `${name}_fts`] : name)),
    );
    return (await relations(ask, null)).filter(({ name }) => !known.has(name));
  },
  enums: async () => [],
  ignoresCase: async () => true,
};
