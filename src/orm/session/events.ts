import { ArgumentError } from "../../sql/errors.js";
import { describe } from "../../sql/values.js";

const EVENTS = ["beforeFlush", "afterCommit", "afterRollback"] as const;

/** What `session.on` can listen to. */
export type SessionEvent = (typeof EVENTS)[number];

export class Listeners<Argument> {
  private all: readonly { readonly event: SessionEvent; readonly listener: (argument: Argument) => unknown }[] = [];

  /** Gives a function that takes the listener off. */
  add(event: SessionEvent, listener: (argument: Argument) => unknown): () => void {
    if (!EVENTS.includes(event))
      throw new ArgumentError(`A session has no event ${describe(event)}. It has ${EVENTS.join(", ")}.`);
    if (typeof listener !== "function")
      throw new ArgumentError(`on() takes a function to call, not ${describe(listener)}.`);
    const entry = { event, listener };
    this.all = [...this.all, entry];
    return () => void (this.all = this.all.filter((each) => each !== entry));
  }

  has(event: SessionEvent): boolean {
    return this.all.some((each) => each.event === event);
  }

  /** Awaits each listener in the order they were added. */
  async call(event: SessionEvent, argument: Argument): Promise<void> {
    for (const each of this.all) if (each.event === event) await each.listener(argument);
  }
}
