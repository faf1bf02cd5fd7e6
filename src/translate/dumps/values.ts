// From a dump's constants to the values of their columns, without the translator.
import { portable } from "../../schema/align-keys.js";
import type { ColumnDescription } from "../../schema/description.js";
import { isInteger, isJson, isText, type SqlType } from "../../sql/types/sql-type.js";
import { parseTimestamp } from "../../sql/types/time/parse-timestamp.js";
import { isDay, isTime, isTimestampWithoutDate } from "../../sql/types/time/temporal-text.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { dayText, parseMoment, parseTime } from "../dates/literals.js";
import { booleanOf } from "../definitions/defaults.js";
import { bytesOf } from "../expressions/literals.js";
import type { Reading } from "../reading.js";
import type { Cell } from "./rows.js";
import type { Settings } from "./rules.js";

/** An expression that is no constant, which the database has to compute. */
export class Computed {
  constructor(readonly span: Syntax.Span) {}
}

/** MySQL's 0000-00-00, which stands for no date. */
export const ZERO_DATE = Symbol("zero date");

/** A constant that is no value of its column's type. */
export class Misfit {
  constructor(readonly text: string) {}
}

/** How the file's bytes became the script's text. */
export interface Encoding {
  bytesOf(text: string): Uint8Array;
  /** A string of the script as the text that it stands for. Null where it holds bytes that are no text. */
  textOf(text: string): string | null;
}

const WHOLE = /^[+-]?\d+$/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$|^(NaN|-?Infinity)$/i;
const ZEROS = /^0000-00-00(?: 00:00:00(?:\.0+)?)?$/;
const ISO_MOMENT = /^\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(?:\.\d+)?$/;
const DASHED_UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const UUID_DIGITS = 32;

function integerOf(text: string): number | bigint | undefined {
  if (WHOLE.test(text)) return text.length < 16 ? Number(text) : BigInt(text);
  const number = NUMBER.test(text) ? Math.sign(Number(text)) * Math.round(Math.abs(Number(text))) : Number.NaN;
  return Number.isSafeInteger(number) ? number : undefined;
}

const numberOfBytes = (bytes: Uint8Array): bigint => bytes.reduce((sum, byte) => sum * 256n + BigInt(byte), 0n);

/** Casts within one of these groups change nothing that storing the value would not change too. */
function groupOf(type: SqlType): string {
  if (isInteger(type)) return "integer";
  return isText(type) || isJson(type) || type.name === "custom" || type.name === "array" ? "text" : type.name;
}

/** Reads the cells of one column. */
export class CellReader {
  private readonly type: SqlType;
  /** How many bytes a BIT column has, and 0 for any other. */
  private readonly bitBytes: number;
  private readonly castGroups = new Map<string, string>();
  private readonly dateRules: Parameters<typeof parseMoment>[1];

  constructor(
    private readonly column: ColumnDescription,
    private readonly reading: Reading,
    { literalOrder }: Settings,
    private readonly encoding: Encoding,
  ) {
    this.type = portable(column);
    const bits = /^bit\b(?:\((\d+)\))?/i.exec(column.declaredType);
    this.bitBytes = bits ? Math.ceil(Number(bits[1] ?? 1) / 8) : 0;
    this.dateRules = { literalOrder, firstShortYear: reading.dates.firstShortYear };
  }

  /** A value of the column's type, with JSON as its text; undefined for DEFAULT; or a Computed, a Misfit or ZERO_DATE. */
  read(cell: Cell): unknown {
    if (cell === null) return null;
    if (typeof cell === "string") return this.fromText(cell);
    switch (cell.kind) {
      case "null":
        return null;
      case "default":
        return undefined;
      case "string":
      case "typedLiteral":
        return this.fromText(cell.value);
      case "number":
        return this.fromNumber(cell.text);
      case "boolean":
        return this.fromNumber(cell.value ? "1" : "0");
      case "bytes":
        return this.fromBytes(bytesOf(cell.digits));
      case "bits":
        return isText(this.type) ? cell.digits : this.fromNumber(String(BigInt(`0b0${cell.digits}`)));
      case "unary":
        if (cell.operator === "BINARY" && cell.operand.kind === "string")
          return this.fromBytes(this.encoding.bytesOf(cell.operand.value));
        if (cell.operator === "-" && cell.operand.kind === "number") return this.fromNumber(`-${cell.operand.text}`);
        break;
      case "cast": {
        const value = cell.style === null && this.isNeedless(cell.type) ? this.read(cell.operand) : new Computed(cell);
        if (!(value instanceof Computed)) return value;
        break;
      }
      case "call":
        if (cell.name === "nextval" && this.column.numbering) return undefined;
    }
    return new Computed(cell);
  }

  private isNeedless({ name }: Syntax.DataType): boolean {
    if (!this.castGroups.has(name)) this.castGroups.set(name, groupOf(this.reading.definitions.readType(name).type));
    const group = this.castGroups.get(name);
    return group === "text" || group === groupOf(this.column.type) || group === groupOf(this.type);
  }

  private fromNumber(text: string): unknown {
    if (this.type.name !== "binary" || this.bitBytes === 0 || !/^\d+$/.test(text)) return this.fromText(text);
    return bytesOf(
      BigInt(text)
        .toString(16)
        .padStart(this.bitBytes * 2, "0"),
    );
  }

  private fromBytes(bytes: Uint8Array): unknown {
    const { type } = this;
    if (type.name === "binary") return bytes;
    if (isInteger(type) || type.name === "boolean") return this.fromText(String(numberOfBytes(bytes)));
    const isMoment = type.name === "date" || type.name === "dateTime";
    const text = (isMoment && this.reading.dumps.momentOfBytes(bytes)) || new TextDecoder().decode(bytes);
    return text.includes("\uFFFD") ? new Misfit(text) : this.fromText(text);
  }

  private fromText(text: string): unknown {
    return this.convert(text) ?? new Misfit(text);
  }

  private convert(text: string): unknown {
    const { type } = this;
    switch (type.name) {
      case "integer":
      case "smallInteger":
      case "bigInteger":
        return integerOf(text.trim());
      case "double":
        return NUMBER.test(text) ? Number(text) : undefined;
      case "numeric": {
        // Money has its sign and its groups.
        const digits = NUMBER.test(text) ? text : text.replace(/^(-?)\$([\d,]+(?:\.\d+)?)$/, "$1$2");
        const plain = digits === text ? text : digits.replaceAll(",", "");
        return NUMBER.test(plain) ? plain : undefined;
      }
      case "boolean":
        // MySQL writes a BIT(1) as a byte.
        return booleanOf(text === "\0" ? "0" : text === "\u0001" ? "1" : text) ?? integerOf(text);
      case "binary":
        return this.reading.dumps.bytesOfText?.(text) ?? this.encoding.bytesOf(text);
      case "date":
      case "dateTime":
        return ZEROS.test(text) ? ZERO_DATE : this.moment(text);
      case "time":
        return isTime(text) ? text : parseTime(text);
      case "json":
      case "jsonb":
        return isJson(this.column.type)
          ? this.encoding.textOf(text)
          : this.reading.dumps.jsonOfContainer(text, this.column.type);
      case "enum":
        return type.members!.includes(text) ? text : undefined;
      default:
        // Where a database has no type for UUIDs, Aludel keeps their digits.
        if (type.size === UUID_DIGITS && DASHED_UUID.test(text)) return text.replaceAll("-", "").toLowerCase();
        return this.encoding.textOf(text);
    }
  }

  private moment(text: string): unknown {
    const isDate = this.type.name === "date";
    if (isDate ? isDay(text) : isTimestampWithoutDate(text)) return text;
    const instant = ISO_MOMENT.test(text)
      ? parseTimestamp(text)
      : (parseMoment(text, this.dateRules, !isDate)?.instant ?? parseTimestamp(text));
    return instant && isDate ? dayText(instant) : instant;
  }
}
