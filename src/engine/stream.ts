import { InvalidRequestError } from "../sql/errors.js";
import { firstWord } from "../syntax/fragments.js";
import type { Channel } from "./channel.js";
import type { Cursor, RawResult } from "./drivers/driver.js";
import type { Job, Work } from "./execution/job.js";
import type { Observation } from "./observe.js";

const READS = new Set(["SELECT", "VALUES", "TABLE", "WITH"]);
const WRITES = /\b(?:INSERT\s+INTO|DELETE\s+FROM|UPDATE\s+\S+\s+SET|MERGE\s+INTO)\b/i;

/** Only a plain query can have a cursor. One that writes must run to its end, however few rows are read. */
function isPlainQuery({ executable, query: { sql } }: Job): boolean {
  const { kind } = executable.template;
  if (kind !== "select" && kind !== "compound" && kind !== "text") return false;
  return READS.has(firstWord(sql)) && !WRITES.test(sql);
}

function read(channel: Channel, cursor: Cursor, sql: string): Promise<RawResult> {
  const { transaction } = channel;
  return channel.enqueue(async () => {
    if (!transaction.hasCursor(cursor)) {
      throw new InvalidRequestError(
        "This stream's transaction has ended. Finish reading before commit(), rollback() or the end of the block.",
      );
    }
    try {
      return await cursor.read();
    } catch (error) {
      throw transaction.failure(error, sql);
    }
  });
}

/** `start` is called when the first row is asked for. */
export async function* streamRows(
  channel: Channel,
  start: () => Work,
  observation: Observation | null,
): AsyncGenerator<unknown, void, undefined> {
  let cursor: Cursor | null = null;
  try {
    const work = start();
    if ("jobs" in work || !isPlainQuery(work)) return yield* (await channel.run(work)).all();
    cursor = await channel.openCursor(work);
    for (;;) {
      const { rows, columns } = await read(channel, cursor, work.query.sql);
      if (rows.length === 0) return;
      const shape = work.executable.rowShapeFor(columns);
      for (const row of shape.decode(rows).map((cells, start) => shape.toObject(cells, start))) yield row;
    }
  } catch (error) {
    observation?.finish(null, error);
    throw error;
  } finally {
    const opened = cursor;
    if (opened) await channel.enqueue(() => channel.transaction.closeCursor(opened));
    observation?.finish(null, null);
  }
}
