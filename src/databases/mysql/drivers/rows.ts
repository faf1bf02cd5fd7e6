import type { FieldPacket, Query as Command, ResultSetHeader } from "mysql2";
import {
  type Cursor,
  CURSOR_ROWS,
  exactInteger,
  type RawColumn,
  type RawResult,
} from "../../../engine/drivers/driver.js";
import { shortestFloat } from "../../../engine/drivers/float.js";
import { Rows } from "../../../engine/results/rows.js";
import { BITS, DATE_TIME, JSON_TYPE, TIME, UNKNOWN, type SqlType } from "../../../sql/types/sql-type.js";

// Column types of the wire protocol.
const FLOAT = 4;
const TIMESTAMP = 7;
const LONGLONG = 8;
const TIME_COLUMN = 11;
const DATETIME = 12;
const BIT = 16;
const JSON_COLUMN = 245;
/** TINYINT, SMALLINT, INT, DOUBLE and MEDIUMINT. */
const NUMBERS = new Set([1, 2, 3, 5, 9]);
/** TEXT, VARCHAR and CHAR, or their kin of bytes. */
const TEXTS = new Set([252, 253, 254]);

const BINARY_CHARSET = 63;
const BINARY_FLAG = 128;

function typeOf(field: FieldPacket): SqlType {
  if (field.columnType === TIMESTAMP || field.columnType === DATETIME) return DATE_TIME;
  if (field.columnType === BIT) return BITS;
  if (field.columnType === TIME_COLUMN) return TIME;
  return field.columnType === JSON_COLUMN || field.extendedFormat === "json" ? JSON_TYPE : UNKNOWN;
}

/**
 * Not every statement can be prepared, and one without values need not be, unless it gives rows: in the text protocol
 * the server rounds a FLOAT to six digits.
 */
export function goesAsText(sql: string, word: string, args: readonly unknown[]): boolean {
  if (args.length > 0) return false;
  if (word === "INSERT" || word === "DELETE") return !/\sRETURNING\s/i.test(sql);
  return word !== "SELECT" && word !== "WITH" && word !== "TABLE";
}

/** The servers send some computed values of a BIT column, such as its max(), as decimal digits in place of bits. */
function bytesOf(cell: Uint8Array, { columnType, columnLength = 0, flags }: FieldPacket): Uint8Array {
  const digits = columnType === BIT ? String.fromCharCode(...cell) : "";
  const width = Math.ceil(columnLength / 8);
  const fits = cell.length === width && cell[0]! >> (columnLength - (width - 1) * 8) === 0;
  if (!/^\d+$/.test(digits) || (fits && !(Number(flags) & BINARY_FLAG))) return new Uint8Array(cell);
  const bits = new DataView(new ArrayBuffer(8));
  bits.setBigUint64(0, BigInt(digits));
  return new Uint8Array(bits.buffer.slice(-width));
}

function formOf({ columnType = 0, characterSet }: FieldPacket): RawColumn["form"] {
  if (NUMBERS.has(columnType)) return "number";
  return TEXTS.has(columnType) && characterSet !== BINARY_CHARSET ? "string" : undefined;
}

export function rowsResult(rows: unknown[][], fields: readonly FieldPacket[]): RawResult {
  const columns = fields.map((field) => ({ name: field.name, type: typeOf(field), form: formOf(field) }));
  fields.forEach((field, index) => {
    if (columns[index]!.form) return;
    for (const row of rows) {
      const cell = row[index];
      // A Buffer is a view of the network's memory, and not equal to a plain Uint8Array.
      if (cell instanceof Uint8Array) row[index] = bytesOf(cell, field);
      else if (typeof cell === "string" && field.columnType === LONGLONG) row[index] = exactInteger(cell);
      else if (typeof cell === "number" && field.columnType === FLOAT) row[index] = shortestFloat(cell);
    }
  });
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
  readonly #command: Command;
  private fields: readonly FieldPacket[] = [];
  private rows: unknown[][] = [];
  private mode: "pausing" | "buffering" | "discarding" = "pausing";
  private ended = false;
  private failure: Error | null = null;
  private wake: () => void = () => {};

  constructor(socket: Socket, command: Command) {
    this.#socket = socket;
    this.#command = command;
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

  /** Settles once the server has sent its last row, or has failed. */
  async close(): Promise<void> {
    this.mode = "discarding";
    this.rows = [];
    // Megabytes of rows may be on their way. mysql2 has no public means to skip them unparsed.
    Object.assign(this.#command, { _rowParser: { next: () => null } });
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
