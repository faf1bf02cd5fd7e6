import { type MigrationRules, withSemicolon } from "../../migrate/rules.js";
import {
  type AlteringRules,
  alteringInPlace,
  changedParts,
  copyColumn,
  writeAlteration,
} from "../../migrate/script/in-place.js";
import { unfitByCasts, writeIndexDrop } from "../../migrate/script/steps.js";
import type { ScriptWriter } from "../../migrate/script/writer.js";
import { ORACLE_LEXICAL_RULES } from "./lexical-rules.js";

/** The name as the catalog has it, as a string. One that needs no quotes is stored in capitals. */
function stored(name: string, script: ScriptWriter): string {
  return script.literal(script.quote(name) === name ? name.toUpperCase() : name);
}

const ALTERING: AlteringRules = {
  expressionsBlockRenames: true,
  indexesBlockChanges: false,
  foreignKeysNeedIndexes: false,
  numbersOnlyKeys: false,
  checksNulls: true,
  unfit: (conversion, script) => unfitByCasts(conversion, "LENGTH", script),
  check: (query, problem, script) =>
    `BEGIN\n  FOR unfit IN (${query}) LOOP\n    RAISE_APPLICATION_ERROR(-20000, ${script.literal(problem)});\n  END LOOP;\nEND;`,
  open({ tables }, script) {
    for (const { key } of tables.filter(({ isRenamed, after }) => isRenamed && after!.autoIncrement))
      script.note("differs", "renamed table", `Oracle leaves the sequence that numbers ${key} under its old name.`);
  },
  close() {},
  // https://docs.oracle.com/en/database/oracle/oracle-database/19/refrn/ALL_CONSTRAINTS.html
  dropUnnamed({ type, oldColumns }, { node }, script) {
    const head = `ALTER TABLE ${script.tableName(node)} DROP`;
    if (type === "primaryKey") return script.add(`${head} PRIMARY KEY`);
    if (type === "unique") return script.add(`${head} UNIQUE (${oldColumns.map(script.quote).join(", ")})`);
    const names = oldColumns.map((name) => stored(name, script)).join(", ") || "NULL";
    const lookup = [
      "SELECT constraint_name FROM all_constraints JOIN all_cons_columns USING (owner, table_name, constraint_name)",
      `WHERE owner = ${node.schema === null ? "SYS_CONTEXT('USERENV', 'CURRENT_SCHEMA')" : stored(node.schema, script)} AND table_name = ${stored(node.name, script)}`,
      `AND constraint_type = '${type === "check" ? "C" : "R"}' AND generated = 'GENERATED NAME'`,
      `AND NVL(search_condition_vc, ' ') NOT LIKE '"%" IS NOT NULL'`,
      `GROUP BY constraint_name HAVING SUM(CASE WHEN column_name IN (${names}) THEN 1 ELSE 1000 END) = ${oldColumns.length}`,
    ];
    // With none or several, SELECT INTO fails.
    script.add(
      `DECLARE\n  found VARCHAR2(128);\nBEGIN\n  ${lookup.join("\n    ").replace(" FROM", " INTO found FROM")};\n  EXECUTE IMMEDIATE ${script.literal(`${head} CONSTRAINT "`)} || found || '"';\nEND;`,
    );
  },
  afterDroppingKeys() {},
  dropSearchIndex({ node, described }, script) {
    for (const column of described.fullText)
      writeIndexDrop({ name: `${node.name}_${column}_fts`, table: node }, script);
  },
  alterColumn: (column, table, _, script) =>
    writeAlteration(column.after, changedParts(column), null, table.after, script),
  stopNumbering({ before }, { before: { node } }, script) {
    writeAlteration({ ...before!.definition, serverDefault: null }, ["default"], null, node, script);
    for (const sql of script.companions("beforeDrop", node)) script.add(sql);
  },
  startNumbering({ name }, { key, after }, script) {
    for (const sql of script.companions("afterCreate", { ...after, fullText: [] })) script.add(sql);
    script.note(
      "differs",
      "generated key",
      `Oracle numbers ${key}.${name} from 1. Start its sequence after the largest key.`,
    );
  },
  copy: copyColumn,
};

export const ORACLE_MIGRATIONS: MigrationRules = {
  lexicalRules: ORACLE_LEXICAL_RULES,
  transaction: null,
  // A block of PL/SQL ends with a slash on a line of its own.
  terminated: (sql) => (sql.endsWith("END;") ? `${sql}\n/` : withSemicolon(sql)),
  write: alteringInPlace(ALTERING),
  comparing: null,
  running: null,
};
