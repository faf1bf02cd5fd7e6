import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { Query } from "../../sql/builders/statements/query.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { all, and, any, literal, not, or, tuple } from "../builders.js";
import { alignCompared } from "./alignment.js";
import { asCondition } from "./conversions.js";
import { plainNumber } from "./literals.js";
import { noteDifference, rulesOf, type Site } from "./rules.js";
import { constantOf, isNull, isNumber, kindOf, plain, textOf, typeNameOf } from "./values.js";

/** One value, or the items of a row. */
export type Side = readonly Expression[];
type Condition = Expression<boolean>;

export const COMPARISONS = { "=": "eq", "<>": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge" } as const;
type Method = (typeof COMPARISONS)[Syntax.ComparisonOperator] | "isDistinctFrom" | "isNotDistinctFrom";

export const isComparison = (operator: string): operator is Syntax.ComparisonOperator =>
  Object.hasOwn(COMPARISONS, operator);

/** The other side of a comparison with `left`. A plain `null` would ask for IS NULL, and some values need a type. */
export function beside(left: Expression, value: Expression): never {
  if (isNull(value)) return value as never;
  const text = textOf(value);
  const { members } = left.node.type;
  if (text !== null && members && !members.includes(text)) return value as never;
  if (typeof constantOf(value) === "bigint" && typeNameOf(left) !== "bigInteger") return value as never;
  return isNumber(left) || kindOf(left) === "unknown" ? plainNumber(value) : plain(value);
}

const asOne = (side: Side): Expression => (side.length === 1 ? side[0]! : tuple(...side.map(plain)));

/** Aligns each column of some rows of one width. Rows of several widths stay as they are. */
function alignRows(rows: readonly Side[], site: Site): readonly Side[] {
  const width = rows[0]!.length;
  if (rows.some((row) => row.length !== width)) return rows;
  const { context } = site;
  if (
    width > 1 &&
    context.reading.grammar.features.has("structs") &&
    rows.flat().some((each) => context.mayBeNull(each))
  )
    noteDifference(
      site,
      "NULL in a row",
      "compares rows as structs, in which NULL equals NULL and is above any value.",
    );
  const columns = rows[0]!.map((_, index) =>
    alignCompared(
      rows.map((row) => row[index]!),
      site,
    ),
  );
  return rows.map((_, index) => columns.map((column) => column[index]!));
}

/** The parts of a query cannot be converted from outside, so only a constant can meet them. */
function besideQuery(left: Side, query: Query, site: Site): Expression {
  if (left.length > 1) return asOne(left);
  const column = query.scalarSubquery();
  const [value, other] = alignCompared([left[0]!, column], site);
  if (other === column) return value!;
  noteDifference(site, "comparison of two types", "converts the subquery's values first, which some databases refuse.");
  return left[0]!;
}

export function compare(method: Method, left: Expression, right: Expression, site: Site): Condition {
  const [first, second] = alignCompared([left, right], site) as [Expression, Expression];
  if (isNull(second) && method.startsWith("is")) return first[method === "isDistinctFrom" ? "isNot" : "is"](null);
  return first[method](beside(first, second)) as Condition;
}

export function compareSides(method: Method, left: Side, right: Side, site: Site): Condition {
  if (left.length === 1 && right.length === 1) return compare(method, left[0]!, right[0]!, site);
  const [first, second] = alignRows([left, right], site) as [Side, Side];
  return asOne(first)[method](asOne(second)) as Condition;
}

export function inList(left: Side, items: readonly Side[], negated: boolean, site: Site): Expression {
  const [first, ...rest] = alignRows([left, ...items], site) as [Side, ...Side[]];
  const list = rest.map((row) => {
    const values = row.map((value, index) => (isNull(value) ? null : beside(first[index] ?? value, value)));
    return first.length === 1 ? values[0] : values;
  });
  return asOne(first)[negated ? "notIn" : "in"](list);
}

export function inQuery(left: Side, query: Query, negated: boolean, site: Site): Expression {
  return besideQuery(left, query, site)[negated ? "notIn" : "in"](query);
}

/** Where dates are text, an end of the range can need another operator than BETWEEN has. */
function betweenTextDates([value, low, high]: Side, site: Site): Condition | null {
  const { dates } = rulesOf(site);
  const lower = dates.dateComparison(">=", value!, low!, site.at, site.context) as Condition | null;
  const upper = dates.dateComparison("<=", value!, high!, site.at, site.context) as Condition | null;
  if (!lower && !upper) return null;
  return and(lower ?? compare("ge", value!, low!, site), upper ?? compare("le", value!, high!, site)) as Condition;
}

export function between(syntax: Syntax.Between, sides: readonly Side[], site: Site): Expression {
  const ofDates = sides[0]!.length === 1 && !syntax.symmetric ? betweenTextDates(sides.flat(), site) : null;
  if (ofDates) return syntax.negated ? not(ofDates) : ofDates;
  const [value, low, high] = alignRows(sides, site).map(asOne) as [Expression, Expression, Expression];
  const within = (from: Expression, to: Expression): Condition =>
    (sides[0]!.length > 1
      ? and(value.ge(from), value.le(to))
      : value.between(beside(value, from), beside(value, to))) as Condition;
  const test = syntax.symmetric ? or(within(low, high), within(high, low)) : within(low, high);
  return syntax.negated ? not(test) : test;
}

export function quantifiedQuery(syntax: Syntax.Quantified, left: Side, query: Query, site: Site): Expression | null {
  if (!isComparison(syntax.operator)) return null;
  return besideQuery(left, query, site)[COMPARISONS[syntax.operator]]((syntax.quantifier === "ANY" ? any : all)(query));
}

/** ANY or ALL over items that are written out. `test` builds the condition for one of them. */
export function quantifiedList(
  { operator, quantifier }: Syntax.Quantified,
  left: Side,
  items: readonly Side[],
  test: (item: Side) => Expression | null,
  site: Site,
): Expression | null {
  const isAny = quantifier === "ANY";
  if (operator === (isAny ? "=" : "<>")) return inList(left, items, !isAny, site);
  const tests = items.map(test);
  return tests.includes(null) ? null : (isAny ? or : and)(...(tests as Condition[]));
}

export function truthTest({ test, negated }: Syntax.Is, operand: Expression, site: Site): Expression {
  const method = negated ? "isNot" : "is";
  if (isNull(operand)) return literal((test === "NULL" || test === "UNKNOWN") !== negated);
  if (test === "NULL" || test === "UNKNOWN") return operand[method](null);
  return asCondition(operand, site)[method](test === "TRUE");
}

/** A row is NULL where all of its items are, and is not NULL where none is. */
export function rowIsNull({ negated }: Syntax.Is, items: Side): Expression {
  return items.length === 0 ? literal(true) : and(...items.map((item) => item[negated ? "isNot" : "is"](null)));
}
