// The folder of migrations. docs/formats.md describes a file.
import { createHash } from "node:crypto";
import { mkdir, readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { aboutFile, readText } from "../read-file.js";

const FORMAT = 1;
const FILE_NAME = /^(\d+)(?:[-_].*)?\.sql$/i;
const HEADING = /^-- aludel migration, format (\d+)(?:, for (\w+))?/;
const MAX_NAME_LENGTH = 100;

export interface MigrationFile {
  /** The file's name, which is also the migration's. */
  readonly name: string;
  readonly number: number;
  readonly path: string;
  /** With a line feed at the end of each line. */
  readonly text: string;
  readonly checksum: string;
  /** The database that its SQL is for, where it says so. */
  readonly database: string | null;
  readonly wantsTransaction: boolean;
}

export function checksumOf(text: string): string {
  return createHash("sha256").update(text.trimEnd()).digest("hex");
}

export function numberOf(name: string): number {
  return Number(FILE_NAME.exec(name)?.[1]);
}

async function readMigration(folder: string, name: string): Promise<MigrationFile> {
  const path = join(folder, name);
  if (!FILE_NAME.test(name))
    throw new Error(`${path} has no number. Name it like 0001_start.sql, or move it elsewhere.`);
  const text = (await readText(path)).replace(/\r\n?/g, "\n");
  const [, format = FORMAT, database = null] = HEADING.exec(text) ?? [];
  if (Number(format) > FORMAT) throw new Error(`${path} has format ${format}, which needs a newer Aludel.`);
  const openingComments = /^(?:\s*--.*)*/.exec(text)![0];
  const wantsTransaction = !/^-- transaction: off\s*$/m.test(openingComments);
  return { name, number: numberOf(name), path, text, checksum: checksumOf(text), database, wantsTransaction };
}

/** In their order. Null where there is no such folder. */
export async function readMigrations(folder: string): Promise<MigrationFile[] | null> {
  const names = await aboutFile(folder, () =>
    readdir(folder).catch((error: NodeJS.ErrnoException) => {
      if (error.code === "ENOTDIR") throw new Error("This is a file, not a folder.");
      return error.code === "ENOENT" ? null : Promise.reject(error);
    }),
  );
  if (names === null) return null;
  const files: MigrationFile[] = [];
  for (const name of names.toSorted())
    if (/\.sql$/i.test(name) && !name.startsWith(".")) files.push(await readMigration(folder, name));
  files.sort((a, b) => a.number - b.number);
  const second = files.findIndex((file, place) => file.number === files[place - 1]?.number);
  if (second === -1) return files;
  throw new Error(
    `${files[second - 1]!.name} and ${files[second]!.name} have the same number. Give the one that has not run the next free one.`,
  );
}

/** The name as a part of a file's name. */
export function slugOf(name: string): string {
  const words = name.replace(/\.sql$/i, "").match(/[\p{L}\p{N}-]+/gu) ?? [];
  return Array.from(words.join("_")).slice(0, MAX_NAME_LENGTH).join("");
}

/** Gives the new file's path. */
export async function writeMigration(
  folder: string,
  number: number,
  slug: string,
  database: string,
  sql: string,
): Promise<string> {
  const path = join(folder, `${String(number).padStart(4, "0")}_${slug}.sql`);
  await mkdir(folder, { recursive: true });
  await writeFile(path, `-- aludel migration, format ${FORMAT}, for ${database}\n\n${sql}`, { flag: "wx" });
  return path;
}
