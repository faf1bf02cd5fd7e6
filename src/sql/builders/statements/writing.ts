import { checkArity } from "../../arguments.js";
import { ArgumentError } from "../../errors.js";
import type { ColumnNode, DmlNode, ItemNode, TableNode } from "../../nodes/index.js";
import { columnOf } from "../../nodes/rows.js";
import { cteNode, optionalName } from "../../nodes/source-nodes.js";
import { describe } from "../../values.js";
import { bundleOf, toItem, toSource } from "../coerce.js";
import { Construct } from "../construct.js";
import { Statement } from "../statement.js";
import type { AnySource, FirstOf, GENERATED, ITEMS, NEEDED, Output, RowOf, ShapeOf, SOURCE } from "../typing.js";
import { Cte } from "./cte.js";

/** A table, or a mapped class. */
export type Writable = AnySource & { readonly [NEEDED]: PropertyKey };
export type ShapeOfTable<T extends AnySource> = T[typeof SOURCE]["shape"];

/** `string` stands for keys that are not known. */
export type Without<Shape, Keys> = [Keys] extends [never]
  ? Shape
  : string extends Keys
    ? Shape
    : Omit<Shape, Keys & keyof Shape>;

/** The columns that an INSERT or an UPDATE may name: all but the generated ones. */
export type WritableShape<T extends AnySource> = Without<
  ShapeOfTable<T>,
  T extends { readonly [GENERATED]: infer Keys } ? Keys : never
>;

/** What INSERT, UPDATE and DELETE share. `Items` is what `returning` was given. */
export abstract class WritingStatement<Items extends readonly unknown[], Params = object> extends Statement<
  RowOf<ShapeOf<Items>>,
  Output<FirstOf<Items>>,
  Params
> {
  declare readonly [ITEMS]: { items: Items; outer: never };
  /** @internal */
  abstract override readonly node: DmlNode;

  /**
   * The rows that this statement returns, as a CTE. Only PostgreSQL can write in a WITH clause.
   * @example const moved = deleteFrom(inbox).returning(inbox).cte("moved");
   */
  cte<Name extends string = "anon">(name?: Name): Cte<ShapeOf<Items>, NoInfer<Name>> {
    checkArity("cte", arguments, 1);
    return new Cte(cteNode(this.node, optionalName(name), false, null));
  }
}

export function toTarget(value: unknown, method: string): { table: TableNode; owner: object | null } {
  const table = toSource(value, method);
  if (table.kind !== "table")
    throw new ArgumentError(`${method}() writes to a table, not to an alias, a join or a subquery.`);
  return { table, owner: bundleOf(value)?.owner ?? null };
}

export function toReturning(node: DmlNode, items: readonly unknown[]): ItemNode[] {
  if (items.length === 0) throw new ArgumentError("returning() needs columns, or the table for all of them.");
  return [...node.returning, ...items.map((item) => toItem(item, "returning"))];
}

/** One of the table's own columns, given by key or as a column. */
export function toOwnColumn(table: TableNode, column: unknown): ColumnNode {
  if (typeof column === "string") return columnOf(table, column);
  if (column instanceof Construct && column.node.kind === "column" && column.node.source === table) return column.node;
  throw new ArgumentError(
    `Expected a column of ${describe(table.name)}, or its key${column instanceof Construct ? "" : `, not ${describe(column)}`}.`,
  );
}
