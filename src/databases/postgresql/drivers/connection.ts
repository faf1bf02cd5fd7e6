import type {
  Cursor,
  DriverConnection,
  Interrupter,
  IsolationLevel,
  Query,
  RawResult,
} from "../../../engine/drivers/driver.js";
import { CURSOR_ROWS } from "../../../engine/drivers/driver.js";
import { Rows } from "../../../engine/results/rows.js";
import { firstWord } from "../../../syntax/fragments.js";
import { POSTGRESQL_LEXICAL_RULES } from "../lexical-rules.js";
import { columnOf, parsePrimitives } from "./types.js";

/** An answer with every cell still in PostgreSQL's text form. */
export interface PostgresReply {
  readonly rows: unknown[][];
  readonly fields: readonly { name: string; dataTypeID: number }[];
  readonly command?: string;
  readonly rowCount?: number | null;
}

/** The little in which PGlite and pg differ. */
export interface PostgresSession {
  send(sql: string, args: readonly unknown[]): Promise<PostgresReply>;
  release(broken: boolean): void;
  /** Sends a query outside any transaction, where a preparation that has gone stale can be made again. */
  sendAlone?(query: Query, args: readonly unknown[]): Promise<PostgresReply>;
  /** Whether the server is known to have no transaction open. */
  readonly isIdle?: boolean;
  /** Whether only a transaction keeps the session on one server process. */
  readonly isPooled?: boolean;
  readonly interrupter?: Interrupter;
}

// The database would wait for rows that neither pg nor PGlite sends, and the connection would never answer again.
function copiesFromClient(sql: string): boolean {
  return /\bFROM\s+STDIN\b/i.test(sql) && firstWord(sql, POSTGRESQL_LEXICAL_RULES) === "COPY";
}

function rawResult({ rows, fields, rowCount }: PostgresReply): RawResult {
  parsePrimitives(
    rows,
    fields.map((field) => field.dataTypeID),
  );
  const columns = fields.map(({ name, dataTypeID }) => columnOf(name, dataTypeID));
  return { rows: Rows.of(rows), columns, rowCount: rowCount ?? rows.length, generatedId: null };
}

function cursorOver(whole: RawResult): Cursor {
  const rows = whole.rows.tuples();
  let next = 0;
  return { read: () => ({ ...whole, rows: Rows.of(rows.slice(next, (next += CURSOR_ROWS))) }), close: () => {} };
}

let cursors = 0;

export class PostgresConnection implements DriverConnection {
  readonly interrupter: Interrupter | undefined;
  private readonly session: PostgresSession;
  private autocommit = false;
  private isAlone = false;

  constructor(session: PostgresSession) {
    this.session = session;
    this.interrupter = session.interrupter;
  }

  run(query: Query, args: readonly unknown[]): Promise<RawResult> {
    if (this.isAlone) return this.session.sendAlone!(query, args).then(rawResult);
    if (!copiesFromClient(query.sql)) return this.fetch(query.sql, args);
    return Promise.reject(new Error("COPY FROM STDIN is not supported. Use insert() with a list of rows."));
  }

  async openCursor(sql: string, args: readonly unknown[]): Promise<Cursor> {
    if (this.autocommit && this.session.isPooled) return cursorOver(await this.fetch(sql, args));
    const name = `aludel_cursor_${++cursors}`;
    // Only a held cursor outlives the statement that declares it where there is no transaction.
    const hold = this.autocommit ? " WITH HOLD" : "";
    await this.session.send(`DECLARE ${name} NO SCROLL CURSOR${hold} FOR ${sql}`, args);
    return {
      read: () => this.fetch(`FETCH ${CURSOR_ROWS} FROM ${name}`, []),
      close: () => this.command(`CLOSE ${name}`),
    };
  }

  async command(sql: string): Promise<void> {
    await this.session.send(sql, []);
  }

  beginAlone(): boolean {
    return (this.isAlone = this.session.isIdle === true);
  }

  async begin(level: IsolationLevel | null): Promise<void> {
    this.autocommit = level === "AUTOCOMMIT";
    if (!this.autocommit) await this.command(level ? `BEGIN ISOLATION LEVEL ${level}` : "BEGIN");
  }

  async commit(): Promise<void> {
    const { command } = await this.session.send("COMMIT", []);
    // PostgreSQL answers the COMMIT of a failed transaction with no error, only this tag.
    if (command === "ROLLBACK") {
      const message =
        "The transaction was rolled back, because a statement in it had failed. " +
        "To carry on after an error, run that statement inside beginNested().";
      throw Object.assign(new Error(message), { code: "25P02" });
    }
  }

  rollback(): Promise<void> {
    return this.command("ROLLBACK");
  }

  // A failed transaction stays open, and refuses statements until it is rolled back.
  lostTransaction(): boolean {
    return false;
  }

  release(broken: boolean): void {
    this.session.release(broken);
  }

  private fetch(sql: string, args: readonly unknown[]): Promise<RawResult> {
    return this.session.send(sql, args).then(rawResult);
  }
}
