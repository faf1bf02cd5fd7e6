import { isRenamed, type KeptTable } from "../../migrate/model.js";
import type { MigrationRules } from "../../migrate/rules.js";
import { keptTables } from "../../migrate/script/dependents.js";
import { alteringInPlace } from "../../migrate/script/in-place.js";
import type { ScriptWriter } from "../../migrate/script/writer.js";
import { droppingUnnamed, modify, MYSQL_ALTERING } from "../mysql/migrations/altering.js";
import { MYSQL_COMPARING, normalFormBy } from "../mysql/migrations/comparing.js";
import { MYSQL_MIGRATIONS } from "../mysql/migrations/index.js";
import { MARIADB_LEXICAL_RULES } from "./lexical-rules.js";

const writeInPlace = alteringInPlace({
  ...MYSQL_ALTERING,
  dropUnnamed: droppingUnnamed((_, number) => `CONSTRAINT_${number}`),
});

/**
 * A check that is written beside its column has the column's name. It cannot be dropped, and MODIFY loses it in silence,
 * so it becomes the table's before the column or the check is changed.
 */
function moveColumnChecks({ before: stored, columns, parts }: KeptTable, script: ScriptWriter): void {
  const dropsKey = parts.some(({ before, after }) => before?.type === "primaryKey" && !after);
  for (const column of columns) {
    const { before, after, changed } = column;
    const check = stored.described.checks.find(({ name }) => name === before?.described.name);
    if (!before || !check) continue;
    const { name, numbering } = before.described;
    const isDropped = parts.some((pair) => pair.before?.type === "check" && pair.before.name === name && !pair.after);
    if (after && changed.length === 0 && !isRenamed(column) && !isDropped && !(numbering && dropsKey)) continue;
    const moved = `, DROP CONSTRAINT IF EXISTS ${script.quote(name)}, ADD CONSTRAINT ${script.quote(name)} CHECK (${check.sql})`;
    modify(
      { name, before, after: before.definition, changed: [] },
      numbering !== null,
      stored.node,
      stored,
      script,
      moved,
    );
  }
}

/** MySQL's, and what differs. */
export const MARIADB_MIGRATIONS: MigrationRules = {
  ...MYSQL_MIGRATIONS,
  lexicalRules: MARIADB_LEXICAL_RULES,
  write(comparison, script) {
    if (script.isOwn) for (const table of keptTables(comparison)) moveColumnChecks(table, script);
    writeInPlace(comparison, script);
  },
  comparing: { ...MYSQL_COMPARING, normalForm: normalFormBy("EXPLAIN EXTENDED") },
};
