// SQLite on disk: a pool of connections to one file.
import type BetterSqlite3 from "better-sqlite3";
import type { Driver } from "../../../engine/drivers/driver.js";
import { loadPeer } from "../../../engine/drivers/packages.js";
import { AludelError } from "../../../sql/errors.js";
import { sqliteBackend } from "../backend.js";
import { whenFree } from "./busy.js";
import { FileConnection } from "./file-connection.js";
import { respellingAdvisor } from "./respelling-advisor.js";
import { ownFunctions, PARAMETER_LIMIT } from "./session.js";

export interface FileOptions {
  readonly poolSize: number;
  /** Milliseconds that a statement waits for another connection's lock. */
  readonly busyTimeout: number;
}

/** The package loads without its compiled part, and fails only when it opens a database. */
async function loadDriver(): Promise<typeof BetterSqlite3> {
  const Database = await loadPeer<typeof BetterSqlite3>("better-sqlite3", "better-sqlite3@12");
  try {
    new Database(":memory:").close();
  } catch (cause) {
    const advice = "Build it with: npm rebuild better-sqlite3";
    throw new AludelError(
      `This database needs the package "better-sqlite3", which is installed but not built. ${advice}`,
      { cause },
    );
  }
  return Database;
}

async function open(path: string, busyTimeout: number): Promise<BetterSqlite3.Database> {
  const database = new (await loadDriver())(path, { timeout: 0 });
  try {
    // Without unsafe mode, the driver refuses any write while a stream is open.
    database.defaultSafeIntegers(true).unsafeMode(true);
    for (const [name, run] of ownFunctions()) database.function(name, { deterministic: true }, run as () => unknown);
    await whenFree(
      () => useWal(database),
      (waited) => waited >= busyTimeout,
    );
    // With the driver's default, a commit could be lost when the power fails.
    return database.exec("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
  } catch (error) {
    database.close();
    throw error;
  }
}

/** A file that may only be read stays as it is. */
function useWal(database: BetterSqlite3.Database): void {
  try {
    database.pragma("journal_mode = WAL");
  } catch (error) {
    if (!(error as { code?: string }).code?.startsWith("SQLITE_READONLY")) throw error;
  }
}

export function betterSqlite3Driver(path: string, { poolSize, busyTimeout }: FileOptions): Driver {
  const all = new Set<FileConnection>();
  const idle: FileConnection[] = [];

  async function openConnection(): Promise<FileConnection> {
    const connection = new FileConnection(await open(path, busyTimeout), busyTimeout, (broken) => {
      if (!broken) idle.push(connection);
      else if (all.delete(connection)) connection.close();
    });
    all.add(connection);
    return connection;
  }

  return {
    backend: sqliteBackend,
    capacity: poolSize,
    parameterLimit: PARAMETER_LIMIT,
    connect: () => idle.pop() ?? openConnection(),
    // Each connection keeps its statements weakly.
    forget: () => {},
    advisor: respellingAdvisor,
    async export() {
      const connection = idle.pop() ?? (await openConnection());
      try {
        return connection.export();
      } finally {
        connection.release(false);
      }
    },
    async dispose() {
      for (const connection of all) connection.close();
      all.clear();
      idle.length = 0;
    },
  };
}
