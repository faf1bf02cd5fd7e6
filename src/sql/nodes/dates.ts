// Dates are computed in UTC. Each operand here is a date or a timestamp, and one without a type counts as a timestamp.
import type { SqlType } from "../types/sql-type.js";
import type { ColumnNode, ExpressionNode } from "./expressions.js";

/** A unit of the calendar or of the clock. */
export type DateUnit = "year" | "quarter" | "month" | "week" | "day" | "hour" | "minute" | "second";

export type IntervalUnit = DateUnit | "millisecond";

/** The units that the others are multiples of. A month has no fixed number of days. */
export type BaseUnit = "month" | "day" | "second";

export const UNITS: Readonly<Record<DateUnit, readonly [count: number, of: BaseUnit]>> = {
  year: [12, "month"],
  quarter: [3, "month"],
  month: [1, "month"],
  week: [7, "day"],
  day: [1, "day"],
  hour: [3600, "second"],
  minute: [60, "second"],
  second: [1, "second"],
};

/** A month's is the average of the calendar. */
const BASE_SECONDS: Readonly<Record<BaseUnit, number>> = { month: 2_629_746, day: 86_400, second: 1 };

export const baseOf = (unit: IntervalUnit): BaseUnit => (unit === "millisecond" ? "second" : UNITS[unit][1]);
/** How many of its base unit make this one. */
export const sizeOf = (unit: IntervalUnit): number => (unit === "millisecond" ? 0.001 : UNITS[unit][0]);
export const secondsIn = (unit: IntervalUnit): number => sizeOf(unit) * BASE_SECONDS[baseOf(unit)];
export const isDateUnit = (word: unknown): word is DateUnit => typeof word === "string" && Object.hasOwn(UNITS, word);

/** An amount of one unit, and then those of smaller units. */
export interface IntervalNode {
  readonly kind: "interval";
  readonly type: SqlType;
  readonly unit: IntervalUnit;
  readonly amount: ExpressionNode;
  readonly rest: IntervalNode | null;
}

export function intervalParts(interval: IntervalNode): IntervalNode[] {
  return interval.rest ? [interval, ...intervalParts(interval.rest)] : [interval];
}

/** The operand has the result's type. */
export interface DateAddNode {
  readonly kind: "dateAdd";
  readonly type: SqlType;
  readonly operand: ExpressionNode;
  readonly sign: "+" | "-";
  readonly interval: IntervalNode;
}

/** `from` and `to` are both dates or both timestamps. */
export interface DateDiffNode {
  readonly kind: "dateDiff";
  readonly type: SqlType;
  readonly unit: DateUnit;
  readonly from: ExpressionNode;
  readonly to: ExpressionNode;
}

export interface DateTruncNode {
  readonly kind: "dateTrunc";
  readonly type: SqlType;
  readonly unit: DateUnit;
  readonly operand: ExpressionNode;
}

export interface DateFormatNode {
  readonly kind: "dateFormat";
  readonly type: SqlType;
  readonly operand: ExpressionNode;
  readonly format: string;
}

/** Text that is read as a date or a timestamp. */
export interface DateParseNode {
  readonly kind: "dateParse";
  readonly type: SqlType;
  readonly operand: ExpressionNode;
  readonly format: string;
}

/** The instant at which the statement runs, or its date. */
export interface ClockNode {
  readonly kind: "clock";
  readonly type: SqlType;
}

export type DateNode =
  | IntervalNode
  | DateAddNode
  | DateDiffNode
  | DateTruncNode
  | DateFormatNode
  | DateParseNode
  | ClockNode;

/** The values `first + n * step` as far as `last`, in the one column. */
export interface SeriesNode {
  readonly kind: "series";
  readonly name: string | null;
  readonly first: ExpressionNode;
  readonly last: ExpressionNode;
  /** An integer or an interval. */
  readonly step: ExpressionNode;
  /** The sign of the step, or null where only the database knows it. */
  readonly direction: 1 | -1 | null;
  readonly columns: readonly ColumnNode[];
}
