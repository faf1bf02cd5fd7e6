// The cells of INSERT and the assignments of UPDATE.
import { Construct } from "../../../sql/builders/construct.js";
import type { ClientDefault, ColumnNode, ExpressionNode, RowsNode, TableNode } from "../../../sql/nodes/index.js";
import { columnOf } from "../../../sql/nodes/rows.js";
import { accepts, describe, wrongValue } from "../../../sql/values.js";
import type { Compiler } from "../../compiler.js";
import { parameter, placeholderSafe } from "../../parameters.js";
import { assignedDate } from "../dates.js";
import { bare, BINDING, bindingOf } from "../precedence.js";

function cellExpression(node: ExpressionNode, c: Compiler): string {
  const sql = c.render(node);
  return bindingOf(node) === BINDING.atom || bare(node).kind === "text" ? sql : `(${sql})`;
}

export function cellRenderer(
  rows: RowsNode,
  c: Compiler,
): (index: number, column: ColumnNode, name: string, cast: string, row?: number) => string {
  const { parameters } = c;
  const first = parameters.sourceOf(rows);
  return (index, { type }, name, cast, row = -1) => {
    const cell = rows.cells[index];
    if (cell instanceof Construct)
      return cellExpression(c.rules.clauses.assigned(assignedDate(cell.node as ExpressionNode, type, c), type), c);
    const added = parameters.add(parameter(name, type, first + index));
    added.row = row;
    return parameters.marker(added, cast, c.inlineValues);
  };
}

export function renderDefault(given: ClientDefault, { key, type }: ColumnNode, name: string, c: Compiler): string {
  if (given.kind === "sql") return c.constant(() => cellExpression(assignedDate(given.expression, type, c), c));
  return c.generated(name, type, () => {
    const value = given.generate();
    if (value === null || accepts(type, value)) return value;
    throw wrongValue(`The default of column ${describe(key)}`, type, value);
  });
}

export interface Assignment {
  readonly column: ColumnNode;
  readonly value: string;
}

/** The given values and the `onUpdate` ones, in the table's order unless `ordered`. */
export function assignments(
  table: TableNode,
  rows: RowsNode,
  ordered: boolean,
  c: Compiler,
  nameFor = (column: ColumnNode): string => placeholderSafe(column.key),
): Assignment[] {
  const renderCell = cellRenderer(rows, c);
  const columns = new Set([...(ordered ? rows.keys.map((key) => columnOf(table, key)) : []), ...table.columns]);
  return [...columns].flatMap((column) => {
    const index = rows.keys.indexOf(column.key);
    if (index !== -1)
      return {
        column,
        value: renderCell(
          index,
          column,
          rows.cells[index] instanceof Construct ? "" : nameFor(column),
          c.castOf(column.type),
        ),
      };
    const onUpdate = column.definition?.onUpdate;
    return onUpdate ? { column, value: renderDefault(onUpdate, column, nameFor(column), c) } : [];
  });
}
