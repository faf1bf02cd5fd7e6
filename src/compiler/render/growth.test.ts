// A construct that is nested deeply gives SQL of a sane size, or is refused. Were it otherwise, these would never end.
import { describe, expect, test } from "vitest";
import { orders, users } from "../../../e2e/support/shop.js";
import * as aludel from "../../index.js";

const a = aludel as any;
const { any, caseWhen, cast, compile, CompileError, extract, func, literal, not, select, t, tuple, typeCoerce } = a;
const u: any = users;
const o: any = orders;
const DIALECTS = [a.sqlite(), a.postgresql(), a.mysql(), a.mariadb(), a.mssql(), a.oracle(), a.duckdb()];
const DEPTH = 40;

const asValue = (condition) => caseWhen([condition, 1]).else(0);
const only = (query) => query.scalarSubquery();

const EXPRESSIONS = {
  "greatest and least": (x) => func.least(func.greatest(x, u.c.id), 9),
  right: (x) => func.right(x, 2),
  substr: (x) => func.substr(x, 2),
  aggregate: (x) => func.max(x),
  "a JSON member": (x) => typeCoerce(x, t.json()).get("a").asInteger(),
  extract: (x) => extract("dow", x),
  "a cast": (x) => cast(x, t.boolean()),
  "a condition as a value": (x) => x.eq(1),
  isDistinctFrom: (x) => asValue(x.isDistinctFrom(u.c.id)),
  tuples: (x) => asValue(tuple(x, u.c.id).gt([1, 2])),
  "tuples in a list": (x) => not(tuple(x, u.c.id).in([[1, 2]])),
  any: (x) => asValue(func.max(u.c.id).gt(any(select(x)))),
  "a limit inside IN": (x) => asValue(u.c.id.in(select(x).limit(1))),
  "NULLS LAST": (x) => only(select(o.c.id).orderBy(x.asc().nullsLast()).limit(1)),
  bits: (x) => x.bitwiseOr(1),
  filter: (x) => func.sum(u.c.id).filter(x.gt(0)),
  "a window": (x) => func.sum(x).over({ orderBy: u.c.id, groups: [-1, 0] }),
};

const QUERIES = {
  "a full join": (from) => select(from.c.id).fullJoin(o, o.c.id.eq(from.c.id)),
  rollup: (from) => select(from.c.id, func.count()).groupBy(func.rollup(from.c.id)),
  distinctOn: (from) => select(from.c.id).distinctOn(from.c.id).orderBy(from.c.id),
  "ties with an offset": (from) => select(from.c.id).orderBy(from.c.id).fetch(2, { withTies: true }).offset(1),
  percent: (from) => select(from.c.id).orderBy(from.c.id).fetch(2, { percent: true }),
  exceptAll: (from) => a.exceptAll(select(from.c.id), select(o.c.id)),
  lateral(from) {
    const last = select(o.c.id).where(o.c.userId.eq(from.c.id)).orderBy(o.c.id).limit(1).lateral();
    return select(last.c.id).selectFrom(from).outerJoin(last, true);
  },
};

const nested = (start, wrap) => Array.from({ length: DEPTH }).reduce((inner) => wrap(inner), start);

function expectBounded(statement) {
  for (const dialect of DIALECTS) {
    let length = 0;
    try {
      length = compile(statement, dialect).sql.length;
    } catch (error) {
      expect(error, dialect.name).toBeInstanceOf(CompileError);
    }
    expect(length, dialect.name).toBeLessThan(2_000_000);
  }
}

describe("no rewrite grows exponentially", () => {
  test.each(Object.entries(EXPRESSIONS))("%s", (_, wrap) => expectBounded(select(nested(u.c.id, wrap))));
  test.each(Object.entries(QUERIES))("%s", (_, wrap) =>
    expectBounded(select(nested(u, (from) => wrap(from).subquery()))),
  );

  test("a chain of full joins", () => {
    const joinAnother = (query, other = u.alias()) => query.fullJoin(other, other.c.id.eq(u.c.id));
    expect(() => compile(nested(select(u.c.id), joinAnother), a.mariadb())).toThrow("grows too large");
    expect(compile(joinAnother(joinAnother(joinAnother(select(u.c.id)))), a.mariadb()).sql).toContain(
      "LEFT OUTER JOIN",
    );
  });

  test("a cube of many keys", () => {
    const keys = Array.from({ length: DEPTH }, (_, index) => u.c.id.add(index));
    expect(() => compile(select(func.count()).groupBy(func.cube(...keys)), a.sqlite())).toThrow("4096 grouping sets");
  });
});

test("greatest() inside greatest() becomes one call on SQLite", async () => {
  await using engine = a.createEngine("sqlite://");
  let next = 0;
  const greatest = nested(literal(null), (x) => func.greatest(x, (next += 1)));
  expect((await engine.execute(select(greatest))).scalar()).toBe(DEPTH);
});

test("a statement that is large by itself is not refused", () => {
  const terms = Array.from({ length: 40_000 }, (_, index) => u.c.id.eq(index));
  expect(compile(select(u.c.id).where(a.or(...terms)), a.mysql()).args).toHaveLength(terms.length);
  expect(compile(a.text(`SELECT '${"x".repeat(3_000_000)}'`), a.mysql()).sql.length).toBeGreaterThan(3_000_000);
});
