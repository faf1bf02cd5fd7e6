// Questions about the calendar that several databases ask, each under a name of its own.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { DateUnit } from "../../sql/nodes/dates.js";
import { cast, dateDiff, dateTrunc, extract, func, interval, literal, t } from "../builders.js";
import { shifted, unitAmounts } from "./amounts.js";
import type { Amount } from "./marks.js";
import { whole } from "./numbers.js";
import { isDay, isWholeSeconds, toDay, toInstant, toTime } from "./values.js";

export const wholeSecond = (date: Expression): Expression => cast(func.floor(extract("second", date)), t.integer());

/** The fraction of a second, in thousandths or millionths. */
export function subsecond(date: Expression, perSecond: 1000 | 1_000_000): Expression {
  const micro = cast(func.round(extract("microseconds", date)), t.integer()).mod(1_000_000);
  return perSecond === 1000 ? micro.floorDiv(1000) : micro;
}

/** Whole seconds since 1970, or since midnight for a time. */
export function unixSeconds(date: Expression): Expression {
  if (date.node.type.name === "time") return dateDiff("second", literal("00:00:00", t.time()), date);
  return dateDiff("second", new Date(0), isWholeSeconds(date) ? date : dateTrunc("second", date));
}

export const fromUnixSeconds = (seconds: Amount): Expression =>
  shifted(literal(new Date(0)), unitAmounts("second", seconds));

export const lastDayOfMonth = (date: Expression): Expression =>
  dateTrunc("month", toDay(date)).add(interval({ months: 1, days: -1 }));

/** The start of a week that begins on Sunday. */
export const sundayOf = (date: Expression): Expression => toDay(date).sub(extract("dow", date));

export type FirstDay = "sunday" | "monday";

/** The week within the year. The days before the first week that has `leastDays` in the year are in week 0. */
export function weekOfYear(date: Expression, firstDay: FirstDay, leastDays: 1 | 4 | 7): Expression {
  const [field, first] = firstDay === "sunday" ? ["dow", 0] : ["isodow", 1];
  const days = extract("doy", date).sub(extract(field, date));
  return days.add(13 + first - leastDays).floorDiv(7);
}

/** How many times the start of a unit is passed, as SQL Server counts. Its weeks start on Sunday. */
export function boundariesBetween(unit: DateUnit, from: Expression, to: Expression): Expression {
  const isDaily = unit !== "hour" && unit !== "minute" && unit !== "second";
  function start(date: Expression): Expression {
    if (unit === "week") return sundayOf(date);
    if (unit === "day") return toDay(date);
    return !isDaily && isDay(date) ? date : dateTrunc(unit, date);
  }
  if (unit === "year") return extract("year", to).sub(extract("year", from));
  return dateDiff(unit, start(from), start(to));
}

export const dateOfParts = (parts: readonly Amount[]): Expression =>
  func.make_date(...parts.map((part) => whole(part, "dropped")));

/** `parts` are the hours, the minutes and the seconds, which may have a fraction. */
export function atClock(day: Expression, [hours = 0, minutes = 0, seconds = 0]: readonly Amount[]): Expression {
  const clock = { hours: whole(hours, "dropped"), minutes: whole(minutes, "dropped") };
  return toInstant(shifted(shifted(day, clock), unitAmounts("second", seconds)));
}

export const timeOfParts = (parts: readonly Amount[]): Expression => toTime(atClock(literal(new Date(0)), parts));

/** The start of the stretch of `seconds` that a timestamp lies in, where one such stretch starts at `origin`. */
export function binned(date: Expression, seconds: number, origin: Expression): Expression {
  const passed = extract("epoch", date).sub(extract("epoch", origin));
  const steps = cast(func.floor(passed.div(seconds)), t.bigInteger());
  return shifted(toInstant(origin), { seconds: steps.mul(seconds) });
}
