import { loadSampleDatabase } from "../sandbox/assets.js";
import type { StartingPoint } from "../sandbox/sandbox.js";
import { hasOwnData, MAX_DATABASE_BYTES, type Workspace } from "./format.js";
import { heldDatabases } from "./saver.js";
import { readDatabase } from "./storage.js";
import { changeWorkspace, holdDatabase, useWorkspace } from "./store.js";

/**
 * The SQLite file from which the open workspace's runs start. It changes when the workspace's `database` does.
 * A Blob, because that reaches a worker without being copied on the page's thread.
 */
export async function loadStoredDatabase(): Promise<Blob> {
  const workspace = useWorkspace.getState();
  if (!hasOwnData(workspace)) return workspace.origin === "sample" ? loadSampleDatabase() : new Blob();
  const data = heldDatabases.get(workspace.database) ?? (await readDatabase(workspace.database));
  if (!data) throw new Error("The browser no longer has this workspace's database. Reset the database to go on.");
  heldDatabases.set(workspace.database, data);
  return data;
}

/** What a sandbox starts from. */
export async function loadStartingPoint(): Promise<StartingPoint> {
  const { dropped = [] } = useWorkspace.getState();
  return { stored: await loadStoredDatabase(), dropped };
}

/** The open workspace's imported or kept data, if it has any. */
export async function loadOwnData(): Promise<Blob | undefined> {
  return hasOwnData(useWorkspace.getState()) ? loadStoredDatabase() : undefined;
}

/** A SQLite file that a workspace can take. Throws where it is too large. */
export function databaseFile(bytes: Uint8Array): Blob {
  if (bytes.length > MAX_DATABASE_BYTES) {
    throw new Error(`The database would pass the limit of ${MAX_DATABASE_BYTES / 1e6} MB, so it was left as it is.`);
  }
  return new Blob([bytes as Uint8Array<ArrayBuffer>]);
}

/** Gives the open workspace another database, or with `undefined` the one that it began with. */
export function replaceDatabase(data: Blob | undefined, change: Partial<Workspace> = {}): void {
  const database = data ? holdDatabase(data) : useWorkspace.getState().origin;
  changeWorkspace({ ...change, database, edited: true });
}
