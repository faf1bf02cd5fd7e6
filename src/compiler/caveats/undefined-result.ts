import { isCallOf } from "../../sql/functions/all.js";
import type { CallNode, CastNode, ExpressionNode } from "../../sql/nodes/index.js";
import { isInteger, isText, storedType } from "../../sql/types/sql-type.js";
import { bare } from "../render/precedence.js";
import type { Risk, RiskFinder } from "./caveat.js";
import type { Context } from "./context.js";
import { canBeZero, DIVISIONS, numberOf, signsOf } from "./signs.js";

const ZERO_DIVISOR: Risk = {
  behavior: "zeroDivisor",
  advice: "Divide by func.nullif(x, 0), which gives NULL everywhere.",
};
const LOGARITHM: Risk = {
  behavior: "outsideDomain",
  detail: "for the logarithm of zero or less",
  advice: "Pass func.nullif(x, 0), or caseWhen([x.gt(0), x]) if x can be negative.",
};
const ROOT: Risk = {
  behavior: "outsideDomain",
  detail: "for the square root of a negative number",
  advice: "Pass caseWhen([x.ge(0), x]), which gives NULL everywhere.",
};
const POWER: Risk = {
  behavior: "outsideDomain",
  detail: "for a negative power of zero or a fractional power of a negative number",
  advice: "Pass caseWhen([x.gt(0), x]) as the base.",
};
const UNREADABLE: Risk = { behavior: "unreadableNumber", advice: "Keep numbers in a column of a number type." };

function castsTextToNumber({ type, operand }: CastNode): boolean {
  const isNumber = isInteger(type) || ["numeric", "double"].includes(storedType(type).name);
  return isNumber && isText(operand.type) && !Number.isFinite(numberOf(bare(operand)));
}

function isUndefinedPower(base: ExpressionNode, exponent: ExpressionNode, context: Context): boolean {
  const bases = signsOf(base, context);
  const isWhole = isInteger(exponent.type) || Number.isInteger(numberOf(exponent));
  return (bases.includes(0) && signsOf(exponent, context).includes(-1)) || (bases.includes(-1) && !isWhole);
}

function risksOfCall(call: CallNode, context: Context): Risk[] {
  const [first, second] = call.args;
  if (isCallOf(call, "ln", "log", "log10", "log2")) {
    const isUndefined = (arg: ExpressionNode): boolean => canBeZero(arg, context) || !signsOf(arg, context).includes(1);
    return call.args.some(isUndefined) ? [LOGARITHM] : [];
  }
  if (first && isCallOf(call, "sqrt")) return signsOf(first, context).includes(-1) ? [ROOT] : [];
  if (!first || !second) return [];
  if (isCallOf(call, "mod", "div")) return canBeZero(second, context) ? [ZERO_DIVISOR] : [];
  return isCallOf(call, "power") && isUndefinedPower(first, second, context) ? [POWER] : [];
}

export const undefinedResultRisks: RiskFinder = (node, context) => {
  if (node.kind === "call") return risksOfCall(node, context);
  if (node.kind === "cast") return castsTextToNumber(node) ? [UNREADABLE] : [];
  const isDivision = node.kind === "binary" && DIVISIONS.includes(node.operator);
  return isDivision && canBeZero(node.right, context) ? [ZERO_DIVISOR] : [];
};
