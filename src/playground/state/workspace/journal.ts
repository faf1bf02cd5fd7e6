// IndexedDB answers later, and a tab can close first. So each change is noted here at once, until it has been stored.
import { readStored, storedKeys, writeStored } from "../local-storage.js";
import { readSaved, savedFormat, type Saved } from "./format.js";

const PREFIX = "aludel.journal.";

/** Says whether the browser took it. */
export function addToJournal(change: Saved): boolean {
  return writeStored(PREFIX + change.revision.writer, change);
}

/** Leaves a later change of the same writer, which may be another tab. */
export function removeFromJournal({ revision }: Saved): void {
  const key = PREFIX + revision.writer;
  if ((readStored(key, savedFormat)?.revision.count ?? Infinity) <= revision.count) writeStored(key, undefined);
}

/** The oldest first. */
export function readJournal(): Saved[] {
  return storedKeys()
    .filter((key) => key.startsWith(PREFIX))
    .flatMap((key) => readSaved(readStored(key, savedFormat)) ?? [])
    .sort((a, b) => a.workspace.savedAt - b.workspace.savedAt);
}
