import type { CacheStats } from "../compiler/cache/cache.js";
import type { Dialect } from "../compiler/dialect.js";
import { checkArity } from "../sql/arguments.js";
import type { Statement } from "../sql/builders/statement.js";
import { InvalidRequestError } from "../sql/errors.js";
import type { MetaData } from "../sql/schema/metadata.js";
import { CREATE_ALL, DROP_ALL, REFLECT, type SchemaHost } from "../sql/schema/schema-host.js";
import type { Backend } from "./backend.js";
import type { Cancellation, ExecuteOptions } from "./cancellation.js";
import { Channel } from "./channel.js";
import { checkCallback, Connection, type ExecuteParams, executeWith } from "./connection.js";
import { databaseError } from "./drivers/database-error.js";
import type { Driver, DriverConnection, Eventually, IsolationLevel } from "./drivers/driver.js";
import { settlesWithin } from "./drivers/interrupt.js";
import { TimeoutError } from "./errors.js";
import { Executor } from "./execution/executor.js";
import type { AnyResult } from "./execution/job.js";
import { workFor } from "./execution/work.js";
import { observe, type Observation } from "./observe.js";
import {
  type BeginOptions,
  beginSettings,
  type ConnectOptions,
  type EngineOptions,
  levelIn,
  type Settings,
  settingsFrom,
} from "./options.js";
import type { Result } from "./results/result.js";
import { backOff, canRetry } from "./retry.js";
import { Semaphore } from "./semaphore.js";
import { Transaction } from "./transaction.js";

type Block<T> = (conn: Connection) => T | PromiseLike<T>;

/** Milliseconds for which `dispose` lets work that is under way go on. */
const TIME_TO_FINISH = 200;

function disposedError(): InvalidRequestError {
  return new InvalidRequestError("This engine has been disposed of. Make another with createEngine().");
}

/** A database, its connections and its cache of compiled statements. Make one with `createEngine`, and keep it. */
export class Engine implements SchemaHost {
  /** The dialect that this engine compiles statements in. */
  readonly dialect: Dialect;
  /** @internal What the database can do. */
  readonly backend: Backend;
  /** @internal */
  readonly executor: Executor;
  /** @internal Called on the stack of whoever asks for a connection, who then gets what this returns. */
  onCheckOut: ((request: Promise<Connection>, isBlock: boolean) => Promise<Connection>) | null = null;
  private readonly driver: Driver;
  /** @internal */
  readonly settings: Settings;
  private readonly semaphore: Semaphore;
  private readonly open = new Set<Connection>();
  private readonly opening = new Set<unknown>();
  private disposing: Promise<void> | null = null;
  /** The commits of the connections that have been given back. */
  private commits = 0;

  /** @internal */
  constructor(driver: Driver, settings: Settings) {
    this.driver = driver;
    this.backend = driver.backend;
    this.settings = settings;
    this.dialect = settings.dialect ?? driver.backend.dialect();
    this.executor = new Executor(driver, this.dialect, settings);
    this.semaphore = new Semaphore(driver.capacity, settings.poolTimeout, () => this.timeoutError());
  }

  /**
   * Lends a connection to `callback`, and afterwards rolls back whatever it did not commit.
   * @example
   * await engine.connect(async (conn) => {
   *   await conn.execute(insert(users), { name: "ann" });
   *   await conn.commit();
   * });
   */
  connect<T>(callback: (conn: Connection) => T | PromiseLike<T>, options?: ConnectOptions): Promise<T>;
  /**
   * Gives a connection, to `close()` or to hold with `await using`.
   * @example
   * await using conn = await engine.connect({ isolationLevel: "SERIALIZABLE" });
   */
  connect(options?: ConnectOptions): Promise<Connection>;
  async connect<T>(first?: Block<T> | ConnectOptions, options?: ConnectOptions): Promise<T | Connection> {
    checkArity("connect", arguments, typeof first === "function" ? 2 : 1, " The callback comes before the options.");
    if (typeof first !== "function") return this.checkOut(levelIn(first, "connect"), false);
    const conn = await this.checkOut(levelIn(options, "connect"), true);
    try {
      return await first(conn);
    } finally {
      await conn.close();
    }
  }

  /**
   * Runs `callback` in a transaction, which is committed when it returns and rolled back when it throws.
   * With `retries`, it runs again after a deadlock or a serialization failure.
   * @example
   * await engine.begin(async (conn) => {
   *   await conn.execute(insert(users), [{ name: "ann" }, { name: "bob" }]);
   * });
   */
  async begin<T>(callback: (conn: Connection) => T | PromiseLike<T>, options?: BeginOptions): Promise<T> {
    checkArity("begin", arguments, 2);
    checkCallback(callback, "begin");
    const { level, retries } = beginSettings(options, this.settings);
    for (let attempt = 0; ; attempt++) {
      let conn: Connection | null = null;
      try {
        conn = await this.checkOut(level, true);
        const value = await callback(conn);
        await conn.commitAndClose();
        return value;
      } catch (error) {
        if (attempt === retries || !canRetry(error, conn?.channel.transaction ?? null, this.backend)) throw error;
      } finally {
        await conn?.close();
      }
      await backOff(attempt);
    }
  }

  /**
   * Runs one statement in a transaction of its own. Inside a block, use the block's `conn.execute` instead.
   * @example
   * const everyone = (await engine.execute(select(users))).all();
   */
  execute<Row, First, Params extends object = object>(
    statement: Statement<Row, First, Params>,
    params?: ExecuteParams<NoInfer<Params>>,
    options?: ExecuteOptions,
  ): Promise<Result<Row, First>> {
    const observation = observe(statement, params, this);
    const running =
      arguments.length < 3
        ? this.executeAlone(statement, params, observation, null)
        : executeWith(arguments, options, (cancellation) =>
            this.executeAlone(statement, params, observation, cancellation),
          );
    return (observation === null ? running : observation.follow(running)) as Promise<Result<Row, First>>;
  }

  /** The committed state of a `sqlite://` database, as the bytes of a SQLite file. */
  async export(): Promise<Uint8Array> {
    checkArity("export", arguments, 0);
    const { driver } = this;
    if (!driver.export) throw new InvalidRequestError("Only a sqlite:// database can be exported.");
    return this.connect(() =>
      driver.export!().catch((error) => Promise.reject(databaseError(error, "EXPORT", this.backend))),
    );
  }

  /** How often statements were found in the cache, and how many it holds. */
  cacheStats(): CacheStats {
    checkArity("cacheStats", arguments, 0);
    return this.executor.cache.stats();
  }

  /** Stops slow statements, and rolls back and closes every connection. A database in memory is gone afterwards. */
  async dispose(): Promise<void> {
    // As a listener of `process` or of a page, it is given the signal or the event.
    const [cause] = arguments;
    const isListener =
      cause instanceof Event || cause instanceof Error || (typeof cause === "string" && cause.startsWith("SIG"));
    if (!isListener) checkArity("dispose", arguments, 0);
    return (this.disposing ??= this.shutDown());
  }

  /** Disposes of the engine at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  /**
   * @internal While the engine's only connection is lent: a number that changes whenever the committed rows may have.
   * Otherwise, and under AUTOCOMMIT, null.
   */
  get versionInUse(): number | null {
    const [only] = this.driver.capacity === 1 ? this.open : [];
    const transaction = only?.channel.transaction;
    return transaction && !transaction.autocommit ? this.commits + transaction.commits : null;
  }

  [CREATE_ALL](metadata: MetaData): Promise<void> {
    return this.begin((conn) => conn[CREATE_ALL](metadata));
  }

  [DROP_ALL](metadata: MetaData): Promise<void> {
    return this.begin((conn) => conn[DROP_ALL](metadata));
  }

  [REFLECT](metadata: MetaData): Promise<void> {
    return this.connect((conn) => conn[REFLECT](metadata));
  }

  private async executeAlone(
    statement: Statement,
    params: unknown,
    observation: Observation | null,
    cancellation: Cancellation | null,
  ): Promise<AnyResult> {
    if (this.disposing) throw disposedError();
    const work = workFor(this.executor, statement, params, observation);
    const conn = await this.checkOut(null, true, cancellation);
    try {
      const alone = conn.channel.runAlone(work, cancellation);
      if (alone) return await alone;
      const result = await conn.channel.run(work, cancellation);
      await conn.commitAndClose();
      return result;
    } finally {
      if (!conn.closeIfIdle()) await conn.close();
    }
  }

  private checkOut(
    level: IsolationLevel | null,
    isBlock: boolean,
    cancellation: Cancellation | null = null,
  ): Promise<Connection> {
    const request = this.lend(level ?? this.settings.isolationLevel, cancellation);
    return this.onCheckOut?.(request, isBlock) ?? request;
  }

  private async lend(level: IsolationLevel | null, cancellation: Cancellation | null): Promise<Connection> {
    if (this.disposing) throw disposedError();
    const turn = this.semaphore.acquire(cancellation);
    if (turn) await turn;
    let link: DriverConnection;
    let attempt: Eventually<DriverConnection> | null = null;
    try {
      if (this.disposing) throw disposedError();
      attempt = this.driver.connect();
      this.opening.add(attempt);
      link = await attempt;
    } catch (error) {
      this.semaphore.release();
      throw databaseError(error, "", this.backend);
    } finally {
      this.opening.delete(attempt);
    }
    const { echo } = this.settings;
    const transaction = new Transaction(link, this.backend, level, echo);
    const conn = new Connection(this, new Channel(transaction, echo), () => {
      this.open.delete(conn);
      this.commits += transaction.autocommit ? 1 : transaction.commits;
      link.release(transaction.broken);
      this.semaphore.release();
    });
    this.open.add(conn);
    if (!this.disposing) return conn;
    await conn.close();
    throw disposedError();
  }

  private async shutDown(): Promise<void> {
    this.semaphore.refuseWaiters(disposedError());
    const closing = Promise.allSettled([...this.opening, ...Array.from(this.open, (conn) => conn.close())]);
    if (!(await settlesWithin(closing, TIME_TO_FINISH))) {
      const reason = new InvalidRequestError("The statement was stopped, because its engine was disposed of.");
      for (const conn of this.open) conn.channel.halt(reason);
      await closing;
    }
    this.executor.cache.clear();
    await this.driver.dispose();
  }

  private timeoutError(): TimeoutError {
    const [oldest] = this.open;
    const { capacity } = this.driver;
    const held = capacity === 1 ? "This engine's only connection is" : `All ${capacity} connections are`;
    const holder = oldest?.inTransaction() ? "an open transaction" : "a block or a connect() that is still open";
    const last = oldest?.channel.lastSql.replace(/\s+/g, " ").slice(0, 200);
    return new TimeoutError(
      `No connection came free in ${this.settings.poolTimeout} ms (poolTimeout). ${held} held by ${holder}` +
        `${last ? `, whose last statement was: ${last}` : ""}. ` +
        "Inside engine.begin() or engine.connect(), use the block's conn and not the engine.",
    );
  }
}

/** @internal An engine over a driver that the caller made. */
export function engineOver(driver: Driver, options: EngineOptions = {}): Engine {
  return new Engine(driver, settingsFrom(options));
}
