import type { PGlite, QueryOptions } from "@electric-sql/pglite";
import { once, type Driver } from "../../../engine/drivers/driver.js";
import { postgresqlBackend } from "../backend.js";
import { PostgresConnection } from "./connection.js";
import { startPglite } from "./load.js";
import { FOLLOWED_SETTINGS, OTHER_SETTINGS } from "./settings.js";

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

function toText(value: unknown): string {
  if (!(value instanceof Uint8Array)) return String(value);
  let text = "\\x";
  for (const byte of value) text += HEX[byte];
  return text;
}

/** Turns PGlite's own conversions off, so that values travel as text, just as they do through pg. */
function textOptions(database: PGlite): QueryOptions {
  const asIs = (text: string): string => text;
  return {
    rowMode: "array",
    parsers: Object.fromEntries(Object.keys(database.parsers).map((oid) => [oid, asIs])),
    serializers: Object.fromEntries(Object.keys(database.serializers).map((oid) => [oid, toText])),
  };
}

/** Sets a database up as the engine expects it. Call it outside any transaction. */
export async function configurePglite(database: PGlite): Promise<PGlite> {
  await database.exec(`${FOLLOWED_SETTINGS}; ${OTHER_SETTINGS}`);
  return database;
}

function driverFor(open: () => Promise<PGlite>, owned: boolean): Driver {
  let opened: PGlite | null = null;
  const connect = once(async () => {
    const database = (opened = await open());
    const options = textOptions(database);
    return new PostgresConnection({
      send: (sql, args) =>
        database.query<unknown[]>(sql, args as unknown[], options).catch((error: unknown) => {
          // PGlite copies the values onto its error, from where they would reach logs.
          if (error instanceof Error) Reflect.deleteProperty(error, "params");
          if (error instanceof Error) Reflect.deleteProperty(error, "queryOptions");
          throw error;
        }),
      release: () => {},
    });
  });
  return {
    backend: postgresqlBackend,
    capacity: 1,
    // PGlite reads the count of parameters as a signed 16-bit number.
    parameterLimit: 32_767,
    connect,
    forget: () => {},
    dispose: async () => {
      if (owned) await opened?.close();
    },
  };
}

/** A driver with a database of its own. */
export function pgliteDriver(start: () => Promise<PGlite> | PGlite = startPglite): Driver {
  return driverFor(async () => configurePglite(await start()), true);
}

/** A driver over a database that went through `configurePglite`. Disposing of it leaves the database open. */
export function wrapPglite(database: PGlite): Driver {
  return driverFor(async () => database, false);
}
