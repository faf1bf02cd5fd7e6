// A file's cells, and how they become the values of a type.
import { isTooDeep } from "../limits.js";
import type { ColumnType, DateOrder, DecimalMark } from "../types.js";
import { dateOfDayNumber, instantOf, readDate, readTime, type WrittenDate } from "./dates.js";
import { integerOf, readNumber } from "./numbers.js";

/** A JSON value that is not a string, as its JSON text. */
export interface Literal {
  readonly kind: "number" | "boolean" | "nested";
  readonly text: string;
  /** Whether it holds a number that `JSON.parse` would round. */
  readonly rounds?: boolean;
}

export type Cell = string | Literal | null;

/** How one column's cells are read. */
export interface Reading {
  readonly type: ColumnType;
  readonly dateOrder: DateOrder;
  readonly decimalMark: DecimalMark;
  /** Whether dates are a spreadsheet's day numbers. */
  readonly dayNumbers: boolean;
}

/** Ways to write "no value". They are NULL in any column but one of text, where NA may be Namibia. */
const NO_VALUE = new Set(["", "-", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "\\N"]);

const BOOLEANS = new Map([
  ...["true", "t", "yes", "y", "1"].map((word) => [word, true] as const),
  ...["false", "f", "no", "n", "0"].map((word) => [word, false] as const),
]);

export const SMALL_INTEGER = /^(?:0|-?[1-9]\d{0,8})$/;

export function meansNoValue(text: string): boolean {
  return text.length <= 4 && NO_VALUE.has(text);
}

export function textOf(cell: string | Literal): string {
  return typeof cell === "string" ? cell : cell.text;
}

export function readBoolean(text: string): boolean | undefined {
  return BOOLEANS.get(text.toLowerCase());
}

export function readJson(text: string): unknown {
  try {
    return isTooDeep(text) ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Bytes as they are exported: `\x01ff`. */
export function readBytes(text: string): Uint8Array | undefined {
  if (text.length % 2 !== 0 || !/^\\x[\da-f]*$/i.test(text)) return undefined;
  return Uint8Array.from({ length: text.length / 2 - 1 }, (_, at) =>
    Number.parseInt(text.slice(2 * at + 2, 2 * at + 4), 16),
  );
}

function readInteger(text: string, mark: DecimalMark, bits: number): bigint | undefined {
  const number = readNumber(text, mark);
  const integer = number && integerOf(number);
  return integer !== null && BigInt.asIntN(bits, integer) === integer ? integer : undefined;
}

function textReader({ type, dateOrder, decimalMark, dayNumbers }: Reading): (text: string) => unknown {
  const dateOf = (text: string): WrittenDate | null =>
    dayNumbers ? dateOfDayNumber(Number(readNumber(text, decimalMark)?.plain)) : readDate(text, dateOrder);
  switch (type) {
    case "integer":
      return (text) => {
        if (SMALL_INTEGER.test(text)) return Number(text);
        const integer = readInteger(text, decimalMark, 32);
        return integer === undefined ? undefined : Number(integer);
      };
    case "bigInteger":
      return (text) => readInteger(text, decimalMark, 64);
    case "double":
      return (text) => {
        const value = Number(readNumber(text, decimalMark)?.plain);
        return Number.isFinite(value) ? value : undefined;
      };
    case "numeric":
      return (text) => readNumber(text, decimalMark)?.plain;
    case "boolean":
      return readBoolean;
    case "date":
      return (text) => {
        const date = dateOf(text);
        return date && (date.time ?? "00:00:00") === "00:00:00" ? date.day : undefined;
      };
    case "dateTime":
      return (text) => {
        const date = dateOf(text);
        return date ? instantOf(date) : undefined;
      };
    case "time":
      return (text) => readTime(text) ?? undefined;
    case "binary":
      return readBytes;
    default:
      return readJson;
  }
}

/** Gives `undefined` for a cell that is not of the type. `stringsAreJson` is for CSV, whose cells may hold JSON text. */
export function converterFor(reading: Reading, stringsAreJson: boolean): (cell: Cell) => unknown {
  if (reading.type === "text") return (cell) => (cell === null ? null : textOf(cell));
  const read = textReader(reading);
  const readLiteral = textReader({ ...reading, decimalMark: "point" });
  const keepsStrings = reading.type === "json" && !stringsAreJson;
  return (cell) => {
    if (cell === null) return null;
    if (typeof cell !== "string") return readLiteral(cell.text);
    if (keepsStrings) return cell;
    const text = cell.trim();
    return meansNoValue(text) ? null : read(text);
  };
}
