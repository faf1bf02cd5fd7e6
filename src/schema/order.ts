// The order in which described things are declared, which also decides the names that a database numbers.
import type { TableDescription } from "./description.js";

/** Tables first, and then each view after the views whose names its SQL holds. */
export function inDeclaredOrder(tables: readonly TableDescription[]): TableDescription[] {
  const views = tables.filter(({ query }) => query !== null);
  const sorted = new Set(tables.filter(({ query }) => query === null));
  const seen = new Set<TableDescription>();
  function visit(view: TableDescription): void {
    if (seen.has(view)) return;
    seen.add(view);
    for (const other of views) if (reads(view.query!, other.name)) visit(other);
    sorted.add(view);
  }
  views.forEach(visit);
  return [...sorted];
}

function reads(query: string, name: string): boolean {
  if (!query.toLowerCase().includes(name.toLowerCase())) return false;
  const escaped = name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  // An alias of the same name is not a use.
  return new RegExp(String.raw`(?<![\w$]|\bas\s+["\x60[]?)${escaped}(?![\w$])`, "i").test(query);
}

/** Puts keys as they are declared: those of one column in the columns' order, and then the others. */
export function sortKeys({ columns, foreignKeys, uniques }: TableDescription): void {
  const place = (key: { readonly columns: string[] }): number =>
    (key.columns.length > 1 ? columns.length : 0) + columns.findIndex(({ name }) => name === key.columns[0]);
  const byPlace = (a: { columns: string[] }, b: { columns: string[] }): number =>
    place(a) - place(b) || (a.columns.join() < b.columns.join() ? -1 : Number(a.columns.join() > b.columns.join()));
  foreignKeys.sort(byPlace);
  uniques.sort(byPlace);
}

/** A key in a circle is added and dropped by name, so its name counts even where the database chose it. */
export function nameCircularKeys(tables: readonly TableDescription[]): void {
  const byName = new Map(tables.map((table) => [table.name, table]));
  for (const table of tables) {
    const targets = table.foreignKeys.map(({ targetTable }) => targetTable).filter((name) => name !== table.name);
    // The loop also visits what it adds.
    const reached = new Set(targets);
    for (const name of reached) for (const key of byName.get(name)?.foreignKeys ?? []) reached.add(key.targetTable);
    if (!reached.has(table.name)) continue;
    table.automaticNames = table.automaticNames.filter((name) => !table.foreignKeys.some((key) => key.name === name));
  }
}
