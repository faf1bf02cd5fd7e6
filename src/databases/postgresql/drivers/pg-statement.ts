import type * as pg from "pg";
import type { PostgresReply } from "./connection.js";

type Fields = PostgresReply["fields"];

/** A statement that the server keeps under a name. */
export interface Preparation {
  readonly name: string;
  /** Its columns, once it has run. The server refuses to run it with any others. */
  fields: Fields | null;
}

export interface Request {
  readonly sql: string;
  readonly args: readonly unknown[];
  readonly preparation: Preparation | null;
  /** A query that runs first in the same transaction, and whose answer is dropped. */
  readonly prelude: string | null;
  /** The names of preparations to free first. */
  readonly toClose: readonly string[];
}

const NO_FIELDS: Fields = [];
const UNNAMED_PORTAL = { type: "P", name: "" };

function toWire(value: unknown): string | Buffer | null {
  if (value === null || value === undefined) return null;
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  return String(value as string);
}

/**
 * One round trip, through pg's interface for custom queries. Unlike pg's own query it leaves cells as text, and can
 * free a preparation. The extended protocol refuses several statements in one text, as the other drivers do.
 */
export class PgStatement implements pg.Submittable {
  /** pg wraps this where the URL sets `query_timeout`. */
  callback: (error: Error | null, reply?: PostgresReply) => void;
  private readonly request: Request;
  private isInPrelude: boolean;
  private fields: Fields;
  private readonly rows: unknown[][] = [];
  private tag = "";

  constructor(request: Request, callback: PgStatement["callback"]) {
    this.request = request;
    this.callback = callback;
    this.isInPrelude = request.prelude !== null;
    this.fields = request.preparation?.fields ?? NO_FIELDS;
  }

  submit(connection: pg.Connection): void {
    const { sql, args, preparation, prelude, toClose } = this.request;
    const name = preparation?.name ?? "";
    const isNew = !preparation?.fields;
    connection.stream.cork();
    for (const unused of toClose) connection.close({ type: "S", name: unused }, true);
    if (prelude !== null) {
      connection.parse({ name: "", text: prelude, types: [] }, true);
      connection.bind({}, true);
      connection.execute(null, true);
    }
    if (isNew) connection.parse({ name, text: sql, types: [] }, true);
    connection.bind({ statement: name, values: args.map(toWire) }, true);
    if (isNew) connection.describe(UNNAMED_PORTAL, true);
    connection.execute(null, true);
    connection.sync();
    connection.stream.uncork();
  }

  handleRowDescription({ fields }: { fields: Fields }): void {
    this.fields = fields;
  }

  handleDataRow({ fields }: { fields: unknown[] }): void {
    if (!this.isInPrelude) this.rows.push(fields);
  }

  handleCommandComplete({ text }: { text: string }): void {
    if (this.isInPrelude) this.isInPrelude = false;
    else this.tag = text;
  }

  /** Only now has a statement outside a transaction been committed. */
  handleReadyForQuery(): void {
    const { rows, fields, tag } = this;
    const count = parseInt(tag.slice(tag.lastIndexOf(" ") + 1), 10);
    this.callback(null, { rows, fields, command: tag, rowCount: Number.isNaN(count) ? null : count });
  }

  handleError(error: Error): void {
    this.callback(error);
  }

  handleCopyInResponse(connection: pg.Connection & { sendCopyFail(reason: string): void }): void {
    connection.sendCopyFail("There are no rows to send.");
    connection.sync();
  }

  handleCopyData(): void {}

  handleEmptyQuery(): void {}
}
