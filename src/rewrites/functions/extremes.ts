// The greatest and the least of the values that are not NULL.
import type { Renderer, Rules } from "../../compiler/rules.js";
import { plainCall } from "../../compiler/render/expressions.js";
import { calledName } from "../../sql/functions/all.js";
import type { CallNode, ExpressionNode } from "../../sql/nodes/index.js";
import { rewritten } from "../notes.js";
import { byName } from "./vocabulary.js";

// The lowest limit is SQLite's. https://www.sqlite.org/limits.html#max_function_arg
const MAX_ARGUMENTS = 100;

/** `greatest(greatest(a, b), c)` is `greatest(a, b, c)`, which repeats far less. */
function operandsOf(call: CallNode): readonly ExpressionNode[] {
  const isSame = (node: ExpressionNode): node is CallNode => calledName(node) === calledName(call);
  let operands = call.args;
  while (operands.some(isSame)) {
    const opened = operands.flatMap((each) => (isSame(each) ? each.args : [each]));
    if (opened.length > MAX_ARGUMENTS) break;
    operands = opened;
  }
  return operands;
}

/** The database's `own` function gives NULL where any argument is, so each argument falls back on the others. */
export function extremeWithFallbacks(own: string): Renderer<CallNode> {
  return (node, c) => {
    const { name } = node;
    const values = operandsOf(node).map((each) => c.render(each));
    c.growth.check(values.length * values.reduce((length, value) => length + value.length, 0));
    const filled = values.map((value, index) => `coalesce(${[value, ...values.toSpliced(index, 1)].join(", ")})`);
    const sql = values.length > 1 ? `${own}(${filled.join(", ")})` : `(${values[0]})`;
    return rewritten(c, `${name}()`, `${own}() stands in`, sql);
  };
}

/** `skipsNulls` says that the database's `greatest` and `least` pass over a NULL by themselves. */
export function extremesIgnoringNulls(skipsNulls: boolean): Rules["functions"] {
  return byName({ greatest_ignore_nulls: "greatest", least_ignore_nulls: "least" }, (own): Renderer<CallNode> =>
    skipsNulls ? (node, c) => plainCall(node, c, own) : extremeWithFallbacks(own),
  );
}
