// https://learn.microsoft.com/sql/t-sql/statements/alter-table-transact-sql
import type { Compiler } from "../../../compiler/compiler.js";
import { ALTER, alterHead, constraintList } from "../../../compiler/render/definitions/alter.js";
import { collationClause, columnType, defaultClause } from "../../../compiler/render/definitions/column-definitions.js";
import type { AlterRenderers } from "../../../compiler/rules.js";
import { rewritten } from "../../../rewrites/notes.js";
import { restated } from "../../../rewrites/writes/alter.js";
import type { TableNode } from "../../../sql/nodes/index.js";

const literal = (text: string, c: Compiler): string => c.rules.syntax.stringLiteral(text);

/** Drops the table's constraint that `condition` finds in a catalog view, as `found`. Where there is none, it does nothing. */
export function dropFound(table: TableNode, view: string, condition: string, c: Compiler): string {
  const lookup = `SELECT TOP 1 QUOTENAME(name) FROM sys.${view} AS found WHERE parent_object_id = OBJECT_ID(${literal(c.sourceName(table), c)}) AND ${condition}`;
  // A batch of its own, because a batch declares a variable only once.
  const batch = `DECLARE @drop NVARCHAR(max) = ${literal(`${alterHead(table, c)} DROP CONSTRAINT `, c)} + (${lookup}); EXEC (@drop)`;
  return rewritten(c, "way to drop this without its name", "the name is looked up", `EXEC (${literal(batch, c)})`);
}

/** A default is a constraint, to which the server gave a name. */
export function dropDefault(table: TableNode, column: string, c: Compiler): string {
  const condition = `COL_NAME(parent_object_id, parent_column_id) = ${literal(column, c)}`;
  return dropFound(table, "default_constraints", condition, c);
}

// https://learn.microsoft.com/sql/relational-databases/system-stored-procedures/sp-rename-transact-sql
function rename(args: readonly string[], c: Compiler): string {
  return rewritten(
    c,
    "RENAME",
    "sp_rename stands in",
    `EXEC sp_rename ${args.map((arg) => literal(arg, c)).join(", ")}`,
  );
}

export const MSSQL_ALTER: Partial<AlterRenderers> = {
  addColumn({ column, constraints }, table, c) {
    // Without WITH VALUES, the rows that are there get NULL in place of the default.
    const filled = column.nullable && column.serverDefault ? " WITH VALUES" : "";
    const parts = [c.rules.clauses.columnDefinition(column, c) + filled, ...constraintList(constraints, table, c)];
    return `${alterHead(table, c)} ADD ${parts.join(", ")}`;
  },
  dropColumn: (alteration, table, c) =>
    (alteration.mayHaveDefault ? `${dropDefault(table, alteration.name, c)};\n` : "") +
    ALTER.dropColumn(alteration, table, c),
  renameColumn: ({ name, to }, table, c) => rename([`${c.sourceName(table)}.${c.quote(name)}`, to, "COLUMN"], c),
  renameTable: ({ to }, table, c) => rename([c.sourceName(table), to], c),
  alterColumn(alteration, table, c) {
    const { column, changed, constraints } = alteration;
    const [head, name] = [alterHead(table, c), c.quote(column.name)];
    // A column with a default cannot change its type.
    const replacesDefault = changed.includes("default") || (changed.includes("type") && column.serverDefault !== null);
    const restate = (): string =>
      `${head} ALTER COLUMN ${name} ${columnType(column, c)}${collationClause(column, c)} ${column.nullable ? "NULL" : "NOT NULL"}`;
    return [
      ...(replacesDefault ? [dropDefault(table, column.name, c)] : []),
      ...(changed.some((part) => part !== "default") ? [restated(alteration, c, restate)] : []),
      ...(replacesDefault && column.serverDefault ? [`${head} ADD${defaultClause(column, c)} FOR ${name}`] : []),
      ...constraintList(constraints, table, c).map((sql) => `${head} ADD ${sql}`),
    ].join(";\n");
  },
  dropConstraint: (alteration, table, c) =>
    alteration.name === null
      ? dropFound(table, "key_constraints", "type = 'PK'", c)
      : ALTER.dropConstraint(alteration, table, c),
};
