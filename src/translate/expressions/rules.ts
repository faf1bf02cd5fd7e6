import type { Interval } from "../../sql/builders/dates/interval.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { ColumnSpec } from "../../sql/schema/column-spec.js";
import type * as Syntax from "../../syntax/tree/index.js";
import type { Context } from "../context.js";

/** The part of the text that is being read, to which a note would point. */
export interface Site {
  readonly at: Syntax.Span;
  readonly context: Context;
}

export interface CallSite extends Site {
  readonly at: Syntax.Call;
  read(syntax: Syntax.Expression): Expression;
}

/** Null where the rule does not understand these arguments. */
export type FunctionRule = (args: readonly Expression[], site: CallSite) => Expression | null;
export type OperatorRule = (left: Expression, right: Expression, site: Site) => Expression | null;

/** Each gives null where no date, time or interval takes part. They build on these rules, so a reading supplies them. */
export interface DateHooks {
  readDateNode(syntax: Syntax.Expression, context: Context): Expression | null;
  readDateCall(call: Syntax.Call, context: Context): Expression | null;
  /** For a name, such as `trunc`, that takes other values too. */
  dateCall(call: Syntax.Call, first: Expression, context: Context): Expression | null;
  dateOperator(
    syntax: Syntax.Binary | Syntax.Unary,
    left: Expression,
    right: Expression | null,
    context: Context,
  ): Expression | null;
  /** For a comparison that needs another operator than the one written. */
  dateComparison(
    operator: string,
    left: Expression,
    right: Expression,
    at: Syntax.Span,
    context: Context,
  ): Expression | null;
  alignDates(values: readonly Expression[], at: Syntax.Span, context: Context): readonly Expression[] | null;
  dateCast(syntax: Syntax.Cast, operand: Expression, context: Context): Expression | null;
  dateAsText(value: Expression, at: Syntax.Span, context: Context): Expression | null;
  dateAsNumber(value: Expression, at: Syntax.Span, context: Context): Expression | null;
  readFrameOffset(syntax: Syntax.Expression, negative: boolean, context: Context): Interval | null;
}

/** What one database's operators, literals, casts and functions mean. */
export interface ExpressionRules {
  /** `/` drops the fraction where both sides are integers. */
  readonly integerDivision: boolean;
  /** Integers are computed in 64 bits or more, whatever the types of their columns. */
  readonly wideIntegers: boolean;
  /** Dividing by zero, or taking the logarithm of it, gives NULL and no error. */
  readonly undefinedIsNull: boolean;
  /** Without them, `1.5` is a double, and a DECIMAL column holds integers and doubles. */
  readonly hasDecimals: boolean;
  /** `1e3` is a double and no decimal. */
  readonly exponentIsDouble: boolean;
  /** A cast to an integer drops the fraction, and does not round. */
  readonly castTruncates: boolean;
  /** Which way a double that lies halfway is rounded. */
  readonly halfOfDouble: "away from zero" | "to even";
  /** The bit operators give no negative number. */
  readonly unsignedBits: boolean;
  /** Whether text becomes the number that it starts with, or must be a number as a whole. */
  readonly textAsNumber: "leading" | "whole";
  /** What text is compared with a number as: a number, or by "affinity" whatever the column among the two holds. */
  readonly textBesideNumber: "number" | "affinity";
  /** A boolean becomes the text "true", and not "1". */
  readonly booleanWords: boolean;
  /** How many places a fraction has as text: those of its type, or as few as it needs. */
  readonly fractionText: "all places" | "one place at least" | "fewest places";
  /** `''` is NULL, and `||` takes NULL for empty text. */
  readonly emptyTextIsNull: boolean;
  /** The second argument of TRIM is a whole text to remove, and no set of characters. */
  readonly trimsWholeText: boolean;
  readonly like: {
    readonly letterCase: "ignored" | "counts" | "by collation";
    /** The escape where LIKE names none. */
    readonly escape: string | null;
    /** `[a-z]` is a class of characters. */
    readonly classes: boolean;
  };
  /** The target of a cast, or null where `t` lacks it. */
  readonly castType: (type: Syntax.DataType) => ColumnSpec | null;
  /** A cast, or with `orNull` a TRY_CAST, that has a rule of its own. */
  readonly ownCast: (value: Expression, spec: ColumnSpec, orNull: boolean, site: Site) => Expression | null;
  /** Asked before the common meaning of an operator, and instead of it for `[]`, GLOB and SIMILAR_TO. */
  readonly operators: ReadonlyMap<string, OperatorRule>;
  /** By name. `outer(inner)` is for one call around another, and is given the arguments of the inner one. */
  readonly functions: ReadonlyMap<string, FunctionRule>;
  readonly dates: DateHooks;
}

export const rulesOf = ({ context }: Site): ExpressionRules => context.reading.expressions;

/** "SQLite `does`" The text starts with a verb and ends with a full stop. */
export function noteDifference({ at, context }: Site, feature: string, does: string): void {
  context.note(at, "differs", feature, `${context.reading.dialect().title} ${does}`);
}

/** `what` completes "it was taken to be". */
export function noteAssumption({ at, context }: Site, feature: string, what: string): void {
  const message = `The answer depends on a type that is not known, which was taken to be ${what}. Give a schema, or cast.`;
  context.note(at, "differs", feature, message);
}
