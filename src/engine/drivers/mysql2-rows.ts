import type { FieldPacket, Query as Command, ResultSetHeader } from "mysql2";
import { DATE_TIME, JSON_TYPE, UNKNOWN, type SqlType } from "../../sql/types.js";
import { Rows } from "../results/rows.js";
import { CURSOR_ROWS, exactInteger, type Cursor, type RawResult } from "./driver.js";

// Column types of the wire protocol.
const TIMESTAMP = 7;
const LONGLONG = 8;
const DATETIME = 12;
const JSON_COLUMN = 245;

function typeOf(field: FieldPacket): SqlType {
  if (field.columnType === TIMESTAMP || field.columnType === DATETIME) return DATE_TIME;
  return field.columnType === JSON_COLUMN || field.extendedFormat === "json" ? JSON_TYPE : UNKNOWN;
}

export function rowsResult(rows: unknown[][], fields: readonly FieldPacket[]): RawResult {
  for (const row of rows) {
    for (let index = 0; index < row.length; index++) {
      const cell = row[index];
      // A Buffer is a view of the network's memory, and not equal to a plain Uint8Array.
      if (cell instanceof Uint8Array) row[index] = new Uint8Array(cell);
      else if (typeof cell === "string" && fields[index]!.columnType === LONGLONG) {
        row[index] = exactInteger(cell);
      }
    }
  }
  const columns = fields.map((field) => ({ name: field.name, type: typeOf(field) }));
  return { rows: Rows.of(rows), columns, rowCount: rows.length, generatedId: null };
}

export function headerResult({ affectedRows, insertId }: ResultSetHeader): RawResult {
  const generatedId = insertId ? exactInteger(String(insertId)) : null;
  return { rows: Rows.of([]), columns: [], rowCount: affectedRows, generatedId };
}

interface Socket {
  pause(): void;
  resume(): void;
  on(event: "error", listener: (error: Error) => void): unknown;
  off(event: "error", listener: (error: Error) => void): unknown;
}

/** The server sends a whole result unasked, so the cursor pauses the socket while its reader lags. */
export class SocketCursor implements Cursor {
  readonly #socket: Socket;
  private fields: readonly FieldPacket[] = [];
  private rows: unknown[][] = [];
  private mode: "pausing" | "buffering" | "discarding" = "pausing";
  private ended = false;
  private failure: Error | null = null;
  private wake: () => void = () => {};

  constructor(socket: Socket, command: Command) {
    this.#socket = socket;
    const end = (error?: Error): void => {
      socket.off("error", end);
      this.failure ??= error ?? null;
      this.ended = true;
      this.wake();
    };
    // A lost connection is reported on the socket, not on the command.
    socket.on("error", end);
    command.on("error", end).on("end", () => end());
    command.on("fields", (fields: unknown) => (this.fields = (fields ?? []) as FieldPacket[]));
    command.on("result", (row: unknown) => this.receive(row));
  }

  async read(): Promise<RawResult> {
    if (!this.ended && this.rows.length < CURSOR_ROWS) await this.flow();
    if (this.failure) throw this.failure;
    return rowsResult(this.rows.splice(0), this.fields);
  }

  async close(): Promise<void> {
    this.mode = "discarding";
    this.rows = [];
    if (!this.ended) await this.flow();
  }

  /** Takes the rest of the result into memory, because another statement needs the socket. */
  giveWay(): void {
    if (this.ended || this.mode !== "pausing") return;
    this.mode = "buffering";
    this.#socket.resume();
  }

  private flow(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      this.#socket.resume();
    });
  }

  private receive(row: unknown): void {
    if (this.mode === "discarding" || !Array.isArray(row)) return;
    if (this.rows.push(row) >= CURSOR_ROWS && this.mode === "pausing") {
      this.#socket.pause();
      this.wake();
    }
  }
}
