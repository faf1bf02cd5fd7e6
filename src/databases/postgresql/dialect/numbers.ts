// https://www.postgresql.org/docs/15/functions-math.html
import type { Compiler } from "../../../compiler/compiler.js";
import { plainCall } from "../../../compiler/render/expressions.js";
import { isIntegerDivision, OPERATORS, sides } from "../../../compiler/render/operators.js";
import { castTypeName } from "../../../compiler/render/type-names.js";
import type { Renderer, RuleDifferences, Rules } from "../../../compiler/rules.js";
import { fragment } from "../../../rewrites/build.js";
import { extremesIgnoringNulls } from "../../../rewrites/functions/extremes.js";
import { functionPatterns } from "../../../rewrites/functions/patterns.js";
import { hasPart, hasType } from "../../../rewrites/inspect.js";
import { rewritten } from "../../../rewrites/notes.js";
import {
  castNode,
  extremesOfSeveral,
  modAsOperator,
  wholeAlready,
  wholeQuotient,
} from "../../../rewrites/numbers/calls.js";
import { isCallOf } from "../../../sql/functions/all.js";
import type { AnyNode, BinaryNode, CallNode, CastNode, ExpressionNode } from "../../../sql/nodes/index.js";
import { isDecimal } from "../../../sql/types/numbers/decimals.js";
import { mayBeBinary, representationOf } from "../../../sql/types/numbers/representation.js";
import { BIG_INTEGER, DOUBLE, INTEGER, isInteger, NUMERIC } from "../../../sql/types/sql-type.js";

/** A cast from a double keeps 15 digits, and the double's text has them all. */
function exactly(node: ExpressionNode): ExpressionNode {
  return mayBeBinary(node) ? fragment(["CAST(CAST(", " AS TEXT) AS NUMERIC)"], [node]) : node;
}

// Plain NUMERIC divides to 16 digits, which can round a quotient up to the next whole number.
function floorOfQuotient(node: BinaryNode, c: Compiler): string {
  if (!isIntegerDivision(node)) return OPERATORS.floorDiv(node, c);
  const [left, right] = sides(node, c);
  const sql = `CAST(FLOOR(${left} / CAST(${right} AS NUMERIC(40, 20))) AS BIGINT)`;
  return rewritten(c, "division of integers that rounds down", "they are divided as decimals", sql);
}

/** Its own div() takes and gives NUMERIC. */
function truncatedQuotient(node: CallNode, c: Compiler): string {
  const sql = plainCall({ ...node, args: node.args.map(exactly) }, c);
  return isInteger(node.type) ? `CAST(${sql} AS BIGINT)` : sql;
}

function remainder(node: BinaryNode, c: Compiler): string {
  const { left, right } = node;
  if (!mayBeBinary(left) && !mayBeBinary(right)) return OPERATORS.mod(node, c);
  const sql = OPERATORS.mod({ ...node, left: exactly(left), right: exactly(right) }, c);
  return rewritten(c, "% for doubles", "they are cast to NUMERIC", sql);
}

/** These can give a whole number as NUMERIC. */
function widens(part: AnyNode): boolean {
  if (part.kind === "column") return part.output !== null && hasPart(part.output.node, widens);
  return part.kind === "extract" || (part.kind === "call" && isCallOf(part, "sum"));
}

function onBits(plain: Renderer<BinaryNode>): Renderer<BinaryNode> {
  return (node, c) => {
    const [left, right] = [node.left, node.right].map((side) =>
      isInteger(side.type) && hasPart(side, widens) ? castNode(side, BIG_INTEGER) : side,
    ) as [ExpressionNode, ExpressionNode];
    if (left === node.left && right === node.right) return plain(node, c);
    return rewritten(c, "bit operators for NUMERIC", "it is cast to BIGINT", plain({ ...node, left, right }, c));
  };
}

/** An integer would become a double, or NUMERIC where places are given. Only NUMERIC takes places. */
function rounding(node: CallNode, c: Compiler): string {
  const [value, places] = node.args;
  const whole = wholeAlready(node, c);
  if (whole !== null || !value || !places) return whole ?? plainCall(node, c);
  if (isInteger(value.type))
    return rewritten(c, `${node.name}() that gives an integer`, "it is cast", `CAST(${plainCall(node, c)} AS BIGINT)`);
  if (!mayBeBinary(value)) return plainCall(node, c);
  const sql = plainCall({ ...node, args: node.args.with(0, exactly(value)) }, c);
  return rewritten(c, `${node.name}() of a double to places`, "the value is cast to NUMERIC", `CAST(${sql} AS FLOAT)`);
}

function roundToEven(node: CallNode, c: Compiler): string {
  const [value, places] = node.args as [ExpressionNode, ExpressionNode?];
  const double = representationOf(value) === "binary" ? value : castNode(value, DOUBLE);
  if (!places) return `round(${c.render(double)})`;
  const unit = `power(10, ${c.render(places)})`;
  return rewritten(
    c,
    "round() of a double to places",
    "the point is moved and moved back",
    `(round(${c.operand(double)} * ${unit}) / ${unit})`,
  );
}

function logarithm(node: CallNode, c: Compiler): string {
  if (node.args.length < 2 || !node.args.some(mayBeBinary)) return plainCall(node, c);
  const args = node.args.map((each) => castNode(each, NUMERIC));
  return rewritten(c, "log() of doubles to a base", "they are cast to NUMERIC", plainCall({ ...node, args }, c));
}

// Only INTEGER is cast to and from a boolean, and a count or a sum is wider.
// https://www.postgresql.org/docs/15/catalog-pg-cast.html
function conversion(node: CastNode, c: Compiler): string | null {
  const { type, operand } = node;
  if (operand.kind === "bind" && operand.type.name === type.name) return null;
  if (hasType(node, "boolean") && (isInteger(operand.type) || hasType(operand, "double", "numeric"))) {
    if (operand.kind === "column" && operand.definition && hasType(operand, "integer")) return null;
    return rewritten(c, "CAST to boolean from this type", "it is compared with 0", `(${c.operand(operand)} != 0)`);
  }
  const through = (value: ExpressionNode): string => `CAST(${c.render(value)} AS ${castTypeName(type, c)})`;
  if (hasType(operand, "boolean") && hasType(node, "smallInteger", "bigInteger", "double", "numeric"))
    return rewritten(
      c,
      "CAST from boolean to this type",
      "it goes through INTEGER",
      through(castNode(operand, INTEGER)),
    );
  return isDecimal(type) && mayBeBinary(operand)
    ? rewritten(
        c,
        "CAST that keeps a double's digits",
        "it goes through text",
        through(fragment(["CAST(", " AS TEXT)"], [operand])),
      )
    : null;
}

export function numberRules(rules: Rules): RuleDifferences {
  const { operators, expressions } = rules;
  return {
    operators: {
      floorDiv: floorOfQuotient,
      mod: remainder,
      bitwiseAnd: onBits(operators.bitwiseAnd),
      bitwiseOr: onBits(operators.bitwiseOr),
    },
    expressions: { cast: (node, c) => conversion(node, c) ?? expressions.cast(node, c) },
    functions: {
      ...extremesOfSeveral(rules, true),
      ...extremesIgnoringNulls(true),
      ...functionPatterns({
        log2: ["CAST(log(2, CAST($1 AS NUMERIC)) AS FLOAT)"],
        round_half_away: ["CAST(round(CAST($1 AS NUMERIC)) AS FLOAT)", "CAST(round(CAST($1 AS NUMERIC), $2) AS FLOAT)"],
      }),
      round_half_even: roundToEven,
      div: wholeQuotient(truncatedQuotient),
      round: rounding,
      trunc: rounding,
      floor: rounding,
      ceil: rounding,
      ceiling: rounding,
      mod: (node, c) => (node.args.some(mayBeBinary) ? modAsOperator(node, c) : plainCall(node, c)),
      log: logarithm,
      sign: (node, c) =>
        rewritten(c, "sign() that gives an integer", "it is cast", `CAST(${plainCall(node, c)} AS INTEGER)`),
    },
  };
}
