// Division, rounding and casts. https://www.sqlite.org/lang_mathfunc.html and lang_corefunc.html#round
import type { Compiler } from "../../../compiler/compiler.js";
import { plainCall } from "../../../compiler/render/expressions.js";
import { isIntegerDivision, OPERATORS, sides } from "../../../compiler/render/operators.js";
import { castTypeName } from "../../../compiler/render/type-names.js";
import type { Renderer, RuleDifferences, Rules } from "../../../compiler/rules.js";
import { hasType } from "../../../rewrites/inspect.js";
import { differs, rewritten } from "../../../rewrites/notes.js";
import {
  castToFit,
  hasMorePlaces,
  modAsOperator,
  wholeAlready,
  wholeQuotient,
} from "../../../rewrites/numbers/calls.js";
import { halfToEven } from "../../../rewrites/numbers/halves.js";
import type { BinaryNode, CallNode, CastNode, ExpressionNode } from "../../../sql/nodes/index.js";
import { binary } from "../../../sql/nodes/operator-nodes.js";
import { exactScale, isDecimal, scaleOf } from "../../../sql/types/numbers/decimals.js";
import { placesOf } from "../../../sql/types/numbers/places.js";
import { representationOf } from "../../../sql/types/numbers/representation.js";
import { isInteger, storedType } from "../../../sql/types/sql-type.js";
import { asDecimal, inUnits, powerOfTen } from "./decimals.js";

/** Past this many places after the last one that is kept, a quotient's digits are taken for binary noise. */
const GUARD_PLACES = 6;

function divide(node: BinaryNode, c: Compiler): string {
  const [left, right] = sides(node, c);
  return `${left} / (${right} + 0.0)`;
}

function floorOfQuotient(node: BinaryNode, c: Compiler): string {
  if (!isIntegerDivision(node)) {
    const units = inUnits(node, c);
    return `floor(${units ? `${units[0]} / ${units[1]}` : divide(node, c)})`;
  }
  if (!hasType(node, "bigInteger")) return `CAST(floor(${divide(node, c)}) AS INTEGER)`;
  // A double would lose a bigint's last digits. The quotient is one too high where the remainder's sign is not the divisor's.
  const [left, right] = sides(node, c);
  return `(${left} / ${right} - (${left} % ${right} * sign(${right}) < 0))`;
}

function truncatedQuotient({ type, args }: CallNode, c: Compiler): string {
  const quotient = binary("div", args[0]!, args[1]!, type);
  const units = inUnits(quotient, c);
  const sql = units ? `${units[0]} / ${units[1]}` : sides(quotient, c).join(" / ");
  return rewritten(c, "div()", "a cast drops the fraction", `CAST(${sql} AS INTEGER)`);
}

function remainder(node: BinaryNode, c: Compiler): string {
  if (!hasType(node, "double", "numeric")) return OPERATORS.mod(node, c);
  const units = inUnits(node, c);
  const sql = units ? `mod(${units[0]}, ${units[1]}) / ${units[2]}` : `mod(${c.list([node.left, node.right])})`;
  return rewritten(c, "% for fractions", "mod() stands in", sql);
}

/**
 * Rounds or cuts a number by moving the point first. That serves for places before the point, and for a decimal such as
 * 2.675, whose double is a little less.
 */
function atPlaces(name: "round" | "trunc", value: ExpressionNode, places: number, c: Compiler): string {
  const unit = `${powerOfTen(Math.abs(places))}.0`;
  const [there, back] = places < 0 ? ["/", "*"] : ["*", "/"];
  const moved = places === 0 ? c.render(value) : `${c.operand(value)} ${there} ${unit}`;
  const scale = value.kind === "bind" ? null : scaleOf(value);
  const isNoisy = representationOf(value) === "exact" && (scale === null || places > 0);
  const whole = `${name}(${isNoisy ? `round(${moved}, ${scale === null ? GUARD_PLACES : scale - places})` : moved})`;
  return places === 0 ? whole : `(${whole} ${back} ${unit})`;
}

function rounding(name: "round" | "trunc"): Renderer<CallNode> {
  return (node, c) => {
    const [value, given] = node.args;
    if (!value || node.args.length > 2) return plainCall(node, c);
    // Any column can hold a fraction here, so only a bigint, whose digits a double would lose, is taken at its word.
    const whole = hasType(value, "bigInteger") ? wholeAlready(node, c) : null;
    if (whole !== null) return whole;
    const places = placesOf(given);
    if (places === null) return byUnknownPlaces(name, node, c);
    const isExact = representationOf(value) === "exact";
    const keepsAll = isExact && !hasMorePlaces(value, places) && places >= 0;
    const isRight = !isExact || keepsAll || (places === 0 && scaleOf(value) !== null);
    if (isRight && (name === "round" ? places >= 0 : !given)) return plainCall(node, c);
    const sql = keepsAll ? c.operand(value) : atPlaces(name, value, places, c);
    const feature = `${name}() ${places < 0 ? "before the point" : "to exact places"}`;
    return rewritten(c, feature, "the point is moved and moved back", asTypeOf(node, sql));
  };
}

function byUnknownPlaces(name: "round" | "trunc", node: CallNode, c: Compiler): string {
  const [value, places] = node.args as [ExpressionNode, ExpressionNode];
  const isExact = representationOf(value) === "exact";
  if (name === "round" && !isExact) return plainCall(node, c);
  const unit = `power(10, ${c.render(places)})`;
  const moved = `${c.operand(value)} * ${unit}`;
  const sql = `(${name}(${isExact ? `round(${moved}, ${GUARD_PLACES})` : moved}) / ${unit})`;
  const whole = isInteger(node.type) ? `round${sql}` : sql;
  return rewritten(c, `${name}() to exact places`, "the point is moved and moved back", asTypeOf(node, whole));
}

const asTypeOf = ({ type }: CallNode, sql: string): string => (isInteger(type) ? `CAST(${sql} AS INTEGER)` : sql);

// A cast to an integer cuts the fraction off, and one to a decimal ignores the scale.
// https://www.sqlite.org/lang_expr.html#castexpr
function roundingCast(node: CastNode, c: Compiler): string | null {
  const { type, operand } = node;
  const scale = isInteger(type) || (isDecimal(type) && storedType(type).size !== null) ? exactScale(type) : null;
  if (scale === null || !hasMorePlaces(operand, scale)) return null;
  const isPlain = scale > 0 && representationOf(operand) !== "exact";
  const rounded = isPlain ? `round(${c.render(operand)}, ${scale})` : atPlaces("round", operand, scale, c);
  if (!isInteger(type)) return asDecimal(rounded, c);
  return rewritten(c, "CAST that rounds", "round() comes first", `CAST(${rounded} AS ${castTypeName(type, c)})`);
}

export function numberRules({ expressions }: Rules): RuleDifferences {
  return {
    operators: {
      div: divide,
      floorDiv: (node, c) =>
        rewritten(c, "division that rounds down", "other SQL finds the floor", floorOfQuotient(node, c)),
      mod: remainder,
    },
    expressions: { cast: (node, c) => roundingCast(node, c) ?? expressions.cast(node, c) },
    functions: {
      round: rounding("round"),
      round_half_away: (node, c) => plainCall(node, c, "round"),
      ...halfToEven((sql) => `round(${sql})`),
      trunc: rounding("trunc"),
      mod: (node, c) => (exactScale(node.type) === null ? plainCall(node, c) : modAsOperator(node, c)),
      div: wholeQuotient(truncatedQuotient),
      random: (node, c) =>
        differs(
          c,
          "random()",
          "gives a 64-bit integer from random(). Use func.rand() for a fraction.",
          plainCall(node, c),
        ),
      // The low 53 bits, which a double holds exactly.
      rand: (_, c) =>
        rewritten(c, "rand()", "random() is scaled", "((random() & 9007199254740991) / 9007199254740992.0)"),
    },
    clauses: { assigned: castToFit },
  };
}
