import { BUILT_IN_DATABASE, DATABASES, type DatabaseName } from "../../protocol/databases.js";
import type { RunRequest } from "../../protocol/messages.js";
import type { Run } from "../sandbox/run-record.js";
import { Sandbox } from "../sandbox/sandbox.js";
import { loadStartingPoint } from "../workspace/database.js";
import { useWorkspace } from "../workspace/store.js";
import { databasesOf } from "./selection.js";
import { NO_RUNS, perDatabase, updateRuns, useRuns, type DatabaseRuns } from "./store.js";

/** A worker each, so that SQLite never waits for PostgreSQL. Neither starts before its first run. */
const sandboxes = perDatabase(sandboxFor);

function sandboxFor(database: DatabaseName): Sandbox {
  return new Sandbox({
    database,
    stored: loadStartingPoint,
    onLoading(loading) {
      if (useRuns.getState()[database].loading !== loading) updateRuns(database, { loading });
    },
  });
}

/** How long an answer waits for the other database's, so that the two sides and their verdict change together. */
const PAIRING_MS = 200;

let lastRound = 0;
/** The request that each good run answered. */
const requests = new WeakMap<Run, RunRequest>();

/** Answers that the page has yet to be told of. */
let held: Partial<Record<DatabaseName, Partial<DatabaseRuns>>> = {};
let holding: number | undefined;

function record(database: DatabaseName, run: Run, round: number, request: RunRequest): void {
  const isGood = run.finished && !run.failure;
  if (isGood) requests.set(run, request);
  held[database] = { ...held[database], latest: run, round, ...(isGood && { good: run }) };
  const isAwaited = (name: DatabaseName): boolean => held[name]?.round !== round && sandboxes[name].isBusy;
  if (run.finished && databasesOf(useWorkspace.getState().runOn).some(isAwaited)) {
    holding ??= window.setTimeout(publish, PAIRING_MS);
  } else {
    publish();
  }
  if (run.failure && request.plans) planLastGood(database);
}

function publish(): void {
  const changes = held;
  clearTimeout(holding);
  holding = undefined;
  held = {};
  useRuns.setState((runs) => perDatabase((name) => (changes[name] ? { ...runs[name], ...changes[name] } : runs[name])));
}

/** While the text is broken the last good run is on show, and that may have been made without plans. */
function planLastGood(database: DatabaseName): void {
  const { good } = useRuns.getState()[database];
  const request = good && requests.get(good);
  if (!good || !request || request.plans || sandboxes[database].isBusy) return;
  sandboxes[database].run({ ...request, plans: true }, (planned) => {
    if (!planned.finished || useRuns.getState()[database].good !== good) return;
    const statements = good.statements.map((each, index) => ({
      ...each,
      plan: planned.statements[index]?.plan ?? null,
    }));
    updateRuns(database, { good: { ...good, statements } });
  });
}

/** Text that has failed is not run again, as it may be an endless loop. */
function askForPlans(): void {
  const databases = databasesOf(useWorkspace.getState().runOn);
  const hasFailed = (name: DatabaseName): boolean => Boolean(useRuns.getState()[name].latest?.failure);
  if (databases.every(hasFailed)) databases.forEach(planLastGood);
  else startRuns();
}

function forget(database: DatabaseName): void {
  sandboxes[database].cancel();
  delete held[database];
  const { latest, loading } = useRuns.getState()[database];
  if (latest) updateRuns(database, { ...NO_RUNS, loading });
}

let isPaused = false;
/** From a press of Run until the next change. Only then are writes that were kept made again. */
let wasAskedFor = false;

/** A run of the open workspace, like the one on show. */
export function currentRequest(): RunRequest {
  const { files, entry, writtenFor, runOn, kept } = useWorkspace.getState();
  return {
    files,
    entry,
    writtenFor,
    assumed: databasesOf(runOn)[0],
    plans: false,
    kept: wasAskedFor ? undefined : kept,
  };
}

/** Puts a run that a job has made in place of a database's own. */
export function showRun(database: DatabaseName, run: Run): void {
  const { good } = useRuns.getState()[database];
  updateRuns(database, { latest: run, good: run.failure ? good : run });
}

/** Makes a change to the workspace and shows the run on SQLite that led to it, unless it has cut another short. */
export function changeAndShow(change: () => void, run: Run): void {
  isPaused = !DATABASES.some((database) => sandboxes[database].isBusy);
  try {
    change();
    if (isPaused) showRun(BUILT_IN_DATABASE, run);
  } finally {
    isPaused = false;
  }
}

export function runNow(): void {
  wasAskedFor = true;
  startRuns();
}

function startRuns(): void {
  const { runOn } = useWorkspace.getState();
  const request = { ...currentRequest(), plans: useRuns.getState().wantsPlans };
  const round = ++lastRound;
  for (const database of DATABASES) {
    const report = (run: Run): void => record(database, run, round, request);
    if (databasesOf(runOn).includes(database)) sandboxes[database].run(request, report);
    else forget(database);
  }
}

export function stopRunning(): void {
  for (const database of databasesOf(useWorkspace.getState().runOn)) sandboxes[database].stop();
}

/** There is no delay: a sandbox that is busy keeps only the newest request. */
export function runOnEveryChange(): void {
  useWorkspace.subscribe((workspace, previous) => {
    if (workspace.database !== previous.database) DATABASES.forEach((database) => sandboxes[database].reset());
    if (workspace.id !== previous.id || workspace.entry !== previous.entry) {
      DATABASES.forEach(forget);
      useRuns.setState({ cursorLine: null, picked: null });
    }
    wasAskedFor = false;
    if (!isPaused) startRuns();
  });
  useRuns.subscribe((state, previous) => {
    if (state.wantsPlans && !previous.wantsPlans) askForPlans();
  });
  startRuns();
}
