// The clauses of a SELECT that work on its rows, from the select list to ORDER BY.
import { hasPart, isAggregate } from "../../../rewrites/inspect.js";
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { func } from "../../builders.js";
import { forgetWindows } from "../../functions/windows.js";
import { valueOf } from "../../names/relation.js";
import type { Scope } from "../../names/scope.js";
import { Untranslatable } from "../../untranslatable.js";
import type { Clause } from "../rules.js";
import { conjunctsOf, findParts, isGrouped, isWindowCall } from "../syntax.js";
import { hasTotals, namesOfAliases, readGroupBy } from "./grouping.js";
import { type Key, type OrderKey, readKey, readOrder } from "./ordering.js";
import { isRowNumber } from "./row-number.js";
import { enclosed, orderOfRows, type Rows } from "./rows.js";
import { type Item, readItems } from "./select-list.js";
import { regroup, ungroupedColumns } from "./ungrouped.js";

export interface Result {
  readonly rows: Rows;
  readonly items: readonly Item[];
  readonly groupBy: readonly Expression[];
  readonly having: readonly Expression[];
  readonly qualify: Expression | null;
  readonly distinctOn: readonly Key[];
  readonly order: readonly OrderKey[];
}

function enter(clause: Clause, written: unknown, scope: Scope): void {
  scope.clause = clause;
  scope.aliasesFirst = scope.rules.aliasesFirstIn.includes(clause) ? namesOfAliases(written, scope) : null;
}

function readClauses(syntax: Syntax.Select, rows: Rows, scope: Scope): Result {
  scope.readValues.clear();
  forgetWindows(scope);
  scope.rowOrder = orderOfRows(rows, scope);
  // A row of totals has NULL for its keys, whatever WHERE says.
  scope.facts = hasTotals(syntax)
    ? { ...scope.facts, optional: "all", holds: [], grouped: false }
    : {
        ...scope.facts,
        holds: rows.where.length > 100 ? [] : rows.where.map(({ node }) => node),
        grouped: (syntax.groupBy?.items.length ?? 0) > 0,
      };
  const items = readItems(syntax.items, scope);
  const groupBy = readGroupBy(syntax.groupBy, items, scope);
  enter("having", syntax.having, scope);
  const having = conjunctsOf(syntax.having).map((condition) => scope.condition(condition));
  enter("qualify", syntax.qualify, scope);
  const qualify = syntax.qualify && scope.condition(syntax.qualify);
  enter("orderBy", syntax.orderBy, scope);
  const distinctOn = syntax.distinctOn.map((key) => readKey(key, items, scope));
  const order = readOrder(syntax.orderBy, items, scope);
  scope.aliasesFirst = null;
  return { rows, items, groupBy, having, qualify, distinctOn, order };
}

function valuesOf({ items, having, qualify, order }: Result): Expression[] {
  return [
    ...items.map(({ value }) => value),
    ...having,
    ...(qualify ? [qualify] : []),
    ...order.map(({ value }) => value),
  ];
}

/** Whether a limit on the rows is not the same as one on the result. */
function changesRows(syntax: Syntax.Select): boolean {
  const { distinct, orderBy, limit, items } = syntax;
  return (
    distinct || orderBy.length > 0 || limit !== null || isGrouped(syntax) || findParts(items, isWindowCall).length > 0
  );
}

function withinLimit(result: Result, scope: Scope): Result {
  const syntax = scope.select!;
  const numbers = findParts([syntax.items, syntax.groupBy, syntax.orderBy], isRowNumber).length > 0;
  const inner = enclosed(result.rows, numbers ? [scope.rowNumber!().label("position")] : [], scope);
  if (numbers) scope.rowNumber = () => inner.added[0]!;
  return readClauses(syntax, inner.rows, scope);
}

/** A window function finds the row that an aggregate such as `arg_max` picks, before the rows are grouped. */
function withPickedRows(result: Result, scope: Scope): Result {
  const syntax = scope.select!;
  const picks = [...scope.picks];
  if (hasTotals(syntax))
    throw new Untranslatable(picks[0]![0], "totals", "Aludel cannot pick a row for each level of totals.");
  const partition = result.groupBy.length > 0 && { partitionBy: result.groupBy };
  const windows = picks.map(([, { value, order }], index) =>
    func
      .first_value(value)
      .over({ ...partition, orderBy: order })
      .label(`picked_${index + 1}`),
  );
  const inner = enclosed(result.rows, windows, scope);
  for (const [index, [call]] of picks.entries()) scope.picks.set(call, { value: inner.added[index]!, order: [] });
  return readClauses(syntax, inner.rows, scope);
}

/** Whether a value holds an aggregate that is no window function. */
function aggregates({ node }: Expression): boolean {
  if (node.kind === "column") return false;
  const windowed = new Set<unknown>();
  return hasPart(node, (part) => {
    if (part.kind === "over" || (windowed.has(part) && "operand" in part)) windowed.add(part.operand);
    return isAggregate(part) && !windowed.has(part);
  });
}

export function groupsRows(result: Result): boolean {
  return result.groupBy.length > 0 || valuesOf(result).some(aggregates);
}

export function readResult(syntax: Syntax.Select, rows: Rows, scope: Scope): Result {
  let result = readClauses(syntax, rows, scope);
  if (rows.limit !== null && changesRows(syntax)) result = withinLimit(result, scope);
  if (scope.picks.size > 0) result = withPickedRows(result, scope);
  if (!groupsRows(result)) {
    // MySQL takes HAVING without groups as a WHERE that can name aliases.
    const { having } = result;
    if (having.length === 0 || scope.rules.ungroupedColumns === "dependent") return result;
    return { ...result, having: [], rows: { ...result.rows, where: [...result.rows.where, ...having] } };
  }
  // One row needs no order.
  if (result.groupBy.length === 0 && groupsRows({ ...result, order: [] })) result = { ...result, order: [] };
  const ungrouped = ungroupedColumns(valuesOf(result), result.groupBy, scope);
  if (ungrouped.length === 0) return result;
  const regrouped = regroup(ungrouped, result.groupBy, result.rows, scope);
  if (regrouped.isChanged) result = readClauses(syntax, regrouped.rows, scope);
  return { ...result, groupBy: [...result.groupBy, ...regrouped.added.map(valueOf)] };
}
