// The user's tables, as the generated code sees them.
import { variableFor } from "../../schema/print.js";
import type { ColumnNode, TableNode } from "../../sql/nodes/index.js";
import { MetaData } from "../../sql/schema/metadata.js";
import { Table } from "../../sql/schema/table.js";
import { imported } from "../recording/recorder.js";

type AnyTable = Table<Record<string, unknown>, string, never>;

/** What `./schema` exports each table as, by the table's key in `metadata.tables`. */
export type TableVariables = ReadonlyMap<string, string>;

/** A generated schema has each column under its name in SQL. */
function keyedByName(table: AnyTable): AnyTable {
  const { node } = table;
  if (node.columns.every(({ key, name }) => key === name)) return table;
  const columns: ColumnNode[] = [];
  const copy: TableNode = { ...node, columns };
  for (const column of node.columns) columns.push({ ...column, key: column.name, source: copy });
  return new Table(copy);
}

/** A MetaData whose tables are recorded as imports. Without `variables`, `./schema` is what `generateSchema` writes. */
export function recordedSchema(metadata: MetaData, variables: TableVariables | undefined): MetaData {
  const recorded = new MetaData();
  const taken = new Set<string>();
  for (const [key, table] of metadata.tables) {
    const variable = variables ? variables.get(key) : variableFor(table.name, taken);
    if (variable !== undefined)
      recorded.tables.set(key, imported("./schema", variable, variables ? table : keyedByName(table)));
  }
  return recorded;
}
