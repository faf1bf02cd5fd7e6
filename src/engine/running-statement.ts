import type { Cancellation } from "./cancellation.js";
import { interruptUntilSettled } from "./drivers/interrupt.js";
import { DatabaseError } from "./errors.js";
import type { Transaction } from "./transaction.js";

/** The statement that a connection waits for, and the means to stop it. */
export class RunningStatement {
  private readonly transaction: Transaction;
  private answer: Promise<unknown> | null = null;
  /** `done` gives false where the session had to be ended. */
  private stopping: { readonly reason: unknown; readonly done: Promise<boolean> } | null = null;

  constructor(transaction: Transaction) {
    this.transaction = transaction;
  }

  get isRunning(): boolean {
    return this.answer !== null;
  }

  /**
   * Gives the driver's answer, or throws the call's error. An answer counts even where it crossed a request to stop,
   * because the statement has then taken effect. `mayWrite` is false for a plain query.
   */
  async wait<T>(answer: Promise<T>, sql: string, mayWrite: boolean, cancellation: Cancellation | null): Promise<T> {
    this.answer = answer;
    const unlisten = cancellation?.listen((reason) => this.stop(reason));
    try {
      return await answer;
    } catch (cause) {
      throw await this.errorFor(cause, sql, mayWrite);
    } finally {
      this.answer = null;
      unlisten?.();
      // Nothing more is sent while a request to stop is on its way.
      if (this.stopping) await this.stopping.done;
      this.stopping = null;
    }
  }

  /** Stops the statement, if one runs and its driver can. */
  stop(reason: unknown): void {
    const { interrupter } = this.transaction.link;
    if (!interrupter || !this.answer || this.stopping) return;
    const done = interruptUntilSettled(interrupter, this.answer).then((hasStopped) => {
      if (hasStopped || !interrupter.disconnect) return true;
      this.transaction.broken = true;
      interrupter.disconnect();
      return false;
    });
    this.stopping = { reason, done };
  }

  private async errorFor(cause: unknown, sql: string, mayWrite: boolean): Promise<unknown> {
    const { transaction, stopping } = this;
    const error = transaction.failure(cause, sql);
    if (!stopping) return error;
    const hasStopped = await stopping.done;
    if (transaction.link.interrupter!.wasInterrupted(cause)) return stopping.reason;
    if (hasStopped) return error;
    if (!mayWrite || !transaction.storesAtOnce) return stopping.reason;
    return new DatabaseError(
      "The statement could not be stopped, so its connection was closed. Only the database knows whether it was stored.",
      { sql, cause: stopping.reason },
    );
  }
}
