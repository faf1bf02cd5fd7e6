// What the dialects' rules for numbers have in common.
import type { Compiler } from "../../compiler/compiler.js";
import { plainCall } from "../../compiler/render/expressions.js";
import type { Renderer, Rules } from "../../compiler/rules.js";
import { isCallOf, traitsOf } from "../../sql/functions/all.js";
import { UNTYPED } from "../../sql/functions/results.js";
import type { AnyNode, CallNode, CastNode, ExpressionNode } from "../../sql/nodes/index.js";
import { binary } from "../../sql/nodes/operator-nodes.js";
import { exactScale, scaleOf } from "../../sql/types/numbers/decimals.js";
import { placesOf } from "../../sql/types/numbers/places.js";
import { isInteger, type SqlType, storedType } from "../../sql/types/sql-type.js";
import { hasPart, hasType } from "../inspect.js";
import { differs, rewritten } from "../notes.js";
import { canBeNull } from "../nullable.js";

export function castNode(operand: ExpressionNode, type: SqlType): CastNode {
  return { kind: "cast", type, operand };
}

/** The call with its first argument changed, under any DISTINCT. */
export function withFirst(node: CallNode, change: (value: ExpressionNode) => ExpressionNode): CallNode {
  const [first, ...rest] = node.args as [ExpressionNode];
  const isDistinct = first.kind === "unary" && first.operator === "distinct";
  return { ...node, args: [isDistinct ? { ...first, operand: change(first.operand) } : change(first), ...rest] };
}

/** How these rules write a call of this name. */
export function callIn(rules: Rules, name: string): Renderer<CallNode> {
  return rules.functions[name] ?? ((node, c) => plainCall(node, c));
}

/** Whether a number may have more places than `scale`. A value has the type of what it is cast to, whatever its places. */
export function hasMorePlaces(node: ExpressionNode, scale: number): boolean {
  if (!hasType(node, "double", "numeric")) return false;
  return (node.kind === "bind" ? Infinity : (scaleOf(node) ?? Infinity)) > scale;
}

/** Such a type may be that of the rounded result. */
const isTypedByHand = (part: AnyNode): boolean =>
  part.kind === "text" || part.kind === "coerce" || (part.kind === "call" && traitsOf(part).result === UNTYPED);

/** A call that rounds an integer to a place after the point, as that integer. Null for any other call. */
export function wholeAlready(node: CallNode, c: Compiler): string | null {
  const [value, places] = node.args;
  if (!value || !isInteger(value.type) || (placesOf(places) ?? -1) < 0 || hasPart(value, isTypedByHand)) return null;
  return rewritten(c, `${node.name}() that gives an integer`, "the integer stands as it is", c.operand(value));
}

/** `mod(a, b)` as `a.mod(b)`, for a database whose function of that name is not right for these types. */
export function modAsOperator(node: CallNode, c: Compiler): string {
  const remainder = binary("mod", node.args[0]!, node.args[1]!, node.type);
  return rewritten(c, "mod() for these types", "its remainder operator stands in", `(${c.render(remainder)})`);
}

/** `greatest` and `least` for a database where one NULL makes the result NULL. */
export function extremeOfAll(node: CallNode, c: Compiler): string {
  if (node.args.length === 1 && node.args[0]!.kind !== "text")
    return rewritten(c, `${node.name}() of one value`, "the value stands as it is", c.operand(node.args[0]!));
  const sql = plainCall(node, c);
  const does = `gives NULL from ${node.name}() where any argument is NULL. Use func.coalesce().`;
  return node.args.some((each) => canBeNull(each, c)) ? differs(c, `${node.name}()`, does, sql) : sql;
}

/**
 * SQLite's `max` and `min` of several values, which are NULL where one of those is, for a database that has only the
 * aggregates. `skipsNulls` says that its `greatest` and `least` pass over a NULL.
 */
export function extremesOfSeveral(rules: Rules, skipsNulls: boolean): Rules["functions"] {
  const extreme = (name: string, own: string): Renderer<CallNode> => {
    const aggregate = callIn(rules, name);
    return (node, c) => {
      if (node.args.length < 2) return aggregate(node, c);
      const call = plainCall(node, c, own);
      const nullable = skipsNulls ? node.args.filter((each) => canBeNull(each, c)) : [];
      const present = nullable.map((each) => `${c.operand(each)} IS NOT NULL`).join(" AND ");
      const sql = present ? `CASE WHEN ${present} THEN ${call} END` : call;
      return rewritten(c, `${name}() of several values`, `${own}() stands in`, sql);
    };
  };
  return { max: extreme("max", "greatest"), min: extreme("min", "least") };
}

/** `clauses.assigned` for a database that does not round a number to the places of its column. */
export function castToFit(value: ExpressionNode, type: SqlType): ExpressionNode {
  const scale = hasType(value, "double", "numeric") && storedType(type).name !== "boolean" ? exactScale(type) : null;
  return scale !== null && hasMorePlaces(value, scale) ? castNode(value, type) : value;
}

/** `div(a, b)` for a database whose `/` drops the fraction of two integers. `others` writes it for any other numbers. */
export function wholeQuotient(others: Renderer<CallNode>): Renderer<CallNode> {
  return (node, c) => {
    const [dividend, divisor] = node.args;
    if (!dividend || !divisor) return plainCall(node, c);
    const areWhole = [dividend, divisor].every((each) => isInteger(each.type) && !hasPart(each, mayWiden));
    return areWhole ? `(${c.operand(dividend)} / ${c.operand(divisor)})` : others(node, c);
  };
}

/** These can give a whole number in a type that has room for a fraction. */
function mayWiden(part: AnyNode): boolean {
  if (part.kind === "column") return part.output !== null && hasPart(part.output.node, mayWiden);
  if (part.kind !== "call") return part.kind === "extract" || part.kind === "scalar";
  return isCallOf(part, "sum") && !isPlainColumn(part.args[0]);
}

const isPlainColumn = (node: ExpressionNode | undefined): boolean =>
  node?.kind === "column" && node.output === null && hasType(node, "integer", "smallInteger");
