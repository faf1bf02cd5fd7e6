// INSERT, UPDATE, DELETE and MERGE.
import type { Compiler } from "../../../compiler/compiler.js";
import { type Inserted, insertOutputs, renderInsert, valuesClause } from "../../../compiler/render/writes/insert.js";
import { selectList } from "../../../compiler/render/queries.js";
import { newScope } from "../../../compiler/render/scope.js";
import { columnList } from "../../../compiler/render/sources.js";
import { renderDelete, renderUpdate, type SeveralTables } from "../../../compiler/render/writes/update-delete.js";
import type { Clauses, Statements } from "../../../compiler/rules.js";
import { differs, rewritten } from "../../../rewrites/notes.js";
import { checkedReturning } from "../../../rewrites/queries/strict-queries.js";
import { rejects } from "../../../rewrites/rejects.js";
import { batchByKeys } from "../../../rewrites/writes/batch-by-keys.js";
import { mergeKeyword, mixedKeys, planMerge, withoutDefaults } from "../../../rewrites/writes/merge.js";
import type * as nodes from "../../../sql/nodes/index.js";
import type { OutputColumn } from "../../../sql/nodes/outputs.js";
import { rawNode, selectNode } from "../../../sql/nodes/query-nodes.js";

// https://learn.microsoft.com/sql/t-sql/queries/table-value-constructor-transact-sql
const MAX_INSERTED_ROWS = 1000;

const FROM_ALL: SeveralTables = { clause: (target, others) => `FROM ${target}, ${others}` };

function isIdentity({ definition }: nodes.ColumnNode): boolean {
  return definition !== null && definition.table.autoIncrement === definition;
}

// https://learn.microsoft.com/sql/t-sql/statements/set-identity-insert-transact-sql
function givingIdentity(table: nodes.TableNode, columns: readonly nodes.ColumnNode[], c: Compiler): string {
  if (!columns.some(isIdentity)) return "";
  const setting = `SET IDENTITY_INSERT ${c.sourceName(table)} ON`;
  const does = `takes a value for an IDENTITY column only after ${setting}. Run that first, or leave the key out.`;
  return differs(c, "value for IDENTITY", does, "");
}

// https://learn.microsoft.com/sql/t-sql/queries/update-transact-sql
function changingIdentity(sql: string, c: Compiler): string {
  return rejects(c, "UPDATE of IDENTITY", "never changes an IDENTITY column. Leave it out of what is set.", sql);
}

function asDerivedTable(plan: Inserted, c: Compiler): Inserted {
  const { columns, rows } = plan;
  if (!rows || rows.length <= MAX_INSERTED_ROWS) return plan;
  const from = rewritten(c, `INSERT of over ${MAX_INSERTED_ROWS} rows`, "they are selected from VALUES", "FROM");
  const sql = `* ${from} (${valuesClause(withoutDefaults(columns, rows, c), c)}) AS proposed (${columnList(columns, c)})`;
  return { columns, rows: null, query: selectNode([rawNode(sql)]) };
}

// https://learn.microsoft.com/sql/t-sql/statements/merge-transact-sql
function renderMerge(node: nodes.InsertNode, conflict: nodes.ConflictNode, c: Compiler): string {
  const { table } = node;
  const { newline } = c;
  const merge = planMerge(
    node,
    conflict,
    c,
    (rows, names) => `(${valuesClause(rows, c)}) AS excluded (${names.join(", ")})`,
  );
  const set = merge.set.map(({ column, sql }) => (isIdentity(column) ? changingIdentity(sql, c) : sql)).join(", ");
  // Without HOLDLOCK, two sessions can both find no row and both insert.
  let sql = `${mergeKeyword(node, c)} INTO ${c.sourceName(table)} WITH (HOLDLOCK)`;
  sql += `${newline}USING ${merge.source}${newline}ON ${merge.on}`;
  if (set) sql += `${newline}WHEN MATCHED${merge.where ? ` AND (${merge.where})` : ""} THEN UPDATE SET ${set}`;
  sql += merge.insert + givingIdentity(table, merge.columns, c);
  return `${sql}${c.within(newScope(c.scope, [table]), () => outputClause(insertOutputs(node, c), node, c))};`;
}

function renderPlainInsert(node: nodes.InsertNode, c: Compiler): string {
  let identityNote = "";
  const sql = renderInsert(node, c, (plan) => {
    identityNote = givingIdentity(node.table, plan.columns, c);
    return asDerivedTable(plan, c);
  });
  return sql + identityNote;
}

// https://learn.microsoft.com/sql/t-sql/queries/output-clause-transact-sql
function outputClause(outputs: readonly OutputColumn[], { kind, table }: nodes.DmlNode, c: Compiler): string {
  if (outputs.length === 0) return "";
  const list = c.qualifying(table, kind === "delete" ? "deleted." : "inserted.", () => selectList(outputs, false, c));
  return `${c.newline}OUTPUT ${checkedReturning(outputs, list, c)}`;
}

export function writeStatements(): Partial<Statements> {
  return {
    insert: (node, c) => (node.conflict ? renderMerge(node, node.conflict, c) : renderPlainInsert(node, c)),
    update(node, c) {
      const sql = renderUpdate(node, c, FROM_ALL);
      const identity = node.table.autoIncrement;
      return identity && (node.rows?.keys.includes(identity.key) ?? true) ? changingIdentity(sql, c) : sql;
    },
    delete: (node, c) => renderDelete(node, c, FROM_ALL),
  };
}

export function writeClauses(): Partial<Clauses> {
  return {
    // TOP in these statements takes no order. https://learn.microsoft.com/sql/t-sql/queries/top-transact-sql
    batch: batchByKeys({ rowId: [], rechecks: true }),
    output: outputClause,
    returning: () => "",
    // https://learn.microsoft.com/sql/t-sql/queries/table-value-constructor-transact-sql
    missingValue: (column, c) => (isIdentity(column) ? mixedKeys(c) : "DEFAULT"),
  };
}
