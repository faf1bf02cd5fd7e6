// The tables that `aludel translate --schema` names.
import * as aludel from "../index.js";
import { captureConsole } from "../snippet/console.js";
import { SnippetRunner } from "../snippet/runner.js";
import { trackMetaData } from "../snippet/schema.js";
import { translateScript } from "../translate/from-sql.js";
import type { Reading } from "../translate/reading.js";
import { pathIn } from "./database.js";
import { aboutSql, printError, SnippetFailure, warn } from "./messages.js";
import { readText } from "./read-file.js";
import { resolveOnDisk, sourceOf } from "./resolve.js";
import { withDatabase } from "./schema.js";

export interface Tables {
  readonly metadata: aludel.MetaData;
  /** What a schema.ts exports each table as. */
  readonly variables?: ReadonlyMap<string, string>;
}

async function declaredIn(path: string): Promise<Tables> {
  const { MetaData, instances } = trackMetaData();
  const runner = new SnippetRunner({
    modules: { aludel: { ...aludel, MetaData } },
    resolve: resolveOnDisk,
    globals: { console: captureConsole((_, text) => printError(text())) },
  });
  const exports = await runner.load(await sourceOf(path)).catch((error: unknown) => {
    throw new SnippetFailure(runner.describe(error));
  });
  const names = new Map(Object.entries(exports).map(([name, value]) => [value, name]));
  const metadata = new aludel.MetaData();
  const variables = new Map<string, string>();
  for (const [key, table] of instances.flatMap(({ tables }) => [...tables])) {
    metadata.tables.set(key, table);
    if (names.has(table)) variables.set(key, names.get(table)!);
  }
  return { metadata, variables };
}

async function createdBy(path: string, reading: Reading): Promise<Tables> {
  const text = await readText(path);
  const metadata = new aludel.MetaData();
  for (const table of aboutSql(path, text, () => translateScript(text, reading)).tables)
    metadata.tables.set(table.schema === null ? table.name : `${table.schema}.${table.name}`, table);
  return { metadata };
}

async function reflected(location: string): Promise<Tables> {
  const metadata = new aludel.MetaData();
  await withDatabase(location, {}, (engine) => metadata.reflect(engine));
  return { metadata };
}

/** A SQL script is read with `reading`. */
export async function loadTables(location: string, reading: Reading): Promise<Tables> {
  const path = pathIn(location) === location ? location : "";
  const load = /\.m?[jt]s$/i.test(path) ? declaredIn : /\.sql$|^-$/i.test(path) ? createdBy : reflected;
  const tables = await load(location, reading);
  if (tables.metadata.tables.size === 0) warn("The schema has no tables.");
  return tables;
}
