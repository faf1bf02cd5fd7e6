import { MetaData, type Engine } from "../../../index.js";
import { outlineDatabase } from "../../../internal.js";
import type { StoredDatabase } from "../hosts/database.js";
import { mergeMetaData } from "../hosts/declared.js";
import type { KnownTables } from "./translate.js";

/** What running `schema.ts` gave. */
export interface LoadedSchema {
  readonly declared: readonly MetaData[];
  readonly exports: object;
}

/** Read once, since every run starts from the same tables. */
const storedTables = new WeakMap<StoredDatabase, { readonly names: readonly string[]; reflected?: MetaData }>();

/** The tables of `schema.ts`, whose types say most, and those that only the database has. */
export async function knownTables(
  { declared, exports }: LoadedSchema,
  database: StoredDatabase,
  engine: Engine,
): Promise<KnownTables> {
  let stored = storedTables.get(database);
  if (!stored) {
    stored = { names: (await outlineDatabase(engine).catch(() => [])).map(({ name }) => name) };
    storedTables.set(database, stored);
  }
  // Reflection reads rows, which in a large database takes time.
  if (!stored.reflected && stored.names.some((name) => !declared.some(({ tables }) => tables.has(name)))) {
    stored.reflected = new MetaData();
    // Without them a translation still works, and its notes say which types it assumed.
    await stored.reflected.reflect(engine).catch(() => {});
  }
  const metadata = mergeMetaData(stored.reflected ? [stored.reflected, ...declared] : declared);
  const names = new Map(Object.entries(exports).map(([name, value]) => [value as unknown, name]));
  const variables = new Map<string, string>();
  for (const [key, table] of metadata.tables) {
    const name = names.get(table);
    if (name !== undefined && name !== "default") variables.set(key, name);
  }
  return { metadata, variables };
}
