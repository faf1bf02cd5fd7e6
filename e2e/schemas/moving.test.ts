import { afterEach, expect, test } from "vitest";
import { copyDatabase, exportDdl } from "../../src/files/index.js";
import * as aludel from "../../src/index.js";
import { describeDatabase } from "../../src/internal.js";
import { transform } from "sucrase";
import { onEachDatabase } from "../conformance/each-database.js";
import { ask, createShop, runScript, sqliteShop } from "./shop.js";

const { createEngine, generateSchema, insert, MetaData, select } = aludel;

async function reflected(engine) {
  const metadata = new MetaData();
  await metadata.reflect(engine);
  return metadata;
}

function loaded(source) {
  const exports = {};
  // oxlint-disable-next-line no-implied-eval
  new Function("exports", "require", transform(source, { transforms: ["typescript", "imports"] }).code)(
    exports,
    () => aludel,
  );
  return exports.metadata;
}

/** Without what comes from the rows, which a copy of the schema lacks. */
async function schemaOf(engine) {
  const tables = await describeDatabase(engine);
  return tables.map((table) => ({
    ...table,
    columns: table.columns.map((column) => ({ ...column, portableType: null })),
  }));
}

const refuses = (engine, metadata, name, row) =>
  expect(engine.execute(insert(metadata.tables.get(name)), row)).rejects.toThrow(aludel.IntegrityError);

onEachDatabase((engine, dialect) => {
  afterEach(async () => (await reflected(engine())).dropAll(engine()));

  // DuckDB cannot hold the shop, whose constraints have names and whose keys run in a circle.
  const hasShop = dialect !== "duckdb";

  test.runIf(hasShop)("reflecting, creating and reflecting again gives the same description", async () => {
    await createShop(engine(), dialect);
    const before = await schemaOf(engine());
    expect(before.map(({ name }) => name)).not.toContain("payment_2024");
    expect(before.flatMap(({ checks }) => checks.map(({ name }) => name))).toContain(
      dialect === "sqlite" ? "sane" : "positive",
    );
    const copies = [await reflected(engine()), loaded(await generateSchema(engine()))];
    for (const metadata of copies) {
      await metadata.dropAll(engine());
      expect(await describeDatabase(engine())).toEqual([]);
      await metadata.createAll(engine());
      expect(await schemaOf(engine())).toEqual(before);
    }
  });

  test.runIf(hasShop && dialect !== "sqlite")("its schema runs on SQLite, and still refuses bad rows", async () => {
    await createShop(engine(), dialect);
    const metadata = loaded(await generateSchema(engine()));
    const target = createEngine("sqlite://");
    await runScript(target, exportDdl(metadata, target.dialect), "sqlite");
    await ask(target, "INSERT INTO film (rate) VALUES (1.5)");
    expect(await ask(target, "SELECT title, status, rating, doubled, is_shown FROM film")).toEqual([
      ["untitled", "new", "G", 3, 1],
    ]);
    expect(await ask(target, "SELECT n FROM counted")).toEqual([[1]]);
    const below = dialect === "postgresql" ? "(made) VALUES (1900)" : "(views) VALUES (-1)";
    for (const bad of [
      "(rate) VALUES (0)",
      "(status) VALUES ('odd')",
      "(rating) VALUES ('X')",
      "(studio_id) VALUES (9)",
      below,
    ])
      await expect(ask(target, `INSERT INTO film ${bad}`)).rejects.toThrow(aludel.IntegrityError);
    await target.dispose();
  });

  test("SQLite's schema runs here with its meaning, and says what is left out", async () => {
    const source = await sqliteShop();
    const script = exportDdl(await reflected(source), engine().dialect);
    await source.dispose();
    await runScript(engine(), script, dialect);
    if (dialect !== "sqlite") {
      expect(script).toMatch(
        /^-- differs: .* does not get the default of "shop_album"."token": \(sqlite_version\(\)\)$/m,
      );
      expect(script).toMatch(/^-- CREATE TRIGGER tag_gone/m);
      expect(script).toMatch(/^-- unsupported: .* does not get the view "upon_own"/m);
    }
    const metadata = await reflected(engine());
    const album = metadata.tables.get("shop_album");
    await engine().execute(insert(metadata.tables.get("Artist")), { ArtistId: 1, Name: "Abba" });
    await engine().execute(insert(album), { stock: 5, artist_id: 1 });
    await ask(
      engine(),
      `INSERT INTO event (${dialect === "duckdb" ? '"at"' : "at"}, code) VALUES (1700000000000, 'long')`,
    );
    const row = (await engine().execute(select(album))).one();
    expect(row).toMatchObject({ title: "it's new", price: "9.90", is_live: false, is_shown: true, worth: 10 });
    expect(row.added_text).toMatch(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/);
    expect(Math.abs(row.added_seconds - row.added.getTime() / 1000)).toBeLessThan(2);
    expect((await ask(engine(), "SELECT pairs FROM stocked")).flat().map(Number)).toEqual([2]);
    await refuses(engine(), metadata, "shop_album", { stock: -1 });
    await refuses(engine(), metadata, "shop_album", { title: "" });
    await refuses(engine(), metadata, "shop_album", { artist_id: 7 });
    await refuses(engine(), metadata, "Artist", { ArtistId: 2, Name: "ABBA" });
    await refuses(engine(), metadata, "tag", { slug: "x", kind: "c" });
    if (hasShop) await refuses(engine(), metadata, "hen", { id: 1, egg_id: 1 });
    else expect(script).toMatch(/does not get the foreign key on "(hen|egg)"/);
  });

  test.skipIf(dialect === "sqlite")("SQLite's rows come too, whatever their columns were declared as", async () => {
    const source = await sqliteShop();
    const warnings = await source.connect((from) => engine().begin((to) => copyDatabase(from, to)));
    await source.dispose();
    expect(warnings.filter((warning) => warning.includes("would not take"))).toEqual([]);
    expect(warnings.join("\n")).toContain("CREATE TRIGGER tag_gone");
    const metadata = await reflected(engine());
    const { c } = metadata.tables.get("event");
    expect((await engine().execute(select(c.at, c.seen, c.anything, c.code).orderBy(c.at))).all()).toEqual([
      { at: 1n, seen: null, anything: "seven", code: "ok" },
      { at: 1_700_000_000_000n, seen: 1_700_000_000n, anything: "7", code: "long" },
    ]);
    expect((await ask(engine(), "SELECT who FROM counted")).flat()).toEqual(["Abba"]);
    if (hasShop) await refuses(engine(), metadata, "egg", { id: 2, hen_id: 2 });
    else expect(warnings.join()).toContain('does not get the foreign key on "egg"."hen_id"');
  });

  test.runIf(dialect === "postgresql")("a lenient copy keeps the rows that break a rule, and warns", async () => {
    const source = createEngine("sqlite://");
    const script = `PRAGMA ignore_check_constraints = ON;
      CREATE TABLE odd (id INTEGER PRIMARY KEY, n INTEGER CHECK (n > 0)); INSERT INTO odd VALUES (1, -1);
      CREATE TABLE child (odd_id INTEGER REFERENCES odd); INSERT INTO child VALUES (1);`;
    await runScript(source, script, "sqlite");
    const warnings = await source.connect((from) =>
      engine().begin((to) => copyDatabase(from, to, { isLenient: true })),
    );
    await source.dispose();
    expect(warnings).toEqual([
      expect.stringContaining('"odd" as declared'),
      expect.stringContaining("ALTER TABLE child ADD"),
    ]);
    expect(await ask(engine(), "SELECT n FROM odd, child")).toEqual([[-1]]);
  });
});
