import initSqlJs from "sql.js";
import { expect, test } from "./support/playground.js";
import { chooseFromMenu, exported, importFile } from "./support/transfer.js";

const MANY = 'text("SELECT s.id, a.id FROM sale s, author a ORDER BY 1, 2")';

test("a result is exported in each format, and a formula stays text", async ({ playground, page }) => {
  await playground.open('select(literal("=1+1").label("sum"), books.c.details).where(books.c.id.eq(1))');
  await expect(playground.results).toContainText("1 row");
  const csv = await exported(page, "CSV");
  expect(csv.name).toBe("From a link.csv");
  expect(csv.bytes.toString()).toContain("sum,details\r\n'=1+1,");
  const [row] = JSON.parse((await exported(page, "JSON")).bytes.toString());
  expect(row).toMatchObject({ sum: "=1+1", details: { pages: expect.any(Number) } });
  expect((await exported(page, "Markdown")).bytes.toString()).toContain("| sum | details |\n| --- | --- |\n| =1+1 |");
});

for (const [how, code] of [
  ["stands on its own", `select(books);\n${MANY}`],
  ["the snippet executes", `select(books);\nawait engine.execute(${MANY})`],
]) {
  test(`every row is exported, past the cap, of a statement that ${how}`, async ({ playground, page }) => {
    await playground.open(code);
    await expect(playground.results).toContainText("stopped at 10,000 rows");
    const lines = (await exported(page, "CSV")).bytes.toString().trimEnd().split("\r\n");
    expect([lines.length, lines.at(-1)]).toEqual([52_001, "2000,26"]);
  });
}

test("imported data reaches PostgreSQL, and all its rows are exported from there", async ({ playground, page }) => {
  await playground.open();
  await importFile(page, "days.csv", "day,open\n2024-03-10,true\n");
  // PostgreSQL has no column without a type, and no word in a column of integers.
  const odd = "CREATE TABLE odd (a, b INTEGER DEFAULT (sqlite_version())); INSERT INTO odd VALUES (1.5, 'word');";
  await importFile(page, "odd.sql", odd);
  await playground.writeSql("SELECT n, day, open, a, b FROM days, odd, generate_series(1, 12000) AS n ORDER BY n");
  await playground.runOn("PostgreSQL");
  await expect(playground.results).toContainText("stopped at 10,000 rows", { timeout: 150_000 });
  const rows = JSON.parse((await exported(page, "JSON")).bytes.toString());
  expect(rows.at(-1)).toEqual({ n: 12_000, day: "2024-03-10", open: true, a: 1.5, b: "word" });
  await expect(await playground.openTab("Log")).toContainText('does not get the default of "odd"."b"');
});

test("an export without end can be cancelled", async ({ playground, page }) => {
  await playground.open('text("SELECT a.id FROM sale a, sale b, sale c")');
  await expect(playground.results).toContainText("stopped at 10,000 rows");
  await chooseFromMenu(page, "Export", "CSV");
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect.poll(() => page.workers().filter((worker) => worker.url().startsWith("blob:")).length).toBeLessThan(2);
  await expect(playground.alert).toHaveCount(0);
});

test("the database is exported as a SQLite file, and its tables as DDL", async ({ playground, page }) => {
  await playground.open(`text("CREATE TABLE shelf (book_id INTEGER REFERENCES book (id))");
    text("CREATE VIEW cheap AS SELECT id FROM book");`);
  await chooseFromMenu(page, "Database", /^Keep changes/);
  await expect(page.getByText("Changes kept")).toBeVisible();
  await playground.write("deleteFrom(sales)");

  const database = new (await initSqlJs()).Database((await exported(page, "SQLite file")).bytes);
  expect(database.exec("SELECT count(*) FROM sale LEFT JOIN shelf USING (book_id)")[0].values).toEqual([[2000]]);
  const ddl = (await exported(page, "SQL Server")).bytes.toString();
  expect(ddl).toMatch(/CREATE TABLE book[^]*IDENTITY[^]*CREATE TABLE shelf[^]*\nCREATE VIEW cheap/);
});

test("an export has the grid's order, and the grid's rows where the code gives new ones each time", async ({
  playground,
  page,
}) => {
  const rows = async () => (await exported(page, "CSV")).bytes.toString().trimEnd().split("\r\n").slice(1);
  const sortByFirstColumn = () => playground.results.getByRole("columnheader", { name: /^n\b/ }).click();
  await playground.open('text("SELECT abs(random() % 1000000) AS n FROM sale LIMIT 5")');
  await sortByFirstColumn();
  const shown = await playground.cells.allInnerTexts();
  expect(shown).toEqual(shown.toSorted((a, b) => Number(a) - Number(b)));
  expect(await rows()).toEqual(shown);

  await playground.write('text("SELECT abs(random() % 1000000) AS n FROM sale, author LIMIT 10500")');
  await expect(playground.results).toContainText("stopped at 10,000 rows");
  const sorted = (await rows()).map(Number);
  expect(sorted).toHaveLength(10_500);
  expect(sorted).toEqual(sorted.toSorted((a, b) => a - b));

  await sortByFirstColumn();
  await sortByFirstColumn();
  const unsorted = await rows();
  await expect(page.getByText("The grid shows those of the file").first()).toBeVisible();
  await expect.poll(async () => (await playground.cells.allInnerTexts()).slice(0, 3)).toEqual(unsorted.slice(0, 3));
});
