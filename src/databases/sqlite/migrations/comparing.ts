import { quoteAlways } from "../../../compiler/names.js";
import type { TableFacts } from "../../../migrate/model.js";
import type { ComparingRules, TableRenames } from "../../../migrate/rules.js";
import type { Ask, TableDescription } from "../../../schema/description.js";
import { ownColumnType } from "../dialect/ddl.js";
import { sqlite } from "../dialect/index.js";
import { loadSqlJs } from "../drivers/load.js";

/**
 * A rename rewrites the triggers, and a rebuilt table's must be made again from that text. So the renames are
 * tried on an empty copy of the schema.
 */
async function renamedTriggers(ask: Ask, tables: readonly TableRenames[]): Promise<Map<string, string>> {
  const quote = (name: string): string => quoteAlways(name, sqlite().rules.syntax);
  const statements = await ask<[string]>("SELECT sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY rowid", []);
  const copy = new (await loadSqlJs()).Database();
  const attempt = (sql: string): boolean => {
    try {
      copy.run(sql);
      return true;
    } catch {
      return false;
    }
  };
  try {
    // SQLite's own tables, and those of a virtual table, are there already.
    for (const [sql] of statements) attempt(sql);
    let left = tables.flatMap(({ described, name, columns }) => [
      ...(name === described.name ? [] : [`ALTER TABLE ${quote(described.name)} RENAME TO ${quote(name)}`]),
      ...[...columns].map(([from, to]) => `ALTER TABLE ${quote(name)} RENAME COLUMN ${quote(from)} TO ${quote(to)}`),
    ]);
    // One rename may have to wait for another. One that fails for good fails in the migration too.
    for (let count = Infinity; left.length < count; left = left.filter((sql) => !attempt(sql))) count = left.length;
    const [found] = copy.exec("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'");
    return new Map((found?.values ?? []) as [string, string][]);
  } finally {
    copy.close();
  }
}

async function facts(ask: Ask, tables: readonly TableRenames[]): Promise<Map<TableDescription, Partial<TableFacts>>> {
  const hasRenames = tables.some(({ described, name, columns }) => name !== described.name || columns.size > 0);
  if (!hasRenames || tables.every(({ described }) => described.triggers.length === 0)) return new Map();
  const renamed = await renamedTriggers(ask, tables);
  return new Map(
    tables.map(({ described }) => [
      described,
      { triggers: described.triggers.map(({ name, sql }) => renamed.get(name) ?? sql) },
    ]),
  );
}

export const SQLITE_COMPARING: ComparingRules = {
  settingsQuery: "SELECT 'main', 'BINARY'",
  ignoresColumnCase: true,
  uniqueIsIndex: false,
  namesConstraints: true,
  namesPrimaryKeys: true,
  defersForeignKeys: true,
  constrainsGenerated: true,
  indexesFullText: true,
  touchesColumns: false,
  castsToColumnTypes: true,
  chosenNames: null,
  storedAction: (action) => action,
  keysLeftOut: () => [],
  columnType: ownColumnType,
  // A lone INTEGER key is the row id, whether or not that was asked for. https://www.sqlite.org/lang_createtable.html#rowid
  numbering(column, type, { suffix }) {
    const { primaryKey, autoIncrement } = column.table;
    const isRowId = primaryKey.length === 1 && column.primaryKey && type.toUpperCase() === "INTEGER";
    if (!isRowId || /WITHOUT\s+ROWID/i.test(suffix ?? "")) return null;
    return column === autoIncrement && column.identity ? "identity" : "plain";
  },
  isStored: (asked) => asked,
  normalForm: null,
  facts,
};
