// No change bends a value, and none is made by accident.
import { beforeEach, expect, test } from "vitest";
import { check, type ColumnSpec, createEngine, insert, MetaData, select, t } from "../../src/index.js";
import { applyChanges, diffSchema, migrationSql } from "../../src/migrate.js";
import { onEachDatabase, schemaOf } from "./support.js";

type Spec = ColumnSpec<any, any>;

const tableOf = (columns: Record<string, Spec>, name = "item") =>
  schemaOf((m) => m.table(name, { id: t.integer().primaryKey(), ...columns }));

const UNFIT: [from: Spec, value: unknown, to: Spec][] = [
  [t.string(20), "longer", t.string(5)],
  [t.text(), "five  ", t.string(5)],
  [t.integer(), 123456, t.string(5)],
  [t.numeric(8, 2), "1.25", t.numeric(8, 1)],
  [t.numeric(8, 2), "1000.00", t.numeric(4, 2)],
  [t.numeric(8, 2), "1.50", t.integer()],
  [t.double(), 0.125, t.numeric(8, 2)],
  [t.double(), 2.5, t.bigInteger()],
  [t.bigInteger(), 2n ** 40n, t.integer()],
  [t.bigInteger(), 2n ** 53n + 1n, t.double()],
  [t.integer(), 40000, t.smallInteger()],
  [t.integer(), 2, t.boolean()],
  [t.string(20), "12 apples", t.integer()],
  [t.string(20), "007", t.integer()],
  [t.string(20), "", t.double()],
  [t.string(20), "1.239", t.numeric(8, 2)],
  [t.string(20), "2023-02-30", t.date()],
  [t.string(30), "2024-01-01 10:00:00+02:00", t.dateTime()],
  [t.string(20), "now", t.dateTime()],
  [t.string(20), "{oops", t.json()],
  [t.string(40), "not a uuid", t.uuid()],
  [t.string(20), "B", t.enum(["a", "b"])],
  [t.enum(["a", "b"]), "b", t.enum(["a"])],
  [t.enum(["a", "b"], { name: "letter" }), "b", t.enum(["a"], { name: "letter" })],
  [t.dateTime(), new Date("2024-01-01T10:00:00Z"), t.date()],
  [t.date(), "2024-01-01", t.integer()],
];

onEachDatabase((db) => {
  beforeEach(() => db.empty());

  async function start(columns: Record<string, Spec>, rows: object[]) {
    const metadata = tableOf(columns);
    await metadata.createAll(db.engine);
    await db.engine.execute(insert(metadata.tables.get("item")!), rows);
    return metadata;
  }
  const rowsIn = async (metadata: MetaData, name = "item") =>
    (await db.engine.execute(select(metadata.tables.get(name)!))).all();

  test("a value that the new type would not keep stops the migration", async () => {
    if (db.dialect.startsWith("m")) await db.send("SET SESSION sql_mode = ''");
    const columns = Object.fromEntries(UNFIT.map(([from], place) => [`c${place}`, from]));
    const row = Object.fromEntries(UNFIT.map(([, value], place) => [`c${place}`, value]));
    const before = await start(columns, [row]);
    for (const [place, [, , to]] of UNFIT.entries()) {
      // DuckDB keeps no length of text, so the first two are no change.
      if (db.dialect === "duckdb" && place < 2) continue;
      const changes = await diffSchema(db.engine, tableOf({ ...columns, added: t.integer(), [`c${place}`]: to }));
      expect(changes.map(({ column, losesData }) => [column, losesData])).toEqual([
        [`c${place}`, true],
        ["added", false],
      ]);
      const outcome = await applyChanges(db.engine, changes, { allowDataLoss: true }).then(
        () => "It was applied.",
        String,
      );
      expect(`${changes[0]!.description} ${outcome}`).toContain("Nothing was changed");
    }
    expect(await rowsIn(before)).toEqual([{ id: 1, ...row }]);
    expect(await db.differences(before)).toEqual([]);
    if (db.dialect.startsWith("m")) expect(await db.send("SELECT @@sql_mode")).toEqual([[""]]);
    if (db.dialect.startsWith("m")) await db.send("SET SESSION sql_mode = DEFAULT");
  });

  test("NOT NULL is never filled in", async () => {
    const before = await start({ note: t.string(9) }, [{ note: null }]);
    await expect(db.migrate(tableOf({ note: t.string(9).notNull() }))).rejects.toThrow(/null/i);
    await expect(db.migrate(tableOf({ note: t.string(9), size: t.integer().notNull() }))).rejects.toThrow(/null/i);
    expect(await db.differences(before)).toEqual([]);
  });

  test("only a change that may lose data needs permission", async () => {
    const before = await start({ a: t.string(5), b: t.integer(), c: t.numeric(5, 1), d: t.enum(["x"]), e: t.date() }, [
      { a: "kept" },
    ]);
    const wider = { a: t.text(), b: t.bigInteger(), c: t.numeric(7, 2), d: t.enum(["x", "y"]), e: t.dateTime() };
    const changes = await diffSchema(db.engine, tableOf({ ...wider, a: t.integer().named("z") }));
    await expect(applyChanges(db.engine, changes)).rejects.toThrow(
      /Nothing was changed.*Drop the column item\.a\n.*allowDataLoss/s,
    );
    expect(await db.differences(before)).toEqual([]);
    await applyChanges(
      db.engine,
      changes.filter(({ losesData }) => !losesData),
    );
    expect(await db.differences(tableOf({ ...wider, a: t.string(5), z: t.integer() }))).toEqual([]);
    expect(await db.send("SELECT a FROM item")).toEqual([["kept"]]);
  });

  test("changes can be applied one by one, and only once", async () => {
    await start({ a: t.integer(), b: t.integer() }, [{ a: 1, b: 2 }]);
    const after = tableOf(
      { x: t.bigInteger().unique(), b: t.integer().notNull(), c: t.integer().serverDefault(3).index() },
      "thing",
    );
    const changes = await diffSchema(db.engine, after, { renames: { item: "thing", "item.a": "x" } });
    expect(() => migrationSql(changes.slice(1), db.engine.dialect)).toThrow(/without "Rename the table item to thing"/);
    for (const change of changes) await applyChanges(db.engine, [change]);
    expect(await rowsIn(after, "thing")).toEqual([{ id: 1, x: 1n, b: 2, c: 3 }]);
    expect(await db.differences(after)).toEqual([]);
    await expect(applyChanges(db.engine, changes)).rejects.toThrow(/not as diffSchema\(\) found it/);
  });

  test("a column that was added since the diff survives", async () => {
    await start({ a: t.integer() }, [{ a: 1 }]);
    const changes = await diffSchema(db.engine, tableOf({ a: t.integer().notNull() }));
    await db.send("ALTER TABLE item ADD COLUMN late INTEGER; UPDATE item SET late = 7");
    await applyChanges(db.engine, changes);
    expect(await db.send("SELECT a, late FROM item")).toEqual([[1, 7]]);
  });

  test("a rename is never guessed, is refused when wrong, and is harmless once made", async () => {
    await start({ a: t.integer(), b: t.integer() }, [{ a: 1, b: 2 }]);
    const after = tableOf({ b: t.integer(), c: t.integer() });
    expect(await db.differences(after)).toEqual(["Add the column item.c", "Drop the column item.a"]);
    const wrong: [Record<string, string>, RegExp][] = [
      [{ "item.aa": "item.c" }, /database has no column "aa"/],
      [{ "item.a": "item.cc" }, /schema has no column "cc"/],
      [{ "itme.a": "itme.c" }, /schema has no table "itme"/],
      [{ nothing: "other" }, /database has no table "nothing"/],
      [{ item: "other" }, /schema has no table "other"/],
      [{ "item.a": "item.b" }, /has both columns/],
      [{ "item.a": "item.c", "item.b": "item.c" }, /another rename/],
      [{ "item.a": "item.b", "item.b": "item.a" }, /swap/],
    ];
    for (const [renames, message] of wrong) await expect(db.differences(after, { renames })).rejects.toThrow(message);
    const renames = { "item.a": "item.b", "item.b": "item.c" };
    await db.migrate(after, { renames });
    expect(await rowsIn(after)).toEqual([{ id: 1, b: 1, c: 2 }]);
    expect(await db.differences(after, { renames })).toEqual([]);
  });

  test("the primary key can move, and numbering goes on after the largest key", async () => {
    const keyed = schemaOf((m) => m.table("item", { code: t.string(5).primaryKey(), n: t.integer() }));
    await keyed.createAll(db.engine);
    await db.send("INSERT INTO item VALUES ('a', 0), ('b', 8)");
    await db.migrate(tableOf({ code: t.string(5), n: t.integer() }));
    expect(await db.send("SELECT id, code FROM item ORDER BY id")).toEqual([
      [1, "a"],
      [2, "b"],
    ]);
    const moved = schemaOf((m) => m.table("item", { code: t.string(5), n: t.integer().primaryKey() }));
    await db.migrate(moved);
    await db.send("INSERT INTO item (code) VALUES ('c')");
    expect(await db.send("SELECT n, code FROM item ORDER BY n")).toEqual([
      [0, "a"],
      [8, "b"],
      [9, "c"],
    ]);
    expect(await db.differences(moved)).toEqual([]);
  });

  test("a column that stops being generated keeps its values", async () => {
    await start(
      {
        a: t.integer(),
        b: t
          .integer()
          .generatedAs((c: any) => c.a.add(1))
          .index(),
      },
      [{ a: 1 }],
    );
    const after = tableOf({ b: t.bigInteger().notNull().index() });
    await db.migrate(after);
    expect(await rowsIn(after)).toEqual([{ id: 1, b: 2n }]);
    expect(await db.differences(after)).toEqual([]);
  });

  test("a search index holds the rows that were there", async () => {
    await start({ body: t.text() }, [{ body: "purple elephants" }, { body: "green ideas" }]);
    for (const name of ["body", "words"]) {
      const metadata = new MetaData();
      const items = metadata.table(
        "item",
        { id: t.integer().primaryKey(), body: t.text().named(name) },
        { fullText: ["body"] },
      );
      await db.migrate(metadata, { renames: { "item.body": name } });
      expect((await db.engine.execute(select(items.c.id).where(items.c.body.match("ideas")))).scalars()).toEqual([2]);
    }
  });

  test("a failure undoes everything, or says how far it got", async () => {
    const before = await start({ a: t.integer() }, [{ a: 1 }, { a: 1 }]);
    const failure = db.migrate(tableOf({ a: t.integer().unique(), b: t.integer() }));
    if (db.engine.backend.capabilities.transactionalDdl) {
      await expect(failure).rejects.toThrow(/Nothing was changed/);
      expect(await db.differences(before)).toEqual([]);
    } else
      await expect(failure).rejects.toThrow(/1 of 2 statements have run:\n {2}ALTER TABLE item ADD COLUMN b INTEGER;/);
  });

  test("the script of changes from SQLite runs here", async () => {
    const declare = (isNew: boolean) =>
      schemaOf((m) => {
        m.table("team", { id: t.integer().primaryKey(), name: isNew ? t.string(20) : t.string(10).unique() });
        const team = isNew ? t.integer() : t.integer().references("team.id");
        const columns = {
          id: t.integer().primaryKey(),
          team,
          age: t.integer(),
          role: t.enum(isNew ? ["a", "bb"] : ["a"]),
          mood: t.enum(isNew ? ["x", "y"] : ["x"], { name: "mood" }),
        };
        m.table(isNew ? "member" : "person", columns, (c) => ({ constraints: [check(c.age.gt(isNew ? 5 : 0))] }));
      });
    await using source = createEngine("sqlite://");
    for (const engine of [source, db.engine]) await declare(false).createAll(engine);
    const changes = await diffSchema(source, declare(true), { renames: { person: "member" } });
    await db.send(migrationSql(changes, db.engine.dialect).sql);
    expect(await db.differences(declare(true))).toEqual([]);
  });

  test.runIf(db.dialect.startsWith("m"))("restating a column keeps what the schema does not say", async () => {
    await db.send(`CREATE TABLE item (id INT AUTO_INCREMENT PRIMARY KEY, n INT UNSIGNED COMMENT 'it''s', at DATETIME(6) DEFAULT CURRENT_TIMESTAMP(6));
      INSERT INTO item (n, at) VALUES (4000000000, '2024-01-01 00:00:00.123456')`);
    await db.migrate(tableOf({ n: t.integer().notNull(), at: t.dateTime().notNull() }));
    expect(await db.send("SELECT CAST(n AS CHAR), CAST(at AS CHAR) FROM item")).toEqual([
      ["4000000000", "2024-01-01 00:00:00.123456"],
    ]);
    expect((await db.send("SHOW CREATE TABLE item"))[0]![1]).toMatch(/unsigned NOT NULL COMMENT 'it''s'/);
  });

  test.runIf(db.dialect.startsWith("m"))(
    "a check beside its column is kept or dropped as the schema says",
    async () => {
      await db.send(
        "CREATE TABLE item (id INT AUTO_INCREMENT PRIMARY KEY, a INT CHECK (a > 0), b INT CHECK (b > 0), c INT CHECK (c > 0))",
      );
      const columns = { id: t.integer().primaryKey(), a: t.integer().notNull(), b: t.bigInteger(), c: t.integer() };
      for (const a of [columns.a, t.integer()]) {
        const metadata = schemaOf((m) =>
          m.table("item", { ...columns, a }, (c) => ({ constraints: [check(c.a.gt(0)), check(c.b.gt(0))] })),
        );
        await db.migrate(metadata);
        expect(await db.differences(metadata)).toEqual([]);
      }
      await db.send("INSERT INTO item (a, b, c) VALUES (1, 1, 0)");
      for (const row of ["0, 1", "1, 0"])
        await expect(db.send(`INSERT INTO item (a, b) VALUES (${row})`)).rejects.toThrow(/check|constraint/i);
    },
  );
});
