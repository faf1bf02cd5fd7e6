import { isCallOf, traitsOf } from "../../sql/functions/all.js";
import { chainItems } from "../../sql/nodes/chain.js";
import type { BinaryOperator, CallNode, ColumnNode, ExpressionNode, FrameNode } from "../../sql/nodes/index.js";
import { bare } from "../render/precedence.js";
import type { Risk, RiskFinder } from "./caveat.js";
import { type Context, contextOfRows, OUTERMOST } from "./context.js";
import { conjuncts, constantOf, MAX_DEPTH, originsOf, originsOfKey } from "./origins.js";
import { canBeZero, DIVISIONS } from "./signs.js";

const RISK: Risk = { behavior: "nullOrder", advice: "Add nullsFirst() or nullsLast() to the sort key." };

const NULL_SAFE: readonly BinaryOperator[] = ["is", "isNot", "isDistinctFrom", "isNotDistinctFrom"];
const STRICT_TESTS: readonly BinaryOperator[] = ["eq", "ne", "lt", "le", "gt", "ge", "in", "regexp", "match"];

/** Whether the condition cannot be true where the value is NULL. */
function rejectsNull(condition: ExpressionNode, value: ExpressionNode): boolean {
  if (condition.kind === "between") return bare(condition.operand) === value;
  if (condition.kind === "like") return bare(condition.left) === value;
  if (condition.kind !== "binary") return condition === value;
  const { operator, left, right } = condition;
  if (operator === "isNot") return bare(left) === value && constantOf(right) === null;
  return STRICT_TESTS.includes(operator) && (bare(left) === value || bare(right) === value);
}

function columnCanBeNull(column: ColumnNode, { optional }: Context, depth: number): boolean {
  if (optional === "all" || (column.source && optional.includes(column.source))) return true;
  const { source } = column;
  if (source?.kind === "series") return false;
  if (source?.kind === "values") {
    const { keys, cells } = source.rows;
    const isOurs = (index: number): boolean => keys[index % keys.length] === column.key;
    return cells.some((cell, index) => isOurs(index) && (cell == null || typeof cell === "object"));
  }
  const origins = originsOf(column);
  if (origins.length === 0) return column.definition?.nullable ?? true;
  return origins.some(({ item, select }) => canBeNull(item, contextOfRows(select, OUTERMOST), depth + 1));
}

function callCanBeNull(call: CallNode, context: Context, isNullable: (part: ExpressionNode) => boolean): boolean {
  const { aggregate, window, result } = traitsOf(call);
  if (isCallOf(call, "count", "total", "grouping", "random", "pi", "now", "current_date") || window === "ranking")
    return false;
  if (isCallOf(call, "coalesce", "ifnull", "greatest", "least")) return call.args.every(isNullable);
  if (isCallOf(call, "sum", "avg", "min", "max")) return !context.grouped || call.args.some(isNullable);
  if (aggregate || window || (result.typing !== "strict" && result.typing !== "first")) return true;
  return call.args.some(isNullable);
}

export function canBeNull(wrapped: ExpressionNode, context: Context, depth = 0): boolean {
  const node = bare(wrapped);
  if (depth > MAX_DEPTH) return true;
  if (conjuncts(context.holds).some((condition) => rejectsNull(condition, node))) return false;
  const isNullable = (part: ExpressionNode): boolean => canBeNull(part, context, depth + 1);
  switch (node.kind) {
    case "column":
      return columnCanBeNull(node, context, depth);
    case "bind":
    case "keyword":
      return constantOf(node) == null;
    case "binary":
      if (NULL_SAFE.includes(node.operator)) return false;
      if (DIVISIONS.includes(node.operator) && canBeZero(node.right, context)) return true;
      return isNullable(node.left) || isNullable(node.right);
    case "like":
      return isNullable(node.left) || isNullable(node.right);
    case "between":
      return [node.operand, node.low, node.high].some(isNullable);
    case "logical":
    case "tuple":
      return node.items.some(isNullable);
    case "case":
      return node.otherwise === null || [...node.results, node.otherwise].some(isNullable);
    case "unary":
    case "cast":
    case "collate":
    case "extract":
    case "dateTrunc":
    case "dateFormat":
    case "ordering":
      return isNullable(node.operand);
    case "dateAdd":
      return isNullable(node.operand) || isNullable(node.interval);
    case "interval":
      return isNullable(node.amount) || (node.rest !== null && isNullable(node.rest));
    case "dateDiff":
      return isNullable(node.from) || isNullable(node.to);
    case "call":
      return callCanBeNull(node, context, isNullable);
    case "filter":
      return !isCallOf(node.operand, "count");
    case "over":
      // Without a frame of its own, a window holds at least the current row.
      return canBeNull(node.operand, { ...context, grouped: node.frame === null }, depth + 1);
    case "scalar": {
      const { query } = node;
      if (query.kind !== "select" || query.groupBy.length > 0 || query.having || query.offset) return true;
      return !query.items.every((item) => "type" in item && isCallOf(bare(item), "count"));
    }
    case "clock":
    case "exists":
      return false;
    default:
      return true;
  }
}

/** The keys that leave the place of NULL to the database. SQL written as text may name it. */
function openKeys(keys: readonly ExpressionNode[]): ExpressionNode[] {
  return keys
    .flatMap((key) => (key.kind !== "ordering" ? key : key.nulls === null ? key.operand : []))
    .filter((key) => key.kind !== "text" && constantOf(key) === undefined);
}

/** Such a frame holds rows by their distance from the current one, and NULL is at no distance from any value. */
function isBoundedRange(frame: FrameNode | null): boolean {
  return frame?.unit === "RANGE" && frame.start !== "UNBOUNDED PRECEDING" && frame.end !== "UNBOUNDED FOLLOWING";
}

export const nullOrderRisks: RiskFinder = (node, context) => {
  if (!("orderBy" in node)) return [];
  if (node.kind === "over" && isBoundedRange(node.frame) && !traitsOf(node.operand).window) return [];
  let keys = openKeys(node.orderBy);
  if (node.kind === "select" || node.kind === "compound") {
    const origins = keys.flatMap((key) => originsOfKey(key, node));
    return origins.some(({ item, select }) => canBeNull(item, contextOfRows(select, context))) ? [RISK] : [];
  }
  if (node.kind === "update" || node.kind === "delete") {
    const matched = { ...context, holds: [...context.holds, ...chainItems(node.where)] };
    return keys.some((key) => canBeNull(key, matched)) ? [RISK] : [];
  }
  const call = node.operand.kind === "filter" ? node.operand.operand : node.operand;
  if (node.kind === "withinGroup" && call.kind === "call") {
    // These leave NULLs out before they sort.
    const { orderedSet, collects } = traitsOf(call);
    if (orderedSet) return [];
    if (collects === "text") keys = keys.filter((key) => key !== call.args[0]);
  }
  return keys.some((key) => canBeNull(key, context)) ? [RISK] : [];
};
