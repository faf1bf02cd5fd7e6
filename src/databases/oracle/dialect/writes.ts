// INSERT, UPDATE, DELETE and MERGE.
import type { Compiler } from "../../../compiler/compiler.js";
import { sourcesIn } from "../../../compiler/render/from-list.js";
import { type Inserted, renderInsert } from "../../../compiler/render/writes/insert.js";
import { conditionClause } from "../../../compiler/render/queries.js";
import { newScope } from "../../../compiler/render/scope.js";
import { columnList } from "../../../compiler/render/sources.js";
import { otherSources, renderUpdate, updateAssignments } from "../../../compiler/render/writes/update-delete.js";
import type { Statements } from "../../../compiler/rules.js";
import { rewritten, unsupported } from "../../../rewrites/notes.js";
import { checkedReturning } from "../../../rewrites/queries/strict-queries.js";
import { rejects } from "../../../rewrites/rejects.js";
import { deleteWithExists } from "../../../rewrites/writes/delete-exists.js";
import { mergeKeyword, planMerge, withoutDefaults } from "../../../rewrites/writes/merge.js";
import type * as nodes from "../../../sql/nodes/index.js";
import { type OutputColumn, outputsOf } from "../../../sql/nodes/outputs.js";
import { compoundNode, rawNode, selectNode } from "../../../sql/nodes/query-nodes.js";

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/img_text/single_table_insert.html
export function returningInto(outputs: readonly OutputColumn[], statement: nodes.DmlNode, c: Compiler): string {
  if (outputs.length === 0) return "";
  const returned = checkedReturning(outputs, c.list(outputs.map((output) => output.node)), c);
  const targets = outputs.map((output, index) => c.generated(`ret_${index}`, output.node.type, () => undefined));
  const sql = `RETURNING ${returned} INTO ${targets.join(", ")}`;
  if (statement.kind !== "insert") return c.newline + sql;
  if (statement.conflict) return c.newline + unsupported(c, "RETURNING in MERGE", "Select the rows afterwards.", sql);
  const isOneRow = !statement.query && (statement.rows?.height ?? 1) === 1;
  const advice = "Insert one row at a time, or select the rows afterwards.";
  return c.newline + (isOneRow ? sql : unsupported(c, "RETURNING for several inserted rows", advice, sql));
}

// VALUES takes one row, of at least one column. INSERT ALL would give every row the same generated key.
// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/INSERT.html
function asOracleTakesIt(plan: Inserted, table: nodes.TableNode, c: Compiler): Inserted {
  const { columns, rows } = plan;
  if (columns.length === 0 && table.columns.length > 0) {
    const cell = rewritten(c, "DEFAULT VALUES", "one column is given as DEFAULT", "DEFAULT");
    return { columns: table.columns.slice(0, 1), rows: [[cell]], query: null };
  }
  if (!rows || rows.length < 2) return plan;
  const selects = withoutDefaults(columns, rows, c).map((cells, row) => {
    const list = cells.join(", ");
    return selectNode([rawNode(row > 0 ? list : rewritten(c, "VALUES of several rows", "UNION ALL joins them", list))]);
  });
  return { columns, rows: null, query: compoundNode("UNION ALL", selects) };
}

function rowsFromDual(rows: readonly (readonly string[])[], names: readonly string[]): string {
  const named = (cells: readonly string[]): string[] => cells.map((cell, index) => `${cell} AS ${names[index]}`);
  const selects = rows.map((cells, row) => `SELECT ${(row === 0 ? named(cells) : cells).join(", ")} FROM DUAL`);
  return `(${selects.join("\n  UNION ALL ")}) excluded`;
}

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/MERGE.html
function renderMerge(node: nodes.InsertNode, conflict: nodes.ConflictNode, c: Compiler): string {
  const { newline } = c;
  const merge = planMerge(node, conflict, c, rowsFromDual);
  const rule = "cannot update a column that the rows are matched by. Leave it out of set.";
  const set = merge.set
    .map(({ column, sql }) => (merge.matchedKeys.includes(column.key) ? rejects(c, "MERGE of a key", rule, sql) : sql))
    .join(", ");
  let sql = `${mergeKeyword(node, c)} INTO ${c.sourceName(node.table)}`;
  sql += `${newline}USING ${merge.source}${newline}ON (${merge.on})`;
  if (set) sql += `${newline}WHEN MATCHED THEN UPDATE SET ${set}${merge.where ? ` WHERE ${merge.where}` : ""}`;
  return sql + merge.insert + returningInto(outputsOf(node), node, c);
}

// UPDATE names one table. https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/UPDATE.html
function updateWithSubqueries(node: nodes.UpdateNode, c: Compiler): string {
  const others = otherSources(node);
  if (others.length === 0) return renderUpdate(node, c);
  const readsOthers = otherSources({ ...node, where: null }).length > 0;
  return c.within(newScope(c.scope, [node.table, ...others]), () => {
    const matching = (items: string, limit = ""): string =>
      c.nested(() => {
        const from = others.map((source) => c.source(source)).join(", ");
        const sql = `SELECT ${items}${c.newline}FROM ${from}${conditionClause("WHERE", node.where, c)}`;
        return c.ctes.takeTop(c) + sql + (limit && c.newline + limit);
      });
    const assigned = updateAssignments(node, c);
    const columns = assigned.map(({ column }) => column);
    const values = assigned.map(({ value }) => value).join(", ");
    // Where several rows match, any one of them gives the values, as in UPDATE … FROM.
    const set = readsOthers
      ? `(${columnList(columns, c)}) = ${matching(values, "FETCH FIRST 1 ROWS ONLY")}`
      : assigned.map(({ column, value }) => `${c.quote(column.name)}=${value}`).join(", ");
    const exists = rewritten(c, "UPDATE over several tables", "subqueries read the others", matching("1"));
    const sql = `UPDATE ${c.sourceName(node.table)}${c.newline}SET ${set}${c.newline}WHERE EXISTS ${exists}`;
    const returning = returningInto(outputsOf(node), node, c);
    return sourcesIn(node.returning).some((source) => source !== node.table)
      ? sql + unsupported(c, "RETURNING from another table", "Select those columns first.", returning)
      : sql + returning;
  });
}

function insertOrMerge(node: nodes.InsertNode, c: Compiler): string {
  return node.conflict
    ? renderMerge(node, node.conflict, c)
    : renderInsert(node, c, (plan) => asOracleTakesIt(plan, node.table, c));
}

export function writeStatements(): Partial<Statements> {
  return {
    insert: (node, c) => insertOrMerge(node, c),
    update: (node, c) => updateWithSubqueries(node, c),
    // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/DELETE.html
    delete: deleteWithExists,
  };
}
