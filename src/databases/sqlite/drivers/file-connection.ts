// One connection to a SQLite file, through better-sqlite3.
import type { Database, Statement } from "better-sqlite3";
import type {
  Cursor,
  DriverConnection,
  Eventually,
  Interrupter,
  IsolationLevel,
  Query,
} from "../../../engine/drivers/driver.js";
import { CURSOR_ROWS, type RawColumn, type RawResult } from "../../../engine/drivers/driver.js";
import { Rows } from "../../../engine/results/rows.js";
import { UNKNOWN } from "../../../sql/types/sql-type.js";
import { tokenize } from "../../../syntax/lexer.js";
import { SQLITE_LEXICAL_RULES } from "../lexical-rules.js";
import { isWorthWaiting, whenFree } from "./busy.js";
import { ReadLog } from "./read-log.js";
import type { Effects } from "./respelling-advisor.js";
import { checkForeignKeysStay, needsNoTransaction, SEVERAL_STATEMENTS } from "./session.js";
import { Spellings } from "./sqlite-spellings.js";

interface Prepared {
  readonly statement: Statement<unknown[], unknown[]>;
  /** Whether its placeholders are written `?1`, whose values the driver takes by name. */
  readonly isNumbered: boolean;
}

/** The driver binds every number as REAL, and refuses a boolean. */
function toBound(value: unknown): unknown {
  return typeof value === "boolean" || Number.isSafeInteger(value) ? BigInt(value as number | boolean) : value;
}

function boundTo({ isNumbered }: Prepared, args: readonly unknown[]): unknown {
  const values = args.map(toBound);
  return isNumbered ? Object.fromEntries(values.map((value, index) => [index + 1, value])) : values;
}

function narrowed(integer: bigint): number | bigint {
  const number = Number(integer);
  return Number.isSafeInteger(number) ? number : integer;
}

/** Every integer arrives as a bigint, and bytes as a Buffer. */
function normalize(row: unknown[]): unknown[] {
  for (let index = 0; index < row.length; index++) {
    const cell = row[index];
    if (typeof cell === "bigint") row[index] = narrowed(cell);
    else if (cell instanceof Uint8Array) row[index] = new Uint8Array(cell);
  }
  return row;
}

function columnsOf({ statement }: Prepared): RawColumn[] {
  return statement.reader ? statement.columns().map(({ name }) => ({ name, type: UNKNOWN })) : [];
}

export class FileConnection implements DriverConnection {
  readonly spellings: Spellings;
  private readonly kept = new WeakMap<Query, Prepared>();
  /** BEGIN waits for the first statement, so that one which writes can take the lock before it reads. */
  private transaction: "none" | "wanted" | "begun" = "none";
  /** Null unless a transaction is open that has done nothing but read. */
  private reads: ReadLog | null = null;
  private isClosing = false;
  private isInterrupted = false;
  /** A statement that runs holds the thread, so only its wait for a lock can be ended. */
  readonly interrupter: Interrupter = {
    interrupt: async () => void (this.isInterrupted = true),
    wasInterrupted: (cause) => this.isInterrupted && isWorthWaiting(cause),
  };

  constructor(
    private readonly database: Database,
    private readonly busyTimeout: number,
    private readonly onRelease: (broken: boolean) => void,
  ) {
    const rows = (sql: string, args: readonly unknown[]): unknown[][] => this.rows(this.prepare(sql), args);
    const dataVersion = this.prepare("PRAGMA data_version");
    this.spellings = new Spellings(rows, () => this.rows(dataVersion, [])[0]![0]);
  }

  run(query: Query, args: readonly unknown[]): Eventually<RawResult> {
    return this.whenFree(() => {
      const known = this.kept.get(query);
      if (!known && needsNoTransaction(query.sql)) return this.runSetting(query, args);
      const prepared = known ?? this.prepare(query.sql);
      if (!known && query.reusable) this.kept.set(query, prepared);
      const writes = !prepared.statement.readonly || ((query.effects as Effects | undefined)?.locks ?? false);
      this.beginNow(writes ? "IMMEDIATE" : "DEFERRED");
      if (writes && this.reads?.canBeRepeated) this.startWriting(this.reads);
      return this.execute(prepared, query, args);
    });
  }

  openCursor(sql: string, args: readonly unknown[]): Eventually<Cursor> {
    return this.whenFree(() => {
      const prepared = this.prepare(sql);
      const { statement } = prepared;
      this.beginNow(statement.readonly ? "DEFERRED" : "IMMEDIATE");
      this.reads = null;
      this.spellings.noteStatement(sql);
      const columns = columnsOf(prepared);
      if (!statement.reader) statement.run(boundTo(prepared, args));
      const iterator = statement.reader ? statement.iterate(boundTo(prepared, args)) : [].values();
      // The first step takes the locks, so it belongs to what is tried again.
      let next = iterator.next();
      return {
        read(): RawResult {
          const rows: unknown[][] = [];
          for (; !next.done && rows.length < CURSOR_ROWS; next = iterator.next()) rows.push(normalize(next.value));
          return { rows: Rows.of(rows), columns, rowCount: rows.length, generatedId: null };
        },
        close: (): void => void iterator.return?.(),
      };
    });
  }

  command(sql: string): Eventually<void> {
    return this.whenFree(() => {
      this.beginNow("DEFERRED");
      this.reads = null;
      this.spellings.noteStatement(sql);
      this.database.exec(sql);
    });
  }

  /** Every level is met, since a transaction reads one snapshot. SERIALIZABLE also takes the write lock at once. */
  begin(level: IsolationLevel | null): Eventually<void> {
    this.transaction = level === "AUTOCOMMIT" ? "none" : "wanted";
    if (level === "SERIALIZABLE") return this.whenFree(() => this.beginNow("IMMEDIATE"));
  }

  commit(): Eventually<void> {
    return this.whenFree(() => {
      if (this.transaction === "begun") this.database.exec("COMMIT");
      this.transaction = "none";
      this.reads = null;
      this.spellings.noteEnd("commit");
    });
  }

  rollback(): void {
    this.spellings.noteEnd("rollback");
    this.transaction = "none";
    this.reads = null;
    if (this.database.inTransaction) this.database.exec("ROLLBACK");
  }

  lostTransaction(): boolean {
    return this.transaction === "begun" && !this.database.inTransaction;
  }

  release(broken: boolean): void {
    this.onRelease(broken);
  }

  /** The whole database as the bytes of a file that needs no -wal file beside it. */
  export(): Uint8Array {
    const FORMAT_VERSIONS_AT = 18;
    return new Uint8Array(this.database.serialize()).fill(1, FORMAT_VERSIONS_AT, FORMAT_VERSIONS_AT + 2);
  }

  close(): void {
    this.isClosing = true;
    this.database.close();
  }

  private whenFree<T>(attempt: () => T): Eventually<T> {
    this.isInterrupted = false;
    return whenFree(attempt, (waited) => this.isClosing || this.isInterrupted || waited >= this.busyTimeout);
  }

  /** Trades a transaction that has only read for one that holds the write lock, and has read the same. */
  private startWriting(reads: ReadLog): void {
    // Where BEGIN finds the file busy, this is tried again with no transaction open.
    if (this.database.inTransaction) this.database.exec("ROLLBACK");
    this.database.exec("BEGIN IMMEDIATE");
    this.reads = null;
    if (reads.readsTheSame()) return;
    this.database.exec("ROLLBACK");
    const message = "database is locked: another connection has changed what this transaction read, so start it again";
    throw Object.assign(new Error(message), { code: "SQLITE_BUSY_SNAPSHOT" });
  }

  private beginNow(mode: "DEFERRED" | "IMMEDIATE"): void {
    if (this.transaction !== "wanted") return;
    this.database.exec(`BEGIN ${mode}`);
    this.transaction = "begun";
    this.reads = mode === "DEFERRED" ? new ReadLog() : null;
  }

  /** It runs before a transaction that is still only wanted. */
  private runSetting(query: Query, args: readonly unknown[]): RawResult {
    const areOn = (): boolean => Number(this.database.pragma("foreign_keys", { simple: true })) === 1;
    if (this.database.inTransaction) checkForeignKeysStay(query.sql, areOn);
    return this.execute(this.prepare(query.sql), query, args);
  }

  private execute(prepared: Prepared, query: Query, args: readonly unknown[]): RawResult {
    this.spellings.noteStatement(query.sql, (query.effects as Effects | undefined)?.writes);
    if (!prepared.statement.reader) {
      // A statement without rows may be a SAVEPOINT or a setting, which a fresh start would lose.
      this.reads = null;
      const { changes, lastInsertRowid } = prepared.statement.run(boundTo(prepared, args));
      const generatedId = query.wantsGeneratedId ? narrowed(BigInt(lastInsertRowid)) : null;
      return { rows: Rows.of([]), columns: [], rowCount: changes, generatedId };
    }
    const rows = this.rows(prepared, args);
    this.reads?.add(() => this.rows(prepared, args), rows);
    const columns =
      (rows[0]?.length ?? query.width) === query.width && query.width !== null ? null : columnsOf(prepared);
    const generatedId = query.wantsGeneratedId
      ? this.rows(this.prepare("SELECT last_insert_rowid()"), [])[0]![0]
      : null;
    return { rows: Rows.of(rows), columns, rowCount: rows.length, generatedId: generatedId as number | bigint | null };
  }

  private rows(prepared: Prepared, args: readonly unknown[]): unknown[][] {
    const rows = prepared.statement.all(boundTo(prepared, args));
    rows.forEach(normalize);
    return rows;
  }

  private prepare(sql: string): Prepared {
    let statement: Prepared["statement"];
    try {
      statement = this.database.prepare(sql);
    } catch (error) {
      throw error instanceof RangeError && error.message.includes("more than one")
        ? new Error(SEVERAL_STATEMENTS)
        : error;
    }
    if (statement.reader) statement.raw(true);
    const isNumbered =
      /\?\d/.test(sql) &&
      tokenize(sql, SQLITE_LEXICAL_RULES).some(({ kind, text }) => kind === "placeholder" && text !== "?");
    return { statement, isNumbered };
  }
}
