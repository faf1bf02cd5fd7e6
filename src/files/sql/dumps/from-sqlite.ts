// A SQLite script in another database. It runs on SQLite first, so that its values are just those that SQLite stores.
import { createEngine, type Engine, outlineDatabase } from "../../../internal.js";
import type { Pace } from "../../pace.js";
import type { Choices, Imported } from "../../types.js";
import { planScript } from "../script-plan.js";
import type { ScriptText } from "../script-text.js";
import { runPlan } from "../run-plan.js";
import { copySqlite } from "../sqlite-file.js";
import { targetOf } from "../../destination.js";
import { makeRoomFor } from "./room.js";

const DROPS = /^DROP (?:TABLE|VIEW) (?:IF EXISTS )?(?:main \. )?(.+)/i;

export async function importThroughSqlite(
  engine: Engine,
  text: ScriptText,
  choices: Choices,
  pace: Pace,
): Promise<Imported> {
  const scratch = createEngine("sqlite://");
  try {
    const plan = planScript(text, targetOf(scratch), { own: "main", others: [] });
    const { tables, warnings } = await runPlan(scratch, plan, (done) => pace(done / 2));
    const creates = tables.map(({ name }) => name);
    const drops = plan.steps.flatMap(({ head }) => DROPS.exec(head)?.[1] ?? []);
    const bytes = await scratch.export();
    await scratch.dispose();
    return await engine.begin(async (conn) => {
      await makeRoomFor(conn, await outlineDatabase(conn), { creates, drops }, choices);
      const copied = await copySqlite(conn, bytes, {}, (done) => pace(0.5 + done / 2));
      return { ...copied, warnings: [...warnings, ...copied.warnings] };
    });
  } finally {
    await scratch.dispose();
  }
}
