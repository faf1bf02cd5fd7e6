import { checkArity } from "../../arguments.js";
import { ArgumentError } from "../../errors.js";
import { bindBeside } from "../../nodes/binds.js";
import { intervalParts, type SeriesNode } from "../../nodes/dates.js";
import type { ExpressionNode } from "../../nodes/index.js";
import { withColumns } from "../../nodes/source-nodes.js";
import { BIG_INTEGER, DATE, DATE_TIME, INTEGER, type SqlType, storedType } from "../../types/sql-type.js";
import { asTimestamp, isDate, isTemporal, isTimeType } from "../../types/time/temporal.js";
import { WIDE_INTEGER } from "../../values.js";
import { decideOn } from "../captured.js";
import { expressionOf } from "../coerce.js";
import { Construct } from "../construct.js";
import { Source } from "../statements/source.js";
import type { ExpressionOf, ValueOf } from "../typing.js";
import { daysInterval, hasTimeOfDay } from "./arithmetic.js";
import type { DateOperand } from "./functions.js";
import { Interval, type Shifted } from "./interval.js";
import { isFixedValue, toTemporal, toWholeNumber } from "./operands.js";

type Whole = number | bigint | ExpressionOf<"number">;
type Series<Value> = Source<{ value: Value }, "series">;
type Widest<T, Wide, Narrow> = [Extract<T, Wide>] extends [never] ? Narrow : Wide;
type Parts = readonly [first: ExpressionNode, last: ExpressionNode, step: ExpressionNode, type: SqlType];

function isTemporalBound(value: unknown): boolean {
  if (!(value instanceof Construct)) return decideOn(value, (each) => typeof each === "string" || each instanceof Date);
  const node = expressionOf(value);
  return isTemporal(node.type) || (node.kind === "bind" && node.type.name === "string");
}

function wholeNumbers(first: unknown, last: unknown, step: unknown): Parts {
  const nodes = [
    toWholeNumber(first, "first", "The first value of series()"),
    toWholeNumber(last, "last", "The last value of series()"),
    toWholeNumber(step === undefined ? 1 : step, "step", "The step of series()"),
  ] as const;
  const type = [BIG_INTEGER, WIDE_INTEGER].find(({ key }) => nodes.some((node) => storedType(node.type).key === key));
  return [...nodes, type ?? INTEGER];
}

function dates(first: unknown, last: unknown, step: unknown): Parts {
  const days = (): ExpressionNode =>
    step === undefined ? bindBeside("days", INTEGER, 1) : toWholeNumber(step, "days", "A step that is no interval()");
  const interval = step instanceof Interval ? step.node : daysInterval(days());
  if (intervalParts(interval).some(({ unit }) => unit === "millisecond"))
    throw new ArgumentError("The step of series() takes no milliseconds.");
  const expected = hasTimeOfDay(interval) ? DATE_TIME : DATE;
  const start = toTemporal(first, "series", expected);
  const end = toTemporal(last, "series", isDate(start.type) ? expected : DATE_TIME);
  if (isTimeType(start.type) || isTimeType(end.type))
    throw new ArgumentError("series() takes dates or timestamps, not times of day.");
  if (isDate(start.type) && expected === DATE) return [start, end, interval, DATE];
  return [asTimestamp(start), asTimestamp(end), interval, DATE_TIME];
}

function directionOf(step: ExpressionNode): SeriesNode["direction"] {
  const amounts = step.kind === "interval" ? intervalParts(step).map(({ amount }) => amount) : [step];
  if (!amounts.every(isFixedValue)) return null;
  const signs = new Set(amounts.map(({ value }) => decideOn(value, (each) => Math.sign(Number(each)))));
  signs.delete(0);
  if (signs.size === 0) throw new ArgumentError("The step of series() cannot be zero.");
  if (signs.size > 1) throw new ArgumentError("The amounts in the step of series() must all have the same sign.");
  return signs.has(1) ? 1 : -1;
}

/**
 * A source with the one column `value`, which goes from `first` to `last`, both included. The step is 1, or one day,
 * unless it is given. Each value is counted from `first`, so a monthly series from the 31st returns to the 31st.
 * @example const days = series("2024-02-01", "2024-02-29", interval({ days: 1 }));
 */
export function series<A extends DateOperand, HasTime extends boolean>(
  first: A,
  last: DateOperand,
  step: Interval<HasTime>,
): Series<NonNullable<Shifted<ValueOf<A>, HasTime>>>;
export function series<A extends Whole, B extends Whole, S extends Whole = number>(
  first: A,
  last: B,
  step?: S,
): Series<Widest<ValueOf<A | B | S>, bigint, number>>;
export function series<A extends DateOperand>(
  first: A,
  last: DateOperand,
  days?: Whole,
): Series<NonNullable<ValueOf<A>>>;
export function series(given: unknown, end: unknown, by?: unknown): Series<unknown> {
  checkArity("series", arguments, 3);
  const isOfDates = by instanceof Interval || isTemporalBound(given) || isTemporalBound(end);
  const [first, last, step, type] = isOfDates ? dates(given, end, by) : wholeNumbers(given, end, by);
  const node: SeriesNode = { kind: "series", name: null, first, last, step, direction: directionOf(step), columns: [] };
  return new Source(withColumns(node, [{ type, key: "value", name: "value", definition: null, output: null }]));
}
