// Values that meet a date in a comparison, a list, a CASE or a coalesce.
import { constantOf } from "../../compiler/caveats/origins.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { isText } from "../../sql/types/sql-type.js";
import { hasTimeZone } from "../../sql/types/time/temporal.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { and, caseWhen, extract, func, literal, or, sql } from "../builders.js";
import { noteAssumption } from "../expressions/rules.js";
import { textOfDate } from "./conversions.js";
import { unmarked } from "./interval-fields.js";
import { parseMoment } from "./literals.js";
import { intervalOf, markOf } from "./marks.js";
import { numberIn } from "./numbers.js";
import { moved, spelledInterval } from "./operators.js";
import type { Site } from "./rules.js";
import {
  asDate,
  differs,
  isDated,
  isDay,
  isInstant,
  isNull,
  isTime,
  isUnknown,
  isUntypedColumn,
  momentLiteral,
  namedDate,
  read,
  textIn,
  toDay,
  toInstant,
} from "./values.js";

const COMPARISONS = new Set(["binary", "between", "in", "distinctFrom", "quantified"]);
const isComparison = ({ at }: Site): boolean => "kind" in at && COMPARISONS.has(at.kind as string);
const isConstant = ({ node }: Expression): boolean => constantOf(node) !== undefined;

function alignIntervals(values: readonly Expression[], site: Site): Expression[] {
  return values.map((value) => {
    const span = spelledInterval(value, site) ?? markOf(value).span ?? value;
    if (isTime(span)) return extract("epoch", span);
    if (isUnknown(span) && !isNull(span) && !intervalOf(span)) {
      noteAssumption(site, "assumed type", "an interval, which few databases have as a value");
      return extract("epoch", span.node.kind === "bind" ? sql`CAST(${span} AS INTERVAL)` : span);
    }
    return isComparison(site) && markOf(span).interval?.amounts ? unmarked(span) : span;
  });
}

const STORED_FORMS: Readonly<Record<string, RegExp>> = {
  date: /^\d{4}-\d\d-\d\d$/,
  dateTime: /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.(?!000)\d{3})?$/,
  time: /^\d\d:\d\d:\d\d$/,
};

const asTexts = (values: readonly Expression[], site: Site): Expression[] =>
  values.map((value) => (isDated(value) ? textOfDate(value, site) : value));

function noteNumber(site: Site): void {
  differs(site, "date beside a number", "SQLite takes a date for text, which is greater than any number.");
}

function noteStoredForm(site: Site): void {
  differs(
    site,
    "timestamp as text",
    "SQLite compares dates as text. Each timestamp is assumed to be stored with its time of day, so it equals no plain date.",
  );
}

/** Where dates are text, they may be compared as dates only if all have one form. */
function alignTextDates(values: readonly Expression[], first: Expression, site: Site): Expression[] {
  const { name } = first.node.type;
  const aligned = values.map((value) => {
    if (isUnknown(value) || isNull(value)) return value;
    const text = textIn(value);
    const date =
      text === null
        ? isDated(value)
          ? value
          : markOf(value).date
        : STORED_FORMS[name]?.test(text)
          ? namedDate(value, site)
          : null;
    return date?.node.type.name === name ? date : null;
  });
  if (aligned.every((value) => value !== null)) return aligned;
  if (!isComparison(site)) return asTexts(values, site);
  if (values.some((value) => !isDated(value) && !isUnknown(value) && !isText(value.node.type))) noteNumber(site);
  else if (values.some(isInstant) && values.some((value) => isDay(value) || textIn(value)?.length === 10))
    noteStoredForm(site);
  return asTexts(values, site);
}

function alignTypedDates(values: readonly Expression[], peers: readonly Expression[], site: Site): Expression[] {
  const { keepsTimeBesideDate, asNumber, fromNumber } = site.context.reading.dates;
  const isCompared = isComparison(site);
  const isZoned = keepsTimeBesideDate || peers.some(({ node }) => hasTimeZone(node.type) || node.kind === "clock");
  const dropsTime = !keepsTimeBesideDate && peers.every(isDay);
  const dates: Expression[] = [];
  for (const value of values) {
    if (isDated(value) || isUnknown(value)) dates.push(isCompared ? (markOf(value).date ?? value) : value);
    else if (!isText(value.node.type)) {
      const date = isCompared && !isConstant(value) ? null : fromNumber(value);
      if (!date) return values.map((each) => (isDated(each) ? (asNumber(each) ?? each) : each));
      dates.push(date);
    } else if (textIn(value) === null) {
      if (!isCompared && keepsTimeBesideDate) return asTexts(values, site);
      dates.push(asDate(value, site, peers.every(isTime) ? "time" : dropsTime ? "date" : "timestamp"));
    } else {
      const date = namedDate(value, site, isZoned);
      if (!date || isTime(date) !== peers.every(isTime)) {
        if (isCompared || !keepsTimeBesideDate)
          differs(
            site,
            "text as a date",
            `'${textIn(value)}' names no date that Aludel knows, so the dates beside it are taken as text.`,
          );
        return asTexts(values, site);
      }
      dates.push(dropsTime ? toDay(date) : date);
    }
  }
  if (!dates.some(isInstant)) return dates;
  // A constant must have the type of the value that it is passed to.
  const hasInstantConstant = dates.some((date) => isInstant(date) && isConstant(date));
  const keepsDays = isDay(dates[0]!) && !hasInstantConstant && !isConstant(dates[0]!);
  return dates.map((date, index) => (!keepsDays && (index === 0 || isConstant(date)) ? toInstant(date) : date));
}

/** `x >= day` and `x < day` mean the same for a date and for a timestamp, even as text. */
function startsAtDay([left, right]: readonly Expression[], { at }: Site): boolean {
  const operator = "operator" in at ? at.operator : null;
  const day = operator === ">=" || operator === "<" ? right : operator === "<=" || operator === ">" ? left : undefined;
  return day !== undefined && isDay(markOf(day).date ?? day);
}

/** The values in types that can meet, or null where none of them is a date or an interval. */
export function alignValues(values: readonly Expression[], site: Site): Expression[] | null {
  if (values.some((value) => intervalOf(value) !== null)) return alignIntervals(values, site);
  const peers = values.filter(isDated);
  if (peers.length === 0) return null;
  if (isComparison(site) && values.some(isUntypedColumn) && !startsAtDay(values, site))
    noteAssumption(
      site,
      "assumed type",
      `${isDay(peers[0]!) ? "a date" : isTime(peers[0]!) ? "a time" : "a timestamp"}, like the value beside it`,
    );
  // The values of a subquery cannot be made text from outside.
  const isInDates = "query" in site.at && site.at.query !== null && isDated(values.at(-1)!) && !isDated(values[0]!);
  const aligned =
    site.context.reading.dates.areText && !isInDates
      ? alignTextDates(values, peers[0]!, site)
      : alignTypedDates(values, peers, site);
  // Beside a date, a day needs no type of its own.
  const hasType = isDay(aligned[0]!) && !isConstant(aligned[0]!);
  return aligned.map((value) =>
    hasType && isDay(value) && isConstant(value) ? literal(constantOf(value.node) as string | null) : value,
  );
}

type Order = "<" | "<=" | ">" | ">=";
const FLIPPED: Readonly<Record<Order, Order>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };
const isOrder = (operator: string): operator is Order => Object.hasOwn(FLIPPED, operator);
const PREFIX = /^\d{4}-\d\d(-\d\d( \d\d(:\d\d)?)?)?$/;

/** `date` against text that is shorter or longer than its own, which sorts just before or just after a date. */
function againstOtherLength(operator: Order, date: Expression, other: Expression, site: Site): Expression | null {
  const text = textIn(other);
  const isAfter = operator === ">" || operator === ">=";
  // A column of dates has a numeric affinity, so text of digits alone becomes a number beside it.
  const isColumn = date.node.kind === "column" && date.node.definition !== null;
  if (isDated(date) && !Number.isNaN(numberIn(other.node)) && (text === null || isColumn)) {
    noteNumber(site);
    return caseWhen([date.isNot(null), isAfter]);
  }
  const passed = (bound: Expression) => (isConstant(bound) ? constantOf(bound.node) : bound);
  if (isDay(date) && text !== null && text.length > 10) {
    const day = STORED_FORMS.date!.test(text.slice(0, 10))
      ? parseMoment(text.slice(0, 10), site.context.reading.dates)
      : null;
    return day && (isAfter ? date.gt(passed(momentLiteral(day))) : date.le(passed(momentLiteral(day))));
  }
  let start = isInstant(date) && isDay(other) ? other : null;
  if (text !== null && PREFIX.test(text) && (isInstant(date) || (isDay(date) && text.length < 10))) {
    const moment = parseMoment(text + "0000-01-01 00:00:00".slice(text.length), site.context.reading.dates);
    start = moment && momentLiteral({ ...moment, hasTime: isInstant(date) });
  }
  if (!start) return null;
  if (
    (operator === ">" || operator === "<=") &&
    date.node.kind === "column" &&
    isInstant(date) &&
    (text?.length ?? 10) === 10
  )
    noteStoredForm(site);
  const bound = passed(isInstant(date) && isConstant(start) ? toInstant(start) : start);
  return isAfter ? date.ge(bound) : date.lt(bound);
}

/** An order comparison of dates that are text, as one of dates. Null where aligning the values is enough. */
export function compareTextDates(operator: string, left: Expression, right: Expression, site: Site): Expression | null {
  if (!site.context.reading.dates.areText || !isOrder(operator)) return null;
  return againstOtherLength(operator, left, right, site) ?? againstOtherLength(FLIPPED[operator], right, left, site);
}

/** Two stretches of time overlap where each starts before the other ends, or both start together. */
export function readOverlaps(site: Site<Syntax.Binary>): Expression | null {
  const { left, right } = site.at;
  if (left.kind !== "row" || right.kind !== "row" || left.items.length !== 2 || right.items.length !== 2) return null;
  const [first, second] = [left, right].map(({ items }) => {
    const [start, end] = [asDate(read(items[0]!, site), site), read(items[1]!, site)];
    return [start, intervalOf(end) ? moved(start, end, 1, site) : asDate(end, site)];
  });
  const given = [...first!, ...second!];
  const [a, b, c, d] = (given.some(isInstant) ? given.map((each) => toInstant(each)) : given) as [
    Expression,
    Expression,
    Expression,
    Expression,
  ];
  // With one end NULL, the other is the start, and the answer is known only if the other stretch holds that.
  const startOf = (x: Expression, y: Expression): Expression => func.coalesce(caseWhen([x.gt(y), y]).else(x), y);
  const endOf = (x: Expression, y: Expression): Expression => caseWhen([x.gt(y), x], [x.le(y), y]);
  const [start, end, otherStart, otherEnd] = [startOf(a, b), endOf(a, b), startOf(c, d), endOf(c, d)];
  const isOpen = or(end.is(null), otherEnd.is(null));
  return caseWhen(
    [or(and(start.gt(otherStart), start.lt(otherEnd)), and(otherStart.gt(start), otherStart.lt(end))), true],
    [isOpen, null],
  ).else(start.eq(otherStart));
}
