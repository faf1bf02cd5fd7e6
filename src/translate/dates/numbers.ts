// Amounts, which are plain numbers wherever the text makes them constant.
import { constantOf } from "../../compiler/caveats/origins.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { ExpressionNode } from "../../sql/nodes/index.js";
import { isInteger, isText } from "../../sql/types/sql-type.js";
import { cast, func, t } from "../builders.js";
import { type Amount, markOf } from "./marks.js";

const DECIMAL = /^\s*[-+]?(\d+\.?\d*|\.\d+)\s*$/;
const FOLDS: Readonly<Record<string, (left: number, right: number) => number>> = {
  add: (left, right) => left + right,
  sub: (left, right) => left - right,
  mul: (left, right) => left * right,
  div: (left, right) => left / right,
};

/** The value of a constant such as `7`, `'7'` or `1/24`, and otherwise NaN. */
export function numberIn(node: ExpressionNode): number {
  if (node.kind === "unary" && node.operator === "neg") return -numberIn(node.operand);
  if (node.kind === "cast") return isInteger(node.type) ? NaN : numberIn(node.operand);
  if (node.kind === "binary") {
    const right = numberIn(node.right);
    return Number.isNaN(right) ? NaN : (FOLDS[node.operator]?.(numberIn(node.left), right) ?? NaN);
  }
  const value = constantOf(node);
  const isNumber = typeof value === "number" || typeof value === "bigint";
  return isNumber || (typeof value === "string" && DECIMAL.test(value)) ? Number(value) : NaN;
}

export function amountOf(value: Expression): Amount {
  const number = numberIn(value.node);
  if (Number.isFinite(number)) return number;
  return markOf(value).number ?? (isText(value.node.type) ? cast(value, t.double()) : value);
}

export function isWhole(amount: Amount): boolean {
  if (typeof amount === "number") return Number.isInteger(amount);
  const { type } = amount.node;
  return isInteger(type) || type.name === "unknown";
}

/** The amount as a whole number. A half is rounded away from zero. */
export function whole(amount: Amount, fraction: "rounded" | "dropped"): Amount {
  if (isWhole(amount)) return amount;
  if (typeof amount === "number")
    return (fraction === "dropped" ? Math.trunc(amount) : Math.sign(amount) * Math.round(Math.abs(amount))) + 0;
  return cast(fraction === "dropped" ? func.trunc(amount) : func.round(amount), t.integer());
}

export function times(amount: Amount, factor: Amount): Amount {
  if (typeof factor !== "number") return typeof amount === "number" ? times(factor, amount) : amount.mul(factor);
  if (typeof amount === "number") return amount * factor + 0;
  return factor === 1 ? amount : factor === -1 ? amount.neg() : amount.mul(factor);
}

export function plus(amount: Amount, more: Amount): Amount {
  if (typeof more !== "number") return typeof amount === "number" ? plus(more, amount) : amount.add(more);
  if (typeof amount === "number") return amount + more;
  return more === 0 ? amount : more < 0 ? amount.sub(-more) : amount.add(more);
}

/** An expression plus a constant. */
export const offset = (value: Expression, more: number): Expression => plus(value, more) as Expression;

export const fractional = (value: Expression): Expression => (isWhole(value) ? cast(value, t.double()) : value);

/** The whole times that `divisor` goes into a number, toward zero. */
export const quotient = (value: Expression, divisor: number): Expression =>
  cast(func.trunc(value.div(divisor)), t.integer());

export const digitsOf = (number: Expression): Expression => cast(number, t.string());
export const zeroPadded = (number: Expression, width: number): Expression => func.lpad(digitsOf(number), width, "0");
