import type { Mapper } from "../mapping/mapper.js";
import type { Link } from "../mapping/properties.js";
import type { State } from "./state.js";
import { StatesByKey } from "./states-by-key.js";
import type { Key } from "./values.js";

/** One object for each row, by class and primary key. */
export class IdentityMap {
  readonly byMapper = new Map<Mapper, StatesByKey>();
  /** For foreign keys that point at other columns than the primary key. Any change to the map drops them. */
  private readonly indexes = new Map<Link, Map<Key | null, State>>();

  of(mapper: Mapper): StatesByKey {
    let states = this.byMapper.get(mapper);
    if (!states) this.byMapper.set(mapper, (states = new StatesByKey()));
    return states;
  }

  /** Files an object under its stored key, which may have changed. */
  put(state: State, key = state.storedKeyAt(state.mapper.primaryKey)!): void {
    if (state.key !== null) this.remove(state);
    state.key = key;
    this.of(state.mapper).set(key, state);
    if (this.indexes.size > 0) this.indexes.clear();
  }

  remove(state: State): void {
    const states = this.of(state.mapper);
    if (states.get(state.key!) === state) states.delete(state.key!);
    state.key = null;
    if (this.indexes.size > 0) this.indexes.clear();
  }

  /** The object that a foreign key with this value points at. */
  parentFor(link: Link, key: Key): State | undefined {
    const { parent, targets } = link;
    const { primaryKey } = parent;
    const isPrimary = targets.length === primaryKey.length && targets.every((each, at) => each === primaryKey[at]);
    if (isPrimary) return this.of(parent).get(key);
    let index = this.indexes.get(link);
    if (!index) {
      index = new Map(
        this.of(parent)
          .values()
          .map((state) => [state.storedKeyAt(targets), state]),
      );
      this.indexes.set(link, index);
    }
    return index.get(key);
  }

  states(): State[] {
    return [...this.byMapper.values()].flatMap((states) => states.values());
  }
}
