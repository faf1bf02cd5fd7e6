// https://www.sqlite.org/lang_aggfunc.html and windowfunctions.html
import type { Compiler } from "../../../compiler/compiler.js";
import { plainCall } from "../../../compiler/render/expressions.js";
import type { Rules } from "../../../compiler/rules.js";
import { formula, startsWithPartition, typed, valueWhen } from "../../../rewrites/aggregates/nodes.js";
import type { AggregateRules } from "../../../rewrites/aggregates/select.js";
import { ORDERED_SETS, SPREADS } from "../../../rewrites/aggregates/statistics.js";
import {
  distinctAsFirstRows,
  orderAsWindowOrder,
  statisticsAsWindows,
  type WindowRewrite,
} from "../../../rewrites/aggregates/windows.js";
import { callNode } from "../../../rewrites/build.js";
import { isDistinct, withoutOrder, withSeparator } from "../../../rewrites/functions/aggregates.js";
import { lackingFunctions } from "../../../rewrites/functions/vocabulary.js";
import { rewritten } from "../../../rewrites/notes.js";
import { isCallOf, traitsOf } from "../../../sql/functions/all.js";
import type { CallNode, ExpressionNode, UnaryNode } from "../../../sql/nodes/index.js";
import { rawNode } from "../../../sql/nodes/query-nodes.js";

/**
 * As rows leave a frame, group_concat() loses the separators of empty strings. So no value is left empty: each brings
 * its separator, and the first of those is cut off.
 */
const joinedInMovingFrame: WindowRewrite = (window) => {
  const { operand } = window;
  const call = operand.kind === "filter" ? operand.operand : operand;
  if (call.kind !== "call" || traitsOf(call).collects !== "text" || startsWithPartition(window)) return null;
  const [given, separator] = withSeparator(call).args as [ExpressionNode, ExpressionNode];
  // A fragment is what a rewrite has already written.
  if (given.kind === "text" || isDistinct(given)) return null;
  const value = operand.kind === "filter" ? valueWhen(operand.condition, given) : given;
  const joined = { ...window, operand: callNode("group_concat", [formula`${separator} || ${value}`, rawNode("''")]) };
  const count = { ...window, operand: callNode("count", [value]) };
  const text = formula`CASE WHEN ${count} > 0 THEN substr(coalesce(${joined}, ''), length(${separator}) + 1) END`;
  return {
    feature: "sure way to join empty strings in a moving frame",
    how: "each value brings its separator",
    node: typed(window.type, text),
  };
};

export const AGGREGATE_RULES: AggregateRules = {
  lacking: [...ORDERED_SETS, ...SPREADS],
  windows: [
    statisticsAsWindows([...ORDERED_SETS, ...SPREADS]),
    distinctAsFirstRows,
    orderAsWindowOrder,
    joinedInMovingFrame,
  ],
};

/** A noncharacter ends each value, and so tells the commas between the values from those within them. */
const END = "char(64976)";

/** DISTINCT takes no separator. An ORDER BY has been written after that. */
function joinDistinct(values: UnaryNode, last: ExpressionNode, c: Compiler): string {
  const [separator, order] = withoutOrder(last);
  const keys = order.length > 0 ? ` ORDER BY ${c.list(order)}` : "";
  const joined = `group_concat(DISTINCT ${c.operand(values.operand)} || ${END}${keys})`;
  const sql = `replace(replace(${joined}, ${END} || ',', ${c.render(separator)}), ${END}, '')`;
  return rewritten(c, "DISTINCT with a separator", "its commas are replaced", sql);
}

function joinStrings(node: CallNode, c: Compiler, name = node.name): string {
  return hasDistinctAndSeparator(node)
    ? joinDistinct(node.args[0] as UnaryNode, node.args[1]!, c)
    : plainCall(node, c, name);
}

export function hasDistinctAndSeparator(call: CallNode): boolean {
  return (
    traitsOf(call).collects === "text" &&
    isDistinct(call.args[0]) &&
    (call.args.length === 2 || isCallOf(call, "listagg"))
  );
}

function asGroupConcat(node: CallNode, c: Compiler): string {
  return rewritten(c, `${node.name}()`, "group_concat() stands in", joinStrings(node, c, "group_concat"));
}

export function aggregateFunctions(): Rules["functions"] {
  return {
    // What the rules above leave over.
    ...lackingFunctions({
      "median stddev stddev_pop stddev_samp variance var_pop var_samp":
        "it on numbers in a select(), over whole groups",
    }),
    aggregate_strings: (node, c) => joinStrings(node, c, "group_concat"),
    group_concat: joinStrings,
    string_agg: (node, c) => (node.args.length === 1 ? asGroupConcat : joinStrings)(node, c),
    listagg: (node, c) => asGroupConcat(withSeparator(node), c),
  };
}
