// https://dev.mysql.com/doc/refman/8.4/en/insert-on-duplicate.html
// https://mariadb.com/docs/server/reference/sql-statements/data-manipulation/inserting-loading-data/insert-on-duplicate-key-update
import type { Compiler } from "../../../../compiler/compiler.js";
import { assignments } from "../../../../compiler/render/writes/assignments.js";
import { renderColumn } from "../../../../compiler/render/expressions.js";
import { inOrder } from "../../../../compiler/render/writes/update-delete.js";
import { differs, rewritten, unsupported } from "../../../../rewrites/notes.js";
import type { ColumnNode, ConflictNode, InsertNode, RowsNode, TableNode } from "../../../../sql/nodes/index.js";
import { has } from "../features.js";
import { columnsRead, readersFirst, withOrderNote } from "./assignment-order.js";
import { whileWriting, writingOf } from "./target.js";

/** The alias of the row that was to be inserted, which must not be the table's name. */
const rowAlias = ({ name }: TableNode): string => (name.toLowerCase() === "new" ? "new_1" : "new");

export function renderColumnOrExcluded(node: ColumnNode, c: Compiler): string {
  if (node.source?.kind !== "excluded") return renderColumn(node, c);
  const name = c.quote(node.name);
  if (!has(c, "rowAlias")) return `VALUES(${name})`;
  const writing = writingOf(c);
  if (writing?.listed && !writing.listed.includes(node.key) && !node.definition?.default)
    return rewritten(c, "row alias for a column that is not inserted", "VALUES() stands in", `VALUES(${name})`);
  return writing?.fromSelect
    ? rewritten(c, "row alias after a SELECT", "VALUES() stands in", `VALUES(${name})`)
    : `${writing?.guarded ? rowAlias(writing.guarded) : "new"}.${name}`;
}

/** Whether a key other than the target can clash. One that the database numbers cannot, unless it is given a value. */
function hasOtherKey({ target, targetWhere }: ConflictNode, { table, rows, queryKeys }: InsertNode): boolean {
  if (target.length === 0) return false;
  const isNumbered = table.autoIncrement !== null && !(rows?.keys ?? queryKeys).includes(table.autoIncrement.key);
  const keys = [
    isNumbered ? [] : table.primaryKey,
    ...table.constraints.map((each) => (each.kind === "unique" ? each.columns : [])),
    ...table.indexes.map((each) => (each.unique ? each.expressions.flatMap(columnsRead) : [])),
  ];
  const named = target.flatMap(columnsRead).map(({ name }) => name);
  return (
    targetWhere !== null ||
    keys.some((key) => key.length > 0 && !named.every((name) => key.some((each) => each.name === name)))
  );
}

function update(set: RowsNode, { where }: ConflictNode, table: TableNode, c: Compiler): string {
  const all = assignments(table, set, false, c, () => c.names.next("param"));
  const condition = where && c.condition(where);
  const read = where ? columnsRead(where) : [];
  // Each assignment tests the condition again, so the column that the condition reads is set last.
  const columns = all.map(({ column }) => column);
  const isGuarded = condition && columns.filter((column) => read.includes(column)).length < 2;
  const order = readersFirst(columns, set, isGuarded ? read : []);
  const ordered = inOrder(
    all,
    order ?? columns.toSorted((a, b) => Number(read.includes(a)) - Number(read.includes(b))),
  );
  const list = ordered.map(({ column, value }) => {
    return `${c.quote(column.name)} = ${isGuarded ? `IF(${condition}, ${value}, ${c.render(column)})` : value}`;
  });
  const sql = withOrderNote(columns, order, list.join(", "), c);
  if (!condition) return sql;
  return isGuarded
    ? rewritten(c, "WHERE in an upsert", "IF() keeps the old values", sql)
    : unsupported(
        c,
        "WHERE in an upsert",
        "Test at most one of the columns that it sets.",
        `${sql} WHERE ${condition}`,
      );
}

export function onDuplicateKey(conflict: ConflictNode, insert: InsertNode, c: Compiler): string {
  const { set, where } = conflict;
  const { table } = insert;
  const writing = writingOf(c)!;
  const first = table.columns[0]!;
  // INSERT IGNORE would also turn a NULL in the wrong place, or a text that is too long, into a warning.
  const action = set
    ? whileWriting(c, { ...writing, lacksWith: true }, () => update(set, conflict, table, c))
    : rewritten(c, "DO NOTHING", "a column is set to itself", `${c.quote(first.name)} = ${c.render(first)}`);
  let sql = `ON DUPLICATE KEY UPDATE ${action}`;
  if (!set || where)
    sql = differs(c, "skipped rows", "counts and returns a row that an upsert skips. Select it first to tell.", sql);
  if (hasOtherKey(conflict, insert))
    sql = differs(c, "upsert target", "ignores the target: a clash on any unique key counts.", sql);
  return `${set && has(c, "rowAlias") && !writing.fromSelect ? ` AS ${rowAlias(table)}` : ""}${c.newline}${sql}`;
}
