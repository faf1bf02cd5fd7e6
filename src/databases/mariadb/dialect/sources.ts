import type { Compiler } from "../../../compiler/compiler.js";
import { bare } from "../../../compiler/render/precedence.js";
import { renderSubquery } from "../../../compiler/render/sources.js";
import { readingCteBody } from "../../../rewrites/expressions/postgres-only.js";
import { hasType } from "../../../rewrites/inspect.js";
import { differs, rewritten, unsupported } from "../../../rewrites/notes.js";
import { joinWithoutLateral } from "../../../rewrites/queries/lateral-join.js";
import { withoutLateral } from "../../../rewrites/queries/lateral.js";
import {
  checkedRecursion,
  hasAggregate,
  hasWindow,
  isGrouped,
  recursionOf,
  recursiveMembers,
  removesDuplicates,
} from "../../../rewrites/queries/recursion.js";
import { withWiderColumns } from "../../../rewrites/text/recursion.js";
import type { CteNode, ExpressionNode, JoinNode, SubqueryNode } from "../../../sql/nodes/index.js";
import { renderAnyJoin } from "../../mysql/dialect/queries/full-join.js";

// https://mariadb.com/docs/server/reference/sql-statements/data-manipulation/selecting-data/joins-subqueries/subqueries/subquery-limitations
function uncorrelated(c: Compiler, render: () => string): string {
  const { sql, correlated } = c.watchingCorrelation(render);
  return correlated ? unsupported(c, "outer row inside FROM or WITH", "Move that condition outside it.", sql) : sql;
}

export function subquery(node: SubqueryNode, c: Compiler): string {
  return node.lateral ? withoutLateral(node, c) : uncorrelated(c, () => renderSubquery(node, c));
}

export function join(node: JoinNode, c: Compiler): string {
  return node.joinKind === "full" ? renderAnyJoin(node, c) : joinWithoutLateral(node, c);
}

/** MariaDB 10.11 keeps such a step's rows for the next step, which UNION hides and UNION ALL does not. */
function repeatsRows(node: CteNode): boolean {
  if (recursionOf(node)?.operator !== "UNION ALL") return false;
  return recursiveMembers(node).some((member) => isGrouped(member) || removesDuplicates(member));
}

/** A recursion's column gets 32 bits from a short number, even through a cast. IF takes the width of its wider branch. */
function withBigIntegers(node: CteNode, c: Compiler): string {
  const isShort = (first: ExpressionNode): boolean => hasType(first, "bigInteger") && bare(first).kind !== "column";
  const columns = node.recursive ? node.outputs.flatMap((output, index) => (isShort(output.node) ? [index] : [])) : [];
  if (columns.length === 0) return readingCteBody(node, c);
  const sql = readingCteBody(withWiderColumns(node, columns, { around: ["IF(true, ", ", 9223372036854775807)"] }), c);
  return rewritten(c, "BIGINT that starts small in a recursion", "the column is made wide from the start", sql);
}

export function cteBody(node: CteNode, c: Compiler): string {
  const body = uncorrelated(c, () => withBigIntegers(node, c));
  const sql = checkedRecursion(node, { aggregate: hasAggregate, "window function": hasWindow }, body, c);
  const repeats = "10.11 repeats rows when a recursive member has DISTINCT or GROUP BY. Use union(), not unionAll().";
  return repeatsRows(node) ? differs(c, "grouping in a recursion", repeats, sql) : sql;
}
