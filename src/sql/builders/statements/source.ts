import { checkArity } from "../../arguments.js";
import type { ColumnNode, JoinNode, NamedSourceNode, WrittenJoinKind } from "../../nodes/index.js";
import { joinNode } from "../../nodes/join-nodes.js";
import { aliasOf, optionalName } from "../../nodes/source-nodes.js";
import { toSource } from "../coerce.js";
import { Construct } from "../construct.js";
import { Expression } from "../expressions/expression.js";
import type { AnySource, Criterion, NameOf, OuterOf, SOURCE } from "../typing.js";
import { JOIN_HINT, type JoinColumns, toMatching } from "./join-steps.js";

/** A source's columns by key. */
export type Columns<Shape, Name extends string> = {
  readonly [K in keyof Shape]: Expression<Shape[K], K & string, Name>;
};

/** A join's ON clause: a condition, `true`, columns that must be equal, or nothing where the foreign keys give it. */
export type On = [on?: Criterion | true | JoinColumns];

// With no Object.prototype behind it, a column may be called "constructor" or "__proto__".
const NO_MEMBERS: object = /* @__PURE__ */ Object.create(null);

/** @internal */
export function columnsByKey<Shape, Name extends string>(columns: readonly ColumnNode[]): Columns<Shape, Name> {
  const byKey = Object.create(NO_MEMBERS);
  for (const column of columns) byKey[column.key] = new Expression(column);
  return byKey;
}

/** Anything that can stand in FROM. `Outer` names those of its tables that an outer join may leave NULL. */
export abstract class FromClause<Shape, Name extends string, Outer extends string> extends Construct {
  declare readonly [SOURCE]: { shape: Shape & object; name: Name; outer: Outer };

  /**
   * An inner join, for `selectFrom`.
   * @example select(users.c.name, orders.c.id).selectFrom(users.join(orders))
   */
  join<Right extends AnySource>(right: Right, ...on: On): Join<Name | NameOf<Right>, Outer | OuterOf<Right>> {
    checkArity("join", arguments, 2, JOIN_HINT);
    return joinOf("inner", this, right, on);
  }

  /** A left outer join: the right side's columns are NULL where nothing matches. */
  outerJoin<Right extends AnySource>(right: Right, ...on: On): Join<Name | NameOf<Right>, Outer | NameOf<Right>> {
    checkArity("outerJoin", arguments, 2, JOIN_HINT);
    return joinOf("left", this, right, on);
  }

  /** A right outer join: this side's columns are NULL where nothing matches. */
  rightJoin<Right extends AnySource>(right: Right, ...on: On): Join<Name | NameOf<Right>, Name | OuterOf<Right>> {
    checkArity("rightJoin", arguments, 2, JOIN_HINT);
    return joinOf("right", this, right, on);
  }

  /** Every row of this side with every row of the other. */
  crossJoin<Right extends AnySource>(right: Right): Join<Name | NameOf<Right>, Outer | OuterOf<Right>> {
    checkArity("crossJoin", arguments, 1, " For a condition, use join().");
    return joinOf("cross", this, right, [true]);
  }

  /** A full outer join: either side's columns are NULL where nothing matches. */
  fullJoin<Right extends AnySource>(right: Right, ...on: On): Join<Name | NameOf<Right>, Name | NameOf<Right>> {
    checkArity("fullJoin", arguments, 2, JOIN_HINT);
    return joinOf("full", this, right, on);
  }
}

/** Two sources joined. */
export class Join<Name extends string = string, Outer extends string = string> extends FromClause<
  Record<string, unknown>,
  Name,
  Outer
> {
  /** @internal */
  readonly node: JoinNode;

  /** @internal */
  constructor(node: JoinNode) {
    super();
    this.node = node;
  }
}

function joinOf<Name extends string, Outer extends string>(
  joinKind: WrittenJoinKind,
  left: Construct,
  right: unknown,
  on: On,
): Join<Name, Outer> {
  return new Join(joinNode(toSource(left, "join"), { joinKind, right: toSource(right, "join"), ...toMatching(on) }));
}

/** A table, an alias, a subquery or anything else with named columns. */
export class Source<Shape = Record<string, unknown>, Name extends string = string> extends FromClause<
  Shape,
  Name,
  never
> {
  /** The columns, by key. */
  readonly c: Columns<Shape, Name>;
  /** @internal */
  readonly node: NamedSourceNode;

  /** @internal */
  constructor(node: NamedSourceNode) {
    super();
    this.node = node;
    this.c = columnsByKey(node.columns);
  }

  /**
   * The same source under another name, so that a query can use it twice. Without a name it gets a numbered one.
   * @example const boss = staff.alias("boss");
   */
  alias<Alias extends string = `${Name}_1`>(name?: Alias): Source<Shape, NoInfer<Alias>> {
    checkArity("alias", arguments, 1);
    return new Source(aliasOf(this.node, optionalName(name)));
  }
}
