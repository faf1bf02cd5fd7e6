import { inspect } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Address, addresses, metadata, Post, Profile, Tag, User, users } from "../../e2e/orm/models.js";
import { createEngine, select } from "../index.js";
import { Model, relationship, Session } from "./index.js";

const CHANGES = [
  (list, a, b) => list.push(a, b),
  (list, a) => list.unshift(a),
  (list) => list.pop(),
  (list) => list.shift(),
  (list, a, b, n) => list.splice(n, 1, a, b),
  (list, _a, _b, n) => list.splice(n),
  (list, a, _b, n) => list.fill(a, n),
  (list, _a, _b, n) => list.copyWithin(0, n),
  (list) => list.reverse(),
  (list) => list.sort((a, b) => a.id - b.id),
  (list, a, _b, n) => (list[Math.min(n, list.length)] = a),
  (list, _a, _b, n) => (list.length = Math.min(n, list.length)),
  (list) => list.length > 1 && ([list[0], list[1]] = [list[1], list[0]]),
  (list, a) => Array.prototype.unshift.call(list, a),
  (list) => Array.prototype.shift.call(list),
  (list, a, _b, n) => Array.prototype.splice.call(list, n, 2, a),
];

test.each([
  ["one-to-many", User, "addresses", Address, (member) => [member.user ?? []].flat()],
  ["many-to-many", Tag, "posts", Post, (member) => member.tags],
])("both sides of a %s stay in step under any array method", (_, Owner, key, Member, ownersOf) => {
  const step = fc.tuple(fc.constantFrom(...CHANGES), fc.nat(1), fc.nat(23), fc.nat(23), fc.nat(20));
  const property = fc.property(fc.array(step, { maxLength: 25, size: "max" }), (steps) => {
    const members = Array.from({ length: 24 }, (_, id) => new Member({ id }));
    const owners = [new Owner({ [key]: members.slice(0, 20) }), new Owner()];
    const ids = (list) => [...new Set(list.map((member) => member.id))];
    for (const [change, which, a, b, n] of steps) {
      const list = owners[which][key];
      const plain = [...list];
      for (const each of [plain, list]) change(each, members[a], members[b], n);
      expect(ids(list)).toEqual(ids(plain));
      const agrees = (owner) =>
        members.every((member) => owner[key].includes(member) === ownersOf(member).includes(owner));
      expect(owners.every(agrees)).toBe(true);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 100 });
});

test("setting the single side moves an object, and a bad value changes nothing", () => {
  const [ann, bob, address] = [new User(), new User(), new Address()];
  address.user = ann;
  ann.addresses.push(address);
  expect(ann.addresses).toEqual([address]);
  address.user = bob;
  expect(() => bob.addresses.splice(0, 1, "text")).toThrow("holds objects");
  expect([ann.addresses.length, bob.addresses.length, address.user === bob]).toEqual([0, 1, true]);
  const [first, second] = [new Profile(), new Profile()];
  ann.profile = first;
  second.user = ann;
  expect([first.user, ann.profile === second]).toEqual([null, true]);
});

test("an object shows its values and no internals", () => {
  const ann = User.create({ name: "ann", addresses: [new Address({ email: "a" })] });
  expect(JSON.stringify(ann)).toBe('{"name":"ann","addresses":[{"email":"a"}]}');
  expect(JSON.stringify(ann.addresses)).toBe('[{"email":"a","user":{"name":"ann"}}]');
  expect(inspect(ann)).toBe("User { name: 'ann', addresses: [ Address { email: 'a' } ] }");
  expect(Reflect.ownKeys(ann)).toEqual(["nickname", "id", "name", "rank"]);
});

test("a class's own fields, accessors and toJSON work, on loaded objects too", async () => {
  class Member extends Model(users) {
    static letters = relationship(() => Letter);
    #greeting = "hello";
    get greeting() {
      return `${this.#greeting} ${this.name}`;
    }
    set loud(name) {
      this.name = name.toUpperCase();
    }
  }
  class Letter extends Model(addresses) {
    toJSON() {
      return { ...super.toJSON(), email: "hidden" };
    }
  }
  const engine = createEngine("sqlite://");
  await metadata.createAll(engine);
  const session = new Session(engine);
  const member = new Member({ name: "ann", letters: [new Letter({ email: "a" })] });
  expect(JSON.stringify(member)).toBe('{"name":"ann","letters":[{"email":"hidden"}]}');
  session.add(member);
  await session.commit();
  await session.close();
  const found = await session.scalar(select(Member));
  found.loud = "bob";
  expect([found.greeting, await session.scalar(select(users.c.name))]).toEqual(["hello BOB", "BOB"]);
  await engine.dispose();
});

test("an accessor may not hide a column, even from a class above", () => {
  class Shouting extends Model(users) {
    get name() {
      return "ANN";
    }
  }
  class Member extends Shouting {}
  expect(() => new Member()).toThrow("Member.name is both a column and an accessor. Rename the accessor");
});

test("fields that are defined, as native class fields are, hide nothing", () => {
  // oxlint-disable-next-line typescript/no-implied-eval -- the project's own build would compile the fields away
  const declare = new Function(
    "Model",
    "relationship",
    "users",
    "Address",
    `return class extends Model(users) {
    static addresses = relationship(() => Address); name; rank = 3; nickname = "none"; addresses = []; }`,
  );
  const Member = declare(Model, relationship, users, Address);
  const member = new Member({ name: "ann", nickname: "a", addresses: [new Address()] });
  expect([member.name, member.nickname, member.rank, member.addresses.length]).toEqual(["ann", "a", 3, 1]);
});

test("a viewOnly relationship cannot be changed", () => {
  class Reader extends Model(users) {
    static seen = relationship(() => Address, { viewOnly: true });
  }
  expect(() => new Reader().seen.push(new Address())).toThrow("viewOnly");
});
