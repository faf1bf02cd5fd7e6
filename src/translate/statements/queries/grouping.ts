// GROUP BY and HAVING.
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { func, sql, tuple } from "../../builders.js";
import { aliasedItem, columnsNamed } from "../../names/resolve.js";
import type { Scope } from "../../names/scope.js";
import { bareName, findParts, isAggregateCall, isColumn, isWindowCall, type Part, wholeNumber } from "../syntax.js";
import { type Item, itemAt, itemLike } from "./select-list.js";

type Key = Syntax.Expression | Syntax.Grouping;

export function hasTotals({ groupBy }: Syntax.Select): boolean {
  return groupBy?.items.some(({ kind }) => kind === "grouping") ?? false;
}

/** Unlike ORDER BY, a name means a table's column before it means an alias. */
function plainKey(syntax: Syntax.Expression, items: readonly Item[], scope: Scope): Expression {
  const position = wholeNumber(syntax);
  const name = bareName(syntax);
  const aliased = name && columnsNamed(scope.columns, name, scope, false).length === 0 && aliasedItem(name, scope);
  const isOwnName = (each: Syntax.ColumnReference): boolean =>
    each.name.text.toLowerCase() === name!.text.toLowerCase();
  if (aliased && !findParts(aliased, isColumn).some(isOwnName)) return scope.itemValues.get(aliased)!;
  const item = position === null ? itemLike(syntax, items, scope) : itemAt(position, syntax, items);
  return item?.value ?? scope.value(syntax);
}

function groupKey(syntax: Key, items: readonly Item[], scope: Scope): Expression {
  if (syntax.kind !== "grouping" && syntax.kind !== "row") return plainKey(syntax, items, scope);
  const keys = syntax.items.map((each) => groupKey(each, items, scope));
  if (syntax.kind === "row") return keys.length > 0 ? tuple(...keys) : sql`()`;
  if (syntax.operator === "GROUPING SETS") return func.grouping_sets(...keys);
  return syntax.operator === "ROLLUP" ? func.rollup(...keys) : func.cube(...keys);
}

const aggregates = (part: Part): part is Syntax.Call => isAggregateCall(part) || isWindowCall(part);

export function readGroupBy(groupBy: Syntax.GroupBy | null, items: readonly Item[], scope: Scope): Expression[] {
  if (!groupBy) return [];
  scope.clause = "groupBy";
  if (groupBy.all) {
    const isKey = ({ syntax, value }: Item): boolean =>
      value.node.kind !== "bind" && findParts(syntax, aggregates).length === 0;
    return items.filter(isKey).map((item) => itemAt(items.indexOf(item) + 1, groupBy, items).value);
  }
  // Brackets around the keys themselves mean nothing.
  return groupBy.items
    .flatMap((key): readonly Key[] | Key => (key.kind === "row" ? key.items : key))
    .map((key) => groupKey(key, items, scope));
}

/** The names of a clause, outside its aggregates, that are no grouped columns. */
export function namesOfAliases(clause: unknown, { groupBy }: Syntax.Select): Set<Syntax.ColumnReference> {
  const grouped = (groupBy?.items ?? []).flatMap((key) => (key.kind === "column" ? key.name.text.toLowerCase() : []));
  const outside = findParts(clause, (part) => isColumn(part) || aggregates(part)).filter(isColumn);
  return new Set(outside.filter(({ name }) => !grouped.includes(name.text.toLowerCase())));
}
