import { sameShape } from "../../../rewrites/inspect.js";
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { Select } from "../../../sql/builders/statements/select.js";
import type { Source } from "../../../sql/builders/statements/source.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { func, select } from "../../builders.js";
import { asSortKey } from "../../expressions/collations.js";
import { valueOf } from "../../names/relation.js";
import { Scope } from "../../names/scope.js";
import { freeName } from "../../names/spelling.js";
import { Untranslatable } from "../../untranslatable.js";
import type { Placement, ReadQuery, SortedColumn } from "../placement.js";
import { columnsIn, dependentColumns, hasOneMatch } from "./dependence.js";
import { withLimit, withLock } from "./limits.js";
import { withOrdering } from "./null-order.js";
import { isSelected, keyOf, type OrderKey, sortKeys } from "./ordering.js";
import { groupsRows, readResult, type Result } from "./result.js";
import { columnAt, correlatedRows, readRows, selectRows } from "./rows.js";
import { type Item, selectables } from "./select-list.js";
import { withoutSemiJoins } from "./semi-joins.js";
import { withFunctionInFrom } from "./table-functions.js";
import { leastOf, ungroupedColumns } from "./ungrouped.js";

function refuseOtherClauses({ into, opaqueClauses }: Syntax.Select): void {
  if (into)
    throw new Untranslatable(into, "SELECT INTO", "Aludel has no SELECT INTO. Create the table, and insert the rows.");
  const [clause] = opaqueClauses;
  if (clause) throw new Untranslatable(clause, "clause", `Aludel has no counterpart for ${clause.text.slice(0, 40)}.`);
}

/** The SELECT up to HAVING, with `added` as more items under these names. */
function selectGroups(result: Result, added: readonly (readonly [string, Expression])[], scope: Scope): Select {
  const { rows, items, groupBy, having } = result;
  const { comments } = scope.translation;
  const syntax = scope.select!;
  const plain = selectables(items);
  // A source that stands for its columns leaves the list with other positions than the items have.
  const list =
    plain.length === items.length
      ? comments.attachEach(
          plain,
          items.map((item) => item.syntax),
        )
      : plain;
  if (added.length > 0) {
    const taken = new Set(items.map(({ name }) => name?.toLowerCase() ?? ""));
    for (const [name, value] of added) list.push(value.label(freeName(name, taken)));
  }
  let query = selectRows(list, rows, scope);
  if (groupBy.length > 0) query = comments.attach(query.groupBy(...groupBy), syntax.start, syntax.groupBy!.end);
  return having.length > 0 ? comments.attach(query.having(...having), syntax.start, syntax.having!.end) : query;
}

/** The keys by which DISTINCT rows are sorted although they are not selected. */
function unselectedKeys({ items, order }: Result): OrderKey[] {
  if (items.some(({ name }) => name === null)) return [];
  return order.filter(
    (key) => !isSelected(key) && !items.some(({ selected }) => sameShape(selected.node, key.value.node)),
  );
}

function noteOpenOrder(keys: readonly OrderKey[], result: Result, scope: Scope): void {
  const selected = result.items.map(({ value }) => value);
  const fixed = dependentColumns(
    selected.map(({ node }) => node),
    result.rows,
  );
  for (const { value, ordering } of keys) {
    const open = ungroupedColumns([value], selected, scope).flatMap((column) => columnsIn(valueOf(column).node));
    if (
      open.every((node) => fixed.has(node)) &&
      !groupsRows({ ...result, groupBy: [], items: [], having: [], order: keys })
    )
      continue;
    const message = `A distinct row can have several values of this key, and ${scope.reading.grammar.title} sorts by any of them. The one that sorts first is taken here.`;
    scope.note(ordering, "differs", "DISTINCT in another order", message);
  }
}

/** QUALIFY, and DISTINCT in the order of what is not selected, each need a SELECT around the one that is written. */
function inTwoSteps(result: Result, scope: Scope): Select {
  const { items, qualify, order, distinctOn } = result;
  const syntax = scope.select!;
  if (items.some(({ name }) => name === null))
    throw new Untranslatable(syntax.items[0]!, "*", "This query needs a subquery, and so the columns of its *.");
  const keys = [...distinctOn, ...order];
  const hidden = keys.filter((key) => !isSelected(key));
  const added = hidden.map(({ value }) => ["sort_key", asSortKey(value)] as const);
  const inner = selectGroups(result, qualify ? [...added, ["qualifies", qualify]] : added, scope);
  const source: Source = correlatedRows(inner, result.rows, scope, true).subquery();
  const columns = items.map((_, position) => columnAt(source, position));
  const columnOf = (key: (typeof keys)[number]): Expression =>
    isSelected(key) ? columns[items.indexOf(key.item!)]! : columnAt(source, items.length + hidden.indexOf(key));

  let query: Select = select(...columns);
  if (qualify) query = query.where(columnAt(source, items.length + hidden.length));
  const groups = syntax.distinct && distinctOn.length === 0 && hidden.length > 0;
  if (groups) query = query.groupBy(...columns);
  else if (distinctOn.length > 0) query = query.distinctOn(...distinctOn.map(columnOf));
  else if (syntax.distinct) query = query.distinct();
  const sorted = order.map((key) => {
    const pick = key.ordering.direction === "DESC" ? func.max : leastOf;
    const value = groups && !isSelected(key) ? pick(columnOf(key)) : columnOf(key);
    return withOrdering(value, key.ordering, key.mayBeNull, scope.rules);
  });
  return sorted.length > 0 ? query.orderBy(...sorted) : query;
}

/** Where each sort key is among the columns, and the keys that must be added to those. */
function passedOrder(
  order: readonly OrderKey[],
  items: readonly Item[],
): { passed: SortedColumn[]; hidden: Expression[] } {
  const hidden: Expression[] = [];
  const passed = order.map(({ value, ordering }) => {
    const position = items.findIndex((item) => item.value.node === value.node);
    return { ordering, position: position === -1 ? items.length + hidden.push(value) - 1 : position };
  });
  return { passed, hidden };
}

/** EXISTS reads no column, so those of a `*` need be neither known nor grouped. */
function withoutStar(syntax: Syntax.Select): Syntax.Select {
  const { items, distinct, orderBy, start } = syntax;
  if (items.some(({ expression }) => expression.kind !== "star") || distinct || orderBy.length > 0) return syntax;
  const span = { start, end: items.at(-1)?.end ?? start };
  return { ...syntax, items: [{ expression: { kind: "number", text: "1", ...span }, alias: null, ...span }] };
}

/** Whether the SELECT has at most one row, whatever the data. */
function hasOneRow(result: Result): boolean {
  return result.groupBy.length === 0 && (groupsRows(result) || hasOneMatch(result.rows));
}

export function readSelect(written: Syntax.Select, placement: Placement): ReadQuery {
  refuseOtherClauses(written);
  const joined = withoutSemiJoins(written);
  const rules = placement.statement.translation.reading.statements;
  const syntax = placement.use === "existence" ? withoutStar(joined) : withFunctionInFrom(joined, rules);
  const scope = new Scope(placement, syntax);
  const { comments } = scope.translation;
  for (const hint of syntax.hints)
    scope.note(syntax, "rewritten", "hint", `${hint} is left out: it changes only the plan.`);
  const result = readResult(syntax, readRows(syntax, scope), scope);
  const { items, rows, distinctOn } = result;
  const names = items.map(({ name }) => name);
  const isDistinct = syntax.distinct && distinctOn.length === 0;
  const unselected = isDistinct ? unselectedKeys(result) : [];
  if (unselected.length > 0) noteOpenOrder(unselected, result, scope);
  if (result.qualify || unselected.length > 0)
    return { query: withLimit(inTwoSteps(result, scope), syntax.limit, scope), names };

  const keepsOrder = syntax.orderBy.length === 0 && rows.order.length > 0 && !isDistinct && !groupsRows(result);
  const order = keepsOrder ? rows.order : result.order;
  const passes = placement.passesOrder && !names.includes(null) ? passedOrder(order, items) : null;
  const hidden = passes && !isDistinct ? passes.hidden : [];
  let query = selectGroups(
    result,
    hidden.map((value) => ["sort_key", asSortKey(value)]),
    scope,
  );
  if (distinctOn.length > 0) query = query.distinctOn(...distinctOn.map((key) => keyOf(key, items)));
  else if (isDistinct) query = query.distinct();
  // An order that only the query around this one needs is left to that.
  const passed = passes?.hidden.length === hidden.length ? passes.passed : undefined;
  const isLimited = syntax.limit !== null || rows.limit !== null || distinctOn.length > 0;
  if (order.length > 0 && (!passed || isLimited))
    query = comments.attach(
      query.orderBy(...sortKeys(order, items, scope)),
      syntax.start,
      syntax.orderBy.at(-1)?.end ?? 0,
    );
  query = rows.limit === null ? withLimit(query, syntax.limit, scope) : query.limit(rows.limit);
  return {
    query: correlatedRows(withLock(query, syntax.locks, scope), rows, scope),
    names,
    order: passed,
    hasOneRow: placement.use === "value" && scope.rules.takesFirstRow && hasOneRow(result),
  };
}
