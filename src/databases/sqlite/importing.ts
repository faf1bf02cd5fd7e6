import type { Importing } from "../../engine/importing.js";
import { load, runScript } from "./run-script.js";

export const sqliteImporting: Importing = {
  backslashEscapesAfter: () => undefined,
  setsSeveral: false,
  bodiesAreStrings: false,
  reaching: {
    database: [/^DETACH /],
    writesFile: [/^VACUUM .*INTO /],
    usesFile: [/^ATTACH /, / (?:LOAD_EXTENSION|READFILE|WRITEFILE) \( /],
  },
  async surroundings(conn) {
    const attached = "SELECT name FROM pragma_database_list WHERE name NOT IN ('main', 'temp')";
    return { own: "main", others: (await conn.schemaAccess().ask<[string]>(attached, [])).flat() };
  },
  // A statement's text ends at a NUL.
  stringWithNul: (_, hex) => `CAST(X'${hex}' AS TEXT)`,
  checkRawBytes: null,
  runScript,
  load,
  deferringKeys: (_conn, _tables, work) => work(),
  exactTypes: {},
  // https://www.sqlite.org/deterministic.html#dtexception
  hiddenFault: (sql) => (/\bCHECK \(.*\w\((?:'[^']*', )?'now'/.test(sql) ? "A check cannot read the clock." : null),
  holdsInfinity: true,
  runsSqliteDefinitions: true,
  keepingKeys: (_, work) => work(),
  // SQLite follows the greatest key by itself.
  async continueKeys(conn, table, lastUsed) {
    const counting = "SELECT 1 FROM sqlite_master WHERE name = ? AND sql LIKE '%AUTOINCREMENT%'";
    if (lastUsed === undefined || (await conn.channel.ask(counting, [table])).rows.length === 0) return;
    const later = "SELECT 1 FROM sqlite_sequence WHERE name = ? AND seq >= ?";
    if ((await conn.channel.ask(later, [table, lastUsed])).rows.length > 0) return;
    await conn.channel.ask("DELETE FROM sqlite_sequence WHERE name = ?", [table]);
    await conn.channel.ask("INSERT INTO sqlite_sequence VALUES (?, ?)", [table, lastUsed]);
  },
  aroundDrops: null,
};
