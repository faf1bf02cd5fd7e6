// A loaded object gets its state late, so each test here is the first to touch one.
import { expect, test } from "vitest";
import { insert, select, update } from "../../../src/index.js";
import { Session } from "../../../src/orm/index.js";
import { type Bench, user } from "../harness.js";
import { Address, Sample, User, users } from "../models.js";

export function loadedObjects(db: Bench) {
  async function loadAnn() {
    await db.store(user("ann", "a"));
    const [ann] = await db.session.scalars(select(User));
    db.sent();
    return ann;
  }

  test("the first change to a loaded object is written alone, and a rollback undoes it", async () => {
    const ann = await loadAnn();
    ann.nickname = "n";
    await db.session.flush();
    expect(db.sent()).toEqual([expect.stringMatching(/^UPDATE user_account SET nickname=\S+ WHERE/)]);
    await db.session.rollback();
    expect(ann.nickname).toBeNull();
  });

  test("the first change may be one made in place", async () => {
    await db.store(new Sample({ id: 1n, data: { list: [1] } }));
    const [sample] = await db.session.scalars(select(Sample));
    sample.data.list.push(2);
    expect(await db.rows(Sample.c.id)).toEqual([[1n]]);
    expect(await db.session.scalar(select(Sample.c.data))).toEqual({ list: [1, 2] });
  });

  test("close lets go of an object that was only read, and another session can take it", async () => {
    const ann = await loadAnn();
    await db.session.close();
    const [again] = await db.session.scalars(select(User));
    ann.nickname = "n";
    expect([again === ann, db.session.has(ann), db.session.has(again)]).toEqual([false, false, true]);
    expect(await db.rows(User.c.nickname)).toEqual([[null]]);
    await db.session.close();
    db.session = new Session(db.engine);
    db.session.add(ann);
    expect(await db.rows(User.c.name, User.c.nickname)).toEqual([["ann", "n"]]);
  });

  test("an object that was only read is found by its key, by its children and by a bulk UPDATE", async () => {
    const ann = await loadAnn();
    const [address] = await db.session.scalars(select(Address));
    db.sent();
    expect(await db.session.load(address, "user")).toBe(ann);
    expect(db.sent()).toEqual([]);
    await db.session.close();
    const [again] = await db.session.scalars(select(User));
    await db.session.execute(update(users).values({ rank: 1 }));
    expect(again.rank).toBe(1);
  });

  test("a wrapper around an object does not take its place", async () => {
    const ann = await loadAnn();
    new Proxy(ann, {}).nickname = "n";
    expect([...db.session.dirty][0]).toBe(ann);
  });

  test("each of many rows becomes its own object, beside other columns too", async () => {
    const names = Array.from({ length: 600 }, (_, index) => `user ${index}`);
    await db.engine.execute(
      insert(users),
      names.map((name) => ({ name })),
    );
    const objects = await db.session.scalars(select(User).orderBy(User.c.id));
    expect(objects.map((each) => each.name)).toEqual(names);
    const rows = (await db.session.execute(select(User.c.name.label("given"), User).orderBy(User.c.id))).tuples();
    expect(rows.map(([name, object], index) => object === objects[index] && name)).toEqual(names);
  });
}
