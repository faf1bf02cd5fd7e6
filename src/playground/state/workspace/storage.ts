// Workspaces and their SQLite files in IndexedDB. Every function rejects where storage is full or refused.
import { openDB, type IDBPDatabase, type IDBPTransaction } from "idb";
import * as v from "valibot";
import { factsOf, follows, hasOwnData, randomId, readSaved, savedFormat, type Saved, type View } from "./format.js";
import { freeName } from "./names.js";

const STORES = ["workspaces", "databases"] as const;
/** Some browsers neither open a database nor refuse to. */
const OPEN_LIMIT_MS = 10_000;

type Transaction = IDBPTransaction<unknown, typeof STORES, "readwrite">;

/** A workspace with its SQLite file, if it has one. */
export interface SavedWithData {
  readonly saved: Saved;
  readonly data: Blob | undefined;
}

/** Bytes, where the browser would not take a Blob. */
type StoredFile = Blob | ArrayBuffer;

let connection: Promise<IDBPDatabase> | undefined;

function connect(): Promise<IDBPDatabase> {
  const forget = (): void => (connection = undefined);
  connection ??= new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("The browser's storage did not answer.")), OPEN_LIMIT_MS);
    const opening = openDB("aludel", 1, {
      upgrade: (database) => STORES.forEach((name) => database.createObjectStore(name)),
      // A newer version of the page waits for this one to let go.
      blocking: () => void opening.then((database) => database.close()).then(forget),
      terminated: forget,
    });
    opening.then(resolve, reject);
  });
  connection.catch(forget);
  return connection;
}

async function write<Value>(work: (transaction: Transaction) => Promise<Value>): Promise<Value> {
  const transaction = (await connect()).transaction(STORES, "readwrite");
  try {
    const [value] = await Promise.all([work(transaction), transaction.done]);
    return value;
  } catch (error) {
    // A request only says that it was aborted. The transaction knows why.
    throw transaction.error ?? error;
  }
}

export function isStorageFull(error: unknown): boolean {
  return error instanceof DOMException && error.name === "QuotaExceededError";
}

function asBlob(file: StoredFile | undefined): Blob | undefined {
  return file instanceof ArrayBuffer ? new Blob([file]) : file;
}

/** Leaves out what a newer version of the page wrote in another format. */
export async function readWorkspaces(): Promise<Saved[]> {
  const records: unknown[] = await (await connect()).getAll("workspaces");
  return records.flatMap((record) => readSaved(record) ?? []);
}

export async function readDatabase(key: string): Promise<Blob | undefined> {
  return asBlob(await (await connect()).get("databases", key));
}

/**
 * Stores a change, and gives it as it was stored: as a copy where another tab has written since it was opened, and
 * with the earlier database where its own is neither stored nor given. Storing a change again does nothing.
 */
export async function storeChange(change: Saved, data: Blob | undefined): Promise<Saved> {
  try {
    return await put(change, data);
  } catch (error) {
    if (!data || isStorageFull(error)) throw error;
    const isStored = await (await connect()).count("databases", change.workspace.database);
    if (isStored) throw error;
    // In a private session, WebKit refuses a Blob but takes its bytes.
    return put(change, await data.arrayBuffer());
  }
}

function put(change: Saved, data: StoredFile | undefined): Promise<Saved> {
  return write(async (transaction) => {
    const workspaces = transaction.objectStore("workspaces");
    const databases = transaction.objectStore("databases");
    const { revision } = change;
    const workspace = { ...change.workspace };

    let earlier: Saved | undefined = await workspaces.get(workspace.id);
    if (!earlier) {
      workspace.name = freeName(workspace.name, await takenNames(transaction));
    } else if (!follows(change, earlier)) {
      // Its id is the writer's, so that the writer's next changes find the same copy.
      const copy: Saved | undefined = await workspaces.get(revision.writer);
      earlier = copy && follows(change, copy) ? copy : undefined;
      workspace.id = copy === earlier ? revision.writer : randomId();
      workspace.name = earlier?.workspace.name ?? freeName(workspace.name, await takenNames(transaction), " (copy)");
    }
    if (earlier?.revision.writer === revision.writer && earlier.revision.count > revision.count) return earlier;

    if (hasOwnData(workspace) && (await databases.getKey(workspace.database)) === undefined) {
      if (data) {
        await databases.put(data, workspace.database);
      } else {
        workspace.database = earlier?.workspace.database ?? workspace.origin;
        Object.assign(workspace, factsOf(earlier?.workspace ?? {}));
      }
    }
    const saved = { ...change, workspace };
    await workspaces.put(saved, workspace.id);
    if (earlier && earlier.workspace.database !== workspace.database) await removeUnusedDatabases(transaction);
    return saved;
  });
}

async function takenNames(transaction: Transaction): Promise<Set<string>> {
  const records: unknown[] = await transaction.objectStore("workspaces").getAll();
  return new Set(records.flatMap((record) => readSaved(record)?.workspace.name ?? []));
}

/** Leaves the revision as it is, so that no other tab is outdated by it. An outdated tab's view is not stored. */
export function storeView({ workspace, ...position }: Saved, view: View): Promise<void> {
  return write(async (transaction) => {
    const workspaces = transaction.objectStore("workspaces");
    const stored: Saved = await workspaces.get(workspace.id);
    if (!follows(position, stored)) return;
    await workspaces.put({ ...stored, workspace: { ...stored.workspace, ...view } }, workspace.id);
  });
}

/** Removes a workspace, and gives it as it was last saved, by whichever tab. */
export function takeWorkspace(id: string): Promise<SavedWithData | undefined> {
  return write(async (transaction) => {
    const workspaces = transaction.objectStore("workspaces");
    const saved = readSaved(await workspaces.get(id));
    if (!saved) return undefined;
    const data = asBlob(await transaction.objectStore("databases").get(saved.workspace.database));
    await workspaces.delete(id);
    await removeUnusedDatabases(transaction);
    return { saved, data };
  });
}

export function removeWorkspaces(isUnwanted: (saved: Saved) => boolean): Promise<void> {
  return write(async (transaction) => {
    const workspaces = transaction.objectStore("workspaces");
    for (const record of await workspaces.getAll()) {
      const saved = readSaved(record);
      if (saved && isUnwanted(saved)) await workspaces.delete(saved.workspace.id);
    }
    await removeUnusedDatabases(transaction);
  });
}

/** A tab that still has such a file open stores it again with its next change. */
async function removeUnusedDatabases(transaction: Transaction): Promise<void> {
  const records: unknown[] = await transaction.objectStore("workspaces").getAll();
  // What a record in a newer format needs cannot be known.
  if (!records.every((record) => v.is(savedFormat, record))) return;
  const used = new Set<unknown>(records.map(({ workspace }) => workspace.database));
  const databases = transaction.objectStore("databases");
  for (const key of await databases.getAllKeys()) {
    if (!used.has(key)) await databases.delete(key);
  }
}
