import type * as mysql from "mysql2";
import type { Cursor, Driver, DriverConnection, IsolationLevel, Query } from "./driver.js";
import { once, plainQuery, type RawResult } from "./driver.js";
import { loadPeer } from "./modules.js";
import { headerResult, rowsResult, SocketCursor } from "./mysql2-rows.js";
import type { ServerOptions } from "./driver.js";

type Values = Parameters<mysql.Connection["execute"]>[1] & unknown[];
type Module = typeof mysql;

// With autocommit off, what follows a statement that commits by itself, as DDL does, is in a transaction again.
const SESSION_SETTINGS = "SET time_zone = '+00:00', autocommit = 0";

// MariaDB 10.11 fails some statements with subqueries the second time that one preparation of them runs.
const NESTS_QUERIES = /\(\s*(?:SELECT|WITH)\b/i;

// A server allows 16,382 prepared statements by default, for all its clients together.
const PREPARED_PER_CONNECTION = 200;

class MysqlConnection implements DriverConnection {
  // Truly private, because it holds the password, which a printed connection must not show.
  readonly #session: mysql.PoolConnection;
  private readonly module: Module;
  private readonly keepsPreparations: boolean;
  private cursor: SocketCursor | null = null;
  private autocommit = false;

  constructor(session: mysql.PoolConnection, module: Module, database: "mysql" | "mariadb") {
    this.#session = session;
    this.module = module;
    // MySQL keeps a parameter's first type when anyone alters its column, and would then store "007" as "7".
    this.keepsPreparations = database === "mariadb";
  }

  run({ sql, reusable, decimalPlaces }: Query, args: readonly unknown[]): Promise<RawResult> {
    this.cursor?.giveWay();
    return new Promise((resolve, reject) => {
      const done = (error: Error | null, reply: unknown, fields?: mysql.FieldPacket[]): void => {
        const isKept = this.keepsPreparations && reusable && !NESTS_QUERIES.test(sql);
        if (args.length > 0 && !isKept) this.#session.unprepare(sql);
        if (error) return reject(error);
        if (!Array.isArray(reply)) return resolve(headerResult(reply as mysql.ResultSetHeader));
        // CALL answers with a list of results, of which the first holds the rows.
        const [first] = fields ?? [];
        resolve(Array.isArray(first) ? rowsResult(reply[0], first) : rowsResult(reply, fields ?? []));
      };
      // Not every statement can be prepared, and one without values need not be.
      if (args.length === 0) this.#session.query(sql, done);
      else this.#session.execute(sql, this.typed(args, decimalPlaces), done);
    });
  }

  openCursor(sql: string, args: readonly unknown[], decimalPlaces?: readonly number[]): Cursor {
    this.cursor?.giveWay();
    const command =
      args.length === 0 ? this.#session.query(sql) : this.#session.execute(sql, this.typed(args, decimalPlaces));
    if (args.length > 0) command.once("end", () => this.#session.unprepare(sql));
    return (this.cursor = new SocketCursor(this.#session, command));
  }

  /** mysql2's own collation is not the database's, and a CAST in one cannot be mixed with a column in the other. */
  async configure(): Promise<void> {
    const { rows } = await this.run(plainQuery("SELECT @@collation_database"), []);
    const collation = String(rows.first![0]);
    const names = /^utf8mb4_\w+$/.test(collation) ? `utf8mb4 COLLATE ${collation}` : "utf8mb4";
    await this.command(`${SESSION_SETTINGS}, NAMES ${names}`);
  }

  async command(sql: string): Promise<void> {
    await this.run(plainQuery(sql), []);
  }

  async begin(level: IsolationLevel | null): Promise<void> {
    if (this.autocommit !== (level === "AUTOCOMMIT")) {
      await this.command(`SET autocommit = ${this.autocommit ? 0 : 1}`);
      this.autocommit = !this.autocommit;
    }
    if (this.autocommit) return;
    if (level) await this.command(`SET TRANSACTION ISOLATION LEVEL ${level}`);
    await this.command("BEGIN");
  }

  commit(): Promise<void> {
    return this.command("COMMIT");
  }

  rollback(): Promise<void> {
    return this.command("ROLLBACK");
  }

  /** InnoDB undoes only the failed statement, except after a deadlock or a change since the snapshot. */
  lostTransaction(cause: unknown): boolean {
    const code = (cause as mysql.QueryError | null)?.code;
    return code === "ER_LOCK_DEADLOCK" || code === "ER_CHECKREAD" || code === "ER_LOCK_TABLE_FULL";
  }

  release(broken: boolean): void {
    if (broken) this.#session.destroy();
    else this.#session.release();
  }

  /** Left alone, mysql2 sends numbers as doubles, and bigints and decimals as text, which the server rounds to doubles. */
  private typed(args: readonly unknown[], decimalPlaces: readonly number[] = []): Values {
    const { LONGLONG, NEWDECIMAL } = this.module.TypedParameter;
    const typed = args.map((value) => {
      if (typeof value !== "bigint") return Number.isSafeInteger(value) ? LONGLONG(value as number) : value;
      return BigInt.asIntN(64, value) === value ? LONGLONG(value) : NEWDECIMAL(String(value));
    });
    for (const place of decimalPlaces) {
      const value = args[place];
      if (typeof value === "string") typed[place] = NEWDECIMAL(value);
    }
    return typed as Values;
  }
}

export function mysql2Driver(
  database: "mysql" | "mariadb",
  url: string,
  { poolSize, connectTimeout }: ServerOptions,
): Driver {
  let started: mysql.Pool | null = null;
  const connections = new Map<mysql.PoolConnection, MysqlConnection>();
  const start = once(async () => {
    const module = await loadPeer<Module>("mysql2");
    started = module.createPool({
      uri: url,
      connectionLimit: poolSize,
      connectTimeout,
      maxPreparedStatements: PREPARED_PER_CONNECTION,
      rowsAsArray: true,
      // The generated row parser refuses a column named __proto__, and drops the connection.
      disableEval: true,
      dateStrings: true,
      jsonStrings: true,
      supportBigNumbers: true,
    });
    return { module, pool: started };
  });

  async function connect(): Promise<DriverConnection> {
    const { module, pool } = await start();
    const session = await new Promise<mysql.PoolConnection>((resolve, reject) => {
      pool.getConnection((error, taken) => (error ? reject(error) : resolve(taken)));
    });
    const known = connections.get(session);
    if (known) return known;
    // A lost connection is reported by its next statement. Unheard, the event would end the process.
    const drop = (): void => void connections.delete(session);
    session.on("error", drop).on("end", drop);
    const connection = new MysqlConnection(session, module, database);
    await connection.configure().catch((error: unknown) => {
      session.destroy();
      throw error;
    });
    connections.set(session, connection);
    return connection;
  }

  return {
    database,
    capacity: poolSize,
    parameterLimit: 65_535,
    connect,
    forget: ({ sql }) => {
      for (const session of connections.keys()) session.unprepare(sql);
    },
    dispose: () => new Promise((resolve) => (started ? started.end(() => resolve()) : resolve())),
  };
}
