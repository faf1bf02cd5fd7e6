// https://duckdb.org/docs/stable/sql/functions/date, timestamp, datepart and interval
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import {
  and,
  caseWhen,
  cast,
  dateDiff,
  dateFormat,
  dateTrunc,
  extract,
  func,
  literal,
  now,
  t,
  today,
} from "../../../translate/builders.js";
import { shifted } from "../../../translate/dates/amounts.js";
import {
  binned,
  boundariesBetween,
  fromUnixSeconds,
  lastDayOfMonth,
  subsecond,
  unixSeconds,
  wholeSecond,
} from "../../../translate/dates/calendar.js";
import { byNames, ofDate, readAmount, readDate } from "../../../translate/dates/calls.js";
import { toNearestSecond } from "../../../translate/dates/conversions.js";
import { formatted, parsed } from "../../../translate/dates/formats.js";
import { namedAmounts, unitNamed } from "../../../translate/dates/interval-literals.js";
import { intervalValue, lengthOf } from "../../../translate/dates/intervals.js";
import { intervalOf, markOf } from "../../../translate/dates/marks.js";
import { amountOf } from "../../../translate/dates/numbers.js";
import { movedInstant, spelledInterval } from "../../../translate/dates/operators.js";
import type { CallRule, DateReading, Site } from "../../../translate/dates/rules.js";
import {
  asDate,
  isDated,
  isDay,
  isTime,
  read,
  toDay,
  toInstant,
  toTime,
  wordOf,
} from "../../../translate/dates/values.js";
import { isNumber } from "../../../translate/expressions/values.js";
import { POSTGRESQL_DATES } from "../../postgresql/reading/dates.js";
import { formatPieces } from "./dates-formats.js";

/** The functions that mean what they do on PostgreSQL. */
const SHARED =
  "now current_timestamp localtimestamp transaction_timestamp current_date current_time localtime date age make_date make_time make_timestamp timezone";

const FIELD_NAMES: Readonly<Record<string, string>> = {
  dayofweek: "dow",
  weekday: "dow",
  dayofyear: "doy",
  dayofmonth: "day",
  weekofyear: "week",
};

/** Seconds and their parts are whole numbers. */
function field(word: string, value: Expression, site: Site): Expression | null {
  if (word === "yearweek") {
    const date = asDate(value, site);
    return extract("isoyear", date).mul(100).add(extract("week", date));
  }
  const part = POSTGRESQL_DATES.extract(FIELD_NAMES[word] ?? word, value, site);
  const [unit, count] = unitNamed(word) ?? [];
  if (!part || (unit !== "second" && unit !== "millisecond")) return part;
  if (intervalOf(markOf(value).span ?? value)) return cast(func.trunc(part), t.integer());
  const date = asDate(value, site);
  const perSecond = count === 1 ? 1000 : 1_000_000;
  return unit === "second" ? wholeSecond(date) : wholeSecond(date).mul(perSecond).add(subsecond(date, perSecond));
}

const unixMilliseconds = (date: Expression): Expression =>
  cast(unixSeconds(date), t.bigInteger()).mul(1000).add(subsecond(date, 1000));

/** `date_diff` counts how often a unit starts anew, but for weeks, which are seven days each. */
function boundaries(word: string, from: Expression, to: Expression): Expression | null {
  const [unit, count] = unitNamed(word) ?? [];
  if (!unit || count !== 1) return null;
  if (unit === "millisecond") return unixMilliseconds(to).sub(unixMilliseconds(from));
  return unit === "week" ? func.div(boundariesBetween("day", from, to), 7) : boundariesBetween(unit, from, to);
}

const MONTHS: Readonly<Record<string, number>> = { month: 1, quarter: 3, year: 12 };

/** `date_sub` counts whole units. A month from 31 January is over on the last day of February. */
function wholeUnits(word: string, from: Expression, to: Expression): Expression | null {
  const [unit, count] = unitNamed(word) ?? [];
  if (!unit || count !== 1 || unit === "millisecond") return null;
  const size = MONTHS[unit];
  if (!size) return dateDiff(unit, from, to);
  const passed = boundariesBetween("month", from, to);
  const months = caseWhen(
    [and(passed.gt(0), shifted(from, { months: passed }).gt(to)), passed.sub(1)],
    [and(passed.lt(0), shifted(to, { months: passed }, -1).gt(from)), passed.add(1)],
  ).else(passed);
  return size === 1 ? months : func.div(months, size);
}

const between =
  (count: typeof boundaries): CallRule =>
  ([unit, from, to, more], site) => {
    const word = wordOf(unit)?.toLowerCase();
    return word && from && to && !more ? count(word, readDate(from, site), readDate(to, site)) : null;
  };

/** Centuries and millennia start with a year that ends in 0, and a date gives a timestamp without a zone. */
const truncation: CallRule = (args, site) => {
  const [unit, count = 1] = unitNamed(wordOf(args[0]) ?? "") ?? [];
  if (!unit || args.length !== 2) return null;
  if (unit === "millisecond" || intervalOf(read(args[1]!, site)))
    return POSTGRESQL_DATES.functions.get("date_trunc")!(args, site);
  const date = readDate(args[1]!, site);
  const start = dateTrunc(unit, date);
  return toInstant(count === 1 ? start : shifted(start, { years: extract("year", date).mod(count) }, -1));
};

const strftime: CallRule = (args, site) => {
  // The format may come first.
  const [date, format] = args[0]?.kind === "string" && args[0].value.includes("%") ? args.toReversed() : args;
  const pieces = args.length === 2 ? formatPieces(format) : null;
  return pieces && formatted(readDate(date!, site), pieces);
};

const strptime: CallRule = ([text, format, more], site) => {
  const pieces = text && !more ? formatPieces(format) : null;
  const date = pieces && parsed(read(text!, site), pieces, site);
  return date && toInstant(date);
};

const addition: CallRule = ([first, second, more], site) => {
  if (!first || !second || more) return null;
  const [date, amount] = [read(first, site), read(second, site)];
  if (intervalOf(amount)) return movedInstant(date, amount, 1, site);
  return isDay(date) && isNumber(amount) ? date.add(amountOf(amount)) : null;
};

/** Buckets of days and less start on Monday, 3 January 2000, and those of months with that year. */
const bucket: CallRule = ([width, given, more], site) => {
  if (!width || !given || more) return null;
  const written = read(width, site);
  const { amounts, hasMonths } = intervalOf(spelledInterval(written, site) ?? written) ?? {};
  const length = amounts && lengthOf(amounts);
  const date = readDate(given, site);
  if (typeof length !== "number" || length <= 0 || !Number.isInteger(length) || isTime(date)) return null;
  const { years = 0, months = 0 } = amounts!;
  const passed = (): Expression => extract("year", date).sub(2000).mul(12).add(extract("month", date)).sub(1);
  const size = Number(years) * 12 + Number(months);
  const start = hasMonths
    ? shifted(literal(new Date("2000-01-01T00:00:00Z")), { months: passed().floorDiv(size).mul(size) })
    : binned(date, length, literal(new Date("2000-01-03T00:00:00Z")));
  return isDay(date) ? toDay(start) : start;
};

export const DUCKDB_DATES: DateReading = {
  functions: new Map([
    ...SHARED.split(" ").map((name) => [name, POSTGRESQL_DATES.functions.get(name)!] as const),
    ...byNames<CallRule>({
      today: () => today(),
      "get_current_timestamp current_localtimestamp": () => now(),
      "get_current_time current_localtime": () => toTime(now()),
      "date_trunc datetrunc": truncation,
      "date_part datepart": ([word, value], site) =>
        value ? field(wordOf(word)?.toLowerCase() ?? "", read(value, site), site) : null,
      "year quarter month week weekofyear yearweek isoyear day dayofmonth dayofweek weekday isodow dayofyear hour minute second millisecond microsecond epoch decade century millennium julian":
        ([value, more], site) => (value && !more ? field(site.at.name, read(value, site), site) : null),
      dayname: ofDate((date) => dateFormat(date, "dddd")),
      monthname: ofDate((date) => dateFormat(date, "MMMM")),
      last_day: ofDate(lastDayOfMonth),
      "date_diff datediff": between(boundaries),
      "date_sub datesub": between(wholeUnits),
      date_add: addition,
      time_bucket: bucket,
      strftime,
      strptime,
      to_timestamp: ([seconds, more], site) => (seconds && !more ? fromUnixSeconds(readAmount(seconds, site)) : null),
      // It converts either way, so the type must be known.
      epoch_ms: ([given], site) => {
        const value = given && read(given, site);
        if (value && isNumber(value)) return shifted(literal(new Date(0)), { milliseconds: amountOf(value) });
        return value && isDated(value) && !intervalOf(value) ? unixMilliseconds(value) : null;
      },
      "to_years to_quarters to_months to_weeks to_days to_hours to_minutes to_seconds to_milliseconds": (
        [count],
        site,
      ) => {
        const amounts = count && namedAmounts(site.at.name.slice("to_".length), readAmount(count, site), site);
        return amounts ? intervalValue(amounts) : null;
      },
    }),
  ]),
  overloads: new Map(),
  extract: field,
  arithmetic: POSTGRESQL_DATES.arithmetic,
  addInterval: movedInstant,
  cast: (value, site) => (site.at.type.name === "TIMESTAMP_S" ? toNearestSecond(toInstant(asDate(value, site))) : null),
  asNumber: () => null,
  fromNumber: () => null,
  areText: false,
  keepsTimeBesideDate: false,
  literalOrder: "year first",
  firstShortYear: 1969,
  intervalFractions: "dropped",
  textForm: "iso",
  settings: new Map(),
};
