import { InvalidRequestError } from "../sql/errors.js";
import type { Cancellation } from "./cancellation.js";
import { plainQuery, type Cursor, type Eventually, type RawResult } from "./drivers/driver.js";
import { showValues } from "./echo.js";
import { finalJob, joinResults, resultOf, type AnyResult, type Job, type Work } from "./execution/job.js";
import { RunningStatement } from "./running-statement.js";
import type { Transaction } from "./transaction.js";

/** Sends work over one connection, one piece at a time and in the order it was asked for. */
export class Channel {
  readonly transaction: Transaction;
  /** The last statement, by which a pool timeout points at this connection. */
  lastSql = "";
  private readonly echo: ((line: string) => void) | null;
  private readonly running: RunningStatement;
  /** Why no more statements are sent. */
  private halted: Error | null = null;
  private pending = 0;
  private tail: Promise<unknown> = Promise.resolve();

  constructor(transaction: Transaction, echo: ((line: string) => void) | null) {
    this.transaction = transaction;
    this.echo = echo;
    this.running = new RunningStatement(transaction);
  }

  /** Whether any work is under way or waits its turn. */
  get isBusy(): boolean {
    return this.pending > 0;
  }

  /** Runs a task once those before it have settled. */
  enqueue<T>(task: () => Promise<T>): Promise<T> {
    return this.track(this.pending === 0 ? task() : this.tail.then(task));
  }

  /** In an open transaction on a synchronous driver, this answers, or throws, at once. */
  run(work: Work, cancellation: Cancellation | null): Eventually<AnyResult> {
    const { transaction } = this;
    if ("jobs" in work) return this.enqueue(() => this.runAll(work.jobs, cancellation));
    if (this.pending > 0 || !transaction.active || transaction.fatalError !== null || cancellation !== null) {
      return this.enqueue(() => this.runAll([work], cancellation));
    }
    const result = this.send(work, null);
    return result instanceof Promise ? this.track(result) : result;
  }

  /** Sends a connection's only work as a transaction of its own, in one round trip. Null where that cannot be done. */
  runAlone(work: Work, cancellation: Cancellation | null): Promise<AnyResult> | null {
    if ("jobs" in work || !work.executable.canRunAlone(work.query.sql) || !this.transaction.beginAlone()) return null;
    cancellation?.check();
    return this.track(this.transaction.alone(() => this.send(work, cancellation)));
  }

  /** The cursor's end, however it comes, releases `cancellation`. */
  openCursor(planned: Job, cancellation: Cancellation | null): Promise<Cursor> {
    const { transaction } = this;
    return this.enqueue(async () => {
      cancellation?.check();
      await transaction.open(planned.query.sql);
      const job = finalJob(planned, transaction.link);
      const { sql, decimalPositions } = job.query;
      this.admit(cancellation);
      this.announce(job);
      const opened = await this.call(
        () => transaction.link.openCursor(sql, job.args, decimalPositions),
        sql,
        false,
        cancellation,
      );
      const close = (): Eventually<void> => {
        cancellation?.release();
        return opened.close();
      };
      const cursor = { read: () => opened.read(), close };
      transaction.addCursor(cursor);
      return cursor;
    });
  }

  readCursor(cursor: Cursor, sql: string, cancellation: Cancellation | null): Promise<RawResult> {
    return this.enqueue(async () => {
      if (cancellation) await cancellation.beforeStep();
      if (!this.transaction.hasCursor(cursor)) {
        throw new InvalidRequestError(
          "This stream's transaction has ended. Finish reading before commit(), rollback() or the end of the block.",
        );
      }
      this.admit(cancellation);
      return this.call(() => cursor.read(), sql, false, cancellation);
    });
  }

  /** Sends SQL of the engine's own, such as a question to the catalog, past the echo and the cache. */
  ask(sql: string, args: readonly unknown[]): Promise<{ rows: unknown[][]; rowCount: number }> {
    return this.enqueue(async () => {
      await this.transaction.open(sql);
      this.admit(null);
      const { rows, rowCount } = await this.call(
        () => this.transaction.link.run(plainQuery(sql), args),
        sql,
        true,
        null,
      );
      return { rows: rows.tuples(), rowCount };
    });
  }

  /** Stops the running statement, and refuses those that wait. A transaction that loses one cannot be committed. */
  halt(reason: Error): void {
    if (!this.transaction.link.interrupter) return;
    this.halted = reason;
    if (this.running.isRunning) this.transaction.fatalError ??= reason;
    this.running.stop(reason);
  }

  private async runAll(jobs: readonly Job[], cancellation: Cancellation | null): Promise<AnyResult> {
    const [first] = jobs;
    if (!first) return joinResults([]);
    if (cancellation) await cancellation.beforeStep();
    await this.transaction.open(first.query.sql);
    if (jobs.length === 1) return this.send(first, cancellation);
    return this.transaction.atomically(async () => {
      const results: AnyResult[] = [];
      for (const job of jobs) {
        if (cancellation) await cancellation.beforeStep();
        results.push(await this.send(job, cancellation));
      }
      return joinResults(results);
    });
  }

  private send(planned: Job, cancellation: Cancellation | null): Eventually<AnyResult> {
    const { link } = this.transaction;
    const job = finalJob(planned, link);
    const { executable, query, args } = job;
    this.admit(cancellation);
    this.announce(job);
    const mayWrite = executable.effectOf(query.sql) !== "query";
    const raw = this.call(() => link.run(query, args), query.sql, mayWrite, cancellation);
    return raw instanceof Promise ? raw.then((answer) => resultOf(job, answer)) : resultOf(job, raw);
  }

  /** The last moment at which a statement can be held back. */
  private admit(cancellation: Cancellation | null): void {
    if (this.halted) throw (this.transaction.fatalError = this.halted);
    if (!cancellation) return;
    cancellation.check();
    cancellation.started = true;
  }

  private call<T>(
    driverCall: () => Eventually<T>,
    sql: string,
    mayWrite: boolean,
    cancellation: Cancellation | null,
  ): Eventually<T> {
    let answer: Eventually<T>;
    try {
      answer = driverCall();
    } catch (error) {
      throw this.transaction.failure(error, sql);
    }
    return answer instanceof Promise ? this.running.wait(answer, sql, mayWrite, cancellation) : answer;
  }

  private announce({ query, badge, args }: Job): void {
    this.lastSql = query.sql;
    if (this.echo === null) return;
    this.echo(query.sql);
    this.echo(`${badge} ${showValues(args)}`);
  }

  private track<T>(running: Promise<T>): Promise<T> {
    this.pending += 1;
    const settle = (): void => void (this.pending -= 1);
    this.tail = running.then(settle, settle);
    // A promise of its own, so that a failure that nobody awaits is still reported as unhandled.
    return running.then((value) => value);
  }
}
