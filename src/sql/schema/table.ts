import { checkArity, checkOptions } from "../arguments.js";
import { Construct } from "../builders/construct.js";
import { type Delete, deleteFrom } from "../builders/statements/delete.js";
import { type Insert, insert } from "../builders/statements/insert.js";
import { type Select, select } from "../builders/statements/select.js";
import { Source } from "../builders/statements/source.js";
import { type Update, update } from "../builders/statements/update.js";
import type { Without } from "../builders/statements/writing.js";
import type { AnyExpression, GENERATED, NEEDED, ShapeOf } from "../builders/typing.js";
import { ArgumentError } from "../errors.js";
import type { ColumnNode, TableNode } from "../nodes/index.js";
import { bareTableNode, withColumns } from "../nodes/source-nodes.js";
import { checkName, describe, isPlainObject } from "../values.js";

/** A table. `Shape` has its columns' types by key, `Needed` the keys that an insert must give, and `Generated` those that it cannot. */
export class Table<
  /** @ts-ignore A narrower table can stand for a wider one, although its methods take narrower arguments. */
  out Shape = Record<string, unknown>,
  out Name extends string = string,
  /** @ts-ignore Likewise. */
  out Needed extends PropertyKey = PropertyKey,
  /** @ts-ignore Likewise. */
  out Generated extends string = string,
> extends Source<Shape, Name> {
  declare readonly [NEEDED]: Needed;
  declare readonly [GENERATED]: Generated;
  /** @internal */
  declare readonly node: TableNode;

  /** The table's name in the database. */
  get name(): Name {
    return this.node.name as Name;
  }

  /** The schema that holds the table, or `null` for the default one. */
  get schema(): string | null {
    return this.node.schema;
  }

  /** The same as `select(table)`. */
  select(): Select<[this]> {
    checkArity("select", arguments, 0, " For some of the columns, use select(...columns).");
    return select(this);
  }

  /** The same as `insert(table)`. */
  insert(): Insert<Without<Shape, Generated>, Needed> {
    checkArity("insert", arguments, 0, " Use values().");
    return insert(this) as never;
  }

  /** The same as `update(table)`. */
  update(): Update<Without<Shape, Generated>> {
    checkArity("update", arguments, 0, " Use values().");
    return update(this) as never;
  }

  /** The same as `deleteFrom(table)`. */
  delete(): Delete<Shape> {
    checkArity("delete", arguments, 0, " Add conditions with where().");
    return deleteFrom(this) as Delete<Shape>;
  }
}

/** @internal */
export function toLooseColumns(columns: readonly unknown[], method: string): ColumnNode[] {
  const nodes = columns.map((column) => {
    if (column instanceof Construct && column.node.kind === "column") return column.node;
    throw new ArgumentError(`${method}() takes columns made by column(), not ${describe(column)}.`);
  });
  const repeated = nodes.find((node, index) => nodes.findIndex((other) => other.key === node.key) < index);
  if (repeated) throw new ArgumentError(`${method}() was given the column ${describe(repeated.key)} twice.`);
  return nodes.map((node) => ({ ...node, definition: null, output: null }));
}

/**
 * A table known only by its name and the columns that you need, with no `MetaData`.
 * @example table("user_account", column("id"), column("name"), { schema: "shop" })
 */
export function table<Name extends string, Columns extends readonly AnyExpression[]>(
  name: Name,
  ...columns: Columns
): Table<ShapeOf<Columns>, Name, never>;
export function table<Name extends string, Columns extends readonly AnyExpression[]>(
  name: Name,
  ...columns: [...Columns, { readonly schema: string }]
): Table<ShapeOf<Columns>, Name, never>;
export function table(name: string, ...rest: readonly unknown[]): Table {
  const last = rest.at(-1);
  if (isPlainObject(last)) checkOptions<{ schema?: unknown }>("table", last, { schema: "string" });
  const schema = isPlainObject(last) ? checkName(last.schema, "A schema's name") : null;
  const node = bareTableNode(0, checkName(name, "A table's name"), schema);
  return new Table(withColumns(node, toLooseColumns(schema === null ? rest : rest.slice(0, -1), "table")));
}
