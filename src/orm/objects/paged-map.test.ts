import fc from "fast-check";
import { expect, test } from "vitest";
import { PagedMap } from "./paged-map.js";

const EDGES = [-0, 0.5, 2 ** 31 - 1, 2 ** 31, 2 ** 32, 2 ** 32 + 1, -(2 ** 31), -(2 ** 31) - 1, "0", "1", ""];
const key = fc.oneof(fc.integer({ min: -20, max: 20 }), fc.constantFrom(...EDGES));

test("it holds what a Map would, whichever keys share a page", () => {
  const steps = fc.array(fc.tuple(key, fc.boolean()), { maxLength: 120, size: "max" });
  const agrees = fc.property(steps, (changes) => {
    const states = new PagedMap();
    const model = new Map();
    for (const [step, [changed, isSet]] of changes.entries()) {
      const state = { step };
      for (const map of [states, model]) {
        if (isSet) map.set(changed, state);
        else map.delete(changed);
      }
    }
    for (const [asked] of changes) expect(states.get(asked)).toBe(model.get(asked));
    const inOrder = (found) => [...found].sort((a, b) => a.step - b.step);
    expect(inOrder(states.values())).toEqual(inOrder(model.values()));
  });
  fc.assert(agrees, { seed: 6 });
});
