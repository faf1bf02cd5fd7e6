import type { Compiler } from "../../../compiler/compiler.js";
import {
  columnType,
  keyIdentityNotes,
  renderColumnDefinition,
} from "../../../compiler/render/definitions/column-definitions.js";
import * as ddl from "../../../compiler/render/definitions/ddl.js";
import { typeName } from "../../../compiler/render/type-names.js";
import { plainIndexKeys } from "../../../rewrites/writes/indexes.js";
import { isCallOf } from "../../../sql/functions/all.js";
import type {
  ColumnDefinition,
  ExpressionNode,
  ForeignKeyDefinition,
  IndexDefinition,
  TableNode,
} from "../../../sql/nodes/index.js";
import { storedType } from "../../../sql/types/sql-type.js";

// https://www.sqlite.org/lang_createtable.html#rowid
export function ownColumnType(column: ColumnDefinition, c: Compiler): string {
  return columnType(column, c, (portable) => {
    if (column !== column.table.autoIncrement || storedType(portable).name === "integer") return typeName(portable, c);
    return c.note("rewritten", "generated key", "SQLite numbers only an INTEGER key, which holds 64 bits.", "INTEGER");
  });
}

export function columnDefinition(column: ColumnDefinition, c: Compiler): string {
  return renderColumnDefinition(column, c, ownColumnType(column, c), keyIdentityNotes(column, c));
}

// https://www.sqlite.org/autoinc.html
export function primaryKey(table: TableNode, c: Compiler): string {
  const key = table.autoIncrement;
  return key?.identity ? `PRIMARY KEY (${c.quote(key.name)} AUTOINCREMENT)` : ddl.renderPrimaryKey(table, c);
}

// https://www.sqlite.org/lang_createtable.html#dfltval
export function serverDefault(expression: ExpressionNode, _: ColumnDefinition, c: Compiler): string {
  // Other programs and reflection know this default by its keyword.
  const sql = isCallOf(expression, "now", "localtimestamp") ? "CURRENT_TIMESTAMP" : c.render(expression);
  return expression.kind === "bind" || /^(\w+|\([^()]*\)|'[^']*')$/s.test(sql) ? sql : `(${sql})`;
}

// A key's table is always in the same database file. https://www.sqlite.org/foreignkeys.html
export function foreignKey(key: ForeignKeyDefinition, c: Compiler): string {
  return ddl.renderForeignKey(key, c, c.quote(key.targets()[0]!.table.name));
}

/** The schema of an index, a trigger or a virtual table goes before its own name. */
export function inSchema(schema: string | null, name: string, c: Compiler): string {
  return (schema === null ? "" : `${c.quote(schema)}.`) + c.quote(name);
}

// https://www.sqlite.org/lang_createindex.html
export function createIndex({ index }: { index: IndexDefinition }, conditional: boolean, c: Compiler): string {
  const { table } = index;
  const head = ddl.createIndexHead(index, conditional) + inSchema(table.schema, index.name, c);
  return `${head} ON ${c.quote(table.name)} ${plainIndexKeys(index, c)}${ddl.indexCondition(index, c)}`;
}
