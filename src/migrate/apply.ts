// Runs a script on a connection.
import type { Connection } from "../engine/connection.js";
import { DatabaseError } from "../engine/errors.js";
import { TextClause } from "../sql/builders/expressions/text.js";
import { InvalidRequestError } from "../sql/errors.js";
import type { TextNode } from "../sql/nodes/index.js";
import { rawNode } from "../sql/nodes/query-nodes.js";
import type { RunningRules } from "./rules.js";
import type { ScriptWriter, Step } from "./script/writer.js";

/** Runs `work` in one transaction under the careful settings, and puts the settings back however it ends. */
export async function carefully<T>(conn: Connection, rules: RunningRules, work: () => Promise<T>): Promise<T> {
  const { ask } = conn.schemaAccess();
  const send = async (statements: readonly string[]): Promise<void> => {
    for (const sql of statements) {
      await ask(sql, []);
      await conn.commit();
    }
  };
  const restoring = await rules.saveSettings(ask);
  await conn.commit();
  try {
    await send(rules.carefulSettings);
    const value = await work();
    await conn.commit();
    return value;
  } finally {
    await conn.rollback();
    // A connection with the wrong settings must not be lent again.
    await send(restoring).catch(() => (conn.channel.transaction.broken = true));
  }
}

function refuseEarly(script: ScriptWriter, canRollBack: boolean): void {
  const unsupported = script.notes.filter(({ kind }) => kind === "unsupported").map(({ message }) => message);
  // Where a failure can be undone, the database has the last word on what it takes.
  const reasons = canRollBack ? script.refusals : unsupported;
  if (reasons.length > 0) throw new InvalidRequestError(`Nothing was changed. ${reasons.join(" ")}`);
}

function outcome(done: readonly Step[], all: number, canRollBack: boolean): string {
  const kept = canRollBack ? [] : done.filter(({ problem }) => problem === null);
  if (kept.length === 0) return "Nothing was changed.";
  return (
    `This database cannot undo a change to its schema, and ${done.length} of ${all} statements have run:\n` +
    `${kept.map(({ sql }) => `  ${sql.replace(/\s*\n\s*/g, " ")};`).join("\n")}\n` +
    "Mend the cause, and call diffSchema() again for the changes that are left."
  );
}

export async function runSteps(conn: Connection, script: ScriptWriter): Promise<void> {
  const { transactionalDdl } = conn.engine.backend.capabilities;
  refuseEarly(script, transactionalDdl);
  for (const [place, { sql, problem }] of script.steps.entries()) {
    try {
      await conn.execute(new TextClause(rawNode(sql) as TextNode));
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error;
      const result = outcome(script.steps.slice(0, place), script.steps.length, transactionalDdl);
      const isCheck = problem !== null && error.message.includes(problem.split(/[ ,]/)[0]!);
      error.message = isCheck ? `The changes cannot be made: ${problem}. ${result}` : `${error.message}\n${result}`;
      throw error;
    }
  }
}
