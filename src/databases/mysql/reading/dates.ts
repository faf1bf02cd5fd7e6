// https://dev.mysql.com/doc/refman/8.4/en/date-and-time-functions.html
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { isDateUnit } from "../../../sql/nodes/dates.js";
import { isText } from "../../../sql/types/sql-type.js";
import {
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
import { DAY, SECONDS, shifted, unitAmounts } from "../../../translate/dates/amounts.js";
import {
  dateOfParts,
  fromUnixSeconds,
  lastDayOfMonth,
  subsecond,
  sundayOf,
  unixSeconds,
  wholeSecond,
} from "../../../translate/dates/calendar.js";
import { byNames, ofDate, ofDates, offsetOf, ofNumbers, readAmount, readDate } from "../../../translate/dates/calls.js";
import { converted } from "../../../translate/dates/conversions.js";
import { formatted, parsed } from "../../../translate/dates/formats.js";
import { unmarked } from "../../../translate/dates/interval-fields.js";
import { namedAmounts } from "../../../translate/dates/interval-literals.js";
import {
  intervalBetween,
  intervalValue,
  lengthOf,
  secondsAsInterval,
  secondsBetween,
} from "../../../translate/dates/intervals.js";
import { parseMoment } from "../../../translate/dates/literals.js";
import { type Amount, intervalOf, marked } from "../../../translate/dates/marks.js";
import { amountOf, offset, plus, quotient, whole } from "../../../translate/dates/numbers.js";
import { moved } from "../../../translate/dates/operators.js";
import type { CallRule, DateReading, Site } from "../../../translate/dates/rules.js";
import {
  asDate,
  dayLiteral,
  differs,
  isDated,
  isDay,
  isTime,
  isWholeSeconds,
  momentLiteral,
  read,
  textIn,
  toDay,
  toInstant,
  toTime,
  wordOf,
} from "../../../translate/dates/values.js";
import { possibleSigns } from "../../../translate/expressions/values.js";
import { CLOCK, duration, timeAddition } from "./dates-durations.js";
import { formatPieces, weekInMode, yearOfWeek } from "./dates-formats.js";

/** TO_DAYS of 1 January 1970. */
const EPOCH_DAYS = 719_528;

const CLOCK_FIELDS = ["day", "hour", "minute", "second", "microsecond"];

function simpleField(name: string, date: Expression): Expression | null {
  if (name === "week") return weekInMode(date, 0);
  if (name === "second") return wholeSecond(date);
  if (name === "microsecond") return subsecond(date, 1_000_000);
  return isDateUnit(name) ? extract(name, date) : null;
}

/** The fields side by side as one number, as in 202402. */
const packed = (date: Expression, [first, ...rest]: readonly string[]): Expression =>
  rest.reduce(
    (sum, name) => sum.mul(name === "microsecond" ? 1_000_000 : 100).add(simpleField(name, date)),
    rest.length > 2 || rest.includes("microsecond")
      ? cast(simpleField(first!, date), t.bigInteger())
      : simpleField(first!, date)!,
  );

function field(name: string, value: Expression, site: Site): Expression | null {
  if (intervalOf(value)) {
    const length = func.abs(unmarked(value));
    return name === "hour"
      ? quotient(length, 3600)
      : name === "minute"
        ? quotient(length, 60).mod(60)
        : name === "second"
          ? quotient(length, 1).mod(60)
          : null;
  }
  const date = asDate(value, site);
  if (name === "year_month") return packed(date, ["year", "month"]);
  const [first, last] = name.split("_").map((part) => CLOCK_FIELDS.indexOf(part));
  if (last === undefined) return simpleField(name, date);
  return first! >= 0 && last > first! ? packed(date, CLOCK_FIELDS.slice(first, last + 1)) : null;
}

/** A date counts as its digits, so one date minus another is no count of days. */
function digits(date: Expression): Expression {
  if (isTime(date)) return packed(date, ["hour", "minute", "second"]);
  return packed(date, isDay(date) ? ["year", "month", "day"] : ["year", "month", "day", "hour", "minute", "second"]);
}

function fromDigits(number: Expression): Expression | null {
  const constant = amountOf(number);
  if (typeof constant !== "number") return null;
  const moment = parseMoment(String(constant), MYSQL_DATES);
  return moment && momentLiteral(moment);
}

const sameText = (first: Syntax.Span, second: Syntax.Span, { context }: Site): boolean =>
  context.textOf(first) === context.textOf(second);

/** Tools that translate date_trunc write it as the whole units since a distant new year, added to that again. */
function truncationIdiom(origin: Syntax.Expression, span: Syntax.Expression, site: Site): Expression | null {
  if (origin.kind !== "string" || !/^(0000|0001|1900)-01-01( 00:00:00)?$/.test(origin.value)) return null;
  if (span.kind !== "interval" || span.value.kind !== "call" || span.value.name !== "timestampdiff") return null;
  const [word, from, to] = span.value.args;
  const unit = span.unit?.toLowerCase();
  if (!isDateUnit(unit) || wordOf(word)?.toLowerCase() !== unit || !from || !to || !sameText(from, origin, site))
    return null;
  // 1 January is a Monday in the years 1 and 1900, and a Sunday in MySQL's year 0.
  const date = readDate(to, site);
  const start = unit === "week" && origin.value.startsWith("0000") ? sundayOf(date) : dateTrunc(unit, date);
  return origin.value.length > 10 || SECONDS[`${unit === "quarter" ? "month" : unit}s`] < DAY
    ? toInstant(start)
    : toDay(start);
}

/** Text stays text, which matters where it meets other text, as in a recursive CTE. */
function addInterval(date: Expression, span: Expression, sign: 1 | -1, site: Site): Expression {
  const result = moved(date, span, sign, site);
  if (!isText(date.node.type) || textIn(date) !== null || !isDated(result)) return result;
  return marked(dateFormat(result, isDay(result) ? "YYYY-MM-DD" : "YYYY-MM-DD HH:mm:ss"), { date: result });
}

const addition =
  (sign: 1 | -1): CallRule =>
  ([date, amount, more], site) => {
    if (!date || !amount || more) return null;
    const idiom = sign === 1 ? truncationIdiom(date, amount, site) : null;
    if (idiom) return idiom;
    const given = read(amount, site);
    if (amount.kind === "interval" && !intervalOf(given)) return null;
    const span = intervalOf(given) ? given : intervalValue({ days: whole(amountOf(given), "rounded") });
    return addInterval(read(date, site), span, sign, site);
  };

const unitIn = (syntax: Syntax.Expression | undefined): string =>
  (wordOf(syntax) ?? "").toLowerCase().replace("sql_tsi_", "");

const timestampDiff: CallRule = ([word, ...dates], site) =>
  ofDates((from, to) => {
    const unit = unitIn(word);
    if (unit === "microsecond") return cast(func.round(secondsBetween(from, to).mul(1_000_000)), t.bigInteger());
    return isDateUnit(unit) ? dateDiff(unit, from, to) : null;
  })(dates, site);

const timestampAdd: CallRule = ([word, count, date], site) => {
  if (!count || !date) return null;
  const amount = readAmount(count, site);
  const amounts = namedAmounts(unitIn(word), unitIn(word) === "second" ? amount : whole(amount, "rounded"), site);
  return amounts && addInterval(read(date, site), intervalValue(amounts), 1, site);
};

const ofWeek =
  (build: (date: Expression, mode: number) => Expression): CallRule =>
  ([date, given], site) => {
    const mode = given ? readAmount(given, site) : 0;
    return date && typeof mode === "number" ? build(readDate(date, site), mode & 7) : null;
  };

const formatting: CallRule = ([date, format, locale], site) => {
  const pieces = date && !locale ? formatPieces(format) : null;
  if (!pieces) return null;
  const value = read(date!, site);
  if (!intervalOf(value)) return formatted(asDate(value, site), pieces);
  differs(site, "format of a duration", "The duration is assumed to be positive and shorter than a day.");
  return formatted(fromUnixSeconds(value), pieces);
};

/** `early` is what an instant before 1970 gives. */
export const unixTimestamp =
  (early: 0 | null): CallRule =>
  (args, site) =>
    args.length === 0
      ? unixSeconds(now())
      : ofDate((date) => {
          const seconds = isWholeSeconds(date) ? unixSeconds(date) : extract("epoch", date);
          return date.node.kind === "clock" ? unixSeconds(date) : caseWhen([seconds.lt(0), early]).else(seconds);
        })(args, site);

function sinceEpoch(seconds: Amount): Expression {
  const date = fromUnixSeconds(seconds);
  if (typeof seconds === "number") return seconds < 0 ? cast(null, t.dateTime()) : date;
  return possibleSigns(seconds).includes(-1) ? caseWhen([seconds.ge(0), date]) : date;
}

const fromUnixTime: CallRule = ([seconds, format], site) => {
  const date = seconds && sinceEpoch(readAmount(seconds, site));
  if (!date || !format) return date ?? null;
  const pieces = formatPieces(format);
  return pieces && formatted(date, pieces);
};

const convertZone: CallRule = ([date, from, to], site) => {
  const [before, after] = [offsetOf(wordOf(from)), offsetOf(wordOf(to))];
  return date && before !== null && after !== null
    ? toInstant(shifted(readDate(date, site), { minutes: after - before }))
    : null;
};

/** A period such as 202402 as a count of months. */
function monthsIn(period: Amount): Expression {
  const value = typeof period === "number" ? literal(period) : (whole(period, "rounded") as Expression);
  const year = value.floorDiv(100);
  const isFull = typeof period === "number" && period >= 10_000;
  const full = isFull ? year : caseWhen([year.lt(70), year.add(2000)], [year.lt(100), year.add(1900)]).else(year);
  return full.mul(12).add(value.mod(100));
}

function periodAdd([period, count]: readonly Amount[]): Expression {
  const months = offset(plus(monthsIn(period!), count!) as Expression, -1);
  return months.floorDiv(12).mul(100).add(months.mod(12)).add(1);
}

/** A time that becomes a timestamp falls on today. */
export const onToday = (time: Expression): Expression =>
  shifted(today(), unitAmounts("second", extract("epoch", time)));

const ofField =
  (name: string): CallRule =>
  (args, site) =>
    args.length === 1 ? field(name, read(args[0]!, site), site) : null;

export const MYSQL_DATES: DateReading = {
  functions: byNames<CallRule>({
    "now current_timestamp localtime localtimestamp sysdate utc_timestamp": () => now(),
    "curdate current_date utc_date": () => today(),
    "curtime current_time utc_time": () => toTime(dateTrunc("second", now())),
    date: ofDate(toDay, "date"),
    time: ofDate(toTime),
    timestamp: (args, site) =>
      args.length === 2 ? timeAddition(1)(args, site) : ofDate((date) => toInstant(date))(args, site),
    year: ofField("year"),
    quarter: ofField("quarter"),
    month: ofField("month"),
    "day dayofmonth": ofField("day"),
    hour: ofField("hour"),
    minute: ofField("minute"),
    second: ofField("second"),
    microsecond: ofField("microsecond"),
    dayofweek: ofDate((date) => extract("dow", date).add(1)),
    weekday: ofDate((date) => extract("isodow", date).sub(1)),
    dayofyear: ofDate((date) => extract("doy", date)),
    dayname: ofDate((date) => dateFormat(date, "dddd")),
    monthname: ofDate((date) => dateFormat(date, "MMMM")),
    week: ofWeek(weekInMode),
    weekofyear: ofDate((date) => extract("week", date)),
    yearweek: ofWeek((date, mode) =>
      yearOfWeek(date, mode | 2)
        .mul(100)
        .add(weekInMode(date, mode | 2)),
    ),
    last_day: ofDate(lastDayOfMonth, "date"),
    "date_add adddate": addition(1),
    "date_sub subdate": addition(-1),
    addtime: timeAddition(1),
    subtime: timeAddition(-1),
    timestampadd: timestampAdd,
    timestampdiff: timestampDiff,
    datediff: ofDates((to, from) => dateDiff("day", toDay(from), toDay(to))),
    timediff: ofDates((to, from) => intervalBetween(from, to, true)),
    time_to_sec: ([time], site) => {
      const span = time && duration(time, site);
      return span ? cast(func.trunc(unmarked(span)), t.integer()) : null;
    },
    sec_to_time: ofNumbers(1, ([seconds]) => secondsAsInterval(seconds!, CLOCK)),
    maketime: ofNumbers(3, ([hours, minutes, seconds]) =>
      secondsAsInterval(lengthOf({ hours, minutes, seconds }), CLOCK),
    ),
    makedate: ofNumbers(2, ([year, day]) =>
      shifted(dateOfParts([year!, 1, 1]), { days: plus(whole(day!, "rounded"), -1) }),
    ),
    to_days: ofDate((date) => toDay(date).sub("1970-01-01").add(EPOCH_DAYS), "date"),
    from_days: ofNumbers(1, ([days]) =>
      shifted(dayLiteral("1970-01-01"), { days: plus(whole(days!, "rounded"), -EPOCH_DAYS) }),
    ),
    to_seconds: ofDate((date) => unixSeconds(date).add(EPOCH_DAYS * DAY)),
    unix_timestamp: unixTimestamp(0),
    from_unixtime: fromUnixTime,
    "date_format time_format": formatting,
    str_to_date: ([text, format], site) => {
      const pieces = text && formatPieces(format);
      return pieces ? parsed(read(text, site), pieces, site) : null;
    },
    convert_tz: convertZone,
    period_diff: ofNumbers(2, ([first, second]) => monthsIn(first!).sub(monthsIn(second!))),
    period_add: ofNumbers(2, periodAdd),
  }),
  overloads: new Map(),
  extract: field,
  arithmetic: () => null,
  addInterval,
  // A DATETIME without digits has whole seconds.
  cast: (operand, site) => {
    const { type } = site.at;
    if (isTime(operand) && type.name === "DATETIME") return onToday(operand);
    const isRounded = (type.name === "DATETIME" || type.name === "TIME") && type.args.length === 0;
    return isRounded ? converted(operand, null, { ...type, args: ["0"] }, site) : null;
  },
  asNumber: digits,
  fromNumber: fromDigits,
  areText: false,
  keepsTimeBesideDate: true,
  literalOrder: "year first",
  firstShortYear: 1970,
  intervalFractions: "rounded",
  textForm: "declared digits",
  settings: new Map(),
};
