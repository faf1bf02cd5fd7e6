import { type Cancellation, cancellationFor, type ExecuteOptions } from "./cancellation.js";
import type { Channel } from "./channel.js";
import type { Cursor } from "./drivers/driver.js";
import type { Work } from "./execution/job.js";
import type { Observation } from "./observe.js";

/** Each step of a stream waits for its turn on the connection, and can be given up until then. */
function step<T>(cancellation: Cancellation | null, take: () => Promise<T>): Promise<T> {
  if (cancellation === null) return take();
  cancellation.started = false;
  return cancellation.unlessStoppedEarly(take());
}

/** `start` is called when the first row is asked for. */
export async function* streamRows(
  channel: Channel,
  start: () => Work,
  observation: Observation | null,
  options: ExecuteOptions | undefined,
): AsyncGenerator<unknown, void, undefined> {
  let cancellation: Cancellation | null = null;
  let cursor: Cursor | null = null;
  let closing = null as Promise<void> | null;
  const close = (): Promise<void> => (closing ??= channel.enqueue(() => channel.transaction.closeCursor(cursor!)));
  try {
    cancellation = cancellationFor(options);
    const work = start();
    // Only a plain query can have a cursor. One that writes must run to its end, however few rows are read.
    if ("jobs" in work || work.executable.effectOf(work.query.sql) !== "query") {
      const result = await step(cancellation, async () => channel.run(work, cancellation));
      cancellation?.release();
      return yield* result.all();
    }
    cursor = await step(cancellation, () => channel.openCursor(work, cancellation));
    // The query ends in the database even while the reader is busy with a row.
    cancellation?.listen(() => void close());
    for (;;) {
      const { rows, columns } = await step(cancellation, () =>
        channel.readCursor(cursor!, work.query.sql, cancellation),
      );
      if (rows.length === 0) return;
      const shape = work.executable.rowShapeFor(columns);
      for (const row of shape.decode(rows).map((cells, start) => shape.toObject(cells, start))) {
        cancellation?.check();
        yield row;
      }
    }
  } catch (error) {
    observation?.finish(null, error);
    throw error;
  } finally {
    cancellation?.release();
    // A stream that was stopped does not wait for its turn to close.
    if (cursor && !closing) await close();
    observation?.finish(null, null);
  }
}
