import { beforeAll, expect, test } from "vitest";
import {
  bindParam,
  column,
  compile,
  deleteFrom,
  insert,
  MetaData,
  not,
  or,
  select,
  sql,
  t,
  table,
  text,
  update,
} from "../../src/index.js";
import { onEachDatabase } from "./each-database.js";

const metadata = new MetaData();
const notes = metadata.table(
  "My Note",
  { id: t.integer().primaryKey(), title: t.string(100).notNull(), body: t.text().named("order") },
  { fullText: ["title", "body"] },
);
const { id, title, body } = notes.c;

onEachDatabase((engine, dialect) => {
  if (dialect === "duckdb") {
    test("a search is refused, with what to use instead", async () => {
      await expect(engine().execute(select(id).where(title.match("copper")))).rejects.toThrow(/full-text.*contains/);
    });
    return;
  }
  const found = async (condition) => (await engine().execute(select(id).where(condition).orderBy(id))).scalars();

  beforeAll(async () => {
    await metadata.createAll(engine());
    await engine().execute(insert(notes), [
      { id: 1, title: "Forging copper bowls", body: "glass/never, glass" },
      { id: 2, title: "Blowing glass", body: "copper is not used" },
      { id: 3, title: "The copper and glass lamps", body: null },
    ]);
  });

  test.each([
    ["copper", [1, 3]],
    ["GLASS copper", [3]],
    ["the copper lamps", [3]],
    ["copper AND glass", [3]],
    ['"copper', [1, 3]],
    ["copper, -glass!", [3]],
    ["(copper* @glass) ~", [3]],
    ["body:copper", []],
    ["copper'; --", [1, 3]],
    ["?!", []],
    ["", []],
  ])("%j finds %j", async (words, ids) => {
    expect(await found(title.match(words))).toEqual(ids);
  });

  test("each column is searched by itself, and searches combine", async () => {
    expect(await found(body.match("copper"))).toEqual([2]);
    expect(await found(or(body.match("glass"), title.match("lamps")))).toEqual([1, 3]);
  });

  test("NULL neither matches nor fails to", async () => {
    expect(await found(not(body.match("copper")))).toEqual([1]);
  });

  test("a search is a boolean column, through an alias and through a subquery", async () => {
    for (const source of [notes.alias("n"), select(notes).subquery()]) {
      const result = await engine().execute(select(source.c.title.match("glass")).orderBy(source.c.id));
      expect(result.scalars()).toEqual([false, true, true]);
    }
  });

  test("a parameter that is searched for stays plain text elsewhere", async () => {
    const words = bindParam("words", "x");
    const statement = select(id).where(title.match(words), title.eq(words));
    expect((await engine().execute(statement, { words: "Blowing glass" })).scalars()).toEqual([2]);
  });

  test("the index follows INSERT, UPDATE and DELETE", async () => {
    await engine().execute(insert(notes).values({ id: 7, title: "pewter mug" }));
    expect(await found(title.match("pewter"))).toEqual([7]);
    await engine().execute(update(notes).values({ id: 8, title: "silver mug" }).where(title.match("pewter")));
    expect([await found(title.match("pewter")), await found(title.match("silver"))]).toEqual([[], [8]]);
    await engine().execute(deleteFrom(notes).where(title.match("mug")));
    await engine().execute(insert(notes).values({ id: 8, title: "other" }));
    expect(await found(title.match("silver"))).toEqual([]);
  });

  test.runIf(dialect === "postgresql")("the search uses the GIN index", async () => {
    const query = compile(select(id).where(title.match("copper")), engine().dialect, { literalBinds: true }).sql;
    const plan = await engine().connect(async (conn) => {
      await conn.execute(sql`SET LOCAL enable_seqscan = off`);
      return conn.execute(text(`EXPLAIN ${query}`));
    });
    expect(plan.scalars().join()).toContain("Bitmap Index Scan");
  });

  test.runIf(dialect === "sqlite")("MATCH on an FTS table of your own keeps its query language", async () => {
    await engine().execute(sql`CREATE VIRTUAL TABLE own USING fts4(line)`);
    const own = table("own", column("line"));
    await engine().execute(insert(own).values({ line: "copper" }));
    const statement = select(own).where(own.c.line.match("cop*"));
    expect(compile(statement, engine().dialect).notes).toEqual([]);
    expect((await engine().execute(statement)).scalars()).toEqual(["copper"]);
  });

  test("reflection finds the indexed columns, and dropAll leaves nothing behind", async () => {
    const reflected = new MetaData();
    await reflected.reflect(engine());
    const copy = reflected.tables.get("My Note");
    expect((await engine().execute(select(copy.c.id).where(copy.c.title.match("lamps")))).scalars()).toEqual([3]);
    await metadata.dropAll(engine());
    await metadata.createAll(engine());
    expect(await found(title.match("copper"))).toEqual([]);
  });
});
