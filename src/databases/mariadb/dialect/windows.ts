import type { Compiler } from "../../../compiler/compiler.js";
import { asDouble, formula } from "../../../rewrites/aggregates/nodes.js";
import { SPREADS } from "../../../rewrites/aggregates/statistics.js";
import { innerCall, isDistinct, overWithoutDistinct } from "../../../rewrites/functions/aggregates.js";
import { hasPart, hasType } from "../../../rewrites/inspect.js";
import { rewritten, unsupported } from "../../../rewrites/notes.js";
import { SAME_FOR_ALL } from "../../../rewrites/queries/constant-keys.js";
import { calledName, isCallOf, traitsOf } from "../../../sql/functions/all.js";
import type { AnyNode, CallNode, ExpressionNode, OverNode } from "../../../sql/nodes/index.js";
import { rawNode } from "../../../sql/nodes/query-nodes.js";
import { lacking, type Lacking, notAWindowFunction, withoutIdleNullOrder } from "../../mysql/dialect/windows.js";
import { withOwnSort } from "./window-sorts.js";

function alsoLacking({ operand }: OverNode): Lacking | null {
  const call = innerCall(operand);
  return traitsOf(call).collects === "json" ? notAWindowFunction(calledName(call)) : null;
}

/** The default stands in where there is no such row, and not where that row holds NULL. */
function withDefault(node: OverNode, call: CallNode, c: Compiler): string {
  const [value, count, otherwise] = call.args as [ExpressionNode, ExpressionNode, ExpressionNode];
  const shifted = (argument: ExpressionNode): OverNode => ({ ...node, operand: { ...call, args: [argument, count] } });
  const missing = formula`${shifted(rawNode("1"))} IS NULL`;
  const sql = c.render({
    kind: "case",
    type: node.type,
    conditions: [missing],
    results: [otherwise],
    otherwise: shifted(value),
  });
  return rewritten(c, `default in ${calledName(call)}()`, "a CASE gives it", sql);
}

const rounds = (part: AnyNode): boolean => part.kind === "call" && isCallOf(part, "floor", "ceil", "round", "trunc");

/** A window keeps four places more than its values have, and a rounded double has few. Null where no digit is lost. */
function withAllDigits(call: ExpressionNode): ExpressionNode | null {
  if (call.kind === "filter") {
    const operand = withAllDigits(call.operand);
    return operand && { ...call, operand };
  }
  if (call.kind !== "call" || !isCallOf(call, "avg", ...SPREADS)) return null;
  const value = call.args[0]!;
  const loses = hasType(value, "double") ? value.kind !== "cast" && hasPart(value, rounds) : !isCallOf(call, "avg");
  return loses && !isDistinct(value) ? { ...call, args: [asDouble(value)] } : null;
}

/** What MariaDB takes in another form. */
function inAnotherForm(node: OverNode, c: Compiler): string | null {
  const { operand, orderBy, frame } = node;
  const name = calledName(innerCall(operand));
  const { window } = traitsOf(operand);
  // https://mariadb.com/docs/server/reference/sql-functions/special-functions/window-functions/window-functions-overview
  if (window === "offset" && operand.kind === "call" && operand.args.length > 2) return withDefault(node, operand, c);
  const apart = c.scope.select && withOwnSort(node, c.scope.select);
  if (apart)
    return rewritten(
      c,
      "window whose keys start those of two others",
      "one more key keeps their sorts apart",
      c.render(apart),
    );
  const widened = withAllDigits(operand);
  if (widened) {
    const sql = c.render({ ...node, operand: widened });
    return rewritten(c, `${name}() over a window to more than four further places`, "the value is cast", sql);
  }
  const needsOrder = window === "offset" || (window === "ranking" && !isCallOf(operand, "row_number", "ntile"));
  if (needsOrder && orderBy.length === 0) {
    const sql = c.render({ ...node, orderBy: [SAME_FOR_ALL] });
    return rewritten(c, `${name}() without an order`, "it is ordered by a constant", sql);
  }
  // https://mariadb.com/docs/server/reference/sql-functions/special-functions/window-functions/window-frames
  if (frame && window === "ranking")
    return rewritten(
      c,
      `frame for ${name}()`,
      "it is left out: it changes nothing",
      c.render({ ...node, frame: null }),
    );
  if (frame?.unit !== "RANGE" || !(frame.startDistance ?? frame.endDistance) || c.inlineValues) return null;
  return rewritten(
    c,
    "parameter in a RANGE frame",
    "the values are inline",
    c.inlined(() => overWithoutDistinct(node, c)),
  );
}

export function renderWindow(given: OverNode, c: Compiler): string {
  const node = withoutIdleNullOrder(given);
  const missing = lacking(node) ?? alsoLacking(node);
  if (missing) return unsupported(c, ...missing, overWithoutDistinct(node, c));
  return inAnotherForm(node, c) ?? overWithoutDistinct(node, c);
}
