import fc from "fast-check";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { afterEach, describe, expect, test, vi } from "vitest";
import { dialects, orders, outcome, users } from "../../../e2e/support/shop.js";
import * as a from "../../index.js";
import { Wrapped } from "../../sql/builders/construct.js";
import { FIELDS } from "../../sql/nodes/fields.js";
import { forEachChild } from "../../sql/nodes/traverse.js";
import { extendDialect } from "../dialect.js";
import { GENERIC } from "../generic.js";
import { StatementCache } from "./cache.js";

const { cacheKey, column, compile, func, insert, MetaData, select, t } = a;

afterEach(() => vi.restoreAllMocks());

class Twice extends a.CustomExpression<number> {
  static inheritCache = true;
  constructor(operand) {
    super(t.integer(), operand);
  }
}
a.compiles(Twice, (node, compiler) => `2 * ${compiler.render(node.children[0])}`);

const stamped = new MetaData().table("stamped", {
  id: t.integer().default(() => 1),
  word: t.text(),
  n: t.integer().onUpdate(2),
});
const owner = {};
const keep = (statement) => statement;

/** Between them, every kind of node. `n`, `word` and `list` are only ever bound. */
const BUILDERS: ((n: number, word: string, list: number[]) => any)[] = [
  (n, word) => select(users).where(users.c.id.eq(n), users.c.name.contains(word), users.c.fullname.is(null)),
  (n, _, list) =>
    select(users.c.id)
      .where(users.c.id.in(list), a.not(a.or(users.c.active, users.c.id.between(n, 9))))
      .orderBy(a.desc("id").nullsLast())
      .limit(n)
      .offset(n * 2),
  (n) => select(users.c.id).limit(n),
  (n) => {
    const { value } = a.series(a.today().sub(n), a.today(), a.interval({ months: 1, days: n + 1 })).c;
    const week = func.count().over({ orderBy: value, range: [a.interval({ days: -n - 1 }), 0] });
    return select(
      a.dateFormat(a.dateTrunc("week", value), "YYYY"),
      a.dateDiff("month", value, a.dateParse(`${2000 + n}`, "YYYY")),
      a.now(),
      week,
    );
  },
  (_, __, list) =>
    select(orders.c.id).where(a.tuple(orders.c.id, orders.c.userId).notIn(list.map((each) => [each, 1]))),
  (n, word) =>
    select(
      a.caseWhen([users.c.active, word]).else("no").collate("C"),
      users.c.id.op("<<")(n).cast(t.text()),
      a.typeCoerce(users.c.id, t.double()).label("d"),
    ),
  (n) =>
    select(
      func
        .sum(users.c.id)
        .filter(users.c.id.gt(n))
        .over({ orderBy: users.c.id, rows: [-n - 1, 0] }),
      func.percentile_cont(0.5).withinGroup(users.c.id),
    ),
  (n, word) =>
    select(
      a.array([n, n]),
      a.hstore({ key: word }),
      orders.c.attrs.get(word).asString(),
      a.extract("year", orders.c.day),
      new Twice(n),
    ),
  (n, word) =>
    select(users.c.id)
      .where(
        a.jsonObject({ word, list: a.jsonArrayFrom(select(orders.c.id).orderBy(orders.c.id).limit(n)) }).isNot(null),
        a.exists().where(orders.c.id.eq(n)).correlate(users),
        a.sql`${word} = ${select(orders.c.id).scalarSubquery()}`,
      )
      .withForUpdate()
      .withHint(users, "ONLY", "postgresql"),
  (n) =>
    ((q) => select(q.c.id, users.c.id).selectFrom(users.outerJoin(orders.alias())).join(q, true))(
      select(orders.c.id).limit(n).subquery(),
    ),
  (n) =>
    ((top) => select(top.unionAll(select(top.c.n.add(n)))))(
      select(a.literal(n).label("n")).cte("up", { recursive: true }),
    ),
  (n, word) =>
    select(
      a.values(column("n"), column("w")).data([[n, word]]),
      func.json_each(word).tableValued("value"),
      a.table("light", column("x")),
    ),
  (n, word) =>
    insert(users)
      .values({ id: n, name: word })
      .onConflictDoUpdate({ set: (excluded) => ({ name: excluded.name.concat(word), id: n }) }),
  (n, word) => insert(stamped).values([{ word }, { id: n, word: func.lower(word) }]),
  (n, word) => a.update(stamped).values({ word }).where(stamped.c.id.eq(n)).returning(stamped),
  (n) => a.deleteFrom(orders).where(orders.c.userId.eq(users.c.id), users.c.id.eq(n)),
  (_, word) => a.text("SELECT :word").bindParams({ word }).columns(column("w")),
  (_, word) => select(column("x")).selectFrom(a.sql`f(${word})`),
  () => a.createTable(users),
  () =>
    new Wrapped({
      ...select(users).node,
      items: [{ kind: "bundle", owner, source: users.node, columns: users.node.columns }],
      extras: [{ kind: "option", expand: keep, settings: ["x"], children: [] }],
    }),
];

describe("the key", () => {
  function nodesByKind() {
    const found = new Map();
    const seen = new Set();
    const visit = (node) => {
      if (seen.has(node) || node.id > 0) return;
      seen.add(node);
      if (!found.has(node.kind)) found.set(node.kind, node);
      forEachChild(node, visit);
    };
    for (const build of BUILDERS) visit(build(1, "a", [1]).node);
    return found;
  }

  const OTHER = {
    child: a.literal(1).neg().node,
    children: [a.literal(1).neg().node],
    chain: { item: a.literal(1).neg().node, previous: null },
    atom: "other",
    atoms: ["other"],
    identity: {},
    type: t.string(77).settings.type,
    types: [t.uuid().settings.type],
    cells: [undefined],
    construct: new Twice(users.c.id),
    schema: { name: "dropTable", table: orders.node },
  };

  test("covers every field of every kind of node, and no built-in warns", () => {
    const warn = vi.spyOn(console, "warn");
    const nodes = nodesByKind();
    expect(new Set(nodes.keys())).toEqual(new Set(Object.keys(FIELDS)));
    for (const [kind, node] of nodes) {
      expect(Object.keys(node).sort()).toEqual(["kind", ...Object.keys(FIELDS[kind])].sort());
      const keyWith = (change) => cacheKey(new Wrapped({ ...node, ...change }));
      expect(keyWith({})).not.toBeNull();
      for (const [field, role] of Object.entries<string>(FIELDS[kind])) {
        if (role === "value") expect(keyWith({ [field]: "other" })).toBe(keyWith({}));
        else if (role !== "derived")
          expect(keyWith({ [field]: OTHER[role] }), `${kind}.${field}`).not.toBe(keyWith({}));
      }
    }
    expect(warn).not.toHaveBeenCalled();
  });

  test("is the same for other values, and differs between statements", () => {
    const keys = BUILDERS.map((build) => cacheKey(build(1, "a", [1])));
    expect(BUILDERS.map((build) => cacheKey(build(7, "b", [4, 5, 6])))).toEqual(keys);
    expect(new Set(keys).size).toBe(keys.length);
  });

  test("tells apart tables of one name, and one alias from two", () => {
    const named = (type, options?) => cacheKey(select(new MetaData().table("same", { id: type }, options)));
    const light = (type, ...options) => cacheKey(select(a.table("same", column("id", type), ...(options as []))));
    const [one, other] = [users.alias(), users.alias()];
    const keys = [
      named(t.integer()),
      named(t.text()),
      named(t.integer(), { schema: "b" }),
      light(t.integer()),
      light(t.text()),
      light(t.text(), { schema: "b" }),
    ];
    expect(
      new Set([...keys, cacheKey(select(one.c.id, one.c.name)), cacheKey(select(one.c.id, other.c.name))]).size,
    ).toBe(8);
  });
});

test("cached equals uncached, for random statements and values in random order, on every dialect", () => {
  const pairs = dialects.map((dialect = GENERIC) => [
    dialect,
    extendDialect(dialect, { supportsStatementCache: false }),
  ]);
  const call = fc.tuple(
    fc.constantFrom(...BUILDERS),
    fc.oneof(fc.nat(9), fc.constant(3e9)),
    fc.constantFrom("a", "5%", "'", ""),
    fc.array(fc.nat(9), { maxLength: 4 }),
    fc.constantFrom(...pairs),
    fc.boolean(),
  );
  const agrees = fc.property(call, ([build, n, word, list, [cached, uncached], literalBinds]) => {
    const made = () => build(n, word, list);
    expect(outcome(made, cached, { literalBinds })).toEqual(outcome(made, uncached, { literalBinds }));
  });
  fc.assert(agrees, { seed: 11, numRuns: 4000 });
});

const labelled = (n) => select(users.c.id.label(`n${n}`));

describe("the cache", () => {
  test("makes room by dropping what was used longest ago, and stays bounded", () => {
    const evicted = [];
    const cache = new StatementCache({ size: 2, onEvict: (template) => evicted.push(template.columns[0].key) });
    expect([1, 2, 1, 3, 1, 2].map((n) => cache.prepare(labelled(n), GENERIC).status)).toEqual([
      "miss",
      "miss",
      "hit",
      "miss",
      "hit",
      "miss",
    ]);
    expect(evicted).toEqual(["n2", "n3"]);
    for (let n = 10; n < 100_010; n += 1) cache.prepare(labelled(n), GENERIC);
    expect(cache.stats()).toEqual({ hits: 2, misses: 100_004, uncacheable: 0, size: 2 });
  });

  test("holds none of a user's values", async () => {
    setFlagsFromString("--expose-gc");
    const collect = runInNewContext("gc");
    const cache = new StatementCache({ size: 1000 });
    const references = dialects.flatMap((dialect = GENERIC) =>
      BUILDERS.flatMap((build) => {
        const { node } = build(1, "a", [1]);
        const held = [];
        const visit = (part) => {
          if (part.kind === "bind" || part.kind === "rows") held.push(new WeakRef(part));
          if (part.kind !== "column" && part.kind !== "table") forEachChild(part, visit);
        };
        visit(node);
        const { values } = outcomeOf(() => cache.prepareNode(node, dialect, false));
        return values ? [...held, new WeakRef(values)] : [];
      }),
    );
    // The optimiser holds on to a few objects while it works, so one collection may not be enough.
    const alive = () => references.filter((reference) => reference.deref()).length;
    for (let attempt = 0; attempt < 50 && alive() > 0; attempt += 1) {
      await new Promise((resolve) => setTimeout(resolve, 100));
      collect();
    }
    expect(alive()).toBe(0);
    expect(cache.stats().size).toBeGreaterThan(100);
  });

  function outcomeOf(prepare) {
    try {
      return prepare();
    } catch (error) {
      if (error instanceof a.CompileError) return {};
      throw error;
    }
  }
});

describe("custom parts", () => {
  const scaled = (statics) => {
    class Scaled extends a.TypeDecorator<number> {
      impl = t.integer();
      constructor(readonly factor) {
        super();
      }
      toDatabase(value) {
        return value * Number(this.factor);
      }
    }
    return Object.assign(Scaled, statics);
  };
  const comparing = (type) => select(users.c.id).where(column("x", t.custom(type)).eq(2));

  test("a type that vouches for itself is cached by its fields", () => {
    const Scaled = scaled({ cacheOk: true });
    expect([100, 1000, 100].map((factor) => compile(comparing(new Scaled(factor))).args)).toEqual([
      [200],
      [2000],
      [200],
    ]);
    expect(cacheKey(comparing(new Scaled(1)))).toBe(cacheKey(comparing(new Scaled(1))));
    expect(cacheKey(comparing(new Scaled(1)))).not.toBe(cacheKey(comparing(new Scaled("1"))));
  });

  test("one that does not is compiled each time, and warns once unless it said false", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const [Silent, Refusing, Vouching] = [{}, { cacheOk: false }, { cacheOk: true }].map(scaled);
    class Heir extends Vouching {}
    const types = [new Silent(2), new Silent(3), new Refusing(2), new Heir(2), new Vouching({ valueOf: () => 2 })];
    expect(types.map((type) => cacheKey(comparing(type)))).toEqual([null, null, null, null, null]);
    expect(types.map((type) => compile(comparing(type)).args[0])).toEqual([4, 6, 4, 4, 4]);
    expect(warn.mock.calls.flat()).toEqual([
      expect.stringMatching(/^Scaled will not produce a cache key.*static cacheOk = true/),
      expect.stringMatching(/^Heir will not produce a cache key/),
      expect.stringContaining("cannot be compared"),
    ]);
    expect(cacheKey(select(new MetaData().table("fee", { amount: t.custom(types[0]) })))).toBeNull();
  });

  test("a construct renders by dialect, keeps its grouping, and follows a renderer that is replaced", () => {
    class Now extends a.CustomExpression<Date> {
      static inheritCache = true;
      constructor(readonly zone) {
        super(t.dateTime());
      }
    }
    expect(() => compile(new Now("utc"))).toThrow("compiles(Now,");
    a.compiles(Now, () => "CURRENT_TIMESTAMP");
    expect(compile(new Now("utc"), a.postgresql()).sql).toBe("CURRENT_TIMESTAMP");
    a.compiles(Now, "postgresql", (node) => `timezone('${node.zone}', now())`);
    expect(["utc", "cet"].map((zone) => compile(new Now(zone), a.postgresql()).sql)).toEqual([
      "timezone('utc', now())",
      "timezone('cet', now())",
    ]);
    expect(String(select(a.literal(9).mod(new Twice(users.c.id.add(1)))))).toBe(
      "SELECT :param_1 % (2 * (user_account.id + :id_1)) AS anon_1\nFROM user_account",
    );
  });

  test("a renderer that makes a value of its own is never served from the cache", () => {
    let next = 0;
    class Ticket extends a.CustomExpression<number> {
      static inheritCache = true;
    }
    a.compiles(Ticket, (_, compiler) => compiler.render(a.literal((next += 1))));
    expect([1, 2].map(() => compile(new Ticket(t.integer())).args)).toEqual([[1], [2]]);
  });

  test("a dialect of one's own is cached only once it says so", () => {
    const cache = new StatementCache({ size: 9 });
    const differences = {
      name: "own",
      typeNames: { text: "STRING" },
      functionNames: { lower: "lcase" },
      reservedWords: ["name"],
    };
    const [doubtful, sure] = [differences, { ...differences, supportsStatementCache: true }].map((each) =>
      a.defineDialect(a.postgresql(), each),
    );
    expect([doubtful, doubtful, sure, sure].map((dialect) => cache.prepare(labelled(1), dialect).status)).toEqual([
      "unsupported",
      "unsupported",
      "miss",
      "hit",
    ]);
    expect(compile(func.lower(users.c.name).cast(t.text()), sure).sql).toBe(
      'CAST(lcase(user_account."name") AS STRING)',
    );
  });
});
