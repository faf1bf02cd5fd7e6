// GROUP BY and HAVING.
import { hasPart, isAggregate } from "../../../rewrites/inspect.js";
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { func, sql, tuple } from "../../builders.js";
import { aliasedItem, columnsNamed } from "../../names/resolve.js";
import type { Scope } from "../../names/scope.js";
import {
  bareName,
  findParts,
  isAggregateCall,
  isColumn,
  isQuery,
  isWindowCall,
  type Part,
  wholeNumber,
} from "../syntax.js";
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

const aggregates = (part: Part, { rules }: Scope): boolean =>
  (part.kind === "call" && rules.ownAggregates.has(part.name)) || isAggregateCall(part) || isWindowCall(part);

const readsRow = (part: Part): part is Part => isColumn(part) || isQuery(part) || part.kind === "opaque";

/** GROUP BY ALL groups by what is neither constant nor aggregated, even through an alias. */
function isImpliedKey({ syntax, value }: Item): boolean {
  if (value.node.kind === "bind" || hasPart(value.node, isAggregate)) return false;
  return !syntax || (findParts(syntax, readsRow).length > 0 && findParts(syntax, isWindowCall).length === 0);
}

export function readGroupBy(groupBy: Syntax.GroupBy | null, items: readonly Item[], scope: Scope): Expression[] {
  if (!groupBy) return [];
  scope.clause = "groupBy";
  if (groupBy.all)
    return items.filter(isImpliedKey).map((item) => itemAt(items.indexOf(item) + 1, groupBy, items).value);
  // Brackets around the keys themselves mean nothing.
  return groupBy.items
    .flatMap((key): readonly Key[] | Key => (key.kind === "row" ? key.items : key))
    .map((key) => groupKey(key, items, scope));
}

/** The names of a clause, outside its aggregates, that are no grouped columns. */
export function namesOfAliases(clause: unknown, scope: Scope): Set<Syntax.ColumnReference> {
  const { groupBy } = scope.select!;
  const grouped = (groupBy?.items ?? []).flatMap((key) => (key.kind === "column" ? key.name.text.toLowerCase() : []));
  const outside = findParts(clause, (part): part is Part => isColumn(part) || aggregates(part, scope)).filter(isColumn);
  return new Set(outside.filter(({ name }) => !grouped.includes(name.text.toLowerCase())));
}
