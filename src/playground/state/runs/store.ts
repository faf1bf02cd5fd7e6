import { create } from "zustand";
import { DATABASES, type DatabaseName } from "../../protocol/databases.js";
import type { Run } from "../sandbox/run-record.js";
import type { Loading } from "../sandbox/sandbox.js";

/** What one database has made of the open workspace. */
export interface DatabaseRuns {
  /** The newest run that has reported, finished or not. */
  readonly latest: Run | null;
  /** Counts the runs asked for. Two databases whose newest runs have the same number were given the same text. */
  readonly round: number;
  /** The newest run that finished without an error. */
  readonly good: Run | null;
  /** The database that a run waits for. */
  readonly loading: Loading | null;
}

export interface RunState extends Readonly<Record<DatabaseName, DatabaseRuns>> {
  /** Where the reader last put the cursor in the file that is run. */
  readonly cursorLine: number | null;
  /** A statement chosen from the list. It holds until the cursor moves. */
  readonly picked: number | null;
  /** Plans cost time, so they are asked for only while something shows them. */
  readonly wantsPlans: boolean;
}

export const NO_RUNS: DatabaseRuns = { latest: null, round: 0, good: null, loading: null };

export function perDatabase<Value>(make: (database: DatabaseName) => Value): Record<DatabaseName, Value> {
  return Object.fromEntries(DATABASES.map((database) => [database, make(database)])) as Record<DatabaseName, Value>;
}

export const useRuns = create<RunState>(() => ({
  ...perDatabase(() => NO_RUNS),
  cursorLine: null,
  picked: null,
  wantsPlans: false,
}));

export function updateRuns(database: DatabaseName, change: Partial<DatabaseRuns>): void {
  useRuns.setState((state) => ({ [database]: { ...state[database], ...change } }));
}

/** Resolves once a database has finished a run. */
export function firstAnswer(): Promise<void> {
  return new Promise((resolve) => {
    const unsubscribe = useRuns.subscribe((runs) => {
      if (!DATABASES.some((database) => runs[database].latest?.finished)) return;
      unsubscribe();
      resolve();
    });
  });
}
