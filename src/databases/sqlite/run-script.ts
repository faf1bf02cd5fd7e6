// Runs a script on SQLite, with its foreign keys on or off as the sqlite3 program would have them.
import { quoteAlways } from "../../compiler/names.js";
import type { Connection } from "../../engine/connection.js";
import type { Engine } from "../../engine/engine.js";
import { ImportError, type ScriptRun, type ScriptStep } from "../../engine/importing.js";

/** Statements that run in one transaction, as SQLite turns foreign keys on and off only between two. */
interface Part {
  readonly enforcesKeys: boolean;
  readonly steps: ScriptStep[];
}

type Run = Pick<ScriptRun, "engine" | "pace" | "send">;

const PRAGMA = /^PRAGMA (?:\S+ \. )?(\w+)(?: [=(] (\S+))?/;
const DELETES = /^(?:DELETE|UPDATE|WITH|REPLACE|INSERT OR REPLACE)\b(?! (?:FROM )?sqlite_)/i;

/** The settings that change what statements do, each with the query that reads it. */
const SETTINGS: Readonly<Record<string, string>> = {
  foreign_keys: "PRAGMA foreign_keys",
  legacy_alter_table: "PRAGMA legacy_alter_table",
  recursive_triggers: "PRAGMA recursive_triggers",
  ignore_check_constraints: "PRAGMA ignore_check_constraints",
  writable_schema: "PRAGMA writable_schema",
  case_sensitive_like: "SELECT 'a' NOT LIKE 'A'",
};

/** These are stored in the database. The remaining pragmas only report, or tune the connection, and are left out. */
const STORED_PRAGMAS = ["user_version", "application_id"];

/**
 * Until a script says otherwise, keys are off, as in sqlite3, so that dropping a table empties no other. They are on
 * where it deletes or updates rows and drops no table that has any, since it then counts on their cascades.
 */
function enforcesAtFirst(steps: readonly ScriptStep[], hasKeys: boolean): boolean {
  const firstInsert = steps.findIndex(({ head }) => head.startsWith("INSERT "));
  const lastDrop = steps.findLastIndex(({ head }) => head.startsWith("DROP TABLE "));
  const dropsRows = lastDrop !== -1 && (hasKeys || lastDrop > firstInsert);
  return !dropsRows && steps.some(({ head }) => DELETES.test(head));
}

function partsOf(steps: readonly ScriptStep[], hasKeys: boolean): Part[] {
  const parts: Part[] = [];
  let asked: boolean | undefined;
  const atFirst = enforcesAtFirst(steps, hasKeys);
  for (const step of steps) {
    const [, pragma, value] = PRAGMA.exec(step.head) ?? [];
    const name = pragma?.toLowerCase();
    if (name === "foreign_keys") {
      // Inside a transaction the pragma does nothing, and sqlite3 goes on as it started.
      if (value !== undefined)
        asked = step.inTransaction ? (asked ?? false) : /^(?:on|yes|true|[1-9]\d*)$/i.test(value);
    } else if (name === undefined || Object.hasOwn(SETTINGS, name) || STORED_PRAGMAS.includes(name)) {
      const enforcesKeys = asked ?? atFirst;
      if (parts.at(-1)?.enforcesKeys !== enforcesKeys) parts.push({ enforcesKeys, steps: [] });
      parts.at(-1)!.steps.push(step);
    }
  }
  return parts;
}

async function rowsOf(conn: Connection, sql: string, ...args: unknown[]): Promise<unknown[][]> {
  return (await conn.channel.ask(sql, args)).rows;
}

async function setOutsideTransaction(conn: Connection, name: string, value: unknown): Promise<void> {
  await conn.channel.transaction.link.command(`PRAGMA ${name} = ${Number(value)}`);
}

/** How many rows lack their parent, by a sentence that names the two tables. */
async function countOrphans(conn: Connection): Promise<Map<string, number>> {
  const counts = new Map<string, number>();
  for (const [table] of await rowsOf(conn, "SELECT name FROM sqlite_master WHERE type = 'table'")) {
    // A key that names no unique column cannot be checked.
    const query = "SELECT parent, count(*) FROM pragma_foreign_key_check(?) GROUP BY parent";
    for (const [parent, count] of await rowsOf(conn, query, table).catch(() => [])) {
      counts.set(
        `Rows of ${JSON.stringify(String(table))} refer to rows that ${JSON.stringify(String(parent))} lacks.`,
        Number(count),
      );
    }
  }
  return counts;
}

async function runParts(conn: Connection, parts: readonly Part[], { pace, send }: Run): Promise<number> {
  const temporary = "SELECT type, name FROM sqlite_temp_master WHERE type <> 'index'";
  const earlier = new Set((await rowsOf(conn, temporary)).map(String));
  const orphans = await countOrphans(conn);
  const total = parts.reduce((sum, { steps }) => sum + steps.length, 0);
  let [done, rowCount] = [0, 0];
  for (const { enforcesKeys, steps } of parts) {
    await conn.commit();
    await setOutsideTransaction(conn, "foreign_keys", enforcesKeys);
    if ((await rowsOf(conn, "PRAGMA foreign_keys"))[0]![0] !== Number(enforcesKeys)) {
      throw new ImportError("The script needs to turn foreign keys on or off, which an open transaction prevents.");
    }
    await rowsOf(conn, "PRAGMA defer_foreign_keys = ON");
    for (const step of steps) {
      await pace(done++ / total);
      rowCount += await send(conn, step);
    }
  }
  for (const [type, name] of (await rowsOf(conn, temporary)).filter((row) => !earlier.has(String(row)))) {
    await rowsOf(
      conn,
      `DROP ${String(type)} IF EXISTS temp.${quoteAlways(String(name), conn.engine.dialect.rules.syntax)}`,
    );
  }
  // A dump writes its virtual tables straight into the schema, which then has to be read again.
  await rowsOf(conn, "PRAGMA writable_schema = RESET");
  for (const [fault, count] of await countOrphans(conn))
    if (count > (orphans.get(fault) ?? 0)) throw new ImportError(fault);
  await pace(1);
  await conn.commit();
  return rowCount;
}

function runAndRestore(run: Run, parts: readonly Part[]): Promise<number> {
  return run.engine.connect(async (conn) => {
    const settings = new Map<string, unknown>();
    for (const [name, query] of Object.entries(SETTINGS)) settings.set(name, (await rowsOf(conn, query))[0]![0]);
    try {
      return await runParts(conn, parts, run);
    } finally {
      await conn.rollback();
      for (const [name, value] of settings) await setOutsideTransaction(conn, name, value);
    }
  });
}

/** Runs `work` as a script's one statement, with the keys off. They are checked at the end. */
export async function load(engine: Engine, work: (conn: Connection) => Promise<void>): Promise<void> {
  const step = { sql: "", head: "", line: 1, inTransaction: false, hasBytes: false };
  const send = (conn: Connection): Promise<number> => work(conn).then(() => 0);
  await runAndRestore({ engine, pace: async () => {}, send }, [{ enforcesKeys: false, steps: [step] }]);
}

export async function runScript(run: ScriptRun): Promise<number> {
  const parts = partsOf(
    run.steps,
    run.tables.some(({ foreignKeys }) => foreignKeys.length > 0),
  );
  if (parts.length <= 1) return runAndRestore(run, parts);
  // Several transactions cannot be undone as one, so they run only once they have succeeded on a copy.
  const copy = await run.openCopy();
  await runAndRestore({ ...run, engine: copy }, parts).finally(() => copy.dispose());
  return runAndRestore({ ...run, pace: async () => {} }, parts);
}
