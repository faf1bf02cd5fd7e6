import { checkArity, checkUnary } from "../../arguments.js";
import { extendChain, NONE } from "../../nodes/chain.js";
import type { DeleteNode } from "../../nodes/index.js";
import { equalities } from "../../nodes/query-nodes.js";
import { toConditions } from "../coerce.js";
import type { Assignments, Criterion, Selectable, SortKey } from "../typing.js";
import { type Count, extendOrder, toCount } from "./ordering.js";
import { type ShapeOfTable, toReturning, toTarget, type Writable, WritingStatement } from "./writing.js";

/** A DELETE from a table of this `Shape`. */
export class Delete<
  Shape = Record<string, unknown>,
  Items extends readonly unknown[] = [],
> extends WritingStatement<Items> {
  /** @internal */
  readonly node: DeleteNode;

  /** @internal */
  constructor(node: DeleteNode) {
    super();
    this.node = node;
  }

  /** Adds conditions, all of which must hold. They may name other tables. Without any, every row is deleted. */
  where(...conditions: readonly Criterion[]): Delete<Shape, Items> {
    return new Delete({ ...this.node, where: extendChain(this.node.where, toConditions(conditions, "where")) });
  }

  /** Adds equalities on the table's columns. */
  filterBy(values: Assignments<Shape>): Delete<Shape, Items> {
    checkArity("filterBy", arguments, 1);
    return new Delete({ ...this.node, where: extendChain(this.node.where, equalities(this.node.table, values)) });
  }

  /** Says which rows `limit` takes first. `null` clears the order. */
  orderBy(...keys: readonly SortKey[] | [null]): Delete<Shape, Items> {
    return new Delete({ ...this.node, orderBy: extendOrder(this.node.orderBy, keys) });
  }

  /**
   * Deletes at most this many rows. `null` removes the limit.
   * @example deleteFrom(events).orderBy(events.c.at).limit(1000)
   */
  limit(count: Count | null): Delete<Shape, Items> {
    checkArity("limit", arguments, 1);
    return new Delete({ ...this.node, limit: toCount("limit", count) });
  }

  /** Gives back columns of the deleted rows. */
  returning<More extends readonly Selectable[]>(...items: More): Delete<Shape, [...Items, ...More]> {
    return new Delete({ ...this.node, returning: toReturning(this.node, items) });
  }
}

/**
 * Starts a DELETE.
 * @example deleteFrom(users).where(users.c.id.eq(3))
 */
export function deleteFrom<T extends Writable>(target: T): Delete<ShapeOfTable<T>> {
  checkUnary("deleteFrom", arguments, " Add conditions with where().");
  const { table, owner } = toTarget(target, "deleteFrom");
  return new Delete({ kind: "delete", table, owner, returning: NONE, where: null, orderBy: NONE, limit: null });
}
