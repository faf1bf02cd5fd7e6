import type { Compiler } from "../../../compiler/compiler.js";
import { EXPRESSIONS } from "../../../compiler/render/expressions.js";
import { innerCall, orderInsideCall, overWithoutDistinct } from "../../../rewrites/functions/aggregates.js";
import { filteredAggregate } from "../../../rewrites/functions/filter.js";
import { isOneOf } from "../../../rewrites/inspect.js";
import { unsupported } from "../../../rewrites/notes.js";
import { needsNullsKey } from "../../../rewrites/queries/nulls-order.js";
import { calledName, traitsOf } from "../../../sql/functions/all.js";
import type { OverNode, WithinGroupNode } from "../../../sql/nodes/index.js";
import { has } from "./features.js";

// https://dev.mysql.com/doc/refman/8.4/en/aggregate-functions.html
export function renderWithinGroup(node: WithinGroupNode, c: Compiler): string {
  const name = calledName(innerCall(node));
  const { operand } = node;
  const call = operand.kind === "filter" ? filteredAggregate(operand.operand, operand.condition) : operand;
  const takesOrder = has(c, "orderedJsonAggregates") || traitsOf(innerCall(node)).collects !== "json";
  return (
    (takesOrder && call && orderInsideCall({ ...node, operand: call }, c, name === "group_concat" ? -1 : 0)) ||
    unsupported(c, "WITHIN GROUP", "Rank the rows with a window function.", EXPRESSIONS.withinGroup(node, c))
  );
}

export type Lacking = [feature: string, advice: string];

export function notAWindowFunction(name: string): Lacking {
  return [`${name}() as a window function`, "Aggregate in a subquery and join it."];
}

/** What the window asks for that neither MySQL nor MariaDB has, with what to write instead. */
export function lacking({ operand, orderBy, frame }: OverNode): Lacking | null {
  const name = calledName(innerCall(operand));
  // https://dev.mysql.com/doc/refman/8.4/en/window-function-restrictions.html
  if (frame?.unit === "GROUPS") return ["GROUPS frames", "Use rows or range."];
  const measures = frame?.unit === "RANGE" && (frame.startDistance ?? frame.endDistance);
  if (measures && orderBy.some((key) => key.kind === "ordering" && needsNullsKey(key)))
    return ["NULLS FIRST or LAST in a RANGE frame", "Order by func.coalesce()."];
  if (traitsOf(innerCall(operand)).orderedSet || name === "median")
    return [`${name}() in an ordered window`, "Give over() only partitionBy."];
  if (traitsOf(innerCall(operand)).collects === "text") return notAWindowFunction(name);
  return null;
}

function computedCount({ operand }: OverNode): Lacking | null {
  const call = innerCall(operand);
  const name = calledName(call);
  // https://dev.mysql.com/doc/refman/8.4/en/window-function-descriptions.html
  const { rowCountArgument } = traitsOf(call);
  const count = rowCountArgument !== undefined && call.args[rowCountArgument];
  return count && !isOneOf(count.kind, "bind", "text") ? [`computed count in ${name}()`, "Pass a number."] : null;
}

/** Between two distances, a row without a key has only its like in its frame, wherever those are sorted. */
export function withoutIdleNullOrder(node: OverNode): OverNode {
  const { frame, operand, orderBy } = node;
  const [key] = orderBy;
  if (frame?.unit !== "RANGE" || !(frame.startDistance ?? frame.endDistance) || key?.kind !== "ordering") return node;
  const isOpen = [frame.start, frame.end].some((edge) => edge.startsWith("UNBOUNDED"));
  const { window } = traitsOf(innerCall(operand));
  if (isOpen || !needsNullsKey(key) || window === "ranking" || window === "offset") return node;
  return { ...node, orderBy: [{ ...key, nulls: null }, ...orderBy.slice(1)] };
}

export function renderWindow(given: OverNode, c: Compiler): string {
  const node = withoutIdleNullOrder(given);
  const missing = lacking(node) ?? computedCount(node);
  if (missing) return unsupported(c, ...missing, overWithoutDistinct(node, c));
  return overWithoutDistinct(node, c);
}
