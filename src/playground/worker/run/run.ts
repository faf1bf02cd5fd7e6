import * as aludel from "../../../index.js";
import {
  createEngine as createPlainEngine,
  Result,
  type Connection,
  type Engine,
  type Statement,
} from "../../../index.js";
import { engineOver, isStatement, observeStatements } from "../../../internal.js";
import {
  captureConsole,
  formatValue,
  HeldConnections,
  LooseWork,
  resolveAmong,
  sentFrom,
  SnippetRunner,
  trackMetaData,
  type SourceSpan,
} from "../../../snippet/index.js";
import type { CacheStats, Failure, RunEvent, RunRequest } from "../../protocol/messages.js";
import type { StoredDatabase } from "../hosts/database.js";
import { createDeclared } from "../hosts/declared.js";
import { watched, type DriverWatch } from "../hosts/drivers.js";
import { renderAll } from "../report/render.js";
import { StatementReporter, type Places } from "../report/statements.js";
import type { Progress } from "../script/steps.js";
import { CommitLog, type Committed } from "./commits.js";
import { KeptWrites } from "./kept-writes.js";
import { cappedLog } from "./log.js";

/** Well inside the run's time limit, for a deadlock that a running timer hides from `HeldConnections`. */
const POOL_TIMEOUT_MS = 3000;

/** What a job takes from a run. */
export interface RunHooks {
  /** Gets the database as a run without a fault has left it. */
  readonly onSnapshot?: (database: Uint8Array) => void;
  /** Gets what a run without a fault has committed. */
  readonly onCommitted?: (committed: Committed, declared: readonly aludel.MetaData[]) => void;
  /** The statement whose rows are wanted whole, by its place among those shown. */
  readonly wanted?: {
    readonly index: number;
    /** Called in place of executing it, where it stands on its own. */
    readonly stream: (conn: Connection, statement: Statement) => Promise<void>;
    /** Called with its result, where the snippet executed it. */
    readonly take: (result: Result<unknown, unknown>) => void;
  };
}

/** Runs a workspace's files and leaves the database as it was. Gives the event that ends the run. */
export async function runSnippet(
  request: RunRequest,
  database: StoredDatabase,
  emit: (event: RunEvent) => void,
  { onSnapshot, onCommitted, wanted }: RunHooks = {},
): Promise<Extract<RunEvent, { type: "done" }>> {
  const { files, entry, plans } = request;
  const script = entry === "query.sql" ? new (await import("../script/script.js")).Script(request, database) : null;
  const dialect = script?.dialect ?? database.name;
  const log = cappedLog(emit);
  const onWarning = (message: string): void => log("warn", () => message);
  const watch: DriverWatch = { capsRows: false, sent: new Set() };
  const driver = watched(await database.begin(), watch);
  let sqlStep = 0;
  const progress = (): Progress => ({
    file: places.span?.file ?? "",
    at: sqlStep || (places.span?.endLine ?? 0),
  });
  const kept = new KeptWrites(request, dialect, progress);
  const commits = onCommitted && new CommitLog(database, progress);
  const engine = engineOver(kept.skipping(commits?.watching(driver) ?? driver), {
    echo: (line) => log("echo", () => line),
    onWarning,
    poolTimeout: POOL_TIMEOUT_MS,
  });
  const engines = [engine];
  // Creates the missing tables, out of sight of the panes, the log and the cache's counts.
  const quiet = engineOver(driver, { cacheSize: 0 });
  const loose = new LooseWork();
  const held = new HeldConnections({ place: () => places.span, mayResume: () => loose.hasTimers });
  held.watch(engine);

  const createEngine: typeof createPlainEngine = (url, options) => {
    const echo = options?.echo === true ? (line: string) => log("echo", () => line) : options?.echo;
    const created = createPlainEngine(url, { onWarning, ...options, echo });
    engines.push(created);
    if (options?.poolTimeout === undefined) held.watch(created);
    return created;
  };

  /** Executes a top-level statement, whose rows only the page will see. */
  const executeShown = async (conn: Connection, statement: Statement): Promise<void> => {
    if (wanted?.index === reporter.count) return wanted.stream(conn, statement);
    // Holding the only connection makes sure that the cap falls on no other statement.
    watch.capsRows = true;
    await conn.execute(statement).finally(() => (watch.capsRows = false));
  };

  const { MetaData, instances: declared } = trackMetaData();
  const runner = new SnippetRunner({
    modules: { aludel: { ...aludel, createEngine, MetaData }, playground: { engine } },
    resolve: resolveAmong(files),
    globals: { console: captureConsole(log), ...loose.globals },
    onValue(value, span, isLast) {
      if (isStatement(value)) {
        return engine.begin((conn) => executeShown(conn, value)).catch((error) => passRefusal(error, value));
      }
      if (value instanceof Promise) return loose.track(value);
      const isWorthPrinting = isLast && span.file === "query.ts" && value !== undefined && !(value instanceof Result);
      return isWorthPrinting ? log("log", () => formatValue(value)) : undefined;
    },
  });

  let sqlSpan: SourceSpan | null = null;
  const places: Places = {
    get span() {
      return sqlSpan ?? runner.span;
    },
    caller: () => sqlSpan ?? runner.caller(),
  };
  const reporter = new StatementReporter(places, kept.marking(emit));
  const stopObserving = observeStatements((event) => {
    if (event.engine === quiet) return undefined;
    const index = reporter.count;
    const report = reporter.observe(event, watch.capsRows);
    if (!report || index !== wanted?.index || watch.capsRows) return report;
    return ({ result }) => result && wanted.take(result);
  });
  const onUnhandled = (event: PromiseRejectionEvent): void => loose.fail(event.reason);
  addEventListener("unhandledrejection", onUnhandled);

  const evaluate = async (): Promise<void> => {
    const exports = await runner.load({ file: "schema.ts", source: files["schema.ts"] ?? "" });
    await createDeclared(declared, database.dropped ?? [], quiet);
    await commits?.start();
    if (script) {
      const enter = (span: SourceSpan, step: number): void => {
        sqlSpan = span;
        sqlStep = step;
      };
      await script.run({ schema: { declared, exports }, engine, quiet, reporter, emit, enter, execute: executeShown });
    } else {
      await runner.load({ file: "query.ts", source: files["query.ts"] ?? "" });
    }
    await loose.settled();
  };

  emit({ type: "started" });
  database.warnings?.forEach(onWarning);
  let failure: Failure | null = null;
  try {
    await Promise.race([evaluate(), loose.failed]);
  } catch (error) {
    const placed = sentFrom(runner.describe(error), reporter.placeOf(error) ?? sqlSpan);
    failure = kept.explain({ ...placed, source: files[placed.place?.file ?? ""] });
  }
  loose.end();
  stopObserving();
  removeEventListener("unhandledrejection", onUnhandled);

  const cache = totalCacheStats(engines);
  await Promise.allSettled([...engines, quiet].map((each) => each.dispose()));
  if (plans) await reporter.reportPlans(engine, database);
  try {
    if (onSnapshot && !failure) onSnapshot(await database.snapshot());
    if (commits && !failure) onCommitted?.(await commits.finish(request, dialect), declared);
  } finally {
    await database.undo(watch.sent);
  }
  return { type: "done", failure, cache };
}

/** That this database lacks a feature is an answer. That no dialect can make sense of the statement is an error. */
function passRefusal(error: unknown, statement: Statement): void {
  const isRefusal =
    error instanceof aludel.CompileError &&
    Object.values(renderAll(statement, undefined)).some(({ kind }) => kind === "sql");
  if (!isRefusal) throw error;
}

function totalCacheStats(engines: readonly Engine[]): CacheStats {
  const all = engines.map((engine) => engine.cacheStats());
  const total = (field: keyof CacheStats): number => all.reduce((sum, stats) => sum + stats[field], 0);
  return { hits: total("hits"), misses: total("misses"), uncacheable: total("uncacheable"), size: total("size") };
}
