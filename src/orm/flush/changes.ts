// Records everything that a flush will write, in one go, so that later changes wait for the next flush.
// Loops over rows use indexes and `forEach`, here and in flush.ts, because `for...of` makes garbage for each row.
import { InvalidRequestError } from "../../sql/errors.js";
import { NONE } from "../../sql/nodes/chain.js";
import type { Link } from "../mapping/properties.js";
import type { Reference } from "../mapping/references.js";
import { forgetPair } from "../objects/graph.js";
import type { PairChange } from "../objects/journal.js";
import type { State } from "../objects/state.js";
import type { UnitOfWork } from "../objects/unit-of-work.js";
import { copyValue, isMutable } from "../objects/values.js";

/** A foreign key that takes its values from another object's row, which must therefore be written first. */
export interface Dependency {
  readonly reference: Reference;
  readonly parent: State;
  /** It closes a circle, so an UPDATE makes it once both rows exist. */
  deferred: boolean;
}

/** One row to insert, update or delete. */
export interface Write {
  readonly state: State;
  /** The row in the database; null for an insert. */
  readonly before: readonly unknown[] | null;
  /** The object's values when the flush began. Those that its user leaves alone meanwhile give way to the database's. */
  readonly objectValues: readonly unknown[];
  /** The row to write, which keys and defaults join as they become known. */
  readonly values: unknown[];
  dependencies: readonly Dependency[];
}

export interface Changes {
  readonly saves: readonly Write[];
  readonly deletes: readonly Write[];
  readonly pairs: readonly PairChange[];
}

/** Tells the two kinds of save apart. */
export function isUpdate(write: Write): boolean {
  return write.before !== null;
}

/** Copies in place of `push`, which reserves room for many where most rows have one. That saves memory in a large flush. */
export function withDependency(dependencies: readonly Dependency[], dependency: Dependency): readonly Dependency[] {
  return dependencies.length === 0 ? [dependency] : [...dependencies, dependency];
}

/** Whether a stored object needs an UPDATE. */
export function differsFromRow(state: State): boolean {
  return (
    state.mapper.keys.some((_, position) => state.hasChanged(position)) ||
    (state.moved?.some((link) => state.movesRow(link)) ?? false)
  );
}

function dependsOnlyOn(write: Write | undefined, link: Link, parent: State): boolean {
  return (
    write?.dependencies.length === 1 &&
    write.dependencies[0]!.reference === link &&
    write.dependencies[0]!.parent === parent
  );
}

/** Siblings mostly come one after another, and then share one list of dependencies, which saves an array a row. */
function writeFor(unit: UnitOfWork, state: State, previous: Write | undefined): Write {
  const { stored: before, mapper } = state;
  const objectValues = state.row();
  const values = objectValues.slice();
  for (let at = 0; at < objectValues.length; at++)
    if (isMutable(objectValues[at]) && objectValues[at] !== before?.[at]) values[at] = copyValue(objectValues[at]);
  let dependencies: readonly Dependency[] = NONE;
  const moved = state.moved ?? NONE;
  for (let at = 0; at < moved.length; at++) {
    const link = moved[at]!;
    const parent = state.parents![link.slot];
    if (parent && parent.stored === null && parent.unit !== unit) {
      throw new InvalidRequestError(
        `Cannot save ${state.describe()}: it refers to ${parent.describe()} that is not in this session. Add that too.`,
      );
    }
    if (parent && dependencies.length === 0 && dependsOnlyOn(previous, link, parent))
      dependencies = previous!.dependencies;
    else if (parent) dependencies = withDependency(dependencies, { reference: link, parent, deferred: false });
    else if (before && link.nullable.length === 0 && link.key.columns.every((column) => column.primaryKey)) {
      throw new InvalidRequestError(
        `${state.describe()} has lost its ${link.parent.name}, which is part of its primary key. ` +
          `Delete it, or give the relationship to ${mapper.name} cascade: "all, delete-orphan".`,
      );
    } else for (const position of link.nullable.length > 0 ? link.nullable : link.columns) values[position] = null;
  }
  return { state, before, objectValues, values, dependencies };
}

function takePairs(unit: UnitOfWork, owner: State, toDelete: ReadonlySet<State>, into: PairChange[]): void {
  for (const [side, members] of owner.pairs!) {
    for (const [member, present] of members) {
      if (member.stored === null && member.unit !== unit) continue;
      forgetPair(side, owner, member);
      const change = { side, owner, member, present };
      unit.journal.top.pairs.push(change);
      if (!present || !(toDelete.has(owner) || toDelete.has(member) || member.rowDeleted)) into.push(change);
    }
  }
}

/** The rows to write. It changes nothing, so an error here leaves the session as it was. */
export function writesIn(unit: UnitOfWork, toDelete: ReadonlySet<State>): Omit<Changes, "pairs"> {
  const changed = Array.from(unit.touched).filter((state) => !toDelete.has(state) && differsFromRow(state));
  let previous: Write | undefined;
  const saves = changed.concat(unit.pending.states()).map((state) => (previous = writeFor(unit, state, previous)));
  const deletes = Array.from(toDelete, (state): Write => {
    const row = state.stored!;
    const values = row.slice();
    const { version, keys } = state.mapper;
    if (version !== null) values[version] = state.values[keys[version]!];
    return { state, before: row, objectValues: row, values, dependencies: NONE };
  });
  return { saves, deletes };
}

/** Whether the object keeps a value, apart from the written one, that its user may change in place. */
function holdsOwnCopy({ objectValues, values }: Write): boolean {
  for (let at = 0; at < objectValues.length; at++)
    if (isMutable(objectValues[at]) && objectValues[at] !== values[at]) return true;
  return false;
}

function markUnchanged(state: State): void {
  state.moved = null;
  state.staleWrites = null;
  if (state.collections === null) return;
  for (const collection of state.collections) {
    if (!collection) continue;
    collection.changed = false;
    collection.left = null;
  }
}

/** Marks the session's objects as unchanged, and returns the changes to many-to-many pairs. */
export function takeChanges(unit: UnitOfWork, saves: Changes["saves"], toDelete: ReadonlySet<State>): PairChange[] {
  const { journal } = unit;
  const pairs: PairChange[] = [];
  for (const states of [unit.touched, unit.pending.states()]) {
    states.forEach((state) => {
      if (state.pairs !== null) takePairs(unit, state, toDelete, pairs);
      markUnchanged(state);
    });
  }
  for (const state of toDelete) journal.noteRow(state);
  saves.forEach((write) => {
    const { state, before, values } = write;
    if (before) journal.noteRow(state);
    else {
      journal.noteInsertion(write);
      // From here on it counts as stored, so that a change made while the INSERT runs becomes an UPDATE.
      state.stored = values;
      state.readIn = state.createdIn = unit.epoch;
    }
    if (!holdsOwnCopy(write)) return;
    state.exposed = true;
    unit.exposed.add(state);
  });
  for (const taken of [unit.touched, unit.pending, unit.deleted]) taken.clear();
  return pairs;
}
