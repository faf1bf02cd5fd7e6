// The column that counts a row's updates, so that a write can tell whether the row has changed since it was read.
import { Expression } from "../../sql/builders/expressions/expression.js";
import { func } from "../../sql/builders/expressions/func.js";
import { ArgumentError } from "../../sql/errors.js";
import type { ColumnNode, RowsNode, TableNode } from "../../sql/nodes/index.js";
import { columnOf, extendRow } from "../../sql/nodes/rows.js";

const INTEGERS: readonly string[] = ["smallInteger", "integer", "bigInteger"];

export function toVersionColumn(table: TableNode, key: string | undefined): ColumnNode | null {
  if (key === undefined) return null;
  const column = columnOf(table, key);
  const { primaryKey, serverComputed } = column.definition!;
  if (INTEGERS.includes(column.type.name) && !primaryKey && !serverComputed) return column;
  throw new ArgumentError(
    `The version of "${table.name}" must be an integer column that is neither a key nor computed, and "${key}" is not.`,
  );
}

/** A row that has no version yet gets the first. */
export function nextVersion({ type }: ColumnNode, version: unknown): number | bigint {
  return type.name === "bigInteger" ? BigInt((version as bigint | null) ?? 0) + 1n : Number(version ?? 0) + 1;
}

/** These assignments, and one that raises the version unless they set it. */
export function raisingVersion(table: TableNode, column: ColumnNode, rows: RowsNode | null): RowsNode {
  if (rows?.keys.includes(column.key)) return rows;
  const version = new Expression<number>(column);
  const current = column.definition!.nullable ? func.coalesce(version, 0) : version;
  return extendRow(table, rows, [[column.key, current.add(1)]]);
}
