import type { Compiler } from "../../compiler/compiler.js";
import { FUNCTIONS, renderOver } from "../../compiler/render/expressions.js";
import { isCallOf, traitsOf } from "../../sql/functions/all.js";
import type { CallNode, ExpressionNode, OverNode, WithinGroupNode } from "../../sql/nodes/index.js";
import { rawNode } from "../../sql/nodes/query-nodes.js";
import { fragment } from "../build.js";
import { rewritten, unsupported } from "../notes.js";

/** The call under any FILTER and WITHIN GROUP. */
export function innerCall(node: ExpressionNode): CallNode {
  return node.kind === "filter" || node.kind === "withinGroup" ? innerCall(node.operand) : (node as CallNode);
}

const ORDER_BY = " ORDER BY ";

/** WITHIN GROUP on an aggregate that collects values, as ORDER BY after one of its arguments. Null for any other. */
export function orderInsideCall({ operand, orderBy }: WithinGroupNode, c: Compiler, after: number): string | null {
  const call = innerCall(operand);
  const argument = call.args.at(after);
  if (!argument || !traitsOf(call).collects) return null;
  const parts = ["", ORDER_BY, ...orderBy.slice(1).map(() => ", "), ""];
  const ordered = { ...call, args: call.args.with(after, fragment(parts, [argument, ...orderBy])) };
  const sql = c.render(operand.kind === "filter" ? { ...operand, operand: ordered } : ordered);
  return rewritten(c, "WITHIN GROUP for this aggregate", "ORDER BY stands inside the call", sql);
}

/** An argument, and the keys that `orderInsideCall` wrote after it. */
export function withoutOrder(argument: ExpressionNode): [ExpressionNode, readonly ExpressionNode[]] {
  if (argument.kind !== "text" || argument.parts[1] !== ORDER_BY) return [argument, []];
  const [value, ...keys] = argument.children as ExpressionNode[];
  return [value!, keys];
}

/** A call that joins text, with the separator that its name implies where it is given none. */
export function withSeparator(node: CallNode): CallNode {
  const [value] = node.args;
  if (!value || node.args.length > 1) return node;
  const separator = rawNode(isCallOf(node, "listagg") ? "''" : "','");
  // ORDER BY follows the last argument.
  if (value.kind !== "text" || value.parts[1] !== ORDER_BY) return { ...node, args: [value, separator] };
  return {
    ...node,
    args: [value.children[0] as ExpressionNode, { ...value, children: value.children.with(0, separator) }],
  };
}

export function isDistinct(node: ExpressionNode | undefined): boolean {
  return node?.kind === "unary" && node.operator === "distinct";
}

/** `functions.count` for a database in which a tuple is no value. */
export function countOfOneValue(node: CallNode, c: Compiler): string {
  const sql = FUNCTIONS.count!(node, c);
  const [first] = node.args;
  const counted = first?.kind === "unary" && isDistinct(first) ? first.operand : first;
  return counted?.kind === "tuple"
    ? unsupported(c, "count() of a tuple", "Count the rows of a distinct() subquery.", sql)
    : sql;
}

/** `expressions.over` for a database whose window functions take no DISTINCT. */
export function overWithoutDistinct(node: OverNode, c: Compiler): string {
  const sql = renderOver(node, c);
  return isDistinct(innerCall(node.operand).args[0])
    ? unsupported(c, "DISTINCT in a window function", "Aggregate in a subquery and join it.", sql)
    : sql;
}
