// A window's frame over a stretch of time, as a count of months, days or seconds.
import { ArgumentError } from "../../errors.js";
import { type BaseUnit, baseOf, intervalParts, secondsIn } from "../../nodes/dates.js";
import type { ExpressionNode } from "../../nodes/index.js";
import { isDate, isTemporal } from "../../types/time/temporal.js";
import { decideOn } from "../captured.js";
import { Interval } from "./interval.js";
import { isFixedValue, isUntyped } from "./operands.js";

/** In seconds, with months of the average length. */
function lengthOf({ node }: Interval): number {
  return intervalParts(node).reduce((total, { unit, amount }) => {
    if (!isFixedValue(amount)) throw new ArgumentError("An interval in a window's range takes plain numbers.");
    if (unit === "millisecond") throw new ArgumentError("An interval in a window's range takes no milliseconds.");
    return total + decideOn(amount.value, Number) * secondsIn(unit);
  }, 0);
}

function measureOf(intervals: readonly Interval[]): BaseUnit {
  const bases = new Set(intervals.flatMap(({ node }) => intervalParts(node).map(({ unit }) => baseOf(unit))));
  if (!bases.has("month")) return bases.has("second") ? "second" : "day";
  if (bases.size === 1) return "month";
  throw new ArgumentError("A window's range is measured either in years and months, or in smaller units, not in both.");
}

/** The edges of a `range` as numbers, and the unit that they count where the window is sorted by time. */
export function measuredRange(
  edges: readonly unknown[],
  orderBy: readonly ExpressionNode[],
): [edges: readonly unknown[], measure: BaseUnit | null] {
  const intervals = edges.filter((edge) => edge instanceof Interval);
  const numbers = edges.filter((edge) => typeof edge === "number" && edge !== 0);
  const [key] = orderBy;
  if (intervals.length === 0) {
    if (numbers.length === 0 || !key || !isTemporal(key.type)) return [edges, null];
    if (isDate(key.type) && numbers.every(Number.isInteger)) return [edges, "day"];
  }
  if (numbers.length > 0)
    throw new ArgumentError(
      "A range over time has intervals, 0 or null as its edges, as in [interval({ days: -7 }), 0].",
    );
  if (!key || orderBy.length > 1 || !(isTemporal(key.type) || isUntyped(key)))
    throw new ArgumentError("A range of intervals needs one date or timestamp in orderBy.");
  const measure = measureOf(intervals);
  return [edges.map((edge) => (edge instanceof Interval ? lengthOf(edge) / secondsIn(measure) : edge)), measure];
}
