// https://www.sqlite.org/lang_datefunc.html
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { isClockField } from "../../../sql/types/time/date-format.js";
import { cast, dateDiff, dateFormat, dateTrunc, extract, func, t } from "../../../translate/builders.js";
import { DAY } from "../../../translate/dates/amounts.js";
import { unixSeconds, weekOfYear } from "../../../translate/dates/calendar.js";
import { byNames } from "../../../translate/dates/calls.js";
import { isDateType } from "../../../translate/dates/conversions.js";
import {
  altered,
  type Code,
  computedNumber,
  formatted,
  percentPieces,
  spacePadded,
} from "../../../translate/dates/formats.js";
import { marked, markOf } from "../../../translate/dates/marks.js";
import { fractional } from "../../../translate/dates/numbers.js";
import type { CallRule, DateReading, Site } from "../../../translate/dates/rules.js";
import {
  asDate,
  differs,
  isDay,
  isTime,
  isWholeSeconds,
  toDay,
  toInstant,
  toTime,
  toWholeSeconds,
  wordOf,
} from "../../../translate/dates/values.js";
import { JULIAN_EPOCH, modifiedTime, type Needs } from "./dates-modifiers.js";

/** The same steps as SQLite's, so that a difference has the same rounding error, which a cast to an integer shows. */
const julianDay = (date: Expression): Expression =>
  marked(extract("epoch", date).add(JULIAN_EPOCH).div(DAY), { julianDayOf: date });

const CODES: Readonly<Record<string, Code>> = {
  Y: "YYYY",
  G: "GGGG",
  g: computedNumber((date) => extract("isoyear", date).mod(100), 2),
  m: "MM",
  d: "DD",
  e: spacePadded("D"),
  j: "DDDD",
  V: "WW",
  U: computedNumber((date) => weekOfYear(date, "sunday", 7), 2),
  W: computedNumber((date) => weekOfYear(date, "monday", 7), 2),
  w: computedNumber((date) => extract("dow", date)),
  u: computedNumber((date) => extract("isodow", date)),
  H: "HH",
  k: spacePadded("H"),
  I: "hh",
  l: spacePadded("h"),
  p: "A",
  P: altered("A", (text) => func.lower(text)),
  M: "mm",
  S: "ss",
  f: { write: (date) => dateFormat(date, "ss.SSS"), number: (date) => extract("second", date) },
  s: computedNumber(unixSeconds),
  J: computedNumber(julianDay),
};
const SHORTHANDS: Readonly<Record<string, string>> = { "%F": "%Y-%m-%d", "%R": "%H:%M", "%T": "%H:%M:%S" };

const hasSubsecond = (args: readonly Syntax.Expression[]): boolean =>
  args.some((arg) => /^subsec/i.test(wordOf(arg) ?? ""));

const strftime: CallRule = ([format, ...args], site) => {
  const written = wordOf(format)?.replace(/%./gs, (code) => SHORTHANDS[code] ?? code);
  if (written === undefined || (hasSubsecond(args) && written.includes("%s"))) return null;
  const pieces = percentPieces(written, CODES, () => null);
  if (!pieces) {
    differs(site, "unknown format", "SQLite gives NULL for a format with a code that it lacks, and so does this.");
    return cast(null, t.string());
  }
  const isOfClock = pieces.every(
    (piece) => "text" in piece || piece === CODES.f || ("field" in piece && isClockField(piece.field)),
  );
  const date = modifiedTime(args, isOfClock ? "time" : "all", site);
  return date && formatted(date, pieces);
};

const ofTimeValue =
  (needs: Needs, build: (date: Expression, hasFraction: boolean) => Expression): CallRule =>
  (args, site) => {
    const date = modifiedTime(args, needs, site);
    return date && build(date, hasSubsecond(args));
  };

const isCall = (syntax: Syntax.Expression | undefined, name: string): syntax is Syntax.Call =>
  syntax?.kind === "call" && syntax.name === name;

/** How Aludel writes a timestamp with its milliseconds. */
const exactTimestamp: CallRule = ([text, fraction, nothing], site) => {
  if (!isCall(text, "strftime") || wordOf(fraction) !== ".000" || wordOf(nothing) !== "") return null;
  const [format, ...args] = text.args;
  const date = wordOf(format) === "%Y-%m-%d %H:%M:%f" ? modifiedTime(args, "all", site) : null;
  return date && toInstant(date);
};

/** Text counts as the number that it starts with. */
const leadingNumber = (date: Expression): Expression => extract(isTime(date) ? "hour" : "year", date);

function castToDate(operand: Expression, site: Site<Syntax.Cast>): Expression | null {
  if (!isDateType(site.at.type)) return null;
  differs(
    site,
    "CAST to a date",
    "SQLite has no types for dates, so this cast gives the number that the text starts with. Use date().",
  );
  return leadingNumber(asDate(operand, site));
}

export const SQLITE_DATES: DateReading = {
  functions: byNames<CallRule>({
    "date current_date": ofTimeValue("date", toDay),
    "datetime current_timestamp": ofTimeValue("all", (date, hasFraction) =>
      hasFraction ? dateFormat(date, "YYYY-MM-DD HH:mm:ss.SSS") : toInstant(toWholeSeconds(date)),
    ),
    "time current_time": ofTimeValue("time", (date, hasFraction) =>
      hasFraction ? dateFormat(date, "HH:mm:ss.SSS") : toTime(isWholeSeconds(date) ? date : dateTrunc("second", date)),
    ),
    julianday: ofTimeValue("all", julianDay),
    unixepoch: ofTimeValue("all", (date, hasFraction) => (hasFraction ? extract("epoch", date) : unixSeconds(date))),
    strftime,
    replace: exactTimestamp,
  }),
  overloads: new Map(),
  extract: () => null,
  arithmetic(operator, left, right) {
    const [to, from] = [markOf(left).julianDayOf, markOf(right).julianDayOf];
    return operator === "-" && to && from && isDay(to) && isDay(from) ? fractional(dateDiff("day", from, to)) : null;
  },
  addInterval: () => null,
  cast: castToDate,
  asNumber: leadingNumber,
  fromNumber: () => null,
  areText: true,
  keepsTimeBesideDate: true,
  literalOrder: "year first",
  firstShortYear: 1970,
  intervalFractions: "kept",
  textForm: "iso",
  settings: new Map(),
};
