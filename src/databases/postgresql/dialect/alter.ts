// https://www.postgresql.org/docs/15/sql-altertable.html
import { ALTER } from "../../../compiler/render/definitions/alter.js";
import type { AlterRenderers } from "../../../compiler/rules.js";
import { differs } from "../../../rewrites/notes.js";

export const POSTGRESQL_ALTER: Partial<AlterRenderers> = {
  dropConstraint(alteration, table, c) {
    const sql = ALTER.dropConstraint({ ...alteration, name: alteration.name ?? `${table.name}_pkey` }, table, c);
    const does = "drops a primary key by name, and this is the name that it gives one. Give the name if it differs.";
    return alteration.name === null ? differs(c, "primary key without a name", does, sql) : sql;
  },
};
