// https://duckdb.org/docs/stable/sql/statements/select, insert, update and delete
import type { Compiler } from "../../../compiler/compiler.js";
import { CLAUSES, limitClause } from "../../../compiler/render/clauses.js";
import { sourcesIn } from "../../../compiler/render/from-list.js";
import { renderCompound, renderSelect } from "../../../compiler/render/queries.js";
import type { Placement } from "../../../compiler/render/scope.js";
import { resolveSortKey, sortKeys } from "../../../compiler/render/sort-keys.js";
import { renderDelete } from "../../../compiler/render/writes/update-delete.js";
import type { Clauses, RuleDifferences } from "../../../compiler/rules.js";
import { type AggregateRules, rewrittenSelect } from "../../../rewrites/aggregates/select.js";
import { ORDERED_SETS } from "../../../rewrites/aggregates/statistics.js";
import { orderAsWindowOrder, statisticsAsWindows } from "../../../rewrites/aggregates/windows.js";
import { differs, unsupported } from "../../../rewrites/notes.js";
import { hasMorePlaces } from "../../../rewrites/numbers/calls.js";
import { ignoredHint } from "../../../rewrites/queries/checks.js";
import { withRepeatedKeysInline } from "../../../rewrites/queries/grouped-parameters.js";
import { fetchAsRank, needsRank } from "../../../rewrites/queries/ranked.js";
import { recursiveMembers } from "../../../rewrites/queries/recursion.js";
import { checkedReturning, holdsSubquery, isNested } from "../../../rewrites/queries/strict-queries.js";
import { groupingByColumnToo } from "../../../rewrites/text/case-sensitive.js";
import { batchByKeys } from "../../../rewrites/writes/batch-by-keys.js";
import { Construct } from "../../../sql/builders/construct.js";
import type { CompoundNode, CteNode, ExpressionNode, QueryNode, SelectNode } from "../../../sql/nodes/index.js";
import { itemExpressions, type OutputColumn } from "../../../sql/nodes/outputs.js";
import { rawNode } from "../../../sql/nodes/query-nodes.js";
import { scaleOf } from "../../../sql/types/numbers/decimals.js";
import { roundsMembers } from "./decimals.js";
import { groupByWithDependents } from "./grouping.js";

const AGGREGATE_RULES: AggregateRules = {
  lacking: [],
  windows: [statisticsAsWindows(ORDERED_SETS), orderAsWindowOrder],
};

function select(node: SelectNode, c: Compiler, placement: Placement): string {
  const replaced = rewrittenSelect(node, c, placement, AGGREGATE_RULES);
  if (replaced !== null) return replaced;
  if (needsRank(node)) return fetchAsRank(node, c, placement);
  const sql = withRepeatedKeysInline(node, c, () => renderSelect(node, c, placement));
  const does =
    "takes two columns of a subquery whose names differ only in case for one. Give one of them another label.";
  return hasNamesakes(placement) ? differs(c, "names that differ in case", does, sql) : sql;
}

function hasNamesakes({ role, outputs }: Placement): boolean {
  if (outputs === null || (role !== "from" && role !== "lateral")) return false;
  const names = outputs.filter(({ owner }) => !owner).map(({ name }) => name);
  return new Set(names.map((name) => name.toLowerCase())).size < new Set(names).size;
}

function compound(node: CompoundNode, c: Compiler, placement: Placement): string {
  const sql = (needsRank(node) ? fetchAsRank : renderCompound)(node, c, placement);
  const does = "may round the decimals of a set operation to the places of a long one. Cast them to one type.";
  return roundsMembers(node) ? differs(c, "places in a set operation", does, sql) : sql;
}

/** Even in quotes, "a" and "A" are one name, so an item that shares its name is sorted by its position. */
function orderBy(node: QueryNode, c: Compiler): string {
  const { outputs } = c.scope;
  const unambiguous = (key: ExpressionNode): ExpressionNode => {
    if (key.kind === "ordering") return { ...key, operand: unambiguous(key.operand) };
    const { output, expression } = resolveSortKey(key, c.scope);
    if (!output || output.owner || (expression.kind !== "label" && node.kind === "select")) return key;
    const isNamesake = (other: OutputColumn): boolean =>
      other !== output && !other.owner && other.name.toLowerCase() === output.name.toLowerCase();
    return outputs.some(isNamesake) ? rawNode(String(outputs.indexOf(output) + 1)) : key;
  };
  // SQL text may stand for several columns.
  const canCount = outputs.every(({ label }) => label !== "never");
  return CLAUSES.orderBy(canCount ? { ...node, orderBy: node.orderBy.map(unambiguous) } : node, c);
}

/** A correlated subquery takes no parameter here. */
function limit(node: QueryNode, c: Compiler): string {
  const clause = (): string => limitClause(node, c, "ALL");
  return isNested(c) ? c.inlined(clause) : clause();
}

/** A recursion casts each later row to the types of its first SELECT. */
function cteBody(node: CteNode, c: Compiler): string {
  const sql = CLAUSES.cteBody(node, c);
  const rounds = (member: SelectNode): boolean =>
    itemExpressions(member.items).some((item, index) => {
      const first = node.outputs[index]?.node;
      return first !== undefined && hasMorePlaces(item, scaleOf(first) ?? Infinity);
    });
  const does = "rounds each row of a recursion to the places of its first SELECT. Cast that to the type that you need.";
  return node.recursive && recursiveMembers(node).some(rounds) ? differs(c, "places in a recursion", does, sql) : sql;
}

const returning: Clauses["returning"] = (outputs, statement, c) => {
  // With RETURNING, an upsert fails on a row that a foreign key refers to, so it is not added unasked.
  if (statement.kind === "insert" && statement.conflict?.set && outputs === c.implicitOutputs) {
    c.implicitOutputs = null;
    return "";
  }
  // It takes no parameter here.
  const sql = c.inlined(() => CLAUSES.returning(outputs, statement, c));
  return sourcesIn(outputs.map(({ node }) => node)).some((source) => source !== statement.table)
    ? unsupported(c, "other table among returned columns", "Return the key, and select the rest afterwards.", sql)
    : checkedReturning(outputs, sql, c);
};

const conflict: Clauses["conflict"] = (node, insert, c) => {
  const sql = CLAUSES.conflict(node, insert, c);
  const values = (node.set?.cells ?? []).filter((cell) => cell instanceof Construct).map((cell) => cell.node);
  if ([...values, node.where].some((each) => each !== null && holdsSubquery(each as ExpressionNode)))
    return unsupported(c, "subquery in DO UPDATE", "Insert its value, and read that from excluded.", sql);
  return node.targetWhere ? unsupported(c, "partial index as a conflict target", "Use a whole unique key.", sql) : sql;
};

export function statementRules(): RuleDifferences {
  return {
    clauses: {
      distinct: ({ distinct }, c) =>
        !distinct ? "" : distinct.length === 0 ? "DISTINCT " : `DISTINCT ON (${sortKeys(distinct, "groupBy", c)}) `,
      groupBy: groupingByColumnToo(groupByWithDependents),
      orderBy,
      limit,
      lock: (_, c) =>
        differs(c, "FOR UPDATE", "locks no rows, so the clause is left out. The second write to a row fails.", ""),
      hint: ignoredHint,
      cteBody,
      conflict,
      returning,
      batch: batchByKeys({ rowId: ["rowid"], rechecks: false }),
    },
    statements: {
      select,
      compound,
      delete: (node, c) => renderDelete(node, c, { clause: (_, others) => `USING ${others}` }),
    },
  };
}
