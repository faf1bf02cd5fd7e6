import type { DriverConnection, Query, RawResult } from "../drivers/driver.js";
import { Result } from "../results/result.js";
import { RowShape, NO_COLUMNS } from "../results/row-shape.js";
import { Rows } from "../results/rows.js";
import type { Executable } from "./executable.js";
import type { Sent } from "./inserted-key.js";

export type AnyResult = Result<unknown, unknown>;

/** One statement with its values, ready to send. */
export interface Job extends Sent {
  readonly executable: Executable;
  readonly query: Query;
  /** Empty where nobody will read it. */
  readonly badge: string;
  /** How many columns at the end of RETURNING were added for the primary key, and are not the user's. */
  readonly hidden: number;
  /** Gives the query to send, where that depends on what the database holds by then. It takes the same arguments. */
  readonly finalQuery: ((link: DriverConnection) => Query) | null;
}

/** Jobs that take effect together or not at all. There may be none. */
export interface Batch {
  readonly jobs: readonly Job[];
}

export type Work = Job | Batch;

/** The job as it is to be sent, now that those before it have run. */
export function finalJob(job: Job, link: DriverConnection): Job {
  return job.finalQuery ? { ...job, query: job.finalQuery(link) } : job;
}

function withoutLast(shape: RowShape, count: number): RowShape {
  const kept = shape.keys.slice(0, -count);
  if (kept.length === 0) return NO_COLUMNS;
  return new RowShape(kept.map((key, index) => ({ key, type: shape.types[index]! })));
}

export function resultOf(job: Job, raw: RawResult): AnyResult {
  const { executable, hidden } = job;
  const shape = executable.rowShapeFor(raw.columns);
  const rows = shape.decode(raw.rows);
  const key =
    executable.insertedKey && raw.rowCount > 0 ? executable.insertedKey.read(job, rows.first, raw.generatedId) : null;
  if (hidden === 0) return new Result(shape, rows, raw.rowCount, key);
  const shown = withoutLast(shape, hidden);
  const shownRows =
    shown === NO_COLUMNS ? [] : rows.map((cells, start) => cells.slice(start, start + shown.keys.length));
  return new Result(shown, Rows.of(shownRows), raw.rowCount, key);
}

/** The results of a batch's jobs as one. */
export function joinResults(results: readonly AnyResult[]): AnyResult {
  const rows = results.flatMap((result) => result.tuples());
  const rowCount = results.reduce((sum, result) => sum + result.rowCount, 0);
  return new Result(results[0]?.shape ?? NO_COLUMNS, Rows.of(rows), rowCount, null);
}
