// The values of an INSERT, an UPDATE or a VALUES table, checked against their columns.
import { Captured, decideOn, plainValue } from "../builders/captured.js";
import { expressionOf } from "../builders/coerce.js";
import { Construct, Wrapped } from "../builders/construct.js";
import { ArgumentError } from "../errors.js";
import { adoptType } from "../types/adopt.js";
import { accepts, describe, wrongValue } from "../values.js";
import { NONE } from "./chain.js";
import type { ColumnNode, RowsNode, TableNode } from "./index.js";
import { unknownColumn } from "./query-nodes.js";

export const EMPTY_ROW: RowsNode = { kind: "rows", keys: NONE, height: 1, many: false, cells: NONE };

const columnIndexes = new WeakMap<TableNode, Map<string, ColumnNode>>();

export function columnOf(table: TableNode, key: string): ColumnNode {
  let byKey = columnIndexes.get(table);
  if (!byKey) columnIndexes.set(table, (byKey = new Map(table.columns.map((column) => [column.key, column]))));
  const column = byKey.get(key);
  if (!column) throw unknownColumn(key, table);
  return column;
}

/** Refuses a column that no INSERT or UPDATE may name. */
export function writable(column: ColumnNode): ColumnNode {
  if (!column.definition?.generatedAs) return column;
  throw new ArgumentError(`Column ${describe(column.key)} is generated, so it cannot be given a value. Leave it out.`);
}

export function toCell(column: ColumnNode, value: unknown): unknown {
  if (typeof value === "object" && value !== null) {
    if (value instanceof Construct) return new Wrapped(adoptType(expressionOf(value), column.type));
    if (value instanceof Captured && decideOn(value, (each) => each === null || accepts(column.type, each)))
      return value;
  }
  const plain = plainValue(value);
  if (plain === null || plain === undefined || accepts(column.type, plain)) return value;
  throw wrongValue(`Column ${describe(column.key)}`, column.type, plain);
}

/** Whether a cell is left out or is SQL, so that the database works out its value. */
export function isFromDatabase(cell: unknown): cell is Construct | undefined {
  return cell === undefined || (typeof cell === "object" && cell instanceof Construct);
}

function checkRow(row: unknown): Readonly<Record<string, unknown>> {
  if (typeof row === "object" && row !== null && !Array.isArray(row) && !(row instanceof Construct))
    return row as Record<string, unknown>;
  throw new ArgumentError(`A row is an object of values by column, not ${describe(row)}.`);
}

/** Adds entries to one row. A later value replaces an earlier one, and `undefined` adds nothing. */
export function extendRow(
  table: TableNode,
  base: RowsNode | null,
  entries: readonly (readonly [string, unknown])[],
): RowsNode {
  const keys = base ? [...base.keys] : [];
  const cells = base ? [...base.cells] : [];
  for (const [key, value] of entries) {
    const column = columnOf(table, key);
    if (value === undefined) continue;
    const known = base ? keys.indexOf(key) : -1;
    const position = known === -1 ? keys.push(key) - 1 : known;
    cells[position] = toCell(writable(column), value);
  }
  return { kind: "rows", keys, height: 1, many: false, cells };
}

export function oneRow(table: TableNode, base: RowsNode | null, row: unknown): RowsNode {
  return extendRow(table, base, Object.entries(checkRow(row)));
}

/** Every key that some row gives a value. Rows mostly repeat the keys of the first, which is the quick case. */
function keysOf(table: TableNode, rows: readonly unknown[]): string[] {
  const keys: string[] = [];
  for (const each of rows) {
    const row = checkRow(each);
    let position = 0;
    for (const key in row) {
      if (key === keys[position++] || !Object.hasOwn(row, key)) continue;
      columnOf(table, key);
      if (row[key] !== undefined && !keys.includes(key)) keys.push(key);
    }
  }
  return keys;
}

export function manyRows(table: TableNode, rows: readonly unknown[]): RowsNode {
  const keys = keysOf(table, rows);
  const width = keys.length;
  const cells = Array.from<unknown>({ length: 0 });
  cells.length = width * rows.length;
  const columns = keys.map((key) => writable(columnOf(table, key)));
  for (let index = 0; index < rows.length; index += 1) {
    const row = rows[index] as Record<string, unknown>;
    let position = 0;
    // For-in is the quickest way to read a row whose keys come in the usual order.
    for (const key in row) {
      if (key !== keys[position]) break;
      cells[index * width + position] = toCell(columns[position]!, row[key]);
      position += 1;
    }
    for (; position < width; position += 1) {
      const key = keys[position]!;
      // A row that lacks "constructor" must not be read as having Object's.
      const value = key in Object.prototype && !Object.hasOwn(row, key) ? undefined : row[key];
      cells[index * width + position] = toCell(columns[position]!, value);
    }
  }
  return { kind: "rows", keys, height: rows.length, many: true, cells };
}
