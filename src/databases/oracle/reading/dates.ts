// A DATE has a time of day here. The names and the first day of the week are those of the American settings.
// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Single-Row-Functions.html
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { type DateUnit, isDateUnit } from "../../../sql/nodes/dates.js";
import { isText } from "../../../sql/types/sql-type.js";
import { DAY_NAMES } from "../../../sql/types/time/date-format.js";
import { and, caseWhen, cast, dateDiff, dateTrunc, extract, literal, now, or, t } from "../../../translate/builders.js";
import { DAY, shifted } from "../../../translate/dates/amounts.js";
import { boundariesBetween, lastDayOfMonth, sundayOf } from "../../../translate/dates/calendar.js";
import { byNames, ofDate, ofDates, readAmount, readDate } from "../../../translate/dates/calls.js";
import { textOfDate } from "../../../translate/dates/conversions.js";
import { formatted, parsed } from "../../../translate/dates/formats.js";
import { intervalField } from "../../../translate/dates/interval-fields.js";
import { namedAmounts } from "../../../translate/dates/interval-literals.js";
import { intervalBetween, intervalValue, secondsBetween } from "../../../translate/dates/intervals.js";
import { type Amounts, intervalOf, marked, markOf } from "../../../translate/dates/marks.js";
import { fractional, whole } from "../../../translate/dates/numbers.js";
import { movedByDays, movedInstant, spelledInterval, untypedArithmetic } from "../../../translate/dates/operators.js";
import type { CallRule, DateReading, Site } from "../../../translate/dates/rules.js";
import { templatePieces } from "../../../translate/dates/templates.js";
import {
  asDate,
  differs,
  isDated,
  isDay,
  isEarlyInMonth,
  isUnknown,
  read,
  textIn,
  toDay,
  toInstant,
  toWholeSeconds,
  wordOf,
} from "../../../translate/dates/values.js";
import { noteAssumption } from "../../../translate/expressions/rules.js";

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/ROUND-and-TRUNC-Date-Functions.html
const UNITS = byNames<DateUnit | "sunday" | "doy" | "dom">({
  "syyyy yyyy year syear yyy yy y": "year",
  q: "quarter",
  "month mon mm rm": "month",
  iw: "week",
  "day dy d": "sunday",
  ww: "doy",
  w: "dom",
  "ddd dd j": "day",
  "hh hh12 hh24": "hour",
  mi: "minute",
});

function startOf(date: Expression, unit: NonNullable<ReturnType<typeof UNITS.get>>): Expression {
  if (unit === "sunday") return sundayOf(date);
  // These weeks start on the weekday that the year or the month starts on.
  if (unit === "doy" || unit === "dom")
    return toDay(date).sub(
      extract(unit === "doy" ? "doy" : "day", date)
        .sub(1)
        .mod(7),
    );
  return unit === "day" ? toDay(date) : dateTrunc(unit, date);
}

/** What takes a date into the next unit where it is rounded up. */
const HALVES: Readonly<Partial<Record<string, Amounts>>> = {
  year: { months: 6 },
  week: { days: 3, hours: 12 },
  sunday: { days: 3, hours: 12 },
  day: { hours: 12 },
  hour: { minutes: 30 },
  minute: { seconds: 30 },
};

const cutting =
  (rounds: boolean) =>
  (value: Expression, site: Site<Syntax.Call>): Expression | null => {
    const format = site.at.args[1];
    const unit = UNITS.get(format ? (wordOf(format)?.toLowerCase() ?? "") : "dd");
    if (!unit || !(isDated(value) || (format && isUnknown(value)))) return null;
    const date = asDate(value, site);
    if (!rounds) return toInstant(startOf(date, unit));
    // A month is rounded up from its 16th, and a quarter from the 16th of its second month.
    if (unit === "month" || unit === "quarter")
      return toInstant(dateTrunc(unit, shifted(shifted(date, { days: -15 }), { months: unit === "month" ? 1 : 2 })));
    return HALVES[unit] ? toInstant(startOf(shifted(date, HALVES[unit]), unit)) : null;
  };

const endsMonth = (date: Expression): Expression => extract("day", shifted(date, { days: 1 })).eq(1);

/** The last day of a month goes to the last day of the other. */
const addMonths: CallRule = ([given, count], site) => {
  if (!given || !count) return null;
  const [date, months] = [readDate(given, site), whole(readAmount(count, site), "dropped")];
  const plain = shifted(date, { months });
  if (isEarlyInMonth(date)) return toInstant(plain);
  return toInstant(caseWhen([endsMonth(date), shifted(shifted(date, { days: 1 }), { months, days: -1 })]).else(plain));
};

/** The days that are left over count as thirty-firsts, unless both are the same day of the month or both its last. */
function monthsBetween(to: Expression, from: Expression): Expression {
  const within = (date: Expression): Expression => secondsBetween(dateTrunc("month", date), date);
  const isEven = or(extract("day", to).eq(extract("day", from)), and(endsMonth(to), endsMonth(from)));
  const rest = caseWhen([isEven, 0]).else(
    within(to)
      .sub(within(from))
      .div(31 * DAY),
  );
  return boundariesBetween("month", from, to).add(rest);
}

const nextDay: CallRule = ([given, name], site) => {
  const word = wordOf(name)?.trim().slice(0, 3).toLowerCase();
  const weekday = DAY_NAMES.findIndex((each) => each.slice(0, 3).toLowerCase() === word);
  if (!given || weekday === -1) return null;
  const date = readDate(given, site);
  return toInstant(
    shifted(date, {
      days: literal(weekday + 6)
        .sub(extract("dow", date))
        .mod(7)
        .add(1),
    }),
  );
};

/** Unlike in other databases, the time of day stays. */
const lastDay = (date: Expression): Expression =>
  toInstant(isDay(date) ? lastDayOfMonth(date) : shifted(date, { days: lastDayOfMonth(date).sub(toDay(date)) }));

const isEnglish = (setting: Syntax.Expression | undefined): boolean =>
  !setting || /american|english/i.test(wordOf(setting) ?? "");

const parsing: CallRule = ([text, format, language], site) => {
  if (!text || !isEnglish(language)) return null;
  const value = read(text, site);
  if (!format || isDated(value)) return toInstant(asDate(value, site));
  const written = wordOf(format);
  if (written === null) return null;
  // Oracle lets the text end before the format does, which an ISO date often does.
  if (/^YYYY-MM-DD[ T"]+HH24:MI:SS(\.FF\d?)?$/i.test(written))
    return isUnknown(value) ? cast(value, t.dateTime()) : toInstant(asDate(value, site));
  if (/(?<![YR])(YY|RR)(?![YR])/i.test(written) && (textIn(value) === null || !/RR/i.test(written)))
    differs(
      site,
      "two-digit year",
      "Oracle takes the century of a two-digit year from today's date, which this does not.",
    );
  if (!/M(M|ON)/i.test(written))
    differs(site, "missing month", "Oracle takes a missing month from today's date. This takes January.");
  const pieces = templatePieces(written, "until next FM");
  const date = pieces && parsed(value, pieces, site);
  return date && toInstant(date);
};

function toChar(value: Expression, site: Site<Syntax.Call>): Expression | null {
  const [, written, language] = site.at.args;
  if (!written) return isDated(value) ? textOfDate(toInstant(value), site) : null;
  const format = wordOf(written);
  if (format === null || !isEnglish(language)) return null;
  const isOfDate = isDated(value) || (isUnknown(value) && /YY|MM|MON|DD|DY|DAY|HH/i.test(format));
  const pieces = isOfDate ? templatePieces(format, "until next FM") : null;
  return pieces && formatted(asDate(value, site), pieces);
}

function field(name: string, given: Expression, site: Site): Expression | null {
  const value = markOf(given).span ?? given;
  const facts = intervalOf(value);
  if (facts) return intervalField(name, value, facts, site);
  return isDateUnit(name) ? extract(name, asDate(value, site)) : null;
}

/** Two DATEs give days and two TIMESTAMPs an interval. Both are timestamps here, so the use of the result decides. */
function arithmetic(operator: "+" | "-", left: Expression, right: Expression, site: Site): Expression | null {
  if (!isDated(left) && !isDated(right)) return untypedArithmetic(operator, left, right, site);
  if (operator === "+")
    return toInstant(
      isDated(left) ? movedByDays(left, right, operator, site) : movedByDays(right, left, operator, site),
    );
  const isOfUnknown = isUnknown(right) && right.node.kind === "column";
  if (isOfUnknown) noteAssumption(site, "assumed type", "a date");
  if (!isDated(right) && !isOfUnknown) return toInstant(movedByDays(left, right, operator, site));
  const [from, to] = [asDate(right, site), asDate(left, site)];
  const days = isDay(from) && isDay(to) ? fractional(dateDiff("day", from, to)) : secondsBetween(from, to).div(DAY);
  return marked(days, { span: intervalBetween(from, to) });
}

const numberAsInterval: CallRule = ([count, unit], site) => {
  const amounts = count && namedAmounts(wordOf(unit) ?? "", readAmount(count, site), site);
  return amounts ? intervalValue(amounts) : null;
};

const textAsInterval: CallRule = ([text], site) => (text ? spelledInterval(read(text, site), site) : null);

export const ORACLE_DATES: DateReading = {
  functions: byNames<CallRule>({
    "sysdate systimestamp current_date current_timestamp localtimestamp": () => now(),
    sys_extract_utc: ofDate((date) => toInstant(date)),
    add_months: addMonths,
    months_between: ofDates(monthsBetween),
    last_day: ofDate(lastDay),
    next_day: nextDay,
    "to_date to_timestamp": parsing,
    "numtodsinterval numtoyminterval": numberAsInterval,
    "to_dsinterval to_yminterval": textAsInterval,
  }),
  overloads: byNames({ trunc: cutting(false), round: cutting(true), to_char: toChar }),
  extract: field,
  arithmetic,
  addInterval: movedInstant,
  cast: (operand, site) =>
    site.at.type.name === "DATE" && (isDated(operand) || isUnknown(operand) || isText(operand.node.type))
      ? toInstant(toWholeSeconds(asDate(operand, site)))
      : null,
  asNumber: () => null,
  fromNumber: () => null,
  areText: false,
  keepsTimeBesideDate: true,
  literalOrder: "day first",
  firstShortYear: 1950,
  intervalFractions: "dropped",
  textForm: "own",
  settings: new Map(),
};
