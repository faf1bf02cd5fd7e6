import { MetaData, type Engine } from "../../../index.js";

/** Of two tables with one name, the later stays. */
export function mergeMetaData(all: readonly MetaData[], leftOut: readonly string[] = []): MetaData {
  const merged = new MetaData();
  for (const { tables } of all) for (const [key, table] of tables) merged.tables.set(key, table);
  for (const key of leftOut) merged.tables.delete(key);
  return merged;
}

/** Creates the tables of `schema.ts` that the database lacks, except those that kept code has dropped. */
export async function createDeclared(
  declared: readonly MetaData[],
  dropped: readonly string[],
  engine: Engine,
): Promise<void> {
  for (const metadata of declared) await mergeMetaData([metadata], dropped).createAll(engine);
}
