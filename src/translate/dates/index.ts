// What the rest of the translator asks about dates, times and intervals. Each gives null where none is involved.
import type { Interval } from "../../sql/builders/dates/interval.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { isText, type SqlType } from "../../sql/types/sql-type.js";
import { hasTimeZone, isDate, isTemporal, isTimeType } from "../../sql/types/time/temporal.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { cast, literal, series, sql, t, typeCoerce } from "../builders.js";
import type { Context } from "../context.js";
import type { DateHooks } from "../expressions/rules.js";
import { entriesOf, hasMonths, intervalFrom, scaled } from "./amounts.js";
import { offsetOf } from "./calls.js";
import { alignValues, compareTextDates, readOverlaps } from "./comparisons.js";
import { converted, readCast, textOfDate, textOfInterval } from "./conversions.js";
import { readInterval } from "./interval-literals.js";
import { type Amounts, intervalOf, markOf } from "./marks.js";
import { negatedInterval, readArithmetic, spelledInterval } from "./operators.js";
import type { Site } from "./rules.js";
import {
  asDate,
  differs,
  isDated,
  isEarlyInMonth,
  isTime,
  isUnknown,
  namedDate,
  read,
  textIn,
  toDay,
  toInstant,
  toTime,
  wordOf,
} from "./values.js";

function atTimeZone(site: Site<Syntax.AtTimeZone>): Expression {
  const { operand, zone } = site.at;
  const date = toInstant(asDate(read(operand, site), site));
  if (offsetOf(wordOf(zone)) === 0) return hasTimeZone(date.node.type) ? cast(date, t.dateTime()) : date;
  differs(
    site,
    "AT TIME ZONE",
    "Aludel computes in UTC alone, so AT TIME ZONE is left as it is. SQLite, MySQL and MariaDB lack it.",
  );
  return typeCoerce(sql`(${date} AT TIME ZONE ${read(zone, site)})`, t.dateTime());
}

/** The syntax that is always about dates. */
function readDateNode(at: Syntax.Expression, context: Context): Expression | null {
  switch (at.kind) {
    case "interval":
      return readInterval({ at, context });
    case "extract":
      return context.reading.dates.extract(at.field.toLowerCase(), read(at.operand, { at, context }), { at, context });
    case "variable": {
      const setting = context.reading.dates.settings.get(at.name.toLowerCase());
      return setting === undefined ? null : literal(setting);
    }
    case "atTimeZone":
      return atTimeZone({ at, context });
    case "typedLiteral":
      return converted(literal(at.value), null, at.type, { at, context });
    case "binary":
      return at.operator === "OVERLAPS" ? readOverlaps({ at, context }) : null;
    default:
      return null;
  }
}

function dateOperator(
  at: Syntax.Binary | Syntax.Unary,
  left: Expression,
  right: Expression | null,
  context: Context,
): Expression | null {
  if (at.kind === "unary") return at.operator === "-" ? negatedInterval(left) : null;
  return right && readArithmetic(left, right, { at, context });
}

/** For values that are compared, or that are the alternatives for one result. */
export const alignDates = (values: readonly Expression[], at: Syntax.Span, context: Context): Expression[] | null =>
  alignValues(values, { at, context });

/** A comparison that needs another operator than the one written. */
const dateComparison = (
  operator: string,
  left: Expression,
  right: Expression,
  at: Syntax.Span,
  context: Context,
): Expression | null => compareTextDates(operator, left, right, { at, context });

const dateCast = (at: Syntax.Cast, operand: Expression, context: Context): Expression | null =>
  readCast(operand, { at, context });

export function dateAsText(value: Expression, at: Syntax.Span, context: Context): Expression | null {
  if (isDated(value)) return textOfDate(value, { at, context });
  const facts = intervalOf(value);
  return facts && textOfInterval(value, facts, { at, context });
}

const dateAsNumber = (value: Expression, _: Syntax.Span, context: Context): Expression | null =>
  markOf(value).number ?? (isDated(value) ? context.reading.dates.asNumber(value) : null);

/** A call whose arguments have not been read. */
function readDateCall(at: Syntax.Call, context: Context): Expression | null {
  if (at.qualifiers.length > 0 || at.over) return null;
  return context.reading.dates.functions.get(at.name)?.(at.args, { at, context }) ?? null;
}

/** A call that is about dates only where its first argument is one. */
function dateCall(at: Syntax.Call, first: Expression, context: Context): Expression | null {
  if (at.qualifiers.length > 0) return null;
  return context.reading.dates.overloads.get(at.name)?.(first, { at, context }) ?? null;
}

function writtenAmounts(value: Expression, site: Site): Amounts | undefined {
  return markOf(spelledInterval(value, site) ?? value).interval?.amounts;
}

/** The edge of a window's range, where it is an interval. */
function readFrameOffset(at: Syntax.Expression, isNegative: boolean, context: Context): Interval | null {
  if (at.kind === "number") return null;
  const amounts = writtenAmounts(read(at, { at, context }), { at, context });
  return amounts ? intervalFrom(scaled(amounts, isNegative ? -1 : 1)) : null;
}

export const DATE_HOOKS: DateHooks = {
  readDateNode,
  readDateCall,
  dateCall,
  dateOperator,
  dateComparison,
  alignDates,
  dateCast,
  dateAsText,
  dateAsNumber,
  readFrameOffset,
};

/** `generate_series` with an interval as its step. */
export function dateSeries(
  at: Syntax.Call,
  context: Context,
  given?: readonly Expression[],
): ReturnType<typeof series> | null {
  const site = { at, context };
  if (at.args.length !== 3 || at.args[2]!.kind === "number") return null;
  const [first, last, step] = given ?? at.args.map((arg) => read(arg, site));
  const amounts = writtenAmounts(step!, site);
  if (!amounts || entriesOf(amounts).length === 0) return null;
  const [start, end] = [toInstant(asDate(first!, site)), toInstant(asDate(last!, site))];
  if (hasMonths(amounts) && !isEarlyInMonth(start))
    differs(
      site,
      "series of months",
      "Each value is counted from the first. PostgreSQL counts from the one before, and so stays on the 28th or 29th after a February.",
    );
  return series(start, end, intervalFrom(amounts));
}

/** A value that is stored in a column of this type. */
export function assignedDate(value: Expression, type: SqlType, at: Syntax.Span, context: Context): Expression | null {
  const site = { at, context };
  // A column without a type of Aludel's may be one of intervals, which takes their text.
  if (!isTemporal(type)) return isText(type) || intervalOf(value) ? dateAsText(value, at, context) : null;
  if (isUnknown(value)) return null;
  const date =
    (textIn(value) === null ? null : namedDate(value, site, hasTimeZone(type))) ??
    asDate(value, site, isDate(type) ? "date" : isTimeType(type) ? "time" : "timestamp");
  return isDate(type) ? toDay(date) : isTimeType(type) || isTime(date) ? toTime(date) : toInstant(date);
}

/** An item of the outermost select list. An interval becomes its text there. */
export function shownValue(value: Expression, at: Syntax.Span, context: Context): Expression | null {
  const facts = intervalOf(value);
  if (!facts) return null;
  context.note(
    at,
    "rewritten",
    "interval as a value",
    "Few databases have intervals as values, so this one is given as its text.",
  );
  return textOfInterval(value, facts, { at, context });
}
