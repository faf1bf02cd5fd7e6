// https://dev.mysql.com/doc/refman/8.4/en/date-and-time-functions.html#function_date-format
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { dateTrunc, extract } from "../../../translate/builders.js";
import { sundayOf, weekOfYear } from "../../../translate/dates/calendar.js";
import {
  type Code,
  computedNumber,
  ordinalSuffix,
  percentPieces,
  type Piece,
} from "../../../translate/dates/formats.js";
import { toDay, wordOf } from "../../../translate/dates/values.js";

/** The day that decides which year a week belongs to, in the modes whose weeks start at 1. */
function decidingDay(date: Expression, mode: number): Expression {
  if (mode === 7) return dateTrunc("week", toDay(date));
  return mode === 6 ? sundayOf(date).add(3) : sundayOf(date);
}

/** https://dev.mysql.com/doc/refman/8.4/en/date-and-time-functions.html#function_week */
export function weekInMode(date: Expression, mode: number): Expression {
  if (mode === 3) return extract("week", date);
  if (mode & 2) return extract("doy", decidingDay(date, mode)).add(6).floorDiv(7);
  return weekOfYear(date, mode & 1 ? "monday" : "sunday", mode === 1 || mode === 4 ? 4 : 7);
}

export const yearOfWeek = (date: Expression, mode: number): Expression =>
  mode === 3 ? extract("isoyear", date) : extract("year", decidingDay(date, mode));

const CODES: Readonly<Record<string, Code>> = {
  Y: "YYYY",
  y: "YY",
  x: "GGGG",
  X: computedNumber((date) => yearOfWeek(date, 2), 4),
  m: "MM",
  c: "M",
  b: "MMM",
  M: "MMMM",
  v: "WW",
  V: computedNumber((date) => weekInMode(date, 2), 2),
  u: computedNumber((date) => weekInMode(date, 1), 2),
  U: computedNumber((date) => weekInMode(date, 0), 2),
  d: "DD",
  e: "D",
  D: [{ field: "D" }, { write: (date) => ordinalSuffix(extract("day", date)) }],
  j: "DDDD",
  a: "ddd",
  W: "dddd",
  w: computedNumber((date) => extract("dow", date)),
  H: "HH",
  k: "H",
  h: "hh",
  I: "hh",
  l: "h",
  p: "A",
  i: "mm",
  s: "ss",
  S: "ss",
  f: "SSSSSS",
};
const SHORTHANDS: Readonly<Record<string, string>> = { "%T": "%H:%i:%s", "%r": "%h:%i:%s %p" };

export function formatPieces(syntax: Syntax.Expression | undefined): Piece[] | null {
  const format = wordOf(syntax)?.replace(/%./gs, (code) => SHORTHANDS[code] ?? code);
  return format ? percentPieces(format, CODES, (text) => ({ text })) : null;
}
