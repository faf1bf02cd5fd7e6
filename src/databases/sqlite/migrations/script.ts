// The order of a migration on SQLite.
import { bare } from "../../../compiler/render/precedence.js";
import { type Comparison, isRenamed, isView, type KeptTable, type PartPair } from "../../../migrate/model.js";
import { Dependents, keptTables } from "../../../migrate/script/dependents.js";
import * as steps from "../../../migrate/script/steps.js";
import type { ScriptWriter } from "../../../migrate/script/writer.js";
import type { ColumnDefinition } from "../../../sql/nodes/index.js";
import { Checks } from "./checks.js";
import { unfit } from "./conversions.js";
import { checkShape, rebuild } from "./rebuild.js";

export const KEYS_OFF = "PRAGMA foreign_keys = OFF";

const NO_DEPENDENCIES = { expressionsBlockRenames: false, indexesBlockChanges: false, foreignKeysNeedIndexes: false };

// https://www.sqlite.org/lang_altertable.html#altertabaddcol
function canAdd({ nullable, serverDefault, generatedAs }: ColumnDefinition): boolean {
  if (generatedAs) return generatedAs.stored === false && nullable;
  return serverDefault ? bare(serverDefault).kind === "bind" && !serverDefault.variants : nullable;
}

/** A foreign key of one new column that holds NULL can be written on that column. */
function isOnNewColumn({ before, after }: PartPair, { columns }: KeptTable): boolean {
  if (before || after?.type !== "foreignKey" || after.columns.length > 1) return false;
  const column = columns.find(({ name }) => name === after.columns[0])!;
  return !column.before && !column.after!.serverDefault && !column.after!.generatedAs;
}

function needsRebuild(table: KeptTable): boolean {
  return (
    table.columns.some(({ before, after, changed }) => changed.length > 0 || !after || (!before && !canAdd(after))) ||
    table.parts.some(
      (pair) =>
        !(pair.before && pair.after) && (pair.before ?? pair.after)!.type !== "index" && !isOnNewColumn(pair, table),
    )
  );
}

function addInPlace(table: KeptTable, script: ScriptWriter): void {
  const added = table.columns.filter(({ before }) => !before).map(({ after }) => after!);
  for (const column of added.toSorted((a, b) => Number(a.generatedAs !== null) - Number(b.generatedAs !== null))) {
    const keys = table.parts.filter((pair) => isOnNewColumn(pair, table) && pair.after!.columns[0] === column.name);
    const constraints = [...keys.map(({ after }) => after!.constraint!), { kind: "members" as const, column }];
    script.alter(table.after, { kind: "addColumn", column, constraints });
  }
  for (const { before, after } of table.parts) if (!before && after?.type === "index") steps.writeIndex(after, script);
}

function dropSearchIndex({ before }: KeptTable, script: ScriptWriter): void {
  const { name } = before.described;
  if (before.described.fullText.length === 0) return;
  for (const event of ["before_update", "before_delete", "after_update", "after_insert"])
    script.add(`DROP TRIGGER IF EXISTS ${script.quote(`${name}_fts_${event}`)}`);
  script.add(`DROP TABLE ${script.quote(`${name}_fts`)}`);
}

function addSearchIndex({ after }: KeptTable, script: ScriptWriter): void {
  if (after.fullText.length === 0) return;
  steps.writeSearchIndex(after, script);
  const index = script.quote(`${after.name}_fts`);
  script.add(`INSERT INTO ${index} (${index}) VALUES ('rebuild')`);
}

/** A unique index is the only other statement that the rows can make fail. */
function checkUniqueIndexes(table: KeptTable, isRebuilt: boolean, checks: Checks, script: ScriptWriter): void {
  for (const { before, after } of table.parts) {
    if (!after?.index?.unique || (before && !isRebuilt)) continue;
    const found = `EXISTS (SELECT 1 FROM sqlite_master WHERE name = ${script.literal(after.index.name)})`;
    checks.add(found, `the index ${after.index.name} could not be made`);
  }
}

function checkForeignKeys(
  tables: readonly KeptTable[],
  changed: readonly string[],
  checks: Checks,
  script: ScriptWriter,
): void {
  for (const { key, after, parts } of tables) {
    const targets = parts.flatMap((pair) => pair.after?.target?.table ?? []);
    if (targets.length === 0 || ![key, ...targets].some((each) => changed.includes(each))) continue;
    const orphans = `SELECT 1 FROM pragma_foreign_key_check(${script.literal(after.name)})`;
    checks.add(`NOT EXISTS (${orphans})`, `${key} has a row that breaks a foreign key`);
  }
}

export function writeMigration(comparison: Comparison, script: ScriptWriter): void {
  const dependents = new Dependents(comparison, NO_DEPENDENCIES, script.sourceRules);
  const tables = keptTables(comparison).filter((table) => !isView(table));
  const rebuilt = tables.filter(needsRebuild);
  const dropped = comparison.tables.filter((table) => !table.after && !isView(table));
  const searched = tables.filter(
    (table) => table.hasNewSearch || table.isRenamed || table.columns.some(isRenamed) || rebuilt.includes(table),
  );
  const dropTables = (): void => {
    for (const { node } of dropped.map(({ before }) => before!)) {
      for (const sql of script.companions("beforeDrop", node)) script.add(sql);
      script.ddl({ name: "dropTable", table: node });
    }
  };

  const checks = new Checks(script);
  if (rebuilt.length + dropped.length > 0) {
    script.before.push(KEYS_OFF);
    script.after.push("PRAGMA foreign_keys = ON");
    const problem = "foreign keys are on, so that DROP TABLE would delete rows of other tables";
    checks.add("NOT foreign_keys FROM pragma_foreign_keys", problem);
  }
  for (const table of rebuilt) checkShape(table, checks, script);
  for (const { table, forbidden, problem } of steps.preconditions(comparison, unfit, true, script))
    checks.add(`NOT EXISTS (SELECT 1 FROM ${script.tableName(table)} WHERE ${forbidden})`, problem);

  for (const table of searched) dropSearchIndex(table, script);
  for (const { before, after } of tables.flatMap(({ parts }) => parts))
    if (before?.type === "index" && !after) steps.writeIndexDrop(before, script);
  // A rename reads every view and trigger, so it comes while all of them still work.
  if (tables.some((table) => table.isRenamed)) script.add("PRAGMA legacy_alter_table = OFF");
  steps.writeRenames(tables, script);
  steps.writeViewDrops(dependents.views, script);
  const { dropsTablesFirst } = dependents;
  if (dropsTablesFirst) dropTables();
  steps.writeCreation(steps.addedTables(comparison), script);
  for (const table of tables) {
    if (rebuilt.includes(table)) rebuild(table, checks, script);
    else addInPlace(table, script);
    checkUniqueIndexes(table, rebuilt.includes(table), checks, script);
  }
  if (!dropsTablesFirst) dropTables();
  for (const table of searched) addSearchIndex(table, script);
  steps.writeViews(comparison, dependents.views, script);

  const losesNames = dropped.length > 0 || rebuilt.some(({ columns }) => columns.some(({ after }) => !after));
  const triggered = tables.find(({ before }) => script.isOwn && before.described.triggers.length > 0);
  if (losesNames && triggered) {
    const { name } = triggered.columns.find(({ after }) => after)!;
    const comment = "Changes nothing, but fails if a trigger reads something that is gone.";
    script.alter(triggered.after, { kind: "renameColumn", name, to: name }, comment);
  }
  checkForeignKeys(
    tables,
    [...rebuilt, ...dropped].map(({ key }) => key),
    checks,
    script,
  );
  checks.finish();
}
