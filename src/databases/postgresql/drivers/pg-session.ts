import type * as pg from "pg";
import type { Interrupter, Query } from "../../../engine/drivers/driver.js";
import { firstWord } from "../../../syntax/fragments.js";
import { POSTGRESQL_LEXICAL_RULES } from "../lexical-rules.js";
import type { PostgresReply, PostgresSession } from "./connection.js";
import type { KeyedClient } from "./pg-cancel.js";
import { PgStatement, type Preparation } from "./pg-statement.js";
import { FOLLOWED_SETTINGS, LOCAL_SETTINGS, OTHER_SETTINGS } from "./settings.js";

export type Client = pg.PoolClient & KeyedClient;

const MOST_PREPARATIONS = 200;
const QUERY_CANCELED = "57014";
const NOTHING: readonly string[] = [];

/** The statements that read or give values. Others, such as VACUUM, may refuse to follow a prelude. */
const HAS_VALUES = new Set("SELECT INSERT UPDATE DELETE MERGE WITH VALUES TABLE FETCH EXECUTE".split(" "));

/** The classes of error with which the server refuses a preparation that is gone, or has outlived a change of its tables. */
const IS_STALE = /^(?:0A|22|26|42)/;

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

/**
 * A preparation keeps its parameters' types when a column's type changes, and would then read a timestamp as a day, or
 * compare `citext` as text. These values mean the same in any type that takes them.
 */
function suitsAnyType(value: unknown): boolean {
  if (typeof value === "string") return UUID.test(value);
  return Number.isInteger(value) || typeof value === "bigint" || typeof value === "boolean";
}

const codeOf = (error: unknown): string => String((error as pg.DatabaseError).code);

/** One of pg's clients, for as long as it lives. */
export class PgSession implements PostgresSession {
  readonly interrupter: Interrupter;
  /** Whether a pooler such as PgBouncer may give each transaction another server process. */
  isPooled = false;
  // Truly private, because it holds the password, which a printed connection must not show.
  readonly #client: Client;
  private readonly preparations = new Map<Query, Preparation>();
  private toClose = NOTHING;
  private namesMade = 0;
  /** Whether the server has accepted the values of the last statement, and so may have run it. */
  private wasBound = false;

  constructor(client: Client, interrupt: () => Promise<void>) {
    this.#client = client;
    client.connection.on("bindComplete", () => (this.wasBound = true));
    this.interrupter = {
      interrupt,
      wasInterrupted: (cause) => codeOf(cause) === QUERY_CANCELED,
      disconnect: () => void client.connection.stream.destroy(),
    };
  }

  get isIdle(): boolean {
    return this.#client.getTransactionStatus() === "I";
  }

  async configure(): Promise<void> {
    const answers = await this.#client.query(`${FOLLOWED_SETTINGS}; SELECT pg_backend_pid() AS pid`);
    // A pooler makes up the number that it greets a client with.
    this.isPooled = Number([answers].flat().at(-1)!.rows[0].pid) !== this.#client.processID;
    if (!this.isPooled) await this.#client.query(OTHER_SETTINGS);
  }

  send(sql: string, args: readonly unknown[]): Promise<PostgresReply> {
    const needsSettings = this.isPooled && HAS_VALUES.has(firstWord(sql, POSTGRESQL_LEXICAL_RULES));
    return this.submit(sql, args, null, needsSettings ? LOCAL_SETTINGS : null);
  }

  sendAlone(query: Query, args: readonly unknown[]): Promise<PostgresReply> {
    if (this.isPooled || !query.reusable || !args.every(suitsAnyType)) return this.send(query.sql, args);
    const kept = this.preparations.get(query);
    if (!kept) return this.prepare(query, args);
    return this.submit(query.sql, args, kept, null).catch((error: unknown) => {
      if (this.wasBound || !IS_STALE.test(codeOf(error))) throw error;
      this.forget(query);
      return this.prepare(query, args);
    });
  }

  forget(query: Query): void {
    const kept = this.preparations.get(query);
    if (kept) this.toClose = [...this.toClose, kept.name];
    this.preparations.delete(query);
  }

  release(broken: boolean): void {
    this.#client.release(broken);
  }

  private async prepare(query: Query, args: readonly unknown[]): Promise<PostgresReply> {
    if (this.preparations.size === MOST_PREPARATIONS) this.forget(this.preparations.keys().next().value!);
    const preparation: Preparation = { name: `aludel_${this.#client.processID}_${++this.namesMade}`, fields: null };
    this.preparations.set(query, preparation);
    try {
      const reply = await this.submit(query.sql, args, preparation, null);
      preparation.fields = reply.fields;
      return reply;
    } catch (error) {
      this.forget(query);
      throw error;
    }
  }

  private submit(
    sql: string,
    args: readonly unknown[],
    preparation: Preparation | null,
    prelude: string | null,
  ): Promise<PostgresReply> {
    const request = { sql, args, preparation, prelude, toClose: this.toClose };
    this.toClose = NOTHING;
    this.wasBound = false;
    return new Promise((resolve, reject) => {
      this.#client.query(new PgStatement(request, (error, reply) => (error ? reject(error) : resolve(reply!))));
    });
  }
}
