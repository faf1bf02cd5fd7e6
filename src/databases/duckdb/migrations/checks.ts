import type { ScriptWriter } from "../../../migrate/script/writer.js";

/** Fails the transaction if `forbidden` holds, for any row of `table` where there is one. */
export function writeCheck(table: string | null, forbidden: string, problem: string, script: ScriptWriter): void {
  const condition = table === null ? forbidden : `EXISTS (SELECT 1 FROM ${table} WHERE ${forbidden})`;
  script.add(
    `SELECT CASE WHEN ${condition}\n  THEN error(${script.literal(problem)}) END`,
    `Stops if ${problem}.`,
    problem,
  );
}
