import { expect, test } from "vitest";
import { createEngine, insert, select, t, text, TypeDecorator } from "../../../src/index.js";
import { times, type Context } from "./context.js";

export function preparations(db: Context) {
  test("a write whose returned row cannot be decoded is not stored", async ({ skip }) => {
    skip(!db.hasReturning);
    class Unreadable extends TypeDecorator {
      static cacheOk = true;
      impl = t.integer();
      fromDatabase() {
        throw new Error("unreadable");
      }
    }
    const table = db.metadata.table("sealed", { n: t.custom(new Unreadable()) });
    await db.create();
    await expect(db.engine.execute(insert(table).values({ n: 1 }).returning(table.c.n))).rejects.toThrow("unreadable");
    expect(await db.count(table)).toBe(0);
  });

  if (!db.isServer) return;

  test.runIf(db.isMysqlFamily)("one statement sends no BEGIN and no COMMIT, unless it has a level", async () => {
    const users = await db.users();
    const sent = async (options) => {
      await using engine = createEngine(db.opened.url, { poolSize: 1, ...options });
      await engine.execute(insert(users), { name: JSON.stringify(options).slice(0, 9) });
      await engine.execute(select(users));
      const counters = text("SHOW SESSION STATUS WHERE variable_name = 'Com_commit'");
      return Number((await engine.execute(counters)).tuples()[0][1]);
    };
    expect([await sent({}), await sent({ isolationLevel: "SERIALIZABLE" }), await db.count(users)]).toEqual([0, 2, 2]);
  });

  test.runIf(db.dialect === "postgresql")(
    "a stated level holds for one statement, and eviction frees its preparation",
    async () => {
      await using strict = createEngine(db.opened.url, { isolationLevel: "SERIALIZABLE" });
      expect((await strict.execute(text("SELECT current_setting('transaction_isolation')"))).scalar()).toBe(
        "serializable",
      );
      await using engine = createEngine(db.opened.url, { poolSize: 1, cacheSize: 4 });
      for (const n of times(20, (index) => index)) await engine.execute(text(`SELECT ${n}`));
      const kept = (await engine.execute(text("SELECT count(*) FROM pg_prepared_statements"))).scalar();
      expect(kept).toBeGreaterThan(1);
      expect(kept).toBeLessThan(8);
      await engine.execute(text("DEALLOCATE ALL"));
      expect((await engine.execute(text("SELECT 19"))).scalar()).toBe(19);
    },
  );

  test("a cached query gives the same as a new one while its table changes", async ({ onTestFinished }) => {
    onTestFinished(() => db.run("DROP TABLE IF EXISTS changing"));
    await using engine = createEngine(db.opened.url, { poolSize: 1 });
    await using uncached = createEngine(db.opened.url, { poolSize: 1, cacheSize: 0 });
    const timestamp = db.isMysqlFamily ? "DATETIME" : "TIMESTAMP";
    const stages: [string, string, unknown[]][] = [
      ["INTEGER", "7", [7, 8]],
      ["VARCHAR(9)", "'007'", [7, "007", "7"]],
      ["INTEGER", "7", [7, 7.5]],
      ["BIGINT", "9007199254740993", [2n ** 53n + 1n, 2n ** 53n]],
      ["DECIMAL(4, 1)", "7.5", [8, 7.5, 7]],
      ["DATE", "'2024-03-04'", ["2024-03-04"]],
      [timestamp, "'2024-03-04 05:06:07'", ["2024-03-04 05:06:07", "2024-03-04"]],
    ];
    const queries = ["*", "1 AS found"].map((list) => text(`SELECT ${list} FROM changing WHERE value = :value`));
    const answer = (on, query, value) =>
      on.execute(query, { value }).then(
        (result) => result.all(),
        (error) => error.code,
      );
    let found = 0;
    for (const [type, stored, values] of stages) {
      await db.run("DROP TABLE IF EXISTS changing", `CREATE TABLE changing (value ${type})`);
      await db.run(`INSERT INTO changing VALUES (${stored})`);
      for (const value of [...values, ...values]) {
        for (const query of queries) {
          const expected = await answer(uncached, query, value);
          expect([type, value, await answer(engine, query, value)]).toEqual([type, value, expected]);
          if (Array.isArray(expected)) found += expected.length;
        }
      }
    }
    expect(found).toBeGreaterThanOrEqual(stages.length * 4);
  });
}
