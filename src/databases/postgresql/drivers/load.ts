import type * as pglite from "@electric-sql/pglite";
import { importPackage, inNode } from "../../../engine/drivers/packages.js";
import { AludelError } from "../../../sql/errors.js";
import { lockFolder } from "./folder-lock.js";

let pgliteLoader: (() => Promise<pglite.PGlite>) | null = null;

/** Replaces how PGlite is started. Each call of `loader` must give a new, empty database. */
export function providePglite(loader: () => Promise<pglite.PGlite>): void {
  pgliteLoader = loader;
}

export async function startPglite(): Promise<pglite.PGlite> {
  if (pgliteLoader) return pgliteLoader();
  if (!inNode()) {
    throw new AludelError(
      'In a browser, import { PGlite } from "@electric-sql/pglite" and hand it over: ' +
        'createEngine("pglite://", { pglite: () => PGlite.create() }).',
    );
  }
  return create(undefined);
}

/** The database in this folder, which is made if need be. Closing it lets go of the folder. */
export async function openPglite(folder: string): Promise<pglite.PGlite> {
  const unlock = await lockFolder(folder);
  try {
    const database = await create(folder);
    const close = database.close.bind(database);
    database.close = () => close().finally(unlock);
    return database;
  } catch (error) {
    unlock();
    throw error;
  }
}

async function create(dataDir: string | undefined): Promise<pglite.PGlite> {
  const { PGlite } = await importPackage<typeof pglite>("@electric-sql/pglite");
  const { hstore } = await importPackage<{ hstore: pglite.Extension }>("@electric-sql/pglite/contrib/hstore");
  const database = await PGlite.create({ dataDir, extensions: { hstore } });
  await database.exec("CREATE EXTENSION IF NOT EXISTS hstore");
  return database;
}
