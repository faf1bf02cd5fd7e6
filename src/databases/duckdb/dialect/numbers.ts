// https://duckdb.org/docs/stable/sql/functions/numeric
import type { Compiler } from "../../../compiler/compiler.js";
import { plainCall } from "../../../compiler/render/expressions.js";
import { divide, isIntegerDivision, OPERATORS } from "../../../compiler/render/operators.js";
import { castTypeName } from "../../../compiler/render/type-names.js";
import type { RuleDifferences, Rules } from "../../../compiler/rules.js";
import { extremesIgnoringNulls } from "../../../rewrites/functions/extremes.js";
import { functionPatterns } from "../../../rewrites/functions/patterns.js";
import { byName } from "../../../rewrites/functions/vocabulary.js";
import { hasPart, hasType } from "../../../rewrites/inspect.js";
import { rewritten } from "../../../rewrites/notes.js";
import { castNode, extremesOfSeveral, modAsOperator, wholeAlready } from "../../../rewrites/numbers/calls.js";
import { halfToEven } from "../../../rewrites/numbers/halves.js";
import { isCallOf } from "../../../sql/functions/all.js";
import type { BinaryNode, CallNode, CastNode, ExpressionNode } from "../../../sql/nodes/index.js";
import { exactScale, isDecimal, isFractional, scaleOf } from "../../../sql/types/numbers/decimals.js";
import { placesOf } from "../../../sql/types/numbers/places.js";
import { isInteger, storedType } from "../../../sql/types/sql-type.js";
import { declaredDigits, inOneScale, widest, withScale } from "./decimals.js";

/** A decimal of up to this many digits is computed in 64 bits, and so is a product of two. */
const SHORT_DIGITS = 18;

/** Such a value differs each time that its SQL is written. */
export const isRandom = (node: ExpressionNode): boolean =>
  hasPart(node, (part) => part.kind === "call" && isCallOf(part, "random"));

/** The places that hold both numbers exactly, or null where one may be a double. */
function commonScale(left: ExpressionNode, right: ExpressionNode): number | null {
  const [first, second] = [scaleOf(left), scaleOf(right)];
  return first === null || second === null ? null : Math.max(first, second);
}

/** Exact numbers as integers with the same quotient, because only integers are divided exactly. */
function asIntegers(left: ExpressionNode, right: ExpressionNode, c: Compiler): [string, string] | null {
  const scale = commonScale(left, right);
  if (scale === null) return null;
  const whole = (side: ExpressionNode): string =>
    isInteger(left.type) && isInteger(right.type)
      ? c.operand(side)
      : `CAST(${c.render(withScale(side, scale))} * 1${"0".repeat(scale)} AS HUGEINT)`;
  return [whole(left), whole(right)];
}

function floorOfQuotient(node: BinaryNode, c: Compiler): string {
  const [left, right] = asIntegers(node.left, node.right, c) ?? [];
  if (!left || isRandom(node)) return `floor(${divide(node, c)})`;
  const sql = `(${left} // ${right} - CAST(sign(${left} % ${right}) * sign(${right}) < 0 AS INTEGER))`;
  return rewritten(c, "exact division that rounds down", "a negative quotient with a remainder loses one", sql);
}

function truncatedQuotient(node: CallNode, c: Compiler): string {
  const [dividend, divisor] = node.args;
  if (!dividend || !divisor) return plainCall(node, c);
  const whole = asIntegers(dividend, divisor, c);
  const sql = whole ? `(${whole.join(" // ")})` : `trunc(${c.operand(dividend)} / ${c.operand(divisor)})`;
  return rewritten(c, "div()", "its own operators stand in", sql);
}

function remainder(node: BinaryNode, c: Compiler): string {
  const scale = isDecimal(node.type) ? commonScale(node.left, node.right) : null;
  if (scale === null) return OPERATORS.mod(node, c);
  const sql = OPERATORS.mod({ ...node, left: withScale(node.left, scale), right: withScale(node.right, scale) }, c);
  return rewritten(c, "exact % of long decimals", "they are cast to one scale", sql);
}

function product(node: BinaryNode, c: Compiler): string {
  const { left, right } = node;
  const scale = scaleOf(left);
  if (scale === null || ![left, right].every((side) => isDecimal(side.type) && side.kind !== "bind"))
    return OPERATORS.mul(node, c);
  const digits = (declaredDigits(left) ?? Infinity) + (declaredDigits(right) ?? Infinity);
  if (digits <= SHORT_DIGITS) return OPERATORS.mul(node, c);
  const sql = OPERATORS.mul({ ...node, left: withScale(left, scale) }, c);
  return rewritten(c, "room for a long product of decimals", "one of them is widened", sql);
}

/** It rounds the binary value of a double, which for 1.15 is a little less. The text has the digits that were meant. */
function roundedAsWritten(node: CallNode, places: number, c: Compiler): string {
  const value = c.render(node.args[0]!);
  const digits = `${node.name}(TRY_CAST(CAST(${value} AS VARCHAR) AS ${widest(20)}), ${places})`;
  const type = isDecimal(node.type) ? widest(Math.max(places, 0)) : "DOUBLE";
  const sql = `coalesce(CAST(${digits} AS ${type}), CAST(${node.name}(${value}, ${places}) AS ${type}))`;
  return rewritten(c, `${node.name}() of a double's decimal digits`, "it goes through text", sql);
}

function rounding(node: CallNode, c: Compiler): string {
  const [value, given] = node.args;
  const whole = wholeAlready(node, c);
  if (whole !== null || !value || !given) return whole ?? plainCall(node, c);
  const places = placesOf(given);
  if (places !== null)
    return isFractional(value.type) && scaleOf(value) === null
      ? roundedAsWritten(node, places, c)
      : `${node.name}(${c.render(value)}, ${places})`;
  const scale = isDecimal(value.type) ? scaleOf(value) : null;
  const count = `CAST(${c.render(given)} AS INTEGER)`;
  return scale === null ? `${node.name}(${c.render(value)}, ${count})` : roundedByRemainder(node, count, scale, c);
}

/** The places of a decimal are part of its type, and so cannot be computed. */
function roundedByRemainder(node: CallNode, places: string, scale: number, c: Compiler): string {
  const value = c.operand(node.args[0]!);
  const type = widest(scale + 1);
  const unit = `CAST('1e' || CASE WHEN ${places} > ${scale} THEN -${scale} ELSE 0 - ${places} END AS ${type})`;
  const moved = `CAST(${isCallOf(node, "round") ? `${value} + sign(${value}) * 0.5 * ${unit}` : value} AS ${type})`;
  const sql = `(${moved} - ${moved} % ${unit})`;
  return rewritten(c, `${node.name}() of a decimal to computed places`, "the remainder is taken off", sql);
}

function toDecimal({ type, operand }: CastNode, c: Compiler): string | null {
  const scale = scaleOf(operand);
  const isDouble = isFractional(operand.type) && scale === null;
  if (storedType(type).size === null) {
    if (scale === null && !isDouble) return null;
    const sql = `CAST(${c.render(operand)} AS ${scale === null ? "DOUBLE" : widest(scale)})`;
    return rewritten(c, "decimal without a scale", "a type that holds the value's digits stands in", sql);
  }
  if (!isDouble) return null;
  const sql = `CAST(CAST(${c.render(operand)} AS VARCHAR) AS ${castTypeName(type, c)})`;
  return rewritten(c, "CAST that rounds a double's decimal digits", "it goes through text", sql);
}

/** A quotient of exact numbers is a double here, and CAST would round its half to the even side. */
function quotientToInteger({ type, operand }: CastNode, c: Compiler): string | null {
  const isOfIntegers = operand.kind === "binary" && operand.operator === "div" && isIntegerDivision(operand);
  if (!isInteger(type) || !(isOfIntegers || (isDecimal(operand.type) && scaleOf(operand) === null))) return null;
  const sql = `CAST(round(${c.render(operand)}) AS ${castTypeName(type, c)})`;
  return rewritten(c, "exact quotient", "round() takes its half away from zero", sql);
}

export function numberRules(rules: Rules): RuleDifferences {
  const { expressions } = rules;
  return {
    operators: { div: divide, floorDiv: floorOfQuotient, mod: remainder, mul: product },
    expressions: {
      cast: (node, c) =>
        (isDecimal(node.type) && toDecimal(node, c)) || quotientToInteger(node, c) || expressions.cast(node, c),
      case: inOneScale(expressions.case),
      call: inOneScale(expressions.call),
    },
    clauses: {
      assigned: (value, type) =>
        isDecimal(type) && exactScale(type) !== null && isFractional(value.type) && exactScale(value.type) === null
          ? castNode(value, type)
          : value,
    },
    functions: {
      ...extremesOfSeveral(rules, true),
      ...extremesIgnoringNulls(true),
      ...functionPatterns({
        round_half_away: ["round(CAST($1 AS DOUBLE))", "round(CAST($1 AS DOUBLE), CAST($2 AS INTEGER))"],
      }),
      ...halfToEven((sql) => `round(CAST(${sql} AS DOUBLE))`),
      ...byName({ "round trunc floor ceil ceiling": rounding }, (render) => render),
      div: truncatedQuotient,
      mod: (node, c) => (node.args.length === 2 && hasType(node, "numeric") ? modAsOperator : plainCall)(node, c),
      sign: (node, c) =>
        rewritten(c, "sign() that gives an INTEGER", "it is cast", `CAST(${plainCall(node, c)} AS INTEGER)`),
    },
  };
}
