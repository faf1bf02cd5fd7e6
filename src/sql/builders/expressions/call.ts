import { checkArity, checkCall, checkColumnOptions, checkOptions, type OptionKinds } from "../../arguments.js";
import { ArgumentError } from "../../errors.js";
import { isCallOf } from "../../functions/all.js";
import { bindBeside } from "../../nodes/binds.js";
import { NONE } from "../../nodes/chain.js";
import type {
  BindNode,
  CallNode,
  ColumnNode,
  ExpressionNode,
  FrameEdge,
  FrameNode,
  TableFunctionNode,
} from "../../nodes/index.js";
import { optionalName, withColumns } from "../../nodes/source-nodes.js";
import type { ColumnSpec } from "../../schema/column-spec.js";
import { toLooseColumns } from "../../schema/table.js";
import { optionalType } from "../../types/spec-type.js";
import { INTEGER, UNKNOWN } from "../../types/sql-type.js";
import { describe, isPlainObject } from "../../values.js";
import { toConditions, toSortKeys } from "../coerce.js";
import { measuredRange } from "../dates/frame.js";
import { Interval } from "../dates/interval.js";
import { Source } from "../statements/source.js";
import type { AnyExpression, COLUMN, Criterion, Simplify, SortKey, ValueOf } from "../typing.js";
import { column } from "./constructors.js";
import { Expression } from "./expression.js";
import { logical } from "./operators.js";

/** The first and the last row of a frame: `null` is unbounded, 0 the current row, and a negative number precedes it. */
export type Frame = readonly [start: number | null, end: number | null];

export interface WindowOptions {
  readonly partitionBy?: SortKey | readonly SortKey[];
  readonly orderBy?: SortKey | readonly SortKey[];
  /** A frame counted in rows. */
  readonly rows?: Frame;
  /** A frame measured in values of the sort key, or in intervals where that is a date or a timestamp. */
  readonly range?: readonly [start: Interval | number | null, end: Interval | number | null];
  /** A frame counted in groups of rows that tie. */
  readonly groups?: Frame;
}

const WINDOW_OPTIONS: OptionKinds<WindowOptions> = {
  partitionBy: "any",
  orderBy: "any",
  rows: "any",
  range: "any",
  groups: "any",
};

function frameEdge(edge: unknown, unbounded: FrameEdge): [FrameEdge, BindNode | null] {
  if (edge === null) return [unbounded, null];
  if (edge instanceof Interval) throw new ArgumentError("Only a window's range takes an interval. Use range for it.");
  if (typeof edge !== "number" || !Number.isFinite(edge))
    throw new ArgumentError(`A frame's edge is a number or null, not ${describe(edge)}.`);
  return edge === 0
    ? ["CURRENT ROW", null]
    : [edge < 0 ? "PRECEDING" : "FOLLOWING", bindBeside("param", UNKNOWN, Math.abs(edge))];
}

function frameNode(options: WindowOptions, orderBy: readonly ExpressionNode[]): FrameNode | null {
  const units = (["rows", "range", "groups"] as const).filter((unit) => options[unit] !== undefined);
  if (units.length === 0) return null;
  const given = options[units[0]!]!;
  if (units.length > 1 || !Array.isArray(given) || given.length !== 2)
    throw new ArgumentError("A window takes one of rows, range and groups, as [start, end].");
  const [frame, measure] = units[0] === "range" ? measuredRange(given, orderBy) : [given, null];
  const [start, startDistance] = frameEdge(frame[0], "UNBOUNDED PRECEDING");
  const [end, endDistance] = frameEdge(frame[1], "UNBOUNDED FOLLOWING");
  if (Number(frame[0] ?? -Infinity) > Number(frame[1] ?? Infinity))
    throw new ArgumentError("A window's frame cannot start after it ends.");
  return {
    kind: "frame",
    unit: units[0]!.toUpperCase() as FrameNode["unit"],
    start,
    startDistance,
    end,
    endDistance,
    measure,
  };
}

/** A window that several calls share, as the WINDOW clause names one. */
export class WindowDefinition {
  /** @internal */
  readonly options: WindowOptions;

  /** @internal */
  constructor(options: WindowOptions) {
    this.options = options;
  }

  /** This window with an order or a frame that it does not have yet. */
  extend(options: WindowOptions): WindowDefinition {
    checkCall("extend", arguments, 0, WINDOW_OPTIONS);
    const repeated = Object.keys(options ?? {}).find((key) => this.options[key as keyof WindowOptions] !== undefined);
    if (repeated) throw new ArgumentError(`This window has its ${repeated} already.`);
    return defineWindow({ ...this.options, ...options });
  }
}

/**
 * A window to pass to several calls of `over`.
 * @example const byDept = defineWindow({ partitionBy: staff.c.dept }); func.avg(staff.c.salary).over(byDept)
 */
export function defineWindow(options: WindowOptions = {}): WindowDefinition {
  checkCall("defineWindow", arguments, 0, WINDOW_OPTIONS);
  checkColumnOptions("defineWindow", options, ["partitionBy", "orderBy"]);
  return new WindowDefinition({ ...options });
}

/** A call that can still be filtered, ordered or run over a window. */
export class Aggregate<T = unknown, Key extends string = string, From extends string = string> extends Expression<
  T,
  Key,
  From
> {
  /**
   * Runs the function over a window, so that every row keeps its own result.
   * @example func.sum(staff.c.salary).over({ partitionBy: staff.c.dept, orderBy: staff.c.id, rows: [null, 0] })
   */
  over(window: WindowOptions | WindowDefinition = {}): Expression<T, "anon_1", From> {
    if (window instanceof WindowDefinition) {
      checkArity("over", arguments, 1, " Add to the window with extend().");
      return this.over(window.options);
    }
    checkCall("over", arguments, 0, WINDOW_OPTIONS);
    checkColumnOptions("over", window, ["partitionBy", "orderBy"]);
    const keys = (given: unknown): readonly ExpressionNode[] =>
      given === undefined ? NONE : toSortKeys(given, "over");
    const { node: operand } = this;
    const orderBy = keys(window.orderBy);
    return new Expression({
      kind: "over",
      type: operand.type,
      operand,
      partitionBy: keys(window.partitionBy),
      orderBy,
      frame: frameNode(window, orderBy),
    });
  }

  /**
   * Aggregates only the rows where the conditions hold.
   * @example func.count().filter(orders.c.status.eq("paid"))
   */
  filter(...conditions: readonly Criterion[]): Aggregate<T, "anon_1", From> {
    const { node } = this;
    const added = toConditions(conditions, "filter");
    const [operand, all] = node.kind === "filter" ? [node.operand, [node.condition, ...added]] : [node, added];
    return new Aggregate({ kind: "filter", type: node.type, operand, condition: logical("and", all) });
  }

  /**
   * The order that an ordered-set aggregate works through.
   * @example func.percentile_cont(0.5).withinGroup(staff.c.salary)
   */
  withinGroup(...keys: readonly SortKey[]): Aggregate<T, "anon_1", From> {
    const { node: operand } = this;
    if (keys.length === 0) throw new ArgumentError("withinGroup() needs something to order by.");
    const orderBy = toSortKeys(keys, "withinGroup");
    // These give one of the values that they are ordered by.
    const call = operand.kind === "filter" ? operand.operand : operand;
    const type = isCallOf(call, "percentile_disc", "mode") ? orderBy[0]!.type : operand.type;
    return new Aggregate({ kind: "withinGroup", type, operand, orderBy });
  }
}

type ColumnGiven = string | AnyExpression;
type ShapeOfGiven<Given extends ColumnGiven> = {
  [G in Given as G extends AnyExpression ? G[typeof COLUMN]["key"] : G]: G extends AnyExpression ? ValueOf<G> : unknown;
};

export interface TableValuedOptions<Ordinal extends string = string> {
  /** The alias. */
  readonly name?: string;
  /** The name of a last column that numbers the rows from 1. */
  readonly withOrdinality?: Ordinal;
}

/** A call of a SQL function. */
export class FunctionCall<T = unknown, Key extends string = string, From extends string = string> extends Aggregate<
  T,
  Key,
  From
> {
  /** @internal */
  declare readonly node: CallNode;

  /**
   * The function as a source of rows with these columns.
   * @example func.json_each('["a", "b"]').tableValued("key", "value")
   */
  tableValued<const Given extends readonly ColumnGiven[]>(
    ...columns: Given
  ): TableFunction<Simplify<ShapeOfGiven<Given[number]>>>;
  tableValued<const Given extends readonly ColumnGiven[], Ordinal extends string = never>(
    ...columns: [...Given, TableValuedOptions<Ordinal>]
  ): TableFunction<Simplify<ShapeOfGiven<Given[number]> & Record<Ordinal, number>>>;
  tableValued(...rest: readonly unknown[]): TableFunction {
    const options: TableValuedOptions | null = isPlainObject(rest.at(-1)) ? rest.at(-1)! : null;
    checkOptions("tableValued", options ?? undefined, { name: "string", withOrdinality: "string" });
    const given = (options ? rest.slice(0, -1) : rest).map((each) => (typeof each === "string" ? column(each) : each));
    const columns = toLooseColumns(given, "tableValued");
    const ordinal = options?.withOrdinality;
    if (ordinal !== undefined) columns.push({ ...(column(ordinal).node as ColumnNode), type: INTEGER });
    return new TableFunction(
      tableFunction(this.node, optionalName(options?.name), "plain", ordinal !== undefined, columns),
    );
  }

  /**
   * A function that gives one value a row, as a column. The call itself goes into FROM.
   * @example select(func.generate_series(1, 3).columnValued("n"))
   */
  columnValued<Name extends string = "anon_1", Value = T>(
    name?: Name,
    type?: ColumnSpec<Value>,
  ): Expression<Value, Name, never> {
    checkArity("columnValued", arguments, 2);
    const value = {
      ...(column(name ?? "anon_1").node as ColumnNode),
      type: optionalType(type, "columnValued") ?? this.node.type,
    };
    return new Expression(tableFunction(this.node, optionalName(name), "scalar", false, [value]).columns[0]!);
  }
}

function tableFunction(
  call: CallNode,
  name: string | null,
  form: TableFunctionNode["form"],
  ordinality: boolean,
  columns: readonly ColumnNode[],
): TableFunctionNode {
  return withColumns({ kind: "tableFunction", name, call, form, ordinality, lateral: false, columns: [] }, columns);
}

/** A function that stands in FROM. */
export class TableFunction<Shape = Record<string, unknown>> extends Source<Shape, "function"> {
  /** @internal */
  declare readonly node: TableFunctionNode;

  /** Lists the columns after the alias, which names them. `withTypes` lists their types too, as a record needs. */
  renderDerived(options?: { readonly name?: string; readonly withTypes?: boolean }): TableFunction<Shape> {
    checkCall("renderDerived", arguments, 0, { name: "string", withTypes: "boolean" });
    const { node } = this;
    const name = optionalName(options?.name) ?? node.name;
    return new TableFunction(
      withColumns({ ...node, name, form: options?.withTypes ? "typed" : "named", columns: [] }, node.columns),
    );
  }

  /** Writes LATERAL before the call, whose arguments may be columns of the sources before it. */
  lateral(name?: string): TableFunction<Shape> {
    checkArity("lateral", arguments, 1);
    const { node } = this;
    return new TableFunction(
      withColumns({ ...node, name: optionalName(name) ?? node.name, lateral: true, columns: [] }, node.columns),
    );
  }
}
