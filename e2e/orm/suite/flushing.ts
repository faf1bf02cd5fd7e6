import { expect, test } from "vitest";
import { deleteFrom, IntegrityError, MetaData, select, StaleDataError, t, text } from "../../../src/index.js";
import { Model, selectinLoad } from "../../../src/orm/index.js";
import { type Bench, emails, user } from "../harness.js";
import {
  Address,
  Book,
  Employee,
  follows,
  Note,
  Post,
  postTags,
  Profile,
  Sample,
  Shelf,
  Tag,
  User,
  users,
} from "../models.js";

const valuesOf = (object) => Object.fromEntries(Object.entries(object));

/** Ways to make a database hand out keys that do not rise. */
const ODD_COUNTERS = [
  ["postgresql", "count down", "ALTER SEQUENCE ticket_id_seq INCREMENT -1 RESTART 100"],
  ["postgresql", "start over", "ALTER SEQUENCE ticket_id_seq MAXVALUE 100 CYCLE RESTART 95"],
  ["sqlite", "come at random", "INSERT INTO ticket VALUES (9223372036854775807, -1)"],
];

export function flushing(db: Bench) {
  test("inserts go in batches, and each object gets its own key and defaults", async () => {
    const made = Array.from({ length: 1200 }, (_, n) => user(`u${n}`, `${n}a`, `${n}b`));
    made[5].rank = 1;
    made[6].nickname = "six";
    db.session.addAll(made);
    await db.session.flush();
    const sent = db.sent();
    const inserted = sent.flatMap((sql) => /^INSERT INTO (\w+)/.exec(sql)?.[1] ?? []);
    // Without RETURNING, only a statement of one row tells its key.
    const [ofUsers, ofAddresses] = db.hasReturning ? [2, 3] : [1200, 2400];
    expect(inserted).toEqual([...Array(ofUsers).fill("user_account"), ...Array(ofAddresses).fill("address")]);
    if (db.hasReturning) expect(sent).toHaveLength(5);
    const rows = await db.rows(User.c.id, User.c.name, User.c.rank, User.c.nickname);
    expect(made.map((each) => [each.id, each.name, each.rank, each.nickname])).toEqual(rows);
    expect([made[4].rank, made[5].rank]).toEqual([7, 1]);
    const children = made.flatMap((each) => each.addresses.map((address) => [address.id, each.id, address.email]));
    expect(children).toEqual(await db.rows(Address.c.id, Address.c.userId, Address.c.email));
  });

  for (const [, how, setUp] of ODD_COUNTERS.filter(([dialect]) => dialect === db.dialect)) {
    test(`each object gets its own key where keys ${how}`, async () => {
      const metadata = new MetaData();
      class Ticket extends Model(metadata.table("ticket", { id: t.bigInteger().primaryKey(), seat: t.integer() })) {}
      await metadata.createAll(db.engine);
      try {
        await db.engine.execute(text(setUp));
        const made = Array.from({ length: 20 }, (_, seat) => new Ticket({ seat }));
        await db.store(...made);
        const rows = (await db.rows(Ticket.c.seat, Ticket.c.id)).filter(([seat]) => seat >= 0);
        expect(made.map(({ seat, id }) => [seat, id])).toEqual(rows);
        expect(made.some(({ id }, at) => id < made[at - 1]?.id)).toBe(true);
      } finally {
        await db.session.close();
        await metadata.dropAll(db.engine);
      }
    });
  }

  test("objects with and without keys of their own go in together, and get their defaults", async () => {
    const made = [user("ann"), new User({ id: 900_000, name: "cy" })];
    db.session.addAll(made);
    await db.session.flush();
    expect(made.map(({ id, name, rank }) => [name, id, rank])).toEqual(
      await db.rows(User.c.name, User.c.id, User.c.rank),
    );
    expect(made[1].id).toBe(900_000);
  });

  test("an UPDATE sets the changed columns only, and nothing is sent for no change", async () => {
    const ann = user("ann");
    db.session.add(ann);
    await db.session.commit();
    db.sent();
    ann.name = "other";
    ann.name = "ann";
    expect(db.session.dirty.size).toBe(0);
    await db.session.flush();
    expect(db.sent()).toEqual([]);
    ann.nickname = "a";
    expect([...db.session.dirty]).toEqual([ann]);
    await db.session.flush();
    expect(db.sent()).toEqual([
      expect.stringMatching(/^UPDATE user_account SET nickname=\S+ WHERE user_account.id = \S+$/),
    ]);
  });

  test("values keep their types, defaults run, and changes made in place are written", async () => {
    const at = new Date("2024-03-10T01:02:03Z");
    const sample = new Sample({ id: 9007199254740993n, price: 1.5, data: { list: [1] }, at });
    db.session.add(sample);
    const { data } = sample;
    await db.session.commit();
    expect(JSON.stringify(sample)).toMatch(/^{"id":"9007199254740993",/);
    expect(valuesOf(sample)).toEqual({
      id: 9007199254740993n,
      price: "1.50",
      data,
      at,
      done: false,
      code: "abc",
      edited: null,
      shout: null,
    });
    data.list.push(2);
    await db.session.commit();
    expect([sample.edited, sample.shout]).toEqual(["yes", "X"]);
    await db.session.close();
    const loaded = await db.session.get(Sample, 9007199254740993n);
    expect(valuesOf(loaded)).toEqual({ ...valuesOf(sample), data: { list: [1, 2] } });
    loaded.data.list.pop();
    expect((await db.session.scalar(select(Sample.c.data))).list).toEqual([1]);
    await db.session.rollback();
    expect(loaded.data).toEqual({ list: [1, 2] });
    expect(db.session.dirty.size).toBe(0);
  });

  test("an attribute set to SQL is computed by the database", async () => {
    const ann = user("ann");
    db.session.add(ann);
    await db.session.flush();
    ann.rank = User.c.rank.add(3);
    await db.session.flush();
    expect(ann.rank).toBe(10);
  });

  test("a tree goes in level by level and out from its leaves", async () => {
    const top = new Employee({ name: "top" });
    const middle = ["m1", "m2"].map((name) => Employee.create({ name, boss: top }));
    const leaves = middle.map((boss) => Employee.create({ name: `under ${boss.name}`, boss }));
    db.session.add(leaves[1]);
    await db.session.commit();
    expect(db.sent()).toHaveLength(db.hasReturning ? 3 : 5);
    expect(leaves.map((leaf) => leaf.bossId)).toEqual(middle.map((boss) => boss.id));
    await db.session.close();
    db.session.delete(await db.session.get(Employee, top.id));
    await db.session.commit();
    expect(await db.rows(Employee.c.id)).toEqual([]);
  });

  test("rows tied by their columns alone are ordered too", async () => {
    await db.store(
      new Address({ userId: 9001, email: "a" }),
      new Employee({ id: 9002, bossId: 9003 }),
      new Employee({ id: 9003, bossId: 9003 }),
      new User({ id: 9001, name: "ann" }),
    );
    expect(await db.rows(Employee.c.id, Employee.c.bossId)).toEqual([
      [9002, 9003],
      [9003, 9003],
    ]);
  });

  test("rows that refer to each other, or to themselves, are inserted and deleted", async () => {
    const [a, b, own] = ["a", "b", "own"].map((name) => new Employee({ name }));
    [a.boss, b.boss, own.boss] = [b, a, own];
    db.session.addAll([a, own]);
    await db.session.commit();
    expect(await db.rows(Employee.c.name, Employee.c.bossId)).toEqual([
      ["a", b.id],
      ["b", a.id],
      ["own", own.id],
    ]);
    db.session.delete(a);
    db.session.delete(own);
    await db.session.commit();
    expect(await db.rows(Employee.c.id)).toEqual([]);
  });

  test("an orphan is deleted, and a child that moved is not", async () => {
    const [ann, bob] = [user("ann", "a", "b", "c"), user("bob")];
    db.session.addAll([ann, bob]);
    await db.session.commit();
    ann.addresses.shift();
    bob.addresses.push(ann.addresses.pop());
    bob.addresses.push(new Address({ email: "never stored" }));
    bob.addresses.pop();
    await db.session.commit();
    expect(await db.rows(Address.c.email, Address.c.userId)).toEqual([
      ["b", ann.id],
      ["c", bob.id],
    ]);
  });

  test("deleting a parent loads its children, deletes some and frees the others", async () => {
    const ann = user("ann", "a");
    ann.posts.push(new Post({ title: "p" }));
    ann.profile = new Profile();
    ann.fans.push(user("bob"));
    await db.store(ann);
    db.session.delete(await db.session.get(User, ann.id));
    await db.session.commit();
    expect(await db.rows(Address.c.id)).toEqual([]);
    expect(await db.rows(follows.c.fan)).toEqual([]);
    expect(await db.rows(Post.c.userId, Profile.c.userId)).toEqual([[null, null]]);
    expect(await db.session.get(User, ann.id)).toBeNull();
  });

  test("a new child that names its parent by column is reached by the parent's cascade", async () => {
    await db.store(user("ann"));
    const ann = await db.session.scalar(select(User));
    db.session.addAll([new Address({ userId: ann.id, email: "a" }), new Post({ userId: ann.id })]);
    db.session.delete(ann);
    expect(await db.rows(Address.c.id)).toEqual([]);
    expect(await db.rows(Post.c.userId)).toEqual([[null]]);
  });

  test("a deleted object leaves the collection of a new one", async () => {
    const [post, tag] = [new Post(), new Tag({ name: "x" })];
    await db.store(post);
    db.session.delete(post);
    post.tags.push(tag);
    await db.session.commit();
    expect([tag.posts.length, await db.rows(Tag.c.name)]).toEqual([0, [["x"]]]);
  });

  test("assigning a collection that was never loaded replaces its rows", async () => {
    const ann = user("ann", "a", "b");
    const post = Post.create({ tags: [new Tag({ name: "x" }), new Tag({ name: "y" })] });
    await db.store(ann, post);
    const found = await db.session.get(User, ann.id);
    found.addresses = [await db.session.get(Address, ann.addresses[1].id), new Address({ email: "c" })];
    (await db.session.get(Post, post.id)).tags = [await db.session.get(Tag, "y"), new Tag({ name: "z" })];
    await db.session.commit();
    expect(emails(found)).toEqual(["b", "c"]);
    expect(await db.rows(Address.c.email)).toEqual([["b"], ["c"]]);
    expect(await db.rows(postTags.c.tag)).toEqual([["y"], ["z"]]);
  });

  test("a one-to-one is replaced under its unique key, loaded or not", async () => {
    const ann = User.create({ name: "ann", profile: new Profile({ bio: "1" }) });
    await db.store(ann);
    const found = await db.session.get(User, ann.id);
    Profile.create({ bio: "2", user: found });
    await db.session.flush();
    found.profile = new Profile({ bio: "3" });
    await db.session.commit();
    expect(await db.rows(Profile.c.bio, Profile.c.userId)).toEqual([
      ["1", null],
      ["2", null],
      ["3", ann.id],
    ]);
  });

  test("a new row can take the key or unique value of one deleted in the same flush", async () => {
    const [ann, tag] = [user("ann", "a"), new Tag({ name: "x" })];
    db.session.addAll([ann, tag]);
    await db.session.commit();
    const again = new Tag({ name: "x" });
    for (const each of [ann, tag]) db.session.delete(each);
    db.session.addAll([user("ann", "b"), again]);
    await db.session.commit();
    expect(await db.rows(User.c.name, Address.c.email)).toEqual([["ann", "b"]]);
    expect(await db.session.get(Tag, "x")).toBe(again);
  });

  test("composite keys are copied, looked up and changed", async () => {
    await db.store(
      ...[1, 2].map((place) => Shelf.create({ room: "a", place, books: [new Book({ title: `b${place}` })] })),
    );
    const [first] = await db.session.scalars(select(Shelf).orderBy(Shelf.c.place).options(selectinLoad(Shelf.books)));
    expect(await db.session.get(Shelf, ["a", 1])).toBe(first);
    first.place = 5;
    await db.session.commit();
    expect(await db.session.get(Shelf, { place: 5, room: "a" })).toBe(first);
    expect(first.books.map((book) => [book.title, book.place])).toEqual([["b1", 5]]);
    await db.session.close();
    expect(first.books[0].shelf).toBe(first);
  });

  test("objects that ON DELETE CASCADE removed leave the session", async () => {
    const [book, note] = [new Book({ id: 9001 }), new Note({ bookId: 9001 })];
    db.session.addAll([book, note]);
    await db.session.commit();
    db.session.delete(book);
    await db.session.flush();
    expect(db.session.has(note)).toBe(false);
    await db.session.rollback();
    expect(db.session.has(note)).toBe(true);
  });

  test.each([
    ["update", (session, ann) => ((ann.name = "x"), session.flush())],
    ["delete", (session, ann) => (session.delete(ann), session.flush())],
    ["refresh", (session, ann) => session.refresh(ann)],
  ])("to %s a row that has gone is a StaleDataError", async (_, act) => {
    const ann = user("ann");
    db.session.add(ann);
    await db.session.commit();
    await db.engine.execute(deleteFrom(users));
    await expect(act(db.session, ann)).rejects.toThrow(StaleDataError);
  });

  test("a flush that fails halfway stores nothing, and after rollback the session works", async () => {
    const ann = user("ann", "a");
    ann.addresses.push(new Address());
    db.session.add(ann);
    await expect(db.session.commit()).rejects.toThrow(/email/);
    expect((await db.engine.execute(select(users))).all()).toEqual([]);
    await expect(db.session.execute(text("SELECT 1"))).rejects.toThrow(/rollback\(\)/);
    await expect(db.session.commit()).rejects.toThrow(/rollback\(\)/);
    await db.session.rollback();
    expect([ann.id, db.session.has(ann)]).toEqual([undefined, false]);
    ann.addresses[1].email = "b";
    await db.store(ann);
    expect(await db.rows(Address.c.email, Address.c.userId)).toEqual([
      ["a", ann.id],
      ["b", ann.id],
    ]);
    db.session.add(user("ann"));
    await expect(db.session.flush()).rejects.toThrow(IntegrityError);
  });
}
