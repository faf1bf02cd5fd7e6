// The formats of to_char() and to_date(), which PostgreSQL took over from Oracle.
// https://www.postgresql.org/docs/15/functions-formatting.html
// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Format-Models.html
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { FormatField } from "../../sql/types/time/date-format.js";
import { dateDiff, dateTrunc, extract, func } from "../builders.js";
import { wholeSecond } from "./calendar.js";
import {
  altered,
  type Code,
  computedNumber,
  fractionDigits,
  ordinalSuffix,
  type Piece,
  piecesOfCode,
} from "./formats.js";
import { toDay, toInstant } from "./values.js";

type NumberOf = (date: Expression) => Expression;

const field =
  (name: string): NumberOf =>
  (date) =>
    extract(name, date);
const weeksInto =
  (name: string): NumberOf =>
  (date) =>
    extract(name, date).add(6).floorDiv(7);
const secondOfDay: NumberOf = (date) => dateDiff("second", dateTrunc("day", toInstant(date)), date);
const twelveHours: NumberOf = (date) => extract("hour", date).add(11).mod(12).add(1);

/** Each number, its width, and the library's fields for it with and without padding. */
const NUMBERS: Readonly<Record<string, readonly [NumberOf, width: number, padded?: FormatField, bare?: FormatField]>> =
  {
    YYYY: [field("year"), 4, "YYYY", "YYYY"],
    RRRR: [field("year"), 4, "YYYY", "YYYY"],
    YYY: [(date) => extract("year", date).mod(1000), 3],
    YY: [(date) => extract("year", date).mod(100), 2, "YY"],
    RR: [(date) => extract("year", date).mod(100), 2, "YY"],
    Y: [(date) => extract("year", date).mod(10), 1],
    IYYY: [field("isoyear"), 4, "GGGG", "GGGG"],
    IY: [(date) => extract("isoyear", date).mod(100), 2],
    CC: [field("century"), 2],
    Q: [field("quarter"), 1, "Q", "Q"],
    MM: [field("month"), 2, "MM", "M"],
    IW: [field("week"), 2, "WW"],
    WW: [weeksInto("doy"), 2],
    W: [weeksInto("day"), 1],
    DDD: [field("doy"), 3, "DDDD"],
    DD: [field("day"), 2, "DD", "D"],
    D: [(date) => extract("dow", date).add(1), 1],
    ID: [field("isodow"), 1],
    J: [(date) => toDay(date).sub("1970-01-01").add(2_440_588), 1],
    HH24: [field("hour"), 2, "HH", "H"],
    HH12: [twelveHours, 2, "hh", "h"],
    HH: [twelveHours, 2, "hh", "h"],
    MI: [field("minute"), 2, "mm", "m"],
    SS: [wholeSecond, 2, "ss", "s"],
    SSSSS: [secondOfDay, 1],
    SSSS: [secondOfDay, 1],
  };

const NAMES: Readonly<Record<string, FormatField>> = { MONTH: "MMMM", MON: "MMM", DAY: "dddd", DY: "ddd" };

/** The codes that are not carried over come first, so that no part of one is taken for another. */
const TOKEN = new RegExp(
  String.raw`"((?:[^"\\]|\\.)*)"?|(Y,YYY|S?YEAR|SYYYY|IDDD|IYY(?!Y)|[AB]\.?[DC]\.?|[AP]\.M\.|RM|TZ[HMRD]?|OF|D[LS]|TS|SP)|(FM|FX|TM)|(MONTH|MON|DAY|DY)|([AP]M)|(MS|US|FF\d?)|(${Object.keys(
    NUMBERS,
  )
    .toSorted((a, b) => b.length - a.length)
    .join("|")})(TH)?|(I)|[^]`,
  "gi",
);

/** The case of the code is the case of the name. */
function nameCode(written: string, isPadded: boolean): Code {
  const name = NAMES[written.toUpperCase()]!;
  const isLower = written[0] === written[0]!.toLowerCase();
  const isUpper = !isLower && written[1] === written[1]!.toUpperCase();
  const pads = isPadded && name.length === 4;
  if (!isLower && !isUpper && !pads) return name;
  return altered(name, (text) => {
    const cased = isLower ? func.lower(text) : isUpper ? func.upper(text) : text;
    return pads ? func.rpad(cased, 9, " ") : cased;
  });
}

function numberCode(written: string, suffix: string | undefined, isPadded: boolean): Code {
  const [number, width, padded, bare] = NUMBERS[written.toUpperCase()]!;
  const digits = (isPadded ? padded : bare) ?? computedNumber(number, isPadded ? width : 1);
  if (!suffix) return digits;
  const write: NumberOf = (date) =>
    suffix === "TH" ? func.upper(ordinalSuffix(number(date))) : ordinalSuffix(number(date));
  return [...piecesOfCode(digits), { write }];
}

/** `fillMode` says how far FM turns padding off. Null where the format has a code that is not carried over. */
export function templatePieces(format: string, fillMode: "next code" | "until next FM"): Piece[] | null {
  const pieces: Piece[] = [];
  let isPadded = true;
  for (const [text, quoted, unknown, mode, name, half, fraction, number, suffix, isoDigit] of format.matchAll(TOKEN)) {
    if (unknown || isoDigit) return null;
    if (mode) {
      if (mode.toUpperCase() !== "FX") isPadded = fillMode === "until next FM" && !isPadded;
      continue;
    }
    let code: Code = [{ text: quoted?.replace(/\\(.)/gs, "$1") ?? text }];
    if (name) code = nameCode(name, isPadded);
    else if (number) code = numberCode(number, suffix, isPadded);
    else if (half) code = half === half.toLowerCase() ? altered("A", (each) => func.lower(each)) : "A";
    else if (fraction) code = fractionDigits(/^ms/i.test(fraction) ? 3 : Number(fraction[2] ?? 6));
    pieces.push(...piecesOfCode(code));
    if (fillMode === "next code") isPadded = true;
  }
  return pieces;
}
