import type { Database, SqlValue, Statement } from "sql.js";
import type { Cursor, Driver, DriverConnection, IsolationLevel, Query } from "../../../engine/drivers/driver.js";
import { CURSOR_ROWS, once, type RawColumn, type RawResult } from "../../../engine/drivers/driver.js";
import { Rows } from "../../../engine/results/rows.js";
import { ArgumentError } from "../../../sql/errors.js";
import { UNKNOWN } from "../../../sql/types/sql-type.js";
import { sqliteBackend } from "../backend.js";
import { loadSqlJs } from "./load.js";
import { type Effects, respellingAdvisor } from "./respelling-advisor.js";
import {
  checkForeignKeysStay,
  FILLER,
  needsNoTransaction,
  ownFunctions,
  PARAMETER_LIMIT,
  SEVERAL_STATEMENTS,
} from "./session.js";
import { Spellings } from "./sqlite-spellings.js";

type Getter = { get(params: null, config: { useBigInt: boolean }): unknown[] };

const AS_NUMBERS = { useBigInt: false };
const AS_BIGINTS = { useBigInt: true };
const CHANGES_ROWS = /^(?:INSERT|REPLACE|UPDATE|DELETE|WITH)/i;

// Prepared statements live in WebAssembly memory, so the rare huge one is not kept.
const MOST_KEPT_PARAMETERS = 5000;

const MOST_ROWS_IN_A_BLOCK = 256;

/** Reads the current row. Bigints are slow to read, so only a row that would round is read twice. */
function readRow(statement: Statement): unknown[] {
  const row = (statement as unknown as Getter).get(null, AS_NUMBERS);
  let exact: unknown[] | null = null;
  for (let index = 0; index < row.length; index++) {
    const cell = row[index];
    if (typeof cell === "number" && Math.abs(cell) > Number.MAX_SAFE_INTEGER) {
      exact ??= (statement as unknown as Getter).get(null, AS_BIGINTS);
      row[index] = exact[index];
    }
  }
  return row;
}

/** Lays `first` and the rows after it end to end, `height` in all. The block is shorter where the statement ends first. */
function readBlock(statement: Statement, first: readonly unknown[], height: number): unknown[] {
  const cells: unknown[] = [];
  cells.length = first.length * height;
  let size = 0;
  for (let row = first; ; row = readRow(statement)) {
    for (let index = 0; index < row.length; index++) cells[size++] = row[index];
    if (size === cells.length) return cells;
    if (!statement.step()) return cells.slice(0, size);
  }
}

function readAll(statement: Statement): { rows: Rows; width: number | undefined } {
  const blocks: unknown[][] = [];
  let width: number | undefined;
  // Blocks grow, so that a small result reserves little.
  for (let height = 1; statement.step(); height = Math.min(height * 4, MOST_ROWS_IN_A_BLOCK)) {
    const first = readRow(statement);
    const cells = height === 1 ? first : readBlock(statement, first, height);
    width = first.length;
    blocks.push(cells);
    // Stepping past the end would start the statement again.
    if (cells.length < width * height) break;
  }
  // PRAGMA incremental_vacuum steps through rows that have no columns.
  return { rows: width ? Rows.packed(blocks, width) : Rows.of([]), width };
}

/** sql.js binds a whole number beyond 32 bits as REAL, unless it comes as a bigint. */
function bind(statement: Statement, args: readonly unknown[]): void {
  let widened: unknown[] | null = null;
  for (let index = 0; index < args.length; index++) {
    const value = args[index];
    if (typeof value === "number" && (value | 0) !== value && Number.isSafeInteger(value)) {
      widened ??= args.slice();
      widened[index] = BigInt(value);
    }
  }
  statement.bind((widened ?? args) as SqlValue[]);
}

function columnsOf(statement: Statement): RawColumn[] {
  return statement.getColumnNames().map((name) => ({ name, type: UNKNOWN }));
}

class SqlJsConnection implements DriverConnection {
  readonly spellings: Spellings;
  private readonly database: Database;
  private readonly kept = new Set<Statement>();
  private readonly fixed = new Map<string, Statement>();
  /** The transaction that `begin` opened, and whether it has had a statement. */
  private transaction: "none" | "unused" | "used" = "none";

  constructor(database: Database) {
    this.database = database;
    this.spellings = new Spellings((sql, args) => this.rows(sql, args), null);
  }

  run(query: Query, args: readonly unknown[]): RawResult {
    // Never kept, because a PRAGMA may take effect when it is prepared.
    if (query.prepared === null && needsNoTransaction(query.sql))
      return this.runSetting({ ...query, reusable: false }, args);
    this.noteUse();
    return this.runStatement(query, args);
  }

  /** The engine begins a transaction before any statement, so one that is still unused makes way. */
  private runSetting(query: Query, args: readonly unknown[]): RawResult {
    if (this.transaction === "used")
      checkForeignKeysStay(query.sql, () => this.rows("PRAGMA foreign_keys", [])[0]![0] === 1);
    if (this.transaction !== "unused") return this.runStatement(query, args);
    this.fixedStatement("ROLLBACK").run();
    try {
      return this.runStatement(query, args);
    } finally {
      this.fixedStatement("BEGIN").run();
    }
  }

  private rows(sql: string, args: readonly unknown[]): unknown[][] {
    return this.database.exec(sql, args as SqlValue[])[0]?.values ?? [];
  }

  private noteUse(): void {
    if (this.transaction === "unused") this.transaction = "used";
  }

  private runStatement(query: Query, args: readonly unknown[]): RawResult {
    this.spellings.noteStatement(query.sql, (query.effects as Effects | undefined)?.writes);
    let statement = query.prepared as Statement | null;
    if (statement === null) {
      statement = this.prepare(query.sql);
      if (query.reusable && args.length <= MOST_KEPT_PARAMETERS) {
        query.prepared = statement;
        this.kept.add(statement);
      }
    }
    try {
      bind(statement, args);
      const { rows, width = query.width } = readAll(statement);
      const columns = width !== null && width === query.width ? null : columnsOf(statement);
      const returnsRows = (columns === null ? width! : columns.length) > 0;
      const rowCount = returnsRows ? rows.length : this.changes(query);
      const generatedId = query.wantsGeneratedId ? this.lastRowId() : null;
      return { rows, columns, rowCount, generatedId };
    } finally {
      if (query.prepared === null) statement.free();
      else if (args.length > 0) statement.reset();
    }
  }

  openCursor(sql: string, args: readonly unknown[]): Cursor {
    this.noteUse();
    this.spellings.noteStatement(sql);
    const statement = this.prepare(sql);
    try {
      bind(statement, args);
    } catch (error) {
      statement.free();
      throw error;
    }
    // Stepping past the end would start the statement again.
    let more = true;
    return {
      read: (): RawResult => {
        const rows: unknown[][] = [];
        while (more && rows.length < CURSOR_ROWS && (more = statement.step())) rows.push(readRow(statement));
        return { rows: Rows.of(rows), columns: columnsOf(statement), rowCount: rows.length, generatedId: null };
      },
      close: (): void => void statement.free(),
    };
  }

  command(sql: string): void {
    this.noteUse();
    this.spellings.noteStatement(sql);
    this.database.run(sql);
  }

  // With one connection, every transaction is serializable: that satisfies each level.
  begin(level: IsolationLevel | null): void {
    if (level !== "AUTOCOMMIT") this.fixedStatement("BEGIN").run();
    this.transaction = level === "AUTOCOMMIT" ? "none" : "unused";
  }

  commit(): void {
    const commit = this.fixedStatement("COMMIT");
    try {
      commit.run();
    } finally {
      // sql.js leaves a statement that failed running, and that keeps every table locked.
      commit.reset();
    }
    this.spellings.noteEnd("commit");
  }

  rollback(): void {
    this.spellings.noteEnd("rollback");
    // SQLite refuses ROLLBACK where it has ended the transaction by itself.
    if (!this.lostTransaction()) this.fixedStatement("ROLLBACK").run();
  }

  /** sql.js has no `sqlite3_get_autocommit`, but BEGIN succeeds only outside a transaction. */
  lostTransaction(): boolean {
    try {
      this.database.run("BEGIN; ROLLBACK");
      return true;
    } catch {
      return false;
    }
  }

  release(): void {}

  forget(query: Query): void {
    const statement = query.prepared as Statement | null;
    query.prepared = null;
    if (statement && this.kept.delete(statement)) statement.free();
  }

  freeStatements(): void {
    for (const statement of [...this.kept, ...this.fixed.values()]) statement.free();
    this.kept.clear();
    this.fixed.clear();
  }

  /** sql.js prepares the first statement of a text, and would drop the others in silence. */
  private prepare(sql: string): Statement {
    const statement = this.database.prepare(sql);
    if (sql.includes(";") && sql.slice(statement.getSQL().length).replace(FILLER, "") !== "") {
      statement.free();
      throw new Error(SEVERAL_STATEMENTS);
    }
    return statement;
  }

  /** SQLite's counter keeps its old value through statements that change no rows, such as DDL. */
  private changes(query: Query): number {
    const counts = CHANGES_ROWS.test(query.sql) || CHANGES_ROWS.test(query.sql.replace(FILLER, ""));
    return counts ? this.database.getRowsModified() : 0;
  }

  private lastRowId(): number | bigint {
    const statement = this.fixedStatement("SELECT last_insert_rowid()");
    statement.step();
    const [id] = readRow(statement);
    statement.reset();
    return id as number | bigint;
  }

  private fixedStatement(sql: string): Statement {
    let statement = this.fixed.get(sql);
    if (!statement) this.fixed.set(sql, (statement = this.database.prepare(sql)));
    return statement;
  }
}

/** Sets a database up as the engine expects it. Call it outside any transaction. */
export function configureSqlJs(database: Database): Database {
  // Nothing else can open this database, so taking and dropping file locks is wasted time.
  database.run("PRAGMA locking_mode = EXCLUSIVE; PRAGMA foreign_keys = ON");
  for (const [name, run] of ownFunctions()) database.create_function(name, run);
  return database;
}

function driverFor(open: () => Promise<Database>, owned: boolean): Driver {
  let opened: { database: Database; connection: SqlJsConnection } | null = null;
  const start = once(async () => {
    const database = await open();
    return (opened = { database, connection: new SqlJsConnection(database) });
  });
  return {
    backend: sqliteBackend,
    capacity: 1,
    parameterLimit: PARAMETER_LIMIT,
    connect: () => opened?.connection ?? start().then(({ connection }) => connection),
    forget: (query) => opened?.connection.forget(query),
    advisor: respellingAdvisor,
    export: async () => (await start()).database.export(),
    dispose: async () => {
      opened?.connection.freeStatements();
      if (owned) opened?.database.close();
    },
  };
}

/** A driver with a database of its own: empty, or a copy of the file in `data`. */
export function sqlJsDriver(data?: Uint8Array): Driver {
  if (data !== undefined && !(data instanceof Uint8Array)) {
    throw new ArgumentError("The option data takes the bytes of a SQLite file, as a Uint8Array.");
  }
  return driverFor(async () => {
    const database = new (await loadSqlJs()).Database(data);
    try {
      // Reading the schema makes bytes that are no database fail now.
      return configureSqlJs(database).run("SELECT count(*) FROM sqlite_master");
    } catch (error) {
      database.close();
      throw error;
    }
  }, true);
}

/** A driver over a database that went through `configureSqlJs`. Disposing of it leaves the database open. */
export function wrapSqlJs(database: Database): Driver {
  return driverFor(async () => database, false);
}
