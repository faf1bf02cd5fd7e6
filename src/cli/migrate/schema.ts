import * as aludel from "../../index.js";
import { SnippetRunner } from "../../snippet/runner.js";
import { trackMetaData } from "../../snippet/schema.js";
import { SnippetFailure } from "../messages.js";
import { resolveOnDisk, sourceOf } from "../resolve.js";

/** Runs a module, and gives all the tables that it declares, exported or not. */
export async function loadSchema(path: string): Promise<aludel.MetaData> {
  const { MetaData, instances } = trackMetaData();
  const runner = new SnippetRunner({ modules: { aludel: { ...aludel, MetaData } }, resolve: resolveOnDisk });
  const source = await sourceOf(path);
  await runner.load(source).catch((error: unknown) => Promise.reject(new SnippetFailure(runner.describe(error))));
  // The wrong file would otherwise mean that every table is to be dropped.
  if (instances.length === 0) throw new Error(`${path} makes no MetaData, so it declares no schema.`);
  const all = new aludel.MetaData();
  for (const [name, table] of instances.flatMap(({ tables }) => [...tables])) {
    if (all.tables.has(name)) throw new Error(`${path} declares the table "${name}" in two MetaData.`);
    all.tables.set(name, table);
  }
  return all;
}
