import type { Compiler } from "../../../compiler/compiler.js";
import { CLAUSES } from "../../../compiler/render/clauses.js";
import { fromList, sourcesIn } from "../../../compiler/render/from-list.js";
import { type Inserted, renderInsert } from "../../../compiler/render/writes/insert.js";
import { BINDING } from "../../../compiler/render/precedence.js";
import { AS_EXPRESSION } from "../../../compiler/render/scope.js";
import { unsupported } from "../../../rewrites/notes.js";
import { asSource } from "../../../rewrites/queries/enclose.js";
import { extendChain } from "../../../sql/nodes/chain.js";
import type { ColumnNode, DmlNode, InsertNode, QueryNode } from "../../../sql/nodes/index.js";
import type { OutputColumn } from "../../../sql/nodes/outputs.js";
import { isOrdered, rawNode, selectNode } from "../../../sql/nodes/query-nodes.js";

/** Whether an ON after the query would be read as a join's. */
function endsInSource(query: QueryNode): boolean {
  if (isOrdered(query)) return false;
  if (query.kind === "compound") {
    const last = query.members.at(-1)!;
    return last.kind === "compound" || isOrdered(last) || endsInSource(last) || query.operator.endsWith("T ALL");
  }
  const last = fromList(query).at(-1);
  return !query.where && query.groupBy.length === 0 && last !== undefined && last.kind !== "join";
}

// https://www.sqlite.org/lang_upsert.html#parsing_ambiguity
export function insert(node: InsertNode, c: Compiler): string {
  if (!node.conflict) return renderInsert(node, c);
  let isEmpty = false;
  const sql = renderInsert(node, c, (plan): Inserted => {
    const { query } = plan;
    isEmpty = plan.columns.length === 0;
    if (!query || !endsInSource(query)) return plan;
    const select =
      query.kind === "select" ? query : { ...selectNode([rawNode("*")]), from: [asSource(query, c, AS_EXPRESSION)] };
    const always = c.note("rewritten", "upsert from a SELECT", "SQLite needs a WHERE before ON CONFLICT.", "true");
    return { ...plan, query: { ...select, where: extendChain(null, [rawNode(always)]) } };
  });
  return isEmpty ? unsupported(c, "upsert with DEFAULT VALUES", "Give one column a value.", sql) : sql;
}

// VALUES has no DEFAULT, so the column's own default is written out. https://www.sqlite.org/lang_insert.html
export function missingValue({ definition }: ColumnNode, c: Compiler): string {
  return definition?.serverDefault ? c.constant(() => c.operand(definition.serverDefault!, BINDING.product)) : "NULL";
}

// https://www.sqlite.org/lang_returning.html#limitations_and_caveats
export function returning(outputs: readonly OutputColumn[], node: DmlNode, c: Compiler): string {
  if (outputs.length === 0) return "";
  const sql = c.qualifying(node.table, "", () => CLAUSES.returning(outputs, node, c));
  return sourcesIn(node.returning).some((source) => source !== node.table)
    ? unsupported(c, "RETURNING from another table", "Select those columns first.", sql)
    : sql;
}
