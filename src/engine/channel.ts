import { plainQuery, type Cursor, type Eventually, type RawResult } from "./drivers/driver.js";
import { showValues } from "./echo.js";
import { finalJob, joinResults, resultOf, type AnyResult, type Job, type Work } from "./execution/job.js";
import type { Transaction } from "./transaction.js";

/** Sends work over one connection, one piece at a time and in the order it was asked for. */
export class Channel {
  readonly transaction: Transaction;
  /** The last statement, by which a pool timeout points at this connection. */
  lastSql = "";
  private readonly echo: ((line: string) => void) | null;
  private pending = 0;
  private tail: Promise<unknown> = Promise.resolve();

  constructor(transaction: Transaction, echo: ((line: string) => void) | null) {
    this.transaction = transaction;
    this.echo = echo;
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
  run(work: Work): Eventually<AnyResult> {
    const { transaction } = this;
    if ("jobs" in work) return this.enqueue(() => this.runAll(work.jobs));
    if (this.pending > 0 || !transaction.active || transaction.fatalError !== null) {
      return this.enqueue(() => this.runAll([work]));
    }
    const result = this.send(work);
    return result instanceof Promise ? this.track(result) : result;
  }

  openCursor(planned: Job): Promise<Cursor> {
    return this.attempt(planned.query.sql, async () => {
      const job = finalJob(planned, this.transaction.link);
      this.announce(job);
      const cursor = await this.transaction.link.openCursor(job.query.sql, job.args, job.query.decimalPositions);
      this.transaction.addCursor(cursor);
      return cursor;
    });
  }

  /** Sends SQL of the engine's own, such as a question to the catalog, past the echo and the cache. */
  ask(sql: string, args: readonly unknown[]): Promise<{ rows: unknown[][]; rowCount: number }> {
    return this.attempt(sql, async () => {
      const { rows, rowCount } = await this.transaction.link.run(plainQuery(sql), args);
      return { rows: rows.tuples(), rowCount };
    });
  }

  private attempt<T>(sql: string, action: () => Promise<T>): Promise<T> {
    return this.enqueue(async () => {
      await this.transaction.open(sql);
      return action().catch((error: unknown) => {
        throw this.transaction.failure(error, sql);
      });
    });
  }

  private async runAll(jobs: readonly Job[]): Promise<AnyResult> {
    const [first] = jobs;
    if (!first) return joinResults([]);
    await this.transaction.open(first.query.sql);
    if (jobs.length === 1) return this.send(first);
    return this.transaction.atomically(async () => {
      const results: AnyResult[] = [];
      for (const job of jobs) results.push(await this.send(job));
      return joinResults(results);
    });
  }

  private send(planned: Job): Eventually<AnyResult> {
    const job = finalJob(planned, this.transaction.link);
    this.announce(job);
    let raw: Eventually<RawResult>;
    try {
      raw = this.transaction.link.run(job.query, job.args);
    } catch (error) {
      throw this.transaction.failure(error, job.query.sql);
    }
    return raw instanceof Promise ? this.receive(job, raw) : resultOf(job, raw);
  }

  private receive(job: Job, raw: Promise<RawResult>): Promise<AnyResult> {
    return raw.then(
      (answer) => resultOf(job, answer),
      (error: unknown) => Promise.reject(this.transaction.failure(error, job.query.sql)),
    );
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
