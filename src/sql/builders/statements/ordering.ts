// The arguments of orderBy() and limit(), which queries, updates and deletes share.
import { bindCount } from "../../nodes/binds.js";
import { NONE } from "../../nodes/chain.js";
import type { ExpressionNode } from "../../nodes/index.js";
import { expressionOf, toSortKey } from "../coerce.js";
import { Construct } from "../construct.js";
import type { ExpressionOf } from "../typing.js";

export type Count = number | ExpressionOf<"number">;

export function toCount(method: string, count: unknown): ExpressionNode | null {
  if (count === null) return null;
  return count instanceof Construct ? expressionOf(count) : bindCount(method, count);
}

/** The order with these keys added, or no order for a lone null. */
export function extendOrder(order: readonly ExpressionNode[], keys: readonly unknown[]): readonly ExpressionNode[] {
  if (keys.length === 1 && keys[0] === null) return NONE;
  const added = keys.map((key) => toSortKey(key, "orderBy"));
  return order.length === 0 ? added : [...order, ...added];
}
