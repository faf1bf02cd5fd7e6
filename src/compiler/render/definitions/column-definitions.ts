// The parts of a column's line in CREATE TABLE. Each clause starts with a space, or is empty.
import type * as nodes from "../../../sql/nodes/index.js";
import { storedType } from "../../../sql/types/sql-type.js";
import type { Compiler } from "../../compiler.js";
import { BINDING } from "../precedence.js";
import { typeName } from "../type-names.js";
import { chosen, firstSpelling, leftOut, ownSpelling } from "../variants.js";

/** DDL takes no parameters, and names a table's own columns without it. */
export function inTable(table: nodes.TableNode, c: Compiler, render: () => string): string {
  return c.constant(() => c.inlined(() => c.qualifying(table, "", render)));
}

export function describeColumn({ table, name }: nodes.ColumnDefinition): string {
  return `"${table.name}"."${name}"`;
}

/** The type that holds the column's values where the database has no spelling of its own. */
export function portableType({ type, declaredAs }: nodes.ColumnDefinition): nodes.ColumnDefinition["type"] {
  return declaredAs?.otherwise ?? type;
}

/** The column's type: the database's own spelling, or what `portable` makes of the portable type. */
export function columnType(
  column: nodes.ColumnDefinition,
  c: Compiler,
  portable = (type: nodes.ColumnDefinition["type"]): string => typeName(type, c),
): string {
  const { declaredAs, type } = column;
  const own = ownSpelling(declaredAs, c);
  if (own !== undefined) return own;
  const sql = portable(portableType(column));
  if (!declaredAs?.otherwise || !["custom", "unknown", "array", "hstore", "tsvector"].includes(type.name)) return sql;
  const was = firstSpelling(declaredAs) ? `has the type ${firstSpelling(declaredAs)}` : "has no type";
  const message = `${describeColumn(column)} ${was}, so ${c.dialect.title} gets the nearest that holds its values.`;
  return c.note("differs", "column type", message, sql);
}

export function collationClause(column: nodes.ColumnDefinition, c: Compiler): string {
  const { collation } = column;
  if (!collation) return "";
  const { collations } = c.rules.schema;
  const quoted = (name: string): string => (/^[\w.]+$/.test(name) && collations.areKeywords ? name : c.quote(name));
  const own = ownSpelling(collation, c);
  if (own !== undefined) return ` COLLATE ${quoted(own)}`;
  const { otherwise } = collation;
  const name = otherwise === "NOCASE" || otherwise === "BINARY" ? collations[otherwise] : otherwise;
  if (name !== null) return ` COLLATE ${quoted(name)}`;
  return leftOut(`the collation of ${describeColumn(column)}`, otherwise ?? firstSpelling(collation), c);
}

export function defaultClause(column: nodes.ColumnDefinition, c: Compiler): string {
  const { serverDefault } = column;
  if (!serverDefault) return "";
  const render = (): string => inTable(column.table, c, () => c.rules.clauses.serverDefault(serverDefault, column, c));
  const sql = chosen(serverDefault, c, render);
  if (sql !== null) return ` DEFAULT ${sql}`;
  return leftOut(`the default of ${describeColumn(column)}`, firstSpelling(serverDefault.variants!), c);
}

export function renderServerDefault(
  expression: nodes.ExpressionNode,
  _column: nodes.ColumnDefinition,
  c: Compiler,
): string {
  return expression.kind === "text" ? c.render(expression) : c.operand(expression, BINDING.product);
}

/** A generated column's expression, or null where it has none that this database takes. */
export function generatedSql({ generatedAs, table, type }: nodes.ColumnDefinition, c: Compiler): string | null {
  if (!generatedAs) return null;
  const { expression } = generatedAs;
  return chosen(expression, c, () => inTable(table, c, () => c.render(c.rules.clauses.assigned(expression, type))));
}

export function generatedClause(column: nodes.ColumnDefinition, c: Compiler): string {
  const { generatedAs } = column;
  if (!generatedAs) return "";
  const sql = generatedSql(column, c);
  if (sql !== null) return c.rules.clauses.generated(sql, generatedAs, c);
  return leftOut(`what generates ${describeColumn(column)}`, firstSpelling(generatedAs.expression.variants!), c);
}

export function identityClause({ identity }: nodes.ColumnDefinition): string {
  return identity ? ` GENERATED ${identity === "always" ? "ALWAYS" : "BY DEFAULT"} AS IDENTITY` : "";
}

/** The notes on an identity, for a database that numbers only a lone key and always takes a value for it. */
export function keyIdentityNotes(column: nodes.ColumnDefinition, c: Compiler): string {
  if (!column.identity) return "";
  if (column !== column.table.autoIncrement)
    return leftOut(`the numbering of ${describeColumn(column)}, which is not its table's key`, "IDENTITY", c);
  const message = `${c.dialect.title} takes a value for ${describeColumn(column)}, although it numbers that column.`;
  return column.identity === "always" ? c.note("differs", "GENERATED ALWAYS AS IDENTITY", message, "") : "";
}

/** For a database that needs a trigger for it. */
export function onUpdateNote(column: nodes.ColumnDefinition, c: Compiler): string {
  return column.touchedOnUpdate
    ? leftOut(`what sets ${describeColumn(column)} in each UPDATE`, "ON UPDATE CURRENT_TIMESTAMP", c)
    : "";
}

export function renderColumnDefinition(
  column: nodes.ColumnDefinition,
  c: Compiler,
  type = columnType(column, c),
  identity = identityClause(column),
): string {
  const filling = generatedClause(column, c) + identity + defaultClause(column, c) + onUpdateNote(column, c);
  return `${c.quote(column.name)}${type && ` ${type}`}${collationClause(column, c)}${filling}${column.nullable ? "" : " NOT NULL"}`;
}

/** The checks that stand in for a type which the database lacks: an enum, or an unsigned number. */
export function typeChecks(column: nodes.ColumnDefinition, c: Compiler): string[] {
  if (ownSpelling(column.declaredAs, c) !== undefined) return [];
  const name = c.quote(column.name);
  // Some databases allow no check on a column that they number, or that a foreign key changes.
  const isKey =
    column === column.table.autoIncrement || column.table.foreignKeys.some((key) => key.columns.includes(column));
  if (column.declaredAs?.unsigned && !isKey) return [`CHECK (${name} >= 0)`];
  const { members, enumName } = storedType(portableType(column));
  if (!members || (enumName !== null && c.rules.schema.enumTypes)) return [];
  return [`CHECK (${name} IN (${members.map((member) => c.rules.syntax.stringLiteral(member)).join(", ")}))`];
}
