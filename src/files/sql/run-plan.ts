// Runs a script in the database's own dialect, as it was written.
import {
  type Connection,
  createEngine,
  type Engine,
  outlineDatabase,
  type ScriptRun,
  type ScriptStep,
} from "../../internal.js";
import { allOrNothing, tablesSince } from "../destination.js";
import { ImportError, messageOf } from "../errors.js";
import type { Pace } from "../pace.js";
import type { Imported } from "../types.js";
import type { ScriptPlan } from "./script-plan.js";

function failure(error: unknown, line: number): ImportError {
  const reason = messageOf(error).split("\n")[0]!.replace(/\.$/, "");
  const hint = reason.includes("\u00a0")
    ? " It has no-break spaces, as text copied from a web page does. Replace them with plain ones."
    : "";
  return new ImportError(`The statement on line ${line} failed: ${reason}.${hint}`, { cause: error });
}

const ABOUT_ROWS = /^(?:INSERT|DELETE|SET|SELECT (?:PG_CATALOG \. )?SETVAL) /;

const FILLS = /^INSERT INTO (\S+) (?!\.)/;

const hasOnlyRows = ({ steps }: ScriptPlan): boolean => steps.every(({ head }) => ABOUT_ROWS.test(head));

/** In a file of rows alone, a row may come before the one that it refers to. It then runs again with the keys deferred. */
export function runPlan(engine: Engine, plan: ScriptPlan, pace: Pace): Promise<Imported> {
  return runSteps(engine, plan, pace, false).catch((error: unknown) => {
    const cause = error instanceof ImportError ? (error.cause as { kind?: string } | undefined) : undefined;
    if (cause?.kind !== "foreign-key" || !hasOnlyRows(plan)) throw error;
    return runSteps(engine, plan, pace, true);
  });
}

async function runSteps(engine: Engine, plan: ScriptPlan, pace: Pace, defersKeys: boolean): Promise<Imported> {
  const { steps, warnings } = plan;
  const { importing } = engine.backend;
  const tables = await outlineDatabase(engine);
  const ownTables = tables.filter(({ schema, kind }) => schema === null && kind === "table");
  const send = async (conn: Connection, { sql, line, head, hasBytes }: ScriptStep): Promise<number> => {
    try {
      const { rowCount } = await conn.channel.ask(sql, []);
      if (hasBytes) await importing.checkRawBytes?.(conn);
      return /^(?:INSERT|REPLACE)\b(?! INTO sqlite_)/i.test(head) ? rowCount : 0;
    } catch (error) {
      throw failure(error, line);
    }
  };
  const sendAll = async (conn: Connection): Promise<number> => {
    let added = 0;
    const sendEach = async (): Promise<void> => {
      for (const [place, step] of steps.entries()) {
        await pace(place / steps.length);
        added += await send(conn, step);
      }
    };
    await allOrNothing(conn, "tables", async () => {
      await (defersKeys ? importing.deferringKeys(conn, ownTables, sendEach) : sendEach());
      // Rows that were written for another database bring their keys, and set no sequence.
      const filled = new Set(hasOnlyRows(plan) ? steps.map(({ head }) => FILLS.exec(head)?.[1]!.toLowerCase()) : []);
      for (const { name } of ownTables)
        if (filled.has(name.toLowerCase())) await importing.continueKeys(conn, name, undefined);
      await pace(1);
    });
    return added;
  };
  const openCopy = async (): Promise<Engine> => createEngine("sqlite://", { data: await engine.export() });

  const run: ScriptRun = { engine, steps, tables, pace, openCopy, send, sendAll };
  const rowCount = await importing.runScript(run);
  return { tables: await engine.connect((conn) => tablesSince(conn, run.tables)), rowCount, warnings };
}
