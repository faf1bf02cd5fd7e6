import type * as nodes from "../../../sql/nodes/index.js";
import type { Compiler } from "../../compiler.js";
import type { DdlRenderers } from "../../rules.js";
import { inTable, typeChecks } from "./column-definitions.js";
import { bare } from "../precedence.js";
import { columnList } from "../sources.js";
import { chosen, firstSpelling, leftOut, leftOutStatement, ownSpelling } from "../variants.js";
import { renderCreateView, renderDropView } from "./views.js";

export function named(name: string | null | undefined, c: Compiler): string {
  return name ? `CONSTRAINT ${c.quote(c.names.fitted(name))} ` : "";
}

export function renderForeignKey(
  key: nodes.ForeignKeyDefinition,
  c: Compiler,
  target = c.rules.clauses.tableBeforeList(key.targets()[0]!.table, c),
): string {
  let sql = `${named(key.name, c)}FOREIGN KEY(${columnList(key.columns, c)}) REFERENCES ${target} (${columnList(key.targets(), c)})`;
  if (key.onDelete) sql += ` ON DELETE ${key.onDelete}`;
  if (key.onUpdate) sql += ` ON UPDATE ${key.onUpdate}`;
  if (key.deferrable || key.initially) sql += ` DEFERRABLE${key.initially ? ` INITIALLY ${key.initially}` : ""}`;
  return sql;
}

export function renderPrimaryKey(table: nodes.TableNode, c: Compiler): string {
  return `PRIMARY KEY (${columnList(table.primaryKey, c)})`;
}

function deferral(initially: string | undefined, c: Compiler): string {
  if (!initially) return "";
  if (c.rules.schema.deferrableUniques) return ` DEFERRABLE INITIALLY ${initially}`;
  return c.note("differs", "DEFERRABLE", `${c.dialect.title} checks a unique constraint at once.`, "");
}

/** A unique or check constraint, or null for a check that this database cannot be given. */
export function renderConstraint(
  table: nodes.TableNode,
  constraint: nodes.ConstraintDefinition,
  c: Compiler,
): string | null {
  const name = named(constraint.name, c);
  if (constraint.kind === "unique")
    return `${name}UNIQUE (${columnList(constraint.columns, c)})${deferral(constraint.initially, c)}`;
  const { condition } = constraint;
  const sql = chosen(condition, c, () => inTable(table, c, () => c.rules.clauses.check(condition, c)));
  return sql === null ? null : `${name}CHECK (${sql})`;
}

/** The lines between CREATE TABLE's parentheses. */
function tableBody({ table, without, renamed }: nodes.DdlAction & { name: "createTable" }, c: Compiler): string {
  const { clauses } = c.rules;
  const withFreeName = <Part extends object>(part: Part): Part =>
    renamed?.has(part) ? { ...part, name: renamed.get(part) } : part;
  const lines = table.columns.map((column) => clauses.columnDefinition(column.definition!, c));
  if (table.primaryKey.length > 0)
    lines.push(named(renamed?.get(table) ?? table.primaryKeyName, c) + clauses.primaryKey(table, c));
  for (const key of table.foreignKeys) if (!without.includes(key)) lines.push(clauses.foreignKey(withFreeName(key), c));
  let notes = "";
  for (const constraint of table.constraints) {
    const sql = renderConstraint(table, withFreeName(constraint), c);
    if (sql !== null) lines.push(sql);
    else if (constraint.kind === "check")
      notes += leftOut(`a check of "${table.name}"`, firstSpelling(constraint.condition.variants!), c);
  }
  return [...lines, ...table.columns.flatMap((column) => typeChecks(column.definition!, c))].join(",\n  ") + notes;
}

function tableSuffix({ name, suffix }: nodes.TableNode, c: Compiler): string {
  if (!suffix) return "";
  const own = ownSpelling(suffix, c);
  return own === undefined ? leftOut(`the options of "${name}"`, firstSpelling(suffix), c) : ` ${own}`;
}

function enumType(sql: string, c: Compiler): string {
  // Some databases refuse a statement that is only a comment.
  const nothing = `/* No enum type is needed. */ SELECT 1 ${c.rules.syntax.emptyFrom}`.trim() + " WHERE 1 = 0";
  const message = `${c.dialect.title} has no enum types. Each column of this one is text with a CHECK.`;
  return c.rules.schema.enumTypes ? sql : c.note("rewritten", "enum type", message, nothing);
}

export function indexName(index: nodes.IndexDefinition, c: Compiler): string {
  return c.quote(c.names.fitted(index.name));
}

/** An index's columns and expressions, in parentheses. */
export function indexKeys({ table, name, expressions, include }: nodes.IndexDefinition, c: Compiler): string {
  const key = (node: nodes.ExpressionNode): string => {
    if (node.kind === "ordering") return c.rules.clauses.ordering(node, c, () => key(node.operand));
    const { kind } = bare(node);
    return kind === "column" || kind === "text" || kind === "collate" ? c.render(node) : `(${c.render(node)})`;
  };
  const chosenKey = (node: nodes.SchemaExpression): string =>
    chosen(node, c, () => key(node)) ?? leftOutStatement(`the index "${name}"`, firstSpelling(node.variants!), c);
  const keys = `(${inTable(table, c, () => expressions.map(chosenKey).join(", "))})`;
  if (include.length === 0) return keys;
  if (c.rules.schema.includesInIndexes) return `${keys} INCLUDE (${columnList(include, c)})`;
  return c.note("rewritten", "INCLUDE", `${c.dialect.title} has no INCLUDE, so the index holds its keys alone.`, keys);
}

export function indexCondition({ table, name, where }: nodes.IndexDefinition, c: Compiler): string {
  if (!where) return "";
  const sql = chosen(where, c, () => inTable(table, c, () => c.condition(where)));
  return ` WHERE ${sql ?? leftOutStatement(`the index "${name}"`, firstSpelling(where.variants!), c)}`;
}

export function createIndexHead(index: nodes.IndexDefinition, conditional: boolean): string {
  return `CREATE ${index.unique ? "UNIQUE " : ""}INDEX ${conditional ? "IF NOT EXISTS " : ""}`;
}

/** A key that is added after its table needs a name by which to drop it. */
export function foreignKeyName(key: nodes.ForeignKeyDefinition): string {
  return key.name ?? `fk_${key.columns[0]!.table.name}_${key.columns.map((column) => column.name).join("_")}`;
}

export const DDL: DdlRenderers = {
  createTable(action, conditional, c) {
    const { table } = action;
    return `CREATE TABLE ${conditional ? "IF NOT EXISTS " : ""}${c.rules.clauses.tableBeforeList(table, c)} (\n  ${tableBody(action, c)}\n)${tableSuffix(table, c)}`;
  },
  alterTable({ table, alteration }, _, c) {
    const render = c.rules.alter[alteration.kind] as (
      each: nodes.Alteration,
      table: nodes.TableNode,
      c: Compiler,
    ) => string;
    return render(alteration, table, c);
  },
  dropTable: ({ table }, conditional, c) => `DROP TABLE ${conditional ? "IF EXISTS " : ""}${c.sourceName(table)}`,
  createView: renderCreateView,
  dropView: renderDropView,
  createEnum({ type }, _, c) {
    const members = type.members!.map((member) => c.rules.syntax.stringLiteral(member));
    return enumType(`CREATE TYPE ${c.quote(type.enumName!)} AS ENUM (${members.join(", ")})`, c);
  },
  dropEnum: ({ type }, conditional, c) =>
    enumType(`DROP TYPE ${conditional ? "IF EXISTS " : ""}${c.quote(type.enumName!)}`, c),
  ownStatement: ({ table, variants }, _, c) =>
    ownSpelling(variants, c) ??
    leftOutStatement(
      `a statement for "${table.name}" (${firstSpelling(variants).trim().split(/\s+/).slice(0, 6).join(" ")} …)`,
      firstSpelling(variants),
      c,
    ),
  createIndex({ index }, conditional, c) {
    const method = index.using ? ` USING ${index.using}` : "";
    return `${createIndexHead(index, conditional)}${indexName(index, c)} ON ${c.sourceName(index.table)}${method} ${indexKeys(index, c)}${indexCondition(index, c)}`;
  },
  dropIndex({ index }, conditional, c) {
    const { schema } = index.table;
    return `DROP INDEX ${conditional ? "IF EXISTS " : ""}${schema === null ? "" : `${c.quote(schema)}.`}${indexName(index, c)}`;
  },
  addForeignKey: ({ table, key }, _, c) =>
    `ALTER TABLE ${c.sourceName(table)} ADD ${c.rules.clauses.foreignKey({ ...key, name: foreignKeyName(key) }, c)}`,
  dropForeignKey: ({ table, key }, _, c) =>
    c.rules.alter.dropConstraint({ kind: "dropConstraint", name: foreignKeyName(key), type: "foreignKey" }, table, c),
};
