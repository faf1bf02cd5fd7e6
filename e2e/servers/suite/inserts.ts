import { expect, test } from "vitest";
import {
  ArgumentError,
  bindParam,
  func,
  insert,
  IntegrityError,
  literal,
  select,
  t,
  update,
} from "../../../src/index.js";
import { times, type Context } from "./context.js";

export function inserts(db: Context) {
  const insertsSent = () => db.log.filter((line) => line.startsWith("INSERT"));
  const keyOf = async (statement, params?) => (await db.engine.execute(statement, params)).insertedPrimaryKey;

  test("VALUES follows the keys given, and an absent key gets its default", async () => {
    let calls = 0;
    const notes = db.metadata.table("note", {
      id: t.integer().primaryKey(),
      state: t.string(10).serverDefault("new"),
      serial: t
        .integer()
        .named("serial_no")
        .default(() => ++calls),
      shout: t.string(10).default(func.upper("a")),
    });
    await db.create();
    await db.engine.execute(insert(notes), [{ state: "a" }, { state: null }, { state: undefined }, {}, { serial: 50 }]);
    expect(insertsSent()[1]).not.toContain("state");
    expect((await db.engine.execute(select(notes).orderBy(notes.c.id))).tuples()).toEqual([
      [1, "a", 1, "A"],
      [2, null, 2, "A"],
      [3, "new", 3, "A"],
      [4, "new", 4, "A"],
      [5, "new", 50, "A"],
    ]);
  });

  test("onUpdate is applied at each update that does not set the column", async () => {
    let version = 0;
    const docs = db.metadata.table("doc", { body: t.string(10), version: t.integer().onUpdate(() => ++version) });
    await db.create();
    await db.engine.execute(insert(docs), { body: "a" });
    const after = async (row) => {
      await db.engine.execute(update(docs), row);
      return (await db.engine.execute(select(docs.c.version))).scalar();
    };
    expect([await after({ body: "b" }), await after({ body: "c" }), await after({ version: 9 })]).toEqual([1, 2, 9]);
  });

  test("no rows write nothing, and a wrong key or value is refused before any row is sent", async () => {
    const users = await db.users();
    expect((await db.engine.execute(insert(users), [])).rowCount).toBe(0);
    expect((await db.engine.execute(insert(users).values([]))).rowCount).toBe(0);
    for (const wrong of [{ nmae: "b" }, { name: "b", age: NaN }, { name: {} }]) {
      await expect(db.engine.execute(insert(users), [{ name: "a" }, wrong])).rejects.toThrow(ArgumentError);
    }
    expect(db.log).toEqual([]);
  });

  test("insertedPrimaryKey: generated, given, in a list of one, and beside RETURNING", async () => {
    const users = await db.users();
    const plain = await db.engine.execute(insert(users), { name: "a" });
    expect([plain.insertedPrimaryKey, plain.keys, plain.all(), plain.rowCount]).toEqual([{ id: 1 }, [], [], 1]);
    expect(await keyOf(insert(users), [{ name: "b" }])).toEqual({ id: 2 });
    expect(await keyOf(insert(users).values([{ name: "c" }]))).toEqual({ id: 3 });
    if (db.hasReturning) {
      const named = await db.engine.execute(insert(users).values({ name: "d" }).returning(users.c.name));
      expect([named.insertedPrimaryKey, named.all()]).toEqual([{ id: 4 }, [{ name: "d" }]]);
    }
    expect(await keyOf(insert(users), [{ name: "e" }, { name: "f" }])).toBeNull();
    expect(await keyOf(insert(users), { id: 40, name: "g" })).toEqual({ id: 40 });
    expect(await keyOf(insert(users).values([{ id: 41, name: "h" }]))).toEqual({ id: 41 });
    expect(await keyOf(insert(users).values({ id: literal(40).add(2), name: "i" }))).toEqual({ id: 42 });
    expect(await keyOf(insert(users).values({ id: bindParam("n"), name: "j" }), { n: 43 })).toEqual({ id: 43 });
  });

  test("insertedPrimaryKey: composite, bigint, and from client and server defaults", async () => {
    const uuid = "123e4567-e89b-12d3-a456-426614174000";
    const mixed = db.metadata.table("mixed", {
      token: t
        .uuid()
        .named("the token")
        .primaryKey()
        .default(() => uuid),
      part: t.string(5).primaryKey().serverDefault("x"),
      big: t.bigInteger().primaryKey(),
    });
    const big = db.metadata.table("big", { id: t.bigInteger().primaryKey() });
    await db.create();
    const defaulted = db.hasReturning ? { token: uuid, part: "x", big: 5n } : null;
    expect(await keyOf(insert(mixed), { big: 5 })).toEqual(defaulted);
    expect(await keyOf(insert(mixed), { big: 6, part: "y" })).toEqual({ token: uuid, part: "y", big: 6n });
    expect(await keyOf(insert(big), {})).toEqual({ id: 1n });
    expect(await keyOf(insert(big), { id: 9007199254740993n })).toEqual({ id: 9007199254740993n });
  });

  test("insertedPrimaryKey is not taken from a column whose parameter has the same name", async () => {
    const alike = db.metadata.table("alike", { "a b": t.integer(), a_b: t.integer().primaryKey() });
    await db.create();
    expect(await keyOf(insert(alike).values({ "a b": 1, a_b: 2 }))).toEqual({ a_b: 2 });
    expect(await keyOf(insert(alike), { "a b": 3, a_b: 4 })).toEqual({ a_b: 4 });
  });

  test("insertedPrimaryKey of an upsert is never another row's", async () => {
    const users = await db.users();
    await db.engine.execute(insert(users), [{ name: "a" }, { name: "b" }]);
    const upsert = insert(users).onConflictDoUpdate({ target: users.c.name, set: { age: 1 } });
    // DuckDB is not sent RETURNING unasked, because that fails on a row that a foreign key refers to.
    const isDuckdb = db.engine.dialect.family === "duckdb";
    expect(await keyOf(upsert, { name: "a" })).toEqual(isDuckdb ? null : { id: 1 });
    if (isDuckdb) expect(await keyOf(upsert.returning(users.c.id), { name: "a" })).toEqual({ id: 1 });
    expect(await keyOf(insert(users).onConflictDoNothing(), { name: "a" })).toBeNull();
    expect(await keyOf(insert(users).onConflictDoNothing(), { id: 77, name: "a" })).toBeNull();
  });

  test("an upsert's list may meet one row twice", async () => {
    const users = await db.users();
    const upsert = insert(users).onConflictDoUpdate({
      target: users.c.name,
      set: (excluded) => ({ age: excluded.age }),
    });
    await db.engine.execute(upsert, [
      { name: "a", age: 1 },
      { name: "b", age: 2 },
      { name: "a", age: 3 },
    ]);
    expect((await db.engine.execute(select(users.c.age).orderBy(users.c.name))).scalars()).toEqual([3, 2]);
  });

  async function wide() {
    const columns = Object.fromEntries(times(9, (index) => [`c${index}`, t.integer()]));
    const table = db.metadata.table("wide", { id: t.integer().primaryKey(), ...columns });
    await db.create();
    // The keys are out of order, so that rows which came back sorted would show.
    const rows = times(20_000, (row) => ({
      id: ((row * 7919) % 20_000) + 1,
      ...Object.fromEntries(times(9, (index) => [`c${index}`, row])),
    }));
    return { table, rows };
  }

  test.each(["params", "values"])(
    "20,000 rows of 10 columns as %s are batched, and return in input order",
    async (way) => {
      const { table, rows } = await wide();
      const statement = db.hasReturning ? insert(table).returning(table.c.id) : insert(table);
      const result = await (way === "params"
        ? db.engine.execute(statement, rows)
        : db.engine.execute(statement.values(rows)));
      expect(result.scalars()).toEqual(db.hasReturning ? rows.map(({ id }) => id) : []);
      expect(result.rowCount).toBe(20_000);
      expect(insertsSent()).toHaveLength(20);
      expect(db.log.filter((line) => line.startsWith("[cached since"))).toHaveLength(19);
    },
  );

  test.each([undefined, "AUTOCOMMIT"] as const)(
    "batches are all or nothing, under isolation level %s",
    async (isolationLevel) => {
      const users = await db.users();
      const rows = [...times(2500, (index) => ({ name: `n${index}` })), { name: "n0" }];
      const block = db.engine.begin(
        async (conn) => {
          await conn.execute(insert(users), { name: "before" });
          await expect(conn.execute(insert(users), rows)).rejects.toThrow(IntegrityError);
          await conn.execute(insert(users), { name: "after" });
        },
        { isolationLevel },
      );
      // Without savepoints, the batches take their transaction with them.
      const isLost = db.dialect === "duckdb" && isolationLevel !== "AUTOCOMMIT";
      await (isLost ? expect(block).rejects.toThrow("until rollback()") : block);
      expect(await db.names(users)).toEqual(isLost ? [] : ["after", "before"]);
    },
  );

  test("rows that together pass a server's packet size are batched", async () => {
    const pages = db.metadata.table("page", { body: t.text() });
    await db.create();
    await db.engine.execute(
      insert(pages),
      times(400, () => ({ body: "x".repeat(50_000) })),
    );
    expect(await db.count(pages)).toBe(400);
  });
}
