import fc from "fast-check";
import { expect, test } from "vitest";
import { columnAccess, loopingAccess } from "./column-access.js";

test.each([columnAccess, loopingAccess])("%o moves columns of any name, and runs none as code", (accessFor) => {
  const key = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("__proto__", "constructor", '"];throw 1;//'));
  const property = fc.property(fc.uniqueArray(key), (keys) => {
    const { clear, fill, row } = accessFor(keys);
    const object = Object.create(null);
    clear(object);
    expect(new Map(Object.entries(object))).toEqual(new Map(keys.map((each) => [each, undefined])));
    fill(object, ["before", ...keys, "after"], 1);
    expect(new Map(Object.entries(object))).toEqual(new Map(keys.map((each) => [each, each])));
    expect(row(object)).toEqual(keys);
  });
  fc.assert(property, { seed: 6 });
});
