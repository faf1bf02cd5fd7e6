// Another connection commits between two transactions of the session.
import { describe, expect, test } from "vitest";
import { deleteFrom, insert, select, StaleDataError, text, update } from "../../../src/index.js";
import { joinedLoad, selectinLoad, Session } from "../../../src/orm/index.js";
import { type Bench, emails, names, user } from "../harness.js";
import { Address, addresses, Post, postTags, Sample, samples, Tag, User, users } from "../models.js";

const ENDINGS = {
  commit: (session) => session.commit(),
  rollback: (session) => session.rollback(),
  async "a failed flush"(session) {
    session.add(user("ann"));
    await expect(session.flush()).rejects.toThrow(/name/);
    await session.rollback();
  },
};

export function endedTransactions(db: Bench) {
  const elsewhere = (statement) => db.engine.execute(statement);
  const ranks = async () => (await elsewhere(select(users.c.rank).orderBy(users.c.name))).scalars();
  const raise = () => elsewhere(update(users).values({ rank: users.c.rank.add(1) }));

  async function loadAll(end = ENDINGS.commit) {
    await db.store(user("ann", "a", "b"), user("bob"));
    const found = await db.session.scalars(select(User).orderBy(User.c.name).options(selectinLoad(User.addresses)));
    await end(db.session);
    db.sent();
    return found;
  }

  describe.each(Object.entries(ENDINGS))("after %s", (_, end) => {
    test("get reads the row again, once in a transaction", async () => {
      const [ann, bob] = await loadAll(end);
      await raise();
      await elsewhere(deleteFrom(users).filterBy({ name: "bob" }));
      expect(ann.rank).toBe(7);
      await db.session.execute(select(users.c.id));
      expect(await db.session.get(User, ann.id)).toBe(ann);
      db.sent();
      (await db.session.get(User, ann.id)).rank += 1;
      expect(db.sent()).toEqual([]);
      expect([await db.session.get(User, bob.id), db.session.has(bob)]).toEqual([null, false]);
      await db.session.commit();
      expect(await ranks()).toEqual([9]);
    });

    test("get, load and merge of what the session holds keep no connection, and a change is still checked", async () => {
      const [ann] = await loadAll(end);
      for (const read of [
        () => db.session.load(ann, "addresses"),
        () => db.session.load(ann.addresses[0], "user"),
        () => db.session.merge(ann),
        () => db.session.get(User, ann.id),
      ]) {
        await raise();
        await read();
        expect(db.log.at(-1)).toBe("ROLLBACK");
      }
      expect(ann.rank).toBe(11);
      await raise();
      ann.rank += 1;
      await expect(db.session.commit()).rejects.toThrow(StaleDataError);
    });

    test("a change worked out from an old value is refused, and the retry counts", async () => {
      const [ann] = await loadAll(end);
      await raise();
      ann.rank += 1;
      await expect(db.session.commit()).rejects.toThrow(/rank of User \d+ rests on a value from an earlier/);
      await db.session.rollback();
      ann.rank += 1;
      await db.session.commit();
      expect(await ranks()).toEqual([9, 8]);
    });
  });

  test("a conflict is not hidden by reading the row before the flush, and refresh drops it", async () => {
    const [ann, bob] = await loadAll();
    await raise();
    bob.rank += 1;
    await db.session.refresh(bob);
    await db.session.flush();
    ann.rank += 1;
    await db.session.get(User, ann.id);
    await expect(db.session.flush()).rejects.toThrow(StaleDataError);
  });

  test("a value that was assigned without being read is written, even where it is the old one", async () => {
    const [ann, bob] = await loadAll();
    await raise();
    [ann.rank, bob.rank] = [7, 1];
    ann.nickname = `${ann.nickname}!`;
    await db.session.commit();
    expect(await ranks()).toEqual([7, 1]);
  });

  test("a change in place, or to an object of a closed session, is checked too", async () => {
    const sample = new Sample({ id: 1n, data: { list: [1] } });
    const ann = user("ann");
    await db.store(sample, ann);
    await elsewhere(update(samples).values({ data: { list: [2] } }));
    await raise();
    sample.data.list.push(3);
    ann.rank += 1;
    for (const object of [sample, ann]) {
      db.session.add(object);
      await expect(db.session.commit()).rejects.toThrow(StaleDataError);
      await db.session.close();
    }
  });

  test.for(["commit", "rollback"])("after %s, get, load and merge work inside another's transaction", async (end) => {
    const [ann, bob] = await loadAll(ENDINGS[end]);
    await db.engine.begin(async (conn) => {
      await conn.execute(select(users));
      expect(await db.session.get(User, ann.id)).toBe(ann);
      expect(await db.session.load(ann, "addresses")).toHaveLength(2);
      expect(await db.session.merge(new User({ id: bob.id, rank: 1 }))).toBe(bob);
    });
    await db.session.commit();
    expect(await ranks()).toEqual([7, 1]);
  });

  test("get does not answer from memory after another's commit, even where it must wait", async () => {
    const [ann] = await loadAll();
    const conn = await db.engine.connect();
    await conn.execute(update(users).values({ rank: 9 }));
    await conn.commit();
    const rank = db.session.get(User, ann.id).then((found) => found.rank);
    await conn.close();
    expect(await rank).toBe(9);
  });

  test("a flush that finds nothing to write keeps no connection, and one that writes does", async () => {
    const [ann] = await loadAll();
    ann.rank = 7;
    await db.session.flush();
    expect(db.log.at(-1)).toBe("ROLLBACK");
    ann.rank = 1;
    await db.session.flush();
    await db.session.commit();
    expect(await ranks()).toEqual([1, 7]);
  });

  test("merge checks a change that rests on an expired value", async () => {
    const [ann, bob] = await loadAll();
    await db.session.close();
    await elsewhere(update(users).values({ rank: 8 }).filterBy({ name: "ann" }));
    for (const each of [ann, bob]) each.rank += 1;
    await db.session.merge(bob);
    await db.session.commit();
    await db.session.merge(ann);
    await expect(db.session.commit()).rejects.toThrow(StaleDataError);
    expect(await ranks()).toEqual([8, 8]);
  });

  test("a collection that a filter chose does not outlive its transaction", async () => {
    await db.store(user("ann", "a", "b"));
    const filtered = select(User).options(selectinLoad(User.addresses.and(Address.c.email.ne("b"))));
    const [ann] = await db.session.scalars(filtered);
    await db.session.commit();
    await elsewhere(update(addresses).values({ email: "c" }).filterBy({ email: "a" }));
    await db.session.scalars(filtered);
    expect(emails(ann)).toEqual(["c"]);
    await db.session.commit();
    await elsewhere(deleteFrom(addresses).filterBy({ email: "c" }));
    expect(emails(await db.session.get(User, ann.id))).toEqual(["b"]);
  });

  test("merge compares with the row as it is", async () => {
    const [ann, bob] = await loadAll();
    await raise();
    await db.session.merge(new User({ id: ann.id, rank: 7 }));
    expect((await db.session.merge(bob)).rank).toBe(8);
    await db.session.commit();
    expect(await ranks()).toEqual([7, 8]);
    await elsewhere(deleteFrom(users).filterBy({ name: "bob" }));
    await db.session.merge(new User({ id: bob.id, name: "bob" }));
    await db.session.commit();
    expect(await ranks()).toEqual([7, 7]);
  });

  test.each([
    ["load", (session, ann) => session.load(ann, "addresses")],
    ["get", (session, ann) => session.get(User, ann.id)],
    ["a query", (session) => session.scalars(select(User))],
    ["joinedLoad", (session) => session.scalars(select(User).options(joinedLoad(User.addresses)))],
  ])("%s brings a loaded collection up to date", async (_, read) => {
    const [ann] = await loadAll();
    await elsewhere(deleteFrom(addresses).filterBy({ email: "a" }));
    await elsewhere(insert(addresses).values({ userId: ann.id, email: "c" }));
    await read(db.session, ann);
    expect(emails(ann)).toEqual(["b", "c"]);
  });

  test.each([
    ["load", (session, address) => session.load(address, "user")],
    ["get", (session, address) => session.get(Address, address.id)],
    ["selectinLoad", (session) => session.scalars(select(Address).options(selectinLoad(Address.user)))],
  ])("%s follows a foreign key that has moved, to the parent as it is", async (_, read) => {
    const [ann, bob] = await loadAll();
    const [a] = ann.addresses;
    await elsewhere(update(addresses).values({ userId: bob.id }));
    await raise();
    await read(db.session, a);
    expect([a.user === bob, bob.rank, emails(bob)]).toEqual([true, 8, ["a", "b"]]);
  });

  test("the collections of an object that the session inserted expire too", async () => {
    const post = new Post();
    db.session.addAll([post, new Tag({ name: "x" })]);
    await db.session.commit();
    await elsewhere(insert(postTags).values({ postId: post.id, tag: "x" }));
    expect(names((await db.session.get(Post, post.id)).tags)).toEqual(["x"]);
  });

  test("a child that moved elsewhere is not deleted as an orphan, and can be moved back", async () => {
    const [ann, bob] = await loadAll();
    const [a, b] = ann.addresses;
    await elsewhere(update(addresses).values({ userId: bob.id }));
    ann.addresses.pop();
    await expect(db.session.commit()).rejects.toThrow(StaleDataError);
    await db.session.rollback();
    a.user = ann;
    await db.session.commit();
    expect(await db.rows(Address.c.id, Address.c.userId)).toEqual([
      [a.id, ann.id],
      [b.id, bob.id],
    ]);
  });

  test("an object whose key a new row has taken leaves the session", async () => {
    const [, bob] = await loadAll();
    await elsewhere(deleteFrom(users).filterBy({ name: "bob" }));
    db.session.add(new User({ id: bob.id, name: "cy" }));
    await db.session.flush();
    bob.rank = 1;
    expect([db.session.has(bob), await db.rows(User.c.rank)]).toEqual([false, [[7], [7]]]);
  });

  test("get reads again after textual SQL", async () => {
    const [ann] = await loadAll(async () => {});
    await db.session.execute(text("UPDATE user_account SET nickname = 'n'"));
    expect((await db.session.get(User, ann.id)).nickname).toBe("n");
  });

  test("get reads again after a savepoint's rollback", async ({ skip }) => {
    skip(db.engine.executor.driver.capacity === 1, "it needs two connections");
    skip(db.dialect === "sqlite", "a transaction reads one snapshot at every level");
    db.session = new Session(db.engine, { isolationLevel: "READ COMMITTED" });
    const [ann] = await loadAll(async () => {});
    await expect(db.session.beginNested(() => Promise.reject(new Error("undo")))).rejects.toThrow("undo");
    await raise();
    expect((await db.session.get(User, ann.id)).rank).toBe(8);
  });

  test("sessions that race, each retrying on the object that it holds, lose no count", async () => {
    const [{ id }] = await loadAll();
    async function count() {
      await using session = new Session(db.engine);
      const ann = await session.get(User, id);
      await session.commit();
      for (let done = 0; done < 5;) {
        ann.rank += 1;
        await session.commit().then(
          () => (done += 1),
          (error) =>
            error instanceof StaleDataError || error.code === "Conflict" ? session.rollback() : Promise.reject(error),
        );
      }
    }
    await Promise.all([count(), count(), count()]);
    expect(await ranks()).toEqual([22, 7]);
  });
}
