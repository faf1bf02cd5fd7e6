import type { BinaryNode, ExpressionNode } from "../../sql/nodes/index.js";
import { isInteger, NUMERIC, storedType } from "../../sql/types/sql-type.js";
import type { Compiler } from "../compiler.js";
import type { Renderer, Rules } from "../rules.js";
import { bare, BINDING, fragmentText, GROUP, operatorBinding, outline } from "./precedence.js";
import { castTypeName } from "./type-names.js";

/** Both sides, each in parentheses where it needs them. */
export function sides({ operator, left, right }: BinaryNode, c: Compiler): [string, string] {
  const own = operatorBinding(operator);
  // Databases rank a custom operator differently, so nothing beside one is left to chance.
  const binding = own === BINDING.custom ? BINDING.product : own;
  return [c.operand(left, binding), c.operand(right, binding)];
}

export function infix(symbol: string): Renderer<BinaryNode> {
  return (node, c) => {
    const [left, right] = sides(node, c);
    return `${left} ${symbol} ${right}`;
  };
}

/** An operator whose chains need no parentheses among themselves. */
function chained(symbol: string): Renderer<BinaryNode> {
  return (node, c) => {
    const side = (operand: ExpressionNode): string => {
      const inner = bare(operand);
      return c.operand(
        operand,
        inner.kind === "binary" && inner.operator === node.operator ? -1 : operatorBinding(node.operator),
      );
    };
    return `${side(node.left)} ${symbol} ${side(node.right)}`;
  };
}

function renderConcat(node: BinaryNode, c: Compiler): string {
  const parts: string[] = [];
  const pending: ExpressionNode[] = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const inner = bare(next);
    if (inner.kind === "binary" && inner.operator === "concat") pending.push(inner.right, inner.left);
    // SQLite binds || more tightly than arithmetic, and the others less.
    else parts.push(c.operand(next, BINDING.product));
  }
  return c.rules.clauses.concatenate(parts);
}

/** The right side of IN, in its parentheses. */
export function inRightSide({ operator, right }: BinaryNode, c: Compiler): string {
  const { clauses } = c.rules;
  if (right.kind === "bind") {
    const prefix = right.shape === "tuples" ? clauses.tupleListPrefix : "";
    return `(${c.bind(right, { prefix, empty: clauses.emptyList(right.memberTypes.length || 1, operator === "notIn") })})`;
  }
  if (right.kind === "tuple" && right.items[0]?.kind === "tuple")
    return `(${clauses.tupleListPrefix}${c.list(right.items)})`;
  return right.kind === "text" && outline(fragmentText(right)) !== GROUP ? `(${c.render(right)})` : c.render(right);
}

export function renderIn(node: BinaryNode, c: Compiler, rightSide: Renderer<BinaryNode> = inRightSide): string {
  const left = c.operand(node.left, BINDING.comparison);
  // The parentheses hold the OR that an empty list brings.
  return node.operator === "in" ? `${left} IN ${rightSide(node, c)}` : `(${left} NOT IN ${rightSide(node, c)})`;
}

/** Whether a divisor can be cast to its own type. A computed decimal can outgrow the digits of the column whose type it has. */
export function fitsItsType(divisor: ExpressionNode): boolean {
  const { name, size } = storedType(divisor.type);
  if (name !== "numeric") return name === "double";
  return size === null ? divisor.kind !== "bind" : ["column", "cast"].includes(bare(divisor).kind);
}

function renderDivision(node: BinaryNode, c: Compiler): string {
  const [left, right] = sides(node, c);
  return `${left} / CAST(${right} AS ${castTypeName(fitsItsType(node.right) ? storedType(node.right.type) : NUMERIC, c)})`;
}

export const divide = infix("/");

export function isIntegerDivision(node: BinaryNode): boolean {
  return isInteger(node.left.type) && isInteger(node.right.type);
}

const custom: Renderer<BinaryNode> = (node, c) => infix(node.detail!)(node, c);

export const OPERATORS: Rules["operators"] = {
  eq: infix("="),
  ne: infix("!="),
  lt: infix("<"),
  le: infix("<="),
  gt: infix(">"),
  ge: infix(">="),
  is: infix("IS"),
  isNot: infix("IS NOT"),
  isDistinctFrom: infix("IS DISTINCT FROM"),
  isNotDistinctFrom: infix("IS NOT DISTINCT FROM"),
  in: (node, c) => renderIn(node, c),
  notIn: (node, c) => renderIn(node, c),
  regexp: infix("<regexp>"),
  notRegexp: infix("<not regexp>"),
  match: infix("MATCH"),
  add: chained("+"),
  sub: infix("-"),
  mul: chained("*"),
  div: renderDivision,
  floorDiv: (node, c) => (isIntegerDivision(node) ? divide(node, c) : `FLOOR(${divide(node, c)})`),
  mod: infix("%"),
  bitwiseAnd: infix("&"),
  bitwiseOr: infix("|"),
  concat: renderConcat,
  custom,
  customComparison: custom,
};
