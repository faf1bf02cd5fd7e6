import type * as api from "@duckdb/node-api";
import type {
  Cursor,
  DriverConnection,
  Interrupter,
  IsolationLevel,
  Query,
  RawResult,
} from "../../../engine/drivers/driver.js";
import { InvalidRequestError } from "../../../sql/errors.js";
import { explained, wasInterrupted } from "../errors.js";
import { bindAll } from "./parameters.js";
import { ResultReader } from "./result.js";

/** The `effects` of a DDL construct, which may be several statements: a table comes with its sequence. */
export const SCRIPT = "script";

/** One loan of a connection from the pool. */
export class DuckdbConnection implements DriverConnection {
  readonly interrupter: Interrupter;
  private readonly duck: typeof api;
  private readonly session: api.DuckDBConnection;
  private readonly giveBack: (isFit: boolean) => void;
  private inTransaction = false;
  /** Whether the user's own SQL began or ended a transaction, which must not reach the next user. */
  private isSpoilt = false;
  /** A result that is being streamed. DuckDB runs nothing else on the connection until it has ended. */
  private streaming: ResultReader | null = null;

  /** Parsing costs more than inserting, and the batches of one list of rows have the same text. */
  private lastInsert: { readonly sql: string; readonly statement: api.DuckDBPreparedStatement } | null = null;

  constructor(duck: typeof api, session: api.DuckDBConnection, giveBack: (isFit: boolean) => void) {
    this.duck = duck;
    this.session = session;
    this.giveBack = giveBack;
    this.interrupter = { interrupt: async () => session.interrupt(), wasInterrupted };
  }

  async run({ sql, decimalPositions, effects }: Query, args: readonly unknown[]): Promise<RawResult> {
    await this.finishStream();
    const result =
      effects === SCRIPT && args.length === 0
        ? await this.session.run(sql)
        : await this.send(sql, args, decimalPositions, "run");
    return new ResultReader(this.duck, result).readAll();
  }

  async openCursor(sql: string, args: readonly unknown[], decimalPositions: readonly number[] = []): Promise<Cursor> {
    await this.finishStream();
    const reader = new ResultReader(this.duck, await this.send(sql, args, decimalPositions, "stream"));
    this.streaming = reader;
    return { read: () => reader.readSome(), close: () => reader.close() };
  }

  async command(sql: string): Promise<void> {
    await this.finishStream();
    (await this.session.run(sql)).closeSync();
  }

  // https://duckdb.org/docs/stable/sql/statements/transactions
  async begin(level: IsolationLevel | null): Promise<void> {
    if (level === "SERIALIZABLE")
      throw new InvalidRequestError("DuckDB has no SERIALIZABLE. Its transactions are REPEATABLE READ.");
    if (level === "AUTOCOMMIT") return;
    await this.command("BEGIN");
    this.inTransaction = true;
  }

  beginAlone(): boolean {
    return true;
  }

  commit(): Promise<void> {
    // A COMMIT that fails ends the transaction too.
    this.inTransaction = false;
    return this.command("COMMIT");
  }

  async rollback(): Promise<void> {
    if (!this.inTransaction) return;
    this.inTransaction = false;
    await this.command("ROLLBACK");
  }

  // Any failure aborts the transaction, and DuckDB would answer its COMMIT with a silent rollback.
  lostTransaction(): boolean {
    return this.inTransaction;
  }

  release(broken: boolean): void {
    this.streaming?.close();
    this.lastInsert?.statement.destroySync();
    this.giveBack(!broken && !this.isSpoilt);
  }

  private async finishStream(): Promise<void> {
    const { streaming } = this;
    this.streaming = null;
    await streaming?.fetchRest();
  }

  private async send(
    sql: string,
    args: readonly unknown[],
    decimalPositions: readonly number[],
    how: "run" | "stream",
  ): Promise<api.DuckDBResult> {
    const statement = this.lastInsert?.sql === sql ? this.lastInsert.statement : await this.prepare(sql);
    try {
      bindAll(this.duck, statement, args, decimalPositions);
      return await statement[how]();
    } catch (error) {
      throw explained(error);
    } finally {
      if (statement !== this.lastInsert?.statement) statement.destroySync();
    }
  }

  /** Preparing refuses several statements in one text, as the other drivers do. */
  private async prepare(sql: string): Promise<api.DuckDBPreparedStatement> {
    const { INSERT, TRANSACTION } = this.duck.StatementType;
    const statement = await this.session.prepare(sql);
    this.isSpoilt ||= statement.statementType === TRANSACTION;
    if (statement.statementType === INSERT && statement.parameterCount > 0 && !/\b(SELECT|FROM)\b/i.test(sql)) {
      this.lastInsert?.statement.destroySync();
      this.lastInsert = { sql, statement };
    }
    return statement;
  }
}
