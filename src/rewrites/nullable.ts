// Whether an expression can be NULL, as far as its form shows. No bound value is read, so the answer can be cached.
import type { Compiler } from "../compiler/compiler.js";
import { bare } from "../compiler/render/precedence.js";
import { ownerOf } from "../compiler/render/scope.js";
import { isCallOf, traitsOf } from "../sql/functions/all.js";
import type { AnyNode, ColumnNode, ExpressionNode, SelectNode } from "../sql/nodes/index.js";
import { MAX_NESTING } from "../sql/nodes/nesting.js";
import { isOneOf } from "./inspect.js";

/** An outer join and a row of totals put NULL in any column. */
function addsNulls({ from, items, joins, groupBy }: SelectNode): boolean {
  const parts: AnyNode[] = [...from, ...items, ...joins];
  for (const part of parts) {
    if (part.kind !== "join" && part.kind !== "joinStep") continue;
    if (isOneOf(part.joinKind, "left", "right", "full")) return true;
    parts.push(part.right, ...(part.left ? [part.left] : []));
  }
  return groupBy.some((key) => traitsOf(key).groupingSet || key.kind === "text");
}

function columnCanBeNull({ definition, source, output }: ColumnNode, c: Compiler): boolean {
  if (!definition || definition.nullable || !source || output) return true;
  const select = ownerOf(c.scope, source)?.select;
  return Boolean(select && addsNulls(select));
}

export function canBeNull(wrapped: ExpressionNode, c: Compiler, depth = 0): boolean {
  if (depth > MAX_NESTING) return true;
  // An operand that is used twice at each level would otherwise be visited without end.
  c.growth.check(0);
  const node = bare(wrapped);
  const isNullable = (part: ExpressionNode): boolean => canBeNull(part, c, depth + 1);
  switch (node.kind) {
    case "column":
      return columnCanBeNull(node, c);
    // A null that is given as an argument becomes the keyword. Only literal() and bindParam() bind one.
    case "bind":
      return node.named || node.type.name === "unknown" || (node.name === "param" && !node.inferred);
    case "keyword":
      return node.word === "null";
    case "binary":
      return !isOneOf(node.operator, "add", "sub", "mul") || isNullable(node.left) || isNullable(node.right);
    case "unary":
      return isNullable(node.operand);
    case "call":
      if (isCallOf(node, "coalesce", "ifnull")) return node.args.every(isNullable);
      if (isCallOf(node, "greatest", "least", "abs", "round", "floor", "ceil")) return node.args.some(isNullable);
      return !isCallOf(node, "count");
    default:
      return true;
  }
}
