import type { Mapper } from "../mapping/mapper.js";
import { State } from "./state.js";
import type { Unit } from "./unit.js";

/** The key under which a mapped object answers with its target. */
export const TARGET: unique symbol = Symbol("target");

/** The session that loaded some objects. They share it, so that closing the session lets go of all at once. */
export interface Holder {
  unit: Unit | null;
}

/**
 * What stands behind a mapped object's proxy. Its columns are its own plain properties. Most loaded objects are only
 * read, and a state would more than double their size, so each gets one when it is first needed.
 */
export class Target {
  [column: string]: unknown;
  readonly #object: object;
  /** A holder stands for the state of an object that is just as it was loaded, and null for that of a blank one. */
  #state: State | Holder | null = null;

  constructor({ access }: Mapper, handler: ProxyHandler<Target>) {
    access.clear(this);
    this.#object = new Proxy(this, handler);
  }

  static objectOf(target: Target): object {
    return target.#object;
  }

  static stateOf(target: Target, mapper: Mapper): State {
    const known = target.#state;
    if (known instanceof State) return known;
    const state = (target.#state = new State(mapper, target, target.#object));
    if (known) state.markLoaded(known.unit, state.row());
    return state;
  }

  static existingState(target: Target): State | null {
    return target.#state instanceof State ? target.#state : null;
  }

  /** Notes that the columns have just been filled from a row. */
  static markLoaded(target: Target, holder: Holder): void {
    const state = Target.existingState(target);
    if (state) state.markLoaded(holder.unit, state.row());
    else target.#state = holder;
  }
}
