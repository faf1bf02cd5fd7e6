// https://learn.microsoft.com/sql/t-sql/functions/mathematical-functions-transact-sql
import type { Compiler } from "../../../compiler/compiler.js";
import { plainCall } from "../../../compiler/render/expressions.js";
import { fitsItsType, isIntegerDivision, OPERATORS, sides } from "../../../compiler/render/operators.js";
import { bare, isPredicate } from "../../../compiler/render/precedence.js";
import { castTypeName } from "../../../compiler/render/type-names.js";
import type { Renderer, RuleDifferences, Rules } from "../../../compiler/rules.js";
import { fragment } from "../../../rewrites/build.js";
import { extremesIgnoringNulls } from "../../../rewrites/functions/extremes.js";
import { functionPatterns } from "../../../rewrites/functions/patterns.js";
import { hasType } from "../../../rewrites/inspect.js";
import { differs, rewritten, unsupported } from "../../../rewrites/notes.js";
import {
  callIn,
  castNode,
  castToFit,
  extremesOfSeveral,
  hasMorePlaces,
  wholeQuotient,
  withFirst,
} from "../../../rewrites/numbers/calls.js";
import { halfToEven } from "../../../rewrites/numbers/halves.js";
import { isCallOf } from "../../../sql/functions/all.js";
import type { BinaryNode, CallNode, CastNode, ExpressionNode } from "../../../sql/nodes/index.js";
import { representationOf } from "../../../sql/types/numbers/representation.js";
import { INTEGER, isInteger, storedType } from "../../../sql/types/sql-type.js";

// A plain NUMERIC has no decimal places here, so it would round a divisor that has some.
// https://learn.microsoft.com/sql/t-sql/data-types/decimal-and-numeric-transact-sql
function quotient(node: BinaryNode, c: Compiler): string {
  const { name, size } = storedType(node.right.type);
  if (name === "double" || (size !== null && fitsItsType(node.right))) return OPERATORS.div(node, c);
  const [left, right] = sides(node, c);
  if (isInteger(node.right.type)) return `${left} / CAST(${right} AS NUMERIC)`;
  const divisor = `CAST(${right} AS NUMERIC(28, 10))`;
  return `${left} / ${rewritten(c, "NUMERIC of any scale", "the divisor keeps ten decimal places", divisor)}`;
}

// https://learn.microsoft.com/sql/t-sql/language-elements/divide-transact-sql
function floorOfQuotient(node: BinaryNode, c: Compiler): string {
  if (!isIntegerDivision(node)) return OPERATORS.floorDiv(node, c);
  const [left, right] = sides(node, c);
  const sql = `CAST(FLOOR(${left} / CAST(${right} AS NUMERIC(19))) AS BIGINT)`;
  return rewritten(c, "division of integers that rounds down", "they are divided as decimals", sql);
}

// https://learn.microsoft.com/sql/t-sql/language-elements/modulo-transact-sql
function remainder(node: BinaryNode, c: Compiler): string {
  const sql = OPERATORS.mod(node, c);
  return hasType(node.left, "double") || hasType(node.right, "double")
    ? unsupported(c, "% for floating-point numbers", "Cast both sides to t.numeric(precision, scale).", sql)
    : sql;
}

// https://learn.microsoft.com/sql/t-sql/functions/cast-and-convert-transact-sql#truncating-and-rounding-results
function roundingCast({ type, operand }: CastNode, c: Compiler): string | null {
  if (!isInteger(type) || !hasMorePlaces(operand, 0)) return null;
  // ROUND keeps its argument's precision, which 9.5 would outgrow. A sum has one digit more.
  const sql = `CAST(round(${c.operand(operand)} + 0, 0) AS ${castTypeName(type, c)})`;
  return rewritten(c, "CAST that rounds", "round() comes first", sql);
}

/** A condition becomes an integer by itself, and `iif` has no type but that of its results. */
function isBit(value: ExpressionNode): boolean {
  const node = bare(value);
  if (node.kind === "call" && isCallOf(node, "iif")) return node.args.slice(1).every(isBit);
  return hasType(value, "boolean") && !isPredicate(value);
}

/** The call with its first argument cast, where `target` names a type for that argument. */
function casting(
  plain: Renderer<CallNode>,
  feature: string,
  target: (value: ExpressionNode) => string | false,
): Renderer<CallNode> {
  return (node, c) => {
    const type = node.args[0] && target(node.args[0]);
    if (!type) return plain(node, c);
    // In a fragment a condition would stay one, which is no value.
    const cast = (value: ExpressionNode): ExpressionNode =>
      fragment(["CAST(", ` AS ${type})`], [isPredicate(value) ? castNode(value, INTEGER) : value]);
    const sql = plain(withFirst(node, cast), c);
    return rewritten(c, `${node.name}() ${feature}`, `the value is cast to ${type}`, sql);
  };
}

export function numberRules(rules: Rules): RuleDifferences {
  // https://learn.microsoft.com/sql/t-sql/functions/max-transact-sql
  const ofBit = (name: string): Renderer<CallNode> =>
    casting(callIn(rules, name), "of BIT", (value) => isBit(value) && "INTEGER");
  // It gives the type of its first argument. https://learn.microsoft.com/sql/t-sql/functions/power-transact-sql
  const power = (name: string): Renderer<CallNode> =>
    casting(
      callIn(rules, name),
      "that keeps every fraction",
      (value) => representationOf(value) !== "binary" && "FLOAT",
    );
  return {
    operators: { div: quotient, floorDiv: floorOfQuotient, mod: remainder },
    expressions: { cast: (node, c) => roundingCast(node, c) ?? rules.expressions.cast(node, c) },
    functions: {
      // https://learn.microsoft.com/sql/t-sql/functions/logical-functions-greatest-transact-sql
      ...extremesOfSeveral({ ...rules, functions: { min: ofBit("min"), max: ofBit("max") } }, true),
      ...extremesIgnoringNulls(true),
      div: wholeQuotient(functionPatterns({ div: ["round($$1 / $$2, 0, 1)"] }).div!),
      // DEGREES and RADIANS give their argument's type. https://learn.microsoft.com/sql/t-sql/functions/degrees-transact-sql
      ...functionPatterns({
        degrees: ["DEGREES(CAST($1 AS FLOAT))"],
        radians: ["RADIANS(CAST($1 AS FLOAT))"],
        round_half_away: ["round(CAST($1 AS FLOAT), 0)", "round(CAST($1 AS FLOAT), $2)"],
        log2: ["LOG($1, 2)"],
        atan2: ["ATN2($1, $2)"],
      }),
      ...halfToEven((sql) => `round(${sql}, 0)`),
      sum: ofBit("sum"),
      // https://learn.microsoft.com/sql/t-sql/functions/avg-transact-sql
      avg: casting(
        callIn(rules, "avg"),
        "of integers that keeps the fraction",
        (value) => (isInteger(value.type) || hasType(value, "boolean")) && "FLOAT",
      ),
      power: power("power"),
      pow: power("pow"),
      // https://learn.microsoft.com/sql/t-sql/functions/round-transact-sql
      ...functionPatterns({ trunc: ["round($1, 0, 1)", "round($1, $2, 1)"] }),
      // https://learn.microsoft.com/sql/t-sql/functions/log-transact-sql
      log: (node, c) =>
        differs(
          c,
          "log()",
          "takes the base of log() last, and e without one. Use func.ln() or func.log10().",
          plainCall(node, c),
        ),
    },
    clauses: { assigned: (value, type) => (isInteger(type) ? castToFit(value, type) : value) },
  };
}
