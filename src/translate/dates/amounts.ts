// The amounts of an interval, and moving a date by them.
import type { IntervalAmounts } from "../../sql/builders/dates/interval.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { IntervalUnit } from "../../sql/nodes/dates.js";
import { cast, func, interval, t } from "../builders.js";
import type { Amount, AmountKey, Amounts } from "./marks.js";
import { isWhole, plus, times, whole } from "./numbers.js";
import { isTime, toInstant, toTime } from "./values.js";

export const DAY = 86_400;

/** From the largest to the smallest. A month counts as 30 days, as it does where PostgreSQL compares intervals. */
export const SECONDS: Readonly<Record<AmountKey, number>> = {
  years: 360 * DAY,
  months: 30 * DAY,
  weeks: 7 * DAY,
  days: DAY,
  hours: 3600,
  minutes: 60,
  seconds: 1,
  milliseconds: 0.001,
};

export const entriesOf = (amounts: Amounts): [AmountKey, Amount][] =>
  (Object.entries(amounts) as [AmountKey, Amount][]).filter(([, amount]) => amount !== 0);

export const hasMonths = ({ years = 0, months = 0 }: Amounts): boolean => years !== 0 || months !== 0;

/** A fixed length in the largest units that hold it, to the millisecond. */
function spread(seconds: number): Amounts {
  let rest = Math.round(seconds * 1000);
  const amounts: Partial<Record<AmountKey, number>> = {};
  for (const key of ["days", "hours", "minutes", "seconds", "milliseconds"] as const) {
    const count = Math.trunc(rest / (SECONDS[key] * 1000));
    if (count !== 0) amounts[key] = count;
    rest -= count * SECONDS[key] * 1000;
  }
  return amounts;
}

/** So many of a unit, in whole amounts. A fraction runs over into smaller units. */
function keyAmounts(key: AmountKey, amount: Amount): Amounts {
  if (isWhole(amount)) return { [key]: amount };
  if (key === "years") return { months: whole(times(amount, 12), "rounded") };
  if (typeof amount === "number")
    return key === "months"
      ? { months: Math.trunc(amount), ...spread((amount % 1) * SECONDS.months) }
      : spread(amount * SECONDS[key]);
  if (key === "months") {
    const months = whole(amount, "dropped");
    return { months, ...keyAmounts("days", amount.sub(months).mul(30)) };
  }
  return { milliseconds: cast(func.round(times(amount, SECONDS[key] * 1000) as Expression), t.bigInteger()) };
}

export const unitAmounts = (unit: IntervalUnit, amount: Amount): Amounts =>
  unit === "quarter" ? keyAmounts("months", times(amount, 3)) : keyAmounts(`${unit}s`, amount);

export function summed(first: Amounts, second: Amounts): Amounts {
  const sum = { ...first };
  for (const [key, amount] of entriesOf(second)) sum[key] = plus(sum[key] ?? 0, amount);
  return sum;
}

export const scaled = (amounts: Amounts, factor: Amount): Amounts =>
  entriesOf(amounts).reduce<Amounts>((sum, [key, amount]) => summed(sum, keyAmounts(key, times(amount, factor))), {});

export function intervalFrom(amounts: Amounts): ReturnType<typeof interval<IntervalAmounts>> {
  const entries = entriesOf(amounts);
  return interval((entries.length > 0 ? Object.fromEntries(entries) : { days: 0 }) as IntervalAmounts);
}

/** The date moved by the amounts. A time of day goes round the clock. */
export function shifted(date: Expression, amounts: Amounts, sign: 1 | -1 = 1): Expression {
  const entries = entriesOf(amounts);
  if (entries.length === 0) return date;
  if (isTime(date)) return toTime(shifted(toInstant(date), amounts, sign));
  if (entries.every(([, amount]) => typeof amount === "number" && amount < 0))
    return shifted(date, scaled(amounts, -1), sign === 1 ? -1 : 1);
  return sign === 1 ? date.add(intervalFrom(amounts)) : date.sub(intervalFrom(amounts));
}
