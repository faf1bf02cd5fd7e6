// The members of a JSON value, and the functions that build one, give the same on every database.
import { beforeAll, expect, test } from "vitest";
import * as aludel from "../../src/index.js";
import { onEachDatabase } from "./each-database.js";

const { bindParam, compile, func, insert, literal, MetaData, select, t, text } = aludel as any;

const metadata = new MetaData();
const items = metadata.table("json_item", {
  id: t.integer().primaryKey({ autoIncrement: false }),
  doc: t.json(),
  docb: t.jsonb(),
  flag: t.boolean(),
  at: t.dateTime(),
});
const { c } = items;

const DOCUMENTS = [
  { s: "teal", n: 10, f: 0.1, on: true, list: [1, [2, "a,\nb"], { k: 3 }] },
  { s: "null", n: "5", f: "1.5", on: false, list: [] },
  { s: null, n: null, f: null, on: null, list: [7, 8] },
  { s: 'É"', n: -7, f: 2, list: [5] },
  { s: "Teal" },
];

onEachDatabase((engine, dialect) => {
  const column = async (expression, parameters?) =>
    (await engine().execute(select(expression).orderBy(c.id), parameters)).scalars();
  const value = async (query) => (await engine().execute(query)).scalar();
  const matching = async (condition) => (await engine().execute(select(c.id).where(condition).orderBy(c.id))).scalars();
  const notes = (expression) => compile(select(expression), engine().dialect).notes.map(({ kind }) => kind);

  beforeAll(async () => {
    await metadata.createAll(engine());
    const flags = [true, false, null, true, true];
    await engine().execute(insert(items).values(DOCUMENTS.map((doc, id) => ({ id, doc, docb: doc, flag: flags[id] }))));
  });

  test.each(["doc", "docb"])("the members of %s", async (name) => {
    const get = (key) => c[name].get(key);
    expect(await column(get("on"))).toEqual([true, false, null, null, null]);
    expect(await matching(get("on").is(null))).toEqual([3, 4]);
    expect(await column(get("on").asBoolean())).toEqual([true, false, null, null, null]);
    expect(await column(get("on").asString())).toEqual(["true", "false", null, null, null]);
    expect(await column(get("s").asString())).toEqual(["teal", "null", null, 'É"', "Teal"]);
    expect(await column(get("f").asString())).toEqual(["0.1", "1.5", null, "2", null]);
    expect(await column(get("list").asString())).toEqual(['[1, [2, "a,\\nb"], {"k": 3}]', "[]", "[7, 8]", "[5]", null]);
    expect(await column(get("n").asInteger())).toEqual([10, 5, null, -7, null]);
    expect(await column(get("f").asFloat())).toEqual([0.1, 1.5, null, 2, null]);
    expect(await matching(get("n").asInteger().lt(6))).toEqual([1, 3]);
    expect(await matching(get("n").asString().eq("10"))).toEqual([0]);
    expect(await column(get(["list", -1]))).toEqual([{ k: 3 }, null, 8, 5, null]);
    expect(await column(get("list").get(-2))).toEqual([[2, "a,\nb"], null, 7, null, null]);
    const index = bindParam("index", undefined, { type: t.integer() });
    expect(await column(get("list").get(index), { index: -1 })).toEqual([{ k: 3 }, null, 8, 5, null]);
    expect(await column(func.json_array_length(get("list")))).toEqual([3, 0, 2, 1, null]);
  });

  test("a member equals the value that it holds", async () => {
    const get = (key) => c.docb.get(key);
    expect(await matching(get("s").eq("teal"))).toEqual([0]);
    expect(await matching(get("s").ne("teal"))).toEqual([1, 2, 3, 4]);
    expect(await matching(get("s").eq("null"))).toEqual([1]);
    expect(await matching(get("s").isNotDistinctFrom('É"'))).toEqual([3]);
    expect(await matching(get("n").eq(5))).toEqual([]);
    expect(await matching(get("n").eq(10))).toEqual([0]);
    expect(await matching(get("on").eq(false))).toEqual([1]);
    expect(await matching(get("list").eq([7, 8]))).toEqual([2]);
    if (dialect !== "mysql") expect(await matching(get("s").in(["teal"]))).toEqual([0]);
    expect(notes(get("n").gt(9)).includes("differs")).toBe(["sqlite", "mariadb", "duckdb"].includes(dialect));
  });

  test("and so it does as another program spelt it", async () => {
    const json = String.raw`{"s": "\u00c9", "f": 2.0}`;
    await engine().begin(async (connection) => {
      const literalText = json.replace("\\u", dialect.startsWith("m") ? "\\\\u" : "\\u");
      await connection.execute(text(`INSERT INTO json_item (id, docb) VALUES (9, '${literalText}')`));
      const found = select(c.id).where(c.docb.get("s").eq("É"), c.docb.get("f").eq(2));
      expect((await connection.execute(found)).scalars()).toEqual([9]);
      await connection.execute(aludel.deleteFrom(items).where(c.id.eq(9)));
    });
  });

  test("an aggregate of no rows gives what its name does at home", async () => {
    const none = (aggregate) => value(select(aggregate).where(c.id.lt(0)));
    expect(await none(func.json_agg(c.id))).toBeNull();
    expect(await none(func.json_agg(c.id).is(null))).toBe(true);
    expect(await none(func.json_object_agg("k", c.id))).toBeNull();
    expect(await none(func.json_group_array(c.id))).toEqual([]);
    expect(await none(func.json_group_object("k", c.id))).toEqual({});
    expect(await value(select(func.json_group_array(c.flag)).where(c.id.eq(0)))).toEqual([true]);
    if (dialect === "mysql" || dialect === "mariadb") return;
    expect(await value(select(func.json_agg(c.id).filter(c.id.lt(0))))).toBeNull();
    expect(await value(select(func.json_agg(c.flag).filter(c.id.lt(3)).withinGroup(c.id.desc())))).toEqual([
      null,
      false,
      true,
    ]);
  });

  test("booleans and documents stay what they are inside JSON", async () => {
    const inner = select(c.id, func.json_build_object("on", c.flag).label("made"), c.doc)
      .where(c.id.eq(1))
      .limit(1)
      .subquery();
    const { made, doc } = inner.c;
    const list = func.json_build_array(doc.get("on"), literal([1], t.json()), true, "[1]");
    const built = func.json_object("made", made, "doc", doc, "list", list);
    expect(await value(select(built))).toEqual({
      made: { on: false },
      doc: DOCUMENTS[1],
      list: [false, [1], true, "[1]"],
    });
    expect(await value(select(func.json_agg(made)))).toEqual([{ on: false }]);
    expect(await column(func.to_json(c.flag))).toEqual([true, false, null, true, true]);
    expect(notes(func.json_build_array(c.at)).includes("differs")).toBe(dialect !== "postgresql");
  });
});
