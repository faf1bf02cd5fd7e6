import { type MigrationRules, withSemicolon } from "../../migrate/rules.js";
import {
  type AlteringRules,
  alteringInPlace,
  changedParts,
  copyColumn,
  writeAlteration,
} from "../../migrate/script/in-place.js";
import { unfitByCasts } from "../../migrate/script/steps.js";
import type { ScriptWriter } from "../../migrate/script/writer.js";
import { dropFound } from "./dialect/alter.js";
import { mssql } from "./dialect/index.js";
import { MSSQL_LEXICAL_RULES } from "./lexical-rules.js";

// These must start a batch, or are compiled before the columns that they read are there.
const NEEDS_OWN_BATCH =
  /^(CREATE (VIEW|TRIGGER)|UPDATE)\b|^(ALTER TABLE|CREATE (UNIQUE )?INDEX)\b.*\b(CHECK|WHERE|AS)\b/s;

function cannotRenumber(name: string, script: ScriptWriter): void {
  script.refuse("IDENTITY", `SQL Server cannot add or remove the IDENTITY of ${name}. Copy the rows to a new table.`);
}

const ALTERING: AlteringRules = {
  expressionsBlockRenames: true,
  indexesBlockChanges: true,
  foreignKeysNeedIndexes: false,
  numbersOnlyKeys: false,
  checksNulls: false,
  unfit: (conversion, script) => unfitByCasts(conversion, "LEN", script),
  // In a message of THROW, a percent sign is doubled.
  check: (query, problem, script) =>
    `IF EXISTS (${query})\n  THROW 50000, ${script.literal(problem.replaceAll("%", "%%"))}, 1`,
  open() {},
  close(_, script) {
    // One batch, so that an error ends all of it.
    script.before.push("SET XACT_ABORT ON");
    if (script.steps.some(({ sql }) => /^(CREATE|DROP) FULLTEXT/.test(sql)))
      script.refuse(
        "full-text index",
        "SQL Server changes no full-text index in a transaction. Run those statements apart.",
      );
  },
  // https://learn.microsoft.com/sql/relational-databases/system-catalog-views/object-catalog-views-transact-sql
  dropUnnamed({ type, oldColumns }, { node }, script) {
    const names = oldColumns.map(script.literal).join(", ") || "NULL";
    const hasColumns = (view: string, join: string, column: string): string =>
      `(SELECT SUM(IIF(COL_NAME(found.parent_object_id, ${column}) IN (${names}), 1, 1000)) FROM sys.${view} WHERE ${join}) = ${oldColumns.length}`;
    const reads = oldColumns.map((name) => ` AND CHARINDEX(${script.literal(`[${name}]`)}, definition) > 0`).join("");
    const [view, condition] = {
      primaryKey: ["key_constraints", "type = 'PK'"],
      unique: [
        "key_constraints",
        `type = 'UQ' AND ${hasColumns("index_columns", "object_id = found.parent_object_id AND index_id = found.unique_index_id", "column_id")}`,
      ],
      foreignKey: [
        "foreign_keys",
        hasColumns("foreign_key_columns", "constraint_object_id = found.object_id", "parent_column_id"),
      ],
      check: ["check_constraints", `is_system_named = 1${reads}`],
    }[type as "check"];
    if (type === "check")
      script.note(
        "differs",
        "check without a name",
        "SQL Server finds a check without a name by the columns that it reads. If several read them, name the right one.",
      );
    script.add(script.render((c) => dropFound(node, view!, condition!, c)));
  },
  afterDroppingKeys() {},
  dropSearchIndex({ node }, script) {
    script.add(`DROP FULLTEXT INDEX ON ${script.tableName(node)}`);
    script.add(`DROP INDEX ${script.quote(`${node.name}_fts_key`)} ON ${script.tableName(node)}`);
  },
  alterColumn: (column, table, _, script) =>
    writeAlteration(column.after, changedParts(column), null, table.after, script),
  stopNumbering({ name, after }, { key }, script) {
    if (after) cannotRenumber(`${key}.${name}`, script);
  },
  startNumbering({ name, before }, { key }, script) {
    if (before) cannotRenumber(`${key}.${name}`, script);
  },
  copy: copyColumn,
};

export const MSSQL_MIGRATIONS: MigrationRules = {
  lexicalRules: MSSQL_LEXICAL_RULES,
  transaction: { begin: "BEGIN TRANSACTION", commit: "COMMIT" },
  terminated: (sql) =>
    withSemicolon(NEEDS_OWN_BATCH.test(sql) ? `EXEC (${mssql().rules.syntax.stringLiteral(sql)})` : sql),
  write: alteringInPlace(ALTERING),
  comparing: null,
  running: null,
};
