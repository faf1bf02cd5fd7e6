// Waiting for another connection's lock. SQLite's own wait would block the event loop, on which the holder may depend.
import type { Eventually } from "../../../engine/drivers/driver.js";

const LONGEST_PAUSE = 20;

/** Waiting does not help SQLITE_BUSY_SNAPSHOT: the transaction has read rows that have changed since. */
export function isWorthWaiting(error: unknown): boolean {
  const { code } = error as { code?: string };
  return code === "SQLITE_BUSY" || code === "SQLITE_BUSY_RECOVERY";
}

/** Repeats `attempt` while the database is busy, until `givesUp` says so of the milliseconds that have passed. */
export function whenFree<T>(attempt: () => T, givesUp: (waited: number) => boolean): Eventually<T> {
  try {
    return attempt();
  } catch (error) {
    if (!isWorthWaiting(error)) throw error;
    return keepTrying(attempt, givesUp, error);
  }
}

async function keepTrying<T>(attempt: () => T, givesUp: (waited: number) => boolean, busy: unknown): Promise<T> {
  const started = performance.now();
  for (let pause = 1; !givesUp(performance.now() - started); pause = Math.min(pause * 2, LONGEST_PAUSE)) {
    // At random, so that those who wait do not all come back at once.
    await new Promise((resolve) => setTimeout(resolve, Math.random() * pause));
    try {
      return attempt();
    } catch (error) {
      if (!isWorthWaiting(error)) throw error;
    }
  }
  throw busy;
}
