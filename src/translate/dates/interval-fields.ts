// The fields of an interval, and its text.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { caseWhen, cast, dateDiff, dateFormat, func, literal, t } from "../builders.js";
import { DAY, entriesOf, SECONDS } from "./amounts.js";
import { fromUnixSeconds } from "./calendar.js";
import { lengthOf, noteLostMonths, restOfAge, secondsBetween } from "./intervals.js";
import { type Amount, type AmountKey, type Amounts, type IntervalFacts, markOf } from "./marks.js";
import { digitsOf, fractional, plus, quotient, times, whole } from "./numbers.js";
import type { Site } from "./rules.js";
import { differs, isDay, isWholeSeconds } from "./values.js";

/** The three counts that PostgreSQL keeps apart. */
interface Counts {
  readonly months: Amount;
  readonly days: Amount;
  readonly seconds: Amount;
}

const divided = (amount: Amount, divisor: number): Amount =>
  typeof amount === "number" ? Math.trunc(amount / divisor) : quotient(amount, divisor);
const remainder = (amount: Amount, divisor: number): Amount =>
  typeof amount === "number" ? amount % divisor : amount.mod(divisor);
const restOf = (seconds: Amount, unit: number): Amount =>
  typeof seconds === "number" ? seconds % unit : seconds.sub(func.trunc(seconds.div(unit)).mul(unit));
const asExpression = (amount: Amount): Expression => (typeof amount === "number" ? literal(amount) : amount);

function writtenCounts(amounts: Amounts): Counts {
  const total = (unit: number, ...keys: AmountKey[]): Amount =>
    entriesOf(amounts).reduce<Amount>(
      (sum, [key, amount]) => (keys.includes(key) ? plus(sum, times(amount, SECONDS[key] / unit)) : sum),
      0,
    );
  return {
    months: total(SECONDS.months, "years", "months"),
    days: total(DAY, "weeks", "days"),
    seconds: lengthOf({ ...amounts, years: 0, months: 0, weeks: 0, days: 0 }),
  };
}

function countsOf(span: Expression, facts: IntervalFacts, site: Site): Counts {
  const { amounts, ends, hasMonths, isClock, isSum } = facts;
  if (amounts) return writtenCounts(amounts);
  if (isClock) return { months: 0, days: 0, seconds: span };
  if (ends) {
    const rest = hasMonths ? restOfAge(...ends) : span;
    return {
      months: hasMonths ? dateDiff("month", ...ends) : 0,
      days: hasMonths ? divided(rest, DAY) : dateDiff("day", ...ends),
      seconds: ends.every(isDay) ? 0 : restOf(rest, DAY),
    };
  }
  if (hasMonths) noteLostMonths(site);
  else if (isSum)
    differs(
      site,
      "hours in an interval",
      "PostgreSQL can leave more than 24 hours in a computed interval. Here they count as days.",
    );
  return {
    months: hasMonths ? divided(span, SECONDS.months) : 0,
    days: divided(hasMonths ? restOf(span, SECONDS.months) : span, DAY),
    seconds: restOf(span, DAY),
  };
}

/** EXTRACT from an interval, or null where it has no such field. */
export function intervalField(field: string, span: Expression, facts: IntervalFacts, site: Site): Expression | null {
  const { ends, hasMonths, isClock } = facts;
  if (field === "epoch" && !hasMonths) return unmarked(span);
  if (ends && hasMonths && field === "year") return dateDiff("year", ...ends);
  if (ends && !hasMonths && field === "hour")
    return isClock ? dateDiff("hour", ...ends) : dateDiff("hour", ...ends).mod(24);
  if (ends && !hasMonths && field === "minute") return dateDiff("minute", ...ends).mod(60);
  const { months, days, seconds } = countsOf(span, facts, site);
  switch (field) {
    case "epoch":
      // A year has 365.25 days here, which is 5.25 more than its months.
      return span.add(
        times(typeof months === "number" ? divided(months, 12) : fractional(quotient(months, 12)), 5.25 * DAY),
      );
    case "year":
      return asExpression(divided(months, 12));
    case "month":
      return asExpression(remainder(months, 12));
    case "day":
      return asExpression(days);
    case "hour":
      return asExpression(divided(seconds, 3600));
    case "minute":
      return asExpression(remainder(divided(seconds, 60), 60));
    case "second":
      return asExpression(restOf(seconds, 60));
    case "milliseconds":
      return asExpression(times(restOf(seconds, 60), 1000));
    default:
      return null;
  }
}

/** The seconds of an interval as a plain number. */
export function unmarked(span: Expression): Expression {
  const { amounts, ends, hasMonths } = markOf(span).interval ?? {};
  if (amounts) return asExpression(lengthOf(amounts));
  return ends && !hasMonths ? secondsBetween(...ends) : cast(span, t.double());
}

function countText(count: Amount, unit: string): string | Expression {
  if (typeof count === "number") return count === 0 ? "" : `${count} ${unit}${count === 1 ? "" : "s"} `;
  return caseWhen([count.eq(0), ""], [count.eq(1), `1 ${unit} `]).else(digitsOf(count).concat(` ${unit}s `));
}

/** `HH:mm:ss`, with as many hours as there are. */
export function clockText(seconds: Expression, hasFraction: boolean): Expression {
  const length = func.abs(seconds);
  const hours = quotient(length, 3600);
  const rest = dateFormat(
    fromUnixSeconds(hasFraction ? length : whole(length, "rounded")),
    hasFraction ? ":mm:ss.SSS" : ":mm:ss",
  );
  const sign = caseWhen([seconds.lt(0), "-"]).else("");
  const zero = caseWhen([hours.lt(10), "0"]).else("");
  return sign
    .concat(zero)
    .concat(digitsOf(hours))
    .concat(hasFraction ? func.rtrim(func.rtrim(rest, "0"), ".") : rest);
}

/** As PostgreSQL writes it: `1 year 2 mons 3 days 04:05:06`. */
export function intervalText(span: Expression, facts: IntervalFacts, site: Site): Expression {
  const { months, days, seconds } = countsOf(span, facts, site);
  const hasFraction = !facts.ends?.every(isWholeSeconds);
  if (facts.isClock) return clockText(span, hasFraction);
  const time = asExpression(seconds);
  const clock = seconds === 0 ? "" : caseWhen([time.eq(0), ""]).else(clockText(time, hasFraction));
  const parts = [
    countText(divided(months, 12), "year"),
    countText(remainder(months, 12), "mon"),
    countText(days, "day"),
    clock,
  ];
  const [first = "", ...rest] = parts.filter((part) => part !== "");
  const text = rest.reduce<Expression>(
    (sum, part) => sum.concat(part),
    typeof first === "string" ? literal(first) : first,
  );
  return caseWhen([span.eq(0), "00:00:00"]).else(func.rtrim(text));
}
