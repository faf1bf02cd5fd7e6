import { expect, test } from "./support/playground.js";
import { confirmImport, pickForImport } from "./support/transfer.js";

test("a dump of PostgreSQL opens in the page, and its dialect can be chosen", async ({ playground, page }) => {
  await playground.open();
  const dialog = await pickForImport(page, "e2e/dumps/samples/pg_dump.sql");
  await expect(dialog.getByLabel("Written for")).toHaveValue("postgresql");
  await expect(dialog).toContainText("CREATE TRIGGER stamp");
  await dialog.getByLabel("Written for").selectOption("SQL Server");
  await expect(dialog.getByRole("alert")).toContainText("cannot be read as a script for SQL Server");
  await dialog.getByLabel("Written for").selectOption("PostgreSQL");
  await expect(dialog).toContainText("CREATE TRIGGER stamp");
  await confirmImport(page);

  await playground.write('import { staffed } from "./schema";\nselect(staffed);\n');
  await expect(playground.cells).toHaveText(["O'Neil", "1"]);
});
