import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import {
  DatabaseError,
  insert,
  IntegrityError,
  InvalidRequestError,
  select,
  t,
  text,
  update,
} from "../../../src/index.js";
import { failureOf, times, type Context } from "./context.js";

export function transactions(db: Context) {
  async function setUp() {
    const users = await db.users();
    return { users, add: (conn, name) => conn.execute(insert(users), { name }) };
  }

  test("COMMIT waits for an async callback, and a rejection rolls back", async () => {
    const { users, add } = await setUp();
    const slowly = (name, end) =>
      db.engine.begin(async (conn) => {
        await add(conn, `${name}1`);
        await sleep(5);
        await add(conn, `${name}2`);
        return end();
      });
    expect(await slowly("kept", () => 7)).toBe(7);
    await expect(slowly("lost", () => Promise.reject(new Error("mine")))).rejects.toThrow("mine");
    expect(db.log.at(-1)).toBe("ROLLBACK");
    expect(await db.names(users)).toEqual(["kept1", "kept2"]);
  });

  test("commit as you go, and what is left is rolled back", async () => {
    const { users, add } = await setUp();
    await db.engine.connect(async (conn) => {
      expect(conn.inTransaction()).toBe(false);
      await add(conn, "a");
      expect(conn.inTransaction()).toBe(true);
      await conn.commit();
      await add(conn, "b");
      await conn.rollback();
      await add(conn, "c");
      await conn.commit();
      await add(conn, "d");
    });
    const conn = await db.engine.connect();
    await add(conn, "e");
    await conn[Symbol.asyncDispose]();
    await conn.close();
    expect(await db.names(users)).toEqual(["a", "c"]);
  });

  test("a connection whose block has ended writes nothing", async () => {
    const { users, add } = await setUp();
    const conn = await db.engine.begin((lent) => lent);
    await expect(add(conn, "late")).rejects.toThrow(InvalidRequestError);
    await expect(conn.commit()).rejects.toThrow(InvalidRequestError);
    await expect(conn.stream(select(users)).next()).rejects.toThrow(InvalidRequestError);
    expect(await db.names(users)).toEqual([]);
  });

  test("overlapping calls on one connection run in order, inside its transaction", async () => {
    const { users, add } = await setUp();
    await db.engine.connect(async (conn) => {
      const many = conn.execute(insert(users), [{ name: "b" }, { name: "c", age: 1 }]);
      const [, , seen] = await Promise.all([
        many,
        add(conn, "a"),
        conn.execute(select(users.c.name).orderBy(users.c.id)),
      ]);
      expect(seen.scalars()).toEqual(["b", "c", "a"]);
    });
    expect(db.log.filter((line) => line.startsWith("BEGIN"))).toHaveLength(1);
    expect(await db.names(users)).toEqual([]);
  });

  test("of savepoints three deep, the middle one undoes only its own work", async () => {
    const { users, add } = await setUp();
    await db.engine.begin((conn) =>
      conn.beginNested(async () => {
        await add(conn, "outer");
        const middle = conn.beginNested(async () => {
          await add(conn, "middle");
          await conn.beginNested(() => add(conn, "inner"));
          await add(conn, "outer");
        });
        await expect(middle).rejects.toThrow(IntegrityError);
        await add(conn, "after");
      }),
    );
    expect(db.log).toContain("ROLLBACK TO SAVEPOINT sp_2");
    expect(await db.names(users)).toEqual(["after", "outer"]);
  });

  test("a savepoint cannot commit, and overlapping ones fail the transaction", async () => {
    const { users, add } = await setUp();
    await db.engine.connect(async (conn) => {
      await expect(conn.beginNested(() => conn.commit())).rejects.toThrow(InvalidRequestError);
      const both = await Promise.allSettled(["a", "b"].map((name) => conn.beginNested(() => add(conn, name))));
      expect(both.map(({ status }) => status)).toEqual(["rejected", "rejected"]);
      await expect(conn.commit()).rejects.toThrow("overlapped");
    });
    expect(await db.names(users)).toEqual([]);
  });

  test.skipIf(db.isMysqlFamily)("a deferred foreign key fails the COMMIT, and the connection goes on", async () => {
    const { users, add } = await setUp();
    const pets = db.metadata.table("pet", {
      owner: t.integer().references("user_account.id", { deferrable: true, initially: "DEFERRED" }),
    });
    await db.create();
    const error = await failureOf(db.engine.begin((conn) => conn.execute(insert(pets), { owner: 9 })));
    expect(error).toMatchObject({ name: "IntegrityError", sql: "COMMIT" });
    await db.engine.connect(async (conn) => {
      await conn.execute(insert(pets), { owner: 9 });
      await expect(conn.commit()).rejects.toThrow(IntegrityError);
      await add(conn, "a");
      await conn.commit();
    });
    expect([await db.count(pets), await db.count(users)]).toEqual([0, 1]);
  });

  test("a COMMIT after a swallowed error rejects wherever the work was lost", async () => {
    const { users, add } = await setUp();
    const block = db.engine.begin(async (conn) => {
      await add(conn, "a");
      await add(conn, "a").catch(() => {});
    });
    const isLost = ["postgresql", "duckdb"].includes(db.dialect);
    if (isLost) await expect(block).rejects.toThrow(DatabaseError);
    else await block;
    expect(await db.names(users)).toEqual(isLost ? [] : ["a"]);
  });

  test.runIf(db.dialect === "sqlite")(
    "nothing is stored alone after SQLite ends the transaction by itself",
    async () => {
      const { users, add } = await setUp();
      const block = db.engine.begin(async (conn) => {
        await add(conn, "a");
        await conn.execute(text("INSERT OR ROLLBACK INTO user_account (name) VALUES ('a')")).catch(() => {});
        await expect(add(conn, "b")).rejects.toThrow("until rollback()");
      });
      await expect(block).rejects.toThrow(DatabaseError);
      expect(await db.names(users)).toEqual([]);
    },
  );

  test("work after DDL is still rolled back", async () => {
    const { users, add } = await setUp();
    await db.engine.connect(async (conn) => {
      await conn.execute(text("CREATE INDEX by_age ON user_account (age)"));
      await add(conn, "a");
    });
    expect(await db.names(users)).toEqual([]);
  });

  test("AUTOCOMMIT stores each statement, and leaves the connection as it was", async () => {
    const { users, add } = await setUp();
    await db.engine.connect(
      async (conn) => {
        await add(conn, "kept");
        if (!db.isMysqlFamily) await conn.execute(text("VACUUM"));
      },
      { isolationLevel: "AUTOCOMMIT" },
    );
    await db.engine.connect((conn) => add(conn, "lost"));
    expect(await db.names(users)).toEqual(["kept"]);
  });

  test.runIf(db.isServer).each([
    ["READ COMMITTED", 1],
    ["REPEATABLE READ", 0],
  ] as const)("%s sees %i rows of a later commit", async (isolationLevel, seen) => {
    const { users, add } = await setUp();
    await db.engine.begin(
      async (conn) => {
        await conn.execute(select(users));
        await add(db.engine, "a");
        expect((await conn.execute(select(users))).rowCount).toBe(seen);
      },
      { isolationLevel },
    );
  });

  test.runIf(db.isServer)("the loser of a deadlock stores nothing, even if it carries on", async () => {
    const { users, add } = await setUp();
    await db.engine.execute(insert(users), [{ name: "a" }, { name: "b" }]);
    const touch = (conn, id) => conn.execute(update(users).values({ age: 1 }).where(users.c.id.eq(id)));
    const pair = [await db.engine.connect(), await db.engine.connect()];
    await Promise.all(pair.map((conn, index) => touch(conn, 1 + index)));
    const outcomes = await Promise.allSettled(
      pair.map(async (conn, index) => {
        await touch(conn, 2 - index).catch(() => {});
        await add(conn, `from ${index}`).catch(() => {});
        await conn.commit().finally(() => conn.close());
      }),
    );
    expect(outcomes.map(({ status }) => status).toSorted()).toEqual(["fulfilled", "rejected"]);
    expect(await db.count(users)).toBe(3);
  });

  test.runIf(["sql.js", "PGlite"].includes(db.name))("50 blocks at once queue and never interleave", async () => {
    const { add } = await setUp();
    const steps: number[] = [];
    await Promise.all(
      times(50, (index) =>
        db.engine.begin(async (conn) => {
          steps.push(index);
          await add(conn, `n${index}`);
          await sleep(1);
          steps.push(index);
        }),
      ),
    );
    expect(steps).toEqual(times(100, (index) => index >> 1));
  });
}
