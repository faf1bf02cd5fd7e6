import { expect, test } from "vitest";
import { func, insert, IntegrityError, MetaData, select, sqlFor, t, update } from "../../src/index.js";
import { outlineDatabase } from "../../src/internal.js";
import { Model, Session } from "../../src/orm/index.js";
import { onEachDatabase } from "../conformance/each-database.js";
import { ask } from "./shop.js";

function squares() {
  const metadata = new MetaData();
  const square = metadata.table("square", {
    id: t.integer().primaryKey().identity(),
    side: t.integer().notNull(),
    area: t
      .integer()
      .notNull()
      .generatedAs((c) => c.side.mul(c.side), { stored: true }),
    edge: t.integer().generatedAs((c) => c.side.mul(4)),
    mood: t.enum(["sad", "fine", "glad"], { name: "mood" }),
    name: t.string(20).unique().collate("NOCASE"),
  });
  const sized = select(square.c.id, square.c.area).where(square.c.side.gt(2)).cte("sized");
  const big = metadata.view("big", select(sized.c.id, sized.c.area));
  const total = metadata.view("total", select(func.count(), func.max(big.c.area).label("most")));
  return { metadata, square, big, total };
}

test("a generated column cannot be given a value", () => {
  const { square, big } = squares();
  expect(() => insert(square).values({ side: 1, area: 1 })).toThrow('Column "area" is generated');
  expect(() => insert(square).values([{ side: 1 }, { side: 1, area: 1 }])).toThrow("is generated");
  expect(() => insert(square).fromSelect(["area"], select(big.c.area))).toThrow("is generated");
  expect(() => update(square).values({ edge: 1 })).toThrow("is generated");
});

test("sqlFor names a database that exists", () => {
  expect(() => sqlFor({ postgres: "1" })).toThrow('knows no database "postgres"');
});

onEachDatabase((engine, dialect) => {
  test("generated columns, enums, collations and views are made, used and dropped", async () => {
    const { metadata, square, big, total } = squares();
    await metadata.createAll(engine());
    await metadata.createAll(engine());
    const rows = [
      { side: 2, mood: "sad", name: "Ann" },
      { side: 3, mood: "glad", name: "Bo" },
    ];
    await engine().execute(insert(square), rows);
    const all = async (statement) => (await engine().execute(statement)).all();
    expect(await all(select(big))).toEqual([{ id: 2, area: 9 }]);
    expect(Object.values((await all(select(total)))[0])).toEqual([1, 9]);
    const glad = select(square.c.edge, func.upper(square.c.mood).label("loud")).where(
      square.c.mood.in(["glad"]),
      square.c.mood.like("g%"),
    );
    expect(await all(glad)).toEqual([{ edge: 12, loud: "GLAD" }]);
    await expect(engine().execute(insert(square).values({ side: 1, name: "ANN" }))).rejects.toThrow(IntegrityError);
    await expect(ask(engine(), "INSERT INTO square (side, mood) VALUES (1, 'odd')")).rejects.toThrow(
      /mood|CONSTRAINT|chk/,
    );

    class Square extends Model(square) {}
    const session = new Session(engine());
    const made = new Square({ side: 5 });
    session.add(made);
    await session.flush();
    expect(made.area).toBe(25);
    made.side = 6;
    await session.flush();
    expect(made.area).toBe(36);
    await session.close();

    await metadata.dropAll(engine());
    expect(await outlineDatabase(engine())).toEqual([]);
    if (dialect === "postgresql")
      expect(await ask(engine(), "SELECT 1 FROM pg_type WHERE typname = 'mood'")).toEqual([]);
  });

  test.runIf(dialect === "postgresql")("t.enum works over an enum type that it does not name", async () => {
    await ask(engine(), "CREATE TYPE size AS ENUM ('small', 'large')");
    await ask(engine(), "CREATE TABLE shirt (size size, label text)");
    const shirt = new MetaData().table("shirt", { size: t.enum(["small", "large"]), label: t.text() });
    await engine().execute(insert(shirt), [
      { size: "large", label: "large" },
      { size: "small", label: "x" },
    ]);
    await engine().execute(update(shirt).values({ size: "small" }).where(shirt.c.size.eq("small")));
    const sizes = async (statement) => (await engine().execute(statement)).scalars();
    const query = select(func.coalesce(shirt.c.size, "small"));
    expect([...(await sizes(query.orderBy(shirt.c.size)))]).toEqual(["small", "large"]);
    expect([...(await sizes(query.where(shirt.c.size.eq(shirt.c.label), func.length(shirt.c.size).eq(5))))]).toEqual([
      "large",
    ]);
    await ask(engine(), "DROP TABLE shirt");
  });
});
