// Copies objects from outside a session onto the session's own.
import { blankState } from "../loading/absorb.js";
import { type Context, fetchByKeys } from "../loading/fetch.js";
import { pick } from "../loading/key-conditions.js";
import { NO_BRANCHES } from "../loading/plan.js";
import { groupBy } from "../loading/reread.js";
import { isReverse, type Property } from "../mapping/properties.js";
import { setColumn, setRelated } from "../objects/attributes.js";
import { collectionOf, relatedTo } from "../objects/collection.js";
import { addTo, connect } from "../objects/graph.js";
import type { State } from "../objects/state.js";
import type { Unit } from "../objects/unit.js";
import { copyValue } from "../objects/values.js";

/** Whether the object says anything about this relationship. One that it never had set must not be emptied. */
function speaksOf(state: State, property: Property): boolean {
  if (property.toParent) return state.parents?.[property.link!.slot] !== undefined;
  const collection = state.collections?.[property.slot];
  return collection !== undefined && collection.status !== "assumed";
}

/** The objects to copy, each with the relationships to copy. The way back to where one was reached from is left out. */
function sourcesFrom(unit: Unit, root: State): Map<State, Property[]> {
  const reachedBy = new Map<State, Property | null>([[root, null]]);
  const sources = new Map<State, Property[]>();
  for (const [state, via] of reachedBy) {
    const properties = [...state.mapper.properties.values()].filter(
      (property) =>
        property.declaration.cascades.has("merge") && speaksOf(state, property) && !(via && isReverse(property, via)),
    );
    sources.set(state, properties);
    for (const property of properties) {
      for (const next of relatedTo(state, property))
        if (next.unit !== unit && !reachedBy.has(next)) reachedBy.set(next, property);
    }
  }
  return sources;
}

async function counterpartsOf(context: Context, sources: Iterable<State>): Promise<Map<State, State>> {
  const counterparts = new Map<State, State>();
  for (const [mapper, group] of groupBy([...sources], (state) => state.mapper)) {
    const { primaryKey } = mapper;
    const known = context.unit.identity;
    const byKey = groupBy(group, (state) => state.storedKeyAt(primaryKey) ?? state.keyAt(primaryKey));
    const missing = [...byKey].filter(([key]) => key !== null && !known.has(mapper, key));
    await fetchByKeys(
      context,
      mapper,
      missing.map(([, [state]]) => pick(state!.stored ?? state!.row(), primaryKey)),
      NO_BRANCHES,
    );
    for (const [key, states] of byKey) {
      const shared = key === null ? null : (known.get(mapper, key) ?? blankState(mapper));
      for (const state of states) counterparts.set(state, shared ?? blankState(mapper));
    }
  }
  return counterparts;
}

function copyRelated(source: State, target: State, property: Property, members: readonly State[]): void {
  const status = property.toParent ? null : source.collections![property.slot]!.status;
  if (status === "partial" || status === "unloaded") {
    // What the source lacks was not loaded, which is not the same as removed.
    const collection = collectionOf(target, property);
    for (const member of members) if (!collection.has(member)) connect(target, property, member);
    if (collection.status === "unloaded" && property.side) collection.status = "partial";
    return;
  }
  const objects = members.map((member) => member.object);
  setRelated(target, property, property.isList ? objects : (objects[0] ?? null));
}

export async function merge(context: Context, root: State): Promise<State> {
  const { unit } = context;
  if (root.unit === unit && !root.gone) return root;
  const sources = sourcesFrom(unit, root);
  const counterparts = await counterpartsOf(context, sources.keys());
  for (const [source, target] of counterparts) {
    for (const [position, value] of source.row().entries())
      if (value !== undefined) setColumn(target, position, copyValue(value));
    unit.deleted.delete(target);
  }
  addTo(unit, [...counterparts.values()]);
  for (const [source, properties] of sources) {
    for (const property of properties) {
      const members = relatedTo(source, property).map((member) => counterparts.get(member) ?? member);
      copyRelated(source, counterparts.get(source)!, property, members);
    }
  }
  return counterparts.get(root)!;
}
