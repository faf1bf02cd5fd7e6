// Parquet's types as column types, and its values as cells that have lost nothing.
// https://parquet.apache.org/docs/file-format/types/logicaltypes/
import type { ParquetParsers, SchemaElement, SchemaTree } from "hyparquet";
import { cellText, jsonOf } from "../export/cell-text.js";
import { cellOf, parseJson } from "../tables/json-values.js";
import type { ColumnType } from "../types.js";
import type { Cell } from "../values/cells.js";

export interface ParquetColumn {
  readonly type: ColumnType;
  /** Never given null. */
  readonly cell: (value: unknown) => Cell;
}

const NANOSECONDS = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };
const SECOND = 1_000_000_000n;

/** In UTC. A moment that no calendar holds, which some programs write for infinity, stays a number. */
function timestampText(nanoseconds: bigint): string {
  const fraction = ((nanoseconds % SECOND) + SECOND) % SECOND;
  const date = new Date(Number((nanoseconds - fraction) / NANOSECONDS.MILLIS));
  if (Number.isNaN(date.getTime())) return String(nanoseconds);
  const digits = `.${String(fraction).padStart(9, "0")}`.replace(/\.?0*$/, "");
  return date.toISOString().replace("T", " ").replace(".000Z", digits);
}

/** The reader's own parsers stop at milliseconds, and round long numbers in JSON. */
export const EXACT_PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: (count) => timestampText(count * NANOSECONDS.MILLIS),
  timestampFromMicroseconds: (count) => timestampText(count * NANOSECONDS.MICROS),
  timestampFromNanoseconds: timestampText,
  dateFromDays: (days) => timestampText(BigInt(days) * 86_400n * SECOND).split(" ")[0],
  jsonFromBytes: (bytes) => bytes && new TextDecoder().decode(bytes),
};

const numberCell = (value: unknown): Cell => ({ kind: "number", text: String(value) });

/** A decimal is stored as a whole number, which may be in bytes with the highest first. */
function decimalCell(value: unknown, scale: number): Cell {
  const units =
    value instanceof Uint8Array
      ? BigInt.asIntN(
          value.length * 8,
          value.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
        )
      : BigInt(value as number | bigint);
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  const text = scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  return numberCell(units < 0n ? `-${text}` : text);
}

/** NaN is text, which is read as no value. A 32-bit 1.1 is 1.1, and not 1.100000023841858. */
function floatCell(value: number, isSingle: boolean): Cell {
  if (!Number.isFinite(value)) return String(value);
  for (let digits = 1; isSingle && digits <= 9; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return numberCell(shorter);
  }
  return numberCell(value);
}

function timeUnit({ logical_type: logical, converted_type: converted }: SchemaElement): bigint | null {
  if (logical?.type === "TIME") return NANOSECONDS[logical.unit];
  return converted === "TIME_MILLIS" ? NANOSECONDS.MILLIS : converted === "TIME_MICROS" ? NANOSECONDS.MICROS : null;
}

export function parquetColumn({ element, children }: SchemaTree): ParquetColumn {
  const { type, logical_type: logical, converted_type: converted } = element;
  const kind = converted ?? logical?.type;
  const unit = timeUnit(element);
  if (children.length > 0 || element.repetition_type === "REPEATED" || kind === "GEOMETRY" || kind === "GEOGRAPHY")
    return { type: "json", cell: (value) => cellOf(parseJson(jsonOf(value), 1)) };
  if (kind === "JSON") return { type: "json", cell: (value) => cellOf(parseJson(value as string, 1)) };
  if (kind === "DECIMAL") return { type: "numeric", cell: (value) => decimalCell(value, element.scale ?? 0) };
  if (kind === "DATE") return { type: "date", cell: String };
  if (unit !== null)
    return { type: "time", cell: (value) => timestampText(BigInt(value as number | bigint) * unit).split(" ")[1]! };
  if (type === "INT96" || kind?.startsWith("TIMESTAMP")) {
    const zone = logical?.type === "TIMESTAMP" && logical.isAdjustedToUTC ? "Z" : "";
    return { type: "dateTime", cell: (value) => `${value as string}${zone}` };
  }
  if (type === "BOOLEAN") return { type: "boolean", cell: cellOf };
  if (type === "INT32") return { type: "integer", cell: numberCell };
  if (type === "INT64") return { type: "bigInteger", cell: numberCell };
  if (type === "FLOAT" || type === "DOUBLE" || kind === "FLOAT16")
    return { type: "double", cell: (value) => floatCell(value as number, type === "FLOAT") };
  if (kind === undefined) return { type: "binary", cell: cellText };
  return {
    type: "text",
    cell: (value) => (value instanceof Uint8Array ? new TextDecoder().decode(value) : (value as string)),
  };
}
