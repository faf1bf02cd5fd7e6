import fc from "fast-check";
import { expect, test } from "vitest";
import { Pending } from "./pending.js";

const step = fc.tuple(fc.constantFrom("add", "add", "add", "delete", "delete", "read", "clear"), fc.nat(15));

test("it holds what a Set would, in the same order", () => {
  const agrees = fc.property(fc.array(step, { maxLength: 120, size: "max" }), (steps) => {
    const states = Array.from({ length: 16 }, (_, name) => ({ name, pendingAt: 0 }));
    const pending = new Pending();
    const model = new Set();
    for (const [action, name] of steps) {
      if (action === "read") expect(pending.states()).toEqual([...model]);
      else for (const list of [pending, model]) list[action](states[name]);
      expect(pending.size).toBe(model.size);
    }
    expect(pending.states()).toEqual([...model]);
  });
  fc.assert(agrees, { seed: 6 });
});
