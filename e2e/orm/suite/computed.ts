// After a flush an object holds what its row holds, whoever worked it out.
import { expect, test } from "vitest";
import { func, select, sql, t, update, MetaData } from "../../../src/index.js";
import { Model } from "../../../src/orm/index.js";
import type { Bench } from "../harness.js";

export function computed(db: Bench) {
  const isMysql = db.dialect === "mysql" || db.dialect === "mariadb";
  const expectRows = async (table, objects) =>
    expect(objects.map((object) => ({ ...object }))).toEqual(
      (await db.session.execute(select(table).orderBy(table.c.id).limit(9))).all(),
    );

  test("generated columns are read after an insert, an update, a bulk update and a merge", async () => {
    const { box } = await db.create(
      `CREATE TABLE box (id int PRIMARY KEY, side int DEFAULT 2, area int GENERATED ALWAYS AS (side * side) ${db.dialect === "duckdb" ? "VIRTUAL" : "STORED"})`,
    );
    class Box extends Model(box) {}
    const made = [new Box({ id: 1, side: 3 }), new Box({ id: 2 }), new Box({ id: 3, side: func.abs(-5) })];
    const areas = () => made.map((each) => each.area);
    db.session.addAll(made);
    await db.session.flush();
    expect(areas()).toEqual([9, 4, 25]);
    [made[0].side, made[1].side] = [4, Box.c.side.add(1)];
    await db.session.flush();
    expect(areas()).toEqual([16, 9, 25]);
    await db.session.execute(update(Box), [{ id: 3, side: 1 }]);
    expect(areas()).toEqual([16, 9, 1]);
    await db.store();
    await db.engine.execute(update(box).values({ side: 7 }));
    const merged = await db.session.merge(made[0]);
    await db.session.flush();
    expect(merged.area).toBe(16);
  });

  test("values that a column rounds, trims or respells are read back, and are no conflict later", async () => {
    const [float, stamp] = isMysql ? ["float", "datetime(0)"] : ["real", "timestamp(0)"];
    const { gauge } = await db.create(
      `CREATE TABLE gauge (id int PRIMARY KEY, price decimal(6, 2), ratio ${float}, seen ${stamp}, opens time, code char(3), doc json)`,
    );
    class Gauge extends Model(gauge) {}
    const values = (n) => ({
      price: `0${n}.005`,
      ratio: n + 0.123456789,
      seen: new Date(n * 1000 + 678),
      opens: `0${n}:30`,
      code: `${n}  `,
      doc: { at: new Date(n) },
    });
    const made = [1, 2].map((id) => new Gauge({ id, ...values(id) }));
    db.session.addAll(made);
    await expectRows(gauge, (await db.session.flush(), made));
    await db.session.commit();
    Object.assign(made[0], made[0].toJSON(), values(3));
    await db.session.commit();
    await expectRows(gauge, made);
  });

  test("a key that the database respells still names one object", async () => {
    const { slot } = await db.create("CREATE TABLE slot (id char(4) PRIMARY KEY, n int DEFAULT 1)");
    class Slot extends Model(slot) {}
    const made = ["a", "b "].map((id) => new Slot({ id }));
    db.session.addAll(made);
    const found = await db.session.scalars(select(Slot).orderBy(Slot.c.id));
    expect(found.map((each) => made.indexOf(each))).toEqual([0, 1]);
    await expectRows(slot, made);
  });

  test.runIf(db.dialect === "postgresql")("identity and serial columns beside the key are read", async () => {
    const { entry } = await db.create(
      "CREATE TABLE entry (book int, id serial, line int GENERATED ALWAYS AS IDENTITY, PRIMARY KEY (book, id))",
    );
    const made = new (class extends Model(entry) {})({ book: 5 });
    await db.store(made);
    expect(made.toJSON()).toEqual({ book: 5, id: 1, line: 1 });
  });

  test.runIf(isMysql).each(["reflected", "declared"])("an ON UPDATE column that is %s is read", async (how) => {
    const clock = "CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP";
    const { page } = await db.create(`CREATE TABLE page (id int PRIMARY KEY, n int, edited datetime DEFAULT ${clock})`);
    const edited = t.dateTime().serverDefault(sql`CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP`);
    const declared = new MetaData().table("page", { id: t.integer().primaryKey(), n: t.integer(), edited });
    const made = new (class extends Model(how === "reflected" ? page : declared) {})({ id: 1, edited: new Date(0) });
    await db.store(made);
    made.n = 1;
    await db.store(made);
    expect(made.edited.getTime()).toBeGreaterThan(0);
    await expectRows(page, [made]);
  });

  test.runIf(db.dialect === "sqlite")("a serverComputed column gets what a trigger sets afterwards", async () => {
    await db.create(
      "CREATE TABLE word (id integer PRIMARY KEY, body text, size int)",
      "CREATE TRIGGER sized AFTER INSERT ON word BEGIN UPDATE word SET size = length(body); END",
    );
    const columns = { id: t.integer().primaryKey(), body: t.text(), size: t.integer().serverComputed() };
    const made = new (class extends Model(new MetaData().table("word", columns)) {})({ body: "four" });
    await db.store(made);
    expect(made.size).toBe(4);
  });
}
