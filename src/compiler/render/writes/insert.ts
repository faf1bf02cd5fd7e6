import { Construct } from "../../../sql/builders/construct.js";
import { binary } from "../../../sql/builders/expressions/operators.js";
import type * as nodes from "../../../sql/nodes/index.js";
import { type OutputColumn, outputsOfItems } from "../../../sql/nodes/outputs.js";
import { rawNode, selectNode } from "../../../sql/nodes/query-nodes.js";
import { columnOf } from "../../../sql/nodes/rows.js";
import { subqueryNode } from "../../../sql/nodes/source-nodes.js";
import type { Compiler } from "../../compiler.js";
import { fullName, parameter, placeholderSafe } from "../../parameters.js";
import { assignments, cellRenderer, renderDefault } from "./assignments.js";
import { AS_EXPRESSION, newScope } from "../scope.js";
import { columnList } from "../sources.js";

/** What an INSERT writes: the SQL of its cells row by row, or a query. With no columns, one row of defaults. */
export type Inserted =
  | {
      readonly columns: readonly nodes.ColumnNode[];
      readonly rows: readonly (readonly string[])[];
      readonly query: null;
    }
  | { readonly columns: readonly nodes.ColumnNode[]; readonly rows: null; readonly query: nodes.QueryNode };

function insertedFromQuery(node: nodes.InsertNode, query: nodes.QueryNode, c: Compiler): Inserted {
  const columns = node.queryKeys.map((key) => columnOf(node.table, key));
  const defaulted = node.table.columns.filter((column) => column.definition?.default && !columns.includes(column));
  if (defaulted.length === 0) return { columns, rows: null, query };
  const defaults = defaulted.map((column) =>
    rawNode(renderDefault(column.definition!.default!, column, placeholderSafe(column.key), c)),
  );
  const labelled = defaults.map(
    (operand, index) => ({ kind: "label", type: operand.type, name: defaulted[index]!.name, operand }) as const,
  );
  const select = query.kind === "select" ? query : selectNode([subqueryNode(query, null, false)]);
  return {
    columns: [...columns, ...defaulted],
    rows: null,
    query: { ...select, items: [...select.items, ...labelled] },
  };
}

function insertedRows(table: nodes.TableNode, rows: nodes.RowsNode, c: Compiler): Inserted {
  let columns = table.columns.filter((column) => column.definition?.default || rows.keys.includes(column.key));
  if (columns.length === 0 && rows.height !== 1)
    columns = [table.columns.find((column) => column.definition !== table.autoIncrement) ?? table.columns[0]!];
  if (rows.height === 0) {
    const never = binary("eq", rawNode("1"), rawNode("0"));
    return { columns, rows: null, query: { ...selectNode(columns), where: { item: never, previous: null } } };
  }
  const renderCell = cellRenderer(rows, c);
  const plans = columns.map((column) => ({
    column,
    position: rows.keys.indexOf(column.key),
    name: placeholderSafe(column.key),
    cast: c.castOf(column.type),
  }));
  const rendered: string[][] = [];
  for (let row = 0; row < rows.height; row += 1) {
    const numbered = rows.many ? row : -1;
    const cells: string[] = [];
    for (const { column, position, name, cast } of plans) {
      const index = row * rows.keys.length + position;
      const clientDefault = column.definition?.default;
      if (position !== -1 && rows.cells[index] !== undefined)
        cells.push(renderCell(index, column, name, cast, numbered));
      else if (clientDefault) cells.push(renderDefault(clientDefault, column, fullName({ name, row: numbered }), c));
      else cells.push(c.rules.clauses.missingValue(column, c));
    }
    rendered.push(cells);
  }
  return { columns, rows: rendered, query: null };
}

export function inserted(node: nodes.InsertNode, c: Compiler): Inserted {
  const { table, rows, query } = node;
  if (query) return insertedFromQuery(node, query, c);
  if (rows) return insertedRows(table, rows, c);
  return { columns: table.columns, rows: [table.columns.map((column) => awaitedValue(column, c))], query: null };
}

/** The placeholder of a column whose value comes at execution. */
export function awaitedValue({ key, type }: nodes.ColumnNode, c: Compiler): string {
  const added = c.parameters.add(parameter(placeholderSafe(key), type, -1, () => undefined, key));
  return c.parameters.marker(added, c.castOf(type), c.inlineValues);
}

/** Whether only the database can tell what the row's primary key will be. */
function generatesKey({ table, rows }: nodes.InsertNode): boolean {
  if (!rows || rows.many) return false;
  return table.primaryKey.some((column) => {
    const cell = rows.cells[rows.keys.indexOf(column.key)];
    if (cell !== undefined) return cell instanceof Construct && cell.node.kind !== "bind";
    return (
      column === table.autoIncrement ||
      column.default?.kind === "sql" ||
      (!column.default && column.serverDefault !== null)
    );
  });
}

/** What the INSERT gives back: what was asked for, or else its generated key. */
export function insertOutputs(node: nodes.InsertNode, c: Compiler): readonly OutputColumn[] {
  const isStatement = c.scope.depth <= 1 && c.newline === "\n";
  if (node.returning.length > 0 || !isStatement || !c.rules.syntax.implicitReturning || !generatesKey(node))
    return outputsOfItems(node.returning);
  return (c.implicitOutputs = outputsOfItems(node.table.primaryKey.map((column) => columnOf(node.table, column.key))));
}

export function valuesClause(rows: readonly (readonly string[])[], c: Compiler): string {
  const parts: string[] = [];
  const betweenRows = `),${c.newline}  (`;
  for (const cells of rows) {
    let before = parts.length === 0 ? "VALUES (" : betweenRows;
    for (const cell of cells) {
      parts.push(before, cell);
      before = ", ";
    }
  }
  return `${c.parameters.run(parts)})`;
}

/** `adapt` lets a dialect change what is inserted before it is written. */
export function renderInsert(
  node: nodes.InsertNode,
  c: Compiler,
  adapt: (plan: Inserted) => Inserted = (plan) => plan,
): string {
  const { clauses, syntax } = c.rules;
  const { table, conflict } = node;
  const { columns, rows, query } = adapt(inserted(node, c));
  const isEmpty = columns.length === 0;
  let body = isEmpty ? syntax.defaultValues : rows ? valuesClause(rows, c) : c.query(query, AS_EXPRESSION);
  if (query && !syntax.withBeforeInsert) body = c.ctes.takeTop(c) + body;
  return c.within(newScope(c.scope, [table]), () => {
    const outputs = insertOutputs(node, c);
    const head = `INSERT INTO ${clauses.tableBeforeList(table, c)}${isEmpty ? "" : ` (${columnList(columns, c)})`}`;
    const upsert = conflict ? clauses.conflict(conflict, node, c) : "";
    return head + clauses.output(outputs, node, c) + c.newline + body + upsert + clauses.returning(outputs, node, c);
  });
}

/** The assignments of an upsert. A column's `onUpdate` applies here as in any UPDATE. */
export function conflictAssignments(set: nodes.RowsNode, table: nodes.TableNode, c: Compiler): string {
  return assignments(table, set, false, c, () => c.names.next("param"))
    .map(({ column, value }) => `${c.quote(column.name)} = ${value}`)
    .join(", ");
}

export function renderOnConflict(
  { target, targetWhere, set, where }: nodes.ConflictNode,
  { table }: nodes.InsertNode,
  c: Compiler,
): string {
  // The database matches the target to an index when it plans, so its values cannot be parameters.
  const index = c.qualifying(table, "", () =>
    c.inlined(
      () =>
        (target.length > 0 ? ` (${c.list(target)})` : "") + (targetWhere ? ` WHERE ${c.condition(targetWhere)}` : ""),
    ),
  );
  const action = set
    ? `UPDATE SET ${conflictAssignments(set, table, c)}${where ? ` WHERE ${c.condition(where)}` : ""}`
    : "NOTHING";
  return `${c.newline}ON CONFLICT${index} DO ${action}`;
}
