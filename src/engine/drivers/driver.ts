import type { Dialect } from "../../compiler/dialect.js";
import type { AnyNode } from "../../sql/nodes/index.js";
import type { SqlType } from "../../sql/types/sql-type.js";
import type { Backend } from "../backend.js";
import type { Rows } from "../results/rows.js";

/** A synchronous driver answers at once, which spares the engine an `await`. */
export type Eventually<T> = T | Promise<T>;

/** How far a transaction is kept apart from others. `AUTOCOMMIT` runs statements with no transaction around them. */
export type IsolationLevel = "READ UNCOMMITTED" | "READ COMMITTED" | "REPEATABLE READ" | "SERIALIZABLE" | "AUTOCOMMIT";

/** A result column as the database describes it. `type` is unknown where the values need no decoding. */
export interface RawColumn {
  readonly name: string;
  readonly type: SqlType;
  /** The `typeof` of every cell that is not null, where the driver can vouch for it. */
  readonly form?: "number" | "string" | undefined;
}

/**
 * Cells are null, strings, numbers, booleans, bytes, and bigints only where a number would round.
 * The engine owns the rows, and decodes them in place.
 */
export interface RawResult {
  readonly rows: Rows;
  /** May be null where the rows have the width that the query expected. */
  readonly columns: readonly RawColumn[] | null;
  /** Rows returned or, without a result set, rows matched. */
  readonly rowCount: number;
  readonly generatedId: number | bigint | null;
}

/** What a driver is told about a statement. One object serves every execution of a cached statement. */
export interface Query {
  readonly sql: string;
  /** How many columns the engine expects; null where the driver must name them. */
  readonly width: number | null;
  readonly wantsGeneratedId: boolean;
  /** Which of the arguments are decimals. */
  readonly decimalPositions: readonly number[];
  /** While true the driver may keep the statement prepared, until `Driver.forget`. */
  reusable: boolean;
  /** What the driver's advisor said that the statement does. */
  readonly effects?: unknown;
  /** The driver's own slot. */
  prepared: unknown;
}

export interface Cursor {
  /** The next rows; none at the end. */
  read(): Eventually<RawResult>;
  close(): Eventually<void>;
}

/** Stops what a session is doing. Unlike the session's own methods, these are called while a statement runs. */
export interface Interrupter {
  /** Asks once for the running statement to fail. When this has settled, the request cannot hit a later statement. */
  interrupt(): Promise<void>;
  /** Whether a statement failed because it was interrupted. */
  wasInterrupted(cause: unknown): boolean;
  /** Ends a session whose statement would not stop, which makes that statement fail. */
  disconnect?(): void;
}

/** One session with the database. The engine makes one call at a time. */
export interface DriverConnection {
  /** Without one, a statement that has started runs to its end. */
  readonly interrupter?: Interrupter | undefined;
  run(query: Query, args: readonly unknown[]): Eventually<RawResult>;
  openCursor(sql: string, args: readonly unknown[], decimalPositions?: readonly number[]): Eventually<Cursor>;
  /** Sends a statement that has neither values nor rows, such as SAVEPOINT. */
  command(sql: string): Eventually<void>;
  begin(level: IsolationLevel | null): Eventually<void>;
  /** After true, one `run` follows, which the database commits by itself, and then `release`. After false, `begin` does. */
  beginAlone?(): boolean;
  /** Fails unless the work was stored. */
  commit(): Eventually<void>;
  rollback(): Eventually<void>;
  /** Asked after a failed statement: did the database roll the whole transaction back by itself? */
  lostTransaction(cause?: unknown): boolean;
  /** Returns the session to its pool, or ends it where it is `broken`. */
  release(broken: boolean): void;
}

/** What a driver makes of a statement. It is kept with the cache entry, so it must hold none of the statement's values. */
export interface Advice {
  /** Comes back to the driver as `Query.effects`. */
  readonly effects: unknown;
  /** Asked just before each execution for another dialect to compile in, which must give the same parameters. */
  readonly dialectNow: ((link: DriverConnection) => Dialect | null) | null;
}

export type Advisor = (statement: AnyNode) => Advice;

export interface Driver {
  readonly backend: Backend;
  /** How many connections may be open at once. The engine queues the rest. */
  readonly capacity: number;
  readonly parameterLimit: number;
  connect(): Eventually<DriverConnection>;
  /** Frees what was prepared for a query that has left the cache. */
  forget(query: Query): void;
  /** For a database on which the right SQL depends on what is stored. `dialect` is the engine's. */
  advisor?(dialect: Dialect, warn: (message: string) => void): Advisor;
  /** The database as a file, where it is one. */
  export?(): Promise<Uint8Array>;
  dispose(): Promise<void>;
}

export interface ServerOptions {
  readonly poolSize: number;
  /** Milliseconds allowed for reaching the server. */
  readonly connectTimeout: number;
}

/** A query that is sent once, and whose columns the driver names. */
export function plainQuery(sql: string): Query {
  return { sql, width: null, wantsGeneratedId: false, decimalPositions: [], reusable: false, prepared: null };
}

/** Milliseconds of silence after which a socket is probed, so that a server that vanished is noticed. */
export const KEEP_ALIVE = 10_000;

/** How many rows a cursor holds at a time. */
export const CURSOR_ROWS = 1000;

/** An integer's digits as a number, or as a bigint where a number would round. */
export function exactInteger(digits: string): number | bigint {
  const value = Number(digits);
  return Number.isSafeInteger(value) ? value : BigInt(digits);
}

/** Shares one attempt between callers, and tries again after a failure. */
export function once<T>(start: () => Promise<T>): () => Promise<T> {
  let attempt: Promise<T> | null = null;
  return () =>
    (attempt ??= start().catch((error: unknown) => {
      attempt = null;
      throw error;
    }));
}
