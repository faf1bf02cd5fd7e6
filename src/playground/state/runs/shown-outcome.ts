import { TITLES } from "../../protocol/databases.js";
import type { Outcome } from "../../protocol/messages.js";
import type { RunStatement } from "../sandbox/run-record.js";
import type { Answer } from "./selection.js";

/** The statement whose outcome is shown: the selected one; or, where the run broke off, the same one last time. */
function shownStatement({ statement, lastGood, run, runs, ownFailure }: Answer): RunStatement | null {
  const own = statement?.outcome ?? null;
  const brokeOff = run !== runs.good && (own === null || own.kind === "failed");
  // Beside the other database's fresh answer, earlier rows would pass for this one's.
  return brokeOff && !ownFailure && lastGood?.outcome ? lastGood : statement;
}

export function shownOutcome(answer: Answer): { outcome: Outcome | null; stale: boolean } {
  const statement = shownStatement(answer);
  const { ownFailure } = answer;
  const neverReached: Outcome | null =
    ownFailure && !statement ? { kind: "failed", message: ownFailure.message } : null;
  return { outcome: statement?.outcome ?? neverReached, stale: answer.stale || statement !== answer.statement };
}

/** The name of the database whose outcome is shown. Code can send a statement to an engine of its own. */
export function answeredBy(answer: Answer): string {
  const statement = shownStatement(answer);
  if (!statement || statement.outcome?.kind === "unsent") return TITLES[answer.database];
  return statement.database ? TITLES[statement.database] : "Another database";
}

/** True where no dialect can make SQL of a statement, so that no database is to blame. */
export function isMistake(statement: RunStatement | null): boolean {
  return statement !== null && Object.values(statement.renderings).every(({ kind }) => kind === "refused");
}

/** True where the run ended before the database had answered the statement. */
export function wasStopped({ statement, run }: Pick<Answer, "statement" | "run">): boolean {
  return statement?.outcome === null && run?.finished === true;
}
