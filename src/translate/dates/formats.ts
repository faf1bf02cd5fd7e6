// Each database's formats become pieces, and the pieces become dateFormat() or dateParse().
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { isText } from "../../sql/types/sql-type.js";
import {
  COMPONENTS,
  fieldsIn,
  type FormatField,
  type FormatPart,
  isClockField,
  isWordField,
  obstacleToParsing,
} from "../../sql/types/time/date-format.js";
import { caseWhen, cast, dateFormat, dateParse, dateTrunc, extract, func, literal, t } from "../builders.js";
import { wholeSecond } from "./calendar.js";
import { instantOf, monthNumber, two } from "./literals.js";
import { marked } from "./marks.js";
import { digitsOf, zeroPadded } from "./numbers.js";
import type { Site } from "./rules.js";
import {
  differs,
  isNull,
  isTime,
  isUnknown,
  momentLiteral,
  textIn,
  toDay,
  toInstant,
  toWholeSeconds,
} from "./values.js";

/** What the library's formats have no field for. */
export interface Computed {
  readonly write: (date: Expression) => Expression;
  /** The number that it spells. */
  readonly number?: (date: Expression) => Expression;
  /** The field that reads its text back. */
  readonly readAs?: FormatField;
}

export type Piece = FormatPart | Computed;

/** A field of the library, or several pieces. */
export type Code = FormatField | Computed | readonly Piece[];

export const piecesOfCode = (code: Code): readonly Piece[] =>
  typeof code === "string" ? [{ field: code }] : "write" in code ? [code] : code;

export const computedNumber = (number: (date: Expression) => Expression, width = 1): Computed => ({
  write: (date) => (width === 1 ? digitsOf(number(date)) : zeroPadded(number(date), width)),
  number,
});

export const altered = (field: FormatField, change: (text: Expression) => Expression, readAs = field): Computed => ({
  write: (date) => change(dateFormat(date, field)),
  readAs,
});

export const spacePadded = (field: FormatField): Computed => altered(field, (text) => func.lpad(text, 2, " "));

/** The first digits of the fraction of a second. */
export function fractionDigits(count: number): Code {
  if (count === 3 || count === 6) return count === 3 ? "SSS" : "SSSSSS";
  if (count > 6) return [{ field: "SSSSSS" }, { text: "0".repeat(count - 6) }];
  return altered("SSSSSS", (text) => func.substr(text, 1, count));
}

export function ordinalSuffix(number: Expression): Expression {
  const last = number.mod(10);
  return caseWhen(
    [number.mod(100).between(11, 13), "th"],
    [last.eq(1), "st"],
    [last.eq(2), "nd"],
    [last.eq(3), "rd"],
  ).else("th");
}

/** The pieces of a format whose codes start with `%`. `other` says what an unlisted code gives. */
export function percentPieces(
  format: string,
  codes: Readonly<Record<string, Code>>,
  other: (letter: string) => Piece | null,
  parts = /%(.)|[^%]+|%/gs,
): Piece[] | null {
  const pieces: Piece[] = [];
  for (const [text, letter] of format.matchAll(parts)) {
    const code = letter === undefined || letter === "%" ? [{ text: letter ?? text }] : codes[letter];
    const found = code ? piecesOfCode(code) : other(letter!);
    if (!found) return null;
    pieces.push(...[found].flat());
  }
  return pieces;
}

/** The library's format for these parts. */
function formatOf(parts: readonly FormatPart[]): string {
  let format = "";
  for (const part of parts) {
    if ("text" in part) format += part.text.replace(/[a-z[]+/gi, "[$&]");
    else format += (format.endsWith(part.field[0]!) ? "[]" : "") + part.field;
  }
  return format;
}

const NUMBERS: Readonly<Partial<Record<FormatField, string>>> = {
  YYYY: "year",
  GGGG: "isoyear",
  Q: "quarter",
  MM: "month",
  M: "month",
  WW: "week",
  DD: "day",
  D: "day",
  DDDD: "doy",
  HH: "hour",
  H: "hour",
  mm: "minute",
  m: "minute",
};

function numberOf(piece: Piece, date: Expression): Expression | undefined {
  if (!("field" in piece)) return "write" in piece ? piece.number?.(date) : undefined;
  const field = NUMBERS[piece.field];
  return field ? extract(field, date) : piece.field === "ss" ? wholeSecond(date) : undefined;
}

/** The date that the text of a format spells, for those that are commonly read as dates again. */
const SPELLED = new Map<string, (date: Expression) => Expression>([
  ["YYYY-01-01", (date) => dateTrunc("year", toDay(date))],
  ["YYYY-MM-01", (date) => dateTrunc("month", toDay(date))],
  ["YYYY-MM-DD", toDay],
  ["YYYY-MM-DD 00:00:00", (date) => toInstant(toDay(date))],
  ["YYYY-MM-DD HH:00:00", (date) => dateTrunc("hour", toInstant(date))],
  ["YYYY-MM-DD HH:mm:00", (date) => dateTrunc("minute", toInstant(date))],
  ["YYYY-MM-DD HH:mm:ss", (date) => toWholeSeconds(toInstant(date))],
]);

export function formatted(given: Expression, pieces: readonly Piece[]): Expression {
  const showsDay = pieces.some((piece) => "write" in piece || ("field" in piece && !isClockField(piece.field)));
  const date = isTime(given) && showsDay ? toInstant(given) : given;
  const texts: (string | Expression)[] = [];
  let run: FormatPart[] = [];
  const endRun = (): void => {
    if (fieldsIn(run).length > 0) texts.push(dateFormat(date, formatOf(run)));
    else if (run.length > 0) texts.push(run.map((part) => ("text" in part ? part.text : "")).join(""));
    run = [];
  };
  for (const piece of pieces) {
    if ("write" in piece) {
      endRun();
      texts.push(piece.write(date));
    } else run.push(piece);
  }
  endRun();
  const [first = "", ...rest] = texts;
  if (typeof first === "string" && rest.length === 0) return caseWhen([date.isNot(null), first]);
  const text = rest.reduce<Expression>(
    (sum, each) => sum.concat(each),
    typeof first === "string" ? literal(first) : first,
  );
  const { node } = text;
  if (pieces.length === 1) return marked(text, { number: numberOf(pieces[0]!, date) });
  return marked(text, { date: node.kind === "dateFormat" ? SPELLED.get(node.format)?.(date) : undefined });
}

/** A constant is read here, so that the code shows the date. */
function parsedConstant(text: string, parts: readonly FormatPart[], site: Site): Expression | null {
  const found = { year: "", month: "1", day: "1", hour: "0", minute: "0", second: "0", half: "" };
  let rest = text;
  for (const part of parts) {
    if ("text" in part) {
      rest = rest.replace(/[a-z\d]/i.test(part.text) ? part.text : /^[^a-z\d]+/i, "");
      continue;
    }
    const { field } = part;
    const isWord = isWordField(field);
    const [match, value] =
      (isWord ? /^\s*([a-z]+)/i : field === "YYYY" ? /^\s*(\d{4})/ : /^\s*(\d\d?)/).exec(rest) ?? [];
    if (!match || !value) return null;
    found[COMPONENTS[field]!] = isWord && field !== "A" ? String(monthNumber(value)) : value;
    rest = rest.slice(match.length);
  }
  const hour = found.half ? (Number(found.hour) % 12) + (/^p/i.test(found.half) ? 12 : 0) : Number(found.hour);
  if (rest.trim() || hour > 23 || Number(found.minute) > 59 || Number(found.second) > 59) return null;
  const instant = instantOf(
    [found.year, found.month, found.day],
    `${two(hour)}:${two(found.minute)}:${two(found.second)}`,
    site.context.reading.dates,
  );
  return instant && momentLiteral({ instant, hasTime: fieldsIn(parts).some(isClockField) });
}

/** Text as a date or a timestamp, or null where dateParse() cannot read these pieces. */
export function parsed(value: Expression, pieces: readonly Piece[], site: Site): Expression | null {
  if (pieces.some((piece) => "write" in piece && !piece.readAs)) return null;
  const parts = pieces.map((piece) => ("write" in piece ? { field: piece.readAs! } : piece));
  if (obstacleToParsing(parts)) return null;
  const constant = textIn(value);
  const known = constant === null ? null : parsedConstant(constant, parts, site);
  if (known) return known;
  differs(
    site,
    "text as a date",
    "This text is assumed to fit its format. Where it does not, some databases give NULL and others fail.",
  );
  const isString = isText(value.node.type) || (isUnknown(value) && !isNull(value));
  return dateParse(isString ? value : cast(value, t.string()), formatOf(parts));
}
