// What only DuckDB does. The suites that run on every database cover the rest.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { check, createEngine, duckdb, index, insert, MetaData, select, t, text, update } from "../../src/index.js";
import { addColumn, addConstraint, alterColumn, dropConstraint, type Engine, TimeoutError } from "../../src/index.js";
import { applyChanges, diffSchema, migrationSql } from "../../src/migrate.js";
import { DATABASES } from "./databases.js";
import { failureOf } from "./suite/context.js";

const isAvailable = DATABASES.some(({ dialect, available }) => dialect === "duckdb" && available);

function open(url = "duckdb://", options = {}) {
  const engine = createEngine(url, options);
  onTestFinished(() => engine.dispose());
  return engine;
}

function folder() {
  const path = mkdtempSync(join(tmpdir(), "aludel-"));
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}

const rowsOf = async (engine: Engine, sql: string) => (await engine.execute(text(sql))).tuples();

async function counters(engine: Engine) {
  const metadata = new MetaData();
  const table = metadata.table("counter", { id: t.integer().primaryKey(), n: t.integer().notNull() });
  await metadata.createAll(engine);
  await engine.execute(insert(table), { n: 0 });
  return table;
}

/** Teams, and people who have a team and a boss. */
function staff(teamName: string, more = {}) {
  const metadata = new MetaData();
  metadata.table(teamName, { id: t.integer().primaryKey(), name: t.string(20).unique(), ...more });
  metadata.table(
    "person",
    {
      id: t.integer().primaryKey(),
      team: t.integer().references(`${teamName}.id`, { onDelete: "CASCADE" }),
      boss: t.integer().references("person.id"),
      mood: t.enum(["glad", "sad"]).serverDefault("glad"),
    },
    (c) => ({ indexes: [index("by_team", "team")], constraints: [check(c.id.gt(0), { name: "positive" })] }),
  );
  return metadata;
}

describe.skipIf(!isAvailable)("DuckDB", () => {
  test("it is in UTC, downloads nothing, and reads its own types", async () => {
    const settings = "current_setting('TimeZone'), current_setting('autoinstall_known_extensions')";
    const values = "{'a': [1.5]}, MAP {'k': 2}, 170141183460469231731687303715884105727::HUGEINT, '[1]'::JSON";
    expect(await rowsOf(open(), `SELECT ${settings}, ${values}`)).toEqual([
      ["UTC", false, { a: ["1.5"] }, [{ key: "k", value: 2 }], 2n ** 127n - 1n, [1]],
    ]);
  });

  test("a file keeps its rows and its numbers, engines share it, and a data file is refused", async () => {
    const path = folder();
    const [first, second] = [open(`duckdb:///${path}/a.duckdb`), open(`duckdb:///${path}/a.duckdb`)];
    const table = await counters(first);
    await second.execute(insert(table), { n: 1 });
    await Promise.all([first.dispose(), second.dispose()]);
    const again = open(`duckdb:///${path}/a.duckdb`);
    await again.execute(insert(table), { n: 2 });
    expect((await again.execute(select(table.c.id).orderBy(table.c.n))).scalars()).toEqual([1, 2, 3]);
    writeFileSync(join(path, "b.csv"), "a\n1\n");
    await expect(rowsOf(open(`duckdb:///${path}/b.csv`), "SELECT 1")).rejects.toThrow("is a data file");
  });

  test("beginNested and SERIALIZABLE are refused, and half a list is never committed", async () => {
    const engine = open();
    const table = await counters(engine);
    await expect(engine.begin((conn) => conn.beginNested(() => 1))).rejects.toThrow("DuckDB has no savepoints");
    const serializable = engine.begin((conn) => conn.execute(select(table)), { isolationLevel: "SERIALIZABLE" });
    await expect(serializable).rejects.toThrow("DuckDB has no SERIALIZABLE");
    const swallowed = engine.begin((conn) => conn.execute(insert(table), [{ n: 1 }, { id: 1, n: 1 }]).catch(() => {}));
    await expect(swallowed).rejects.toThrow("until rollback()");
    expect(await rowsOf(engine, "FROM counter")).toEqual([[1, 0]]);
  });

  test("a conflict is retried, and a key that two transactions added fails the second", async () => {
    const engine = open();
    const table = await counters(engine);
    const raise = update(table).values({ n: table.c.n.add(1) });
    const holder = await engine.connect();
    await holder.execute(raise);
    expect((await failureOf(engine.execute(raise))).code).toBe("Conflict");
    let runs = 0;
    const rival = async (conn) => (++runs === 2 && (await holder.commit()), conn.execute(raise));
    await engine.begin(rival, { retries: 3 });
    expect([runs, await rowsOf(engine, "SELECT n FROM counter")]).toEqual([2, [[2]]]);
    await holder.execute(insert(table), { id: 9, n: 0 });
    await engine.execute(insert(table), { id: 9, n: 0 });
    expect(await failureOf(holder.commit())).toMatchObject({ name: "IntegrityError", kind: "unique" });
    await holder.close();
  });

  test("a slow statement is stopped, also in a stream, and an error late in a stream is thrown", async () => {
    const engine = open("duckdb://", { poolSize: 1 });
    const slow = text("SELECT max(hash(i)) FROM range(1000000000000) AS r (i)");
    await expect(engine.execute(slow, {}, { timeout: 50 })).rejects.toThrow(TimeoutError);
    const streamed = engine.connect((conn) => conn.stream(slow, {}, { timeout: 50 }).next());
    await expect(streamed).rejects.toThrow(TimeoutError);
    const late = text("SELECT CASE WHEN i = 900000 THEN error('late') END FROM range(1000000) AS r (i)");
    const drained = engine.connect(async (conn) => {
      for await (const row of conn.stream(late)) if (!row) break;
    });
    await expect(drained).rejects.toThrow("late");
    expect(await rowsOf(engine, "SELECT 1")).toEqual([[1]]);
  });

  test("what it lacks in a table is warned of, or kept in another way, and is no difference", async () => {
    const warnings: string[] = [];
    const engine = open("duckdb://", { onWarning: (message) => warnings.push(message) });
    const metadata = staff("team");
    metadata.table("hen", { id: t.integer().primaryKey(), egg: t.integer().references("egg.id") });
    const egg = metadata.table(
      "egg",
      { id: t.integer().primaryKey(), hen: t.integer().references("hen.id"), size: t.integer() },
      (c) => ({ indexes: [index("one_large", "size", { unique: true, where: c.size.gt(5) })] }),
    );
    await metadata.createAll(engine);
    expect(warnings.join("\n")).toMatch(/no ON DELETE CASCADE[^]*does not get the foreign key on "(hen|egg)"/);
    await engine.execute(insert(egg), [{ size: 1 }, { size: 1 }, { size: 6 }]);
    expect((await failureOf(engine.execute(insert(egg), { size: 6 }))).kind).toBe("unique");
    expect(await diffSchema(engine, metadata)).toEqual([]);
    await metadata.dropAll(engine);
    expect(await rowsOf(engine, "SELECT sequence_name FROM duckdb_sequences()")).toEqual([]);
  });

  test("ALTER TABLE does what it can, one thing at a time, and the rest is refused", async () => {
    const engine = open();
    const table = await counters(engine);
    await engine.execute(alterColumn(table, "n", { type: t.bigInteger(), nullable: true, serverDefault: 3 }));
    await engine.execute(addColumn(table, "note", t.text()));
    expect(await rowsOf(engine, "INSERT INTO counter DEFAULT VALUES RETURNING *")).toEqual([[2, 3, null]]);
    for (const statement of [addConstraint(table, check(table.c.n.ge(0))), dropConstraint(table, "any")])
      await expect(engine.execute(statement)).rejects.toThrow("Build the table again");
  });

  test("a parent cannot go in the transaction in which its children went, and the error says so", async () => {
    const engine = open("duckdb://", { onWarning: () => {} });
    await staff("team").createAll(engine);
    await rowsOf(engine, "INSERT INTO team DEFAULT VALUES");
    await rowsOf(engine, "INSERT INTO person (team) VALUES (1)");
    const both = engine.begin((conn) =>
      Promise.all(["person", "team"].map((name) => conn.execute(text(`DELETE FROM ${name}`)))),
    );
    await expect(both).rejects.toThrow("until its removal is committed");
  });

  test("a table is built again with those that refer to it, and keeps its rows, comments and numbers", async () => {
    const engine = open("duckdb://", { onWarning: () => {} });
    await staff("team").createAll(engine);
    for (const sql of [
      "INSERT INTO team (name) VALUES ('red'), ('gone')",
      "DELETE FROM team WHERE name = 'gone'",
      "COMMENT ON COLUMN team.name IS 'it''s; kept'",
      ...["NULL", 1, 2].map((boss) => `INSERT INTO person (team, boss) VALUES (1, ${boss})`),
    ])
      await rowsOf(engine, sql);
    const renames = { team: "crew" };
    const unfilled = await diffSchema(engine, staff("crew", { size: t.integer().notNull() }), { renames });
    await expect(applyChanges(engine, unfilled)).rejects.toThrow("Nothing was changed");
    const wanted = staff("crew", { size: t.integer().notNull().serverDefault(3) });
    const changes = await diffSchema(engine, wanted, { renames });
    expect(migrationSql(changes, duckdb()).sql).toContain("DROP TABLE person;");
    await applyChanges(engine, changes);
    expect(await diffSchema(engine, wanted)).toEqual([]);
    expect(await rowsOf(engine, "INSERT INTO crew (name) VALUES ('blue') RETURNING *")).toEqual([[3, "blue", 3]]);
    expect((await rowsOf(engine, "SELECT boss FROM person ORDER BY id")).flat()).toEqual([null, 1, 2]);
    expect(await rowsOf(engine, "SELECT comment FROM duckdb_columns() WHERE comment IS NOT NULL")).toEqual([
      ["it's; kept"],
    ]);
    expect((await failureOf(rowsOf(engine, "DELETE FROM crew"))).kind).toBe("foreign-key");
  });
});
