// A database respells what it is given, and that is no difference. A real change of the same parts is one.
import { beforeEach, expect, test } from "vitest";
import {
  caseWhen,
  check,
  type ColumnSpec,
  foreignKey,
  func,
  index,
  literal,
  MetaData,
  now,
  or,
  select,
  sql,
  t,
  text,
  today,
  unionAll,
  unique,
  UserDefinedType,
} from "../../src/index.js";
import { onEachDatabase, schemaOf } from "./support.js";

type Spec = ColumnSpec<any, any>;

class Spelt extends UserDefinedType<string> {
  columnSpec() {
    return "character(4)";
  }
}

/** A type, and two defaults. */
const DEFAULTS: [Spec, unknown, unknown][] = [
  [t.integer(), -5, 5],
  [t.integer(), 0, literal(1).add(2)],
  [t.smallInteger(), 7, 8],
  [t.bigInteger(), 9007199254740993n, 9007199254740992n],
  [t.double(), 1e21, 0.1],
  [t.double(), -0.000001, 100],
  [t.real(), 0.1, 0.25],
  [t.numeric(10, 2), "1.5", "100"],
  [t.numeric(), "-0.125", 3],
  [t.numeric(5), 10, 1],
  [t.string(20), "it's \\ é 🙂", "It's \\ é 🙂"],
  [t.string(20), "", " "],
  [t.string(20), "NULL", "1.0"],
  [t.string(20), "a\nb", "a ON UPDATE b"],
  [t.string(20), func.lower("ABC"), func.upper("ABC")],
  [t.text(), "it's \\ é", "other"],
  [t.uuid(), "00000001-AAAA-4bbb-8ccc-0123456789ab", "00000002-aaaa-4bbb-8ccc-0123456789ab"],
  [t.enum(["a'b", "c"]), "a'b", "c"],
  [t.enum(["one", "two"], { name: "count" }), "one", "two"],
  [t.boolean(), true, false],
  [t.date(), "2024-02-29", today()],
  [t.time(), "13:30:00", "13:30:00.25"],
  [t.dateTime(), new Date("2024-02-29T00:00:00Z"), new Date("2024-02-29T00:00:00.120Z")],
  [t.dateTime(), func.now(), new Date(0)],
  [t.dateTime(), now(), new Date(1000)],
  [t.dateTime(), text("CURRENT_TIMESTAMP"), new Date(1000)],
  [t.dateTime({ timezone: true }), new Date("2024-02-29T10:00:00Z"), func.now()],
  [t.json(), { b: [1, "é"], a: null }, []],
  [t.jsonb(), { b: 1, a: 2 }, {}],
  [t.binary(), Uint8Array.of(0, 255, 39), Uint8Array.of(65)],
  [t.custom(new Spelt()), "abcd", "efgh"],
];

const withDefaults = (which: 1 | 2) =>
  schemaOf((metadata) =>
    metadata.table(
      "item",
      Object.fromEntries(DEFAULTS.map((each, place) => [`c${place}`, each[0].serverDefault(each[which])])),
    ),
  );

function withExpressions(limit: number, hasExpressionIndexes: boolean) {
  return schemaOf((metadata) => {
    const columns = {
      id: t.integer().primaryKey(),
      qty: t.integer(),
      price: t.numeric(8, 2),
      name: t.string(20),
      day: t.date(),
      done: t.boolean(),
      total: t.numeric(10, 2).generatedAs((c: any) => c.price.mul(limit), { stored: true }),
      label: t.string(30).generatedAs((c: any) => c.name.concat(String(limit))),
    };
    const items = metadata.table("item", columns, (c) => ({
      constraints: [
        check(c.qty.between(1, limit)),
        check(or(c.price.mul(c.qty).lt(limit), c.done), { name: "Small" }),
        check(or(c.name.in(["a", `b${limit}`]), c.name.like("x%"))),
        check(c.day.gt(`200${limit}-01-01`)),
        check(`qty != ${limit} AND NOT qty IS NULL`),
      ],
      indexes: [
        index("by_day", ...(limit === 5 ? [c.day.desc(), c.qty] : [c.day, c.qty])),
        ...(hasExpressionIndexes
          ? [
              index("by_name", limit === 5 ? func.lower(c.name) : func.upper(c.name), c.qty.add(1).desc()),
              index("one_open", c.name, { unique: true, where: c.qty.gt(limit) }),
            ]
          : []),
      ],
    }));
    const other = items.alias("other");
    const size = caseWhen([items.c.qty.gt(limit), "many"], [items.c.qty.gt(0), "few"]).label("size");
    const sizes = metadata.view("sizes", select(items.c.id, size, func.coalesce(items.c.price, 0)));
    metadata.view(
      "totals",
      select(sizes.c.size, func.count().label("n")).groupBy(sizes.c.size).having(func.count().lt(limit)),
    );
    metadata.view("one", select(items.c.name).where(items.c.id.eq(limit)));
    const largest = select(func.max(items.c.qty)).scalarSubquery();
    metadata.view(
      "pairs",
      select(items.c.id, other.c.name)
        .join(other, other.c.qty.eq(items.c.qty.add(limit)))
        .where(items.c.qty.lt(largest)),
    );
    const cheap = select(items.c.id).where(items.c.price.lt(limit)).cte("cheap");
    metadata.view("both_kinds", unionAll(select(cheap.c.id), select(items.c.id).where(sql`${items.c.qty} > 3`)));
  });
}

onEachDatabase((db) => {
  beforeEach(() => db.empty());

  async function expectSettled(metadata: MetaData) {
    expect(await db.differences(metadata)).toEqual([]);
    const reflected = new MetaData();
    await reflected.reflect(db.engine);
    expect(await db.differences(reflected)).toEqual([]);
  }

  test("defaults of every type", async () => {
    await withDefaults(1).createAll(db.engine);
    await expectSettled(withDefaults(1));
    expect(await db.differences(withDefaults(2))).toEqual(
      DEFAULTS.map((_, place) => `Change the column item.c${place}: another default`),
    );
    await db.migrate(withDefaults(2));
    await expectSettled(withDefaults(2));
  });

  test("checks, generated columns, indexes and views", async () => {
    const hasExpressionIndexes = db.dialect !== "mariadb";
    const [first, second] = [5, 6].map((limit) => withExpressions(limit, hasExpressionIndexes)) as [MetaData, MetaData];
    await first.createAll(db.engine);
    await expectSettled(first);
    const found = await db.differences(second);
    // DuckDB's partial index holds every row, so its condition is no difference.
    const indexes = db.dialect === "duckdb" ? 2 : hasExpressionIndexes ? 3 : 1;
    const count = (start: string) => found.filter((each) => each.startsWith(start)).length;
    expect(
      ["Drop the check", "Add the check", "Change the column", "Add the index", "Change the view"].map(count),
    ).toEqual([5, 5, 2, indexes, 5]);
    await db.migrate(second);
    await expectSettled(second);
  });

  test("keys of every kind", async () => {
    const metadata = schemaOf((m) => {
      const columns = {
        a: t.integer().primaryKey(),
        b: t.string(5).primaryKey(),
        code: t.text().unique(),
        twin: t.integer().references("child.id"),
      };
      m.table("parent", columns, { constraints: [unique("a", "b"), unique("b", "twin", { name: "one_twin" })] });
      m.table(
        "child",
        {
          id: t.integer().primaryKey().unique(),
          a: t.integer(),
          b: t.string(5),
          mail: t.string(50).collate("NOCASE").unique(),
          exact: t.string(50).collate("BINARY").index(),
          boss: t.integer().references("child.id", { name: "boss_key", onDelete: "RESTRICT", initially: "DEFERRED" }),
          note: t.text().index(),
        },
        {
          constraints: [
            foreignKey(["a", "b"], ["parent.a", "parent.b"], { onDelete: "SET NULL", onUpdate: "NO ACTION" }),
          ],
          indexes: [index(`ix_${"long".repeat(20)}`, "a")],
          fullText: ["note"],
        },
      );
    });
    await db.migrate(metadata);
    await expectSettled(metadata);
    await metadata.dropAll(db.engine);
    await metadata.createAll(db.engine);
    await expectSettled(metadata);
    await db.migrate(new MetaData());
    expect(await db.differences(metadata)).toEqual(["Add the table parent", "Add the table child"]);
  });

  test.runIf(db.dialect === "postgresql")("arrays, index methods, identities and other schemas", async () => {
    await db.send("DROP SCHEMA IF EXISTS shop CASCADE; CREATE SCHEMA shop; CREATE TABLE shop.others (id int)");
    const declare = (members: string[], id: Spec) =>
      schemaOf((m) => {
        const columns = {
          id,
          tags: t.array(t.text()).serverDefault(["a", "b c"]),
          moods: t.array(t.enum(members, { name: "mood" })),
          doc: t.jsonb(),
        };
        const items = m.table("item", columns, (c) => ({
          schema: "public",
          indexes: [
            index("by_doc", "doc", { using: "gin" }),
            index("by_id", c.id.desc().nullsLast(), { include: ["tags"] }),
          ],
        }));
        m.table("order", { item: t.integer().references(items.c.id) }, { schema: "shop" });
        m.view("stored", select(items.c.id), { materialized: true, indexes: [index("by_stored", "id")] });
      });
    const steps = [
      declare(["sad", "glad"], t.integer().primaryKey()),
      declare(["sad", "ok", "glad"], t.bigInteger().primaryKey()),
      declare(["glad", "sad"], t.bigInteger().primaryKey().identity({ always: true })),
    ];
    for (const [place, metadata] of steps.entries()) {
      await db.migrate(metadata);
      await expectSettled(metadata);
      await db.send("INSERT INTO item (moods) VALUES ('{sad,glad}')");
      expect(await db.send("SELECT max(id)::int, count(*)::int FROM item WHERE moods::text = '{sad,glad}'")).toEqual([
        [place + 1, place + 1],
      ]);
    }
    await db.send("DROP SCHEMA shop CASCADE");
  });
});
