// ORDER BY and DISTINCT ON, whose keys name a column of the result before they name one of a table.
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { SortKey } from "../../../sql/builders/typing.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import type { Scope } from "../../names/scope.js";
import { isNamed } from "../../names/spelling.js";
import { bareName, wholeNumber } from "../syntax.js";
import { withOrdering } from "./null-order.js";
import { type Item, itemAt, itemLike } from "./select-list.js";

export interface Key {
  readonly value: Expression;
  /** The item of the select list that it is. */
  readonly item: Item | undefined;
}

export interface OrderKey extends Key {
  readonly ordering: Syntax.Ordering;
  readonly mayBeNull: boolean;
}

function namedItem(syntax: Syntax.Expression, items: readonly Item[], scope: Scope): Item | undefined {
  const position = wholeNumber(syntax);
  if (position !== null) return itemAt(position, syntax, items);
  const name = bareName(syntax);
  const named = name ? items.filter((item) => item.name !== null && isNamed(item.name, name, scope.rules)) : [];
  return named.find((item) => item.syntax?.alias) ?? named[0] ?? itemLike(syntax, items, scope);
}

export function readKey(syntax: Syntax.Expression, items: readonly Item[], scope: Scope): Key {
  const item = namedItem(syntax, items, scope);
  if (item) return { value: item.value, item };
  const value = scope.value(syntax);
  return { value, item: items.find((each) => each.value.node === value.node) };
}

export function readOrder(orderBy: readonly Syntax.Ordering[], items: readonly Item[], scope: Scope): OrderKey[] {
  scope.clause = "orderBy";
  const keys: OrderKey[] = [];
  for (const ordering of orderBy) {
    const { expression } = ordering;
    const named =
      expression.kind === "star"
        ? items.map((_, index) => itemAt(index + 1, expression, items)).map((item) => ({ value: item.value, item }))
        : [readKey(expression, items, scope)];
    for (const { value, item } of named) keys.push({ value, item, ordering, mayBeNull: scope.mayBeNull(value) });
  }
  return keys;
}

/** Whether the result shows the key's own value, and not a text that is made from it. */
export function isSelected({ item, value }: Key): boolean {
  const node = item?.selected.node;
  return (node?.kind === "label" ? node.operand : node) === value.node;
}

/** A label is named by its name, where no other column has that. */
export function keyOf(key: Key, items: readonly Item[]): Expression | string {
  const { item, value } = key;
  if (!item || item.selected.node.kind !== "label" || !isSelected(key)) return value;
  const name = item.selected.node.name.toLowerCase();
  const clashes = ({ name: other, selected: { node } }: Item): boolean =>
    other === null || other.toLowerCase() === name || (node.kind === "column" && node.key.toLowerCase() === name);
  return items.some((each) => each !== item && clashes(each)) ? value : item.selected.node.name;
}

export function sortKeys(order: readonly OrderKey[], items: readonly Item[], scope: Scope): SortKey[] {
  return order.map((key) => withOrdering(keyOf(key, items), key.ordering, key.mayBeNull, scope.rules));
}
