// https://duckdb.org/docs/stable/sql/functions/aggregates and window_functions
import type { Compiler } from "../../../compiler/compiler.js";
import { EXPRESSIONS, plainCall } from "../../../compiler/render/expressions.js";
import type { Renderer, RuleDifferences } from "../../../compiler/rules.js";
import { checkFraction, ORDERED_SETS, statisticOf } from "../../../rewrites/aggregates/statistics.js";
import { innerCall, orderInsideCall, withSeparator } from "../../../rewrites/functions/aggregates.js";
import { functionPatterns } from "../../../rewrites/functions/patterns.js";
import { byName, lackingFunctions, renamedFunctions } from "../../../rewrites/functions/vocabulary.js";
import { hasType } from "../../../rewrites/inspect.js";
import { rewritten, unsupported } from "../../../rewrites/notes.js";
import { castNode, hasMorePlaces, withFirst } from "../../../rewrites/numbers/calls.js";
import { isCallOf, traitsOf } from "../../../sql/functions/all.js";
import type { CallNode, ExpressionNode, WithinGroupNode } from "../../../sql/nodes/index.js";
import { exactScale, scaleOf } from "../../../sql/types/numbers/decimals.js";
import { DOUBLE, INTEGER, type SqlType, type TypeName } from "../../../sql/types/sql-type.js";
import { withScale } from "./decimals.js";

/** Casts a first argument of the type `from`. */
function casting(from: TypeName, to: SqlType): Renderer<CallNode> {
  return (node, c) => {
    if (!node.args[0] || !hasType(node.args[0], from)) return plainCall(node, c);
    const call = withFirst(node, (value) => castNode(value, to));
    return rewritten(c, `usual ${node.name}() of this type`, "the value is cast", plainCall(call, c));
  };
}

const asDouble = (key: ExpressionNode): ExpressionNode =>
  key.kind === "ordering" ? { ...key, operand: asDouble(key.operand) } : castNode(key, DOUBLE);

function withinGroup(node: WithinGroupNode, c: Compiler): string {
  const call = innerCall(node);
  const statistic = statisticOf(node, ORDERED_SETS);
  if (statistic) checkFraction(statistic, c);
  if (traitsOf(call).window)
    return unsupported(
      c,
      `${call.name}() of a given value`,
      "Count the rows before it.",
      EXPRESSIONS.withinGroup(node, c),
    );
  if (!isCallOf(call, "percentile_cont") || !node.orderBy.some((key) => hasType(key, "numeric")))
    return orderInsideCall(node, c, -1) ?? EXPRESSIONS.withinGroup(node, c);
  const sql = EXPRESSIONS.withinGroup({ ...node, orderBy: node.orderBy.map(asDouble) }, c);
  return rewritten(c, "places for a value between two decimals", "they are cast to DOUBLE", sql);
}

/** The default is cast to the type of the value, which must therefore have room for it. */
function shifted(node: CallNode, c: Compiler): string {
  const [value, , fallback] = node.args;
  const scale = value ? scaleOf(value) : null;
  if (scale === null || !fallback || !hasMorePlaces(fallback, scale)) return plainCall(node, c);
  const places = exactScale(node.type);
  const call = withFirst(node, (first) => (places === null ? castNode(first, DOUBLE) : withScale(first, places)));
  return rewritten(c, `common type in ${node.name}()`, "the value is cast", plainCall(call, c));
}

export function functionRules(): RuleDifferences {
  return {
    expressions: { withinGroup },
    functions: {
      ...lackingFunctions({
        [`to_tsvector to_tsquery plainto_tsquery phraseto_tsquery websearch_to_tsquery ts_rank ts_rank_cd ts_headline
          setweight`]: "contains() or regexpMatch()",
        "hstore akeys avals": "t.json()",
        last_insert_rowid: "returning()",
      }),
      ...renamedFunctions({ nvl: "coalesce", iif: "if", every: "bool_and", rand: "random", newid: "uuid" }),
      ...functionPatterns({
        array_length: ["nullif(array_length($1), 0)", "nullif(array_length($1, $2), 0)"],
        string_to_array: ["CASE WHEN $$1 = '' THEN [] ELSE string_split($1, $2) END"],
      }),
      ...byName({ "listagg aggregate_strings": "string_agg" }, (name): Renderer<CallNode> => {
        return (node, c) => plainCall(withSeparator(node), c, name);
      }),
      lag: shifted,
      lead: shifted,
      avg: casting("boolean", INTEGER),
      // Between two decimals it would have no more places than they do.
      median: casting("numeric", DOUBLE),
    },
  };
}
