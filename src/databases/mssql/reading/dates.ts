// The week starts on Sunday, as it does for US English.
// https://learn.microsoft.com/sql/t-sql/functions/date-and-time-data-types-and-functions-transact-sql
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { type DateUnit, isDateUnit } from "../../../sql/nodes/dates.js";
import { isText } from "../../../sql/types/sql-type.js";
import { dateDiff, dateFormat, dateTrunc, extract, now, today } from "../../../translate/builders.js";
import { DAY, hasMonths, shifted, unitAmounts } from "../../../translate/dates/amounts.js";
import {
  atClock,
  binned,
  boundariesBetween,
  dateOfParts,
  lastDayOfMonth,
  subsecond,
  sundayOf,
  timeOfParts,
  weekOfYear,
  wholeSecond,
} from "../../../translate/dates/calendar.js";
import { byNames, ofDate, ofDates, offsetOf, ofNumbers, readAmount, readDate } from "../../../translate/dates/calls.js";
import { converted, isDateType } from "../../../translate/dates/conversions.js";
import { formatted, parsed } from "../../../translate/dates/formats.js";
import { namedAmounts } from "../../../translate/dates/interval-literals.js";
import { lengthOf, secondsBetween } from "../../../translate/dates/intervals.js";
import { parseMoment } from "../../../translate/dates/literals.js";
import { type Amount, marked } from "../../../translate/dates/marks.js";
import { amountOf, digitsOf, plus, times, whole } from "../../../translate/dates/numbers.js";
import { movedByDays, untypedArithmetic } from "../../../translate/dates/operators.js";
import type { CallRule, DateReading, Site } from "../../../translate/dates/rules.js";
import {
  asDate,
  dayLiteral,
  differs,
  isDated,
  isDay,
  isTime,
  isUnknown,
  momentLiteral,
  read,
  textIn,
  toDay,
  toInstant,
  wordOf,
} from "../../../translate/dates/values.js";
import { formatPieces, styledText, stylePieces } from "./dates-formats.js";

const PARTS = byNames({
  "year yy yyyy": "year",
  "quarter qq q": "quarter",
  "month mm m": "month",
  "dayofyear dy y": "dayofyear",
  "day dd d": "day",
  "week wk ww": "week",
  "iso_week isowk isoww": "iso_week",
  "weekday dw w": "weekday",
  "hour hh": "hour",
  "minute mi n": "minute",
  "second ss s": "second",
  "millisecond ms": "millisecond",
  "microsecond mcs": "microsecond",
});

const partIn = (syntax: Syntax.Expression | undefined): string => PARTS.get(wordOf(syntax)?.toLowerCase() ?? "") ?? "";

/** In arithmetic, the day of the year and the weekday count as days. */
function unitIn(syntax: Syntax.Expression | undefined): string {
  const part = partIn(syntax);
  return part === "dayofyear" || part === "weekday" ? "day" : part;
}

/** The day 0. It is a Monday. */
const origin = (): Expression => dayLiteral("1900-01-01");

/** A time falls on the day 0. */
const onOrigin = (time: Expression): Expression => shifted(toInstant(time), { years: -70 });

/** The day numbers of 1 January 1753 and of 1 January 10000, between which a DATETIME lies. */
const [FIRST_DAY, END_DAY] = [-53_690, 2_958_464];

function fromDays(days: Expression): Expression {
  const amount = amountOf(days);
  if (typeof amount !== "number" || amount < FIRST_DAY || amount >= END_DAY)
    return shifted(origin(), unitAmounts("day", amount));
  return momentLiteral({
    instant: new Date(Date.UTC(1900, 0, 1) + Math.round(amount * DAY * 1000)),
    hasTime: !Number.isInteger(amount),
  });
}

const toDays = (date: Expression): Expression =>
  isDay(date) ? dateDiff("day", origin(), date) : secondsBetween(origin(), date).div(DAY);

const isOrigin = (syntax: Syntax.Expression | undefined): boolean =>
  syntax?.kind === "number" ? syntax.text === "0" : /^1900-?01-?01$/.test(wordOf(syntax) ?? "");

/** `DATEADD(month, DATEDIFF(month, 0, x) + n, 0)` is the start of a month. */
function truncationIdiom(unit: DateUnit, count: Syntax.Expression, site: Site): Expression | null {
  if (count.kind === "binary" && (count.operator === "+" || count.operator === "-")) {
    const start = truncationIdiom(unit, count.left, site);
    return (
      start &&
      shifted(
        start,
        unitAmounts(unit, whole(readAmount(count.right, site), "dropped")),
        count.operator === "+" ? 1 : -1,
      )
    );
  }
  if (count.kind !== "call" || count.name !== "datediff" || count.args.length !== 3) return null;
  if (unitIn(count.args[0]) !== unit || !isOrigin(count.args[1])) return null;
  const date = readDate(count.args[2]!, site);
  // DATEDIFF counts Sundays, and they are added to a Monday. So a Sunday goes to the Monday after it.
  if (unit === "week") return dateTrunc("week", toDay(date).add(1));
  return unit === "day" ? toDay(date) : dateTrunc(unit, date);
}

const dateAdd: CallRule = ([word, count, date], site) => {
  const unit = unitIn(word);
  if (!count || !date) return null;
  const start = isOrigin(date) && isDateUnit(unit) ? truncationIdiom(unit, count, site) : null;
  if (start) return toInstant(start);
  const amounts = namedAmounts(unit, whole(readAmount(count, site), "dropped"), site);
  if (!amounts) return null;
  const value = read(date, site);
  const result = shifted(asDate(value, site), amounts);
  return isDay(value) || isTime(value) ? result : toInstant(result);
};

const difference: CallRule = ([word, ...dates], site) =>
  ofDates((first, second) => {
    const unit = unitIn(word);
    const dated = (date: Expression): Expression => (isTime(date) ? onOrigin(date) : date);
    const [from, to] = isTime(first) === isTime(second) ? [first, second] : [dated(first), dated(second)];
    if (isDateUnit(unit)) return boundariesBetween(unit, from, to);
    if (unit !== "millisecond" && unit !== "microsecond") return null;
    const perSecond = unit === "millisecond" ? 1000 : 1_000_000;
    return boundariesBetween("second", from, to)
      .mul(perSecond)
      .add(subsecond(to, perSecond))
      .sub(subsecond(from, perSecond));
  })(dates, site);

const FIELDS = byNames<(date: Expression) => Expression>({
  dayofyear: (date) => extract("doy", date),
  week: (date) => weekOfYear(date, "sunday", 1),
  iso_week: (date) => extract("week", date),
  weekday: (date) => extract("dow", date).add(1),
  second: wholeSecond,
  millisecond: (date) => subsecond(date, 1000),
  microsecond: (date) => subsecond(date, 1_000_000),
});

const fieldOf = (part: string, date: Expression): Expression | null =>
  FIELDS.get(part)?.(date) ?? (isDateUnit(part) ? extract(part, date) : null);

function nameOf(part: string, date: Expression): Expression | null {
  if (part === "month" || part === "weekday") return dateFormat(date, part === "month" ? "MMMM" : "dddd");
  const number = fieldOf(part, date);
  return number && marked(digitsOf(number), { number });
}

function startOf(part: string, date: Expression): Expression | null {
  if (part === "week") return sundayOf(date);
  const unit = part === "iso_week" ? "week" : part === "dayofyear" ? "day" : part;
  return isDateUnit(unit) ? dateTrunc(unit, date) : null;
}

const ofPart =
  (build: (part: string, date: Expression) => Expression | null): CallRule =>
  ([word, ...rest], site) =>
    ofDate((date) => build(partIn(word), date))(rest, site);

const truncation: CallRule = (args, site) => {
  const start = ofPart(startOf)(args, site);
  return start && !isTime(start) && !isDay(read(args[1]!, site)) ? toInstant(start) : start;
};

const bucket: CallRule = ([word, width, date, start], site) => {
  const unit = unitIn(word);
  const count = width && date ? readAmount(width, site) : null;
  if (typeof count !== "number" || !isDateUnit(unit)) return null;
  const amounts = unitAmounts(unit, count);
  if (hasMonths(amounts)) return null;
  const value = read(date!, site);
  const result = binned(asDate(value, site), lengthOf(amounts) as number, start ? readDate(start, site) : origin());
  return isDay(value) ? toDay(result) : result;
};

/** The fraction of a second is a count with `digits` digits. */
function withFraction(
  [hours, minutes, seconds, fraction = 0]: readonly Amount[],
  digits: Amount | undefined,
): Amount[] {
  return [hours!, minutes!, plus(seconds!, times(fraction, 10 ** -Number(digits)))];
}

const timestampOfParts = (parts: readonly Amount[]): Expression =>
  atClock(dateOfParts(parts.slice(0, 3)), withFraction(parts.slice(3, 7), parts[7] ?? 3));

function format(value: Expression, site: Site<Syntax.Call>): Expression | null {
  const [, written, culture] = site.at.args;
  const text = wordOf(written);
  if (text === null || (culture && !/^en(-us)?$/i.test(wordOf(culture) ?? ""))) return null;
  const isOfDate = isDated(value) || (isUnknown(value) && /yy|MM|dd|HH/.test(text));
  const pieces = isOfDate ? formatPieces(text) : null;
  return pieces && formatted(asDate(value, site), pieces);
}

const ISO_STYLES = new Set([20, 21, 23, 25, 120, 121, 126, 127]);

function conversion(operand: Expression, site: Site<Syntax.Cast>): Expression | null {
  const { type, style: written } = site.at;
  // An integer is the nearest day.
  if (isDated(operand) && type.name.endsWith("INT"))
    return whole(toDays(asDate(operand, site)), "rounded") as Expression;
  if (isTime(operand) && type.name.includes("DATETIME")) return onOrigin(operand);
  const style = written && readAmount(written, site);
  if (typeof style !== "number") return null;
  if (isDateType(type)) {
    const literalOrder = [3, 4, 5].includes(style % 100)
      ? "day first"
      : [2, 11].includes(style % 100)
        ? "year first"
        : "month first";
    const moment = parseMoment(textIn(operand) ?? "", { ...MSSQL_DATES, literalOrder });
    if (moment) return converted(momentLiteral(moment), null, type, site);
    const pieces = isText(operand.node.type) && !ISO_STYLES.has(style) ? stylePieces(style, true) : null;
    return converted((pieces && parsed(operand, pieces, site)) ?? operand, null, type, site);
  }
  if (!type.name.includes("CHAR") || !(isDated(operand) || (isUnknown(operand) && style > 2))) return null;
  const pieces = stylePieces(isTime(operand) && ISO_STYLES.has(style) ? 108 : style, isDay(operand));
  const length = Number(type.args[0]) || 30;
  if (pieces && length > 19 && pieces.some((piece) => "field" in piece && piece.field === "SSS"))
    differs(
      site,
      "fraction of a second",
      "This has three digits for the fraction. SQL Server's number of digits depends on the exact type.",
    );
  return pieces && styledText(asDate(operand, site), pieces, length);
}

function arithmetic(operator: "+" | "-", left: Expression, right: Expression, site: Site): Expression | null {
  if (!isDated(left) && !isDated(right)) return untypedArithmetic(operator, left, right, site);
  if (isDated(left) && !isDated(right) && !isText(right.node.type))
    return toInstant(movedByDays(left, right, operator, site));
  if (operator === "+" && !isDated(left) && !isText(left.node.type))
    return toInstant(movedByDays(right, left, operator, site));
  // Each side counts as the time since the day 0.
  const other = asDate(right, site);
  const seconds = isTime(other) ? extract("epoch", other) : secondsBetween(origin(), other);
  return toInstant(shifted(asDate(left, site), unitAmounts("second", seconds), operator === "+" ? 1 : -1));
}

export const MSSQL_DATES: DateReading = {
  functions: byNames<CallRule>({
    "getdate getutcdate sysdatetime sysutcdatetime sysdatetimeoffset current_timestamp": () => now(),
    current_date: () => today(),
    year: ofDate((date) => extract("year", date)),
    month: ofDate((date) => extract("month", date)),
    day: ofDate((date) => extract("day", date)),
    dateadd: dateAdd,
    "datediff datediff_big": difference,
    datepart: ofPart(fieldOf),
    datename: ofPart(nameOf),
    datetrunc: truncation,
    date_bucket: bucket,
    eomonth: ([date, months], site) =>
      date
        ? lastDayOfMonth(
            shifted(toDay(readDate(date, site, "date")), {
              months: months ? whole(readAmount(months, site), "dropped") : 0,
            }),
          )
        : null,
    datefromparts: ofNumbers(3, dateOfParts),
    smalldatetimefromparts: ofNumbers(5, (parts) => timestampOfParts([...parts, 0])),
    datetimefromparts: ofNumbers(7, timestampOfParts),
    datetime2fromparts: ofNumbers(8, timestampOfParts),
    timefromparts: ofNumbers(5, (parts) => timeOfParts(withFraction(parts, parts[4]))),
    switchoffset: ([date, zone], site) =>
      date && zone && offsetOf(zone.kind === "number" ? zone.text : wordOf(zone)) === 0 ? read(date, site) : null,
  }),
  overloads: byNames({ format }),
  extract: () => null,
  arithmetic,
  addInterval: () => null,
  cast: conversion,
  asNumber: toDays,
  fromNumber: fromDays,
  areText: false,
  keepsTimeBesideDate: false,
  literalOrder: "month first",
  firstShortYear: 1950,
  intervalFractions: "dropped",
  textForm: "own",
  settings: new Map([["@@datefirst", 7]]),
};
