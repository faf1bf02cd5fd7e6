// One ALTER TABLE does one thing. https://duckdb.org/docs/stable/sql/statements/alter_table
import type { Compiler } from "../../../compiler/compiler.js";
import { ALTER, alterHead, columnActions, constraintList } from "../../../compiler/render/definitions/alter.js";
import type { AlterRenderers } from "../../../compiler/rules.js";
import { unsupported } from "../../../rewrites/notes.js";
import type { AddedConstraint, TableNode } from "../../../sql/nodes/index.js";
import { withSequences } from "./sequences.js";

const REBUILD = "Build the table again, as a migration does.";

function alterations(
  table: TableNode,
  actions: readonly string[],
  constraints: readonly AddedConstraint[],
  c: Compiler,
): string {
  const added = constraints.flatMap((constraint) => {
    const isKey = constraint.kind === "primaryKey" || constraint.kind === "unique";
    const what = `ALTER TABLE that adds a ${constraint.kind === "foreignKey" ? "foreign key" : "check"}`;
    const lines = constraintList([constraint], table, c).map((sql) => `ADD ${sql}`);
    return isKey ? lines : lines.map((sql) => unsupported(c, what, REBUILD, sql));
  });
  return [...actions, ...added].map((action) => `${alterHead(table, c)} ${action}`).join(";\n");
}

export const DUCKDB_ALTER: Partial<AlterRenderers> = {
  addColumn({ column, constraints }, table, c) {
    const action = `ADD COLUMN ${c.rules.clauses.columnDefinition(column, c)}`;
    const sql = withSequences(alterations(table, [action], constraints, c), [column], table, c);
    return column.generatedAs ? unsupported(c, "ALTER TABLE that adds a generated column", REBUILD, sql) : sql;
  },
  alterColumn: (alteration, table, c) =>
    alterations(table, columnActions(alteration, table, c), alteration.constraints, c),
  addConstraint: ({ constraint }, table, c) => alterations(table, [], [constraint], c),
  dropConstraint: (alteration, table, c) =>
    unsupported(c, "DROP CONSTRAINT", REBUILD, ALTER.dropConstraint(alteration, table, c)),
};
