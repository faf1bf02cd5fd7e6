import { checkArity } from "../../arguments.js";
import { ArgumentError } from "../../errors.js";
import { baseOf, type DateUnit } from "../../nodes/dates.js";
import type { ExpressionNode } from "../../nodes/index.js";
import { DATE, DATE_TIME, isText, storedType, STRING, UNKNOWN } from "../../types/sql-type.js";
import { fieldsIn, isClockField, obstacleToParsing, parseFormat } from "../../types/time/date-format.js";
import { asTimestamp, isDate, isTimeType } from "../../types/time/temporal.js";
import { checkName, describe } from "../../values.js";
import { toValue } from "../coerce.js";
import { Expression } from "../expressions/expression.js";
import type { ExpressionOf, FromOf, NullIn, ValueOf } from "../typing.js";
import { dateDiffNode } from "./arithmetic.js";
import { isUntyped, toTemporal, toUnit } from "./operands.js";

/** A column or an expression, a `Date`, or a day such as "2024-02-29". */
export type DateOperand = ExpressionOf<"text or date"> | Date | string;

function refuseCalendar(node: ExpressionNode, needsCalendar: boolean, method: string): void {
  if (needsCalendar && isTimeType(node.type))
    throw new ArgumentError(`${method}() was given a time of day, which has only hours, minutes and seconds.`);
}

/**
 * The whole units that have passed from one date or timestamp to another. It is negative where `to` is earlier.
 * @example dateDiff("day", loans.c.lent, today())
 */
export function dateDiff<A extends DateOperand, B extends DateOperand>(
  unit: DateUnit,
  from: A,
  to: B,
): Expression<number | NullIn<ValueOf<A | B>>, "anon_1", FromOf<A | B>> {
  checkArity("dateDiff", arguments, 3);
  const known = toUnit(unit, "dateDiff");
  const typeOf = (value: unknown) => toTemporal(value, "dateDiff").type;
  const start = toTemporal(from, "dateDiff", isDate(typeOf(to)) ? DATE : DATE_TIME);
  const end = toTemporal(to, "dateDiff", isDate(start.type) ? DATE : DATE_TIME);
  if (isTimeType(start.type) !== isTimeType(end.type))
    throw new ArgumentError("dateDiff() cannot count from a time of day to a date. Cast the other to t.time().");
  refuseCalendar(start, baseOf(known) !== "second", "dateDiff");
  return new Expression(dateDiffNode(known, start, end));
}

/**
 * The start of the unit that a date or a timestamp lies in, in the same type. A week starts on Monday.
 * @example select(dateTrunc("month", orders.c.placed_at).label("month"), func.count()).groupBy("month")
 */
export function dateTrunc<V extends DateOperand>(
  unit: DateUnit,
  value: V,
): Expression<unknown extends ValueOf<V> ? Date | null : ValueOf<V>, "anon_1", FromOf<V>> {
  checkArity("dateTrunc", arguments, 2);
  const known = toUnit(unit, "dateTrunc");
  const operand = toTemporal(value, "dateTrunc");
  refuseCalendar(operand, baseOf(known) !== "second", "dateTrunc");
  const type = operand.type === UNKNOWN ? DATE_TIME : operand.type;
  if (isTimeType(type)) {
    const start: ExpressionNode = { kind: "dateTrunc", type: DATE_TIME, unit: known, operand: asTimestamp(operand) };
    return new Expression({ kind: "cast", type, operand: start });
  }
  // A date is the start of its own hour.
  return new Expression({
    kind: "dateTrunc",
    type,
    unit: isDate(type) && baseOf(known) === "second" ? "day" : known,
    operand,
  });
}

/**
 * A date or a timestamp as text. The format has fields such as `YYYY`, `MM`, `MMMM`, `DD`, `dddd`, `HH`, `mm` and
 * `ss`, punctuation as it is, and words in `[brackets]`.
 * @example dateFormat(orders.c.placed_at, "DD.MM.YYYY [at] HH:mm")
 */
export function dateFormat<V extends DateOperand>(
  value: V,
  format: string,
): Expression<string | NullIn<ValueOf<V>>, "anon_1", FromOf<V>> {
  checkArity("dateFormat", arguments, 2);
  const given = toTemporal(value, "dateFormat");
  const parts = parseFormat(checkName(format, "dateFormat()'s format"));
  const showsDay = !fieldsIn(parts).every(isClockField);
  refuseCalendar(given, showsDay, "dateFormat");
  const operand = isTimeType(given.type) ? asTimestamp(given) : given;
  return new Expression({ kind: "dateFormat", type: STRING, operand, format });
}

type Parsed<Format extends string> = string extends Format
  ? string | Date
  : Format extends `${infer Before}[${string}]${infer After}`
    ? Parsed<`${Before}${After}`>
    : Format extends `${string}${"H" | "h" | "m" | "s"}${string}`
      ? Date
      : string;

/**
 * Text in a format of `dateFormat`, as a date, or as a timestamp where the format has a time of day. Text that does
 * not fit the format gives NULL or an error, depending on the database.
 * @example dateParse(imports.c.sold_on, "MM/DD/YYYY")
 */
export function dateParse<V extends ExpressionOf<"text or date"> | string, Format extends string>(
  text: V,
  format: Format,
): Expression<Parsed<Format> | null, "anon_1", FromOf<V>> {
  checkArity("dateParse", arguments, 2);
  const parts = parseFormat(checkName(format, "dateParse()'s format"), "dateParse");
  const obstacle = obstacleToParsing(parts);
  if (obstacle) throw new ArgumentError(`dateParse() ${obstacle}, so it cannot take the format ${describe(format)}.`);
  const operand = toValue(text, "param", STRING);
  if (!isText(storedType(operand.type)) && !isUntyped(operand))
    throw new ArgumentError("dateParse() takes text. Use cast() to convert the value.");
  const type = fieldsIn(parts).some(isClockField) ? DATE_TIME : DATE;
  return new Expression({ kind: "dateParse", type, operand, format });
}

/**
 * The instant at which the statement runs, by the database's clock, to the millisecond or finer.
 * @example sessions.c.seen_at.lt(now().sub(interval({ minutes: 30 })))
 */
export function now(): Expression<Date, "anon_1", never> {
  checkArity("now", arguments, 0);
  return new Expression({ kind: "clock", type: DATE_TIME });
}

/**
 * The date in UTC at which the statement runs.
 * @example loans.c.due.lt(today())
 */
export function today(): Expression<string, "anon_1", never> {
  checkArity("today", arguments, 0);
  return new Expression({ kind: "clock", type: DATE });
}
