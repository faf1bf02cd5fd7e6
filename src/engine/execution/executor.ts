import { StatementCache } from "../../compiler/cache/cache.js";
import type { Compiled } from "../../compiler/compiled.js";
import type { Dialect } from "../../compiler/dialect.js";
import type { Note } from "../../compiler/notes.js";
import type { Restriction } from "../../compiler/restrictions.js";
import type { Params, Template } from "../../compiler/template/template.js";
import type { Statement } from "../../sql/builders/statement.js";
import { ArgumentError, CompileError } from "../../sql/errors.js";
import { NONE } from "../../sql/nodes/chain.js";
import type { InsertNode } from "../../sql/nodes/index.js";
import { columnOf } from "../../sql/nodes/rows.js";
import type { Advisor, Driver, DriverConnection, Query } from "../drivers/driver.js";
import { badgeFor } from "../echo.js";
import type { Observation } from "../observe.js";
import { DerivedStatement } from "./derived-statement.js";
import { Executable } from "./executable.js";
import type { Job } from "./job.js";

export interface ExecutorOptions {
  readonly cacheSize: number;
  readonly echo: ((line: string) => void) | null;
  readonly onWarning: (message: string) => void;
}

/** A stray key is refused, because it may have been meant to narrow the statement. */
function checkParams(
  { template, parameterNames }: Executable,
  values: readonly unknown[],
  params: Params | undefined,
): void {
  let given = 0;
  for (const name in params) {
    if (Object.hasOwn(params, name)) given += 1;
    if (parameterNames.has(name)) continue;
    throw new ArgumentError(`A value was given for "${name}", but the statement has no bindParam of that name.`);
  }
  if (given === parameterNames.size) return;
  const missing = template.missingParameter(values, params);
  if (missing === undefined) return;
  throw new ArgumentError(`No value was given for the parameter "${missing}". Pass it in execute()'s second argument.`);
}

/** What makes jobs: an executor, or its view for a connection that may see only some rows. */
export type JobMaker = Pick<Executor, "driver" | "job">;

/** Turns an engine's statements into jobs, through its cache. */
export class Executor {
  readonly driver: Driver;
  readonly dialect: Dialect;
  readonly cache: StatementCache;
  private readonly echoes: boolean;
  private readonly warn: (message: string) => void;
  private readonly executables = new Map<Template, Executable>();
  private readonly advisor: Advisor | null;

  constructor(driver: Driver, dialect: Dialect, { cacheSize, echo, onWarning }: ExecutorOptions) {
    this.driver = driver;
    this.dialect = dialect;
    this.echoes = echo !== null;
    this.warn = onWarning;
    this.advisor = driver.advisor?.(dialect, onWarning) ?? null;
    const onEvict = (template: Template): void => this.evict(template);
    this.cache = new StatementCache({ size: cacheSize, onWarning, onEvict });
  }

  /**
   * `params` holds values of named parameters only. `wantsKey` allows RETURNING to be added for the primary key.
   * The job may be over the driver's parameter limit: only the caller knows whether it can be split.
   */
  job(
    statement: Statement,
    params: Params | undefined,
    observation: Observation | null,
    wantsKey: boolean,
    restrictions: readonly Restriction[] = NONE,
  ): Job {
    const timed = this.echoes || observation !== null;
    const started = timed ? performance.now() : 0;
    const { template, values, status, entry } = this.cache.prepare(statement, this.dialect, restrictions);
    const executable = this.executables.get(template) ?? this.newExecutable(template, statement, entry !== null);
    if (wantsKey && executable.insertedKey !== null && executable.insertedKey.missing.length > 0) {
      return this.jobReturning(statement, executable.insertedKey.missing, params, observation, restrictions);
    }
    if (params !== undefined || executable.parameterNames.size > 0) checkParams(executable, values, params);
    const compiled = executable.template.fill(values, params);
    const { sql, args, notes, layout } = compiled;
    const since = status === "hit" ? template.createdAt : started;
    const badge = timed ? badgeFor(status, since, this.dialect.name) : "";
    observation?.compiled(statement, badge);
    if (notes.length > 0 && args.length <= this.driver.parameterLimit) refuseUnsupported(notes);
    const query = executable.queryFor(sql, layout.arguments);
    const hidden = template.implicitReturning ? template.columns!.length : 0;
    const dialectNow = executable.advice?.dialectNow;
    const finalQuery = dialectNow
      ? (link: DriverConnection) => this.queryIn(dialectNow(link), statement, compiled, restrictions) ?? query
      : null;
    const job = { executable, query, args, origins: layout.arguments, badge, hidden, finalQuery };
    if (query.decimalPositions.length > 0) this.checkDecimals(job);
    return job;
  }

  restrictedBy(restrictions: readonly Restriction[]): JobMaker {
    return {
      driver: this.driver,
      job: (statement, params, observation, wantsKey) =>
        this.job(statement, params, observation, wantsKey, restrictions),
    };
  }

  /** The same statement in the dialect that the driver advises, if it advises one. */
  private queryIn(
    dialect: Dialect | null,
    statement: Statement,
    compiled: Compiled,
    restrictions: readonly Restriction[],
  ): Query | null {
    if (dialect === null) return null;
    const { template, entry } = this.cache.prepare(statement, dialect, restrictions);
    const executable = this.executables.get(template) ?? this.newExecutable(template, statement, entry !== null);
    return executable.queryFor(template.sqlFor(compiled), compiled.layout.arguments);
  }

  private jobReturning(
    statement: Statement,
    keys: readonly string[],
    params: Params | undefined,
    observation: Observation | null,
    restrictions: readonly Restriction[],
  ): Job {
    const node = statement.node as InsertNode;
    const returning = [...node.returning, ...keys.map((key) => columnOf(node.table, key))];
    const job = this.job(new DerivedStatement({ ...node, returning }), params, observation, false, restrictions);
    return { ...job, hidden: keys.length };
  }

  /** A database that rounds decimals is sent one as text only where no number equals it. */
  private checkDecimals({ executable, query, args, origins }: Job): void {
    if (this.driver.backend.capabilities.exactDecimals || executable.warnedOfDecimals) return;
    const place = query.decimalPositions.find((each) => typeof args[each] === "string");
    if (place === undefined) return;
    executable.warnedOfDecimals = true;
    this.warn(
      `${this.driver.backend.dialect().title} cannot hold the decimal in "${executable.template.parameters[origins[place]!.parameter]!.name}" exactly, and keeps about 15 digits of it. ` +
        "Use a t.text() column to keep them all.",
    );
  }

  private newExecutable(template: Template, statement: Statement, cached: boolean): Executable {
    const executable = new Executable(template, statement, this.driver.backend, this.advisor, cached);
    if (cached) this.executables.set(template, executable);
    return executable;
  }

  private evict(template: Template): void {
    const query = this.executables.get(template)?.keptQuery;
    this.executables.delete(template);
    if (!query) return;
    // A job may still be waiting to run it, and must not prepare it for keeps.
    query.reusable = false;
    this.driver.forget(query);
  }
}

function refuseUnsupported(notes: readonly Note[]): void {
  const unsupported = notes.filter((note) => note.kind === "unsupported");
  if (unsupported.length > 0) throw new CompileError(unsupported.map((note) => note.message).join(" "));
}
