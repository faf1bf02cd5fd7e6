import type { Database, SqlValue } from "sql.js";
import { configureSqlJs, loadSqlJs, wrapSqlJs } from "../../../databases/loading.js";
import type { PlanStep } from "../../protocol/messages.js";
import type { Host, StoredDatabase } from "./database.js";
import { errorOffset } from "./sqlite-error-offset.js";

/** Unless they change rows, these leave nothing behind. */
const HARMLESS = new Set(["SELECT", "VALUES", "WITH", "BEGIN", "COMMIT", "END", "ROLLBACK", "SAVEPOINT", "RELEASE"]);

export const SQLITE_HOST: Host = { url: "sqlite://", runsInOneTransaction: false, open: openSqlite, errorOffset };

/** Transactions are SQLite's own, so a run does what `sqlite3` would. One that wrote is undone by opening the file afresh. */
export async function openSqlite(stored: Uint8Array): Promise<StoredDatabase> {
  const sqlJs = await loadSqlJs();
  // A copy, because sql.js may write to the bytes that it is given.
  const open = (): Database => configureSqlJs(new sqlJs.Database(stored.slice()));
  let database = open();

  return {
    name: "sqlite",
    begin: async () => wrapSqlJs(database),
    async snapshot() {
      rollBack(database);
      return database.export();
    },
    async plan(sql, args) {
      const [result] = database.exec(`EXPLAIN QUERY PLAN ${sql}`, args as SqlValue[]);
      return planSteps(result?.values ?? []);
    },
    async undo(sent) {
      if ([...sent].every((word) => HARMLESS.has(word)) && !hasChangedRows(database)) return rollBack(database);
      database.close();
      database = open();
    },
  };
}

function hasChangedRows(database: Database): boolean {
  return database.exec("SELECT total_changes()")[0]?.values[0]?.[0] !== 0;
}

/** The savepoint opens a transaction where there is none to roll back. */
function rollBack(database: Database): void {
  database.run("SAVEPOINT aludel_end; ROLLBACK");
}

function planSteps(rows: SqlValue[][]): PlanStep[] {
  const depths = new Map<SqlValue | undefined, number>();
  const steps = rows.map(([id, parent, , description]): PlanStep => {
    const depth = (depths.get(parent) ?? 0) + 1;
    depths.set(id, depth);
    const text = String(description);
    const [, title = text, detail = ""] = /^((?:SCAN|SEARCH) .+?) ((?:USING|VIRTUAL) .*)$/.exec(text) ?? [];
    const fullScan = text.startsWith("SCAN ") && !/CONSTANT ROW|VIRTUAL TABLE INDEX (?!0:)/.test(text);
    return { depth, title, detail, fullScan };
  });
  return steps.length > 0 ? [{ depth: 0, title: "Query", detail: "", fullScan: false }, ...steps] : [];
}
