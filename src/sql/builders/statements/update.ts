import { checkArity, checkUnary } from "../../arguments.js";
import { ArgumentError } from "../../errors.js";
import { extendChain, NONE } from "../../nodes/chain.js";
import type { UpdateNode } from "../../nodes/index.js";
import { equalities } from "../../nodes/query-nodes.js";
import { extendRow, oneRow } from "../../nodes/rows.js";
import { toConditions } from "../coerce.js";
import type { AnyExpression, Assignments, Criterion, Selectable, SortKey } from "../typing.js";
import { type Count, extendOrder, toCount } from "./ordering.js";
import { type WritableShape, toOwnColumn, toReturning, toTarget, type Writable, WritingStatement } from "./writing.js";

/** An UPDATE of a table of this `Shape`. */
export class Update<
  Shape = Record<string, unknown>,
  Items extends readonly unknown[] = [],
> extends WritingStatement<Items> {
  /** @internal */
  readonly node: UpdateNode;

  /** @internal */
  constructor(node: UpdateNode) {
    super();
    this.node = node;
  }

  /** Adds conditions, all of which must hold. They may name other tables. Without any, every row is updated. */
  where(...conditions: readonly Criterion[]): Update<Shape, Items> {
    return new Update({ ...this.node, where: extendChain(this.node.where, toConditions(conditions, "where")) });
  }

  /** Adds equalities on the table's columns. */
  filterBy(values: Assignments<Shape>): Update<Shape, Items> {
    checkArity("filterBy", arguments, 1);
    return new Update({ ...this.node, where: extendChain(this.node.where, equalities(this.node.table, values)) });
  }

  /**
   * What to set: values or expressions, by column. A key that is `undefined` is left alone.
   * @example update(staff).values({ salary: staff.c.salary.add(10) })
   */
  values(values: Assignments<Shape>): Update<Shape, Items> {
    checkArity("values", arguments, 1, " Add conditions with where().");
    return new Update({ ...this.node, rows: oneRow(this.node.table, this.node.rows, values) });
  }

  /**
   * Like `values`, with SET in the order given. That matters on MySQL, where a later assignment sees an earlier one.
   * @example update(staff).orderedValues([staff.c.salary, 1], [staff.c.name, "z"])
   */
  orderedValues(
    ...pairs: readonly (readonly [column: (keyof Shape & string) | AnyExpression, value: unknown])[]
  ): Update<Shape, Items> {
    const { node } = this;
    if (!pairs.every((pair) => Array.isArray(pair) && pair.length === 2)) {
      throw new ArgumentError("orderedValues() takes pairs: orderedValues([column, value], ...).");
    }
    const rows = pairs.reduce(
      (row, [column, value]) => extendRow(node.table, row, [[toOwnColumn(node.table, column).key, value]]),
      node.rows,
    );
    return new Update({ ...node, rows, ordered: true });
  }

  /** Says which rows `limit` takes first. `null` clears the order. */
  orderBy(...keys: readonly SortKey[] | [null]): Update<Shape, Items> {
    return new Update({ ...this.node, orderBy: extendOrder(this.node.orderBy, keys) });
  }

  /**
   * Updates at most this many rows. `null` removes the limit.
   * @example update(jobs).where(jobs.c.state.eq("new")).orderBy(jobs.c.id).limit(10).values({ state: "taken" })
   */
  limit(count: Count | null): Update<Shape, Items> {
    checkArity("limit", arguments, 1);
    return new Update({ ...this.node, limit: toCount("limit", count) });
  }

  /** Gives back columns of the updated rows, with their new values. */
  returning<More extends readonly Selectable[]>(...items: More): Update<Shape, [...Items, ...More]> {
    return new Update({ ...this.node, returning: toReturning(this.node, items) });
  }
}

/**
 * Starts an UPDATE.
 * @example update(users).where(users.c.id.eq(3)).values({ name: "cleo" })
 */
export function update<T extends Writable>(target: T): Update<WritableShape<T>> {
  checkUnary("update", arguments, " Use where() and values().");
  const { table, owner } = toTarget(target, "update");
  return new Update({
    kind: "update",
    table,
    owner,
    returning: NONE,
    rows: null,
    ordered: false,
    where: null,
    orderBy: NONE,
    limit: null,
  });
}
