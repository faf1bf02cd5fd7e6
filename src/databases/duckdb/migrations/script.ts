// The order of a migration on DuckDB.
import { LEFT_OUT } from "../../../compiler/render/variants.js";
import { type ColumnPair, type Comparison, isRenamed, isView, type KeptTable } from "../../../migrate/model.js";
import { keyOf, type PartPair, type TablePair } from "../../../migrate/model.js";
import { Dependents, keptTables } from "../../../migrate/script/dependents.js";
import * as steps from "../../../migrate/script/steps.js";
import type { ScriptWriter, Step } from "../../../migrate/script/writer.js";
import type { ForeignKeyDefinition } from "../../../sql/nodes/index.js";
import { sortByDependency } from "../../../sql/schema/foreign-keys.js";
import { storedType } from "../../../sql/types/sql-type.js";
import { outerTokens } from "../catalog/queries.js";
import { describeKey, keyObstacle } from "../dialect/ddl.js";
import { isNumbered } from "../dialect/sequences.js";
import { writeCheck } from "./checks.js";
import { unfit } from "./conversions.js";
import { Rebuild } from "./rebuild.js";

const NO_DEPENDENCIES = { expressionsBlockRenames: false, indexesBlockChanges: false, foreignKeysNeedIndexes: false };

/** Nearly any other ALTER TABLE is refused while the table has an index, or another refers to it. */
function canAlter(pair: ColumnPair): boolean {
  const { before, after, changed } = pair;
  if (!after || isRenamed(pair)) return false;
  if (before) return changed.every((aspect) => aspect === "default");
  return after.nullable && !after.generatedAs && !isNumbered(after) && !storedType(after.type).members;
}

function needsRebuild({ isRenamed: hasNewName, columns, parts }: KeptTable): boolean {
  const changesConstraint = ({ before, after }: PartPair): boolean =>
    !(before && after) && (before ?? after)!.type !== "index";
  return hasNewName || !columns.every(canAlter) || parts.some(changesConstraint);
}

function alterInPlace({ after: table, columns, parts }: KeptTable, script: ScriptWriter): void {
  for (const { before, after, changed } of columns) {
    const [column, constraints] = [after!, []];
    if (!before) script.alter(table, { kind: "addColumn", column, constraints });
    else if (changed.length > 0)
      script.alter(table, { kind: "alterColumn", column, changed: ["default"], unknown: [], using: null, constraints });
  }
  for (const { before, after } of parts) if (!before && after) steps.writeIndex(after, script);
}

/** Each table after those that it needs. */
function inOrder<Table>(tables: readonly Table[], needs: (table: Table, other: Table) => boolean): Table[] {
  const seen = new Set<Table>();
  const visit = (table: Table): Table[] => {
    if (seen.has(table)) return [];
    seen.add(table);
    return [...tables.filter((other) => needs(table, other)).flatMap(visit), table];
  };
  return tables.flatMap(visit);
}

/** The declared keys that DuckDB cannot have, and does not have already. Each gets a note. */
function keysLeftOut({ tables }: Comparison, script: ScriptWriter): (key: ForeignKeyDefinition) => boolean {
  const declared = tables.filter((table) => table.after && !isView(table));
  // The same keys as `createAll` leaves out, which sorts the sorted tables. `dropAll` counts on that.
  const { sorted } = sortByDependency(declared.map(({ after }) => after!).toSorted((a, b) => a.id - b.id));
  const { cyclic } = sortByDependency(sorted);
  return (key) => {
    // A part holds a copy of its key.
    const obstacle = cyclic.some(({ columns }) => columns === key.columns)
      ? "cannot create a circle of keys"
      : script.peek((c) => keyObstacle(key, c) ?? "");
    if (obstacle) script.note("differs", LEFT_OUT, `DuckDB does not get ${describeKey(key)}, because it ${obstacle}.`);
    return obstacle !== "";
  };
}

/** The comparison without the keys that DuckDB does not get. Those of a circle that it has stay. */
function withoutLeftOutKeys(comparison: Comparison, script: ScriptWriter): Comparison {
  const isLeftOut = keysLeftOut(comparison, script);
  const tables = comparison.tables.map((table) => {
    const { before, after, parts } = table;
    if (!before)
      return { ...table, after: { ...after!, foreignKeys: after!.foreignKeys.filter((key) => !isLeftOut(key)) } };
    const stays = ({ before: stored, after: part }: PartPair): boolean =>
      part?.constraint?.kind !== "foreignKey" || (stored !== null && script.isOwn) || !isLeftOut(part.constraint.key);
    return { ...table, parts: parts.filter(stays) };
  });
  return { ...comparison, tables };
}

/** A table and its sequences are one construct, and several statements. */
function splitStep(step: Step): Step[] {
  const ends = outerTokens(step.sql).filter(({ text }) => text === ";");
  return [0, ...ends.map(({ end }) => end)]
    .map((start, place) => step.sql.slice(start, ends[place]?.start).trim())
    .filter(Boolean)
    .map((sql, place) => ({ ...step, sql, comment: place === 0 ? step.comment : null }));
}

export function writeMigration(whole: Comparison, script: ScriptWriter): void {
  const comparison = withoutLeftOutKeys(whole, script);
  const { schema } = comparison;
  const refersTo = ({ before }: TablePair, other: TablePair): boolean =>
    before!.described.foreignKeys.some(
      (key) =>
        keyOf({ name: key.targetTable, schema: key.targetSchema }, schema) === keyOf(other.before!.described, schema),
    );
  const willReferTo = ({ before, after, parts }: TablePair, { key }: TablePair): boolean =>
    before
      ? parts.some((pair) => pair.after?.target?.table === key)
      : after!.foreignKeys.some((each) => keyOf(each.targets()[0]!.table, schema) === key);

  const kept = keptTables(comparison).filter((table) => !isView(table));
  // A table cannot be dropped while another refers to it. The loop reaches what is added during it.
  const changed = new Set(kept.filter(needsRebuild));
  for (const table of changed) for (const other of kept) if (refersTo(other, table)) changed.add(other);
  const rebuilds = [...changed].map((table, place) => new Rebuild(table, place, script));
  const altered = kept.filter((table) => !changed.has(table));
  const { views } = new Dependents(comparison, NO_DEPENDENCIES, script.sourceRules);
  const tables = comparison.tables.filter((table) => !isView(table));

  for (const rebuild of rebuilds) rebuild.check();
  for (const { table, forbidden, problem } of steps.preconditions(comparison, unfit, true, script))
    writeCheck(script.tableName(table), forbidden, problem, script);
  steps.writeViewDrops(views, script);
  for (const { before, after } of altered.flatMap(({ parts }) => parts))
    if (before && !after) steps.writeIndexDrop(before, script);
  for (const rebuild of rebuilds) rebuild.setAside();
  for (const { before } of inOrder([...changed, ...tables.filter(({ after }) => !after)], (a, b) => refersTo(b, a)))
    script.ddl({ name: "dropTable", table: before!.node });
  for (const table of altered) alterInPlace(table, script);
  for (const table of inOrder([...changed, ...tables.filter(({ before }) => !before)], willReferTo)) {
    if (table.before) rebuilds.find((rebuild) => rebuild.table === table)!.build();
    else steps.writeCreation([table.after!], script);
  }
  for (const rebuild of rebuilds) rebuild.restoreTriggers();
  steps.writeViews(comparison, views, script);
  script.steps.push(...script.steps.splice(0).flatMap(splitStep));
}
