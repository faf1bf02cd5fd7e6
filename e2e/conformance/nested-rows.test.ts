// Nested rows are the rows that the same query gives by itself.
import { beforeAll, expect, test } from "vitest";
import * as aludel from "../../src/index.js";
import { Model, Session } from "../../src/orm/index.js";
import { onEachDatabase } from "./each-database.js";

const { caseWhen, compile, func, insert, jsonArrayFrom, jsonObject, jsonObjectFrom, literal, MetaData } = aludel as any;
const { select, sql, t, text, TypeDecorator, union, unionAll, update } = aludel as any;

class Doubled extends TypeDecorator {
  static cacheOk = true;
  impl = t.integer();
  toDatabase(value) {
    return value * 2;
  }
  fromDatabase(value) {
    return value / 2;
  }
}

class Tags extends TypeDecorator {
  static cacheOk = true;
  impl = t.json();
  toDatabase(value) {
    return [...value];
  }
  fromDatabase(value) {
    return new Set(value);
  }
}

const SAMPLES = {
  whole: [t.integer(), -2147483648, 0, 7],
  big: [t.bigInteger(), 9007199254740993n, -9223372036854775808n, 1n],
  price: [t.numeric(12, 2), "9.50", "-0.01", "10.00"],
  double: [t.double(), 0.1 + 0.2, 1.7976931348623157e308, 1e-300 / 7],
  round: [t.double(), 1e18, 123456789012345680, 5],
  real: [t.real(), 1.1, 1.2345678, 16777216],
  flag: [t.boolean(), true, false, true],
  words: [t.text(), 'a"b\\c\n\t\u0001é😀 ', '{"a": 1}', ""],
  short: [t.string(9), "null", "007", "%s ?"],
  size: [t.enum(["large", "small"]), "large", "small", "large"],
  uuid: [t.uuid(), "11111111-1111-4111-8111-111111111111", "aaaaaaaa-1111-4111-8111-111111111111", null],
  day: [t.date(), "1969-12-31", "2024-02-29", "1000-01-01"],
  time: [t.time(), "13:30:00", "23:59:59", "00:00:00"],
  at: [t.dateTime(), new Date("1969-12-31T23:59:59Z"), new Date("2024-02-29T13:30:45Z"), new Date(0)],
  zoned: [t.dateTime({ timezone: true }), new Date("2021-01-03T00:00:00Z"), new Date("2024-02-29T13:30:45Z"), null],
  doc: [t.json(), { b: [1, null, "x"], a: { id: 9007199254740993n } }, '{"a": 1}', 0.30000000000000004],
  docb: [t.jsonb(), [], true, "12"],
  bytes: [t.binary(), new Uint8Array([0, 255, 34, 92]), new Uint8Array(), new Uint8Array(100).fill(200)],
  custom: [t.custom(new Doubled()), 3, 4, 0],
  tags: [t.custom(new Tags()), new Set(["a"]), new Set(), null],
};

const metadata = new MetaData();
const key = () => t.integer().primaryKey({ autoIncrement: false });
const samples = Object.entries(SAMPLES);
const things = metadata.table("nested_thing", { id: key(), ...Object.fromEntries(samples.map(([k, [s]]) => [k, s])) });
const authors = metadata.table("nested_author", { id: key(), name: t.string(20), since: t.integer(), doc: t.json() });
const books = metadata.table("nested_book", {
  id: key(),
  author: t.integer(),
  title: t.string(20),
  year: t.integer(),
  price: t.numeric(8, 2),
});
const pages = metadata.table("nested_page", { id: key(), body: t.text() });
const [a, b] = [authors.c, books.c];

const AUTHORS = [
  { id: 1, name: "ann", since: 2001 },
  { id: 2, name: "ANN", since: 2001 },
  { id: 3, name: "cy", since: null },
];
const BOOKS = [
  [1, "e", 2003, "1.50"],
  [1, "b", 2001, "2.00"],
  [2, "z", 2002, "3.10"],
  [1, "d", 2001, "2.00"],
  [1, "a", null, "9.99"],
  [null, "n", 1999, null],
  [1, "c", 2002, "1.50"],
].map(([author, title, year, price], index) => ({ id: index + 1, author, title, year, price }));

const mine = (o, ...items) => select(...items).where(b.author.eq(o.id));
const count = func.count().label("n");
const ranked = select(b.author, b.title, func.row_number().over({ orderBy: b.title }).label("place")).cte("ranked");

/** Each is given the outer row: as columns to nest it, and as values to run it by itself. */
const QUERIES = {
  ordered: (o) => mine(o, books).orderBy(b.title.desc()),
  "by what is not selected": (o) => mine(o, b.title).orderBy(b.year.desc().nullsLast(), b.id.neg()),
  limited: (o) => mine(o, b.title).orderBy(b.title).limit(3),
  skipping: (o) => mine(o, b.title).orderBy(b.title).offset(2),
  paged: (o) => mine(o, b.title).orderBy(b.title.desc()).limit(2).offset(1),
  none: (o) => mine(o, b.title).limit(0),
  fetched: (o) => mine(o, b.title).orderBy(b.title).fetch(2),
  labels: (o) => mine(o, b.id.mul(2).label("title"), b.title.label("Title"), b.id, b.id).orderBy(aludel.desc("title")),
  position: (o) => mine(o, b.id, b.title).orderBy(text("2")),
  distinct: (o) => mine(o, b.price).distinct().orderBy(b.price.desc()).limit(2),
  "distinct on": (o) => mine(o, b.price, b.title).distinctOn(b.price).orderBy(b.price, b.title.desc()),
  grouped: (o) => mine(o, b.price, count, func.sum(b.price)).groupBy(b.price).orderBy(count.desc(), b.price).offset(1),
  having: (o) => mine(o, b.price, count).groupBy(b.price).having(func.count().gt(1)).orderBy("price"),
  "grouped after": (o) => select(b.year, count).where(b.year.gt(o.since)).groupBy(b.year).orderBy(b.year),
  "grouped with outer text": (o) =>
    select(b.year, func.max(b.title.concat(o.name)).label("last"))
      .selectFrom(books)
      .where(b.year.gt(2001))
      .groupBy(b.year)
      .orderBy(b.year),
  aggregate: (o) => mine(o, count, func.max(b.price)),
  window: (o) => mine(o, b.title, func.sum(b.price).over({ orderBy: b.id }).label("sum")).orderBy(b.title),
  union: (o) =>
    union(mine(o, b.year).where(b.year.isNot(null)), select(b.year).where(b.year.lt(o.since)))
      .orderBy(aludel.desc("year"))
      .limit(3),
  "union all": (o) => unionAll(mine(o, b.id), select(literal(2))).orderBy("id"),
  "union of aggregates": (o) => unionAll(mine(o, count), mine(o, func.count(b.year).add(9))).orderBy("n"),
  "union of limits": (o) =>
    unionAll(mine(o, b.id).orderBy(b.title).limit(1), mine(o, b.id).orderBy(b.id).limit(2).offset(1)).orderBy("id"),
  ties: (o) => mine(o, b.price).orderBy(b.price).fetch(1, { withTies: true }),
  "textual aggregate": (o) => mine(o, sql`count(*)`.label("n")).selectFrom(books),
  "only outer values": (o) => mine(o, o.name.label("name")).selectFrom(books),
  uncorrelated: () => select(b.year, count).where(b.year.gt(0)).groupBy(b.year).orderBy(b.year.desc()).limit(2),
  "no table": () => select(literal(1).label("one"), literal("x").label("x")),
  cte: (o) => select(ranked.c.title, ranked.c.place).where(ranked.c.author.eq(o.id)).orderBy(ranked.c.place.desc()),
  join: (o) => {
    const other = books.alias();
    return mine(o, b.price, count)
      .selectFrom(books.join(other, other.c.price.eq(b.price)))
      .groupBy(b.price)
      .orderBy(b.price);
  },
  "nested in distinct": (o) => {
    const other = books.alias();
    const alike = select(other.c.title).where(other.c.price.eq(b.price)).orderBy(other.c.title.desc());
    return mine(o, b.price, jsonArrayFrom(alike).label("alike")).distinct().orderBy(b.price);
  },
};

onEachDatabase((engine, dialect) => {
  const run = (statement, parameters?) => engine().begin((connection) => connection.execute(statement, parameters));
  const rows = async (statement) => (await run(statement)).all();
  const value = async (expression) => (await run(select(expression))).scalar();

  beforeAll(async () => {
    await metadata.createAll(engine());
    const thing = (id) => ({ id, ...Object.fromEntries(samples.map(([name, sample]) => [name, sample[id] ?? null])) });
    await run(insert(things).values([1, 2, 3, 4].map(thing)));
    await run(insert(authors).values(AUTHORS));
    await run(insert(books).values(BOOKS));
  });

  test("every type is decoded as at the top level", async () => {
    const query = select(things).orderBy(things.c.id.desc());
    const flat = await rows(query);
    expect(flat[3].big).toBe(9007199254740993n);
    expect(await value(jsonArrayFrom(query))).toStrictEqual(flat);
    expect(await value(jsonArrayFrom(query.limit(9)))).toStrictEqual(flat);
    expect(await value(jsonObjectFrom(query.limit(1).offset(3)))).toStrictEqual(flat[3]);
    const members = Object.fromEntries(Object.keys(flat[0]).map((name) => [name, things.c[name]]));
    const objects = select(jsonObject({ inner: jsonObject(members) })).orderBy(things.c.id.desc());
    expect((await run(objects)).scalars().map(({ inner }) => inner)).toStrictEqual(flat);
  });

  test("so are computed and bound values", async () => {
    const { c } = things;
    const bound = samples.map(([name, [type, sample]]) => literal(sample, type).label(`bound_${name}`));
    const computed = [c.price.mul(c.price), c.whole.gt(0), c.doc.get("b"), c.doc.get("b").asString(), literal(null)];
    const query = select(...bound, ...computed, func.lower(c.words), c.round.div(3)).orderBy(c.id);
    expect(await value(jsonArrayFrom(query))).toStrictEqual(await rows(query));
    const plain = { n: 1.5, s: "x", yes: true, no: null, big: 2n ** 60n, at: new Date(1500) };
    expect(await value(jsonObject(plain))).toStrictEqual(plain);
  });

  test("values whose JSON is long for their type are whole", async () => {
    const { c } = things;
    for (const item of [c.id.mul(-6.238645976653123e-15), literal("\u0001\u0002").concat(c.short)]) {
      const query = select(item.label("x")).where(c.id.lt(4)).orderBy(c.id);
      expect(await value(jsonArrayFrom(query))).toStrictEqual(await rows(query));
    }
  });

  test("a timestamp keeps its microseconds", async () => {
    const moment = "'2024-02-29 13:30:45.123456'";
    const typed =
      { sqlite: moment, postgresql: `TIMESTAMP ${moment}`, duckdb: `TIMESTAMP ${moment}` }[dialect] ??
      `CAST(${moment} AS DATETIME(6))`;
    const at = aludel.typeCoerce(text(typed), t.dateTime());
    const [row] = await value(jsonArrayFrom(select(at.label("at"))));
    expect(compile(select(literal(row.at)), undefined, { literalBinds: true }).sql).toContain("45.123456");
  });

  test.each(Object.entries(QUERIES))("%s", async (_, query) => {
    const expected = [];
    for (const { id, name, since } of AUTHORS)
      expected.push(await rows(query({ id: literal(id), name: literal(name), since: literal(since, t.integer()) })));
    const statement = select(a.id, jsonArrayFrom(query(a)).label("rows")).orderBy(a.id);
    expect((await rows(statement)).map((row) => row.rows)).toStrictEqual(expected);
    expect(compile(statement, engine().dialect).notes.filter(({ kind }) => kind === "unsupported")).toEqual([]);
    if (query(a).node.limit) return;
    const first = select(a.id, jsonObjectFrom(query(a).limit(1)).label("row")).orderBy(a.id);
    expect((await rows(first)).map(({ row }) => row)).toStrictEqual(expected.map((list) => list[0] ?? null));
  });

  test("an outer row that a join left empty has rows of its own", async () => {
    const other = books.alias();
    const years = select(other.c.year, count).where(other.c.author.isNotDistinctFrom(a.id)).groupBy(other.c.year);
    const statement = select(jsonArrayFrom(years)).selectFrom(books.outerJoin(authors, a.id.eq(b.author)));
    expect((await run(statement.where(b.title.eq("n")))).scalar()).toEqual([{ year: 1999, n: 1 }]);
  });

  test("a second row for jsonObjectFrom is an error", async () => {
    await expect(rows(select(a.id, jsonObjectFrom(mine(a, b.title))))).rejects.toThrow(/more than (one|1) row/i);
  });

  test("keys are text", async () => {
    const keys = [
      "__proto__",
      "constructor",
      `it's "x"`,
      "a\\b",
      "a.b",
      "$1 ? :x %s",
      "é😀 ",
      "k",
      "K",
      "x".repeat(99),
    ];
    const expected = Object.fromEntries(keys.map((name) => [name, { id: 1 }]));
    const member = () => jsonObject({ id: a.id });
    const query = select(...keys.map((name) => member().label(name))).where(a.id.eq(1));
    const built = select(jsonObject(Object.fromEntries(keys.map((name) => [name, member()])))).where(a.id.eq(1));
    for (const found of [await value(jsonObjectFrom(query.limit(1))), (await run(built)).scalar()]) {
      expect(Object.entries(found)).toEqual(Object.entries(expected));
      expect(Object.getPrototypeOf(found)).toBe(Object.prototype);
    }
    const wide = Object.fromEntries(Array.from({ length: 120 }, (_, index) => [`k${index}`, index]));
    expect(await value(jsonObject(wide))).toEqual(wide);
    expect(await value(jsonObject({}))).toEqual({});
  });

  test("rows nest deeply", async () => {
    const level = (outer, depth) => {
      const { c } = books.alias();
      const below = depth > 0 ? [level(c, depth - 1).label("below")] : [];
      return jsonArrayFrom(
        select(c.price, ...below)
          .where(c.id.eq(outer.id))
          .orderBy(c.id)
          .limit(2),
      );
    };
    const expected = (depth) => [{ price: "1.50", ...(depth > 0 && { below: expected(depth - 1) }) }];
    const depth = 18;
    expect((await run(select(level(b, depth)).selectFrom(books).where(b.id.eq(1)))).scalar()).toEqual(expected(depth));
  });

  test("they pass through subqueries, CTEs, unions, CASE, streams and the ORM", async () => {
    const list = jsonArrayFrom(mine(a, b.price).orderBy(b.id).limit(1)).label("list");
    const query = select(a.id, list);
    const expected = [[{ price: "1.50" }], [{ price: "3.10" }], []].map((each, index) => ({
      id: index + 1,
      list: each,
    }));
    for (const source of [query.subquery(), query.cte(), union(query, query).subquery()]) {
      const outer = select(source).orderBy(source.c.id);
      expect(await rows(outer)).toEqual(expected);
      expect(await value(jsonArrayFrom(outer))).toEqual(expected);
    }
    const chosen = select(caseWhen([a.id.eq(1), list]), list.get([0, "price"]).asFloat()).orderBy(a.id);
    expect((await run(chosen)).tuples()).toEqual([
      [expected[0].list, 1.5],
      [null, 3.1],
      [null, null],
    ]);

    const streamed = [];
    await engine().begin(async (connection) => {
      for await (const row of connection.stream(query.orderBy(a.id))) streamed.push(row);
    });
    expect(streamed).toEqual(expected);

    class Author extends Model(authors) {}
    class Book extends Model(books) {}
    const session = new Session(engine());
    const own = jsonArrayFrom(select(Book).where(Book.c.author.eq(Author.c.id))).label("own");
    const [[author, found]] = (await session.execute(select(Author, own).where(Author.c.id.eq(2)))).tuples();
    await session.close();
    expect([author instanceof Author, found]).toEqual([true, [BOOKS[2]]]);
  });

  test("they can be returned and stored", async () => {
    const list = jsonArrayFrom(mine(a, b.title, b.year).orderBy(b.title).limit(2).offset(1));
    const expected = [
      { title: "b", year: 2001 },
      { title: "c", year: 2002 },
    ];
    await run(
      update(authors)
        .values({ doc: jsonObject({ list, old: a.since.lt(2000) }) })
        .where(a.id.eq(1)),
    );
    expect((await run(select(a.doc).where(a.id.eq(1)))).scalar()).toEqual({ list: expected, old: false });
    // One has no RETURNING, and the other no subquery in it.
    if (dialect === "mysql" || dialect === "duckdb") return;
    const same = jsonArrayFrom(select(b.price).where(b.year.eq(a.since)).orderBy(b.id));
    const added = insert(authors)
      .values({ id: 9, since: 2002 })
      .returning(jsonObject({ id: a.id, same }));
    const found = (await run(added)).scalar();
    await run(aludel.deleteFrom(authors).where(a.id.eq(9)));
    expect(found).toEqual({ id: 9, same: [{ price: "3.10" }, { price: "1.50" }] });
  });

  test("a long list arrives whole", async () => {
    const written = Array.from({ length: 2000 }, (_, id) => ({ id, body: String(id).padEnd(1000, "é") }));
    await run(insert(pages), written);
    const list = jsonArrayFrom(select(pages).orderBy(pages.c.id.desc()));
    const found = await value(jsonArrayFrom(select(a.id, list.label("pages")).orderBy(a.id.desc()).limit(2)));
    const whole = JSON.stringify(written.toReversed());
    expect(found.map((row) => JSON.stringify(row.pages) === whole)).toEqual([true, true]);
  });

  test.runIf(dialect === "mariadb")("a list that the server would cut off is an error", async () => {
    await engine().begin(async (connection) => {
      const before = (await connection.execute(select(sql`@@group_concat_max_len`))).scalar();
      // The cut falls at the end of a row, where what is left is valid JSON.
      await connection.execute(text(`SET group_concat_max_len = ${'{"id": 1},{"id": 2}'.length}`));
      const cut = connection.execute(select(jsonArrayFrom(select(b.id).orderBy(b.id))));
      await expect(cut).rejects.toThrow(/group_concat_max_len/);
      await connection.execute(text(`SET group_concat_max_len = ${Number(before)}`));
    });
  });
});
