import { checkArity, checkCall, checkColumnOptions, type OptionKinds } from "../../arguments.js";
import { ArgumentError } from "../../errors.js";
import { extendChain, NONE } from "../../nodes/chain.js";
import type {
  LockNode,
  NamedSourceNode,
  SelectNode,
  SourceNode,
  TextNode,
  WrittenJoinKind,
} from "../../nodes/index.js";
import { itemExpressions, namedSources } from "../../nodes/outputs.js";
import { correlationNode, equalities, selectNode } from "../../nodes/query-nodes.js";
import { walkExpression } from "../../nodes/traverse.js";
import { checkName, describe } from "../../values.js";
import { toConditions, toItem, toSource } from "../coerce.js";
import { Construct } from "../construct.js";
import type { TextClause } from "../expressions/text.js";
import type {
  AnySource,
  Criterion,
  FirstOf,
  FromOf,
  ITEMS,
  JOIN_TARGET,
  NameOf,
  OuterOf,
  Selectable,
  ShapeOf,
  SortKey,
} from "../typing.js";
import type { Cte } from "./cte.js";
import { JOIN_HINT, type JoinColumns, joinSteps } from "./join-steps.js";
import { toQueryKey } from "./positions.js";
import { Query } from "./query.js";

/** A way from one source to another, such as a relationship of `aludel/orm`. */
export interface JoinPathTo<Name extends string = string> {
  readonly [JOIN_TARGET]: Name;
}

type Target = AnySource | JoinPathTo;
type JoinOn = [on?: Criterion | true | JoinColumns | JoinPathTo];
type SourcesIn<Items extends readonly unknown[]> = FromOf<Items[number]> | NameOf<Items[number]>;

export interface LockOptions {
  /** Takes a shared lock, which lets others read-lock the rows too. */
  readonly read?: boolean;
  /** Takes PostgreSQL's weaker lock that leaves the key alone. */
  readonly keyShare?: boolean;
  /** Fails instead of waiting for a locked row. */
  readonly nowait?: boolean;
  /** Leaves locked rows out instead of waiting for them. */
  readonly skipLocked?: boolean;
  /** Locks only the rows of these tables. */
  readonly of?: Selectable | readonly Selectable[];
}

const LOCK_OPTIONS: OptionKinds<LockOptions> = {
  read: "boolean",
  keyShare: "boolean",
  nowait: "boolean",
  skipLocked: "boolean",
  of: "any",
};

/** A SELECT. `Items` is its select list, and `Outer` names the sources that an outer join may leave NULL. */
export class Select<
  Items extends readonly unknown[] = readonly Selectable[],
  Outer extends string = never,
> extends Query<ShapeOf<Items, Outer>, FirstOf<Items, Outer>> {
  declare readonly [ITEMS]: { items: Items; outer: Outer };
  /** @internal */
  readonly node: SelectNode;

  /** @internal */
  constructor(node: SelectNode) {
    super();
    this.node = node;
  }

  /** @internal */
  withNode(node: SelectNode): this {
    return new Select(node) as this;
  }

  /**
   * Adds conditions, all of which must hold. A table that they name joins FROM by itself.
   * @example select(users).where(users.c.name.eq("ada"), users.c.id.gt(1))
   */
  where(...conditions: readonly Criterion[]): this {
    const { node } = this;
    return this.withNode({ ...node, where: extendChain(node.where, toConditions(conditions, "where")) });
  }

  /**
   * Adds equalities on the table that was joined last, or else on the first one.
   * @example select(users).filterBy({ name: "ada" })
   */
  filterBy(values: Readonly<Record<string, unknown>>): this {
    checkArity("filterBy", arguments, 1);
    const { node } = this;
    return this.withNode({ ...node, where: extendChain(node.where, equalities(filterSource(node), values)) });
  }

  /**
   * Names sources for FROM, ahead of those that the columns bring.
   * @example select(func.count()).selectFrom(users)
   */
  selectFrom<From extends readonly (AnySource | TextClause)[]>(
    ...sources: From
  ): Select<Items, Outer | OuterOf<From[number]>> {
    const { node } = this;
    return new Select({ ...node, from: [...node.from, ...sources.map(toFromItem)] });
  }

  /**
   * Says that a later step may outer-join these sources, so that their columns are nullable already and the step
   * does not change the query's type. It changes no SQL.
   * @example
   * let query = select(users.c.name).mayOuterJoin(orders);
   * if (withoutOrders) query = query.outerJoin(orders).where(orders.c.id.is(null));
   */
  mayOuterJoin<Sources extends readonly AnySource[]>(
    ...sources: Sources
  ): Select<Items, Outer | NameOf<Sources[number]>> {
    for (const source of sources) toSource(source, "mayOuterJoin");
    return new Select(this.node);
  }

  /**
   * An inner join. Left out, the ON clause comes from the foreign keys.
   * @example select(users.c.name, orders.c.status).join(orders)
   */
  join<Right extends Target>(target: Right, ...on: JoinOn): Select<Items, Outer | OuterOf<Right>> {
    checkArity("join", arguments, 2, JOIN_HINT);
    return new Select(joined(this.node, "inner", null, target, on));
  }

  /** A left outer join: the target's columns are NULL where nothing matches, and their types say so. */
  outerJoin<Right extends Target>(target: Right, ...on: JoinOn): Select<Items, Outer | NameOf<Right>> {
    checkArity("outerJoin", arguments, 2, JOIN_HINT);
    return new Select(joined(this.node, "left", null, target, on));
  }

  /** A right outer join: the columns of the sources before it are NULL where nothing matches. */
  rightJoin<Right extends Target>(
    target: Right,
    ...on: JoinOn
  ): Select<Items, Outer | Exclude<SourcesIn<Items>, NameOf<Right>> | OuterOf<Right>> {
    checkArity("rightJoin", arguments, 2, JOIN_HINT);
    return new Select(joined(this.node, "right", null, target, on));
  }

  /** Joins every row to every row of the target. */
  crossJoin<Right extends AnySource>(target: Right): Select<Items, Outer | OuterOf<Right>> {
    checkArity("crossJoin", arguments, 1, " For a condition, use join().");
    return new Select(joined(this.node, "cross", null, target, [true]));
  }

  /** A full outer join: either side's columns are NULL where nothing matches. */
  fullJoin<Right extends Target>(
    target: Right,
    ...on: JoinOn
  ): Select<Items, Outer | SourcesIn<Items> | NameOf<Right>> {
    checkArity("fullJoin", arguments, 2, JOIN_HINT);
    return new Select(joined(this.node, "full", null, target, on));
  }

  /**
   * An inner join that names its left side too.
   * @example select(users.c.name, orders.c.status).joinFrom(users, orders)
   */
  joinFrom<Left extends AnySource, Right extends Target>(
    left: Left,
    target: Right,
    ...on: JoinOn
  ): Select<Items, Outer | OuterOf<Left | Right>> {
    checkArity("joinFrom", arguments, 3, JOIN_HINT);
    return new Select(joined(this.node, "inner", left, target, on));
  }

  /** A left outer join that names its left side too. */
  outerJoinFrom<Left extends AnySource, Right extends Target>(
    left: Left,
    target: Right,
    ...on: JoinOn
  ): Select<Items, Outer | OuterOf<Left> | NameOf<Right>> {
    checkArity("outerJoinFrom", arguments, 3, JOIN_HINT);
    return new Select(joined(this.node, "left", left, target, on));
  }

  /** A right outer join that names its left side too. */
  rightJoinFrom<Left extends AnySource, Right extends Target>(
    left: Left,
    target: Right,
    ...on: JoinOn
  ): Select<Items, Outer | Exclude<SourcesIn<Items>, NameOf<Right>> | NameOf<Left> | OuterOf<Right>> {
    checkArity("rightJoinFrom", arguments, 3, JOIN_HINT);
    return new Select(joined(this.node, "right", left, target, on));
  }

  /** A full outer join that names its left side too. */
  fullJoinFrom<Left extends AnySource, Right extends Target>(
    left: Left,
    target: Right,
    ...on: JoinOn
  ): Select<Items, Outer | SourcesIn<Items> | NameOf<Left | Right>> {
    checkArity("fullJoinFrom", arguments, 3, JOIN_HINT);
    return new Select(joined(this.node, "full", left, target, on));
  }

  /** A cross join that names its left side too. */
  crossJoinFrom<Left extends AnySource, Right extends AnySource>(
    left: Left,
    target: Right,
  ): Select<Items, Outer | OuterOf<Left | Right>> {
    checkArity("crossJoinFrom", arguments, 2, " For a condition, use joinFrom().");
    return new Select(joined(this.node, "cross", left, target, [true]));
  }

  /** Adds to GROUP BY. A string names a label or a column, a number counts the select list from 1, and `null` clears the clause. */
  groupBy(...keys: readonly (SortKey | number)[] | [null]): this {
    const { node } = this;
    const clears = keys.length === 1 && keys[0] === null;
    return this.withNode({
      ...node,
      groupBy: clears ? NONE : [...node.groupBy, ...keys.map((key) => toQueryKey(key, node, "groupBy"))],
    });
  }

  /**
   * Adds conditions on the groups.
   * @example select(orders.c.user_id).groupBy(orders.c.user_id).having(func.count().gt(1))
   */
  having(...conditions: readonly Criterion[]): this {
    const { node } = this;
    return this.withNode({ ...node, having: extendChain(node.having, toConditions(conditions, "having")) });
  }

  /** Gives each row once. */
  distinct(): this {
    if (arguments.length > 0) {
      throw new ArgumentError(
        "distinct() takes no arguments. For one row for each value of some columns, use distinctOn().",
      );
    }
    return this.withNode({ ...this.node, distinct: this.node.distinct ?? NONE });
  }

  /**
   * Keeps the first row, in the query's order, of each set of rows that agree on these keys.
   * @example select(orders).distinctOn(orders.c.user_id).orderBy(orders.c.user_id, orders.c.placed_at.desc())
   */
  distinctOn(...keys: readonly (SortKey | number)[]): this {
    const { node } = this;
    return this.withNode({
      ...node,
      distinct: [...(node.distinct ?? NONE), ...keys.map((key) => toQueryKey(key, node, "distinctOn"))],
    });
  }

  /** Adds to the select list. */
  addColumns<More extends readonly Selectable[]>(...items: More): Select<[...Items, ...More], Outer> {
    const { node } = this;
    return new Select({ ...node, items: [...node.items, ...items.map((item) => toItem(item, "addColumns"))] });
  }

  /** Replaces the select list, and keeps every other clause. */
  withOnlyColumns<Only extends readonly Selectable[]>(...items: Only): Select<Only, Outer> {
    const { node } = this;
    // A join that found its left side among the old columns keeps it.
    const start = node.from.length === 0 && node.joins[0]?.left === null ? firstSource(node) : undefined;
    const from = start && start !== node.joins[0]!.right ? [start] : node.from;
    return new Select({ ...node, from, items: items.map((item) => toItem(item, "withOnlyColumns")) });
  }

  /**
   * Locks the rows until the transaction ends.
   * @example select(jobs).limit(1).withForUpdate({ skipLocked: true })
   */
  withForUpdate(options: LockOptions = {}): this {
    checkCall("withForUpdate", arguments, 0, LOCK_OPTIONS);
    checkColumnOptions("withForUpdate", options, ["of"]);
    return this.withNode({ ...this.node, lock: lockNode(options) });
  }

  /**
   * Writes a hint beside a table, for one dialect or for all. `%(name)s` in it stands for the table's name.
   * @example select(users).withHint(users, "WITH (NOLOCK)", "mssql")
   */
  withHint(source: AnySource, hint: string, dialect = "*"): this {
    checkArity("withHint", arguments, 3);
    const { node } = this;
    const added = {
      kind: "hint",
      source: toSource(source, "withHint"),
      text: checkName(hint, "A hint"),
      dialect: checkName(dialect, "A dialect's name"),
    } as const;
    return this.withNode({ ...node, extras: [...node.extras, added] });
  }

  /** Puts CTEs in the WITH clause although nothing refers to them, as one that writes may need. */
  addCte(...ctes: readonly Pick<Cte, "union">[]): this {
    return this.withNode({
      ...this.node,
      extras: [...this.node.extras, ...ctes.map((cte) => extra(cte, "cte", "addCte() takes a CTE"))],
    });
  }

  /**
   * Adds loader options from `aludel/orm`.
   * @example select(User).options(selectinLoad(User.addresses))
   */
  options(...options: readonly Construct[]): this {
    const added = options.map((option) => extra(option, "option", "options() takes loaders such as selectinLoad()"));
    return this.withNode({ ...this.node, extras: [...this.node.extras, ...added] });
  }

  /** As a subquery, takes only these sources from the enclosing query. `correlate(null)` takes none. */
  correlate(...sources: readonly AnySource[] | [null]): this {
    return this.withNode({ ...this.node, correlation: correlationNode(false, sources) });
  }

  /** As a subquery, takes every source from the enclosing query except these. */
  correlateExcept(...sources: readonly AnySource[] | [null]): this {
    return this.withNode({ ...this.node, correlation: correlationNode(true, sources) });
  }
}

function toFromItem(source: unknown): SourceNode {
  const isText = source instanceof Construct && source.node.kind === "text";
  return isText
    ? { kind: "textSource", name: null, text: source.node as TextNode, columns: NONE }
    : toSource(source, "selectFrom");
}

function joined(node: SelectNode, kind: WrittenJoinKind, left: unknown, target: unknown, on: JoinOn): SelectNode {
  const steps = joinSteps(kind, left === null ? null : toSource(left, "joinFrom"), target, on);
  return { ...node, joins: node.joins.length === 0 ? steps : [...node.joins, ...steps] };
}

function extra(value: unknown, kind: "cte" | "option", expectation: string): SelectNode["extras"][number] {
  if (value instanceof Construct && value.node.kind === kind) return value.node as SelectNode["extras"][number];
  throw new ArgumentError(`${expectation}, not ${describe(value)}.`);
}

function firstSource(node: SelectNode): NamedSourceNode | undefined {
  let found: NamedSourceNode | undefined;
  for (const expression of itemExpressions(node.items)) {
    walkExpression(expression, (part) => (found ??= part.kind === "column" ? (part.source ?? undefined) : undefined));
    if (found) break;
  }
  return found;
}

function filterSource(node: SelectNode): NamedSourceNode {
  const named = node.joins.at(-1)?.right ?? node.from[0];
  const source = named ? namedSources(named).at(-1) : firstSource(node);
  if (!source) throw new ArgumentError("filterBy() needs a table. Select from one first, or use where().");
  return source;
}

function lockNode({ read = false, keyShare = false, nowait, skipLocked, of = [] }: LockOptions): LockNode {
  if (nowait && skipLocked) throw new ArgumentError("withForUpdate() takes nowait or skipLocked, not both.");
  const targets = [of].flat().map((target) => {
    const item = toItem(target, "withForUpdate");
    return item.kind === "column" ? item : toSource(target, "withForUpdate");
  });
  return { kind: "lock", read, keyShare, wait: nowait ? "NOWAIT" : skipLocked ? "SKIP LOCKED" : null, of: targets };
}

/**
 * Starts a SELECT of columns, expressions and whole tables. FROM follows from them.
 * @example select(users.c.name, func.count().label("n")).join(orders).groupBy(users.c.name)
 */
export function select<Items extends readonly Selectable[]>(...items: Items): Select<Items> {
  return new Select(selectNode(items.map((item) => toItem(item, "select"))));
}
