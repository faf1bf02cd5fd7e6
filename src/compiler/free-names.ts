// A database that keeps the names of indexes or constraints apart by table lets two tables use the same one.
import type { TableNode } from "../sql/nodes/index.js";
import type { Dialect } from "./dialect.js";

/** New names for the indexes and constraints whose own are taken in this database. A table stands for its primary key. */
export function freeNames(tables: readonly TableNode[], dialect: Dialect): Map<object, string> {
  const { sharedNames } = dialect.rules.schema;
  const renamed = new Map<object, string>();
  const keyOf = (table: TableNode, space: string, name: string): string =>
    JSON.stringify([table.schema, space, name.toLowerCase()]);
  const taken = new Set(tables.map((table) => keyOf(table, "tables", table.name)));
  for (const table of tables) {
    const parts = [
      { part: table, kind: "primaryKey" as const, name: table.primaryKeyName },
      ...table.constraints.map((part) => ({ part, kind: part.kind, name: part.name })),
      ...table.foreignKeys.map((part) => ({ part, kind: "foreignKey" as const, name: part.name })),
      ...table.indexes.map((part) => ({ part, kind: "index" as const, name: part.name })),
    ];
    for (const { part, kind, name } of parts) {
      const space = sharedNames[kind];
      if (!name || space === undefined) continue;
      let free = name;
      for (let count = 1; taken.has(keyOf(table, space, free)); count++)
        free = `${table.name}_${name}${count > 1 ? `_${count}` : ""}`;
      taken.add(keyOf(table, space, free));
      if (free !== name) renamed.set(part, free);
    }
  }
  return renamed;
}
