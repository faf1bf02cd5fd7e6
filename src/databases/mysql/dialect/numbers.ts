// https://dev.mysql.com/doc/refman/8.4/en/arithmetic-functions.html and mathematical-functions.html
import type { Compiler } from "../../../compiler/compiler.js";
import { plainCall } from "../../../compiler/render/expressions.js";
import { divide } from "../../../compiler/render/operators.js";
import type { Renderer, RuleDifferences, Rules } from "../../../compiler/rules.js";
import { extremesIgnoringNulls } from "../../../rewrites/functions/extremes.js";
import { functionPatterns } from "../../../rewrites/functions/patterns.js";
import { hasType, isOneOf } from "../../../rewrites/inspect.js";
import { differs, rewritten } from "../../../rewrites/notes.js";
import { callIn, castNode, extremeOfAll, extremesOfSeveral, withFirst } from "../../../rewrites/numbers/calls.js";
import { isCallOf, traitsOf } from "../../../sql/functions/all.js";
import type { BinaryNode, CallNode, ExpressionNode } from "../../../sql/nodes/index.js";
import { MAX_NESTING } from "../../../sql/nodes/nesting.js";
import { rawNode } from "../../../sql/nodes/query-nodes.js";
import { representationOf } from "../../../sql/types/numbers/representation.js";
import { BIG_INTEGER, DOUBLE, isInteger, sqlType, storedType } from "../../../sql/types/sql-type.js";

export const MAX_PRECISION = 65;
export const MAX_SCALE = 30;

/** The value with as many places as DECIMAL can give it beside its whole digits. */
function withAllPlaces(value: ExpressionNode): ExpressionNode {
  const { name, size, scale } = storedType(value.type);
  const places = Math.min(MAX_SCALE, MAX_PRECISION - (name === "numeric" && size ? size - (scale ?? 0) : 0));
  return castNode(value, sqlType("numeric", { size: MAX_PRECISION, scale: Math.max(places, 0) }));
}

/**
 * A quotient or an average of exact numbers has only four places more than they have. `render` is given the way to
 * widen the dividend. A whole double is sent as an integer, so it too needs a cast.
 */
function toFullPrecision(
  feature: string,
  numbers: readonly ExpressionNode[],
  c: Compiler,
  render: (widen: (value: ExpressionNode) => ExpressionNode) => string,
): string {
  const representations = numbers.map(representationOf);
  if (representations.includes("binary")) return render((value) => value);
  if (numbers.some((each) => hasType(each, "unknown", "custom"))) {
    const does = "divides to four more decimal places. For more, cast to t.double().";
    return differs(
      c,
      feature,
      does,
      render((value) => value),
    );
  }
  const sql = render(representations.includes("either") ? (value) => castNode(value, DOUBLE) : withAllPlaces);
  return rewritten(c, `${feature} to more than four further places`, "a cast gives it the places", sql);
}

function quotient(node: BinaryNode, c: Compiler): string {
  const { left, right } = node;
  return toFullPrecision("division", [left, right], c, (widen) => divide({ ...node, left: widen(left) }, c));
}

function floorOfQuotient(node: BinaryNode, c: Compiler): string {
  const isTyped = !hasType(node.left, "unknown") && !hasType(node.right, "unknown");
  return `FLOOR(${isTyped ? quotient(node, c) : divide(node, c)})`;
}

// https://dev.mysql.com/doc/refman/8.4/en/bit-functions.html
function signed(plain: Renderer<BinaryNode>): Renderer<BinaryNode> {
  return (node, c) =>
    hasType(node, "integer", "smallInteger", "bigInteger")
      ? rewritten(c, "signed bit operators", "the result is cast", `CAST(${plain(node, c)} AS SIGNED)`)
      : plain(node, c);
}

/** A rank is BIGINT UNSIGNED, and so is what is computed from one. */
function isUnsigned(node: ExpressionNode | undefined, depth = 0): boolean {
  if (!node || depth > MAX_NESTING || !isInteger(node.type)) return false;
  const isUnsignedPart = (part: ExpressionNode | undefined): boolean => isUnsigned(part, depth + 1);
  if (node.kind === "column") return isUnsignedPart(node.output?.node);
  if (node.kind === "binary")
    return isOneOf(node.operator, "add", "mul", "mod") && [node.left, node.right].some(isUnsignedPart);
  if (node.kind === "label" || node.kind === "over") return isUnsignedPart(node.operand);
  return (
    node.kind === "call" &&
    (traitsOf(node).window === "ranking" ||
      (isCallOf(node, "min", "max", "lag", "lead") && isUnsignedPart(node.args[0])))
  );
}

// https://dev.mysql.com/doc/refman/8.4/en/out-of-range-and-overflow.html
function signedDifference(plain: Renderer<BinaryNode>): Renderer<BinaryNode> {
  return (node, c) => {
    const [left, right] = [node.left, node.right].map((side) =>
      isUnsigned(side) ? castNode(side, BIG_INTEGER) : side,
    );
    if (left === node.left && right === node.right) return plain(node, c);
    return rewritten(
      c,
      "negative difference of ranks",
      "they are cast",
      plain({ ...node, left: left!, right: right! }, c),
    );
  };
}

function truncate(node: CallNode, c: Compiler): string {
  const args = node.args.length === 1 ? [...node.args, rawNode("0")] : node.args;
  return rewritten(c, "trunc()", "truncate() stands in", plainCall({ ...node, args }, c, "truncate"));
}

export function numberRules(rules: Rules): RuleDifferences {
  const average = callIn(rules, "avg");
  return {
    operators: {
      sub: signedDifference(rules.operators.sub),
      div: quotient,
      floorDiv: floorOfQuotient,
      bitwiseAnd: signed(rules.operators.bitwiseAnd),
      bitwiseOr: signed(rules.operators.bitwiseOr),
    },
    functions: {
      ...extremesOfSeveral(rules, false),
      avg: (node, c) => toFullPrecision("avg()", node.args, c, (widen) => average(withFirst(node, widen), c)),
      ...extremesIgnoringNulls(false),
      div: (node, c) =>
        node.args.length === 2 ? `(${node.args.map((each) => c.operand(each)).join(" DIV ")})` : plainCall(node, c),
      round_half_even: (node, c) =>
        plainCall(
          withFirst(node, (value) => (representationOf(value) === "binary" ? value : castNode(value, DOUBLE))),
          c,
          "round",
        ),
      ...functionPatterns({
        round_half_away: [
          "CAST(round(CAST($1 AS DECIMAL(65, 25))) AS DOUBLE)",
          "CAST(round(CAST($1 AS DECIMAL(65, 25)), $2) AS DOUBLE)",
        ],
      }),
      trunc: truncate,
      greatest: extremeOfAll,
      least: extremeOfAll,
      random: (node, c) => plainCall(node, c, "rand"),
      log(node, c) {
        const sql = plainCall(node, c);
        return node.args.length === 1 ? differs(c, "log()", "takes log() to base e. Use log10() or ln().", sql) : sql;
      },
    },
  };
}
