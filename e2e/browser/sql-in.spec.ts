import { expect, test } from "./support/playground.js";

const POSTGRESQL = "SELECT title, year::text AS year\nFROM book\nWHERE title ILIKE '%E%'\nORDER BY id\nLIMIT 3;";
const MYSQL = `CREATE TABLE \`pet\` (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(9)) ENGINE = InnoDB;
START TRANSACTION;
INSERT INTO pet (name) VALUES ('Rex');
COMMIT;
SELECT CONCAT(name, 7 DIV 2) FROM pet;`;

test("a first visit loads no parser, and pasted SQL is translated, run, and opened as TypeScript", async ({
  playground,
  page,
}) => {
  const scripts: Promise<string>[] = [];
  page.on("response", (response) => /\/worker[^/]*\.js$/.test(response.url()) && scripts.push(response.text()));
  const hasParser = async () => (await Promise.all(scripts)).some((text) => text.includes("the end of the statement"));
  await playground.open();
  await playground.write("select(literal('mine'));");
  await expect(playground.cells).toHaveText(["mine"]);
  expect([scripts.length, await hasParser()]).toEqual([1, false]);

  await playground.writeSql(POSTGRESQL);
  await expect(playground.results).toContainText(/3 rows.*translated from PostgreSQL/);
  expect(await hasParser()).toBe(true);
  await expect(playground.region("PostgreSQL")).toContainText(/as written.*year::text/s);
  await expect(playground.region("SQL Server")).toContainText(/TOP\b/);
  await expect(playground.region("Oracle")).not.toContainText("ILIKE");
  const rows = await playground.cells.allInnerTexts();

  await playground.region("TypeScript").getByRole("button", { name: "Open in query.ts" }).click();
  await expect(playground.editor).toContainText('import { books } from "./schema"');
  await expect(playground.results).not.toContainText("translated");
  await expect(playground.cells).toHaveText(rows);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(playground.cells).toHaveText(["mine"]);

  await playground.replaceText(MYSQL);
  await playground.alert.getByRole("button", { name: "Move it to query.sql" }).click();
  await expect(playground.editor).toContainText(/ILIKE.*InnoDB/s);
  await playground.replaceText(MYSQL);
  await expect(playground.cells).toHaveText(["Rex3"]);
  await expect(playground.results).toContainText("translated from MySQL");
});

test("mistakes, placeholders, missing tables and what cannot be translated are each told", async ({
  playground,
  page,
}) => {
  const oracle = playground.region("Oracle");
  await playground.open("text('SELECT 1 LIMIT 1');");
  await expect(playground.region("SQLite")).toContainText("ran");
  await expect(playground.region("SQLite")).not.toContainText("not translated");
  await expect(oracle).toContainText("not translated");

  await playground.writeSql(POSTGRESQL);
  await expect(playground.writtenFor).toHaveValue("as-written");
  await expect(playground.alert).toContainText("DatabaseError");
  await expect(oracle).toContainText(/not translated.*ILIKE/s);
  await page.getByRole("button", { name: /^Looks like PostgreSQL/ }).click();
  await expect(playground.results).toContainText("3 rows");

  await playground.replaceText("SELECT title\nFROM book WHERE year > > 3");
  await expect(playground.alert).toContainText(/SqlSyntaxError.*query.sql, line 2/s);
  await expect(page.locator(".monaco-editor .failed-text")).toHaveText(">");
  await expect(oracle).toHaveAttribute("data-stale", "true");
  await playground.replaceText("SELECT b.titel::text FROM book b");
  await expect(playground.alert).toContainText("Did you mean title?");

  await playground.replaceText("SELECT title FROM book WHERE id = $1 LIMIT 1");
  await expect(playground.results).toContainText("Nothing gives a value for $1");
  await expect(oracle).toContainText("FETCH FIRST");
  await playground.replaceText("SELECT * FROM staff;\nSELECT name FROM staff LIMIT 77");
  await expect(playground.results).toContainText("The statement on line 1 failed");
  await expect(oracle).toContainText("FETCH FIRST 77");

  await playground.replaceText("SELECT 1;\nSELECT 2, pg_backend_pid()");
  await oracle.getByRole("button", { name: "line 2, column 11" }).click();
  await page.keyboard.type("x");
  await expect(playground.editor).toContainText("xpg_backend_pid");
});

test("Both runs the text on its own database and its translation on the other; the choice is kept", async ({
  playground,
  page,
}) => {
  await playground.open();
  await playground.writeSql("SELECT count(*) FROM book WHERE title LIKE '%THE%'");
  await playground.writtenFor.selectOption("SQLite");
  await playground.runOn("Both");
  await expect(playground.results.getByRole("status")).toHaveText("Same rows", { timeout: 150_000 });
  await expect(playground.region("PostgreSQL")).toContainText(/ran.*ILIKE/s);
  await playground.writtenFor.selectOption("As written");
  await expect(playground.results.getByRole("status")).toHaveText("The rows differ");
  await playground.writtenFor.selectOption("PostgreSQL");
  await expect(playground.cells).toHaveText(["0", "0"]);

  await playground.runOn("SQLite");
  await page.reload();
  await expect(playground.writtenFor).toHaveValue("postgresql");
  await page.getByRole("button", { name: "Share" }).click();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await playground.page.goto("about:blank");
  await page.goto(link);
  await expect(playground.writtenFor).toHaveValue("postgresql");
  await expect(playground.cells).toHaveText(["0"]);
});

test("a snippet imports aludel/translate and aludel/migrate, with their types", async ({ playground, page }) => {
  await playground.open(`import { diffSchema } from "aludel/migrate";
import { fromSql } from "aludel/translate";
import { metadata } from "./schema";
const changes: string = (await diffSchema(engine, metadata)).length;
fromSql(\`SELECT TOP 1 \${changes} + 7\`, { from: "mssql" }).statements[0];`);
  await expect(playground.cells).toHaveText(["7"]);
  await expect(page.getByRole("note", { name: "Type error" })).toContainText("'number' is not assignable");
  await expect(page.locator(".squiggly-error")).toHaveCount(1);
});
