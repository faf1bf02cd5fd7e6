// Changes to expired objects. One that was worked out from an old value must not overwrite another's commit.
import { Construct } from "../../sql/builders/construct.js";
import type { Link } from "../mapping/properties.js";
import type { StaleWrite, State } from "./state.js";
import { Target } from "./target.js";
import { sameStoredValue, sameValue } from "./values.js";

function note(state: State, position: number, kind: StaleWrite): void {
  const writes = (state.staleWrites ??= new Map());
  if (writes.get(position) !== "conflict") writes.set(position, kind);
}

/** Call it before the column takes the value. */
export function noteAssignment(state: State, position: number, value: unknown): void {
  if (!state.isExpired) return;
  const takesChangeBack = state.hasChanged(position) && sameValue(value, state.stored![position]);
  if (takesChangeBack) {
    state.staleWrites?.delete(position);
    return;
  }
  if (state.staleWrites?.has(position)) return;
  // SQL is worked out from the row as it is then.
  const isDerived = Target.wasReadExpired(state.values, position) && !(value instanceof Construct);
  note(state, position, isDerived ? "derived" : "blind");
}

/** Taking a child out of a collection presumes that it is still there. */
export function noteRemoval(child: State, link: Link): void {
  if (child.isExpired) for (const position of link.columns) note(child, position, "derived");
}

/** A change that has no record was made in place, and so to a value that was read. */
function kindAt(state: State, position: number): StaleWrite | null {
  return state.staleWrites?.get(position) ?? (state.isExpired && state.hasChanged(position) ? "derived" : null);
}

/** Call it after `target` has taken the value of `source`, so that the flush checks it as it would have on `source`. */
export function carryOver(source: State, target: State, position: number): void {
  // A copy into another database has no earlier value there to rest on.
  if (source.stored === null || target.stored === null || source.origin !== target.origin) return;
  const kind = kindAt(source, position);
  if (kind === null || kind === "blind" || !source.hasChanged(position)) return;
  const { type } = source.mapper.columns[position]!;
  const holds = kind === "derived" && sameStoredValue(type, target.stored[position], source.stored[position]);
  note(target, position, holds ? "derived" : "conflict");
}

function hasPendingWrite(state: State): boolean {
  const isWritten = (_: string, position: number): boolean =>
    state.hasChanged(position) || kindAt(state, position) !== null;
  return state.mapper.keys.some(isWritten) || (state.moved?.length ?? 0) > 0 || state.unit!.deleted.has(state);
}

/** Meets a value from the database that differs from the stored one. Says whether the object keeps its own. */
export function keepsOwnValue(state: State, position: number, fresh: unknown): boolean {
  // The changes rest on the version that the object has, and the flush must check that one.
  if (position === state.mapper.version) return hasPendingWrite(state);
  const kind = kindAt(state, position);
  const { type } = state.mapper.columns[position]!;
  if (kind === "derived" && state.isExpired && !sameStoredValue(type, fresh, state.stored![position]))
    note(state, position, "conflict");
  return kind === "blind" || state.hasChanged(position);
}

/** Whether what to write depends on what the row holds by now. A blind write of the old value may be a change. */
export function needsFreshRow(state: State): boolean {
  if (!state.isExpired) return false;
  const dependsOnRow = (_: string, position: number): boolean => {
    const kind = kindAt(state, position);
    return kind === "derived" || (kind === "blind" && !state.hasChanged(position));
  };
  return state.mapper.keys.some(dependsOnRow) || (state.moved?.some((link) => !state.movesRow(link)) ?? false);
}

/** The first column whose change would overwrite what was committed elsewhere. */
export function conflictIn({ staleWrites, mapper }: State): string | null {
  for (const [position, kind] of staleWrites ?? []) if (kind === "conflict") return mapper.keys[position]!;
  return null;
}
