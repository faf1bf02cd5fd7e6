import { quoteAlways } from "../../compiler/names.js";
import type { Connection } from "../../engine/connection.js";
import type { Importing, ScriptRun } from "../../engine/importing.js";
import type { TableDescription } from "../../schema/description.js";

const SETTINGS = `SELECT name, setting FROM pg_catalog.pg_settings WHERE source = 'session'
  UNION ALL SELECT 'role', pg_catalog.current_setting('role')`;

/** For each thing that the session holds, the statement that gives it up. */
const RELEASES = `
  SELECT format('CLOSE %I', name) FROM pg_catalog.pg_cursors WHERE is_holdable
  UNION ALL SELECT format('DEALLOCATE %I', name) FROM pg_catalog.pg_prepared_statements WHERE from_sql
  UNION ALL SELECT 'SELECT pg_catalog.pg_advisory_unlock_all()' FROM pg_catalog.pg_locks
    WHERE locktype = 'advisory' AND pid IS NOT DISTINCT FROM pg_catalog.pg_backend_pid()
  UNION ALL SELECT format('DROP %s IF EXISTS pg_temp.%I CASCADE',
      CASE relkind WHEN 'v' THEN 'VIEW' WHEN 'S' THEN 'SEQUENCE' ELSE 'TABLE' END, relname)
    FROM pg_catalog.pg_class WHERE relnamespace = pg_catalog.pg_my_temp_schema() AND relkind IN ('r', 'p', 'v', 'S')`;

/** PGlite has one session for good, and a pooler hands a server's on to others, so the session is put back as it was. */
async function runAndRestore(conn: Connection, { sendAll }: ScriptRun): Promise<number> {
  const ask = async (sql: string, ...args: unknown[]): Promise<unknown[][]> => (await conn.channel.ask(sql, args)).rows;
  const settings = await ask(SETTINGS);
  const held = new Set((await ask(RELEASES)).flat());
  const release = async (): Promise<void> => {
    for (const sql of (await ask(RELEASES)).flat()) if (!held.has(sql)) await ask(String(sql));
  };
  const rowCount = await sendAll(conn).catch(async (error: unknown) => {
    // The rollback has undone the settings, but not locks and prepared statements.
    await release().catch(() => (conn.channel.transaction.broken = true));
    throw error;
  });
  await ask("SET CONSTRAINTS ALL IMMEDIATE");
  await ask("RESET ALL");
  for (const [name, setting] of settings) await ask("SELECT pg_catalog.set_config($1, $2, false)", name, setting);
  await release();
  return rowCount;
}

/** Each whole-number column of a table that an identity, a serial or a `nextval` default numbers upwards. */
const SEQUENCES = `
  SELECT a.attname, s.seqrelid::regclass::text
  FROM pg_attribute a JOIN pg_sequence s
    ON s.seqrelid = pg_get_serial_sequence(a.attrelid::regclass::text, a.attname)::regclass
    OR s.seqrelid IN (
      SELECT p.refobjid FROM pg_attrdef d JOIN pg_depend p ON p.classid = 'pg_attrdef'::regclass AND p.objid = d.oid
      WHERE d.adrelid = a.attrelid AND d.adnum = a.attnum AND p.refclassid = 'pg_class'::regclass)
  WHERE a.attrelid = $1::text::regclass AND a.attnum > 0 AND NOT a.attisdropped AND s.seqincrement > 0
    AND a.atttypid IN ('int2'::regtype, 'int4'::regtype, 'int8'::regtype, 'numeric'::regtype)`;

/** A sequence never moves back. */
async function continueKeys(conn: Connection, table: string, lastUsed: bigint | undefined): Promise<void> {
  const { ask, dialect } = conn.schemaAccess();
  const name = quoteAlways(table, dialect.rules.syntax);
  for (const [column, sequence] of await ask<[string, string]>(SEQUENCES, [name])) {
    const greatest = `greatest(max(${quoteAlways(column, dialect.rules.syntax)}), ${lastUsed ?? "NULL"})::bigint`;
    const sources = `(SELECT ${greatest} AS key FROM ${name}) AS last, ${sequence}`;
    await ask(`SELECT setval($1::text::regclass, key) FROM ${sources} WHERE key >= last_value`, [sequence]);
  }
}

/** A key that is not deferrable is made so for the while. */
async function deferringKeys(
  conn: Connection,
  tables: readonly TableDescription[],
  work: () => Promise<void>,
): Promise<void> {
  const { ask, dialect } = conn.schemaAccess();
  const quote = (name: string): string => quoteAlways(name, dialect.rules.syntax);
  const owned = "SELECT relname FROM pg_class WHERE pg_table_is_visible(oid) AND pg_has_role(relowner, 'USAGE')";
  const alterable = new Set((await ask<[string]>(owned, [])).flat());
  const keys = tables.flatMap(({ name, foreignKeys }) =>
    foreignKeys
      .filter((key) => key.initially === null && alterable.has(name))
      .map((key) => `ALTER TABLE ${quote(name)} ALTER CONSTRAINT ${quote(key.name!)}`),
  );
  for (const key of keys) await ask(`${key} DEFERRABLE`, []);
  await ask("SET CONSTRAINTS ALL DEFERRED", []);
  await work();
  await ask("SET CONSTRAINTS ALL IMMEDIATE", []);
  for (const key of keys) await ask(`${key} NOT DEFERRABLE`, []);
}

export const postgresqlImporting: Importing = {
  backslashEscapesAfter(sql) {
    const value = /^SET\s+(?:\w+\s+)?standard_conforming_strings\s*(?:=|TO)\s*'?(\w+)/i.exec(sql)?.[1];
    return value === undefined ? undefined : /^(?:off|false)$/i.test(value);
  },
  setsSeveral: false,
  bodiesAreStrings: true,
  reaching: {
    server: [
      /^(?:CHECKPOINT|LOAD|LISTEN|UNLISTEN|DISCARD) /,
      /^ALTER SYSTEM /,
      /^(?:CREATE|ALTER|DROP|COMMENT ON) SUBSCRIPTION /,
    ],
    writesFile: [/^COPY (?:\( .* \) |(?:(?!FROM )\S+ )+)TO (?:'|PROGRAM|STDOUT) /],
    usesFile: [/^COPY /, / (?:LO_IMPORT|LO_EXPORT|PG_READ_(?:BINARY_)?FILE|PG_FILE_\w+) \( /],
    sessions: [
      /^(?:PREPARE TRANSACTION|COMMIT PREPARED) /,
      / (?:DBLINK\w*|PG_(?:TERMINATE|CANCEL)_BACKEND|PG_RELOAD_CONF|PG_\w+_REPLICATION_SLOT) \( (?!\S+ TEXT )/,
    ],
  },
  // The server itself refuses a name in another database.
  surroundings: async () => ({ own: null, others: null }),
  stringWithNul: null,
  checkRawBytes: null,
  runScript: (run) => run.engine.begin((conn) => runAndRestore(conn, run)),
  load: (engine, work) => engine.begin(work),
  deferringKeys,
  exactTypes: {},
  hiddenFault: () => null,
  holdsInfinity: true,
  runsSqliteDefinitions: false,
  keepingKeys: (_, work) => work(),
  continueKeys,
  aroundDrops: null,
};
