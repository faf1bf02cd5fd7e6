import type * as api from "@duckdb/node-api";
import { type Driver, once } from "../../../engine/drivers/driver.js";
import { loadPeer } from "../../../engine/drivers/packages.js";
import { AludelError } from "../../../sql/errors.js";
import { duckdbBackend } from "../backend.js";
import { DuckdbConnection, SCRIPT } from "./connection.js";

/** Without this, a query that names an extension's function would download the extension. */
const OPTIONS = { autoinstall_known_extensions: "false" };

/** DuckDB takes both from the machine. */
const SESSION_SETTINGS = "SET TimeZone = 'UTC'; SET Calendar = 'gregorian'";

async function openFile(duck: typeof api, path: string): Promise<api.DuckDBInstance> {
  // DuckDB's lock keeps only other processes out, so engines in this one must share the file's instance.
  const instance = await duck.DuckDBInstance.fromCache(path, OPTIONS);
  const session = await instance.connect();
  const stored = await session
    .runAndReadAll("FROM duckdb_databases() WHERE database_name = current_database() AND path IS NOT NULL")
    .finally(() => session.closeSync());
  if (stored.currentRowCount > 0) return instance;
  instance.closeSync();
  // It shows a CSV, JSON or Parquet file as a view in a database in memory, where all that is written would be lost.
  throw new AludelError(`${path} is a data file, and no DuckDB database. Open duckdb:// and read the file from there.`);
}

/** `path` is null for a database in memory. All connections reach the one database. */
export function duckdbDriver(path: string | null, poolSize: number): Driver {
  let opened: api.DuckDBInstance | null = null;
  const idle: api.DuckDBConnection[] = [];
  const open = once(async () => {
    const duck = await loadPeer<typeof api>("@duckdb/node-api");
    opened = await (path === null ? duck.DuckDBInstance.create(":memory:", OPTIONS) : openFile(duck, path));
    return { duck, instance: opened };
  });
  return {
    backend: duckdbBackend,
    capacity: poolSize,
    parameterLimit: 65_535,
    async connect() {
      const { duck, instance } = await open();
      const kept = idle.pop();
      const session = kept ?? (await instance.connect());
      if (!kept) await session.run(SESSION_SETTINGS);
      return new DuckdbConnection(duck, session, (isFit) =>
        isFit && opened ? idle.push(session) : session.closeSync(),
      );
    },
    advisor:
      () =>
      ({ kind }) => ({ effects: kind === "ddl" ? SCRIPT : undefined, dialectNow: null }),
    forget: () => {},
    async dispose() {
      for (const session of idle.splice(0)) session.closeSync();
      opened?.closeSync();
      opened = null;
    },
  };
}
