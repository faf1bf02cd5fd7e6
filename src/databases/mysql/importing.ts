import { quoteAlways } from "../../compiler/names.js";
import type { Connection } from "../../engine/connection.js";
import type { Engine } from "../../engine/engine.js";
import { ImportError, type Importing, type Surroundings } from "../../engine/importing.js";
import type { ForeignKeyDescription, TableDescription } from "../../schema/description.js";

/** The code for bytes that a text column cannot hold. A dump turns strict mode off, which makes it a mere warning. */
const INCORRECT_STRING = 1366;

async function firstCells(conn: Connection, sql: string): Promise<string[]> {
  return (await conn.schemaAccess().ask<[string]>(sql, [])).flat();
}

async function surroundings(conn: Connection): Promise<Surroundings> {
  const [own = null] = await firstCells(conn, "SELECT DATABASE()");
  const all = await firstCells(conn, "SELECT schema_name FROM information_schema.schemata");
  return { own, others: all.filter((name) => name !== own && name !== "information_schema") };
}

async function checkRawBytes(conn: Connection): Promise<void> {
  const { rows } = await conn.channel.ask("SHOW WARNINGS", []);
  const warning = rows.find(([, code]) => Number(code) === INCORRECT_STRING);
  if (warning) throw new Error(`${String(warning[2])}. The text is not in the encoding that the script was read in`);
}

/** Left alone, the server takes a key of 0 as a request for the next number. */
async function keepingKeys(conn: Connection, work: () => Promise<void>): Promise<void> {
  const [mode = ""] = await firstCells(conn, "SELECT @@session.sql_mode");
  const setMode = (modes: string): Promise<unknown> => conn.channel.ask("SET SESSION sql_mode = ?", [modes]);
  await setMode([mode, "NO_AUTO_VALUE_ON_ZERO"].filter(Boolean).join(","));
  try {
    await work();
  } finally {
    await setMode(mode).catch(() => (conn.channel.transaction.broken = true));
  }
}

/** The server cannot list all that a session holds, so this one is closed rather than given back to the pool. */
function inOwnSession<T>(engine: Engine, work: (conn: Connection) => Promise<T>): Promise<T> {
  return engine.begin((conn) => {
    conn.channel.transaction.broken = true;
    return work(conn);
  });
}

async function countOrphans(conn: Connection, table: string, key: ForeignKeyDescription): Promise<number> {
  const quote = (name: string): string => quoteAlways(name, conn.engine.dialect.rules.syntax);
  const own = key.columns.map((name) => `child.${quote(name)}`);
  const matches = key.targetColumns.map((name, place) => `parent.${quote(name)} = ${own[place]}`).join(" AND ");
  const parent = `SELECT 1 FROM ${quote(key.targetTable)} AS parent WHERE ${matches}`;
  const condition = `${own.map((column) => `${column} IS NOT NULL`).join(" AND ")} AND NOT EXISTS (${parent})`;
  return Number(await firstCells(conn, `SELECT count(*) FROM ${quote(table)} AS child WHERE ${condition}`));
}

/** The server has no deferred keys, and checks nothing when they are turned on again. */
async function deferringKeys(
  conn: Connection,
  tables: readonly TableDescription[],
  work: () => Promise<void>,
): Promise<void> {
  const keys = tables.flatMap(({ name, foreignKeys }) =>
    foreignKeys.filter(({ targetSchema }) => targetSchema === null).map((key) => ({ name, key, orphans: 0 })),
  );
  if (keys.length === 0) return work();
  for (const each of keys) each.orphans = await countOrphans(conn, each.name, each.key);
  await conn.channel.ask("SET foreign_key_checks = 0", []);
  await work();
  await conn.channel.ask("SET foreign_key_checks = 1", []);
  for (const { name, key, orphans } of keys) {
    if ((await countOrphans(conn, name, key)) > orphans)
      throw new ImportError(`Rows of "${name}" refer to rows that "${key.targetTable}" lacks.`);
  }
}

export const mysqlImporting: Importing = {
  backslashEscapesAfter: (sql) => (/\bsql_mode\s*:?=/i.test(sql) ? !/NO_BACKSLASH_ESCAPES/i.test(sql) : undefined),
  setsSeveral: true,
  bodiesAreStrings: false,
  reaching: {
    database: [/^(?:CREATE(?: OR REPLACE)?|ALTER|DROP) SCHEMA /],
    server: [
      /^(?:FLUSH|RESET|PURGE|KILL|SHUTDOWN|RESTART|INSTALL|UNINSTALL|CHANGE|STOP|CLONE|BACKUP|CACHE) /,
      /^(?:START (?!TRANSACTION)|(?:LOCK|ALTER) INSTANCE |LOAD INDEX |SET RESOURCE GROUP )/,
      /^(?:CREATE(?: OR REPLACE)?|ALTER|DROP) (?:SERVER|SPATIAL REFERENCE|UNDO TABLESPACE|LOGFILE|RESOURCE GROUP) /,
      /^CREATE .* SONAME ' /,
      /^SET (?:.* , )?(?:@@)?(?:GLOBAL|PERSIST|PERSIST_ONLY) /,
    ],
    writesFile: [/ INTO (?:OUTFILE|DUMPFILE) /],
    usesFile: [/^(?:LOAD (?:DATA|XML)|IMPORT TABLE) /, / (?:DATA|INDEX) DIRECTORY (?:= )?' /, / LOAD_FILE \( /],
    sessions: [/^(?:XA|BINLOG) /],
    dynamicSql: [/^(?:PREPARE \S+ FROM|EXECUTE IMMEDIATE) /],
  },
  surroundings,
  stringWithNul: (literal) => literal,
  checkRawBytes,
  runScript: ({ engine, sendAll }) => inOwnSession(engine, sendAll),
  load: inOwnSession,
  deferringKeys,
  exactTypes: { dateTime: "DATETIME(6)", text: "LONGTEXT", binary: "LONGBLOB" },
  hiddenFault: () => null,
  holdsInfinity: false,
  runsSqliteDefinitions: false,
  keepingKeys,
  // The server follows the greatest key by itself.
  async continueKeys(conn, table, lastUsed) {
    const name = quoteAlways(table, conn.engine.dialect.rules.syntax);
    if (lastUsed !== undefined) await conn.channel.ask(`ALTER TABLE ${name} AUTO_INCREMENT = ${lastUsed + 1n}`, []);
  },
  aroundDrops: {
    before: "SET @aludel_key_checks = @@foreign_key_checks, foreign_key_checks = 0",
    after: "SET foreign_key_checks = @aludel_key_checks",
  },
};
