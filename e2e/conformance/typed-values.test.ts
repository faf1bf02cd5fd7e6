// A value takes the type of what it is compared with, whichever way it gets there.
import { beforeAll, expect, test } from "vitest";
import * as aludel from "../../src/index.js";
import { any } from "../../src/index.js";
import { onEachDatabase } from "./each-database.js";

const { all, any, ArgumentError, bindParam, caseWhen, column, deleteFrom, func, insert, literal } = aludel as any;
const { literalColumn, MetaData, or, select, sql, t, tuple, TypeDecorator, unionAll, update, values } = aludel as any;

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

const SAMPLES = {
  uuid: [t.uuid(), "11111111-1111-4111-8111-111111111111", "aaaaaaaa-1111-4111-8111-111111111111"],
  time: [t.time(), "13:30", "23:59:59"],
  day: [t.date(), "2021-01-03", "2024-02-29"],
  at: [t.dateTime(), new Date("2021-01-03T00:00:00Z"), new Date("2024-02-29T13:30:45.678Z")],
  zoned: [t.dateTime({ timezone: true }), new Date("2021-01-03T00:00:00Z"), new Date("2024-02-29T13:30:45Z")],
  price: [t.numeric(12, 2), "9.5", "10.00"],
  size: [t.enum(["large", "small"]), "large", "small"],
  custom: [t.custom(new Doubled()), 3, 4],
};

const metadata = new MetaData();
const columns = Object.entries(SAMPLES);
const things = metadata.table("typed_thing", {
  id: t.integer().primaryKey({ autoIncrement: false }),
  name: t.string(9),
  ...Object.fromEntries(columns.map(([key, [type]]) => [key, type])),
});
const { c } = things;
const row = (position) => Object.fromEntries(columns.map(([key, sample]) => [key, sample[position]]));
const one = c.id.ge(0);

/** Each finds the second row alone, given its column and the values of both rows. */
const PATHS = {
  in: (x, _, b) => x.in([b, b]),
  notIn: (x, a) => x.notIn([a, a]),
  "in, of expressions": (x, _, b) => x.in([literal(b), b]),
  "in, of a tuple": (x, _, b) => x.in(tuple(b, b)),
  "in, of a parameter": (x, _, b) => x.in(bindParam("list", [b, b])),
  between: (x, _, b) => x.between(b, literal(b)),
  "on the left": (x, _, b) => literal(b).eq(x),
  "on the left of between": (x, _, b) => literal(b).between(x, x),
  "on the left of in": (x, _, b) => literal(b).in([x, x]),
  "on the left of a subquery": (x, _, b) => literal(b).in(select(x).correlate(things)),
  "on the left of any": (x, _, b) => literal(b).eq(any(select(x).correlate(things))),
  "a tuple and a list": (x, a) => tuple(x, c.id).gt([a, 0]),
  "two tuples": (x, a) => tuple(x, c.id).gt(tuple(a, 0)),
  "a tuple on the left": (x, _, b) => tuple(b, 2).eq(tuple(x, c.id)),
  "a list of rows": (x, a) =>
    tuple(x, c.id).notIn([
      [a, 0],
      [a, 2],
    ]),
  "a list of tuples": (x, _, b) => tuple(x, c.id).in([tuple(b, 0), tuple(b, 2)]),
  "a tuple and a subquery": (x, _, b) => tuple(x, c.id).in(select(literal(b), literal(2))),
  case: (x, a, b) => x.eq(caseWhen([one, b]).else(a)),
  "case with a column": (x, _, b) => x.eq(caseWhen([one, b]).else(x)),
  coalesce: (x, _, b) => x.eq(func.coalesce(null, b)),
  nullif: (x, a) => func.nullif(x, a).isNot(null),
  greatest: (x, _, b) => func.greatest(x, b).eq(x),
  "a scalar subquery": (x, _, b) => x.eq(select(literal(b)).scalarSubquery()),
  any: (x, _, b) => x.eq(any(select(literal(b).label("v")))),
  all: (x, a) => x.ne(all(select(literal(a)))),
  "a union of values": (x, _, b) => x.in(unionAll(select(literal(b)), select(literal(b)))),
  "a union with a column": (x, _, b) => x.in(unionAll(select(x).where(c.id.lt(0)).correlate(null), select(literal(b)))),
  "a parameter used twice": (x) => or(bindParam("p").is(null), x.eq(bindParam("p"))),
};

onEachDatabase((engine, dialect) => {
  const ids = async (condition, params?) =>
    (await engine().execute(select(c.id).where(condition).orderBy(c.id), params)).scalars();

  beforeAll(async () => {
    await metadata.createAll(engine());
    await engine().execute(insert(things), [
      { id: 0, name: "ada", ...row(1) },
      { id: 2, name: "7", ...row(2) },
    ]);
  });

  test.each(Object.entries(PATHS))("%s", async (name, path) => {
    for (const [key, [, a, b]] of columns) {
      // PostgreSQL cannot tell the type of a parameter that is first only tested for NULL.
      if (name === "a parameter used twice" && dialect === "postgresql") continue;
      const params = name === "a parameter used twice" ? { p: b } : undefined;
      expect.soft(await ids(path(c[key], a, b), params).catch(String), key).toEqual([2]);
    }
  });

  test("a timestamp as text, and a day as a Date", async () => {
    const midnight = new Date("2024-02-29");
    expect(await ids(c.at.eq("2024-02-29T14:30:45.678+01:00"))).toEqual([2]);
    expect(await ids(c.zoned.notIn(["2021-01-03", "2022-01-03T00:00Z"]))).toEqual([2]);
    expect(await ids(c.day.ge(midnight))).toEqual([2]);
    expect(await ids(c.day.in([midnight, midnight]))).toEqual([2]);
    expect(await ids(c.day.ge(new Date("2024-02-29T00:00:01Z")))).toEqual([]);
  });

  test("a time beside a column of whole seconds, and a time that could be read as a date", async () => {
    const slots = aludel.table("typed_slot", column("starts", t.time())) as any;
    await engine().execute(aludel.text("CREATE TABLE typed_slot (starts TIME)"));
    await engine().execute(insert(slots), [{ starts: "10:11:12" }, { starts: "13:30" }]);
    const at = slots.c.starts;
    for (const condition of [
      at.notIn(["13:30", "14:00"]),
      at.in([literal("10:11:12"), "14:00"]),
      at.eq(aludel.cast("10:11:12", t.time())),
    ])
      expect.soft((await engine().execute(select(at).where(condition))).scalars()).toEqual(["10:11:12"]);
    await engine().execute(aludel.text("DROP TABLE typed_slot"));
  });

  test("a default of lead() and a value in fromSelect()", async () => {
    for (const [key, [, , b]] of columns) {
      const next = select(c.id, func.lead(c[key], 1, b).over({ orderBy: c.id }).label("next")).subquery();
      if (dialect !== "mariadb")
        expect.soft(await ids(c.id.in(select(next.c.id).where(next.c.next.eq(b)))), key).toEqual([0, 2]);
      await engine().connect(async (conn) => {
        await conn.execute(insert(things).fromSelect(["id", key], select(literal(9), literal(b))));
        expect
          .soft((await conn.execute(select(c.id).where(c[key].eq(b)).orderBy(c.id))).scalars(), key)
          .toEqual([2, 9]);
      });
    }
  });

  test("a list that is written into the SQL", async () => {
    for (const [key, [, a]] of columns) {
      const query = aludel.compile(select(c.id).where(c[key].notIn([a, a])), engine().dialect, { literalBinds: true });
      expect.soft((await engine().execute(aludel.text(query.sql))).scalars(), key).toEqual([2]);
    }
  });

  test("an untyped column of VALUES or of a subquery", async () => {
    for (const [key, value] of [
      ...["uuid", "time", "day", "price"].map((each) => [each, SAMPLES[each][2]]),
      ["name", 7],
    ]) {
      const table = values(column("v"))
        .data([[value]])
        .alias("given");
      for (const source of [table, select(literal(value).label("v")).subquery()])
        expect.soft(await ids(c[key].eq(source.c.v)).catch(String), key).toEqual([2]);
    }
  });

  test("a number beside text is compared as text", async () => {
    const nothing = [c.name.eq(0), c.name.in([0, 1]), c.name.between(0, 1), literal(0).eq(c.name), c.size.eq(0)];
    nothing.push(func.lower(c.name).eq(0n), tuple(c.name, c.id).in([[0, 0]]), func.nullif(c.name, 0).is(null));
    for (const condition of nothing) expect.soft(await ids(condition), String(condition)).toEqual([]);
    expect(await ids(c.name.eq(7))).toEqual([2]);
    expect(await ids(or(c.id.gt(bindParam("q")), c.name.eq(bindParam("q"))), { q: 0 })).toEqual([2]);
    expect((await engine().execute(deleteFrom(things).filterBy({ name: 0 }))).rowCount).toBe(0);
    expect((await engine().execute(update(things).values({ name: "x" }).where(c.name.eq(0)))).rowCount).toBe(0);
    await expect(ids(c.name.eq(bindParam("q")), { q: 0 })).rejects.toThrow(ArgumentError);
  });

  test("text beside a number is that number, and never 0", async () => {
    expect(await ids(c.id.eq("2"))).toEqual([2]);
    expect(await ids(c.id.in(["2", "3"]))).toEqual([2]);
    expect(await ids(c.id.add(0).gt("1.5"))).toEqual([2]);
    for (const condition of [c.id.eq("ada"), c.id.in(["2x", ""]), tuple(c.id, c.id).in([["a", "b"]])]) {
      if (dialect === "sqlite") expect(await ids(condition)).toEqual([]);
      else await expect(ids(condition)).rejects.toThrow(ArgumentError);
    }
  });

  test.skipIf(dialect === "postgresql" || dialect === "duckdb")(
    "a number that is computed from text stays a number",
    async () => {
      expect(await ids(c.name.add(0).gt(5))).toEqual([2]);
      expect(await ids(func.abs(c.name).lt(10))).toEqual([0, 2]);
    },
  );

  test("a fragment without spaces keeps its parentheses", async () => {
    const fragments = [literalColumn("2*3"), literalColumn("(2)*(3)"), sql`${literalColumn("2*3")}`, sql`${2}*${3}`];
    const result = await engine().execute(select(...fragments.map((each) => literal(100).mod(each))));
    expect(result.tuples()[0]!.map(Number)).toEqual([4, 4, 4, 4]);
    expect(await ids(aludel.and(c.id.eq(2), literalColumn("(1=0)or(1=1)")))).toEqual([2]);
    expect(await ids(c.id.in(literalColumn("(1),(2)")))).toEqual([2]);
  });
});

test("what can equal no value of a column is refused", () => {
  const refused = [
    () => c.name.eq(false),
    () => c.name.is(false),
    () => c.name.in([true]),
    () => literal(false).ne(c.name),
  ];
  refused.push(
    () => c.uuid.eq(0),
    () => c.day.gt(0),
    () => c.id.eq(new Date()),
    () => c.name.eq({}),
    () => c.name.in([[0]]),
  );
  for (const build of refused) expect(build).toThrow(ArgumentError);
});
