// Makes room for a dump's tables, by dropping those that it replaces.
import { type Connection, declareTables, MetaData } from "../../../internal.js";
import type { TableDescription } from "../../../schema/index.js";
import { commitsDdl, findTable } from "../../destination.js";
import { ImportError, quoted } from "../../errors.js";
import type { Choices } from "../../types.js";
import { withoutRules } from "../creation.js";

/** Drops those of `present` that the script drops or that the user lets it replace, and gives the others. */
export async function makeRoomFor(
  conn: Connection,
  present: readonly TableDescription[],
  script: { readonly creates: readonly string[]; readonly drops: readonly string[] },
  { ifExists }: Choices,
): Promise<TableDescription[]> {
  const named = (names: readonly string[]): TableDescription[] =>
    names.flatMap((name) => findTable(present, name) ?? []);
  const going = new Set(named(ifExists === "replace" ? [...script.drops, ...script.creates] : script.drops));
  const clash = named(script.creates).find((table) => !going.has(table));
  if (clash) throw new ImportError(`The database already has a ${clash.kind} named ${quoted(clash.name)}.`);
  const staying = present.filter((table) => !going.has(table));
  if (going.size === 0) return staying;
  const names = [...going].map(({ name }) => name);
  if (commitsDdl(conn))
    throw new ImportError(`This database could not bring ${quoted(names[0]!)} back after a failure. Drop it first.`);
  for (const { name, foreignKeys } of staying) {
    const key = foreignKeys.find(({ targetTable }) => names.includes(targetTable));
    if (key)
      throw new ImportError(`${quoted(key.targetTable)} cannot be replaced, because ${quoted(name)} refers to it.`);
  }
  const metadata = new MetaData();
  const outlines = [...going].map((table) => {
    const foreignKeys = table.foreignKeys.filter(({ targetTable }) => names.includes(targetTable));
    return { ...withoutRules(table), foreignKeys, automaticNames: [] };
  });
  await declareTables(outlines, metadata, conn.schemaAccess());
  await metadata.dropAll(conn);
  return staying;
}
