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

export async function runPlan(engine: Engine, { steps, warnings }: ScriptPlan, pace: Pace): Promise<Imported> {
  const { importing } = engine.backend;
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
    await allOrNothing(conn, "tables", async () => {
      for (const [place, step] of steps.entries()) {
        await pace(place / steps.length);
        added += await send(conn, step);
      }
      await pace(1);
    });
    return added;
  };
  const openCopy = async (): Promise<Engine> => createEngine("sqlite://", { data: await engine.export() });

  const run: ScriptRun = { engine, steps, tables: await outlineDatabase(engine), pace, openCopy, send, sendAll };
  const rowCount = await importing.runScript(run);
  return { tables: await engine.connect((conn) => tablesSince(conn, run.tables)), rowCount, warnings };
}
