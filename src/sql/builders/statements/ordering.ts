// The arguments of orderBy() and limit(), which queries, updates and deletes share.
import { bindCount } from "../../nodes/binds.js";
import { NONE } from "../../nodes/chain.js";
import type { ExpressionNode, QueryNode } from "../../nodes/index.js";
import { expressionOf, toSortKey } from "../coerce.js";
import { Construct } from "../construct.js";
import type { ExpressionOf } from "../typing.js";
import { toQueryKey } from "./positions.js";

export type Count = number | ExpressionOf<"number">;

export function toCount(method: string, count: unknown): ExpressionNode | null {
  if (count === null) return null;
  return count instanceof Construct ? expressionOf(count) : bindCount(method, count);
}

/** The order with these keys added, or no order for a lone null. Only a query has positions to sort by. */
export function extendOrder(
  order: readonly ExpressionNode[],
  keys: readonly unknown[],
  query?: QueryNode,
): readonly ExpressionNode[] {
  if (keys.length === 1 && keys[0] === null) return NONE;
  const added = keys.map((key) => (query ? toQueryKey(key, query, "orderBy") : toSortKey(key, "orderBy")));
  return order.length === 0 ? added : [...order, ...added];
}
