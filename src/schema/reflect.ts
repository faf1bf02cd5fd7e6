import { qualifiedName } from "../sql/schema/foreign-keys.js";
import type { MetaData } from "../sql/schema/metadata.js";
import type { SchemaAccess } from "./access.js";
import { declare } from "./declare.js";
import type { TableDescription } from "./description.js";
import { inDeclaredOrder, nameCircularKeys } from "./order.js";
import { hasSql, type Translator } from "./translator.js";

/**
 * The tables and views of the connection's schema, and the tables elsewhere that their foreign keys lead to. An outline
 * has their columns and keys, but may lack the rest: it reads no rows and loads no parser.
 */
export async function outlineTables(access: SchemaAccess): Promise<TableDescription[]> {
  const { catalog } = access;
  const own = await catalog.describe(access.ask, null);
  const schemas = new Map<string | null, TableDescription[]>([[null, own]]);
  // The loop also visits what it adds.
  const found = new Set(own);
  for (const table of found) {
    for (const { targetSchema, targetTable } of table.foreignKeys) {
      if (!schemas.has(targetSchema)) schemas.set(targetSchema, await catalog.describe(access.ask, targetSchema));
      const target = schemas.get(targetSchema)!.find(({ name }) => name === targetTable);
      if (target) found.add(target);
    }
  }
  return [...found].filter(({ columns }) => columns.length > 0);
}

/** All that the database says of them, with each view after what it reads. */
export async function describeTables(access: SchemaAccess): Promise<TableDescription[]> {
  const tables = await outlineTables(access);
  await access.catalog.complete(access.ask, tables, access.catalog.translator);
  nameCircularKeys(tables);
  return inDeclaredOrder(tables);
}

/** Null where these tables have no SQL to translate. */
export async function translatorFor(
  access: Pick<SchemaAccess, "catalog">,
  tables: readonly TableDescription[],
): Promise<Translator | null> {
  return tables.some(hasSql) ? access.catalog.translator() : null;
}

export async function declareTables(
  tables: readonly TableDescription[],
  metadata: MetaData,
  access: Pick<SchemaAccess, "catalog">,
): Promise<void> {
  const translator = await translatorFor(access, tables);
  for (const table of tables) declare(table, metadata, { translator });
}

/** Adds the tables that `metadata` lacks. Those it has are left as they were declared. */
export async function reflect(access: SchemaAccess, metadata: MetaData): Promise<void> {
  const described = await describeTables(access);
  await declareTables(
    described.filter((table) => !metadata.tables.has(qualifiedName(table))),
    metadata,
    access,
  );
  for (const { name, kind } of await access.catalog.unreadable(access.ask, described))
    access.warn(`The ${kind} "${name}" needs a module or a table that is missing here, so it is not reflected.`);
}
