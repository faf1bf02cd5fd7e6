import { createRequire } from "node:module";
import { ALL_DATABASES, type DatabaseName } from "../../src/databases/all.js";
import type { UrlScheme } from "../../src/engine/drivers/url-scheme.js";
import { type OpenDatabase, scratchDatabase } from "./scratch.js";
import { hasServer, type ServerKind } from "./servers.js";
import { hasNativeSqlite, scratchFile } from "./sqlite-file.js";

export type { OpenDatabase };

export interface TestDatabase {
  /** Such as "sql.js" or "PostgreSQL". */
  readonly name: string;
  readonly dialect: DatabaseName;
  readonly isServer: boolean;
  /** False where the server is not installed: use `describe.skipIf(!database.available)`. */
  readonly available: boolean;
  start(): Promise<OpenDatabase>;
}

function hasPackage(name: string): boolean {
  try {
    createRequire(import.meta.url)(name);
    return true;
  } catch (cause) {
    if (process.env.CI) throw new Error(`${name} does not load, and CI requires it.`, { cause });
    console.warn(`${name} does not load, so its tests are skipped.`);
    return false;
  }
}

function testDatabase(dialect: DatabaseName, { name, title, inMemory, peer }: UrlScheme): TestDatabase {
  const common = { name: title, dialect, isServer: !inMemory };
  if (inMemory)
    return {
      ...common,
      available: peer === undefined || hasPackage(peer),
      start: async () => ({ url: `${name}://`, stop: async () => {} }),
    };
  const kind = name as ServerKind;
  return { ...common, available: hasServer(kind), start: () => scratchDatabase(kind) };
}

/** The quick suite has sql.js, and the other has the rest. vitest.config.ts says which is running. */
const isQuick = process.env.ALUDEL_SUITE === "quick";
const isInSuite = ({ title }: UrlScheme) => (title === "sql.js") === isQuick;

export const DATABASES: readonly TestDatabase[] = [
  ...ALL_DATABASES.flatMap(({ name, schemes }) =>
    schemes.filter(isInSuite).map((scheme) => testDatabase(name, scheme)),
  ),
  ...(isQuick
    ? []
    : [
        {
          name: "SQLite on disk",
          dialect: "sqlite",
          isServer: false,
          available: hasNativeSqlite(),
          start: scratchFile,
        } as const,
      ]),
];
