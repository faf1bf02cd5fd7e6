import { isSqliteFile } from "../files/format.js";
import { sqliteWarnings } from "../files/index.js";
import { createEngine, type Engine, pathOfUrl } from "../internal.js";
import { warn } from "./messages.js";
import { aboutFile, readBytes } from "./read-file.js";
import { isFile } from "./resolve.js";

const URL_START = /^[a-z][a-z\d+]*:\/\//i;
const HAS_PASSWORD = /:.*@|\b(?:password|pwd)\s*=/i;

/** The SQLite file that is to be read into memory; null for a URL that an engine opens by itself. */
export function pathIn(location: string): string | null {
  // A mistyped URL must not pass for a path, which a message would repeat.
  if (!URL_START.test(location)) return HAS_PASSWORD.test(location) && !isFile(location) ? null : location;
  const path = /^sqlite:\/\/(?!\/?:memory:$)(.+)/i.exec(location)?.[1];
  if (path === undefined) return null;
  // An engine would refuse sqlite://app.db, and take sqlite:///srv/app.db for a relative path.
  const isOnlyAPath = !path.startsWith("/") || (!path.startsWith("//") && isFile(path) && !isFile(path.slice(1)));
  return isOnlyAPath ? path : null;
}

/** The SQLite file that a URL opens on disk, if it does. */
export function fileOnDisk(location: string): string | null {
  return /^sqlite:\/\/\//i.test(location) && pathIn(location) === null ? pathOfUrl(location) : null;
}

/** For a command that only reads. It makes no file, changes none, and needs no native driver unless the file is in use. */
export function openToRead(location: string): Promise<Engine> {
  const file = fileOnDisk(location);
  return openDatabase(file === null || isFile(`${file}-wal`) ? location : file);
}

/** An engine for a URL, or for a copy in memory of a SQLite file. */
export async function openDatabase(location: string): Promise<Engine> {
  const path = pathIn(location);
  if (path === null) return createEngine(location, { onWarning: warn });
  if (path === "") throw new Error("The database's URL is empty.");
  const data = await readBytes(path);
  return aboutFile(path, async () => {
    if (data.length > 0 && !isSqliteFile(data)) throw new Error("The file is not a SQLite database.");
    for (const warning of sqliteWarnings(data)) warn(`${path}: ${warning}`);
    const engine = createEngine("sqlite://", { data, onWarning: warn });
    await engine.connect(() => {});
    return engine;
  });
}
