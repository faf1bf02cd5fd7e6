// DuckDB does not take a primary key in GROUP BY for its whole table.
import type { Compiler } from "../../../compiler/compiler.js";
import { CLAUSES } from "../../../compiler/render/clauses.js";
import { resolveSortKey } from "../../../compiler/render/sort-keys.js";
import { isAggregate } from "../../../rewrites/inspect.js";
import { rewritten } from "../../../rewrites/notes.js";
import { chainItems } from "../../../sql/nodes/chain.js";
import type { AnyNode, ColumnNode, SelectNode } from "../../../sql/nodes/index.js";
import { itemExpressions } from "../../../sql/nodes/outputs.js";
import { forEachChild, isNamedSource } from "../../../sql/nodes/traverse.js";

/** The columns that are read outside this query's aggregates. A subquery's aggregates are its own. */
function addBareColumns(node: AnyNode, found: Set<ColumnNode>, inSubquery: boolean): void {
  if (node.kind === "column") found.add(node);
  if (node.kind === "column" || isNamedSource(node) || (!inSubquery && isAggregate(node))) return;
  forEachChild(node, (child) => addBareColumns(child, found, inSubquery || node.kind === "select"));
}

export function groupByWithDependents(node: SelectNode, c: Compiler): string {
  const keys = new Set<AnyNode>(
    node.groupBy
      .map((key) => resolveSortKey(key, c.scope).expression)
      .map((key) => (key.kind === "label" ? key.operand : key)),
  );
  const determined = c.scope.sources.filter((source) => {
    const table = source.kind === "alias" ? source.target : source;
    const primaryKey = source.columns.filter(({ definition }) => definition?.primaryKey);
    return table.kind === "table" && primaryKey.length > 0 && primaryKey.every((column) => keys.has(column));
  });
  const bare = new Set<ColumnNode>();
  if (determined.length > 0)
    for (const each of [...itemExpressions(node.items), ...chainItems(node.having), ...node.orderBy])
      addBareColumns(each, bare, false);
  const added = [...bare].filter((column) => !keys.has(column) && determined.includes(column.source!));
  const sql = CLAUSES.groupBy(node, c);
  if (added.length === 0) return sql;
  return `${sql}, ${rewritten(c, "grouping by a primary key alone", "the table's other columns are grouped too", c.list(added))}`;
}
