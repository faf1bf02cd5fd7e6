import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import {
  foreignKey,
  func,
  generateSchema,
  index,
  insert,
  MetaData,
  primaryKey,
  select,
  t,
  unique,
} from "../../../src/index.js";
import type { Context } from "./context.js";

const LIBRARY = resolve("src/index.ts");

/** What `tsc` says of a generated file, and the module that it is. */
async function compiled(source: string, usage: string) {
  const folder = mkdtempSync(join(tmpdir(), "aludel-schema-"));
  try {
    writeFileSync(join(folder, "schema.ts"), source.replace('"aludel"', JSON.stringify(LIBRARY)));
    writeFileSync(
      join(folder, "use.ts"),
      `import * as schema from "./schema.js"; import { insert } from ${JSON.stringify(LIBRARY)};\n${usage}`,
    );
    const compilerOptions = {
      allowImportingTsExtensions: true,
      typeRoots: [resolve("node_modules/@types")],
      types: ["node"],
    };
    writeFileSync(
      join(folder, "check.json"),
      JSON.stringify({ extends: resolve("tsconfig.json"), compilerOptions, include: ["*.ts"] }),
    );
    const { stdout, status } = spawnSync(resolve("node_modules/.bin/tsc"), ["-p", join(folder, "check.json")], {
      encoding: "utf8",
    });
    return { verdict: [status, stdout], module: await import(join(folder, "schema.ts")) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function reflection(db: Context) {
  async function reflected() {
    // The reflected tables are then the ones that are dropped afterwards.
    db.metadata = new MetaData();
    await db.metadata.reflect(db.engine);
    return db.metadata.tables;
  }

  async function declareShop() {
    db.metadata.table("team", { id: t.integer().primaryKey(), name: t.string(30).notNull().unique() });
    db.metadata.table(
      "order",
      {
        id: t.integer().primaryKey(),
        teamId: t.integer().named("team_id").references("team.id", { onDelete: "CASCADE" }),
        'odd "name"': t.string(10).notNull().serverDefault("it's :x"),
        price: t.numeric(10, 2),
        big: t.bigInteger(),
        paid: t.boolean(),
        day: t.date(),
        at: t.dateTime().serverDefault(func.now()),
        attrs: t.json(),
        bytes: t.binary(),
        note: t.text(),
      },
      { indexes: [index("by_day", "day", "price"), index("one_big", "big", { unique: true })], fullText: ["note"] },
    );
    db.metadata.table(
      "slot",
      { a: t.integer().notNull(), b: t.integer().notNull(), c: t.integer() },
      {
        constraints: [primaryKey("b", "a"), unique("c", "a")],
      },
    );
    db.metadata.table(
      "booking",
      { x: t.integer(), y: t.integer() },
      {
        constraints: [foreignKey(["y", "x"], ["slot.b", "slot.a"], { onUpdate: "SET NULL" })],
      },
    );
    await db.create();
  }

  test("createAll and dropAll skip what is, or is not, there", async () => {
    await declareShop();
    await db.metadata.createAll(db.engine);
    expect(db.log.filter((line) => line.includes("CREATE"))).toEqual([]);
    await db.metadata.dropAll(db.engine);
    await db.engine.begin((conn) => db.metadata.dropAll(conn));
    expect((await reflected()).size).toBe(0);
  });

  test("tables that refer to each other are created, filled and dropped", async () => {
    const hen = db.metadata.table("hen", { id: t.integer().primaryKey(), egg: t.integer().references("egg.id") });
    db.metadata.table("egg", { id: t.integer().primaryKey(), hen: t.integer().references("hen.id") });
    await db.create();
    await db.engine.execute(insert(hen), { id: 1 });
    await db.run("INSERT INTO egg VALUES (1, 1)", "UPDATE hen SET egg = 1");
    await db.metadata.dropAll(db.engine);
    expect((await reflected()).size).toBe(0);
  });

  test("reflected tables and views read, write and join", async () => {
    await declareShop();
    await db.run("CREATE VIEW team_names AS SELECT name FROM team");
    const tables = await reflected();
    expect([...tables.keys()].toSorted()).toEqual(["booking", "order", "slot", "team", "team_names"]);
    const [teams, orders] = [tables.get("team"), tables.get("order")];
    expect((await db.engine.execute(insert(teams), { name: "red" })).insertedPrimaryKey).toEqual({ id: 1 });
    const row = {
      team_id: 1,
      price: "1.50",
      big: 9007199254740993n,
      paid: false,
      day: "2024-02-29",
      attrs: { a: 1 },
      bytes: new Uint8Array([1]),
      note: "copper kettle",
    };
    await db.engine.execute(insert(orders), row);
    const found = await db.engine.execute(select(orders).join(teams));
    expect(found.one()).toEqual({ ...row, id: 1, 'odd "name"': "it's :x", at: expect.any(Date) });
    expect((await db.engine.execute(select(tables.get("team_names")))).all()).toEqual([{ name: "red" }]);
  });

  test("the generated schema.ts type-checks, and creates the same database again", async () => {
    await declareShop();
    const source = await generateSchema(db.engine);
    // DuckDB keeps no length of text, and no action of a key.
    const kept = (part) =>
      db.dialect === "duckdb" ? part.replace("string(30)", "text()").replace(/, \{ on\w+: "[\w ]+" \}/, "") : part;
    for (const part of [
      "name: t.string(30).notNull().unique(),",
      'team_id: t.integer().references("team.id", { onDelete: "CASCADE" }),',
      'indexes: [index("by_day", "day", "price"), index("one_big", "big", { unique: true })],',
      'constraints: [primaryKey("b", "a"), unique("c", "a")],',
      'foreignKey(["y", "x"], ["slot.b", "slot.a"], { onUpdate: "SET NULL" })',
    ])
      expect(source).toContain(kept(part));
    const usage =
      'insert(schema.team).values({ name: "a" });\n// @ts-expect-error\ninsert(schema.team).values({ name: 1 });';
    const { verdict, module } = await compiled(source, usage);
    expect(verdict).toEqual([0, ""]);
    await module.metadata.dropAll(db.engine);
    await module.metadata.createAll(db.engine);
    expect(await generateSchema(db.engine)).toBe(source);
  });

  test("a default of awkward text, alone or in a call, survives the trip through schema.ts", async () => {
    const words = "it's ü€\\\n\"";
    const quoted = db.metadata.table("quoted", {
      n: t.integer(),
      short: t.string(20).serverDefault(words),
      long: t.text().serverDefault(words),
      called: t.string(20).serverDefault(func.trim(words)),
    });
    await db.create();
    await db.engine.execute(insert(quoted), { n: 1 });
    const expected = (await db.engine.execute(select(quoted))).one();
    expect(expected).toEqual({ n: 1, short: words, long: words, called: words });
    const { module } = await compiled(await generateSchema(db.engine), "");
    await module.metadata.dropAll(db.engine);
    await module.metadata.createAll(db.engine);
    await db.engine.execute(insert(quoted), { n: 1 });
    expect((await db.engine.execute(select(quoted))).one()).toEqual(expected);
  });

  const SEARCH_INDEX = {
    sqlite: 'CREATE VIRTUAL TABLE doc_fts USING fts4(body, content="doc")',
    postgresql: "CREATE INDEX doc_search ON doc USING gin (to_tsvector('english', body))",
    mariadb: "CREATE FULLTEXT INDEX doc_search ON doc (body)",
    mysql: "CREATE FULLTEXT INDEX doc_search ON doc (body)",
  };

  test("a full-text index is folded into its table's fullText", async () => {
    await db.run("CREATE TABLE doc (id INTEGER PRIMARY KEY, body VARCHAR(99))", SEARCH_INDEX[db.dialect]);
    const source = await generateSchema(db.engine);
    await db.run("DROP TABLE IF EXISTS doc_fts", "DROP TABLE doc");
    expect(source).toContain('fullText: ["body"],');
    expect(source).not.toMatch(/doc_fts|doc_search/);
  });

  const FOREIGN = {
    duckdb: [
      "CREATE OR REPLACE SEQUENCE numbers",
      `CREATE TABLE "class" (id int DEFAULT nextval('numbers') PRIMARY KEY, anything STRUCT(a int), mood ENUM('a', 'b''c'), twice int AS (id * 2), tags text[] DEFAULT [])`,
      'CREATE TABLE "2 t" ("__proto__" int REFERENCES CLASS (ID))',
      'CREATE INDEX partial ON "class" ((id + 1))',
      "CREATE VIEW t AS SELECT 1 AS title",
    ],
    sqlite: [
      'CREATE TABLE "class" (id INTEGER PRIMARY KEY, anything, twice INT NOT NULL AS (id * 2), day TEXT DEFAULT (date(0)))',
      'CREATE TABLE "2 t" ("__proto__" MONEY REFERENCES CLASS, lost INT REFERENCES gone (id))',
      'CREATE INDEX partial ON "class" (day) WHERE id > 1',
      "CREATE VIRTUAL TABLE t USING fts4(title, body)",
    ],
    postgresql: [
      "CREATE SCHEMA IF NOT EXISTS other",
      "CREATE TABLE other.owner (id int PRIMARY KEY)",
      `CREATE TABLE "class" (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, anything inet, twice int NOT NULL GENERATED ALWAYS AS (id * 2) STORED, tags text[] DEFAULT '{}')`,
      'CREATE TABLE "2 t" ("__proto__" int REFERENCES "class", owner int REFERENCES other.owner)',
      'CREATE INDEX partial ON "class" (twice) WHERE id > 1',
      "CREATE MATERIALIZED VIEW t AS SELECT 1 AS title",
    ],
    mariadb: [
      "CREATE TABLE `class` (id INT AUTO_INCREMENT PRIMARY KEY, anything INET6, mood ENUM('a', 'b''c'), body TEXT, INDEX `partial` (body(5)))",
      "CREATE TABLE `2 t` (`__proto__` INT REFERENCES `class` (id))",
      "CREATE VIEW t AS SELECT 1 AS title",
    ],
    mysql: [
      "CREATE TABLE `class` (id INT AUTO_INCREMENT PRIMARY KEY, anything POINT, mood ENUM('a', 'b''c'), body TEXT DEFAULT ('it''s'), n INT, twice INT AS (n * 2), INDEX `partial` (body(5)), INDEX computed ((n + 1)))",
      "CREATE TABLE `2 t` (`__proto__` INT, FOREIGN KEY (`__proto__`) REFERENCES `class` (id))",
      "CREATE VIEW t AS SELECT 1 AS title",
    ],
  };

  test("a database made by other hands, with awkward names and types, reflects and type-checks", async () => {
    await db.run(...FOREIGN[db.dialect]);
    const tables = await reflected();
    expect([...tables.keys()].toSorted()).toEqual([
      "2 t",
      "class",
      ...(db.dialect === "postgresql" ? ["other.owner"] : []),
      "t",
    ]);
    expect((await db.engine.execute(insert(tables.get("class")), {})).insertedPrimaryKey).toEqual({ id: 1 });
    expect((await db.engine.execute(select(tables.get("2 t")).join(tables.get("class")))).keys).toContain("__proto__");
    const source = await generateSchema(db.engine);
    expect(source).toContain('index("partial", ');
    const { verdict, module } = await compiled(
      source,
      "insert(schema.classTable).values({}); schema.tTable.c.title; schema.table2T;",
    );
    expect(verdict).toEqual([0, ""]);
    expect(module.metadata.tables.size).toBe(tables.size);
  });

  test.runIf(db.dialect === "postgresql")("a column of a native enum can be written and compared", async () => {
    await db.run("CREATE TYPE mood AS ENUM ('sad', 'glad')", "CREATE TABLE person (mood mood)");
    const person = (await reflected()).get("person");
    await db.engine.execute(insert(person), { mood: "glad" });
    expect((await db.engine.execute(select(person).where(person.c.mood.eq("glad")))).all()).toEqual([{ mood: "glad" }]);
  });

  test("reflect leaves a declared table as it is", async () => {
    const users = await db.users();
    await db.metadata.reflect(db.engine);
    expect([...db.metadata.tables.values()]).toEqual([users]);
  });
}
