import { checkArity, checkCall, checkUnary, type OptionKinds } from "../../arguments.js";
import type { ExpressionNode } from "../../nodes/index.js";
import type { ColumnSpec } from "../../schema/column-spec.js";
import { typeOfSpec } from "../../types/spec-type.js";
import { BOOLEAN, DOUBLE, INTEGER, isJson, STRING, storedType } from "../../types/sql-type.js";
import { checkName } from "../../values.js";
import { decideOn } from "../captured.js";
import { toOperand, toValue } from "../coerce.js";
import { Construct } from "../construct.js";
import { dateArithmetic } from "../dates/arithmetic.js";
import type { Shifted } from "../dates/interval.js";
import type { Days, DifferenceOf, OtherDate, Span } from "../dates/typing.js";
import type {
  AnyExpression,
  COLUMN,
  Decimal,
  ExpressionOf,
  Family,
  FAMILY,
  FromOf,
  Input,
  IsUntyped,
  NullIn,
  Operand,
  RESULT,
  ValueOf,
} from "../typing.js";
import { between, compare, membership } from "./comparisons.js";
import {
  arithmetic,
  binary,
  caseSensitive,
  checkSymbol,
  like,
  likeLiterally,
  member,
  ordering,
  textOperand,
  unary,
  unwrapJson,
} from "./operators.js";

/** What a comparison gives: NULL where its operand is. */
type Test<T, From extends string> = Expression<boolean | NullIn<T>, "anon_1", From>;
type Certain = Expression<boolean, "anon_1", never>;
type Text = string | ExpressionOf<"text or date">;
type Amount<T> = IsUntyped<T> extends true ? unknown : Input<NonNullable<T>> | ExpressionOf<"number">;
type SumOf<T, R> = unknown extends T
  ? unknown
  : [NonNullable<R>] extends [Decimal]
    ? Decimal
    : [NonNullable<T>, NonNullable<R>] extends [number, bigint]
      ? bigint
      : NonNullable<T>;
type Combined<Value, T, From extends string, R> = Expression<
  Value | NullIn<T> | NullIn<ValueOf<R>>,
  "anon_1",
  From | FromOf<R>
>;
type Sum<T, From extends string, R> = Combined<SumOf<T, ValueOf<R>>, T, From, R>;
/** A date is a `string` to the type checker. */
type Quotient<T, R> = [Extract<T | R, Decimal>] extends [never] ? number : Decimal;
type List<T> =
  | readonly (Operand<T> | null)[]
  | ReadonlySet<Operand<T>>
  | AnyExpression
  | { readonly [RESULT]: unknown };
type Member<T, K> = unknown extends T
  ? unknown
  : K extends keyof NonNullable<T>
    ? Exclude<NonNullable<T>[K], undefined> | null
    : unknown;

export interface LikeOptions {
  /** The character that makes the next `%` or `_` an ordinary one. */
  readonly escape?: string;
}

const LIKE_OPTIONS: OptionKinds<LikeOptions> = { escape: "string" };

/**
 * A column, or anything computed from columns and values. `T` is its JavaScript type, `Key` its key in a row, and
 * `From` names the tables that it reads.
 */
export class Expression<
  /** @ts-ignore A narrower expression can stand for a wider one, although its methods take narrower arguments. */
  out T = unknown,
  out Key extends string = string,
  out From extends string = string,
> extends Construct {
  declare readonly [COLUMN]: { value: T; key: Key; from: From };
  declare readonly [FAMILY]: { of(family: Family<T>): void };
  /** @internal */
  readonly node: ExpressionNode;

  /** @internal */
  constructor(node: ExpressionNode) {
    super();
    this.node = node;
  }

  /**
   * `=`, or `IS NULL` for `null`.
   * @example select(users).where(users.c.name.eq("ada"))
   */
  eq(other: Operand<T> | null): Test<T, From> {
    checkArity("eq", arguments, 1);
    return new Expression(compare("eq", this.node, other));
  }

  /** `!=`, or `IS NOT NULL` for `null`. A NULL is not unequal to anything: see `isDistinctFrom`. */
  ne(other: Operand<T> | null): Test<T, From> {
    checkArity("ne", arguments, 1);
    return new Expression(compare("ne", this.node, other));
  }

  /** `<` */
  lt(other: Operand<T>): Test<T, From> {
    checkArity("lt", arguments, 1);
    return new Expression(compare("lt", this.node, other));
  }

  /** `<=` */
  le(other: Operand<T>): Test<T, From> {
    checkArity("le", arguments, 1);
    return new Expression(compare("le", this.node, other));
  }

  /** `>` */
  gt(other: Operand<T>): Test<T, From> {
    checkArity("gt", arguments, 1);
    return new Expression(compare("gt", this.node, other));
  }

  /** `>=` */
  ge(other: Operand<T>): Test<T, From> {
    checkArity("ge", arguments, 1);
    return new Expression(compare("ge", this.node, other));
  }

  /** `IS NULL`, `IS true` or `IS false`. With any other operand it is `isNotDistinctFrom`. */
  is(other: Operand<T> | null): Certain {
    checkArity("is", arguments, 1);
    return new Expression(compare("is", this.node, other));
  }

  /** The opposite of `is`. */
  isNot(other: Operand<T> | null): Certain {
    checkArity("isNot", arguments, 1);
    return new Expression(compare("isNot", this.node, other));
  }

  /** Like `ne`, but NULL counts as a value: it differs from everything except NULL. */
  isDistinctFrom(other: Operand<T> | null): Certain {
    checkArity("isDistinctFrom", arguments, 1);
    return new Expression(compare("isDistinctFrom", this.node, other));
  }

  /** Like `eq`, but two NULLs are equal. */
  isNotDistinctFrom(other: Operand<T> | null): Certain {
    checkArity("isNotDistinctFrom", arguments, 1);
    return new Expression(compare("isNotDistinctFrom", this.node, other));
  }

  /**
   * `IN` a list or a SELECT. An empty list matches no row.
   * @example users.c.id.in([1, 2, 3])
   */
  in(list: List<T>): Test<T, From> {
    checkArity("in", arguments, 1, " Put the values in one list.");
    return new Expression(membership("in", this.node, list));
  }

  /** `NOT IN` a list or a SELECT. An empty list matches every row, and a list with a NULL in it matches none. */
  notIn(list: List<T>): Test<T, From> {
    checkArity("notIn", arguments, 1, " Put the values in one list.");
    return new Expression(membership("notIn", this.node, list));
  }

  /** `BETWEEN`, with both ends included. */
  between(low: Operand<T>, high: Operand<T>): Test<T, From> {
    checkArity("between", arguments, 2);
    return new Expression(between(this.node, low, high));
  }

  /**
   * `+`. A date takes a number of days, and a date or a timestamp takes an `interval`. For text, use `concat`.
   * @example loans.c.lent.add(interval({ months: 1 }))
   */
  add<HasTime extends boolean, Null, Also extends string>(
    other: Span<T, HasTime, Null, Also>,
  ): Expression<Shifted<T, HasTime> | Null, "anon_1", From | Also>;
  add<R extends Amount<T> | Days<T>>(other: R): Sum<T, From, R>;
  add(other: unknown): Expression {
    checkArity("add", arguments, 1);
    return new Expression(dateArithmetic("add", this.node, other) ?? arithmetic("add", this.node, other));
  }

  /** `-`. It takes what `add` does, and one date minus another is a number of days. */
  sub<HasTime extends boolean, Null, Also extends string>(
    other: Span<T, HasTime, Null, Also>,
  ): Expression<Shifted<T, HasTime> | Null, "anon_1", From | Also>;
  sub<R extends Amount<T> | Days<T> | OtherDate<T>>(
    other: R,
  ): Combined<DifferenceOf<T, ValueOf<R>, SumOf<T, ValueOf<R>>>, T, From, R>;
  sub(other: unknown): Expression {
    checkArity("sub", arguments, 1);
    return new Expression(dateArithmetic("sub", this.node, other) ?? arithmetic("sub", this.node, other));
  }

  /** `*` */
  mul<R extends Amount<T>>(other: R): Sum<T, From, R> {
    checkArity("mul", arguments, 1);
    return new Expression(arithmetic("mul", this.node, other));
  }

  /** True division: 7 divided by 2 is 3.5 on every database. */
  div<R extends Amount<T>>(other: R): Combined<Quotient<T, ValueOf<R>>, T, From, R> {
    checkArity("div", arguments, 1);
    return new Expression(arithmetic("div", this.node, other));
  }

  /** Division without the fraction: 7 divided by 2 is 3. */
  floorDiv<R extends Amount<T>>(other: R): Sum<T, From, R> {
    checkArity("floorDiv", arguments, 1);
    return new Expression(arithmetic("floorDiv", this.node, other));
  }

  /** The remainder of a division. */
  mod<R extends Amount<T>>(other: R): Sum<T, From, R> {
    checkArity("mod", arguments, 1);
    return new Expression(arithmetic("mod", this.node, other));
  }

  /** The value with its sign changed. */
  neg(): Expression<T, "anon_1", From> {
    checkArity("neg", arguments, 0);
    return new Expression(unary("neg", this.node));
  }

  /** `&` */
  bitwiseAnd<R extends Amount<T>>(other: R): Sum<T, From, R> {
    checkArity("bitwiseAnd", arguments, 1);
    return new Expression(arithmetic("bitwiseAnd", this.node, other));
  }

  /** `|` */
  bitwiseOr<R extends Amount<T>>(other: R): Sum<T, From, R> {
    checkArity("bitwiseOr", arguments, 1);
    return new Expression(arithmetic("bitwiseOr", this.node, other));
  }

  /**
   * Joins text, or two arrays, in each database's own way.
   * @example users.c.name.concat(" <").concat(addresses.c.email).concat(">")
   */
  concat<R extends string | readonly unknown[] | AnyExpression>(
    other: R,
  ): Combined<NonNullable<T> extends object ? (T extends string ? string : T) : string, T, From, R> {
    checkArity("concat", arguments, 1, " Call it once for each part.");
    const { node } = this;
    if (isContainer(node)) return new Expression(binary("custom", node, toOperand(other, node), node.type, "||"));
    return new Expression(binary("concat", node, textOperand(node, other), STRING));
  }

  /** `LIKE`, where `%` is any text and `_` any one character. Whether case matters depends on the database, unless the text is `caseSensitive()`. */
  like(pattern: Text, options?: LikeOptions): Test<T, From> {
    checkCall("like", arguments, 1, LIKE_OPTIONS);
    return new Expression(like(this.node, pattern, false, false, options?.escape));
  }

  /** `NOT LIKE` */
  notLike(pattern: Text, options?: LikeOptions): Test<T, From> {
    checkCall("notLike", arguments, 1, LIKE_OPTIONS);
    return new Expression(like(this.node, pattern, false, true, options?.escape));
  }

  /** `LIKE` that ignores case on every database. */
  ilike(pattern: Text, options?: LikeOptions): Test<T, From> {
    checkCall("ilike", arguments, 1, LIKE_OPTIONS);
    return new Expression(like(this.node, pattern, true, false, options?.escape));
  }

  /** The opposite of `ilike`. */
  notIlike(pattern: Text, options?: LikeOptions): Test<T, From> {
    checkCall("notIlike", arguments, 1, LIKE_OPTIONS);
    return new Expression(like(this.node, pattern, true, true, options?.escape));
  }

  /**
   * Whether the text holds this text, in which `%` and `_` are ordinary characters. On an array, an hstore or
   * jsonb it is PostgreSQL's `@>`.
   * @example products.c.name.contains("100%")
   */
  contains(
    part: Text | (NonNullable<T> extends string ? never : Partial<NonNullable<T>> | AnyExpression),
  ): Test<T, From> {
    checkArity("contains", arguments, 1);
    const { node } = this;
    if (isContainer(node))
      return new Expression(binary("customComparison", node, toOperand(part, node), BOOLEAN, "@>"));
    return new Expression(likeLiterally("contains", node, part, false));
  }

  /** `contains` that ignores case. */
  icontains(part: Text): Test<T, From> {
    checkArity("icontains", arguments, 1);
    return new Expression(likeLiterally("contains", this.node, part, true));
  }

  /** Whether the text starts with this text, taken literally. */
  startsWith(prefix: Text): Test<T, From> {
    checkArity("startsWith", arguments, 1);
    return new Expression(likeLiterally("startsWith", this.node, prefix, false));
  }

  /** Whether the text ends with this text, taken literally. */
  endsWith(suffix: Text): Test<T, From> {
    checkArity("endsWith", arguments, 1);
    return new Expression(likeLiterally("endsWith", this.node, suffix, false));
  }

  /** Whether a regular expression, in the database's own syntax, matches somewhere in the text. */
  regexpMatch(pattern: Text): Test<T, From> {
    checkArity("regexpMatch", arguments, 1);
    return new Expression(binary("regexp", this.node, textOperand(this.node, pattern)));
  }

  /**
   * Compares, matches, groups and sorts the text by code point on every database: case, accents and trailing spaces count.
   * @example select(users).where(users.c.name.caseSensitive().startsWith("A"))
   */
  caseSensitive(): Expression<T, Key, From> {
    checkArity("caseSensitive", arguments, 0);
    return new Expression(caseSensitive(this.node));
  }

  /** Compares and sorts the text by one of the database's collations. */
  collate(collation: string): Expression<T, "anon_1", From> {
    checkArity("collate", arguments, 1);
    return new Expression({
      kind: "collate",
      type: this.node.type,
      operand: this.node,
      collation: checkName(collation, "A collation"),
    });
  }

  /**
   * Full-text search for plain words. Declare the column in the table's `fullText` option to get its index.
   * @example articles.c.body.match("copper bowls", { regconfig: "english" })
   */
  match(words: Text, options?: { readonly regconfig?: string }): Test<T, From> {
    checkCall("match", arguments, 1, { regconfig: "string" });
    const regconfig = options?.regconfig === undefined ? null : checkName(options.regconfig, "A regconfig");
    return new Expression(binary("match", this.node, textOperand(this.node, words), BOOLEAN, regconfig));
  }

  /**
   * Any operator that the database has. The result has this expression's type.
   * @example flags.c.bits.op("<<")(2)
   */
  op(symbol: string): (right: unknown) => Expression<T, "anon_1", From> & ExpressionOf<never> {
    checkArity("op", arguments, 1, " Pass the operand to the function that it returns.");
    const { node } = this;
    checkSymbol(symbol);
    return function (right) {
      checkUnary("op(…)", arguments);
      return new Expression(binary("custom", node, customOperand(node, right), node.type, symbol)) as never;
    };
  }

  /**
   * Any comparison that the database has.
   * @example articles.c.title.boolOp("@@")(func.to_tsquery("bowl | flask"))
   */
  boolOp(symbol: string): (right: unknown) => Test<T, From> {
    checkArity("boolOp", arguments, 1, " Pass the operand to the function that it returns.");
    const { node } = this;
    checkSymbol(symbol);
    return function (right) {
      checkUnary("boolOp(…)", arguments);
      return new Expression(binary("customComparison", node, customOperand(node, right), BOOLEAN, symbol));
    };
  }

  /**
   * A member of a JSON value, by key, index or path. It is still JSON until `asString` or a sibling unwraps it.
   * On an array it is the item at an index from 1, and on an hstore the value of a key.
   * @example products.c.attrs.get(["box", "width"]).asInteger()
   */
  get<const K extends string | number | readonly (string | number)[] | AnyExpression>(
    keyOrPath: K,
  ): Expression<Member<T, K>, "anon_1", From> {
    checkArity("get", arguments, 1, " Give a path as one list.");
    return new Expression(member(this.node, keyOrPath));
  }

  /** The JSON member as text. */
  asString(): Expression<string | null, "anon_1", From> {
    checkArity("asString", arguments, 0);
    return new Expression(unwrapJson(this.node, STRING, "asString"));
  }

  /** The JSON member as an integer. */
  asInteger(): Expression<number | null, "anon_1", From> {
    checkArity("asInteger", arguments, 0);
    return new Expression(unwrapJson(this.node, INTEGER, "asInteger"));
  }

  /** The JSON member as a floating-point number. */
  asFloat(): Expression<number | null, "anon_1", From> {
    checkArity("asFloat", arguments, 0);
    return new Expression(unwrapJson(this.node, DOUBLE, "asFloat"));
  }

  /** The JSON member as a boolean. */
  asBoolean(): Expression<boolean | null, "anon_1", From> {
    checkArity("asBoolean", arguments, 0);
    return new Expression(unwrapJson(this.node, BOOLEAN, "asBoolean"));
  }

  /**
   * Names the expression, in the SQL and in rows.
   * @example select(func.count().label("n"))
   */
  label<Name extends string>(name: Name): Expression<T, Name, From> {
    checkArity("label", arguments, 1);
    const operand = this.node.kind === "label" ? this.node.operand : this.node;
    return new Expression({ kind: "label", type: operand.type, name: checkName(name, "A label"), operand });
  }

  /** Sorts from low to high. */
  asc(): Expression<T, Key, From> {
    checkArity("asc", arguments, 0);
    return new Expression(ordering(this.node, { direction: "ASC" }));
  }

  /** Sorts from high to low. */
  desc(): Expression<T, Key, From> {
    checkArity("desc", arguments, 0);
    return new Expression(ordering(this.node, { direction: "DESC" }));
  }

  /** Sorts NULLs first. Without this or `nullsLast`, databases disagree on where they go. */
  nullsFirst(): Expression<T, Key, From> {
    checkArity("nullsFirst", arguments, 0);
    return new Expression(ordering(this.node, { nulls: "FIRST" }));
  }

  /** Sorts NULLs last. */
  nullsLast(): Expression<T, Key, From> {
    checkArity("nullsLast", arguments, 0);
    return new Expression(ordering(this.node, { nulls: "LAST" }));
  }

  /**
   * `DISTINCT` inside an aggregate.
   * @example func.count(orders.c.user_id.distinct())
   */
  distinct(): Expression<T, Key, From> {
    checkArity("distinct", arguments, 0);
    return new Expression(unary("distinct", this.node));
  }

  /**
   * Has the database convert the value.
   * @example users.c.id.cast(t.string())
   */
  cast<To>(type: ColumnSpec<To>): Expression<To | NullIn<T>, Key, From> {
    checkArity("cast", arguments, 1);
    return new Expression({ kind: "cast", type: typeOfSpec(type, "cast"), operand: this.node });
  }
}

function isContainer(node: ExpressionNode): boolean {
  const { name } = storedType(node.type);
  return name === "array" || name === "hstore" || name === "jsonb";
}

/** Beside JSON, a string or a number is a key or an index, as for `->` and `?`, and not a document. */
function customOperand(left: ExpressionNode, right: unknown): ExpressionNode {
  return isJson(left.type) && decideOn(right, (value) => typeof value !== "object")
    ? toValue(right, left.kind === "column" ? left.key : "param")
    : toOperand(right, left);
}
