import { InvalidRequestError } from "../sql/errors.js";
import type { Backend } from "./backend.js";
import { databaseError } from "./drivers/database-error.js";
import type { Cursor, DriverConnection, Eventually, IsolationLevel } from "./drivers/driver.js";
import { DatabaseError, IntegrityError } from "./errors.js";

export interface Savepoint {
  readonly name: string;
  /** Whether the echo shows it. The engine's own savepoints, around batches, stay out of the log. */
  readonly echoed: boolean;
}

/** The state of one connection's transaction. Its caller makes one call at a time. */
export class Transaction {
  /** Whether a transaction is open. Under AUTOCOMMIT it stands for the stretch until `commit` or `rollback`. */
  active = false;
  /** Set where the transaction can only be rolled back. */
  fatalError: Error | null = null;
  /** Whether a deadlock or a serialization failure ended the last transaction. */
  lostToConflict = false;
  /** Set where the connection is not fit to go back to its pool. */
  broken = false;
  /** How many transactions this connection has committed. */
  commits = 0;
  /** The driver's own connection. */
  readonly link: DriverConnection;
  private readonly backend: Backend;
  private readonly level: IsolationLevel | null;
  private readonly echo: ((line: string) => void) | null;
  private readonly savepoints: Savepoint[] = [];
  /** Each open cursor, with the number of savepoints around it. */
  private readonly cursors = new Map<Cursor, number>();
  private savepointsMade = 0;

  constructor(
    link: DriverConnection,
    backend: Backend,
    level: IsolationLevel | null,
    echo: ((line: string) => void) | null,
  ) {
    this.link = link;
    this.backend = backend;
    this.level = level;
    this.echo = echo;
  }

  get autocommit(): boolean {
    return this.level === "AUTOCOMMIT";
  }

  /** Whether the database commits each statement as it ends. */
  get storesAtOnce(): boolean {
    return this.autocommit || !this.active;
  }

  /** Whether the database can make one statement a transaction of its own, with no BEGIN and no COMMIT. */
  beginAlone(): boolean {
    return (this.level === null || this.autocommit) && (this.link.beginAlone?.() ?? false);
  }

  /** Follows `beginAlone`. The log shows the transaction that the database makes. */
  async alone<T>(send: () => Eventually<T>): Promise<T> {
    const echo = this.autocommit ? null : this.echo;
    echo?.("BEGIN (implicit)");
    let value: T;
    try {
      value = await send();
    } catch (error) {
      // The driver may not know yet that the server has ended the session.
      if (!(error instanceof IntegrityError)) await this.send("SELECT 1", false).catch(() => (this.broken = true));
      echo?.("ROLLBACK");
      throw error;
    }
    this.commits += 1;
    echo?.("COMMIT");
    return value;
  }

  /** Makes ready for the statement `sql`, beginning a transaction where none is open. */
  async open(sql: string): Promise<void> {
    if (this.fatalError) throw this.refusal(sql);
    if (this.active) return;
    this.lostToConflict = false;
    if (!this.autocommit) this.echo?.("BEGIN (implicit)");
    try {
      await this.link.begin(this.level);
    } catch (error) {
      this.broken = true;
      throw databaseError(error, "BEGIN", this.backend);
    }
    this.active = true;
  }

  /** The error for a failed statement. Where the database ended the transaction, nothing later may be stored alone. */
  failure(cause: unknown, sql: string): Error {
    const error = databaseError(cause, sql, this.backend);
    if (!this.autocommit && this.link.lostTransaction(cause)) this.fatalError ??= error;
    const isLost = this.fatalError === error || this.backend.capabilities.failureAbortsTransaction;
    if (isLost && error instanceof DatabaseError && this.backend.errors.isConflict(error.code)) {
      this.lostToConflict = true;
    }
    return error;
  }

  async commit(): Promise<void> {
    if (this.savepoints.length > 0) {
      throw new InvalidRequestError(
        "Cannot commit while a beginNested() block is running. Let the block finish first.",
      );
    }
    if (!this.active) return;
    try {
      if (this.cursors.size > 0) await this.closeCursors(0);
      if (this.fatalError) throw this.refusal("COMMIT");
      if (!this.autocommit) {
        this.echo?.("COMMIT");
        await this.link.commit();
        this.commits += 1;
      }
      this.active = false;
    } catch (error) {
      // SQLite leaves the transaction open when COMMIT fails.
      await this.abandon();
      throw databaseError(error, "COMMIT", this.backend);
    }
  }

  async rollback(): Promise<void> {
    if (this.savepoints.length > 0) {
      throw new InvalidRequestError(
        "Cannot roll back the whole transaction inside beginNested(). Throw from the block to undo its work.",
      );
    }
    await this.abandon();
  }

  /** Rolls everything back. A connection that cannot is dropped, and the server then rolls back for it. */
  async abandon(): Promise<void> {
    if (!this.active) return;
    await this.closeCursors(0);
    this.active = false;
    this.fatalError = null;
    this.savepoints.length = 0;
    if (this.autocommit) return;
    try {
      await this.link.rollback();
    } catch {
      this.broken = true;
    }
    // After the fact, so that an echo that throws cannot leave the transaction open.
    this.echo?.("ROLLBACK");
  }

  async beginSavepoint(echoed: boolean): Promise<Savepoint> {
    if (this.autocommit) {
      throw new InvalidRequestError("beginNested() needs a transaction, and AUTOCOMMIT has none.");
    }
    if (!this.backend.capabilities.savepoints) {
      throw new InvalidRequestError(
        `${this.backend.dialect().title} has no savepoints, so beginNested() cannot undo a part of a transaction. ` +
          "Give that work a transaction of its own.",
      );
    }
    await this.open("SAVEPOINT");
    const name = echoed ? `sp_${++this.savepointsMade}` : "aludel_batches";
    const savepoint = { name, echoed };
    await this.send(`SAVEPOINT ${name}`, echoed);
    this.savepoints.push(savepoint);
    return savepoint;
  }

  async releaseSavepoint(savepoint: Savepoint): Promise<void> {
    const sql = `RELEASE SAVEPOINT ${savepoint.name}`;
    try {
      this.checkInnermost(savepoint);
      if (this.fatalError) throw this.refusal(sql);
      await this.send(sql, savepoint.echoed);
      this.savepoints.pop();
    } catch (error) {
      await this.rollbackSavepoint(savepoint);
      throw error;
    }
  }

  /** Never fails, so that the caller's own error is the one reported: a failure here is fatal to the transaction. */
  async rollbackSavepoint(savepoint: Savepoint): Promise<void> {
    const depth = this.savepoints.indexOf(savepoint);
    if (depth === -1) return;
    try {
      this.checkInnermost(savepoint);
      await this.closeCursors(depth + 1);
      if (this.fatalError) return;
      await this.send(`ROLLBACK TO SAVEPOINT ${savepoint.name}`, savepoint.echoed);
      await this.send(`RELEASE SAVEPOINT ${savepoint.name}`, false);
      this.lostToConflict = false;
    } catch (error) {
      this.fatalError ??= error as Error;
    } finally {
      this.savepoints.splice(depth, 1);
    }
  }

  /** Runs several statements so that all or none take effect. */
  async atomically<T>(work: () => Promise<T>): Promise<T> {
    if (this.autocommit) return this.inOwnTransaction(work);
    if (!this.backend.capabilities.savepoints) return this.fatalOnFailure(work);
    const savepoint = await this.beginSavepoint(false);
    let value: T;
    try {
      value = await work();
    } catch (error) {
      await this.rollbackSavepoint(savepoint);
      throw error;
    }
    await this.releaseSavepoint(savepoint);
    return value;
  }

  /** Without savepoints, only a rollback of the whole transaction undoes work that stopped half way. */
  async fatalOnFailure<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (this.active) this.fatalError ??= error instanceof Error ? error : new Error(String(error));
      throw error;
    }
  }

  addCursor(cursor: Cursor): void {
    this.cursors.set(cursor, this.savepoints.length);
  }

  hasCursor(cursor: Cursor): boolean {
    return this.cursors.has(cursor);
  }

  async closeCursor(cursor: Cursor): Promise<void> {
    if (!this.cursors.delete(cursor)) return;
    try {
      await cursor.close();
    } catch (error) {
      // Nobody waits for these rows, but their failure may have ended the transaction.
      this.failure(error, "CLOSE");
    }
  }

  private async closeCursors(fromDepth: number): Promise<void> {
    for (const [cursor, depth] of this.cursors) {
      if (depth >= fromDepth) await this.closeCursor(cursor);
    }
  }

  private async inOwnTransaction<T>(work: () => Promise<T>): Promise<T> {
    await this.open("BEGIN");
    await this.attempt("BEGIN", () => this.link.begin(null));
    try {
      const value = await work();
      await this.attempt("COMMIT", () => this.link.commit());
      return value;
    } catch (error) {
      await this.attempt("ROLLBACK", () => this.link.rollback()).catch(() => (this.broken = true));
      throw error;
    } finally {
      await this.attempt("BEGIN", () => this.link.begin("AUTOCOMMIT"));
    }
  }

  private checkInnermost(savepoint: Savepoint): void {
    if (this.savepoints.at(-1) === savepoint) return;
    this.fatalError ??= new InvalidRequestError(
      "Two beginNested() blocks overlapped on one connection. Await each before starting the next.",
    );
    throw this.fatalError;
  }

  private send(sql: string, echoed: boolean): Promise<void> {
    if (echoed) this.echo?.(sql);
    return this.attempt(sql, () => this.link.command(sql));
  }

  private async attempt(sql: string, action: () => Eventually<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      throw this.failure(error, sql);
    }
  }

  private refusal(sql: string): DatabaseError {
    const fatalError = this.fatalError!;
    return new DatabaseError(
      `The transaction has failed, and takes no more work until rollback(). The cause: ${fatalError.message}`,
      { sql, cause: fatalError, code: fatalError instanceof DatabaseError ? fatalError.code : null },
    );
  }
}
