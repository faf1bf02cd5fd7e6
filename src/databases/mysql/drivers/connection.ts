import type * as mysql from "mysql2";
import type { Cursor, DriverConnection, IsolationLevel, Query } from "../../../engine/drivers/driver.js";
import { plainQuery, type RawResult } from "../../../engine/drivers/driver.js";
import { firstWord } from "../../../syntax/fragments.js";
import { MYSQL_LEXICAL_RULES } from "../lexical-rules.js";
import { goesAsText, headerResult, rowsResult, SocketCursor } from "./rows.js";

type Values = Parameters<mysql.Connection["execute"]>[1] & unknown[];
type Module = typeof mysql;

// With autocommit off, what follows a statement that commits by itself, as DDL does, is in a transaction again.
// A longer result of GROUP_CONCAT, or of MariaDB's JSON_ARRAYAGG, is cut off, so the limit is the most that both take.
const SESSION_SETTINGS = "SET time_zone = '+00:00', autocommit = 0, group_concat_max_len = 1073741824";

// MariaDB 10.11 fails some statements with subqueries the second time that one preparation of them runs.
const NESTS_QUERIES = /\(\s*(?:SELECT|WITH)\b/i;

// A failure in any other statement, such as DDL, may follow a commit that the statement made by itself.
const READS_OR_WRITES = new Set(["SELECT", "INSERT", "UPDATE", "DELETE", "REPLACE", "WITH", "CALL", "LOAD", "DO"]);

/** The bit of the server's status that is set inside a transaction. */
const IN_TRANSACTION = 1;

const ROLLS_BACK = new Set(["ER_LOCK_DEADLOCK", "ER_CHECKREAD", "ER_LOCK_TABLE_FULL"]);

export class MysqlConnection implements DriverConnection {
  // Truly private, because it holds the password, which a printed connection must not show.
  readonly #session: mysql.PoolConnection;
  private readonly module: Module;
  private readonly keepsPreparations: boolean;
  private cursor: SocketCursor | null = null;
  private autocommit = false;
  /** What the server last said. Only an answer without rows says it. */
  private inTransaction = false;
  /** The last failure after which the server was found to have ended the transaction. */
  private rollbackCause: unknown = null;
  /** Why the socket closed. A command sent after that may never be answered. */
  private loss: Error | null = null;

  constructor(session: mysql.PoolConnection, module: Module, keepsPreparations: boolean) {
    this.#session = session;
    this.module = module;
    this.keepsPreparations = keepsPreparations;
    // A lost connection is reported by its next statement. Unheard, the event would end the process.
    session.on("error", (error: Error) => (this.loss ??= error));
  }

  run(query: Query, args: readonly unknown[]): Promise<RawResult> {
    return this.send(query, args).catch((error: unknown) => this.fail(error, query.sql));
  }

  /** Asks whether the transaction outlived a failure, since that depends on the server's settings. */
  private async fail(error: unknown, sql: string): Promise<never> {
    if (this.inTransaction && this.loss === null) {
      await this.send(plainQuery("DO 0"), []).catch(() => {});
      if (!this.inTransaction && READS_OR_WRITES.has(firstWord(sql, MYSQL_LEXICAL_RULES))) this.rollbackCause = error;
    }
    throw error;
  }

  private send({ sql, reusable, decimalPositions }: Query, args: readonly unknown[]): Promise<RawResult> {
    if (this.loss) return Promise.reject(this.loss);
    this.cursor?.giveWay();
    return new Promise((resolve, reject) => {
      const asText = goesAsText(sql, args);
      const done = (error: Error | null, reply: unknown, fields?: mysql.FieldPacket[]): void => {
        const isKept = this.keepsPreparations && reusable && !NESTS_QUERIES.test(sql);
        if (!asText && !isKept) this.#session.unprepare(sql);
        if (error) return reject(error);
        if (!Array.isArray(reply)) {
          const header = reply as mysql.ResultSetHeader;
          this.inTransaction = (header.serverStatus & IN_TRANSACTION) !== 0;
          return resolve(headerResult(header));
        }
        // CALL answers with a list of results, of which the first holds the rows.
        const [first] = fields ?? [];
        resolve(Array.isArray(first) ? rowsResult(reply[0], first) : rowsResult(reply, fields ?? []));
      };
      if (asText) this.#session.query(sql, done);
      else this.#session.execute(sql, this.typed(args, decimalPositions), done);
    });
  }

  openCursor(sql: string, args: readonly unknown[], decimalPositions?: readonly number[]): Cursor {
    if (this.loss) throw this.loss;
    this.cursor?.giveWay();
    const asText = goesAsText(sql, args);
    const command = asText ? this.#session.query(sql) : this.#session.execute(sql, this.typed(args, decimalPositions));
    if (!asText) command.once("end", () => this.#session.unprepare(sql));
    const cursor = (this.cursor = new SocketCursor(this.#session, command));
    return { read: () => cursor.read().catch((error: unknown) => this.fail(error, sql)), close: () => cursor.close() };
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

  /** InnoDB undoes only the failed statement, except after these errors, or where the server is set to undo more. */
  lostTransaction(cause: unknown): boolean {
    const code = (cause as mysql.QueryError | null)?.code;
    return ROLLS_BACK.has(code ?? "") || (cause != null && cause === this.rollbackCause);
  }

  release(broken: boolean): void {
    if (broken) this.#session.destroy();
    else this.#session.release();
  }

  /** Left alone, mysql2 sends numbers as doubles, and bigints and decimals as text, which the server rounds to doubles. */
  private typed(args: readonly unknown[], decimalPositions: readonly number[] = []): Values {
    const { LONGLONG, NEWDECIMAL } = this.module.TypedParameter;
    const typed = args.map((value) => {
      if (typeof value !== "bigint") return Number.isSafeInteger(value) ? LONGLONG(value as number) : value;
      if (BigInt.asIntN(64, value) === value) return LONGLONG(value);
      return BigInt.asUintN(64, value) === value ? LONGLONG.unsigned(value) : NEWDECIMAL(String(value));
    });
    for (const place of decimalPositions) {
      const value = args[place];
      if (typeof value === "string") typed[place] = NEWDECIMAL(value);
    }
    return typed as Values;
  }
}
