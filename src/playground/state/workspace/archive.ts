// A workspace as one file: a ZIP archive that any tool can open.
import { strFromU8, strToU8, unzip, zip, type AsyncZippable, type UnzipFileInfo, type Unzipped } from "fflate";
import * as v from "valibot";
import {
  commonFields,
  contentOf,
  databaseFields,
  factsOf,
  FILE_NAMES,
  filesFormat,
  FORMAT_VERSION,
  MAX_DATABASE_BYTES,
  upgraded,
  versionFormat,
} from "./format.js";
import type { Workspace, WorkspaceContent } from "./format.js";

export const ARCHIVE_EXTENSION = ".aludel";

const MANIFEST = "workspace.json";
const DATABASE = "database.sqlite";
const MAX_TEXT_BYTES = 50_000_000;
const DAMAGED = "This is not a workspace file, or it is damaged.";

const manifestFormat = v.object({ version: versionFormat, ...commonFields, ...databaseFields });

export async function packWorkspace(workspace: Workspace, data: Blob | undefined): Promise<Blob> {
  const { name, entry, runOn, writtenFor, origin, files } = workspace;
  const manifest = { version: FORMAT_VERSION, name, entry, runOn, writtenFor, origin, ...factsOf(workspace) };
  const entries: AsyncZippable = { [MANIFEST]: strToU8(`${JSON.stringify(manifest, null, 2)}\n`) };
  for (const file of FILE_NAMES) entries[file] = strToU8(files[file]);
  if (data) entries[DATABASE] = [new Uint8Array(await data.arrayBuffer()), { level: 1 }];
  return new Promise((resolve, reject) => {
    zip(entries, { consume: true }, (error, bytes) => (error ? reject(error) : resolve(new Blob([bytes]))));
  });
}

/** Throws an error that says what is wrong with the file. */
export async function unpackWorkspace(file: Blob): Promise<WorkspaceContent> {
  const entries = await readEntries(file);
  const textOf = (name: string): string | undefined => entries[name] && strFromU8(entries[name]);
  const manifest = parseJson(textOf(MANIFEST) ?? "");
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(FORMAT_VERSION)) }), manifest)) {
    throw new Error("This workspace was saved by a newer version of Aludel. Reload the page, and try again.");
  }
  const fields = v.safeParse(manifestFormat, manifest);
  const files = v.safeParse(filesFormat, Object.fromEntries(FILE_NAMES.map((name) => [name, textOf(name)])));
  const database = entries[DATABASE];
  const isDatabase = !database?.length || strFromU8(database.subarray(0, 16)) === "SQLite format 3\0";
  if (!fields.success || !files.success || !isDatabase) throw new Error(DAMAGED);
  const workspace = upgraded({ ...fields.output, files: files.output }, fields.output.version);
  return { ...contentOf(workspace), data: database && new Blob([database]) };
}

async function readEntries(file: Blob): Promise<Unzipped> {
  const limits = `${MAX_DATABASE_BYTES / 1e6} MB for its database and ${MAX_TEXT_BYTES / 1e6} MB for each text`;
  const tooLarge = new Error(`This workspace is too large. The limits are ${limits}.`);
  if (file.size > MAX_DATABASE_BYTES + MAX_TEXT_BYTES) throw tooLarge;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const wanted = new Set([MANIFEST, DATABASE, ...FILE_NAMES]);

  return new Promise((resolve, reject) => {
    // No more is unpacked than the size that an entry states, and each name only once.
    const filter = ({ name, originalSize }: UnzipFileInfo): boolean => {
      if (!wanted.delete(name)) return false;
      const fits = originalSize <= (name === DATABASE ? MAX_DATABASE_BYTES : MAX_TEXT_BYTES);
      if (!fits) reject(tooLarge);
      return fits;
    };
    unzip(bytes, { filter }, (error, entries) => (error ? reject(new Error(DAMAGED)) : resolve(entries)));
  });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
