import type { ForeignKeyDefinition, TableNode } from "../../sql/nodes/index.js";
import type { Context } from "../loading/fetch.js";
import { removeDeleted, collectionsOf, objectsIn, rereadCollections, rereadObjects } from "../loading/reread.js";
import type { Link } from "../mapping/properties.js";
import { changesRows, isReachedByActions, type Reference } from "../mapping/references.js";
import { followColumns } from "../objects/graph.js";
import type { State } from "../objects/state.js";
import type { UnitOfWork } from "../objects/unit-of-work.js";
import { sameValue } from "../objects/values.js";
import { type Changes, isUpdate, takeChanges, type Dependency, type Write, writesIn } from "./changes.js";
import { detachFromDeleted, withObjectsToDelete } from "./delete-cascade.js";
import { insertRows } from "./inserts.js";
import { earlyDeletes, orderDeletes, orderSaves } from "./order.js";
import { checkOneWriter, rereadOtherClasses } from "./other-classes.js";
import { deletePairs, deletePairsOf, insertPairs } from "./pairs.js";
import { deleteRows, updateRows } from "./updates.js";

/** One flush, planned and ready to send. */
export class Flush {
  private readonly context: Context;
  private readonly changes: Changes;
  private readonly saveBatches: readonly Write[][];
  private readonly deleteBatches: readonly Write[][];
  private readonly early: ReadonlySet<Write>;
  private readonly updates = new Map<State, Write>();

  /** Throws before anything is written where the changes cannot be stored. */
  static plan(context: Context): Promise<Flush> {
    return withObjectsToDelete(context, (toDelete) => new Flush(context, toDelete));
  }

  private constructor(context: Context, toDelete: Set<State>) {
    const { unit } = context;
    detachFromDeleted(unit, toDelete);
    const writes = writesIn(unit, toDelete);
    this.context = context;
    this.saveBatches = orderSaves(writes.saves);
    this.deleteBatches = orderDeletes(writes.deletes);
    for (const write of writes.saves.filter(isUpdate)) this.updates.set(write.state, write);
    checkOneWriter(unit, this.updates);
    this.early = earlyDeletes(writes);
    this.changes = { ...writes, pairs: takeChanges(unit, writes.saves, toDelete) };
  }

  get checksVersions(): boolean {
    return [...this.updates.values(), ...this.changes.deletes].some(({ state }) => state.mapper.version !== null);
  }

  /** `canReturn` says whether the database has INSERT ... RETURNING. */
  async run(canReturn: boolean): Promise<void> {
    const { context, changes, early } = this;
    await deletePairs(context, changes.pairs);
    await deletePairsOf(context, changes.deletes);
    for (const write of changes.deletes.filter(hasDeferredDependency)) await this.clearDeferredKeys(write);
    await this.delete((write) => early.has(write));
    for (const batch of this.saveBatches) await this.save(batch, canReturn);
    for (const write of changes.saves.filter(hasDeferredDependency)) await this.setDeferredKeys(write);
    await insertPairs(context, changes.pairs, (state) => this.rowOf(state));
    await this.delete((write) => !early.has(write));
    const rekeyed = this.rekeyedTables();
    const unmatched = applyToObjects(context.unit, changes);
    await this.followActions(rekeyed);
    await rereadOtherClasses(context, [...this.saveBatches, ...this.deleteBatches]);
    await rereadCollections(
      context,
      collectionsOf(context.unit, ({ link }) => unmatched.has(link!)),
    );
  }

  /** A new object's stored row is the one being inserted. */
  private rowOf(state: State): readonly unknown[] {
    return this.updates.get(state)?.values ?? state.stored!;
  }

  private copyParentKey({ values }: Write, { reference, parent }: Dependency): void {
    const row = this.rowOf(parent);
    const { columns, targets } = reference;
    for (let index = 0; index < columns.length; index++) values[columns[index]!] = row[targets[index]!];
  }

  private fillForeignKeys(write: Write): void {
    for (let at = 0; at < write.dependencies.length; at++) {
      const dependency = write.dependencies[at]!;
      if (dependency.deferred) clearForeignKey(write, dependency);
      else this.copyParentKey(write, dependency);
    }
  }

  private async save(batch: readonly Write[], canReturn: boolean): Promise<void> {
    batch.forEach((write) => this.fillForeignKeys(write));
    // A row that lets go of a parent goes before one that may take its place.
    const updates = batch.filter(isUpdate);
    await updateRows(
      this.context,
      updates.sort((a, b) => a.dependencies.length - b.dependencies.length),
    );
    const inserts = updates.length === 0 ? batch : batch.filter((write) => !isUpdate(write));
    if (inserts.length > 0) await insertRows(this.context, inserts, canReturn);
  }

  private async setDeferredKeys(write: Write): Promise<void> {
    const written = write.values.slice();
    for (const dependency of write.dependencies.filter(isDeferred)) this.copyParentKey(write, dependency);
    await updateRows(this.context, [write], () => written);
  }

  private async clearDeferredKeys(write: Write): Promise<void> {
    for (const dependency of write.dependencies.filter(isDeferred)) clearForeignKey(write, dependency);
    await updateRows(this.context, [write]);
  }

  private async delete(isDue: (write: Write) => boolean): Promise<void> {
    for (const batch of this.deleteBatches) {
      const due = batch.filter(isDue);
      if (due.length > 0) await deleteRows(this.context, due);
    }
  }

  /** The tables in which a value changed that a foreign key may point at. */
  private rekeyedTables(): Set<TableNode> {
    const tables = new Set<TableNode>();
    for (const { state, before, values } of this.updates.values()) {
      const { table, columns } = state.mapper;
      if (tables.has(table)) continue;
      const changed = columns.filter((_, position) => !sameValue(values[position], before![position]));
      const isUnique = changed.some(
        (column) =>
          column.primaryKey ||
          table.constraints.some((each) => each.kind === "unique" && each.columns.includes(column)) ||
          table.indexes.some(
            (index) =>
              index.unique && index.expressions.some((each) => each.kind === "column" && each.definition === column),
          ),
      );
      if (isUnique) tables.add(table);
    }
    return tables;
  }

  /** Reads again the objects that ON DELETE or ON UPDATE may have changed. */
  private async followActions(rekeyed: ReadonlySet<TableNode>): Promise<void> {
    const { unit } = this.context;
    const mappers = new Set(this.changes.deletes.map((write) => write.state.mapper));
    if (mappers.size + rekeyed.size === 0) return;
    const emptied = new Set(Array.from(mappers, (mapper) => mapper.table));
    for (const table of [...emptied, ...rekeyed]) unit.journal.noteActionsFrom(table);
    const properties = [...mappers].flatMap((mapper) => [...mapper.properties.values()]);
    const handled = new Set(
      properties.flatMap(({ link, toParent, viewOnly }) => (link && !toParent && !viewOnly ? link.key : [])),
    );
    const onDelete = (key: ForeignKeyDefinition): boolean => changesRows(key.onDelete) && !handled.has(key);
    const onUpdate = (key: ForeignKeyDefinition): boolean => changesRows(key.onUpdate);
    const isAffected = (table: TableNode): boolean =>
      isReachedByActions(table, emptied, onDelete) || isReachedByActions(table, rekeyed, onUpdate);
    await rereadObjects(this.context, objectsIn(unit, isAffected));
  }
}

function isDeferred(dependency: Dependency): boolean {
  return dependency.deferred;
}

function hasDeferredDependency({ dependencies }: Write): boolean {
  return dependencies.some(isDeferred);
}

function hasDependency(dependencies: readonly Dependency[], reference: Reference): boolean {
  for (let at = 0; at < dependencies.length; at++) if (dependencies[at]!.reference === reference) return true;
  return false;
}

function clearForeignKey({ values }: Write, { reference }: Dependency): void {
  for (const position of reference.nullable) values[position] = null;
}

/** Whether a row got a foreign key that names no object exactly, though the database may match it with one. */
function isUnmatched({ state, before, values }: Write, link: Link): boolean {
  if (link.isExact || state.parents?.[link.slot] || state.storedKeyAt(link.columns) === null) return false;
  return before === null || link.columns.some((position) => !sameValue(values[position], before[position]));
}

/** Gives the links whose collections may lack a row that was written. */
function applyToObjects(unit: UnitOfWork, { saves, deletes }: Changes): Set<Link> {
  const withoutParent: [Write, Link][] = [];
  const displaced: State[] = [];
  saves.forEach((write) => {
    const { state, objectValues, values, dependencies } = write;
    const { keys, links } = state.mapper;
    for (let position = 0; position < keys.length; position++) {
      if (sameValue(objectValues[position], values[position])) continue;
      const key = keys[position]!;
      const isUntouched = state.values[key] === objectValues[position];
      if (isUntouched) state.values[key] = values[position];
    }
    state.stored = values;
    const other = state.unit === unit && unit.identity.put(state);
    if (other) displaced.push(other);
    for (let at = 0; at < links.length; at++)
      if (!hasDependency(dependencies, links[at]!)) withoutParent.push([write, links[at]!]);
  });
  // The database gave their keys to other rows, so their own were deleted elsewhere.
  const replaced = displaced.filter((state) => unit.identity.get(state.mapper, state.key!) !== state);
  removeDeleted(unit, [...new Set([...deletes.map((write) => write.state), ...replaced])]);
  const unmatched = new Set<Link>();
  for (const [write, link] of withoutParent) {
    if (write.state.hasMoved(link)) continue;
    followColumns(write.state, link);
    if (isUnmatched(write, link)) unmatched.add(link);
  }
  return unmatched;
}
