// The user's tables, as the generated code sees them.
import { variableFor } from "../../schema/print.js";
import type { ColumnNode, TableNode } from "../../sql/nodes/index.js";
import type { ColumnSpec } from "../../sql/schema/column-spec.js";
import { MetaData } from "../../sql/schema/metadata.js";
import { Table } from "../../sql/schema/table.js";
import { isInteger, type SqlType, storedType } from "../../sql/types/sql-type.js";
import { MetaData as RecordedMetaData, t } from "../builders.js";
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

function specOf(given: SqlType): ColumnSpec {
  const type = storedType(given);
  if (type.name === "string") return t.string(type.size ?? undefined);
  if (type.name === "numeric") return t.numeric(type.size ?? undefined, type.scale ?? undefined);
  if (type.name === "dateTime") return type.timezone ? t.dateTime({ timezone: true }) : t.dateTime();
  if (type.name === "enum") return t.enum(type.members as [string]);
  if (type.name === "array") return t.array(specOf(type.inner!));
  // The values of a type that `t` lacks arrive as text.
  return type.name === "custom" || !(type.name in t) ? t.text() : t[type.name as "text"]();
}

/** A table with as much as decides a statement's SQL: its columns' types, NOT NULL and the primary key. */
function declared({ node }: AnyTable, metadata: MetaData): AnyTable {
  const columns = node.columns.map(({ key, name, type, definition }) => {
    const spec = key === name ? specOf(type) : specOf(type).named(name);
    if (!definition?.primaryKey) return [key, definition?.nullable === false ? spec.notNull() : spec];
    const isGiven = node.primaryKey.length === 1 && isInteger(type) && node.autoIncrement === null;
    return [key, isGiven ? spec.primaryKey({ autoIncrement: false }) : spec.primaryKey()];
  });
  const options = node.schema === null ? undefined : { schema: node.schema };
  return metadata.table(node.name, Object.fromEntries(columns), options) as AnyTable;
}

/**
 * A MetaData whose tables are recorded as imports. Without `variables`, `./schema` is what `generateSchema` writes.
 * With them, the code declares the tables that have none.
 */
export function recordedSchema(metadata: MetaData, variables: TableVariables | undefined): MetaData {
  const recorded = new MetaData();
  const own = new RecordedMetaData();
  const taken = new Set<string>();
  for (const [key, table] of metadata.tables) {
    const variable = variables ? variables.get(key) : variableFor(table.name, taken);
    const exported = variables ? table : keyedByName(table);
    recorded.tables.set(key, variable === undefined ? declared(table, own) : imported("./schema", variable, exported));
  }
  return recorded;
}
