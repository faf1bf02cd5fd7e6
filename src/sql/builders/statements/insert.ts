import { checkArity, checkCall, checkColumnOptions, checkUnary, type OptionKinds } from "../../arguments.js";
import { ArgumentError } from "../../errors.js";
import { NONE } from "../../nodes/chain.js";
import type { ConflictNode, InsertNode, RowsNode, TableNode } from "../../nodes/index.js";
import { firstSelect, isWildcard, itemExpressions } from "../../nodes/outputs.js";
import { columnOf, EMPTY_ROW, manyRows, oneRow, writable } from "../../nodes/rows.js";
import { withColumns } from "../../nodes/source-nodes.js";
import { adoptColumns, alignedType } from "../../types/adopt.js";
import { toCondition, toExpression, toQuery } from "../coerce.js";
import type { Statement } from "../statement.js";
import type { AnyExpression, Assignments, Criterion, InsertRow, NEEDED, Selectable } from "../typing.js";
import { type Columns, columnsByKey } from "./source.js";
import { type WritableShape, toOwnColumn, toReturning, toTarget, type Writable, WritingStatement } from "./writing.js";

type ColumnKey<Shape> = (keyof Shape & string) | AnyExpression;
type WithExcluded<Shape, T> = T | ((excluded: Columns<Shape, "excluded">) => T);

export interface ConflictTarget<Shape> {
  /** The columns of the primary key or the unique constraint on which rows may clash. */
  readonly target?: ColumnKey<Shape> | readonly ColumnKey<Shape>[];
  /** The condition of a partial unique index. */
  readonly targetWhere?: Criterion;
}

export interface ConflictUpdate<Shape> extends ConflictTarget<Shape> {
  /** What to set on the row that is there. `excluded` is the row that was to be inserted. */
  readonly set: WithExcluded<Shape, Assignments<Shape>>;
  /** Updates only where this holds. */
  readonly where?: WithExcluded<Shape, Criterion>;
}

const TARGET_OPTIONS: OptionKinds<ConflictTarget<unknown>> = { target: "any", targetWhere: "any" };
const UPDATE_OPTIONS: OptionKinds<ConflictUpdate<unknown>> = { ...TARGET_OPTIONS, set: "any", where: "any" };

/** An INSERT into a table of this `Shape`, whose rows must have the keys in `Needed`. */
export class Insert<
  Shape = Record<string, unknown>,
  Needed = never,
  Items extends readonly unknown[] = [],
> extends WritingStatement<Items, [Needed] extends [never] ? object : InsertRow<Shape, Needed>> {
  /** @internal */
  readonly node: InsertNode;

  /** @internal */
  constructor(node: InsertNode) {
    super();
    this.node = node;
  }

  /**
   * One row, or a list of rows. A key that is absent or `undefined` gets its default.
   * @example insert(users).values([{ name: "ada" }, { name: "bram" }])
   */
  values(rows: InsertRow<Shape, Needed> | readonly InsertRow<Shape, Needed>[]): Insert<Shape, never, Items>;
  /** One row in which every column gets its default. */
  values(): Insert<Shape, never, Items>;
  values(...rows: readonly unknown[]): Insert<Shape, never, Items> {
    checkArity("values", arguments, 1, " Put the rows in one list.");
    const { node } = this;
    const [given] = rows;
    if (node.query) throw new ArgumentError("An INSERT takes values() or fromSelect(), not both.");
    if (node.rows?.many || (Array.isArray(given) && node.rows?.keys.length)) {
      throw new ArgumentError(
        "A list of rows cannot be combined with another call of values(). Pass all the rows at once.",
      );
    }
    if (rows.length === 0) return new Insert({ ...node, rows: node.rows ?? EMPTY_ROW });
    return new Insert({
      ...node,
      rows: Array.isArray(given) ? manyRows(node.table, given) : oneRow(node.table, node.rows, given),
    });
  }

  /**
   * Inserts the rows of a query into these columns.
   * @example insert(archive).fromSelect(["id", "name"], select(users.c.id, users.c.name))
   */
  fromSelect(columns: readonly ColumnKey<Shape>[], rows: Statement): Insert<Shape, never, Items> {
    checkArity("fromSelect", arguments, 2);
    const { node } = this;
    if (node.rows) throw new ArgumentError("An INSERT takes values() or fromSelect(), not both.");
    if (!Array.isArray(columns)) throw new ArgumentError("fromSelect() takes a list of columns, and then a SELECT.");
    const query = toQuery(rows, "fromSelect");
    const selected = itemExpressions(firstSelect(query).items);
    if (selected.length !== columns.length && !selected.some(isWildcard)) {
      throw new ArgumentError(`fromSelect() names ${columns.length} columns, but its SELECT has ${selected.length}.`);
    }
    const targets = columns.map((column) => writable(toOwnColumn(node.table, column)));
    const typed = adoptColumns(
      query,
      targets.map(({ type }) => type),
      alignedType,
    );
    return new Insert({ ...node, query: typed, queryKeys: targets.map(({ key }) => key) });
  }

  /**
   * Gives back columns of the inserted rows, generated keys and defaults included.
   * @example insert(users).values({ name: "ada" }).returning(users.c.id)
   */
  returning<More extends readonly Selectable[]>(...items: More): Insert<Shape, Needed, [...Items, ...More]> {
    return new Insert({ ...this.node, returning: toReturning(this.node, items) });
  }

  /** Skips a row that would break the primary key or a unique constraint. */
  onConflictDoNothing(options: ConflictTarget<Shape> = {}): Insert<Shape, Needed, Items> {
    checkCall("onConflictDoNothing", arguments, 0, TARGET_OPTIONS);
    checkColumnOptions("onConflictDoNothing", options, ["target"]);
    return new Insert({ ...this.node, conflict: conflictNode(this.node.table, options, null, undefined) });
  }

  /**
   * Updates the row that is already there. Without a `target`, the primary key is meant.
   * @example insert(users).values(row).onConflictDoUpdate({ target: [users.c.id], set: (excluded) => ({ name: excluded.name }) })
   */
  onConflictDoUpdate(options: ConflictUpdate<Shape>): Insert<Shape, Needed, Items> {
    checkCall("onConflictDoUpdate", arguments, 0, UPDATE_OPTIONS);
    checkColumnOptions("onConflictDoUpdate", options, ["target"]);
    if (options?.set === undefined) throw new ArgumentError("onConflictDoUpdate() needs the option set.");
    const { table } = this.node;
    const excluded = columnsByKey(withColumns({ kind: "excluded", table, columns: [] }, table.columns).columns);
    const resolve = (given: unknown): unknown => (typeof given === "function" ? given(excluded) : given);
    const set = oneRow(table, null, resolve(options.set));
    if (set.keys.length === 0)
      throw new ArgumentError("onConflictDoUpdate() has nothing to set. Use onConflictDoNothing().");
    const where = "where" in options ? toCondition(resolve(options.where), "onConflictDoUpdate") : undefined;
    return new Insert({ ...this.node, conflict: conflictNode(table, options, set, where) });
  }
}

function conflictNode<Shape>(
  table: TableNode,
  options: ConflictTarget<Shape>,
  set: RowsNode | null,
  where: ConflictNode["where"] | undefined,
): ConflictNode {
  const keys =
    options.target === undefined && set ? table.primaryKey.map((column) => column.key) : [options.target ?? []].flat();
  if (set && keys.length === 0)
    throw new ArgumentError("onConflictDoUpdate() needs a target: the columns of a unique constraint.");
  const target = keys.map((key) =>
    typeof key === "string" ? columnOf(table, key) : toExpression(key, "An upsert's target"),
  );
  const targetWhere = "targetWhere" in options ? toCondition(options.targetWhere, "An upsert's targetWhere") : null;
  return { kind: "conflict", target, targetWhere, set, where: where ?? null };
}

/**
 * Starts an INSERT. Give it `values`, or pass the rows when you execute it.
 * @example await conn.execute(insert(users), [{ name: "ada" }, { name: "bram" }])
 */
export function insert<T extends Writable>(target: T): Insert<WritableShape<T>, T[typeof NEEDED]> {
  checkUnary("insert", arguments, " Give the rows to values().");
  const { table, owner } = toTarget(target, "insert");
  return new Insert({
    kind: "insert",
    table,
    owner,
    returning: NONE,
    rows: null,
    query: null,
    queryKeys: NONE,
    conflict: null,
  });
}
