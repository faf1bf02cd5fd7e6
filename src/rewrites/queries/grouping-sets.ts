// ROLLUP, CUBE and GROUPING SETS as one SELECT for each set of keys.
import type { Compiler } from "../../compiler/compiler.js";
import { fromList } from "../../compiler/render/from-list.js";
import { bare } from "../../compiler/render/precedence.js";
import { renderSelect } from "../../compiler/render/queries.js";
import type { Placement } from "../../compiler/render/scope.js";
import { CompileError } from "../../sql/errors.js";
import { calledName, traitsOf } from "../../sql/functions/all.js";
import { NULL } from "../../sql/nodes/binds.js";
import { chainItems, extendChain, NONE } from "../../sql/nodes/chain.js";
import type { AnyNode, ExpressionNode, SelectNode } from "../../sql/nodes/index.js";
import { outputsOf } from "../../sql/nodes/outputs.js";
import { compoundNode, isOrdered, rawNode } from "../../sql/nodes/query-nodes.js";
import { mapChildren } from "../../sql/nodes/traverse.js";
import { isAggregate, isOneOf } from "../inspect.js";
import { rewritten, unsupported } from "../notes.js";
import { enclose, pinned } from "./enclose.js";

type Keys = readonly ExpressionNode[];

const isGroupingSet = (key: ExpressionNode): boolean => traitsOf(key).groupingSet === true;

export function hasGroupingSets({ groupBy }: SelectNode): boolean {
  return groupBy.some(isGroupingSet);
}

/** PostgreSQL's own limit. Each key of a CUBE doubles the count. */
const MAX_SETS = 4096;

function product(choices: readonly Keys[][]): Keys[] {
  if (choices.reduce((count, { length }) => count * length, 1) > MAX_SETS)
    throw new CompileError(
      `GROUP BY makes more than ${MAX_SETS} grouping sets. List those that you need in func.grouping_sets().`,
    );
  return choices.reduce((sets, next) => sets.flatMap((set) => next.map((keys) => [...set, ...keys])), [[]]);
}

function setsOf(key: ExpressionNode): Keys[] {
  if (key.kind === "text" && key.parts.join("?") === "()") return [[]];
  if (key.kind !== "call" || !isGroupingSet(key)) return [key.kind === "tuple" ? key.items.map(bare) : [bare(key)]];
  const name = calledName(key);
  const units = key.args.flatMap(setsOf);
  if (name === "cube") return product(units.map((unit) => [unit, []]));
  return name === "rollup" ? [...units.map((_, cut) => units.slice(0, units.length - cut).flat()), []] : units;
}

/** `rollup` is what the note calls a ROLLUP, for a database that has a simpler one. */
export function groupingSetsAsUnion(node: SelectNode, c: Compiler, given: Placement, rollup = "ROLLUP"): string {
  if (isOrdered(node)) {
    const { select, placement } = enclose(node, c, given);
    return c.query(select, placement);
  }
  const outputs = given.outputs ?? outputsOf(node);
  const sets = product(node.groupBy.map(setsOf));
  const allKeys = new Set(sets.flat());
  // Without an aggregate, the SELECT for the grand total would give a row for each row.
  let aggregates = false;
  let understood = true;

  function within(set: Keys, part: AnyNode): AnyNode {
    const expression = part as ExpressionNode;
    if (allKeys.has(expression)) return set.includes(expression) ? part : NULL;
    if (part.kind === "call" && calledName(part) === "grouping")
      return rawNode(`${part.args.reduce((bits, key) => bits * 2 + Number(!set.includes(bare(key))), 0)} + 0`);
    if (!isAggregate(part)) {
      if (isOneOf(part.kind, "column", "over", "text", "select", "compound")) understood = false;
      return understood ? mapChildren(part, (child) => within(set, child)) : part;
    }
    aggregates = true;
    return part;
  }

  const base = { ...(pinned(node, c, given.role) as SelectNode), from: fromList(node), joins: NONE };
  const members = sets.map((groupBy) => {
    const inSet = (part: ExpressionNode): ExpressionNode => within(groupBy, part) as ExpressionNode;
    const items = outputs.map((output) => inSet(output.node));
    return { ...base, groupBy, items, having: extendChain(null, chainItems(node.having).map(inSet)) };
  });
  const name = calledName(node.groupBy.find(isGroupingSet)!);
  const feature = name === "rollup" ? rollup : name.toUpperCase().replace("_", " ");
  if (!understood || !aggregates)
    return unsupported(
      c,
      feature,
      "Write a SELECT for each grouping and use unionAll().",
      renderSelect(node, c, given),
    );
  const named = outputs.map((output, index) => ({
    ...output,
    node: members[0]!.items[index]!,
    label: "always" as const,
  }));
  const sql = c.query(compoundNode(node.distinct ? "UNION" : "UNION ALL", members), { ...given, outputs: named });
  return rewritten(c, feature, "UNION ALL joins the groupings", sql);
}
