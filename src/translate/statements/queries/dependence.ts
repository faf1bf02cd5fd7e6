// Which columns have one value in each group: by keys of tables and subqueries, and by equalities.
import { conjuncts } from "../../../compiler/caveats/origins.js";
import { bare } from "../../../compiler/render/precedence.js";
import { sameShape } from "../../../rewrites/inspect.js";
import type { AnyNode, ColumnNode, ExpressionNode, NamedSourceNode } from "../../../sql/nodes/index.js";
import { walkExpression } from "../../../sql/nodes/traverse.js";
import type { From } from "./joins.js";
import type { Rows } from "./rows.js";

/** Where all of `given` have one value, so have all of `fixes`. */
interface Rule {
  readonly given: readonly AnyNode[];
  readonly fixes: readonly AnyNode[];
}

export function columnsIn(node: AnyNode): ColumnNode[] {
  const columns: ColumnNode[] = [];
  walkExpression(node, (part) => part.kind === "column" && columns.push(part));
  return columns;
}

/** The lists of columns that no two rows of the source share. */
function keysOf(source: NamedSourceNode): (readonly ColumnNode[])[] {
  const target = source.kind === "alias" ? source.target : source;
  if (target.kind === "table") {
    const unique = [
      ...target.constraints.flatMap((each) => (each.kind === "unique" ? [each.columns] : [])),
      ...target.indexes.flatMap(({ unique: isUnique, where, expressions }) => {
        const columns = expressions.map((each) => (each.kind === "column" ? each.definition : null));
        return isUnique && !where && !columns.includes(null) ? [columns.map((each) => each!)] : [];
      }),
    ];
    return [target.primaryKey, ...unique.filter((key) => key.every(({ nullable }) => !nullable))]
      .filter((key) => key.length > 0)
      .map((key) => source.columns.filter(({ definition }) => key.includes(definition!)));
  }
  if ((target.kind !== "subquery" && target.kind !== "cte") || target.query.kind !== "select") return [];
  if (target.kind === "subquery" && target.lateral) return [];
  const key = target.query.groupBy.map((each) => target.outputs.findIndex(({ node }) => sameShape(node, each)));
  return key.length === 0 || key.includes(-1) ? [] : [key.map((position) => source.columns[position]!)];
}

/** `only` are the sources whose columns the conditions can fix, and `also` what must be fixed for that. */
function equalityRules(conditions: readonly ExpressionNode[], only?: readonly AnyNode[], also: AnyNode[] = []): Rule[] {
  return conjuncts(conditions).flatMap((condition) => {
    if (condition.kind !== "binary" || condition.operator !== "eq") return [];
    const sides = [bare(condition.left), bare(condition.right)];
    return sides.flatMap((side, index): Rule[] => {
      const other = sides[1 - index]!;
      if (side.kind !== "column" || (only && !only.includes(side.source!))) return [];
      if (other.kind !== "column" && other.kind !== "bind") return [];
      return [{ given: [...columnsIn(other), ...also], fixes: [side] }];
    });
  });
}

function rulesOf(part: From): Rule[] {
  if (part.kind === "leaf") {
    const source = part.relations[0]!.source?.node;
    return source ? keysOf(source).map((given) => ({ given, fixes: [source, ...source.columns] })) : [];
  }
  const inner = [...rulesOf(part.left), ...rulesOf(part.right)];
  if (!part.on || part.type === "FULL") return inner;
  if (part.type !== "LEFT" && part.type !== "RIGHT") return [...inner, ...equalityRules([part.on.node])];
  // Whether the optional side has a row at all depends on all that the condition reads of the other.
  const optional = (part.type === "LEFT" ? part.right : part.left).relations.flatMap(
    ({ source }) => source?.node ?? [],
  );
  const others = columnsIn(part.on.node).filter(({ source }) => !optional.includes(source!));
  return [...inner, ...equalityRules([part.on.node], optional, others)];
}

/** The columns that have one value wherever these keys have, and the sources that have one row there. */
export function dependentColumns(keys: readonly ExpressionNode[], { from, where }: Rows): ReadonlySet<AnyNode> {
  const fixed = new Set<AnyNode>(keys.map(bare));
  let pending = [...from.flatMap(rulesOf), ...equalityRules(where.map(({ node }) => node))];
  for (let before = -1; before !== pending.length;) {
    before = pending.length;
    pending = pending.filter(({ given, fixes }) => {
      if (!given.every((column) => fixed.has(column))) return true;
      for (const column of fixes) fixed.add(column);
      return false;
    });
  }
  return fixed;
}

/** Whether the conditions leave at most one row for each row of the queries around. */
export function hasOneMatch(rows: Rows): boolean {
  const sources = rows.from.flatMap(({ relations }) => relations.map(({ source }) => source?.node));
  const outer = rows.where
    .flatMap(({ node }) => columnsIn(node))
    .filter(({ source }) => source && !sources.includes(source));
  const fixed = dependentColumns(outer, rows);
  return sources.every((source) => source && fixed.has(source));
}
