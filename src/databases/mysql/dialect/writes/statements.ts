import type { Compiler } from "../../../../compiler/compiler.js";
import { CLAUSES } from "../../../../compiler/render/clauses.js";
import { renderInsert } from "../../../../compiler/render/writes/insert.js";
import { otherSources, renderDelete, renderUpdate } from "../../../../compiler/render/writes/update-delete.js";
import { unsupported } from "../../../../rewrites/notes.js";
import { deleteWithExists } from "../../../../rewrites/writes/delete-exists.js";
import type { ColumnNode, DeleteNode, DmlNode, InsertNode, UpdateNode } from "../../../../sql/nodes/index.js";
import type { OutputColumn } from "../../../../sql/nodes/outputs.js";
import { isFromDatabase } from "../../../../sql/nodes/rows.js";
import { has } from "../features.js";
import { readersFirst, withOrderNote } from "./assignment-order.js";
import { whileWriting } from "./target.js";

export function insertStatement(node: InsertNode, c: Compiler): string {
  const fromSelect = node.query !== null || node.rows?.height === 0;
  const guarded = fromSelect || has(c, "readsChangedTable") ? null : node.table;
  return whileWriting(c, { guarded, lacksWith: !fromSelect, fromSelect, listed: node.rows?.keys }, () =>
    renderInsert(node, c),
  );
}

export function updateStatement(node: UpdateNode, c: Compiler): string {
  const { table, rows } = node;
  const writing = {
    guarded: has(c, "readsChangedTable") ? null : table,
    lacksWith: !has(c, "withBeforeChanges"),
    fromSelect: false,
  };
  const render = (order: readonly ColumnNode[] | null): string =>
    whileWriting(c, writing, () =>
      renderUpdate(node, c, { target: (target, others) => `${target}, ${others}`, qualify: true, order }),
    );
  if (!rows || node.ordered || rows.keys.length < 2 || !rows.cells.some(isFromDatabase)) return render(null);
  const columns = table.columns.filter(({ key }) => rows.keys.includes(key));
  const order = readersFirst(columns, rows);
  return withOrderNote(columns, order, render(order), c);
}

// MariaDB's DELETE of one table can do what that of several cannot.
// https://mariadb.com/docs/server/reference/sql-statements/data-manipulation/changing-deleting-data/delete
export function deleteStatement(node: DeleteNode, c: Compiler): string {
  const isSingle =
    (has(c, "returning") && node.returning.length > 0) ||
    (has(c, "readsChangedTable") && otherSources(node).length === 0);
  return whileWriting(
    c,
    { guarded: isSingle ? null : node.table, lacksWith: !has(c, "withBeforeChanges"), fromSelect: false },
    () =>
      isSingle
        ? deleteWithExists(node, c)
        : renderDelete(node, c, { clause: (target, others) => `USING ${target}, ${others}` }),
  );
}

// https://dev.mysql.com/doc/refman/8.4/en/insert.html
// https://mariadb.com/docs/server/reference/sql-statements/data-manipulation/inserting-loading-data/insertreturning
export function returning(outputs: readonly OutputColumn[], node: DmlNode, c: Compiler): string {
  const sql = CLAUSES.returning(outputs, node, c);
  if (sql === "" || (has(c, "returning") && node.kind !== "update")) return sql;
  const advice = node.kind === "insert" ? "Read insertedPrimaryKey." : "Select the rows in the same transaction.";
  return unsupported(c, `RETURNING on ${node.kind.toUpperCase()}`, advice, sql);
}
