// What add() and sub() take and give for dates. Nothing here exists at run time.
import type { Decimal, ExpressionOf, Family } from "../typing.js";
import type { Interval } from "./interval.js";

type IsDay<T> = [NonNullable<T>] extends [Decimal] ? false : [NonNullable<T>] extends [string] ? true : false;

export type Days<T> = IsDay<T> extends true ? number : never;
export type OtherDate<T> = IsDay<T> extends true ? ExpressionOf<"text or date"> : never;
export type DifferenceOf<T, R, Otherwise> = [IsDay<T>, IsDay<R>] extends [true, true] ? number : Otherwise;
export type Span<T, HasTime extends boolean, Null, From extends string> = [Family<T>] extends ["text or date"]
  ? Interval<HasTime, Null, From>
  : never;
