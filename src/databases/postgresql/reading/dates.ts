// https://www.postgresql.org/docs/15/functions-datetime.html
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { isInteger } from "../../../sql/types/sql-type.js";
import { dateTrunc, extract, func, now, today } from "../../../translate/builders.js";
import { DAY, SECONDS, shifted, summed, unitAmounts } from "../../../translate/dates/amounts.js";
import {
  atClock,
  binned,
  dateOfParts,
  fromUnixSeconds,
  subsecond,
  timeOfParts,
} from "../../../translate/dates/calendar.js";
import { byNames, ofDate, ofDates, offsetOf, ofNumbers, readAmount, readDate } from "../../../translate/dates/calls.js";
import { toNearestSecond } from "../../../translate/dates/conversions.js";
import { formatted, parsed } from "../../../translate/dates/formats.js";
import { intervalField } from "../../../translate/dates/interval-fields.js";
import { namedAmounts, unitNamed } from "../../../translate/dates/interval-literals.js";
import {
  ageBetween,
  intervalBetween,
  intervalValue,
  lengthOf,
  noteLostMonths,
  secondsAsInterval,
} from "../../../translate/dates/intervals.js";
import { type Amounts, intervalOf, markOf } from "../../../translate/dates/marks.js";
import { amountOf, offset } from "../../../translate/dates/numbers.js";
import { movedInstant, spelledInterval, untypedArithmetic } from "../../../translate/dates/operators.js";
import type { CallRule, DateReading, Site } from "../../../translate/dates/rules.js";
import { templatePieces } from "../../../translate/dates/templates.js";
import {
  asDate,
  assumedDay,
  differs,
  isDated,
  isDay,
  isNull,
  isTime,
  isUnknown,
  read,
  toDay,
  toInstant,
  toTime,
  wordOf,
} from "../../../translate/dates/values.js";
import { noteAssumption } from "../../../translate/expressions/rules.js";
import { markFractional } from "../../../translate/expressions/values.js";

const OWN_FIELDS = new Set(["dow", "isodow", "doy", "isoyear", "epoch", "decade", "century", "millennium"]);
const SCALED_FIELDS = new Map([
  ["year 10", "decade"],
  ["year 100", "century"],
  ["year 1000", "millennium"],
  ["millisecond 1", "milliseconds"],
  ["millisecond 0.001", "microseconds"],
]);

/** The library's name for a field, which PostgreSQL lets one shorten or write in the plural. */
function fieldNamed(word: string): string | undefined {
  const unit = unitNamed(word);
  return OWN_FIELDS.has(word) ? word : unit && (SCALED_FIELDS.get(unit.join(" ")) ?? unit[0]);
}

function field(word: string, given: Expression, site: Site): Expression | null {
  const value = markOf(given).span ?? given;
  const name = fieldNamed(word);
  const facts = intervalOf(value);
  if (facts) return name ? intervalField(name, value, facts, site) : null;
  if (word === "julian") return extract("epoch", asDate(value, site)).div(DAY).add(2_440_588);
  return name ? extract(name, asDate(value, site)) : null;
}

/** Decades start with a year that ends in 0, and centuries and millennia with one that ends in 1. */
function truncated(word: string, date: Expression): Expression | null {
  const [unit, count = 1] = unitNamed(word) ?? [];
  if (!unit) return null;
  if (unit === "millisecond")
    return count < 1 ? date : shifted(dateTrunc("second", date), { milliseconds: subsecond(date, 1000) });
  if (count === 1) return dateTrunc(unit, date);
  const years = offset(extract("year", date), count === 10 ? 0 : -1).mod(count);
  return shifted(dateTrunc("year", date), { years }, -1);
}

const truncation: CallRule = ([unit, source, zone], site) => {
  const word = wordOf(unit);
  if (word === null || !source || (zone && offsetOf(wordOf(zone)) !== 0)) return null;
  const value = read(source, site);
  if (intervalOf(value)) return truncatedInterval(word, value, site);
  const start = truncated(word, asDate(value, site));
  return start && toInstant(start, isDay(value) || markOf(value).isZoned);
};

function truncatedInterval(word: string, span: Expression, site: Site): Expression | null {
  const [unit, count] = unitNamed(word) ?? [];
  const { hasMonths, isClock } = intervalOf(span)!;
  if (count !== 1 || !unit || unit === "quarter" || unit === "week") return null;
  if (hasMonths) noteLostMonths(site);
  const length = SECONDS[`${unit}s`];
  return secondsAsInterval(func.trunc(span.div(length)).mul(length), { hasMonths, isClock });
}

function arithmetic(operator: "+" | "-", first: Expression, second: Expression, site: Site): Expression | null {
  if (!isDated(first) && !isDated(second)) return untypedArithmetic(operator, first, second, site);
  const untyped = [first, second].find((value) => isUnknown(value) && !isNull(value));
  const isBesideDay = isDay(first) || isDay(second);
  // A placeholder beside a date counts days, and what is subtracted from is no interval.
  if (
    untyped &&
    !(isBesideDay && (untyped.node.kind === "bind" || operator === "-")) &&
    (operator === "+" || untyped === second)
  ) {
    const isLeft = operator === "+" ? !isBesideDay : untyped.node.kind !== "column" || untyped.node.definition !== null;
    const assumed = isLeft
      ? "an interval, and the arithmetic is left as PostgreSQL has it"
      : isBesideDay
        ? "a number of days"
        : "a timestamp";
    noteAssumption(site, "assumed type", assumed);
    if (isLeft) return operator === "+" ? first.add(second) : first.sub(second);
  }
  if (operator === "+") {
    const [date, other] = isDated(first) && !(isTime(first) && isDated(second)) ? [first, second] : [second, first];
    if (isTime(other)) return toInstant(shifted(date, unitAmounts("second", extract("epoch", other))));
    const span = isDay(date) ? null : spelledInterval(other, site);
    if (span) return movedInstant(date, span, 1, site);
    return isDay(date) ? date.add(amountOf(other)) : null;
  }
  const isDays = isInteger(second.node.type) || (second.node.kind === "bind" && isUnknown(second));
  if (isDay(first) && isDays) return first.sub(amountOf(second));
  if (!isTime(first) && isTime(second))
    return shifted(asDate(first, site), unitAmounts("second", extract("epoch", second)), -1);
  if (isDay(first) || isDay(second)) {
    const [to, from] = [first, second].map((value) =>
      isDated(value) ? value : toDay(asDate(assumedDay(value, site), site, "date")),
    );
    if (isDay(to!) && isDay(from!)) return to!.sub(from);
  }
  return intervalBetween(asDate(second, site), asDate(first, site));
}

const INTERVAL_ARGUMENTS = ["years", "months", "weeks", "days", "hours", "mins", "secs"];

const makeInterval: CallRule = (args, site) => {
  let sum: Amounts = {};
  for (const [index, arg] of args.entries()) {
    const [word, value] =
      arg.kind === "namedArgument" ? [arg.name.text, arg.value] : [INTERVAL_ARGUMENTS[index] ?? "", arg];
    const amounts = namedAmounts(word, readAmount(value, site), site);
    if (!amounts) return null;
    sum = summed(sum, amounts);
  }
  return intervalValue(sum);
};

const parsing =
  (finish: (date: Expression) => Expression): CallRule =>
  ([text, format, more], site) => {
    const pieces = text && !more && wordOf(format) !== null ? templatePieces(wordOf(format)!, "next code") : null;
    const date = pieces && parsed(read(text!, site), pieces, site);
    return date && finish(date);
  };

const addition =
  (sign: 1 | -1): CallRule =>
  ([date, amount, zone], site) => {
    const given = date && amount && !zone ? read(amount, site) : null;
    const span = given && (intervalOf(given) ? given : spelledInterval(given, site));
    return span && movedInstant(read(date!, site), span, sign, site);
  };

const bin: CallRule = ([stride, date, origin], site) => {
  if (!stride || !date || !origin) return null;
  const given = read(stride, site);
  const { amounts, hasMonths } = intervalOf(spelledInterval(given, site) ?? given) ?? {};
  const seconds = amounts && !hasMonths ? lengthOf(amounts) : null;
  return typeof seconds === "number" && Number.isInteger(seconds)
    ? binned(readDate(date, site), seconds, readDate(origin, site))
    : null;
};

/** It changes how an interval is shown and not how long it is, and computed ones are shown in days here already. */
const justified =
  (makesMonths: boolean): CallRule =>
  ([given], site) => {
    const span = given && read(given, site);
    const facts = span && intervalOf(span);
    return facts ? secondsAsInterval(span, { hasMonths: makesMonths || facts.hasMonths }) : null;
  };

function toChar(value: Expression, site: Site<Syntax.Call>): Expression | null {
  const format = wordOf(site.at.args[1]);
  const facts = intervalOf(value);
  const isOfDate = isDated(value) || (isUnknown(value) && format !== null && /YY|MM|MON|DD|DY|DAY|HH/i.test(format));
  const pieces = format !== null && (isOfDate || facts) ? templatePieces(format, "next code") : null;
  if (!pieces || !facts) return pieces && formatted(asDate(value, site), pieces);
  if (!/^(HH24|MI|SS|MS|\W)+$/i.test(format!)) return null;
  differs(
    site,
    "to_char of an interval",
    "The interval is assumed to be positive, and to have fewer than 24 hours beside its days.",
  );
  return formatted(fromUnixSeconds(value), pieces);
}

export const POSTGRESQL_DATES: DateReading = {
  functions: byNames<CallRule>({
    "now current_timestamp localtimestamp transaction_timestamp statement_timestamp clock_timestamp": ([digits]) =>
      digits?.kind === "number" && digits.text === "0" ? toNearestSecond(now()) : now(),
    current_date: () => today(),
    "current_time localtime": () => toTime(now()),
    date: ofDate(toDay, "date"),
    date_trunc: truncation,
    date_part: ([word, value], site) => {
      const part = value && field(wordOf(word)?.toLowerCase() ?? "", read(value, site), site);
      return part ? markFractional(part) : null;
    },
    age: (args, site) =>
      args.length === 1
        ? ageBetween(readDate(args[0]!, site), today())
        : ofDates((to, from) => ageBetween(from, to))(args, site),
    to_date: parsing(toDay),
    to_timestamp: (args, site) =>
      args.length === 1 ? fromUnixSeconds(readAmount(args[0]!, site)) : parsing(toInstant)(args, site),
    make_date: ofNumbers(3, dateOfParts),
    make_time: ofNumbers(3, timeOfParts),
    "make_timestamp make_timestamptz": ofNumbers(6, (parts) => atClock(dateOfParts(parts.slice(0, 3)), parts.slice(3))),
    make_interval: makeInterval,
    date_add: addition(1),
    date_subtract: addition(-1),
    date_bin: bin,
    justify_hours: justified(false),
    "justify_days justify_interval": justified(true),
    timezone: ([zone, date], site) => (date && offsetOf(wordOf(zone)) === 0 ? toInstant(readDate(date, site)) : null),
  }),
  overloads: byNames({ to_char: toChar }),
  extract: field,
  arithmetic,
  addInterval: movedInstant,
  cast: () => null,
  asNumber: () => null,
  fromNumber: () => null,
  areText: false,
  keepsTimeBesideDate: false,
  literalOrder: "month first",
  firstShortYear: 1970,
  intervalFractions: "dropped",
  textForm: "iso",
  settings: new Map(),
};
