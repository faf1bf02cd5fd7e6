import { mkdir, truncate, writeFile } from "node:fs/promises";
import { AxeBuilder } from "@axe-core/playwright";
import { expect, test } from "./support/playground.js";
import { chooseFromMenu, confirmImport, countStored, importFile, pickForImport } from "./support/transfer.js";

test("a messy header and 007 codes are imported whole, and completion knows the table", async ({
  playground,
  page,
}) => {
  await playground.open();
  const dialog = await pickForImport(page, "agents.csv", " Agent Code ,n,n,\n007,1,1.5,x\n12,2,9007199254740993.1,y\n");
  await expect(dialog.getByLabel("Type of column 1")).toHaveValue("text");
  await expect(dialog.getByLabel("Type of column 2")).toHaveValue("integer");
  await confirmImport(page);

  await playground.write('import { agents } from "./schema";\nselect(agents);\n');
  await expect(playground.cells).toHaveText(["007", "1", "1.5", "x", "12", "2", "9007199254740993.1", "y"]);
  await page.keyboard.type("select(agents.c.");
  await expect(page.locator(".suggest-widget")).toContainText("column_4");
  await page.locator(".suggest-widget").getByText("Agent Code").click();
  await expect(playground.cells).toHaveText(["007", "12"]);
});

test("names, types and questions can be changed in the preview", async ({ playground, page }) => {
  await playground.open();
  const dialog = await pickForImport(
    page,
    "x.csv",
    "day;price;note\n03/04/2024;1,5;<img onerror=x>\n05/06/2024;2,25;b\n",
  );
  await expect(dialog.getByRole("cell").nth(2)).toHaveText("<img onerror=x>");
  await dialog.getByRole("radio", { name: /day first/i }).click();
  await expect(dialog.getByRole("cell").first()).toHaveText("2024-04-03");
  await dialog.getByLabel("Table name").fill("prices");
  await dialog.getByLabel("Name of column 2").fill("cost");
  await dialog.getByLabel("Type of column 3").selectOption("integer");
  await expect(dialog.getByRole("alert")).toContainText("note");
  await expect(dialog.getByRole("button", { name: "Import" })).toBeDisabled();
  await dialog.getByLabel("Type of column 3").selectOption("Leave out");
  await confirmImport(page);

  await page.getByRole("button", { name: "Show the rows" }).click();
  await expect(playground.cells).toHaveText(["2024-04-03", "1.5", "2024-06-05", "2.25"]);
  await expect(playground.results).toContainText("cost");
});

test("data can be dropped on the page, or pasted", async ({ playground, page }) => {
  await playground.open();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['[{"a": 1}]'], "dropped.json"));
    return transfer;
  });
  await playground.editor.dispatchEvent("drop", { dataTransfer });
  await confirmImport(page);

  await page.evaluate(() => navigator.clipboard.writeText("b\tc\n2\t3\n"));
  await page.getByRole("heading", { name: "Aludel" }).click();
  await page.keyboard.press("ControlOrMeta+V");
  await page.getByLabel("Table name").fill("pasted");
  await confirmImport(page);

  await page.getByRole("button", { name: "Import" }).click();
  await page.getByLabel("Pasted data").fill("CREATE TABLE scripted (d);\nINSERT INTO scripted VALUES (4);");
  await page.getByRole("button", { name: "Preview" }).click();
  await confirmImport(page);

  await playground.writeSql("SELECT * FROM dropped, pasted, scripted");
  await expect(playground.cells).toHaveText(["1", "2", "3", "4"]);
});

test("a table that exists is changed only as the reader says, and that can be undone", async ({ playground, page }) => {
  await playground.open();
  await importFile(page, "pets.csv", "name\nRex\n");
  await playground.writeSql("SELECT name FROM pets");
  for (const [choice, names] of [
    ["Add the rows to it", ["Rex", "Tom"]],
    ["Replace", ["Tom"]],
  ] as const) {
    const dialog = await pickForImport(page, "pets.csv", "name\nTom\n");
    await expect(dialog).toContainText("already has “pets”");
    await expect(dialog.getByRole("button", { name: "Import" })).toBeDisabled();
    await dialog.getByRole("radio", { name: choice }).click();
    await confirmImport(page);
    await expect(playground.cells).toHaveText([...names]);
    await page.getByRole("button", { name: "Undo" }).click();
    await expect(playground.cells).toHaveText(["Rex"]);
  }
});

test("a table that is only declared is filled, and keeps its declaration", async ({ playground, page }) => {
  await playground.open();
  await chooseFromMenu(page, /^Workspace/, "New empty workspace");
  await playground.openTab("schema.ts");
  await playground.replaceText(`import { MetaData, t } from "aludel";
    export const pets = new MetaData().table("pets", { id: t.integer().primaryKey(), name: t.text() });`);
  await importFile(page, "pets.csv", "name\nRex\n");
  await expect(playground.editor).toContainText("primaryKey");
  await playground.writeSql("SELECT * FROM pets");
  await expect(playground.cells).toHaveText(["1", "Rex"]);
});

test("a script that fails halfway leaves nothing", async ({ playground, page }) => {
  await playground.open("select(func.count()).selectFrom(sales)");
  const dialog = await pickForImport(page, "bad.sql", "DELETE FROM sale;\nINSERT INTO nowhere VALUES (1);");
  await dialog.getByRole("button", { name: "Import" }).click();
  await expect(dialog.getByRole("alert")).toContainText(/Nothing was imported.*line 2/);
  await dialog.getByRole("button", { name: "Cancel" }).click();
  await page.reload();
  await expect(playground.cells).toHaveText(["2000"]);
});

test("the preview names the declaration, and a script rebuilds a table without emptying its child", async ({
  playground,
  page,
}) => {
  await playground.open();
  const dialog = await pickForImport(
    page,
    "sales.csv",
    "Export vom;24.12.2024;\nname;n;joined\nann;1;45322\nbob;2;45351\nTotal général;3;\n",
  );
  await expect(dialog).toContainText("Declared as sales2");
  await dialog.getByLabel("Store as date").click();
  await expect(dialog.getByRole("cell")).toHaveText(["ann", "1", "2024-01-31", "bob", "2", "2024-02-29"]);
  await dialog.getByRole("button", { name: "Cancel" }).click();

  const family = `CREATE TABLE parent (id INTEGER PRIMARY KEY); CREATE TABLE child (id INTEGER REFERENCES parent ON DELETE CASCADE);
    INSERT INTO parent VALUES (7); INSERT INTO child VALUES (7);`;
  const rebuild = `PRAGMA foreign_keys=OFF; BEGIN; CREATE TABLE next (id INTEGER PRIMARY KEY, name TEXT);
    INSERT INTO next SELECT id, 'a' FROM parent; DROP TABLE parent; ALTER TABLE next RENAME TO parent; COMMIT;`;
  await importFile(page, "family.sql", family);
  await importFile(page, "rebuild.sql", rebuild);
  await playground.writeSql("SELECT id, name FROM child JOIN parent USING (id)");
  await expect(playground.cells).toHaveText(["7", "a"]);
});

test("a SQLite file in WAL mode opens with a warning, and takes changes", async ({ playground, page }) => {
  await playground.open();
  await expect(await pickForImport(page, "e2e/browser/samples/wal.sqlite")).toContainText("-wal file");
  await confirmImport(page);
  await expect(playground.alert).toContainText("-wal file");
  await expect(playground.cells).toHaveText(["1", "first"]);

  await playground.writeSql("INSERT INTO note (body) VALUES ('second')");
  await chooseFromMenu(page, "Database", /^Keep changes/);
  await expect(page.getByText("Changes kept")).toBeVisible();
  await playground.openTab("query.ts");
  await expect(playground.cells).toHaveText(["1", "first", "2", "second"]);
});

test("a file past the limit, or of another kind, is refused", async ({ playground, page }, { outputDir }) => {
  await mkdir(outputDir, { recursive: true });
  await writeFile(`${outputDir}/huge.csv`, "");
  await truncate(`${outputDir}/huge.csv`, 200_000_001);
  await playground.open();
  const dialog = await pickForImport(page, `${outputDir}/huge.csv`);
  await expect(dialog.getByRole("alert")).toContainText("the limit is 200 MB");
  await page.keyboard.press("Escape");
  await pickForImport(page, "sheet.xlsx", "PK\x03\x04");
  await expect(dialog.getByRole("alert")).toContainText("The workbook is damaged");
});

test("a 50 MB import can be cancelled, and once stored is not copied by typing", async ({ playground, page }, {
  outputDir,
}) => {
  test.slow();
  const path = `${outputDir}/big.csv`;
  const row = (n: number): string => `${n},2024-01-${10 + (n % 19)},${n % 997}.25,${"some words ".repeat(7)}${n}\n`;
  await mkdir(outputDir, { recursive: true });
  await writeFile(path, `id,day,amount,note\n${Array.from({ length: 500_000 }, (_, n) => row(n)).join("")}`);
  await playground.open();

  const dialog = await pickForImport(page, path);
  await dialog.getByRole("button", { name: "Import" }).click();
  await dialog.getByRole("progressbar", { name: "Storing" }).waitFor();
  await dialog.getByRole("button", { name: "Cancel" }).click();
  await playground.writeSql("SELECT count(*) FROM big");
  await expect(playground.alert).toContainText("no such table");
  expect(await countStored(page, "databases")).toBe(0);

  await importFile(page, path);
  await expect(playground.cells).toHaveText(["500000"]);

  // A worker gets the database when it starts, so one that lasts has not been sent it again.
  await playground.openTab("query.ts");
  const counting = 'self.runs = (self.runs ?? 0) + 1; import { big } from "./schema";\n';
  await playground.write(`${counting}select(literal(self.runs)).selectFrom(big).limit(1) //`);
  for (const runs of ["1", "2", "3"]) {
    await expect(playground.cells).toHaveText([runs]);
    await page.keyboard.type("x");
  }
  expect(await countStored(page, "databases")).toBe(1);
});

test("axe finds no serious violation in the import dialog or the share panel", async ({ playground, page }) => {
  const check = async () => {
    for (const colorScheme of ["light", "dark"] as const) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
      const axe = new AxeBuilder({ page }).setLegacyMode().options({ iframes: false }).include("[role=dialog]");
      const serious = (await axe.analyze()).violations.filter(({ impact }) => /serious|critical/.test(impact!));
      expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    }
  };
  await playground.open();
  const dialog = await pickForImport(page, "x.csv", "day,code\n03/04/2024,007\n05/06/2024,\n");
  await expect(dialog.getByRole("button", { name: "Import" })).toBeEnabled();
  await check();
  await confirmImport(page);
  await page.getByRole("button", { name: "Share" }).click();
  await expect(page.getByText("Link copied")).toBeVisible();
  await check();
});

test("a workbook's chosen sheet and a Parquet file are imported", async ({ playground, page }) => {
  await playground.open();
  const dialog = await pickForImport(page, "src/files/binary/samples/sheets.xlsx");
  await dialog.getByRole("radio", { name: "Staff" }).click();
  await expect(dialog.getByRole("cell")).toHaveText(["Imke", "41"]);
  await dialog.getByLabel("Table name").fill("staff");
  await confirmImport(page);
  await importFile(page, "src/files/binary/samples/types.parquet");
  await playground.writeSql("SELECT name, word FROM staff, types WHERE small = 1");
  await expect(playground.cells).toHaveText(["Imke", "2024-01-01"]);
});
