// ALTER TABLE in standard SQL, which is also PostgreSQL's.
import type * as nodes from "../../../sql/nodes/index.js";
import type { Compiler } from "../../compiler.js";
import type { AlterRenderers } from "../../rules.js";
import { collationClause, columnType, defaultClause, inTable, typeChecks } from "./column-definitions.js";
import { named, renderConstraint } from "./ddl.js";
import { columnList } from "../sources.js";
import { leftOutStatement } from "../variants.js";

export function alterHead(table: nodes.TableNode, c: Compiler): string {
  return `ALTER TABLE ${c.rules.clauses.tableBeforeList(table, c)}`;
}

/** The constraints as CREATE TABLE lists them. An enum that is a type of its own gives none. */
export function constraintList(
  constraints: readonly nodes.AddedConstraint[],
  table: nodes.TableNode,
  c: Compiler,
): string[] {
  return constraints.flatMap((constraint) => {
    switch (constraint.kind) {
      case "primaryKey":
        return `${named(constraint.name, c)}PRIMARY KEY (${columnList(constraint.columns, c)})`;
      case "foreignKey":
        return c.rules.clauses.foreignKey(constraint.key, c);
      case "members":
        return typeChecks(constraint.column, c);
      default:
        return renderConstraint(table, constraint, c) ?? leftOutStatement(`a check of "${table.name}"`, "CHECK", c);
    }
  });
}

/** One ALTER TABLE that does these things, and then adds the constraints. */
export function alterWith(
  table: nodes.TableNode,
  actions: readonly string[],
  constraints: readonly nodes.AddedConstraint[],
  c: Compiler,
): string {
  const all = [...actions, ...constraintList(constraints, table, c).map((sql) => `ADD ${sql}`)];
  return alterHead(table, c) + (all.length === 1 ? ` ${all[0]}` : `\n  ${all.join(",\n  ")}`);
}

export function constraintName(name: string, c: Compiler): string {
  return c.quote(c.names.fitted(name));
}

export function columnActions(
  { column, changed, using }: nodes.ColumnAlteration,
  table: nodes.TableNode,
  c: Compiler,
): string[] {
  const [isRetyped, hasNewDefault] = [changed.includes("type"), changed.includes("default")];
  const conversion = using ? ` USING ${inTable(table, c, () => c.render(using))}` : "";
  // The old default may not suit the new type.
  const dropsDefault = hasNewDefault && (isRetyped || !column.serverDefault);
  return [
    ...(dropsDefault ? ["DROP DEFAULT"] : []),
    ...(isRetyped ? [`TYPE ${columnType(column, c)}${collationClause(column, c)}${conversion}`] : []),
    ...(hasNewDefault && column.serverDefault ? [`SET${defaultClause(column, c)}`] : []),
    ...(changed.includes("nullable") ? [`${column.nullable ? "DROP" : "SET"} NOT NULL`] : []),
  ].map((action) => `ALTER COLUMN ${c.quote(column.name)} ${action}`);
}

export const ALTER: AlterRenderers = {
  addColumn: ({ column, constraints }, table, c) =>
    alterWith(table, [`ADD COLUMN ${c.rules.clauses.columnDefinition(column, c)}`], constraints, c),
  dropColumn: ({ name }, table, c) => `${alterHead(table, c)} DROP COLUMN ${c.quote(name)}`,
  renameColumn: ({ name, to }, table, c) => `${alterHead(table, c)} RENAME COLUMN ${c.quote(name)} TO ${c.quote(to)}`,
  renameTable: ({ to }, table, c) => `${alterHead(table, c)} RENAME TO ${c.quote(to)}`,
  alterColumn: (alteration, table, c) =>
    alterWith(table, columnActions(alteration, table, c), alteration.constraints, c),
  addConstraint: ({ constraint }, table, c) => alterWith(table, [], [constraint], c),
  dropConstraint: ({ name }, table, c) =>
    `${alterHead(table, c)} DROP ${name === null ? "PRIMARY KEY" : `CONSTRAINT ${constraintName(name, c)}`}`,
};
