import type { Compiler } from "../../../compiler/compiler.js";
import { withComparableTuples } from "../../../compiler/render/dates.js";
import { EXPRESSIONS } from "../../../compiler/render/expressions.js";
import { bare } from "../../../compiler/render/precedence.js";
import type { Rules } from "../../../compiler/rules.js";
import { withoutArrays } from "../../../rewrites/expressions/postgres-only.js";
import { innerCall, orderInsideCall, overWithoutDistinct } from "../../../rewrites/functions/aggregates.js";
import { filterAsCase } from "../../../rewrites/functions/filter.js";
import { keepingNullUnmatched } from "../../../rewrites/functions/search.js";
import { hasType } from "../../../rewrites/inspect.js";
import { differs, rewritten, unsupported } from "../../../rewrites/notes.js";
import { isQuantified } from "../../../sql/builders/expressions/operators.js";
import type { CastNode } from "../../../sql/nodes/index.js";
import { isText, storedType } from "../../../sql/types/sql-type.js";
import { hasDistinctAndSeparator } from "./aggregates.js";
import { renderMember } from "./json.js";
import { renderQuantified } from "./quantified.js";

// CAST knows five storage classes, and reads any other type's name as NUMERIC.
// https://www.sqlite.org/lang_expr.html#castexpr
function conversion({ type, operand }: CastNode, c: Compiler): string | false {
  const value = (): string => c.render(operand);
  const { name } = storedType(type);
  switch (name) {
    case "json":
    case "jsonb":
      return operand.kind !== "bind" && `json(${value()})`;
    case "uuid":
      return isText(operand.type) && `lower(replace(${value()}, '-', ''))`;
    case "boolean":
      if (isText(operand.type)) return `(lower(${value()}) IN ('t', 'true', 'y', 'yes', 'on', '1'))`;
      return !hasType(operand, "boolean") && `(${c.operand(operand)} != 0)`;
    default:
      return false;
  }
}

function castCaveat(node: CastNode): string | false {
  const { operand } = node;
  if (hasType(node, "json", "jsonb")) return "casts JSON to a number. Use typeCoerce()";
  const shortens = isText(node.type) && storedType(node.type).size !== null && isText(operand.type);
  return shortens && "does not shorten in a cast. Use func.substr()";
}

function renderCast(node: CastNode, c: Compiler): string {
  const converted = conversion(node, c);
  if (converted)
    return rewritten(c, `CAST to ${storedType(node.type).name}`, "a function converts the value", converted);
  const sql = EXPRESSIONS.cast(node, c);
  const caveat = castCaveat(node);
  return caveat ? differs(c, "CAST", `${caveat}.`, sql) : sql;
}

export function sqliteExpressions(): Partial<Rules["expressions"]> {
  const plain = withoutArrays(renderMember);
  return {
    ...plain,
    unary: (node, c) => keepingNullUnmatched(node, plain.unary(node, c), c),
    binary(node, c) {
      const subquery = isQuantified(node.right) && bare(node.right.operand);
      return subquery && subquery.kind === "scalar"
        ? renderQuantified(node, subquery, c)
        : EXPRESSIONS.binary(withComparableTuples(node, c), c);
    },
    cast: renderCast,
    // https://www.sqlite.org/windowfunctions.html
    over: overWithoutDistinct,
    // https://www.sqlite.org/lang_aggfunc.html
    // FILTER cannot follow what is written around such a call.
    filter: (node, c) => (hasDistinctAndSeparator(innerCall(node)) ? filterAsCase : EXPRESSIONS.filter)(node, c),
    withinGroup: (node, c) =>
      orderInsideCall(node, c, -1) ??
      unsupported(c, "WITHIN GROUP", "Rank the rows with a window function.", EXPRESSIONS.withinGroup(node, c)),
  };
}
