// Foreign keys that the database takes as equal to their parent's key, although JavaScript does not.
import { describe, expect, test } from "vitest";
import { select } from "../../../src/index.js";
import { joinedLoad, Model, relationship, selectinLoad, Session } from "../../../src/orm/index.js";
import type { Bench } from "../harness.js";

const UUID = "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a1";

// The parent's type, the child's, the keys of two parents, and a child's key for the first, the first and the second.
const EVERYWHERE = [
  ["decimal(6, 1)", "decimal(8, 3)", ["1.5", "20"], ["1.5", "1.5", "20"]],
  ["bigint", "bigint", [1, 2], [1, 1, 2]],
];
const ON_MYSQL = [
  ["varchar(9) COLLATE utf8mb4_general_ci", null, ["nörth", "south"], ["NORTH", "nörth", "south "]],
  EVERYWHERE[1],
];
const KEYS = {
  sqlite: [
    ["text COLLATE NOCASE", "text", ["north", "south"], ["NORTH", "north", "South"]],
    ["text COLLATE RTRIM", null, ["north", "south"], ["north  ", "north", "south "]],
    ["int", "text", [1, 2], ["01", "1", "2"]],
    ...EVERYWHERE,
  ],
  postgresql: [
    ["char(7)", "varchar(9)", ["north  ", "south  "], ["north", "north ", "south"]],
    ["numeric(6, 2)", "int", ["1.00", "2.00"], [1, 1, 2]],
    ["bigint", "int", [1, 2], [1, 1, 2]],
    ["uuid", null, [`${UUID}1`, `${UUID}2`], [`${UUID}1`.toUpperCase(), `${UUID}1`, `${UUID}2`]],
    EVERYWHERE[0],
  ],
  mysql: ON_MYSQL,
  mariadb: ON_MYSQL,
  // Both ends of a key have one type, and match by their bytes.
  duckdb: [["uuid", null, [`${UUID}1`, `${UUID}2`], [`${UUID}1`.toUpperCase(), `${UUID}1`, `${UUID}2`]]],
};

const ids = (objects) => objects.map((object) => object.id);

export function keyMatching(db: Bench) {
  const shapes = KEYS[db.dialect].flatMap((keys, index) =>
    (index === 0 ? [false, true] : [false]).map((composite) => [composite, ...keys]),
  );
  describe.each(shapes)("composite: %s, %s and %s", (composite, parentType, childType, parentKeys, childKeys) => {
    async function setUp() {
      const key = composite ? "part, code" : "code";
      const refers = `part int, code ${childType ?? parentType}, FOREIGN KEY (${key}) REFERENCES zone (${key})`;
      const rows = (keys) => keys.map((each, index) => `(${index + 1}, 1, '${each}')`).join();
      const tables = await db.create(
        `CREATE TABLE zone (id int, part int, code ${parentType}, PRIMARY KEY (${key}))`,
        `CREATE TABLE shop (id int PRIMARY KEY, ${refers})`,
        `CREATE TABLE delivery (shop int, ${refers}, FOREIGN KEY (shop) REFERENCES shop (id))`,
        `INSERT INTO zone VALUES ${rows(parentKeys)}`,
        `INSERT INTO shop VALUES ${rows(childKeys)}`,
        `INSERT INTO delivery VALUES ${rows(childKeys)}`,
        "ALTER TABLE shop ADD note int",
      );
      class Zone extends Model(tables.zone) {
        static shops = relationship(() => Shop, { orderBy: "id", cascade: "all" });
        static served = relationship(() => Shop, { secondary: tables.delivery, orderBy: "id" });
      }
      class Shop extends Model(tables.shop) {
        static zone = relationship(() => Zone);
        static serves = relationship(() => Zone, { secondary: tables.delivery });
      }
      return { Zone, Shop };
    }

    async function loadWith(loader, type, name) {
      await db.session.close();
      const all = select(type).orderBy(type.c.id);
      const found = await db.session.scalars(loader ? all.options(loader(type[name])) : all);
      if (!loader) for (const each of found) await db.session.load(each, name);
      return found;
    }

    test("every loader pairs rows as the database does, and a flush keeps them paired", async () => {
      const { Zone, Shop } = await setUp();
      for (const loader of [selectinLoad, joinedLoad, null]) {
        expect((await loadWith(loader, Shop, "zone")).map((shop) => shop.zone.id)).toEqual([1, 1, 2]);
        expect((await loadWith(loader, Shop, "serves")).map((shop) => ids(shop.serves))).toEqual([[1], [1], [2]]);
        expect((await loadWith(loader, Zone, "served")).map((zone) => ids(zone.served))).toEqual([[1, 2], [3]]);
        const zones = await loadWith(loader, Zone, "shops");
        for (const shop of zones.flatMap((zone) => zone.shops)) shop.note = 1;
        db.session.add(new Shop({ id: 4, part: 1, code: childKeys[2] }));
        await db.session.flush();
        expect(zones.map((zone) => ids(zone.shops))).toEqual([
          [1, 2],
          [3, 4],
        ]);
        await db.session.rollback();
        expect(zones.map((zone) => ids(zone.shops))).toEqual([[1, 2], [3]]);
      }
      await db.session.close();
      db.session = new Session(db.engine, { autoflush: false });
      const [shop] = await db.session.scalars(select(Shop).filterBy({ id: 3 }));
      shop.code = childKeys[0];
      expect((await db.session.load(shop, "zone")).id).toBe(1);
    });

    test.skipIf(parentType === "int")("get and merge find the one object by any spelling of its key", async () => {
      const { Zone } = await setUp();
      const [code] = childKeys;
      const merged = await db.session.merge(new Zone({ part: 1, code, id: 9 }));
      const stored = merged.code;
      expect(await db.session.get(Zone, composite ? [1, code] : code)).toBe(merged);
      expect([String(stored), await db.rows(Zone.c.id)]).toEqual([String(parentKeys[0]), [[2], [9]]]);
    });
  });
}
