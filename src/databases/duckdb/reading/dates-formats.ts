// https://duckdb.org/docs/stable/sql/functions/dateformat
import type * as Syntax from "../../../syntax/tree/index.js";
import { extract } from "../../../translate/builders.js";
import { weekOfYear, wholeSecond } from "../../../translate/dates/calendar.js";
import { type Code, computedNumber, percentPieces, type Piece } from "../../../translate/dates/formats.js";
import { wordOf } from "../../../translate/dates/values.js";

const CODES: Readonly<Record<string, Code>> = {
  Y: "YYYY",
  y: "YY",
  "-y": computedNumber((date) => extract("year", date).mod(100)),
  G: "GGGG",
  m: "MM",
  "-m": "M",
  b: "MMM",
  h: "MMM",
  B: "MMMM",
  V: "WW",
  U: computedNumber((date) => weekOfYear(date, "sunday", 7), 2),
  W: computedNumber((date) => weekOfYear(date, "monday", 7), 2),
  d: "DD",
  "-d": "D",
  j: "DDDD",
  "-j": computedNumber((date) => extract("doy", date)),
  a: "ddd",
  A: "dddd",
  w: computedNumber((date) => extract("dow", date)),
  u: computedNumber((date) => extract("isodow", date)),
  H: "HH",
  "-H": "H",
  I: "hh",
  "-I": "h",
  p: "A",
  M: "mm",
  "-M": "m",
  S: "ss",
  "-S": computedNumber(wholeSecond),
  g: "SSS",
  f: "SSSSSS",
};
const SHORTHANDS: Readonly<Record<string, string>> = {
  "%c": "%Y-%m-%d %H:%M:%S",
  "%x": "%Y-%m-%d",
  "%X": "%H:%M:%S",
  "%T": "%H:%M:%S",
};

export function formatPieces(syntax: Syntax.Expression | undefined): Piece[] | null {
  const format = wordOf(syntax)?.replace(/%./gs, (code) => SHORTHANDS[code] ?? code);
  return format ? percentPieces(format, CODES, () => null, /%(-?.)|[^%]+|%/gs) : null;
}
