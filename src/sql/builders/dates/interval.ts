import { checkOptions, checkUnary, type OptionKinds } from "../../arguments.js";
import { ArgumentError } from "../../errors.js";
import type { IntervalNode, IntervalUnit } from "../../nodes/dates.js";
import { UNKNOWN } from "../../types/sql-type.js";
import { Construct } from "../construct.js";
import type { ExpressionOf, FromOf, NullIn, ValueOf } from "../typing.js";
import { toWholeNumber } from "./operands.js";

declare const INTERVAL: unique symbol;

type Count = number | bigint | ExpressionOf<"number">;

/** The amounts of an interval. Each is a whole number or an integer expression, and may be negative. */
export interface IntervalAmounts {
  readonly years?: Count;
  readonly months?: Count;
  readonly weeks?: Count;
  readonly days?: Count;
  readonly hours?: Count;
  readonly minutes?: Count;
  readonly seconds?: Count;
  readonly milliseconds?: Count;
}

/** From the largest unit to the smallest. */
const AMOUNTS: OptionKinds<IntervalAmounts> = {
  years: "any",
  months: "any",
  weeks: "any",
  days: "any",
  hours: "any",
  minutes: "any",
  seconds: "any",
  milliseconds: "any",
};

/** A stretch of time. `HasTime` says whether it has hours or a smaller unit, and `Null` is `null` where it can be NULL. */
export class Interval<
  HasTime extends boolean = boolean,
  Null = unknown,
  From extends string = string,
> extends Construct {
  declare readonly [INTERVAL]: { hasTime: HasTime; null: Null; from: From };
  /** @internal */
  readonly node: IntervalNode;

  /** @internal */
  constructor(node: IntervalNode) {
    super();
    this.node = node;
  }
}

/** The type of a `T` after an interval is added: a date becomes a timestamp where the interval has a time. */
export type Shifted<T, HasTime> = unknown extends T
  ? Date | null
  : T extends string
    ? HasTime extends true
      ? Date
      : T
    : T;

type HasTimeIn<A> = [keyof A & ("hours" | "minutes" | "seconds" | "milliseconds")] extends [never] ? false : true;

/**
 * A stretch of time, for `add`, `sub`, the step of `series` and the `range` of a window. Years and months are added
 * first, and stop at the month's end.
 * @example loans.c.lent.add(interval({ months: 1, days: loans.c.extra_days }))
 */
export function interval<A extends IntervalAmounts>(
  amounts: A & Record<Exclude<keyof A, keyof IntervalAmounts>, never>,
): Interval<HasTimeIn<A>, NullIn<ValueOf<A[keyof A]>>, FromOf<A[keyof A]>> {
  checkUnary("interval", arguments, " Give the amounts in one object, as in interval({ days: 7 }).");
  checkOptions<IntervalAmounts>("interval", amounts, AMOUNTS);
  let node: IntervalNode | null = null;
  // An undefined amount is refused below, because a misspelt column is undefined too.
  for (const key of Object.keys(AMOUNTS).toReversed()) {
    if (amounts === undefined || !Object.hasOwn(amounts, key)) continue;
    const amount = toWholeNumber(amounts[key as keyof A], key, `The amount of ${key} in interval()`);
    node = { kind: "interval", type: UNKNOWN, unit: key.slice(0, -1) as IntervalUnit, amount, rest: node };
  }
  if (!node) throw new ArgumentError("interval() needs at least one amount, as in interval({ days: 7 }).");
  return new Interval(node);
}
