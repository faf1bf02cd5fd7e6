import type { Socket } from "node:net";
import type * as mysql from "mysql2";
import type { Cursor, DriverConnection, Interrupter, IsolationLevel, Query } from "../../../engine/drivers/driver.js";
import { plainQuery, type RawResult } from "../../../engine/drivers/driver.js";
import { interruptUntilSettled, settlesWithin } from "../../../engine/drivers/interrupt.js";
import { ArgumentError } from "../../../sql/errors.js";
import { killQuery, SERVER_IDENTITY } from "./kill.js";
import { type Traits, traitsOf } from "./preparations.js";
import { goesAsText, headerResult, rowsResult, SocketCursor } from "./rows.js";
import type { MysqlServer, ParameterDefinition } from "./server.js";

type Values = Parameters<mysql.Connection["execute"]>[1] & unknown[];
type Module = typeof mysql;
type Options = mysql.QueryOptions;
type Execution = mysql.Query & { readonly statement?: { readonly parameters: ParameterDefinition[] } };

// A longer result of GROUP_CONCAT, or of MariaDB's JSON_ARRAYAGG, is cut off, so the limit is the most that both take.
const SESSION_SETTINGS = "SET time_zone = '+00:00', autocommit = 1, group_concat_max_len = 1073741824";

// Any other statement may commit by itself, as DDL does. Autocommit goes off first, so that what follows is in a transaction again.
const NEVER_COMMITS = new Set(["SELECT", "INSERT", "UPDATE", "DELETE", "REPLACE", "WITH", "SHOW"]);

// A failure in any other statement, such as DDL, may follow a commit that the statement made by itself.
const READS_OR_WRITES = new Set(["SELECT", "INSERT", "UPDATE", "DELETE", "REPLACE", "WITH", "CALL", "LOAD", "DO"]);

// Bits of the server's status.
const IN_TRANSACTION = 1;
const AUTOCOMMITS = 2;

/** A query of nothing but such a function answers a KILL with a value, and no error. */
const WAITS = /\b(?:SLEEP|BENCHMARK|GET_LOCK|\w+_WAIT|WAIT_\w+)\s*\(/i;

const INTERRUPTED = "ER_QUERY_INTERRUPTED";
/** MariaDB gives the second where a sort is stopped. */
const INTERRUPTIONS = new Set([INTERRUPTED, "ER_FILSORT_ABORT"]);

/** Milliseconds for which the rest of a stream is read and dropped, before its query is stopped. */
const DRAINING_TIME = 20;

const ROLLS_BACK = new Set(["ER_LOCK_DEADLOCK", "ER_CHECKREAD", "ER_LOCK_TABLE_FULL"]);

const codeOf = (cause: unknown): string => (cause as mysql.QueryError | null)?.code ?? "";

/** mysql2 takes either form, and a bare text faster. */
function requestFor(sql: string, { disableEval }: Traits): Options {
  const request: unknown = disableEval ? { sql, disableEval } : sql;
  return request as Options;
}

function interruption(): Error {
  return Object.assign(new Error("Query execution was interrupted"), { code: INTERRUPTED });
}

export class MysqlConnection implements DriverConnection {
  readonly interrupter: Interrupter;
  // Truly private, because it holds the password, which a printed connection must not show.
  readonly #session: mysql.PoolConnection;
  private readonly module: Module;
  private readonly server: MysqlServer;
  private identity = "";
  /** By their SQL, the parameters of the preparations that are kept. */
  private readonly kept = new Map<string, readonly ParameterDefinition[]>();
  private cursor: SocketCursor | null = null;
  /** Whether the engine takes the session to be in a transaction. */
  private wantsTransaction = false;
  /** What the server last said. Only an answer without rows says it. */
  private status = 0;
  /** Whether a KILL has been sent since the last statement was. */
  private wasKilled = false;
  private lastKill: Promise<void> | null = null;
  /** The last failure after which the server was found to have ended the transaction. */
  private rollbackCause: unknown = null;
  /** Why the socket closed. A command sent after that may never be answered. */
  private loss: Error | null = null;

  constructor(
    session: mysql.PoolConnection,
    module: Module,
    server: MysqlServer,
    connectAside: () => mysql.Connection,
  ) {
    this.#session = session;
    this.module = module;
    this.server = server;
    // A lost connection is reported by its next statement. Unheard, the event would end the process.
    session.on("error", (error: Error) => (this.loss ??= error));
    this.interrupter = {
      interrupt: async () => {
        this.wasKilled = true;
        this.lastKill = killQuery(connectAside(), session.threadId, this.identity);
        await this.lastKill.finally(() => (this.wasKilled = true));
      },
      wasInterrupted: (cause) => INTERRUPTIONS.has(codeOf(cause)),
      // mysql2's own destroy() would wait for the server, and leave the statement unanswered.
      disconnect: () =>
        (session as unknown as { stream: Socket }).stream.destroy(new Error("The connection was closed.")),
    };
  }

  run(query: Query, args: readonly unknown[]): Promise<RawResult> {
    const traits = (query.prepared ??= traitsOf(query)) as Traits;
    // A stream's query may have met a deadlock, which ends the transaction before anyone has read the error.
    const mayEndTransaction = !NEVER_COMMITS.has(traits.word) || this.cursor !== null;
    const answer =
      mayEndTransaction && this.wantsTransaction && this.status & AUTOCOMMITS
        ? this.command("SET autocommit = 0").then(() => this.send(query, traits, args))
        : this.send(query, traits, args);
    return answer.catch((error: unknown) => this.fail(error, traits));
  }

  /** Asks whether the transaction outlived a failure, since that depends on the server's settings. */
  private async fail(error: unknown, { word }: Traits): Promise<never> {
    if (this.status & IN_TRANSACTION && this.loss === null) {
      await this.command("DO 0").catch(() => {});
      if (!(this.status & IN_TRANSACTION) && READS_OR_WRITES.has(word)) this.rollbackCause = error;
    }
    throw error;
  }

  /** Makes way for the next statement. */
  private clear(): void {
    this.cursor?.giveWay();
    // A KILL that comes just as its statement ends is left for the next one.
    if (this.wasKilled) this.#session.query("DO 0", () => {});
    this.wasKilled = false;
  }

  private send(query: Query, traits: Traits, args: readonly unknown[]): Promise<RawResult> {
    if (this.loss) return Promise.reject(this.loss);
    this.clear();
    const { sql } = query;
    const { word } = traits;
    const request = requestFor(sql, traits);
    return new Promise((resolve, reject) => {
      const done = (error: Error | null, reply: unknown, fields?: mysql.FieldPacket[]): void => {
        if (error ?? this.wasCutShort(sql, word)) return reject(error ?? interruption());
        if (!Array.isArray(reply)) {
          const header = reply as mysql.ResultSetHeader;
          this.status = header.serverStatus;
          return resolve(headerResult(header));
        }
        // CALL answers with a list of results, of which the first holds the rows.
        const [first] = fields ?? [];
        resolve(Array.isArray(first) ? rowsResult(reply[0], first) : rowsResult(reply, fields ?? []));
      };
      if (goesAsText(sql, word, args)) return void this.#session.query(request, done);
      const kept = this.kept.get(sql);
      if (kept && !this.server.keepsPreparation(word, args, kept)) this.unprepare(sql);
      const values = this.typed(args, query.decimalPositions);
      const command = this.#session.execute(request, values, (error, reply, fields) => {
        const parameters =
          error || !query.reusable || traits.nestsQueries ? null : (command as Execution).statement!.parameters;
        if (parameters && this.server.keepsPreparation(word, args, parameters)) this.kept.set(sql, parameters);
        else this.unprepare(sql);
        done(error, reply, fields);
      });
    });
  }

  /** Whether an answer only stands for a KILL. */
  private wasCutShort(sql: string, word: string): boolean {
    return this.wasKilled && (word === "SELECT" || word === "DO") && WAITS.test(sql);
  }

  unprepare(sql: string): void {
    this.kept.delete(sql);
    if (!this.loss) this.#session.unprepare(sql);
  }

  openCursor(sql: string, args: readonly unknown[], decimalPositions?: readonly number[]): Cursor {
    if (this.loss) throw this.loss;
    this.clear();
    if (this.kept.has(sql)) this.unprepare(sql);
    const traits = traitsOf({ sql, width: null });
    const options = requestFor(sql, traits);
    const asText = goesAsText(sql, traits.word, args);
    const command = asText
      ? this.#session.query(options)
      : this.#session.execute(options, this.typed(args, decimalPositions));
    if (!asText) command.once("end", () => this.unprepare(sql));
    const cursor = (this.cursor = new SocketCursor(this.#session, command));
    const read = async (): Promise<RawResult> => {
      const batch = await cursor.read().catch((error: unknown) => this.fail(error, traits));
      if (this.cursor === cursor && this.wasCutShort(sql, traits.word)) throw interruption();
      return batch;
    };
    return { read, close: () => this.closeCursor(cursor, traits) };
  }

  /** The server sends every row, wanted or not, until its query is stopped. Where that fails, the rest is dropped. */
  private async closeCursor(cursor: SocketCursor, traits: Traits): Promise<void> {
    const drained = cursor.close();
    if (!(await settlesWithin(drained, DRAINING_TIME))) await interruptUntilSettled(this.interrupter, drained);
    await Promise.allSettled([drained, this.lastKill]);
    if (this.cursor === cursor) this.cursor = null;
    // The rows are gone, but a failure is not.
    await cursor.read().catch((error: unknown) => this.interrupter.wasInterrupted(error) || this.fail(error, traits));
  }

  /** mysql2's own collation is not the database's, and a CAST in one cannot be mixed with a column in the other. */
  async configure(): Promise<void> {
    this.kept.clear();
    this.wantsTransaction = false;
    const { rows } = await this.run(plainQuery(`SELECT @@collation_database, version(), ${SERVER_IDENTITY}`), []);
    const [collation, version, identity] = rows.first!.map(String);
    const mismatch = this.server.mismatch(version!);
    if (mismatch) throw new ArgumentError(`This server, whose version is ${version}, ${mismatch}.`);
    this.identity = identity!;
    const names = /^utf8mb4_\w+$/.test(collation!) ? `utf8mb4 COLLATE ${collation}` : "utf8mb4";
    await this.command(`${SESSION_SETTINGS}, NAMES ${names}`);
  }

  async command(sql: string): Promise<void> {
    const query = plainQuery(sql);
    await this.send(query, traitsOf(query), []);
  }

  beginAlone(): boolean {
    this.wantsTransaction = false;
    return (this.status & (IN_TRANSACTION | AUTOCOMMITS)) === AUTOCOMMITS;
  }

  async begin(level: IsolationLevel | null): Promise<void> {
    this.wantsTransaction = level !== "AUTOCOMMIT";
    if (!(this.status & AUTOCOMMITS)) await this.command("SET autocommit = 1");
    if (!this.wantsTransaction) return;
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
    return ROLLS_BACK.has(codeOf(cause)) || (cause != null && cause === this.rollbackCause);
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
