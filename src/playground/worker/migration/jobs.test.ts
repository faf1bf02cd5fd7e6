import { expect, test } from "vitest";
import { createEngine, generateSchema } from "../../../index.js";
import { splitScript } from "../../../files/index.js";
import { sampleDatabase } from "../../build/sample-database.js";
import { SAMPLE_SCHEMA } from "../../common/sample-schema.js";
import { openSqlite } from "../hosts/sqlite.js";
import { runJob } from "../run-job.js";

async function job(name, bytes, input, dropped = []) {
  let result;
  const database = { ...(await openSqlite(bytes)), dropped };
  const onEvent = (event) => event.type === "result" && (result = event.value);
  const { failure } = await runJob({ job: name, input: { renames: {}, ...input } }, database, onEvent);
  if (failure) throw new Error(failure.message);
  return result;
}

async function withEngine(bytes, use) {
  const engine = createEngine("sqlite://", { data: bytes.slice() });
  return use(engine).finally(() => engine.dispose());
}

const ask = (engine, sql) => engine.connect((conn) => conn.channel.ask(sql, []), { isolationLevel: "AUTOCOMMIT" });
const firstCell = (bytes, sql) => withEngine(bytes, async (engine) => [...(await ask(engine, sql)).rows][0][0]);
const after = (bytes, script) =>
  withEngine(bytes, async (engine) => {
    for (const { sql } of splitScript(script, "sqlite")) await ask(engine, sql);
    return engine.export();
  });
const descriptions = (differences) => differences?.changes.map(({ description }) => description) ?? [];

const FOREIGN = `CREATE TABLE pet (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT COLLATE NOCASE CHECK (name <> ''),
    born DEFAULT (datetime('now')), tame BOOLEAN DEFAULT 0, twice INT AS (id * 2), tag TEXT);
  CREATE UNIQUE INDEX tagged ON pet (tag) WHERE tag IS NOT NULL;
  CREATE VIEW names AS SELECT name FROM pet;
  INSERT INTO pet (name) VALUES ('Rex');`;
/** What version 1 wrote for that database. */
const LOSSY = `import { MetaData, t } from "aludel";
export const metadata = new MetaData();
export const names = metadata.table("names", { name: t.text() });
export const pet = metadata.table("pet", { id: t.integer().primaryKey(), name: t.text(), born: t.text(), tame: t.boolean(), tag: t.text() });`;

test("the sample, a new table and a freshly printed schema are no difference", async () => {
  const schema = `${SAMPLE_SCHEMA}export const shelves = metadata.table("shelf", { id: t.integer().index() });`;
  expect(await job("compare", sampleDatabase, { schema })).toBeNull();
  const foreign = await after(new Uint8Array(), FOREIGN);
  expect(descriptions(await job("compare", foreign, { schema: await withEngine(foreign, generateSchema) }))).toEqual(
    [],
  );
});

test("what an agreed schema leaves unsaid is no difference, and a migration keeps it", async () => {
  const foreign = await after(new Uint8Array(), FOREIGN);
  expect(descriptions(await job("compare", foreign, { schema: LOSSY, agreedSchema: LOSSY }))).toEqual([]);

  const request = { schema: LOSSY.replace("tag: t.text()", "age: t.integer()"), agreedSchema: LOSSY };
  const seen = descriptions(await job("compare", foreign, request));
  expect(seen.toSorted()).toEqual([
    "Add the column pet.age",
    "Drop the column pet.tag",
    "Drop the index tagged on pet (tag)",
  ]);
  const migrated = await job("migrate", foreign, { ...request, seen });
  expect(await firstCell(migrated, "SELECT sql FROM sqlite_schema WHERE name = 'pet'")).toMatch(/NOCASE.*age.*CHECK/s);
  expect(await firstCell(migrated, "SELECT name FROM names")).toBe("Rex");
});

test("a rename is offered and keeps the values; a change that was not shown is not made", async () => {
  const schema = SAMPLE_SCHEMA.replace("country:", "land:").replace('"review"', '"opinion"');
  const guessed = await job("compare", sampleDatabase, { schema });
  expect(guessed.renameChoices).toEqual([
    { from: "review", to: ["opinion"] },
    { from: "author.country", to: ["author.land"] },
  ]);
  expect(guessed.changes.filter(({ losesData }) => losesData)).toHaveLength(2);

  const renames = { review: "opinion", "author.country": "author.land", "book.gone": "book.stale" };
  const told = await job("compare", sampleDatabase, { schema, renames });
  expect(told.changes.filter(({ losesData }) => losesData)).toEqual([]);
  expect(told.renderings.postgresql.bound.sql).toContain("RENAME COLUMN country TO land");
  const seen = descriptions(told);
  await expect(job("migrate", sampleDatabase, { schema, seen })).rejects.toThrow("not shown");
  const migrated = await job("migrate", sampleDatabase, { schema, renames, seen });
  expect(await firstCell(migrated, "SELECT count(*) FROM opinion")).toBe(240);
  expect(await job("compare", migrated, { schema })).toBeNull();
});

test("schema.ts is updated by the least edit, and the export follows the database meanwhile", async () => {
  const changed = await after(
    sampleDatabase,
    `ALTER TABLE book RENAME COLUMN genre TO kind; ALTER TABLE book ADD COLUMN isbn VARCHAR(13);
     ALTER TABLE customer DROP COLUMN city; ALTER TABLE author RENAME TO writer; DROP TABLE sale;`,
  );
  const dropped = ["author", "sale"];
  const ddl = await job("ddl", changed, { schema: SAMPLE_SCHEMA, dialect: "postgresql" }, dropped);
  expect(ddl).toMatch(/TABLE writer.*TABLE book .*kind.*isbn.*TABLE review/s);
  expect(ddl).not.toMatch(/TABLE (sale|author)|genre|city/);

  const schema = await job("updateSchema", changed, { schema: SAMPLE_SCHEMA }, dropped);
  expect(schema).toBe(
    SAMPLE_SCHEMA.replace("genre:", "kind:")
      .replace("  }>(),\n", "  }>(),\n  isbn: t.string(13),\n")
      .replace("  city: t.string(30),\n", "")
      .replaceAll('"author', '"writer')
      .replace(/export const sales[^]*?\n\n/, ""),
  );
  expect(await job("compare", changed, { schema }, dropped)).toBeNull();
});

test("a table whose options changed is declared anew, and a new one is added", async () => {
  const changed = await after(
    sampleDatabase,
    "CREATE INDEX by_year ON book (year, price); CREATE TABLE note (body TEXT)",
  );
  const schema = await job("updateSchema", changed, { schema: SAMPLE_SCHEMA });
  expect(schema).toMatch(/^\/\/ A small bookshop.*export const books = .*by_year.*export const note = /s);
  expect(await job("compare", changed, { schema })).toBeNull();
});
