import { Rows, type Driver, type DriverConnection, type RawResult } from "../../../internal.js";
import { firstWord } from "../../../syntax/index.js";
import { LIMITS } from "../../protocol/limits.js";

const READS = new Set(["SELECT", "VALUES", "TABLE", "WITH"]);
const WRITES = /\b(?:INTO|DELETE\s+FROM|UPDATE\s+\S+\s+SET)\b/i;
/** These need no undoing, which for a PRAGMA means opening the database afresh. */
const READING_PRAGMA = /^\s*PRAGMA\s+(?:\w+\.)?\w+_(?:x?info|list|check)\b/i;

/** A driver whose connections have some of their methods replaced. */
export function overrideConnection(
  driver: Driver,
  overrides: (inner: DriverConnection) => Partial<DriverConnection>,
): Driver {
  return {
    ...driver,
    async connect() {
      const inner = await driver.connect();
      return {
        // A driver may read fields of its own from the connection that the engine hands back to it.
        ...inner,
        run: (...args) => inner.run(...args),
        openCursor: (...args) => inner.openCursor(...args),
        command: (sql) => inner.command(sql),
        begin: (level) => inner.begin(level),
        commit: () => inner.commit(),
        rollback: () => inner.rollback(),
        lostTransaction: (cause) => inner.lostTransaction(cause),
        release: (broken) => inner.release(broken),
        ...overrides(inner),
      };
    },
  };
}

export interface DriverWatch {
  /** While set, a query stops soon after the row cap. Only rows that the snippet will never see may be cut. */
  capsRows: boolean;
  /** The first word of every statement sent. */
  readonly sent: Set<string>;
}

export function watched(driver: Driver, watch: DriverWatch): Driver {
  return overrideConnection(driver, (inner) => ({
    run(query, args) {
      const word = noteSent(query.sql, watch);
      const canStopEarly = watch.capsRows && READS.has(word) && !WRITES.test(query.sql);
      return canStopEarly ? readToCap(inner, query.sql, args) : inner.run(query, args);
    },
    openCursor(sql, args, decimalPositions) {
      noteSent(sql, watch);
      return inner.openCursor(sql, args, decimalPositions);
    },
  }));
}

/** Notes a statement's first word, and gives it. */
function noteSent(sql: string, watch: DriverWatch): string {
  const word = firstWord(sql);
  if (!READING_PRAGMA.test(sql)) watch.sent.add(word);
  return word;
}

async function readToCap(connection: DriverConnection, sql: string, args: readonly unknown[]): Promise<RawResult> {
  const cursor = await connection.openCursor(sql, args);
  try {
    const first = await cursor.read();
    const rows = [...first.rows.tuples()];
    for (let batch = first; batch.rows.length > 0 && rows.length <= LIMITS.rows;) {
      batch = await cursor.read();
      rows.push(...batch.rows.tuples());
    }
    return { ...first, rows: Rows.of(rows), rowCount: rows.length };
  } finally {
    // After a failed read PostgreSQL refuses this too, and the first error is the one to tell.
    await Promise.resolve(cursor.close()).catch(() => {});
  }
}
