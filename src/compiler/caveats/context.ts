// What is known at a place in a statement, and the walk that works it out.
import { isCallOf, traitsOf } from "../../sql/functions/all.js";
import { chainItems } from "../../sql/nodes/chain.js";
import type { AnyNode, CaseNode, ExpressionNode, SelectNode, SourceNode } from "../../sql/nodes/index.js";
import { allNamedSources } from "../../sql/nodes/outputs.js";
import { forEachChild, isNamedSource } from "../../sql/nodes/traverse.js";
import { storedType } from "../../sql/types/sql-type.js";

export interface Context {
  /** The sources whose columns an outer join can leave NULL. */
  readonly optional: readonly SourceNode[] | "all";
  /** Conditions that are true here, and those that are not. */
  readonly holds: readonly ExpressionNode[];
  readonly fails: readonly ExpressionNode[];
  /** An aggregate here has at least one row. */
  readonly grouped: boolean;
  /** The value is rounded to a fixed number of places before anything reads it. */
  readonly rounded: boolean;
}

export const OUTERMOST: Context = { optional: [], holds: [], fails: [], grouped: false, rounded: false };

function optionalSources(select: SelectNode, outer: Context): Context["optional"] {
  if (outer.optional === "all") return "all";
  const optional = [...outer.optional];
  const joins: AnyNode[] = [...select.from, ...select.items, ...select.joins];
  for (const join of joins) {
    if (join.kind !== "join" && join.kind !== "joinStep") continue;
    if (join.joinKind === "full" || join.joinKind === "right") return "all";
    if (join.joinKind === "left") optional.push(...allNamedSources([join.right]));
    joins.push(join.right, ...(join.left ? [join.left] : []));
  }
  return optional;
}

/** The context of a select's list and its ORDER BY. */
export function contextOfRows(select: SelectNode, outer: Context): Context {
  // A row of totals has NULL for its keys, whatever WHERE says.
  if (select.groupBy.some((key) => traitsOf(key).groupingSet)) return { ...OUTERMOST, optional: "all" };
  return {
    ...outer,
    optional: optionalSources(select, outer),
    holds: [...outer.holds, ...chainItems(select.where), ...chainItems(select.having)],
    grouped: select.groupBy.length > 0,
  };
}

function isRounded(parent: AnyNode, { rounded }: Context): boolean {
  if (!("type" in parent)) return rounded && parent.kind === "select";
  const type = storedType(parent.type);
  if (isCallOf(parent, "round") || (parent.kind === "cast" && type.scale !== null)) return true;
  return rounded && (type.name === "numeric" || type.name === "double");
}

type Place = readonly [AnyNode, Context];

/** Each result of a CASE, with what its conditions say. */
export function resultsInContext(node: CaseNode, context: Context): (readonly [ExpressionNode, Context])[] {
  const { conditions, results, otherwise } = node;
  return (otherwise ? [...results, otherwise] : results).map((result, index) => [
    result,
    {
      ...context,
      holds: [...context.holds, ...conditions.slice(index, index + 1)],
      fails: [...context.fails, ...conditions.slice(0, index)],
    },
  ]);
}

function childrenOf(node: AnyNode, outer: Context): Place[] {
  const context = { ...outer, rounded: isRounded(node, outer) };
  if (node.kind === "case")
    return [...node.conditions.map((condition): Place => [condition, context]), ...resultsInContext(node, context)];
  const places: Place[] = [];
  if (node.kind === "select") {
    // The database tests conditions in any order, so one does not guard another.
    const rows = contextOfRows(node, context);
    const tests = { ...rows, holds: outer.holds, rounded: false };
    const guarded = new Set<AnyNode>([...node.items, ...node.groupBy, ...node.orderBy]);
    forEachChild(node, (child) => places.push([child, guarded.has(child) ? rows : tests]));
  } else if (node.kind === "update" || node.kind === "filter") {
    const conditions = node.kind === "update" ? chainItems(node.where) : [node.condition];
    const guarded = { ...context, holds: [...context.holds, ...conditions] };
    forEachChild(node, (child) => places.push([child, conditions.some((each) => each === child) ? context : guarded]));
  } else forEachChild(node, (child) => places.push([child, context]));
  return places;
}

/** Visits every node of a statement, in reading order, and each source once. */
export function walkInContext(root: AnyNode, visit: (node: AnyNode, context: Context) => void): void {
  const sources = new Set<AnyNode>();
  const pending: Place[] = [[root, OUTERMOST]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = next[0];
    if (node.kind === "table" || sources.has(node)) continue;
    if (isNamedSource(node)) sources.add(node);
    const context = isNamedSource(node) ? OUTERMOST : next[1];
    visit(node, context);
    for (const place of childrenOf(node, context).reverse()) pending.push(place);
  }
}
