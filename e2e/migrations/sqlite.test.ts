// SQLite builds a table again, and everything around it stays.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { MetaData, select, sqlite, t } from "../../src/index.js";
import { diffSchema, migrationSql } from "../../src/migrate.js";
import { scratchFolders } from "../support/command.js";
import { onEachDatabase } from "./support.js";

const SHOP = `
CREATE TABLE author (id INTEGER PRIMARY KEY AUTOINCREMENT, name VARCHAR(20), age INTEGER);
CREATE TABLE book (id INTEGER PRIMARY KEY, author_id INTEGER REFERENCES author (id) ON DELETE CASCADE);
CREATE TABLE log (name TEXT);
CREATE INDEX ix_author_age ON author (age);
CREATE VIEW ages AS SELECT author.age FROM author;
INSERT INTO author VALUES (1, 'Ann', 30), (2, 'Bob', 30), (9, 'Gone', 1);
DELETE FROM author WHERE id = 9;
INSERT INTO book VALUES (1, 1), (2, 2);
CREATE TRIGGER logged AFTER INSERT ON author BEGIN INSERT INTO log (name) VALUES (new.name); END;`;

const renames = { "author.name": "author.pen_name" };
const newFolder = scratchFolders();
const hasShell = spawnSync("sqlite3", ["--version"]).status === 0;

function shop(change: "strict" | "unique" | "nameless" | "orphans") {
  const metadata = new MetaData();
  const age = change === "unique" ? t.integer().unique() : t.integer().notNull().index();
  const name = change === "nameless" ? {} : { pen_name: t.string(20) };
  const authors = metadata.table("author", {
    id: t.integer().primaryKey(),
    ...name,
    age: change === "orphans" ? age.references("book.id") : age,
  });
  metadata.table("book", {
    id: t.integer().primaryKey(),
    author_id: t.integer().references("author.id", { onDelete: "CASCADE" }),
  });
  metadata.table("log", { name: t.text() });
  metadata.view("ages", select(authors.c.age));
  return metadata;
}

onEachDatabase((db) => {
  if (db.dialect !== "sqlite") return test.skip("rebuilding a table", () => {});
  beforeEach(async () => {
    await db.empty();
    await db.send(SHOP);
  });

  test("a rebuilt table keeps its children, index, trigger, view and counter", async () => {
    await db.migrate(shop("strict"), { renames });
    await db.send("INSERT INTO author (pen_name, age) VALUES ('Cy', 5)");
    expect(
      await db.send(
        "SELECT (SELECT count(*) FROM book), (SELECT max(id) FROM author), (SELECT count(*) FROM ages), name FROM log",
      ),
    ).toEqual([[2, 10, 3, "Cy"]]);
    expect(await db.differences(shop("strict"))).toEqual([]);
    expect(await db.send("DELETE FROM author WHERE id = 1; SELECT id FROM book")).toEqual([[2]]);
  });

  test.each([
    ["unique", renames, /UNIQUE/],
    ["orphans", renames, /breaks a foreign key/],
    ["nameless", {}, /trigger logged/],
  ] as const)("a failure (%s) changes nothing, and foreign keys are on again", async (change, renames, message) => {
    const before = await db.send("SELECT sql FROM sqlite_master");
    await expect(db.migrate(shop(change), { renames })).rejects.toThrow(message);
    expect(await db.send("SELECT sql FROM sqlite_master")).toEqual(before);
    expect(await db.send("PRAGMA foreign_keys")).toEqual([[1]]);
  });

  test.runIf(hasShell).each([
    ["strict", "PRAGMA foreign_keys = ON;", "pen_name"],
    ["unique", "PRAGMA foreign_keys = ON;", "name"],
    ["strict", "PRAGMA foreign_keys = ON; BEGIN;", "name"],
    ["strict", "ALTER TABLE author ADD COLUMN late;", "name"],
  ] as const)("in the sqlite3 shell, the script (%s, after %s) is all or nothing", async (change, opening, column) => {
    const file = join(newFolder(), "shop.db");
    const shell = (input: string) => spawnSync("sqlite3", [file], { input, encoding: "utf8" }).stdout;
    const { sql } = migrationSql(await diffSchema(db.engine, shop(change), { renames }), sqlite());
    shell(`${SHOP}\n${opening}\n${sql}`);
    expect(shell(`SELECT group_concat(${column}) FROM author; SELECT count(*) FROM book;`)).toBe("Ann,Bob\n2\n");
  });
});
