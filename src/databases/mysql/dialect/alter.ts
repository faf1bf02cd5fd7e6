// https://dev.mysql.com/doc/refman/8.4/en/alter-table.html
import { ALTER, alterHead, alterWith, constraintName } from "../../../compiler/render/definitions/alter.js";
import { defaultClause } from "../../../compiler/render/definitions/column-definitions.js";
import type { AlterRenderers } from "../../../compiler/rules.js";
import { differs } from "../../../rewrites/notes.js";
import { restated } from "../../../rewrites/writes/alter.js";

const DROPPED_AS = { foreignKey: "FOREIGN KEY", unique: "INDEX", check: "CONSTRAINT" };

export const MYSQL_ALTER: Partial<AlterRenderers> = {
  addColumn(alteration, table, c) {
    const sql = ALTER.addColumn(alteration, table, c);
    const { column } = alteration;
    if (column.nullable || column.serverDefault || column.generatedAs || column === column.table.autoIncrement)
      return sql;
    const does = "gives the rows that are there 0 or empty text in a new NOT NULL column, where others refuse.";
    return differs(c, "NOT NULL without a default", `${does} Give it a serverDefault.`, sql);
  },
  // Without its schema, the table would move to the connection's database.
  renameTable: ({ to }, table, c) => `${alterHead(table, c)} RENAME TO ${c.sourceName({ ...table, name: to })}`,
  alterColumn(alteration, table, c) {
    const { column, changed, unknown, constraints } = alteration;
    if (changed.every((part) => part === "default") && unknown.length > 0) {
      const action = column.serverDefault ? `SET${defaultClause(column, c)}` : "DROP DEFAULT";
      return `${alterHead(table, c)} ALTER COLUMN ${c.quote(column.name)} ${action}`;
    }
    const sql = restated(alteration, c, () =>
      alterWith(table, [`MODIFY ${c.rules.clauses.columnDefinition(column, c)}`], constraints, c),
    );
    const does = "restates the whole column, which then has no default. Give serverDefault, or a declared table.";
    return unknown.includes("default") ? differs(c, "restated default", does, sql) : sql;
  },
  dropConstraint({ name, type }, table, c) {
    if (name === null || type === "primaryKey") return `${alterHead(table, c)} DROP PRIMARY KEY`;
    return `${alterHead(table, c)} DROP ${DROPPED_AS[type ?? "check"]} ${constraintName(name, c)}`;
  },
};
