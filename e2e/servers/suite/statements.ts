import { expect, test } from "vitest";
import {
  ArgumentError,
  bindParam,
  DatabaseError,
  deleteFrom,
  func,
  insert,
  IntegrityError,
  literal,
  literalColumn,
  not,
  or,
  select,
  t,
  text,
  unionAll,
  update,
} from "../../../src/index.js";
import { failureOf, times, type Context } from "./context.js";

export function statements(db: Context) {
  async function seeded() {
    const users = await db.users();
    await db.engine.execute(insert(users), [
      { name: "ann", age: 30 },
      { name: "bob", age: 40 },
    ]);
    db.log.length = 0;
    return users;
  }

  test("rowCount is the rows matched, even where nothing changes, and 0 for DDL", async () => {
    const users = await seeded();
    const count = async (statement) => (await db.engine.execute(statement)).rowCount;
    expect(await count(update(users).values({ age: 30 }))).toBe(2);
    expect(await count(text("CREATE INDEX by_age ON user_account (age)"))).toBe(0);
    expect(await count(text("/* note */ UPDATE user_account SET age = 1"))).toBe(2);
    expect(await count(select(users).where(users.c.age.eq(9)))).toBe(0);
    expect(await count(select(users))).toBe(2);
    expect(await count(deleteFrom(users).where(users.c.name.eq("ann")))).toBe(1);
  });

  test("the echo shows the transaction, the SQL, a badge and the values", async () => {
    const users = await seeded();
    for (const name of ["ann", "bob"]) await db.engine.execute(select(users.c.age).where(users.c.name.eq(name)));
    const sql = expect.stringMatching(/^SELECT user_account.age/);
    expect(db.log).toEqual([
      "BEGIN (implicit)",
      sql,
      expect.stringMatching(/^\[generated in [\d.]+s\] \["ann"\]$/),
      "COMMIT",
      "BEGIN (implicit)",
      sql,
      expect.stringMatching(/^\[cached since [\d.]+s ago\] \["bob"\]$/),
      "COMMIT",
    ]);
  });

  test("keys at execution are bindParams first, and otherwise columns", async () => {
    const users = await seeded();
    const byName = update(users).where(users.c.name.eq(bindParam("name")));
    const result = await db.engine.execute(byName, [
      { name: "ann", age: 1 },
      { name: "bob", age: 2 },
    ]);
    expect(result.rowCount).toBe(2);
    const age = select(users.c.age).where(users.c.name.eq(bindParam("who")));
    expect((await db.engine.execute(age, { who: "bob" })).scalars()).toEqual([2]);
  });

  test("a missing, undefined or stray value never widens a statement", async () => {
    const users = await seeded();
    const byId = deleteFrom(users).where(users.c.id.eq(bindParam("id")));
    for (const params of [undefined, {}, { id: undefined }, [{ id: 1 }, {}], 5, [null], null]) {
      await expect(db.engine.execute(byId, params as never)).rejects.toThrow(ArgumentError);
    }
    await expect(db.engine.execute(deleteFrom(users), { id: 1 })).rejects.toThrow(/no bindParam/);
    await db.engine.execute(deleteFrom(users), []);
    expect(db.log).toEqual([]);
    expect(await db.count(users)).toBe(2);
  });

  test("empty lists and limit(0)", async () => {
    const users = await seeded();
    const count = async (where) => (await db.engine.execute(select(users).where(where))).rowCount;
    expect(await count(users.c.id.in([]))).toBe(0);
    expect(await count(users.c.id.notIn([]))).toBe(2);
    expect(await count(not(users.c.id.in([])))).toBe(2);
    expect(await count(or(users.c.id.in([]), users.c.age.eq(30)))).toBe(1);
    const none = await db.engine.execute(select(users).limit(0));
    expect([none.keys, none.all()]).toEqual([["id", "name", "age"], []]);
  });

  test("names and values that look like syntax are unchanged", async () => {
    const odd = 'a"b`c]d?e%f:x$1';
    const table = db.metadata.table(odd, { [odd]: t.string(50) });
    await db.create();
    const value = `${odd}'\\\n; --`;
    await db.engine.execute(insert(table), { [odd]: value });
    expect((await db.engine.execute(select(table).where(table.c[odd].eq(value)))).all()).toEqual([{ [odd]: value }]);
    expect((await db.engine.execute(text("SELECT ':x ? $1 %s;' AS a, :y AS b"), { y: "z" })).one()).toEqual({
      a: ":x ? $1 %s;",
      b: "z",
    });
  });

  test("long, repeated and prototype names each come back under their own key", async () => {
    const users = await seeded();
    const long = "x".repeat(100);
    const labels = [long, `${long}y`, "__proto__", "constructor"];
    const row = (await db.engine.execute(select(...labels.map((label, index) => literal(index).label(label))))).one();
    expect(Object.entries(row)).toEqual(labels.map((label, index) => [label, index]));
    expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
    const other = users.alias("other");
    const pair = select(users.c.id, other.c.id).where(users.c.id.lt(other.c.id));
    expect(Object.values((await db.engine.execute(pair)).one())).toEqual([1, 2]);
    const twice = await db.engine.execute(text("SELECT 1 AS id, 2 AS id, 3 AS id_1"));
    expect(twice.one()).toEqual({ id: 1, id_2: 2, id_1: 3 });
  });

  test("a cached SELECT * follows its table's columns", async () => {
    const users = await seeded();
    const star = () => db.engine.execute(select(literalColumn("*")).selectFrom(users).where(users.c.id.eq(1)));
    expect((await star()).keys).toEqual(["id", "name", "age"]);
    await db.run("ALTER TABLE user_account ADD COLUMN extra INTEGER");
    expect((await star()).one()).toEqual({ id: 1, name: "ann", age: 30, extra: null });
  });

  test("a union of 501 members runs, or is refused before it is sent", async () => {
    const members = times(501, (n) => select(literal(n).label("n")));
    const sent = db.engine.execute(unionAll(...members));
    if (db.dialect === "sqlite") await expect(sent).rejects.toThrow(/over 500 members/);
    else expect((await sent).rowCount).toBe(501);
    expect((await db.engine.execute(unionAll(...members.slice(1)))).rowCount).toBe(500);
  });

  test("or() of 5,000 terms and 5,000 where calls run", async () => {
    const users = await seeded();
    expect(
      (await db.engine.execute(select(users).where(or(...times(5000, (age) => users.c.age.eq(age)))))).rowCount,
    ).toBe(2);
    // DuckDB's planner takes minutes and gigabytes over thousands of inequalities on one column.
    const chained = times(db.dialect === "duckdb" ? 300 : 5000, (index) => index + 35).reduce(
      (query, age) => query.where(users.c.age.ne(age)),
      select(users),
    );
    expect((await db.engine.execute(chained)).rowCount).toBe(1);
  });

  test("a statement at the parameter limit runs, and one over it is refused before it is sent", async () => {
    const users = await seeded();
    const limit = db.dialect === "sqlite" ? 32_766 : db.name === "PGlite" ? 32_767 : 65_535;
    const among = (length) => select(func.count()).where(users.c.id.in(times(length, (index) => index)));
    await db.engine.connect(async (conn) => {
      await expect(conn.execute(among(limit + 1))).rejects.toThrow(`limit is ${limit}`);
      expect(db.log).toEqual([]);
      expect((await conn.execute(among(limit))).scalar()).toBe(2);
    });
  });

  test("errors carry the SQL, the cause and a code", async () => {
    const users = await seeded();
    const missing = await failureOf(db.engine.execute(text("SELECT * FROM nowhere")));
    expect(missing).toMatchObject({ name: "DatabaseError", sql: "SELECT * FROM nowhere", code: expect.any(String) });
    expect(missing.cause).toBeInstanceOf(Error);
    expect(missing.message).toContain("nowhere");
    for (const row of [{ name: "ann" }, { name: null }, { age: 1 }, { id: 1, name: "cy" }]) {
      await expect(db.engine.execute(insert(users), row)).rejects.toThrow(IntegrityError);
    }
    const ambiguous = text("SELECT id FROM user_account a, user_account b");
    expect((await failureOf(db.engine.execute(ambiguous))).name).toBe("DatabaseError");
  });

  test("foreign keys and checks are enforced", async () => {
    await seeded();
    const pets = db.metadata.table("pet", { owner: t.integer().references("user_account.id") });
    await db.create();
    await expect(db.engine.execute(insert(pets), { owner: 99 })).rejects.toThrow(IntegrityError);
    await db.run("CREATE TABLE positive (n INTEGER CHECK (n > 0))");
    await expect(db.run("INSERT INTO positive VALUES (0)")).rejects.toThrow(IntegrityError);
    await db.run("DROP TABLE positive");
  });

  test("a text of two statements is refused whole", async () => {
    const users = await seeded();
    await expect(db.run("DELETE FROM user_account; SELECT 1")).rejects.toThrow(DatabaseError);
    await db.run("SELECT 1;");
    expect(await db.count(users)).toBe(2);
  });

  test("text made by a cast mixes with a column's", async () => {
    const users = await seeded();
    const both = select(users.c.name).unionAll(select(users.c.age.cast(t.string(9))));
    expect((await db.engine.execute(both)).scalars().toSorted()).toEqual(["30", "40", "ann", "bob"]);
  });

  test("a statement with subqueries gives the same rows on its second run", async () => {
    const users = await seeded();
    const [a, b, c] = ["a", "b", "c"].map((name) => users.alias(name));
    const ids = select(a.c.id.add(0).label("n"))
      .unionAll(select(b.c.id.add(5)))
      .subquery();
    const query = select(ids.c.n)
      .where(ids.c.n.in(select(c.c.id).where(c.c.age.ge(ids.c.n))))
      .orderBy(ids.c.n);
    await db.engine.connect(async (conn) => {
      for (let run = 0; run < 3; run++) expect((await conn.execute(query)).scalars()).toEqual([1, 2]);
    });
  });

  test("a window frame's offsets follow each execution", async () => {
    const users = await seeded();
    const sums = async (rows) =>
      (
        await db.engine.execute(select(func.sum(users.c.age).over({ orderBy: users.c.id, rows })).orderBy(users.c.id))
      ).scalars();
    expect([await sums([-1, 1]), await sums([1, 2]), await sums([2, 3])]).toEqual([
      [70, 70],
      [40, null],
      [null, null],
    ]);
  });

  test("regexpMatch runs", async () => {
    const users = await seeded();
    expect((await db.engine.execute(select(users.c.name).where(users.c.name.regexpMatch("^b.b$")))).scalars()).toEqual([
      "bob",
    ]);
  });
}
