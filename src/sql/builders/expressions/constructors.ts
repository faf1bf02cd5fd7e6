import { checkArity, checkCall, checkOptions, checkUnary, isCallback } from "../../arguments.js";
import { ArgumentError } from "../../errors.js";
import { bindAs, bindInferred, namedBind, NULL } from "../../nodes/binds.js";
import { NONE } from "../../nodes/chain.js";
import type { CallNode, ExpressionNode } from "../../nodes/index.js";
import type { ColumnSpec } from "../../schema/column-spec.js";
import { adoptType, isLoose } from "../../types/adopt.js";
import { alignValues } from "../../types/align.js";
import { commonType } from "../../types/common-type.js";
import { isSpec, optionalType, typeOfSpec } from "../../types/spec-type.js";
import { arrayOf, DATE, DOUBLE, HSTORE, INTEGER, type SqlType, STRING, UNKNOWN } from "../../types/sql-type.js";
import { isTimeType } from "../../types/time/temporal.js";
import { checkName, describe, isPlainObject } from "../../values.js";
import { expressionOf, referenceNode, toCondition, toConditions, toLooseValue, toSortKey, toValue } from "../coerce.js";
import { Construct } from "../construct.js";
import type {
  AnyExpression,
  COLUMN,
  Criterion,
  ExpressionOf,
  FromOf,
  Input,
  NullIn,
  SortKey,
  ValueOf,
} from "../typing.js";
import { Expression } from "./expression.js";
import { logical, negate, ordering, tupleNode, unary } from "./operators.js";

type Anonymous<T, From extends string = never> = Expression<T, "anon_1", From>;
type KeyOf<V> = V extends AnyExpression ? V[typeof COLUMN]["key"] : "anon_1";
type Truth<C> = Anonymous<boolean | NullIn<ValueOf<C extends () => infer Given ? Given : C>>, FromOf<C>>;

/**
 * True where every condition is. With no condition it is true.
 * @example and(users.c.age.ge(18), users.c.name.like("a%"))
 */
export function and<C extends readonly Criterion[]>(...conditions: C): Truth<C[number]> {
  return new Expression(logical("and", toConditions(conditions, "and")));
}

/** True where any condition is. With no condition it is false. */
export function or<C extends readonly Criterion[]>(...conditions: C): Truth<C[number]> {
  return new Expression(logical("or", toConditions(conditions, "or")));
}

/** The opposite of a condition. A comparison is turned around: `not(a.lt(b))` is `a >= b`. */
export function not<C extends Criterion>(condition: C): Truth<C> {
  checkUnary("not", arguments, " Combine conditions with and() or or() first.");
  return new Expression(negate(toCondition(condition, "not")));
}

export { type Case, caseOf, caseWhen } from "./case.js";

type Converted<V, T> = Expression<T | NullIn<ValueOf<V>>, KeyOf<V>, FromOf<V>>;

/**
 * Has the database convert a value: `CAST(x AS type)`.
 * @example cast(users.c.id, t.string())
 */
export function cast<V, T>(value: V, type: ColumnSpec<T>): Converted<V, T> {
  checkArity("cast", arguments, 2);
  const target = typeOfSpec(type, "cast");
  return new Expression({ kind: "cast", type: target, operand: toValue(value, "param", target) });
}

/**
 * Gives an expression a type on the JavaScript side only: the SQL stays as it is.
 * @example typeCoerce({ size: 3 }, t.json()).get("size")
 */
export function typeCoerce<V, T>(value: V, type: ColumnSpec<T>): Converted<V, T> {
  checkArity("typeCoerce", arguments, 2);
  const target = typeOfSpec(type, "typeCoerce");
  if (!(value instanceof Construct)) return new Expression(bindAs("param", target, value));
  const operand = expressionOf(value);
  if (operand.kind === "bind") return new Expression({ ...operand, type: target, inferred: false });
  return new Expression({ kind: "coerce", type: target, operand });
}

/**
 * A value as an expression. It is sent as a parameter.
 * @example literal("user: ").concat(users.c.name)
 */
export function literal<V extends string | number | bigint | boolean | Date | Uint8Array | null>(
  value: V,
): Anonymous<ValueOf<V>>;
export function literal<T>(value: NoInfer<Input<T>> | null, type: ColumnSpec<T>): Anonymous<T>;
export function literal(value: unknown, type?: ColumnSpec): Expression {
  checkArity("literal", arguments, 2);
  const given = isCallback(arguments) ? null : optionalType(type, "literal");
  return new Expression(given ? bindAs("param", given, value) : bindInferred("param", value));
}

/**
 * A parameter with a name. Its value can be left out here and given at execution.
 * @example conn.execute(select(users).where(users.c.name.eq(bindParam("who"))), { who: "ada" })
 */
export function bindParam<T = unknown>(
  name: string,
  value?: unknown,
  options?: { readonly type?: ColumnSpec<T> } | ColumnSpec<T>,
): Anonymous<T> {
  checkArity("bindParam", arguments, 3);
  if (isPlainObject(options)) checkOptions<{ type?: unknown }>("bindParam", options, { type: "any" });
  if (isPlainObject(value) && isSpec(value.type)) {
    throw new ArgumentError("bindParam() takes its options third: bindParam(name, undefined, { type }).");
  }
  const type = optionalType(isPlainObject(options) ? options.type : options, "bindParam");
  return new Expression(namedBind(checkName(name, "A parameter's name"), value, type));
}

/**
 * A column by name alone, for `table()` or for a table that the statement names in text.
 * @example table("user_account", column("id"), column("name", t.string()))
 */
export function column<Name extends string, T = unknown>(name: Name, type?: ColumnSpec<T>): Expression<T, Name, never> {
  checkArity("column", arguments, 2);
  checkName(name, "A column's name");
  const sqlType = (isCallback(arguments) ? null : optionalType(type, "column")) ?? UNKNOWN;
  return new Expression({
    kind: "column",
    type: sqlType,
    id: 0,
    key: name,
    name,
    source: null,
    definition: null,
    output: null,
  });
}

/**
 * Several values that are compared as one.
 * @example tuple(items.c.order_id, items.c.product_id).in([[1, 1], [3, 4]])
 */
export function tuple(...items: readonly unknown[]): Anonymous<unknown> {
  if (items.length === 0) throw new ArgumentError("tuple() needs at least one item.");
  return new Expression(tupleNode(items.map((item) => toLooseValue(item))));
}

function quantified(operator: "any" | "all", operand: unknown): ExpressionNode {
  return unary(operator, Array.isArray(operand) ? array(operand).node : toValue(operand), UNKNOWN);
}

/**
 * Makes a comparison true where it holds for some row of a subquery, or some item of an array.
 * @example staff.c.salary.gt(any(select(managers.c.salary)))
 */
export function any(rows: object): Anonymous<unknown> {
  checkUnary("any", arguments, " Put the values in one list.");
  return new Expression(quantified("any", rows));
}

/** Makes a comparison true where it holds for every row of a subquery, or every item of an array. */
export function all(rows: object): Anonymous<unknown> {
  checkUnary("all", arguments, " Put the values in one list.");
  return new Expression(quantified("all", rows));
}

/**
 * A part of a date or a time, such as `"year"`, `"month"`, `"day"`, `"hour"`, `"dow"` or `"epoch"`.
 * @example extract("year", orders.c.placed_at)
 */
export function extract<V extends ExpressionOf<"text or date"> | Date>(
  field: string,
  value: V,
): Anonymous<number | NullIn<ValueOf<V>>, FromOf<V>> {
  checkArity("extract", arguments, 2);
  if (!/^[a-z_]+$/i.test(checkName(field, "extract()'s field"))) {
    throw new ArgumentError(`extract() takes a field such as "year", not ${describe(field)}.`);
  }
  const isWhole = !/second|epoch|julian/i.test(field);
  const given = toValue(value);
  const operand = isLoose(given) && given.type.name === "string" ? adoptType(given, DATE) : given;
  if (isTimeType(operand.type) && !/^(hour|minute|epoch|timezone)|second/i.test(field))
    throw new ArgumentError(`extract() was given a time of day, which has no ${describe(field)}.`);
  return new Expression({ kind: "extract", type: isWhole ? INTEGER : DOUBLE, field, operand });
}

function sortedBy(key: unknown, method: string): ExpressionNode {
  return typeof key === "number" ? referenceNode(String(key), key) : toSortKey(key, method);
}

/** Sorts by an expression, a label's name or a position in the select list, from low to high. */
export function asc(key: SortKey | number): Anonymous<unknown> {
  checkUnary("asc", arguments);
  return new Expression(ordering(sortedBy(key, "asc"), { direction: "ASC" }));
}

/**
 * Sorts by an expression, a label's name or a position in the select list, from high to low.
 * @example select(func.count().label("n")).orderBy(desc("n"))
 */
export function desc(key: SortKey | number): Anonymous<unknown> {
  checkUnary("desc", arguments);
  return new Expression(ordering(sortedBy(key, "desc"), { direction: "DESC" }));
}

type ItemsOf<V> = V extends readonly (infer Item)[] ? ItemsOf<Item>[] : ValueOf<V>;

/**
 * PostgreSQL's `ARRAY[...]`. An empty one needs its item type.
 * @example array([1, 2, 3])
 */
export function array<V>(items: readonly V[], options?: { readonly type?: ColumnSpec }): Anonymous<ItemsOf<V>[]> {
  checkCall("array", arguments, 1, { type: "any" });
  if (!Array.isArray(items)) throw new ArgumentError(`array() takes a list, not ${describe(items)}.`);
  const given = optionalType(options?.type, "array") ?? undefined;
  const toItem = (item: unknown): ExpressionNode =>
    Array.isArray(item)
      ? array(item, { type: options?.type }).node
      : given
        ? toValue(item, "param", given)
        : toLooseValue(item);
  const nodes = alignValues(items.map(toItem));
  const item = given ?? commonType(nodes);
  return new Expression({ kind: "array", type: item.name === "array" ? item : arrayOf(item), items: nodes });
}

const STRINGS: SqlType = /* @__PURE__ */ arrayOf(STRING);

/**
 * PostgreSQL's `hstore(keys, values)`.
 * @example hstore({ colour: "red" })
 */
export function hstore(
  pairs: Readonly<Record<string, string | null | ExpressionOf<"text or date">>>,
): Anonymous<Record<string, string | null>> {
  checkUnary("hstore", arguments);
  if (!isPlainObject(pairs)) throw new ArgumentError(`hstore() takes an object, not ${describe(pairs)}.`);
  const list = (items: unknown[]): ExpressionNode => ({
    kind: "array",
    type: STRINGS,
    items: items.map((item) =>
      item instanceof Construct ? expressionOf(item) : item === null ? NULL : bindAs("param", STRING, item),
    ),
  });
  const args = [list(Object.keys(pairs)), list(Object.values(pairs))];
  return new Expression({ kind: "call", type: HSTORE, path: NONE, name: "hstore", args } satisfies CallNode);
}
