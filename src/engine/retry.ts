// Running a transaction again after it lost to another one.
import type { Backend } from "./backend.js";
import { DatabaseError } from "./errors.js";
import type { Transaction } from "./transaction.js";

const FIRST_PAUSE = 10;
const LONGEST_PAUSE = 500;

/** The database's errors among `error` and its causes. */
function databaseErrorsIn(error: unknown): DatabaseError[] {
  const chain = new Set<Error>();
  for (let link = error; link instanceof Error && !chain.has(link); link = link.cause) chain.add(link);
  return [...chain].filter((link) => link instanceof DatabaseError);
}

/** Whether a block that failed with `error` can run again. `transaction` is null where it never got a connection. */
export function canRetry(error: unknown, transaction: Transaction | null, { errors }: Backend): boolean {
  // What the block committed by itself would be stored twice.
  if (transaction && transaction.commits > 0) return false;
  // A block that caught the conflict meets only the refusal of its next statement, or of its COMMIT.
  return databaseErrorsIn(error).some(({ code }) => transaction?.lostToConflict || errors.isConflict(code));
}

/** Waits for a random time that grows with each attempt, so that the rivals do not meet again. */
export function backOff(attempt: number): Promise<void> {
  const longest = Math.min(FIRST_PAUSE * 2 ** attempt, LONGEST_PAUSE);
  return new Promise((resolve) => setTimeout(resolve, Math.random() * longest));
}
