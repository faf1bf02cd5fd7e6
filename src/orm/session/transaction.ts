import { isSameTable, type Restriction } from "../../compiler/restrictions.js";
import type { Cancellation } from "../../engine/cancellation.js";
import type { Connection, ExecuteParams } from "../../engine/connection.js";
import type { Engine } from "../../engine/engine.js";
import { DatabaseError, StaleDataError } from "../../engine/errors.js";
import type { ConnectOptions } from "../../engine/options.js";
import type { Result } from "../../engine/results/result.js";
import type { Savepoint } from "../../engine/transaction.js";
import { isStatement, type Statement } from "../../sql/builders/statement.js";
import { Select } from "../../sql/builders/statements/select.js";
import { InvalidRequestError } from "../../sql/errors.js";
import { NONE } from "../../sql/nodes/chain.js";
import type { TableNode } from "../../sql/nodes/index.js";
import { Flush } from "../flush/flush.js";
import type { Context } from "../loading/fetch.js";
import { rereadCollections, rereadObjects } from "../loading/reread.js";
import type { Epoch } from "../objects/epoch.js";
import { type Frame, Journal } from "../objects/journal.js";
import { UnitOfWork } from "../objects/unit-of-work.js";
import { checkRestrictedUpsert } from "./restrict.js";
import { undo } from "./undo.js";

export interface Nesting {
  readonly savepoint: Savepoint;
  readonly frame: Frame;
}

const origins = new WeakMap<Engine, symbol>();

/** What objects keep in place of their engine, so that they do not keep its database in memory. */
function originOf(engine: Engine): symbol {
  if (!origins.has(engine)) origins.set(engine, Symbol("engine"));
  return origins.get(engine)!;
}

/** A session's connection, and its objects' passage through commits and rollbacks. It takes one call at a time. */
export class SessionTransaction implements Context {
  readonly unit: UnitOfWork;
  private restrictions: readonly Restriction[] = NONE;
  private connection: Connection | null = null;
  private cancellation: Cancellation | null = null;
  /** Whether anything but a SELECT has been sent over the connection. */
  private mayHaveWritten = false;
  /** Set where only a rollback can go on, because objects and database no longer agree. */
  private failure: Error | null = null;

  constructor(
    private readonly engine: Engine,
    private readonly options: ConnectOptions,
    private readonly beforeFlush: () => Promise<void> | null,
  ) {
    this.unit = new UnitOfWork(originOf(engine));
  }

  execute(statement: Statement, params?: ExecuteParams): Promise<Result<unknown, unknown>> {
    const node = this.restrictions.length > 0 && isStatement(statement) ? statement.node : null;
    if (node?.kind === "insert" && this.restricts(node.table))
      checkRestrictedUpsert(node, this.engine.backend.capabilities);
    return this.send(statement, params, this.restrictions);
  }

  /** Runs a call so that `cancellation` stops any of its statements. */
  async within<T>(cancellation: Cancellation, call: () => Promise<T>): Promise<T> {
    this.cancellation = cancellation;
    try {
      return await call();
    } finally {
      this.cancellation = null;
    }
  }

  executeUnrestricted(statement: Statement): Promise<Result<unknown, unknown>> {
    return this.send(statement, undefined, NONE);
  }

  restrict(restriction: Restriction): void {
    this.restrictions = [...this.restrictions, restriction];
    this.unit.expireAll();
  }

  restricts(table: TableNode): boolean {
    return this.restrictions.some((each) => isSameTable(each.table, table));
  }

  /** Whether a rollback would undo something. */
  get hasUncommittedWork(): boolean {
    return this.mayHaveWritten || this.failure !== null;
  }

  /**
   * Reads objects that the session holds again. Between transactions it gives the connection back at once, as others
   * may be waiting for it. The objects then stay expired, so a flush still checks a change to them.
   */
  async reread<T>(read: () => Promise<T>): Promise<T> {
    if (this.connection) return read();
    try {
      const value = await read();
      this.noteVersion();
      return value;
    } finally {
      await this.disconnect();
    }
  }

  /**
   * Whether someone else has the engine's only connection, and nothing has been committed since these epochs. That may
   * be the caller, who would wait for ever to read what memory has already.
   */
  canSkipReread(epochs: readonly (Epoch | null)[]): boolean {
    if (this.restrictions.length > 0) return false;
    const version = this.connection ? null : this.engine.versionInUse;
    return version !== null && epochs.every((epoch) => epoch?.version === version);
  }

  checkUsable(): void {
    if (!this.failure) return;
    const fix = this.isNested
      ? "Let the error leave the beginNested() block"
      : "Call await session.rollback() to go on";
    throw new InvalidRequestError(
      `This session's work failed and is not stored. ${fix}. The cause: ${this.failure.message}`,
      {
        cause: this.failure,
      },
    );
  }

  async flush(): Promise<void> {
    if (!this.unit.hasWork) return;
    const listening = this.beforeFlush();
    if (listening) await listening;
    const flush = await Flush.plan(this).catch((error: unknown) => {
      // A mistake in the objects can be mended, and the flush tried again.
      if (error instanceof StaleDataError || error instanceof DatabaseError) return this.fail(error);
      throw error;
    });
    const { capabilities, errors } = this.engine.backend;
    const asStale = (error: unknown): never => {
      // A database that keeps transactions apart refuses the write before the version can be compared.
      if (!flush.checksVersions || !(error instanceof DatabaseError) || !errors.isConflict(error.code)) throw error;
      const advice = "Roll back, get the objects again, and repeat the change.";
      throw new StaleDataError(`The flush met another transaction's change. ${advice} The cause: ${error.message}`, {
        cause: error,
      });
    };
    await this.guard(() => flush.run(capabilities.insertReturning).catch(asStale));
  }

  /** Also looks for values that were changed in place through a reference taken before the last flush. */
  flushAll(): Promise<void> {
    this.unit.touchExposed();
    return this.flush();
  }

  /** A flush between transactions that only had to check rows keeps no connection. */
  async flushAndRelease(): Promise<void> {
    const wasConnected = this.connection !== null;
    await this.flushAll();
    if (!wasConnected && this.connection && !this.mayHaveWritten) await this.disconnect();
  }

  /** Runs work that leaves objects and database at odds if it stops halfway. */
  async guard<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      return this.fail(error as Error);
    }
  }

  async commit(): Promise<void> {
    this.checkNotNested("commit", "Let the block finish first");
    await this.flushAll();
    await this.guard(async () => this.connection?.commit());
    this.noteVersion();
    const { unit } = this;
    const { rows, inserted } = unit.journal.top;
    for (const state of [...rows.keys(), ...inserted.map((each) => each.state)])
      if (state.rowDeleted) state.unit = null;
    unit.journal = new Journal();
    await this.disconnect();
  }

  async rollback(): Promise<void> {
    this.checkNotNested("roll back", "Throw from the block to undo its work");
    if (!this.failure && !this.unit.journal.hasWrites) this.noteVersion();
    const frame = await this.undoAndDisconnect();
    await this.rereadAfterRollback(frame);
    await this.disconnect();
    for (const state of this.unit.journal.top.rows.keys()) if (state.rowDeleted) state.unit = null;
  }

  async close(): Promise<void> {
    await this.undoAndDisconnect();
    this.unit.releaseStored();
  }

  async beginNested(): Promise<Nesting> {
    await this.flushAll();
    const { channel } = await this.connect();
    const savepoint = await channel.enqueue(() => channel.transaction.beginSavepoint(true));
    return { savepoint, frame: this.unit.journal.open() };
  }

  async releaseNested({ savepoint, frame }: Nesting): Promise<void> {
    const { journal } = this.unit;
    this.checkUsable();
    if (!journal.frames.includes(frame)) throw new InvalidRequestError("The session was closed inside beginNested().");
    if (journal.top !== frame) throw await this.failOverlap();
    await this.flushAll();
    const { channel } = this.connection!;
    await channel.enqueue(() => channel.transaction.releaseSavepoint(savepoint));
    journal.release();
  }

  async rollbackNested({ savepoint, frame }: Nesting): Promise<void> {
    const { journal } = this.unit;
    if (!journal.frames.includes(frame)) return;
    if (journal.top !== frame) {
      await this.failOverlap();
      return;
    }
    const { channel } = this.connection!;
    await channel.enqueue(() => channel.transaction.rollbackSavepoint(savepoint));
    undo(this.unit, frame);
    journal.pop();
    this.unit.expireAll();
    this.failure = channel.transaction.fatalError;
    if (!this.failure) await this.rereadAfterRollback(frame);
  }

  private send(
    statement: Statement,
    params: ExecuteParams | undefined,
    restrictions: readonly Restriction[],
  ): Promise<Result<unknown, unknown>> {
    if (!(statement instanceof Select)) this.mayHaveWritten = true;
    const run = (connection: Connection): Promise<Result<unknown, unknown>> => {
      const { executor } = this.engine;
      connection.jobs = restrictions.length === 0 ? executor : executor.restrictedBy(restrictions);
      return connection.executeWithin(statement, params, this.cancellation);
    };
    return (this.connection ? run(this.connection) : this.connect().then(run)).catch((error: unknown) => {
      // The database may have ended the transaction, as after a deadlock.
      if (error instanceof DatabaseError) this.unit.expireAll();
      throw error;
    });
  }

  private async fail(error: Error): Promise<never> {
    this.failure = error;
    if (!this.isNested) await this.disconnect();
    throw error;
  }

  /** The other block's work lies inside this one's savepoint, so neither can be kept or undone alone. */
  private async failOverlap(): Promise<Error> {
    while (this.isNested) this.unit.journal.release();
    this.failure = new InvalidRequestError(
      "Two beginNested() blocks overlapped on one session. Await each before starting the next.",
    );
    await this.disconnect();
    return this.failure;
  }

  private get isNested(): boolean {
    return this.unit.journal.frames.length > 1;
  }

  private checkNotNested(action: string, fix: string): void {
    if (this.isNested)
      throw new InvalidRequestError(`Cannot ${action} while a beginNested() block is running. ${fix}.`);
  }

  private async undoAndDisconnect(): Promise<Frame> {
    const { unit } = this;
    while (this.isNested) unit.journal.release();
    const frame = unit.journal.top;
    undo(unit, frame);
    unit.journal = new Journal();
    this.failure = null;
    await this.disconnect();
    return frame;
  }

  /** What cannot be read again is let go, because a rollback must work when the database does not. */
  private async rereadAfterRollback({ statesToReread, collectionsToReread }: Frame): Promise<void> {
    try {
      await rereadObjects(this, statesToReread);
      await rereadCollections(this, collectionsToReread);
    } catch {
      for (const state of statesToReread) if (state.unit === this.unit) this.unit.release(state);
      for (const collection of collectionsToReread) collection.status = "unloaded";
    }
  }

  /** Call it where all that this epoch has read is committed. */
  private noteVersion(): void {
    if (this.connection) this.unit.epoch.version = this.engine.versionInUse;
  }

  private async connect(): Promise<Connection> {
    if (this.connection) return this.connection;
    const connection = await this.engine.connect(this.options);
    if (!connection.channel.transaction.autocommit) return (this.connection = connection);
    await connection.close();
    throw new InvalidRequestError(
      "A session needs transactions, and AUTOCOMMIT has none. Give the session another isolationLevel.",
    );
  }

  private async disconnect(): Promise<void> {
    const { connection } = this;
    this.connection = null;
    this.mayHaveWritten = false;
    this.unit.expireAll();
    await connection?.close();
  }
}
