// https://dev.mysql.com/doc/refman/8.4/en/select.html
import type { Compiler } from "../../../../compiler/compiler.js";
import { fetchClause } from "../../../../compiler/render/clauses.js";
import { bare } from "../../../../compiler/render/precedence.js";
import { renderCompound, renderSelect, renderSetMember } from "../../../../compiler/render/queries.js";
import type { Placement } from "../../../../compiler/render/scope.js";
import { rewrittenSelect } from "../../../../rewrites/aggregates/select.js";
import { hasPart, hasType, isAggregate, isOneOf } from "../../../../rewrites/inspect.js";
import { rewritten, unsupported } from "../../../../rewrites/notes.js";
import { tiesNeedOrder, withDistinctOrder } from "../../../../rewrites/queries/checks.js";
import { keyExpression } from "../../../../rewrites/queries/constant-keys.js";
import { enclose } from "../../../../rewrites/queries/enclose.js";
import { withRepeatedKeysInline } from "../../../../rewrites/queries/grouped-parameters.js";
import { groupingSetsAsUnion, hasGroupingSets } from "../../../../rewrites/queries/grouping-sets.js";
import { needsNullsKey } from "../../../../rewrites/queries/nulls-order.js";
import { distinctOnAsRowNumber, fetchAsRank, hasDistinctOn, needsRank } from "../../../../rewrites/queries/ranked.js";
import { calledName } from "../../../../sql/functions/all.js";
import type { CompoundNode, ExpressionNode, QueryNode, SelectNode } from "../../../../sql/nodes/index.js";
import { binary } from "../../../../sql/nodes/operator-nodes.js";
import { itemExpressions, outputsOf } from "../../../../sql/nodes/outputs.js";
import { rawNode } from "../../../../sql/nodes/query-nodes.js";
import { AGGREGATE_RULES } from "../aggregates.js";
import { has } from "../features.js";
import { fullJoinAsUnion, splittableJoin } from "./full-join.js";
import { renderGrouped } from "./grouped-expressions.js";

/** The largest LIMIT, which stands for none. */
export const ALL_ROWS = "18446744073709551615";

const isComputed = (count: ExpressionNode | null): boolean =>
  count !== null && !isOneOf(bare(count).kind, "bind", "text");

function rowCounts(node: QueryNode, c: Compiler): string {
  // https://mariadb.com/docs/server/reference/sql-statements/data-manipulation/selecting-data/select-offset-fetch
  if (node.fetch && has(c, "fetch")) return tiesNeedOrder(node, fetchClause(node, c), c);
  const skip = node.offset ? `${c.render(node.offset)}, ` : "";
  const sql = `LIMIT ${skip}${node.limit ? c.render(node.limit) : ALL_ROWS}`;
  return c.newline + (node.fetch ? rewritten(c, "FETCH", "LIMIT stands in", sql) : sql);
}

export function limit(node: QueryNode, c: Compiler): string {
  if (!node.limit && !node.offset) return "";
  const sql = rowCounts(node, c);
  return isComputed(node.limit) || isComputed(node.offset)
    ? unsupported(c, "computed LIMIT", "Pass a number.", sql)
    : sql;
}

function ranks(node: QueryNode, c: Compiler): boolean {
  return needsRank(node) && (!has(c, "fetch") || node.fetch!.startsWith("PERCENT"));
}

/** WITH ROLLUP takes no tuple, and loses the value of a key that it has twice. */
const isPlainKey = (key: ExpressionNode, index: number, keys: readonly ExpressionNode[]): boolean =>
  key.kind !== "tuple" && keys.findIndex((other) => bare(other) === bare(key)) === index;

/**
 * WITH ROLLUP must know a computed key again in the select list. MariaDB does not for nullif(), nor MySQL for a list.
 * The union takes over where it can itself, which is where each item is a key or an aggregate.
 */
function hasComputedKey({ items, having }: SelectNode, given: readonly ExpressionNode[]): boolean {
  const keys = given.map(bare);
  if (keys.every(({ kind }) => kind === "column")) return false;
  if (keys.some((key) => hasPart(key, (part) => part.kind === "call" && calledName(part) === "nullif"))) return true;
  return (
    !having &&
    itemExpressions(items)
      .map(bare)
      .every((item) => keys.includes(item) || isAggregate(item))
  );
}

// https://dev.mysql.com/doc/refman/8.4/en/group-by-modifiers.html
function needsUnion(node: SelectNode, c: Compiler): boolean {
  if (!hasGroupingSets(node)) return false;
  const [key, ...others] = node.groupBy;
  const isRollup = key!.kind === "call" && calledName(key!) === "rollup" && key!.args.every(isPlainKey);
  const usesGrouping = (item: ExpressionNode): boolean =>
    hasPart(item, (part) => part.kind === "call" && calledName(part) === "grouping");
  return (
    !isRollup ||
    hasComputedKey(node, key.args) ||
    others.length > 0 ||
    (!has(c, "groupingFunction") && itemExpressions(node.items).some(usesGrouping))
  );
}

/** The CASE that places NULLs would read columns that DISTINCT has left behind. */
function placesNullsOfDistinct(node: SelectNode): boolean {
  if (!node.distinct) return false;
  const items = itemExpressions(node.items).map(bare);
  return node.orderBy.some((key) => {
    if (key.kind !== "ordering" || !needsNullsKey(key)) return false;
    const sorted = bare(keyExpression(key, node));
    return items.includes(sorted) && hasPart(sorted, (part) => part.kind === "column" && !items.includes(part));
  });
}

export function renderSelectQuery(node: SelectNode, c: Compiler, given: Placement): string {
  const replaced = rewrittenSelect(node, c, given, AGGREGATE_RULES);
  if (replaced !== null) return replaced;
  if (hasDistinctOn(node)) return distinctOnAsRowNumber(node, c, given);
  if (ranks(node, c)) return fetchAsRank(node, c, given);
  const join = splittableJoin(node);
  if (join) return fullJoinAsUnion(node, join, c, given);
  if (node.groupBy.length === 0 && !node.distinct) return renderSelect(node, c, given);
  if (needsUnion(node, c)) return groupingSetsAsUnion(node, c, given, "ROLLUP of this form");
  // https://mariadb.com/docs/server/reference/sql-statements/data-manipulation/selecting-data/select-with-rollup
  // In MySQL's ORDER BY, a NOT NULL column is taken for never NULL, although it is NULL in a total.
  const placesNulls = node.orderBy.some((key) => key.kind === "ordering" && needsNullsKey(key));
  if ((placesNulls || !has(c, "orderedRollup")) && node.orderBy.length > 0 && hasGroupingSets(node)) {
    const { select, placement } = enclose(node, c, given);
    return rewritten(c, "ORDER BY with ROLLUP", "an outer SELECT sorts", c.query(select, placement));
  }
  if (has(c, "onlyFullGroupBy") && placesNullsOfDistinct(node)) {
    const { select, placement } = enclose(node, c, given);
    return rewritten(c, "computed sort key after DISTINCT", "an outer SELECT sorts", c.query(select, placement));
  }
  const render = (): string => renderGrouped(node, c, given);
  if (has(c, "onlyFullGroupBy")) return withDistinctOrder(node, withRepeatedKeysInline(node, c, render), c);
  // A total has NULL only for the items that the server knows to be its keys.
  return hasGroupingSets(node) ? withRepeatedKeysInline(node, c, render) : render();
}

export function renderCompoundQuery(node: CompoundNode, c: Compiler, placement: Placement): string {
  if (ranks(node, c)) return fetchAsRank(node, c, placement);
  const isHashed = has(c, "hashedSetOperations") && !node.operator.startsWith("UNION");
  return renderCompound(node, c, placement, isHashed ? withoutNegativeZero : undefined);
}

const canBeNegativeZero = (node: ExpressionNode): boolean => hasType(node, "double") && bare(node).kind !== "column";

/** A member of INTERSECT or EXCEPT, which tell a computed -0 from 0. Adding 0 takes the sign away. */
function withoutNegativeZero(member: QueryNode, c: Compiler, placement: Placement): string {
  const render = c.rules.clauses.setMember;
  // A select that groups or sorts must know its items again.
  const isPlain = member.kind === "select" && member.groupBy.length === 0 && member.orderBy.length === 0;
  if (!isPlain || !itemExpressions(member.items).some(canBeNegativeZero)) return render(member, c, placement);
  const outputs = (placement.outputs ?? outputsOf(member)).map((output) => {
    const { node } = output;
    return canBeNegativeZero(node) ? { ...output, node: binary("add", bare(node), rawNode("0"), node.type) } : output;
  });
  const sql = render(member, c, { ...placement, outputs });
  return rewritten(c, "INTERSECT or EXCEPT that takes -0 for 0", "0 is added", sql);
}

export function setMember(member: QueryNode, c: Compiler, placement: Placement): string {
  const becomesSeveral = member.kind === "select" && (splittableJoin(member) || needsUnion(member, c));
  return becomesSeveral ? c.subquery(member, placement) : renderSetMember(member, c, placement);
}
