// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/ALTER-TABLE.html
import { alterHead, constraintList } from "../../../compiler/render/definitions/alter.js";
import { collationClause, columnType, defaultClause } from "../../../compiler/render/definitions/column-definitions.js";
import type { AlterRenderers } from "../../../compiler/rules.js";
import { differs } from "../../../rewrites/notes.js";
import { withoutUsing } from "../../../rewrites/writes/alter.js";

export const ORACLE_ALTER: Partial<AlterRenderers> = {
  addColumn({ column, constraints }, table, c) {
    const parts = [c.rules.clauses.columnDefinition(column, c), ...constraintList(constraints, table, c)];
    return `${alterHead(table, c)} ADD (${parts.join(", ")})`;
  },
  alterColumn(alteration, table, c) {
    const { column, changed, constraints } = alteration;
    let sql = c.quote(column.name);
    if (changed.includes("type")) {
      // ORA-01439 and ORA-01440
      const does = "changes the kind of a column's type, or lessens its digits, only while it holds no value.";
      sql += ` ${differs(c, "new type", does, columnType(column, c) + collationClause(column, c))}`;
    }
    if (changed.includes("default")) sql += defaultClause(column, c) || " DEFAULT NULL";
    if (changed.includes("nullable")) sql += column.nullable ? " NULL" : " NOT NULL";
    const modified = [sql, ...constraintList(constraints, table, c)].join(" ");
    return withoutUsing(alteration, `${alterHead(table, c)} MODIFY (${modified})`, c);
  },
};
