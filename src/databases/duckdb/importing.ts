import { quoteAlways } from "../../compiler/names.js";
import type { Connection } from "../../engine/connection.js";
import type { Importing, ScriptRun } from "../../engine/importing.js";
import { sequencesOf } from "./catalog/sequences.js";

/** The connection is not used again, so that the script's settings, variables and temporary tables go with it. */
function runScript({ engine, sendAll }: ScriptRun): Promise<number> {
  return engine.begin((conn) => {
    conn.channel.transaction.broken = true;
    return sendAll(conn);
  });
}

/** A sequence never moves back. */
async function continueKeys(conn: Connection, table: string, lastUsed: bigint | undefined): Promise<void> {
  const { ask, dialect } = conn.schemaAccess();
  const quote = (name: string): string => quoteAlways(name, dialect.rules.syntax);
  for (const { column, literal, next } of await sequencesOf(ask, null, table)) {
    const greatest = `SELECT greatest(max(${quote(column)}), ${lastUsed ?? "NULL"})::BIGINT FROM ${quote(table)}`;
    const [[key]] = (await ask(greatest, [])) as [[number | bigint | null]];
    if (key !== null && next !== null && key >= next) await ask(`SELECT setval(${literal}, ${key})`, []);
  }
}

export const duckdbImporting: Importing = {
  backslashEscapesAfter: () => undefined,
  setsSeveral: false,
  bodiesAreStrings: false,
  reaching: {
    database: [/^(?:DETACH|CONNECT|DISCONNECT) /],
    // Most settings hold for every connection to the database.
    server: [
      /^(?:(?:FORCE )?(?:INSTALL|CHECKPOINT)|LOAD|UPDATE EXTENSIONS|PRAGMA|CALL) /,
      /^(?:RE)?SET (?!VARIABLE |SESSION |TIME ?ZONE )/,
      /^(?:CREATE (?:OR REPLACE )?|DROP )(?:PERSISTENT |TEMPORARY )?SECRET /,
    ],
    writesFile: [/^COPY (?:\( .* \) |(?:(?!FROM )\S+ )+)TO /, /^EXPORT DATABASE /],
    usesFile: [
      /^(?:COPY|ATTACH|IMPORT DATABASE) /,
      / (?:READ_\w+|\w+_SCAN|PARQUET_\w+|SNIFF_CSV|GLOB) \( /,
      /(?:^| )(?<!DISTINCT )(?:FROM|JOIN) ' (?!\) |FOR )/,
    ],
    dynamicSql: [/ (?:QUERY|QUERY_TABLE|JSON_EXECUTE_SERIALIZED_SQL) \( /],
  },
  async surroundings(conn) {
    const rows = await conn
      .schemaAccess()
      .ask<[string, boolean]>(
        "SELECT database_name, database_name = current_database() FROM duckdb_databases() WHERE NOT internal",
        [],
      );
    const others = rows.filter(([, isOwn]) => !isOwn).map(([name]) => name);
    return { own: rows.find(([, isOwn]) => isOwn)?.[0] ?? null, others };
  },
  stringWithNul: (_, hex) => `decode(from_hex('${hex}'))`,
  checkRawBytes: null,
  runScript,
  load: (engine, work) => engine.begin(work),
  deferringKeys: (_conn, _tables, work) => work(),
  exactTypes: {},
  hiddenFault: () => null,
  holdsInfinity: true,
  runsSqliteDefinitions: false,
  keepingKeys: (_, work) => work(),
  continueKeys,
  aroundDrops: null,
};
