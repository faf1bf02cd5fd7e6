import type { Expression } from "../../sql/builders/expressions/expression.js";
import { isCallOf } from "../../sql/functions/all.js";
import type { ExpressionNode } from "../../sql/nodes/index.js";
import { isDecimal } from "../../sql/types/numbers/decimals.js";
import { isInteger } from "../../sql/types/sql-type.js";
import { cast, literal, t } from "../builders.js";
import { asInteger, asNumber, memberBehind } from "./conversions.js";
import { plainNumber, withScale } from "./literals.js";
import { noteAssumption, noteDifference, type OperatorRule, rulesOf, type Site } from "./rules.js";
import {
  call,
  constantOf,
  inputsOf,
  isConstant,
  isFractionalInSource,
  isNull,
  isSourceInteger,
  kindOf,
  markFractional,
  numberOf,
  plain,
  possibleSigns,
  typeNameOf,
} from "./values.js";

type Method = "add" | "sub" | "mul" | "div" | "floorDiv" | "mod" | "bitwiseAnd" | "bitwiseOr";

/** `left.method(right)` for two numbers. */
export function compute(method: Method, left: Expression, right: Expression): Expression {
  // Beside a fraction that is computed, or in a true division by a whole number, a constant's own type does not count.
  const number = numberOf(right);
  const isTyped = (kindOf(left) === "fraction" && !isConstant(left)) || (method === "div" && Number.isInteger(number));
  const besideDouble = typeNameOf(right) === "double" && !isConstant(right) && numberOf(left) !== null;
  const receiver = besideDouble && typeNameOf(left) === "numeric" ? literal(numberOf(left)) : withScale(left);
  const isAwkward = isNull(right) || typeof constantOf(right) === "bigint";
  return receiver[method as "mul"](isAwkward ? right : isTyped ? plainNumber(right) : plain(withScale(right)));
}

const isWholeDouble = (value: Expression): boolean =>
  typeNameOf(value) === "double" && Number.isInteger(constantOf(value));

const MAX_DEPTH = 8;

/** Whether a number comes from a stored integer of 32 bits, and from nothing that is wider everywhere. */
function isStoredNarrow(node: ExpressionNode | undefined, depth = 0): boolean {
  if (!node || depth > MAX_DEPTH || node.type.name !== "integer" || isCallOf(node, "sum", "mod")) return false;
  if (node.kind === "column" && node.definition) return true;
  return inputsOf(node).some((input) => isStoredNarrow(input, depth + 1));
}

/** A factor of one digit is left alone: it needs a number near the limit, and the cast would be everywhere. */
function integerProduct(left: Expression, right: Expression, site: Site): Expression {
  const isLarge = (each: Expression): boolean => isStoredNarrow(each.node) || Math.abs(numberOf(each) ?? 0) >= 10;
  const fits = Math.abs((numberOf(left) ?? Infinity) * (numberOf(right) ?? Infinity)) < 2 ** 31;
  if (!rulesOf(site).wideIntegers || fits || !isLarge(left) || !isLarge(right)) return compute("mul", left, right);
  return compute("mul", cast(plain(left), t.bigInteger()), right);
}

/** A double such as 100.0 is written as 100, and a product of integers can overflow, so the integer is cast. */
function multiply(left: Expression, right: Expression, site: Site): Expression {
  if (typeNameOf(left) === "integer" && typeNameOf(right) === "integer") return integerProduct(left, right, site);
  const [factor, other] = isWholeDouble(left) ? [left, right] : [right, left];
  if (!isWholeDouble(factor) || kindOf(other) !== "integer" || isConstant(other)) return compute("mul", left, right);
  const double = cast(other, t.double());
  return numberOf(factor) === 1 ? double : double.mul(plainNumber(factor));
}

/** A divisor, which is NULL for zero where the source has no error for that. */
export function divisor(value: Expression, site: Site): Expression {
  const number = numberOf(value);
  if (!rulesOf(site).undefinedIsNull || (number !== null && number !== 0) || isNull(value)) return value;
  return possibleSigns(value).includes(0) ? call("nullif", value, 0) : value;
}

/** Whether a number can be an integer in some rows, in a database where each value has its own type. */
function mayBeStoredWhole(node: ExpressionNode | undefined, depth = 0): boolean {
  if (!node || depth > MAX_DEPTH || isCallOf(node, "avg", "round")) return false;
  // A quotient of 0 has no fraction to lose.
  if (isInteger(node.type)) return !isFractionalInSource(node) && !(node.kind === "bind" && node.value === 0);
  if (isCallOf(node, "leading_number") || (node.kind === "column" && !node.output && isDecimal(node.type))) return true;
  const inputs = inputsOf(node).map((input) => mayBeStoredWhole(input, depth + 1));
  return node.kind === "binary" ? !inputs.includes(false) : inputs.includes(true);
}

function noteDoubtfulDivision(sides: readonly Expression[], site: Site): void {
  const open = sides.filter((each) => !isSourceInteger(each));
  if (open.some(isNull)) return;
  if (open.every((each) => kindOf(each) === "unknown")) noteAssumption(site, "division", "one that keeps the fraction");
  else if (!rulesOf(site).hasDecimals && open.every(({ node }) => mayBeStoredWhole(node))) {
    const does =
      "drops the fraction of this quotient in the rows where both sides are whole. The translation keeps it.";
    noteDifference(site, "division", does);
  }
}

export function divide(left: Expression, right: Expression, site: Site): Expression {
  if (rulesOf(site).integerDivision) {
    if (isSourceInteger(left) && isSourceInteger(right)) return call("div", left, divisor(right, site));
    noteDoubtfulDivision([left, right], site);
  }
  return compute("div", left, divisor(right, site));
}

export const remainder: OperatorRule = (left, right, site) => compute("mod", left, divisor(right, site));

/** The quotient toward zero, as an integer whatever the operands are. */
export function wholeQuotient(left: Expression, right: Expression, site: Site): Expression {
  const quotient = call("div", left, divisor(right, site));
  return kindOf(quotient) === "fraction" ? cast(quotient, t.bigInteger()) : quotient;
}

export function negated(value: Expression): Expression {
  const constant = constantOf(value);
  return typeof constant === "number" && kindOf(value) === "integer" ? literal(0 - constant) : value.neg();
}

export function noteUnsigned(site: Site): void {
  if (rulesOf(site).unsignedBits)
    noteDifference(site, "unsigned bits", "gives a number from 2⁶³ up where the translation gives a negative one.");
}

function onBits(build: (left: Expression, right: Expression) => Expression | null): OperatorRule {
  return (left, right, site) => {
    const result = build(asInteger(left, site), asInteger(right, site));
    const isMasked =
      [left, right].some((each) => (numberOf(each) ?? -1) >= 0) &&
      result?.node.kind === "binary" &&
      result.node.operator === "bitwiseAnd";
    if (!isMasked && [left, right].some((each) => possibleSigns(each).includes(-1))) noteUnsigned(site);
    return result;
  };
}

function powerOfTwo(exponent: Expression): Expression {
  const places = numberOf(exponent);
  return places !== null && places >= 0 && places < 53
    ? literal(2 ** places)
    : cast(call("power", 2, exponent), t.bigInteger());
}

/** A rule for operands that the source turns into numbers first. */
export function onNumbers(rule: OperatorRule): OperatorRule {
  return (left, right, site) => {
    const isOpen = (each: Expression): boolean =>
      kindOf(each) === "array" || (kindOf(each) === "json" && !memberBehind(each));
    if (isOpen(left) || isOpen(right)) return null;
    const sides = [asNumber(left, site), asNumber(right, site)] as const;
    const result = rule(...sides, site);
    // A constant such as 2.0 may have been written as a plain 2.
    return result &&
      kindOf(result) === "integer" &&
      sides.some((each) => kindOf(each) === "fraction") &&
      result.node.kind === "binary"
      ? markFractional(result)
      : result;
  };
}

export const ARITHMETIC: Readonly<Record<string, OperatorRule>> = {
  "+": onNumbers((left, right) => compute("add", left, right)),
  "-": onNumbers((left, right) => compute("sub", left, right)),
  "*": onNumbers(multiply),
  "/": onNumbers(divide),
  "%": onNumbers(remainder),
  DIV: onNumbers(wholeQuotient),
  POWER: onNumbers((left, right) => call("power", left, right)),
  "&": onBits((left, right) => compute("bitwiseAnd", left, right)),
  "|": onBits((left, right) => compute("bitwiseOr", left, right)),
  BITXOR: onBits((left, right) => compute("bitwiseOr", left, right).sub(compute("bitwiseAnd", left, right))),
  "<<": onBits((left, right) => compute("mul", left, powerOfTwo(right))),
  ">>": onBits((left, right) => compute("floorDiv", left, powerOfTwo(right))),
};
