import { LIMITS } from "../../protocol/limits.js";
import type {
  CacheStats,
  Cap,
  Failure,
  LogEntry,
  Outcome,
  PlanStep,
  Reading,
  RunEvent,
  ShownStatement,
} from "../../protocol/messages.js";

export interface RunStatement extends ShownStatement {
  /** Null until the database has answered. */
  readonly outcome: Outcome | null;
  readonly plan: readonly PlanStep[] | null;
}

/** All that is known of one run of a snippet. */
export interface Run {
  readonly finished: boolean;
  readonly statements: readonly RunStatement[];
  readonly log: readonly LogEntry[];
  readonly caps: readonly Cap[];
  readonly failure: Failure | null;
  readonly cache: CacheStats | null;
  /** Only a run of `query.sql` has one. */
  readonly reading?: Reading;
}

export const EMPTY_RUN: Run = { finished: false, statements: [], log: [], caps: [], failure: null, cache: null };

/** The worker keeps to the caps itself; they are applied again here because it cannot be trusted to. */
export function applyEvent(run: Run, event: RunEvent): Run {
  switch (event.type) {
    case "log":
      return run.log.length < LIMITS.logLines ? { ...run, log: [...run.log, event.entry] } : run;
    case "reading":
      return { ...run, reading: event.reading };
    case "statement":
      if (run.statements.length >= LIMITS.statements + LIMITS.topLevelReserve) return run;
      return { ...run, statements: [...run.statements, { ...event.statement, outcome: null, plan: null }] };
    case "outcome":
      return amend(run, event.index, { outcome: event.outcome });
    case "plan":
      return amend(run, event.index, { plan: event.steps });
    case "capped":
      return run.caps.includes(event.cap) ? run : { ...run, caps: [...run.caps, event.cap] };
    case "done":
      return { ...run, finished: true, failure: event.failure, cache: event.cache };
    case "started":
    case "waiting":
    case "progress":
    case "result":
      return run;
  }
}

/** Whether the run left out writes that the stored database holds already. */
export function hasSkippedWrites({ statements }: Run): boolean {
  return statements.some(({ outcome }) => outcome?.kind === "changed" && outcome.skipped);
}

function amend(run: Run, index: number, change: Partial<RunStatement>): Run {
  const statement = run.statements[index];
  return statement ? { ...run, statements: run.statements.with(index, { ...statement, ...change }) } : run;
}
