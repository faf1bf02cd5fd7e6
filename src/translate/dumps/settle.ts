// Fits a dump's tables to each other, and to those that the target has already.
import { alignKeys } from "../../schema/align-keys.js";
import { declare } from "../../schema/declare.js";
import { typeReading } from "../../schema/declared-type.js";
import {
  type ColumnDescription,
  type ForeignKeyDescription,
  plainColumn,
  type TableDescription,
} from "../../schema/description.js";
import { inDeclaredOrder } from "../../schema/order.js";
import type { Query } from "../../sql/builders/statements/query.js";
import { outputsOf } from "../../sql/nodes/outputs.js";
import { MetaData } from "../../sql/schema/metadata.js";
import { BOOLEAN, isInteger, JSON_TYPE } from "../../sql/types/sql-type.js";
import { storableType } from "../definitions/index.js";
import { translatePiece } from "../definitions/pieces.js";
import type { Reading } from "../reading.js";

/** The one of this name, or else of this name in another case. */
export function findNamed<Item extends { readonly name: string }>(
  items: readonly Item[],
  name: string,
): Item | undefined {
  return (
    items.find((item) => item.name === name) ?? items.find((item) => item.name.toLowerCase() === name.toLowerCase())
  );
}

function resolved(key: ForeignKeyDescription, tables: readonly TableDescription[]): ForeignKeyDescription | null {
  const target = findNamed(tables, key.targetTable);
  if (!target) return null;
  const named = key.targetColumns.length > 0 ? key.targetColumns : target.primaryKey;
  const targetColumns = named.flatMap((name) => findNamed(target.columns, name)?.name ?? []);
  return targetColumns.length === key.columns.length ? { ...key, targetTable: target.name, targetColumns } : null;
}

function portableColumn(column: ColumnDescription): ColumnDescription {
  if (/^bit(\(1\))?$/i.test(column.declaredType)) return { ...column, type: BOOLEAN, portableType: null };
  // The rows bring their own keys, and a key that was handed out is not used again.
  return column.numbering && isInteger(column.type) ? { ...column, numbering: "identity" } : column;
}

/** MariaDB writes a JSON column as text with a check. */
function restoreJson({ columns, checks }: TableDescription): void {
  for (const [place, column] of columns.entries()) {
    const check = checks.findIndex(({ sql }) => sql === `json_valid(\`${column.name}\`)`);
    if (check === -1) continue;
    checks.splice(check, 1);
    columns[place] = { ...column, type: JSON_TYPE, portableType: null, collation: null };
  }
}

/** Makes each foreign key name its columns, and gives a warning for each that leads nowhere. */
export function settleTables(tables: readonly TableDescription[], others: readonly TableDescription[]): string[] {
  const warnings: string[] = [];
  const all = [...tables, ...others];
  tables.forEach(restoreJson);
  for (const { name, columns, foreignKeys } of tables) {
    columns.splice(0, Infinity, ...columns.map(portableColumn));
    for (const key of foreignKeys.splice(0)) {
      const found = resolved(key, all);
      if (found) foreignKeys.push(found);
      else
        warnings.push(`The foreign key from "${name}" to "${key.targetTable}" is left out, as that has no such key.`);
    }
  }
  alignKeys(all);
  return warnings;
}

/** The views that can be translated, with their columns, each after those that it reads. */
export function settleViews(
  views: readonly TableDescription[],
  tables: readonly TableDescription[],
  reading: Reading,
): { readonly views: TableDescription[]; readonly warnings: string[] } {
  const metadata = new MetaData();
  const declareColumns = (table: TableDescription): unknown => declare(table, metadata, { translator: null });
  tables.forEach(declareColumns);
  const settled: TableDescription[] = [];
  const warnings: string[] = [];
  for (const view of inDeclaredOrder(views)) {
    const read = translatePiece({ role: "query", sql: view.query! }, { table: view, columns: {}, metadata }, reading);
    if (!read) {
      warnings.push(`The view "${view.name}" is left out, as it uses a function, a table or a view that is not here.`);
      continue;
    }
    if (read.caveat) warnings.push(`The view "${view.name}" may give other rows here. ${read.caveat}`);
    if (view.kind === "materialized view") warnings.push(`The view "${view.name}" is not materialized here.`);
    const columns = outputsOf((read.value as Query).node).map(({ key, node }, place) =>
      plainColumn(view.columns[place]?.name ?? key, typeReading(storableType(node.type), true), ""),
    );
    settled.push({ ...view, kind: "view", columns, indexes: [] });
    declareColumns({ ...view, kind: "table", columns, indexes: [], query: null });
  }
  return { views: settled, warnings };
}
