import { checkArity, checkCall } from "../../arguments.js";
import type { CompoundNode, QueryNode, SetOperator } from "../../nodes/index.js";
import { compoundNode } from "../../nodes/query-nodes.js";
import { cteNode, optionalName, subqueryNode } from "../../nodes/source-nodes.js";
import { alignQueries } from "../../types/adopt.js";
import { scalarNode, toQuery } from "../coerce.js";
import { existsNode, SubqueryExpression } from "../expressions/exists.js";
import type { Expression } from "../expressions/expression.js";
import { Statement } from "../statement.js";
import type { Output, Renamed, RowOf, SortKey } from "../typing.js";
import { Cte } from "./cte.js";
import { type Count, extendOrder, toCount } from "./ordering.js";
import { withColumnList } from "./positions.js";
import { Source } from "./source.js";

/** What a SELECT and a set operation share. `Shape` has its columns by key, and `First` is the type of the first. */
export abstract class Query<Shape = Record<string, unknown>, First = unknown> extends Statement<
  RowOf<Shape>,
  Output<First>
> {
  /** @internal */
  abstract override readonly node: QueryNode;

  /** @internal */
  abstract withNode(node: QueryNode): this;

  /**
   * Adds to ORDER BY. A string names a label or a column, a number counts the select list from 1, and `null` clears the order.
   * @example select(users).orderBy(users.c.name.desc(), "id")
   */
  orderBy(...keys: readonly (SortKey | number)[] | [null]): this {
    return this.withNode({ ...this.node, orderBy: extendOrder(this.node.orderBy, keys, this.node) });
  }

  /** Gives at most this many rows. `null` removes the limit. */
  limit(count: Count | null): this {
    checkArity("limit", arguments, 1, " Use offset() to skip rows.");
    return this.withNode({ ...this.node, limit: toCount("limit", count), fetch: null });
  }

  /** Skips this many rows first. Order the rows, or which ones are skipped is up to the database. */
  offset(count: Count | null): this {
    checkArity("offset", arguments, 1);
    return this.withNode({ ...this.node, offset: toCount("offset", count) });
  }

  /**
   * The standard's form of `limit`, which can also keep the rows that tie with the last.
   * @example select(staff).orderBy(staff.c.salary).fetch(3, { withTies: true })
   */
  fetch(count: Count | null, options?: { readonly withTies?: boolean; readonly percent?: boolean }): this {
    checkCall("fetch", arguments, 1, { withTies: "boolean", percent: "boolean" });
    const style = `${options?.percent ? "PERCENT " : ""}ROWS ${options?.withTies ? "WITH TIES" : "ONLY"}` as const;
    return this.withNode({ ...this.node, limit: toCount("fetch", count), fetch: count === null ? null : style });
  }

  /**
   * This query as a source for FROM and joins, with its columns in `.c`.
   * @example const totals = select(orders.c.user_id, func.count().label("n")).groupBy(orders.c.user_id).subquery();
   */
  subquery<Name extends string = "anon">(name?: Name): Source<Shape, NoInfer<Name>>;
  /** With `columns`, which names the query's columns in their order. */
  subquery<Name extends string, const Names extends readonly string[]>(
    name: Name | undefined,
    options: { readonly columns: Names },
  ): Source<Renamed<this, Names>, Name>;
  subquery(name?: string, options?: { readonly columns?: readonly string[] }): unknown {
    checkCall("subquery", arguments, 1, { columns: "any" });
    return new Source(subqueryNode(withColumnList(this.node, options?.columns, "subquery"), optionalName(name), false));
  }

  /** A subquery that may refer to the sources before it in FROM, and so runs once for each of their rows. */
  lateral<Name extends string = "anon">(name?: Name): Source<Shape, NoInfer<Name>>;
  /** With `columns`, which names the query's columns in their order. */
  lateral<Name extends string, const Names extends readonly string[]>(
    name: Name | undefined,
    options: { readonly columns: Names },
  ): Source<Renamed<this, Names>, Name>;
  lateral(name?: string, options?: { readonly columns?: readonly string[] }): unknown {
    checkCall("lateral", arguments, 1, { columns: "any" });
    return new Source(subqueryNode(withColumnList(this.node, options?.columns, "lateral"), optionalName(name), true));
  }

  /**
   * A common table expression with `columns`, which names the query's columns in their order.
   * @example select(literal(1)).cte("counter", { columns: ["n"], recursive: true })
   */
  cte<Name extends string, const Names extends readonly string[]>(
    name: Name | undefined,
    options: { readonly columns: Names; readonly recursive?: boolean },
  ): Cte<Renamed<this, Names>, Name>;
  /** This query as a common table expression. Extend a recursive one with its `unionAll`. */
  cte<Name extends string = "anon">(name?: Name, options?: { readonly recursive?: boolean }): Cte<Shape, NoInfer<Name>>;
  cte(name?: string, options?: { readonly columns?: readonly string[]; readonly recursive?: boolean }): unknown {
    checkCall("cte", arguments, 1, { recursive: "boolean", columns: "any" });
    const query = withColumnList(this.node, options?.columns, "cte");
    return new Cte(cteNode(query, optionalName(name), options?.recursive ?? false, null));
  }

  /** This query of one column as a value, which is NULL where there is no row. It correlates to the enclosing query. */
  scalarSubquery(): SubqueryExpression<First | null> {
    checkArity("scalarSubquery", arguments, 0);
    return new SubqueryExpression(scalarNode(this.node));
  }

  /** This query as a scalar subquery with a label. */
  label<Name extends string>(name: Name): Expression<First | null, Name, never> {
    checkArity("label", arguments, 1);
    return this.scalarSubquery().label(name);
  }

  /** Whether this query has any row. It correlates to the enclosing query. */
  exists(): SubqueryExpression<boolean> {
    checkArity("exists", arguments, 0);
    return new SubqueryExpression(existsNode(this.node));
  }

  /** The rows of this query and of the others, each once. */
  union(...others: readonly Statement[]): CompoundSelect<Shape, First> {
    return combine("UNION", [this, ...others]);
  }

  /** The rows of this query and of the others, repeats included. */
  unionAll(...others: readonly Statement[]): CompoundSelect<Shape, First> {
    return combine("UNION ALL", [this, ...others]);
  }

  /** The rows that this query and all the others have. */
  intersect(...others: readonly Statement[]): CompoundSelect<Shape, First> {
    return combine("INTERSECT", [this, ...others]);
  }

  /** The rows of this query that none of the others has. */
  except(...others: readonly Statement[]): CompoundSelect<Shape, First> {
    return combine("EXCEPT", [this, ...others]);
  }
}

/** A UNION, INTERSECT or EXCEPT. Its first member names and types the columns. */
export class CompoundSelect<Shape = Record<string, unknown>, First = unknown> extends Query<Shape, First> {
  /** @internal */
  readonly node: CompoundNode;

  /** @internal */
  constructor(node: CompoundNode) {
    super();
    this.node = node;
  }

  /** @internal */
  withNode(node: CompoundNode): this {
    return new CompoundSelect(node) as this;
  }
}

function combine<Shape, First>(operator: SetOperator, queries: readonly unknown[]): CompoundSelect<Shape, First> {
  return new CompoundSelect(
    compoundNode(operator, alignQueries(queries.map((query) => toQuery(query, "A set operation such as union")))),
  );
}

type SetOperation = <Shape, First>(
  first: Query<Shape, First>,
  ...others: readonly Statement[]
) => CompoundSelect<Shape, First>;

/**
 * The rows of all the queries, each once.
 * @example union(select(users.c.name), select(staff.c.name)).orderBy("name")
 */
export const union: SetOperation = (...queries) => combine("UNION", queries);
/** The rows of all the queries, repeats included. */
export const unionAll: SetOperation = (...queries) => combine("UNION ALL", queries);
/** The rows that every query has. */
export const intersect: SetOperation = (...queries) => combine("INTERSECT", queries);
/** The rows that every query has, as often as all of them have each. */
export const intersectAll: SetOperation = (...queries) => combine("INTERSECT ALL", queries);
/** The rows of the first query that none of the others has. */
export const except: SetOperation = (...queries) => combine("EXCEPT", queries);
/** The rows of the first query, less one for each time that another has it. */
export const exceptAll: SetOperation = (...queries) => combine("EXCEPT ALL", queries);
