/// <reference lib="esnext.disposable" preserve="true" />
import type { SchemaAccess } from "../schema/access.js";
import { createAll, dropAll } from "../schema/create-drop.js";
import { reflect } from "../schema/reflect.js";
import { checkArity, isCallback } from "../sql/arguments.js";
import type { Statement } from "../sql/builders/statement.js";
import { ArgumentError, InvalidRequestError } from "../sql/errors.js";
import type { MetaData } from "../sql/schema/metadata.js";
import { CREATE_ALL, DROP_ALL, REFLECT, type SchemaHost } from "../sql/schema/schema-host.js";
import { cancellable, type Cancellation, checkExecuteOptions, type ExecuteOptions } from "./cancellation.js";
import type { Channel } from "./channel.js";
import type { Engine } from "./engine.js";
import type { JobMaker } from "./execution/executor.js";
import type { AnyResult } from "./execution/job.js";
import { workFor } from "./execution/work.js";
import { observe, type Observation } from "./observe.js";
import type { Result } from "./results/result.js";
import { streamRows } from "./stream.js";

/** Values given at execution: one object, or a list of them for many rows. */
export type ExecuteParams<Params = object> = Params | readonly Params[];

/** @internal */
export function checkCallback(callback: unknown, method: string): void {
  if (typeof callback !== "function") throw new ArgumentError(`${method}() takes a function to run.`);
}

/** @internal Checks the arguments of `execute`, and runs it under its options. */
export async function executeWith<T>(
  args: IArguments,
  options: ExecuteOptions | undefined,
  run: (cancellation: Cancellation | null) => Promise<T>,
): Promise<T> {
  checkArity("execute", args, 3, " Put many rows in one list.");
  return cancellable("execute", isCallback(args) ? undefined : options, run);
}

/**
 * One session with the database. Its first statement begins a transaction, which lasts until `commit` or
 * `rollback`. Calls that overlap run in the order they were made.
 */
export class Connection implements SchemaHost {
  /** The engine that this connection came from. */
  readonly engine: Engine;
  /** @internal */
  readonly channel: Channel;
  /** @internal A session replaces it to hide rows. */
  jobs: JobMaker;
  private readonly release: () => void;
  private closing: Promise<void> | null = null;

  /** @internal */
  constructor(engine: Engine, channel: Channel, release: () => void) {
    this.engine = engine;
    this.channel = channel;
    this.jobs = engine.executor;
    this.release = release;
  }

  /** Whether `close` has been called, or the connection's block has ended. */
  get closed(): boolean {
    return this.closing !== null;
  }

  /** Whether there is work that `commit` would store. */
  inTransaction(): boolean {
    checkArity("inTransaction", arguments, 0);
    const { active, autocommit } = this.channel.transaction;
    return active && !autocommit;
  }

  /**
   * Runs a statement. `params` gives the values of `bindParam`s and, for an insert or an update, of columns.
   * A list runs for every item, all or nothing. A `signal` or a `timeout` stops it.
   * @example
   * await conn.execute(insert(users), [{ name: "ann" }, { name: "bob" }]);
   * const names = (await conn.execute(select(users.c.name))).scalars();
   */
  execute<Row, First, Params extends object = object>(
    statement: Statement<Row, First, Params>,
    params?: ExecuteParams<NoInfer<Params>>,
    options?: ExecuteOptions,
  ): Promise<Result<Row, First>> {
    const observation = observe(statement, params, this.engine);
    const running =
      arguments.length < 3
        ? this.start(statement, params, observation, null)
        : executeWith(arguments, options, (cancellation) => this.start(statement, params, observation, cancellation));
    return (observation === null ? running : observation.follow(running)) as Promise<Result<Row, First>>;
  }

  /** @internal `execute`, as one step of a call that began elsewhere. */
  executeWithin(statement: Statement, params: unknown, cancellation: Cancellation | null): Promise<AnyResult> {
    const observation = observe(statement, params, this.engine);
    const running = this.start(statement, params, observation, cancellation);
    return observation === null ? running : observation.follow(running);
  }

  /**
   * Reads a query's rows as they are needed, without holding the whole result.
   * @example
   * for await (const user of conn.stream(select(users))) console.log(user.name);
   */
  stream<Row>(
    statement: Statement<Row, unknown>,
    params?: object,
    options?: ExecuteOptions,
  ): AsyncIterableIterator<Row> {
    checkArity("stream", arguments, 3);
    checkExecuteOptions("stream", options);
    const observation = observe(statement, params, this.engine);
    const start = (): ReturnType<typeof workFor> => {
      this.checkOpen();
      return workFor(this.jobs, statement, params, observation);
    };
    return streamRows(this.channel, start, observation, options) as AsyncIterableIterator<Row>;
  }

  /** Stores the transaction's work. Where the database refuses, the work is rolled back and the promise rejects. */
  async commit(): Promise<void> {
    checkArity("commit", arguments, 0);
    this.checkOpen();
    await this.channel.enqueue(() => this.channel.transaction.commit());
  }

  /** Undoes the transaction's work. The next statement begins a new one. */
  async rollback(): Promise<void> {
    checkArity("rollback", arguments, 0);
    this.checkOpen();
    await this.channel.enqueue(() => this.channel.transaction.rollback());
  }

  /**
   * Runs `callback` inside a savepoint. If it throws, only its own work is undone, and the transaction goes on.
   * @example
   * await conn.beginNested(() => conn.execute(insert(users), { name: "ann" })).catch(() => "already there");
   */
  async beginNested<T>(callback: (conn: Connection) => T | PromiseLike<T>): Promise<T> {
    checkArity("beginNested", arguments, 1);
    checkCallback(callback, "beginNested");
    this.checkOpen();
    const { channel } = this;
    const savepoint = await channel.enqueue(() => channel.transaction.beginSavepoint(true));
    let value: T;
    try {
      value = await callback(this);
    } catch (error) {
      await channel.enqueue(() => channel.transaction.rollbackSavepoint(savepoint));
      throw error;
    }
    this.checkOpen();
    await channel.enqueue(() => channel.transaction.releaseSavepoint(savepoint));
    return value;
  }

  /** @internal Nothing of `work` can be committed if it fails. Where there are savepoints, the transaction goes on. */
  atomically<T>(work: () => Promise<T>): Promise<T> {
    const { savepoints } = this.engine.backend.capabilities;
    return savepoints ? this.beginNested(work) : this.channel.transaction.fatalOnFailure(work);
  }

  /** Rolls back what is not committed, and gives the connection back to its engine. Closing twice is harmless. */
  close(): Promise<void> {
    checkArity("close", arguments, 0);
    const { channel } = this;
    return (this.closing ??= channel.enqueue(() => channel.transaction.abandon()).finally(this.release));
  }

  /** Closes the connection at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal Closes at once, where there is nothing to wait for and nothing to roll back. */
  closeIfIdle(): boolean {
    if (this.closing || this.channel.isBusy || this.channel.transaction.active) return false;
    this.closing = Promise.resolve();
    this.release();
    return true;
  }

  /** @internal Commits, and in the same step refuses any later statement, which could no longer be stored. */
  async commitAndClose(): Promise<void> {
    await Promise.all([this.commit(), this.close()]);
  }

  /** @internal */
  schemaAccess(): SchemaAccess {
    const { capabilities, catalog } = this.engine.backend;
    return {
      capabilities,
      catalog,
      canRollBackDdl: () => this.inTransaction() && capabilities.transactionalDdl,
      dialect: this.engine.dialect,
      warn: this.engine.settings.onWarning,
      execute: (statement) => this.execute(statement),
      ask: async (sql, args) => {
        this.checkOpen();
        return (await this.channel.ask(sql, args)).rows as never;
      },
    };
  }

  [CREATE_ALL](metadata: MetaData): Promise<void> {
    return createAll(this.schemaAccess(), metadata);
  }

  [DROP_ALL](metadata: MetaData): Promise<void> {
    return dropAll(this.schemaAccess(), metadata);
  }

  [REFLECT](metadata: MetaData): Promise<void> {
    return reflect(this.schemaAccess(), metadata);
  }

  private start(
    statement: Statement,
    params: unknown,
    observation: Observation | null,
    cancellation: Cancellation | null,
  ): Promise<AnyResult> {
    try {
      this.checkOpen();
      return Promise.resolve(this.channel.run(workFor(this.jobs, statement, params, observation), cancellation));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  private checkOpen(): void {
    if (this.closing === null) return;
    throw new InvalidRequestError(
      "This connection is closed: its block has ended, or close() or dispose() was called. Is an await missing?",
    );
  }
}
