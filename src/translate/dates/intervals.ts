// Only PostgreSQL and Oracle have intervals as values. Here one is a number of seconds, marked with what it was made of.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { and, caseWhen, cast, dateDiff, dateTrunc, extract, t } from "../builders.js";
import { DAY, entriesOf, hasMonths, SECONDS, unitAmounts } from "./amounts.js";
import { lastDayOfMonth } from "./calendar.js";
import { type Amount, type Amounts, type IntervalMark, intervalOf, marked, markOf } from "./marks.js";
import { fractional, plus, times } from "./numbers.js";
import type { Site } from "./rules.js";
import { differs, isDay, isTime, isWholeSeconds } from "./values.js";

export function lengthOf(amounts: Amounts): Amount {
  const seconds = entriesOf(amounts).map(([key, amount]) =>
    times(typeof amount === "number" ? amount : fractional(amount), SECONDS[key]),
  );
  return seconds.reduce(plus, 0);
}

/** The cast makes a node of its own for the mark, which a plain number or a column would not be. */
export const secondsAsInterval = (seconds: Amount, interval: IntervalMark): Expression =>
  marked(cast(seconds, t.double()), { interval });

export const intervalValue = (amounts: Amounts): Expression =>
  secondsAsInterval(lengthOf(amounts), { amounts, hasMonths: hasMonths(amounts) });

export function secondsBetween(from: Expression, to: Expression): Expression {
  if (isWholeSeconds(from) && isWholeSeconds(to)) return cast(dateDiff("second", from, to), t.double());
  return extract("epoch", to).sub(extract("epoch", from));
}

export const intervalBetween = (from: Expression, to: Expression, isClock = isTime(from)): Expression =>
  marked(secondsBetween(from, to), { interval: { ends: [from, to], hasMonths: false, isClock } });

/** The seconds that `age` leaves over after whole months. It borrows the days of the earlier date's month. */
export function restOfAge(from: Expression, to: Expression): Expression {
  const areDays = isDay(from) && isDay(to);
  const within = (date: Expression): Expression =>
    areDays ? extract("day", date) : secondsBetween(dateTrunc("month", date), date);
  const monthOf = (date: Expression): Expression =>
    times(extract("day", lastDayOfMonth(date)), areDays ? 1 : DAY) as Expression;
  const rest = within(to).sub(within(from));
  const borrowed = caseWhen(
    [and(to.gt(from), rest.lt(0)), monthOf(from)],
    [and(to.lt(from), rest.gt(0)), monthOf(to).neg()],
  ).else(0);
  return areDays ? rest.add(borrowed).mul(DAY) : rest.add(borrowed);
}

export function ageBetween(from: Expression, to: Expression): Expression {
  const seconds = fractional(dateDiff("month", from, to))
    .mul(SECONDS.months)
    .add(restOfAge(from, to));
  return marked(seconds, { interval: { ends: [from, to], hasMonths: true } });
}

export function noteLostMonths(site: Site): void {
  differs(
    site,
    "months in an interval",
    "The months of this interval are not known apart from its days, so each counts as 30 days.",
  );
}

/** What to add to a date for an interval. */
export function amountsOf(span: Expression, site: Site): Amounts {
  const { amounts, ends, hasMonths: isAge } = markOf(span).interval ?? {};
  if (amounts) return amounts;
  if (ends && isAge) return { months: dateDiff("month", ...ends), ...unitAmounts("second", restOfAge(...ends)) };
  if (intervalOf(span)?.hasMonths) noteLostMonths(site);
  return unitAmounts("second", span);
}
