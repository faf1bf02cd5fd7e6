// Arithmetic with dates and intervals.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { noteAssumption } from "../expressions/rules.js";
import { scaled, shifted, summed, unitAmounts } from "./amounts.js";
import { parseInterval } from "./interval-literals.js";
import { amountsOf, intervalBetween, intervalValue, secondsAsInterval } from "./intervals.js";
import { intervalOf, marked, markOf } from "./marks.js";
import { amountOf, times } from "./numbers.js";
import type { Site } from "./rules.js";
import { asDate, isDated, isNull, isTime, isUnknown, textIn, toInstant } from "./values.js";

/** A date plus or minus an interval, in the narrowest type that holds the result. */
export const moved = (date: Expression, span: Expression, sign: 1 | -1, site: Site): Expression =>
  shifted(asDate(date, site), amountsOf(span, site), sign);

/** `moved`, for a database where the result is always a timestamp or a time. */
export function movedInstant(date: Expression, span: Expression, sign: 1 | -1, site: Site): Expression {
  const result = moved(date, span, sign, site);
  return isTime(result) ? result : toInstant(result, markOf(date).isZoned);
}

/** A date plus or minus a number of days that may have a fraction. */
export const movedByDays = (date: Expression, days: Expression, operator: "+" | "-", site: Site): Expression =>
  shifted(asDate(date, site), unitAmounts("day", amountOf(days)), operator === "+" ? 1 : -1);

/**
 * `+` or `-` without types, in a database where that also works on dates. A run of them gets one note. A difference stays
 * at hand as an interval, for EXTRACT and comparisons.
 */
export function untypedArithmetic(
  operator: "+" | "-",
  left: Expression,
  right: Expression,
  site: Site,
): Expression | null {
  if (!isUnknown(left) || isNull(left)) return null;
  if (left.node.kind !== "binary" && left.node.kind !== "bind")
    noteAssumption(site, "assumed type", "a number, unless the result is used as an interval");
  if (operator === "+" || !isUnknown(right) || isNull(right)) return null;
  return marked(left.sub(right), { span: intervalBetween(right, left) });
}

/** Text that spells an interval, as that interval. */
export function spelledInterval(value: Expression, site: Site): Expression | null {
  const text = textIn(value);
  const amounts = text === null ? null : parseInterval(text, site);
  return amounts && intervalValue(amounts);
}

function multiplied(span: Expression, factor: Expression | -1, divides: boolean): Expression {
  const { amounts, hasMonths, isClock } = intervalOf(span)!;
  const given = factor === -1 ? factor : amountOf(factor);
  if (amounts && !divides) return intervalValue(scaled(amounts, given));
  if (amounts && typeof given === "number" && given !== 0) return intervalValue(scaled(amounts, 1 / given));
  return secondsAsInterval(divides ? span.div(given) : times(span, given), { hasMonths, isClock });
}

function combined(left: Expression, right: Expression, sign: 1 | -1): Expression {
  const [first, second] = [intervalOf(left)!, intervalOf(right)!];
  if (first.amounts && second.amounts) return intervalValue(summed(first.amounts, scaled(second.amounts, sign)));
  const mark = { hasMonths: first.hasMonths || second.hasMonths, isClock: first.isClock || second.isClock };
  return secondsAsInterval(sign === 1 ? left.add(right) : left.sub(right), mark);
}

export const negatedInterval = (span: Expression): Expression | null => intervalOf(span) && multiplied(span, -1, false);

export function readArithmetic(first: Expression, second: Expression, site: Site<Syntax.Binary>): Expression | null {
  const { operator } = site.at;
  const [isLeftSpan, isRightSpan] = [intervalOf(first) !== null, intervalOf(second) !== null];
  if (operator === "*" && isLeftSpan !== isRightSpan)
    return isLeftSpan ? multiplied(first, second, false) : multiplied(second, first, false);
  if (operator === "/" && isLeftSpan && !isRightSpan) return multiplied(first, second, true);
  if (operator !== "+" && operator !== "-") return null;
  const { arithmetic, addInterval } = site.context.reading.dates;
  if (!isLeftSpan && !isRightSpan) return arithmetic(operator, first, second, site);
  const sign = operator === "+" ? 1 : -1;
  const asSpan = (value: Expression): Expression | null =>
    intervalOf(value)
      ? value
      : (markOf(value).span ?? (isDated(value) || isNull(value) ? null : spelledInterval(value, site)));
  const [left, right] = [asSpan(first), asSpan(second)];
  if (left && right) return combined(left, right, sign);
  if (right) return addInterval(first, right, sign, site);
  return sign === 1 ? addInterval(second, left!, sign, site) : null;
}
