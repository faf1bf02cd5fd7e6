// Turns rows into objects, following a plan.
import type { State } from "../objects/state.js";
import type { StatesByKey } from "../objects/states-by-key.js";
import type { Unit } from "../objects/unit.js";
import { keyIn } from "../objects/values.js";
import { absorbRelated, absorbRow, materialize } from "./absorb.js";
import type { Slot } from "./plan.js";

/** Reads one slot, and those joined below it, from each row of a result. */
export class SlotReader {
  readonly slot: Slot;
  readonly below: readonly SlotReader[];
  /** The objects met, where a later loader needs them. */
  readonly met = new Set<State>();
  private readonly unit: Unit;
  private readonly known: StatesByKey;
  private readonly unsure: boolean;
  /** What each object of the slot above was joined to. */
  private readonly byOwner = new Map<State, Set<State>>();

  constructor(unit: Unit, slot: Slot) {
    this.unit = unit;
    this.slot = slot;
    this.known = unit.identity.of(slot.mapper);
    this.unsure = unit.journal.doubts(slot.mapper.table);
    this.below = slot.joined.map((joined) => new SlotReader(unit, joined));
  }

  /** Null where an outer join found nothing, which the primary key alone can tell. The object may keep `row`. */
  read(row: unknown[]): State | null {
    const { mapper, offset, later } = this.slot;
    const key = keyIn(mapper.columns, mapper.primaryKey, row, offset);
    if (key === null) return null;
    let state = this.known.get(key);
    if (state) absorbRow(state, row, offset, this.unsure);
    else {
      const width = mapper.keys.length;
      state = materialize(this.unit, mapper, key, row.length === width ? row : row.slice(offset, offset + width));
      if (this.unsure) this.unit.journal.top.unsureStates.add(state);
    }
    if (later.length > 0) this.met.add(state);
    for (const reader of this.below) reader.readFor(state, row);
    return state;
  }

  /** Fills the joined relationships, once every row has been read. */
  finish(): void {
    const { via } = this.slot;
    const whole = via?.strategy === "joinedLoad" && via.criteria.length === 0;
    for (const [owner, found] of this.byOwner) absorbRelated(owner, via!.property, [...found], whole);
    for (const reader of this.below) reader.finish();
  }

  /** This reader and all below it. */
  all(): SlotReader[] {
    return [this, ...this.below.flatMap((reader) => reader.all())];
  }

  readFor(owner: State, row: unknown[]): void {
    let found = this.byOwner.get(owner);
    if (!found) this.byOwner.set(owner, (found = new Set()));
    const state = this.read(row);
    if (state) found.add(state);
  }
}
