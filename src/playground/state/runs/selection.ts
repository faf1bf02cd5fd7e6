// Which run and which statement the page shows.
import { DATABASES, TITLES, type DatabaseName, type RunOn } from "../../protocol/databases.js";
import type { Failure } from "../../protocol/messages.js";
import type { Run, RunStatement } from "../sandbox/run-record.js";
import { perDatabase, type DatabaseRuns, type RunState } from "./store.js";

/** Made once, so that a hook can depend on the list. */
const DATABASES_OF = { ...perDatabase((database) => [database] as const), both: DATABASES };

export function databasesOf(runOn: RunOn): readonly [DatabaseName, ...DatabaseName[]] {
  return DATABASES_OF[runOn];
}

export interface ShownRun {
  readonly run: Run | null;
  /** True where the run is of older text than the editor's. */
  readonly stale: boolean;
}

/** One database's side of the selected statement. */
export interface Answer extends ShownRun {
  readonly database: DatabaseName;
  readonly runs: DatabaseRuns;
  readonly statement: RunStatement | null;
  /** The same statement in the last good run. */
  readonly lastGood: RunStatement | null;
  /** What ended its run, where the same text did not end that way on the other database. */
  readonly ownFailure?: Failure | null;
}

export interface Selection extends ShownRun {
  readonly index: number;
  readonly statement: RunStatement | null;
  /** One for each database that the workspace runs on. */
  readonly answers: readonly Answer[];
}

type AllRuns = Pick<RunState, DatabaseName>;

export function selectionOf(
  databases: readonly DatabaseName[],
  { cursorLine, picked, ...all }: Omit<RunState, "wantsPlans">,
): Selection {
  const sides = databases.map((database) => {
    const runs = all[database];
    const ownFailure = ownFailureOf(database, databases, all);
    return { database, runs, ownFailure, ...(ownFailure ? { run: runs.latest, stale: false } : shownRun(runs)) };
  });
  // The panes show the first database's statements, unless it failed before the other had sent all of its own.
  const [first, second] = sides;
  const count = (side?: ShownRun): number => side?.run?.statements.length ?? 0;
  const lead = first?.ownFailure && count(second) > count(first) ? second : first;
  const { run, stale } = lead ?? { run: null, stale: false };
  const statements = run?.statements ?? [];
  const index = picked !== null && picked < statements.length ? picked : statementAt(statements, cursorLine);
  const answers = sides.map((side) => ({
    ...side,
    statement: counterpart(statements, index, side.run),
    lastGood: counterpart(statements, index, side.runs.good) ?? side.runs.good?.statements.at(-1) ?? null,
  }));
  return { run, stale, index, statement: statements[index] ?? null, answers };
}

/** The error that ended the newest run. It names its database, unless all that ran the text had the same one. */
export function failureOf(databases: readonly DatabaseName[], all: AllRuns): Failure | null {
  const round = Math.max(...databases.map((name) => all[name].round));
  const database = databases.find((name) => all[name].round === round && all[name].latest?.failure);
  if (!database) return null;
  const own = ownFailureOf(database, databases, all);
  if (!own) return all[database].latest?.failure ?? null;
  const named = namedFailures.get(own) ?? { ...own, message: `It failed on ${TITLES[database]}: ${own.message}` };
  namedFailures.set(own, named);
  return named;
}

/** So that a failure stays one object, and the editor marks it once. */
const namedFailures = new WeakMap<Failure, Failure>();

function ownFailureOf(database: DatabaseName, databases: readonly DatabaseName[], all: AllRuns): Failure | null {
  const { latest, round } = all[database];
  const failure = latest?.failure;
  const other = databases.filter((name) => name !== database).map((name) => all[name])[0];
  if (!failure || !other?.latest?.finished || other.round !== round) return null;
  return other.latest.failure?.message === failure.message ? null : failure;
}

/** The newest run, unless it broke off: then the last good one. SQL that the database choked on is still news. */
export function shownRun({ latest, good }: DatabaseRuns): ShownRun {
  if (!latest || !good || latest === good || endsInDatabase(latest)) return { run: latest, stale: false };
  return { run: good, stale: true };
}

function endsInDatabase(run: Run): boolean {
  const last = run.statements.at(-1);
  if (!last?.outcome) return last !== undefined;
  // Half-typed SQL has no translation, so the last one stays.
  return !last.isUnreadable && ["failed", "refused", "unsent"].includes(last.outcome.kind);
}

/** The statement at the cursor, or else the next one, which the code at the cursor usually builds; or else the last. */
export function statementAt(statements: readonly RunStatement[], line: number | null): number {
  if (line === null) return statements.length - 1;
  const inQuery = (statement: RunStatement): boolean => statement.file !== "schema.ts";
  const around = (statement: RunStatement): boolean => {
    return inQuery(statement) && statement.span[0] <= line && line <= statement.span[1];
  };
  const candidates = [
    statements.findLastIndex((statement) => inQuery(statement) && statement.line === line),
    statements.findLastIndex((statement) => around(statement) && statement.line < line),
    statements.findIndex((statement) => inQuery(statement) && statement.span[1] >= line),
  ];
  return candidates.find((index) => index >= 0) ?? statements.length - 1;
}

/** The same statement in a run on another database, where the code may have taken another path. */
export function counterpart(
  statements: readonly RunStatement[],
  index: number,
  other: Run | null,
): RunStatement | null {
  const statement = statements[index];
  if (!statement || !other) return null;
  const onItsLine = ({ file, line }: RunStatement): boolean => file === statement.file && line === statement.line;
  const occurrence = statements.slice(0, index).filter(onItsLine).length;
  return other.statements.filter(onItsLine)[occurrence] ?? null;
}
