import type { Compiler } from "../../../compiler/compiler.js";
import type { RuleDifferences, Rules } from "../../../compiler/rules.js";
import { extremesIgnoringNulls } from "../../../rewrites/functions/extremes.js";
import { functionPatterns } from "../../../rewrites/functions/patterns.js";
import { hasType } from "../../../rewrites/inspect.js";
import { rewritten } from "../../../rewrites/notes.js";
import { extremeOfAll, extremesOfSeveral } from "../../../rewrites/numbers/calls.js";
import type { CastNode } from "../../../sql/nodes/index.js";
import { isInteger } from "../../../sql/types/sql-type.js";

const NOT_FINITE: Readonly<Record<string, string>> = {
  "9e999": "BINARY_DOUBLE_INFINITY",
  "-9e999": "-BINARY_DOUBLE_INFINITY",
  "'NaN'": "BINARY_DOUBLE_NAN",
};

// A literal is a NUMBER, from 1e-130 to below 1e126, unless a "d" makes it a double.
// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Literals.html
function doubleLiteral(literal: string): string {
  const size = Math.abs(Number(literal));
  return NOT_FINITE[literal] ?? (size >= 1e126 || (size > 0 && size < 1e-130) ? `${literal}d` : literal);
}

// A boolean is 0 or 1. https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/SIGN.html
function toBoolean(node: CastNode, c: Compiler): string | null {
  const { operand } = node;
  if (!hasType(node, "boolean") || !(isInteger(operand.type) || hasType(operand, "double", "numeric"))) return null;
  return rewritten(c, "CAST to boolean", "every number but 0 becomes 1", `ABS(SIGN(${c.render(operand)}))`);
}

export function numberRules(rules: Rules): RuleDifferences {
  return {
    expressions: { cast: (node, c) => toBoolean(node, c) ?? rules.expressions.cast(node, c) },
    // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/GREATEST.html
    functions: {
      ...extremesOfSeveral(rules, false),
      ...extremesIgnoringNulls(false),
      greatest: extremeOfAll,
      least: extremeOfAll,
      ...functionPatterns({
        div: ["TRUNC($$1 / $$2)"],
        // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/ROUND_TIES_TO_EVEN-number.html
        round_half_even: ["ROUND_TIES_TO_EVEN($1)", "ROUND_TIES_TO_EVEN($1, $2)"],
        round_half_away: ["ROUND(CAST($1 AS NUMBER))", "ROUND(CAST($1 AS NUMBER), $2)"],
        log2: ["LOG(2, $1)"],
        degrees: ["($$1 * 180 / ACOS(-1))"],
        radians: ["($$1 * ACOS(-1) / 180)"],
      }),
    },
    literals: { double: doubleLiteral, numeric: doubleLiteral },
  };
}
