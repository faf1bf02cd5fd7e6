// https://www.sqlite.org/lang_altertable.html
import type { Compiler } from "../../../compiler/compiler.js";
import { ALTER, alterHead, constraintList } from "../../../compiler/render/definitions/alter.js";
import { bare } from "../../../compiler/render/precedence.js";
import { columnList } from "../../../compiler/render/sources.js";
import type { AlterRenderers } from "../../../compiler/rules.js";
import { differs } from "../../../rewrites/notes.js";
import { rejects } from "../../../rewrites/rejects.js";

function needsRebuild(feature: string, what: string, sql: string, c: Compiler): string {
  const rule = `must build a table again to ${what}. applyChanges() of aludel/migrate does that.`;
  return rejects(c, feature, rule, sql);
}

export const SQLITE_ALTER: Partial<AlterRenderers> = {
  addColumn({ column, constraints }, table, c) {
    // Each constraint is written on the column, and so without its list of columns.
    const list = `(${columnList([column], c)})`;
    const inline = constraintList(constraints, table, c).map((sql) =>
      sql.replace(`FOREIGN KEY${list} `, "").replace(` ${list}`, (found) => (/REFERENCES/.test(sql) ? found : "")),
    );
    const sql = [alterHead(table, c), "ADD COLUMN", c.rules.clauses.columnDefinition(column, c), ...inline].join(" ");
    if (constraints.some(({ kind }) => kind === "unique" || kind === "primaryKey"))
      return needsRebuild("ADD COLUMN with a key", "add a column that is unique or the primary key", sql, c);
    if (column.generatedAs?.stored)
      return needsRebuild("ADD COLUMN that is stored", "add a stored generated column", sql, c);
    const { serverDefault } = column;
    const hasKey = constraints.some(({ kind }) => kind === "foreignKey");
    if (!serverDefault || (!hasKey && ["bind", "keyword"].includes(bare(serverDefault).kind))) return sql;
    const does = "adds a column with a computed default, or with a default and a foreign key, only to an empty table.";
    return differs(c, "ADD COLUMN with this default", does, sql);
  },
  alterColumn: (alteration, table, c) =>
    needsRebuild("ALTER COLUMN", "change a column", ALTER.alterColumn(alteration, table, c), c),
  addConstraint: (alteration, table, c) =>
    needsRebuild("ADD CONSTRAINT", "add a constraint", ALTER.addConstraint(alteration, table, c), c),
  dropConstraint: (alteration, table, c) =>
    needsRebuild("DROP CONSTRAINT", "drop a constraint", ALTER.dropConstraint(alteration, table, c), c),
};
