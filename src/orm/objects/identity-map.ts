import type { Mapper } from "../mapping/mapper.js";
import type { Link } from "../mapping/properties.js";
import { PagedMap } from "./paged-map.js";
import type { State } from "./state.js";
import { Target } from "./target.js";
import type { Key } from "./values.js";

/** One object for each row, by class and primary key. */
export class IdentityMap {
  private readonly byMapper = new Map<Mapper, PagedMap<Target>>();
  /** For foreign keys that point at other columns than the primary key. Any change to the map drops them. */
  private readonly indexes = new Map<Link, Map<Key | null, State>>();

  has(mapper: Mapper, key: Key): boolean {
    return this.byMapper.get(mapper)?.get(key) !== undefined;
  }

  get(mapper: Mapper, key: Key): State | undefined {
    const target = this.byMapper.get(mapper)?.get(key);
    return target && Target.stateOf(target, mapper);
  }

  putTarget(mapper: Mapper, key: Key, target: Target): void {
    let targets = this.byMapper.get(mapper);
    if (!targets) this.byMapper.set(mapper, (targets = new PagedMap()));
    targets.set(key, target);
    if (this.indexes.size > 0) this.indexes.clear();
  }

  /** Files an object under its stored key, which may have changed. */
  put(state: State): void {
    if (state.key !== null) this.remove(state);
    state.key = state.storedKeyAt(state.mapper.primaryKey)!;
    this.putTarget(state.mapper, state.key, state.values);
  }

  remove(state: State): void {
    const targets = this.byMapper.get(state.mapper);
    if (targets?.get(state.key!) === state.values) targets.delete(state.key!);
    state.key = null;
    if (this.indexes.size > 0) this.indexes.clear();
  }

  /** The object that a foreign key with this value points at. */
  parentFor(link: Link, key: Key): State | undefined {
    const { parent, targets } = link;
    const { primaryKey } = parent;
    const isPrimary = targets.length === primaryKey.length && targets.every((each, at) => each === primaryKey[at]);
    if (isPrimary) return this.get(parent, key);
    let index = this.indexes.get(link);
    if (!index) {
      index = new Map(this.statesOf(parent).map((state) => [state.storedKeyAt(targets), state]));
      this.indexes.set(link, index);
    }
    return index.get(key);
  }

  mappers(): Mapper[] {
    return [...this.byMapper.keys()];
  }

  statesOf(mapper: Mapper): State[] {
    return this.targetsOf(mapper).map((target) => Target.stateOf(target, mapper));
  }

  /** Leaves out the objects that are just as they were loaded, and so have no collections. */
  existingStatesOf(mapper: Mapper): State[] {
    return this.targetsOf(mapper)
      .map((target) => Target.existingState(target))
      .filter((state) => state !== null);
  }

  /** Empties the map, and gives the states that its objects had. */
  clear(): State[] {
    const states = this.mappers().flatMap((mapper) => this.existingStatesOf(mapper));
    this.byMapper.clear();
    this.indexes.clear();
    return states;
  }

  private targetsOf(mapper: Mapper): Target[] {
    return this.byMapper.get(mapper)?.values() ?? [];
  }
}
