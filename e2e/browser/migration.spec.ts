import { SAMPLE_SCHEMA } from "../../src/playground/common/sample-schema.js";
import { expect, test } from "./support/playground.js";
import { chooseFromMenu } from "./support/transfer.js";

test("a changed schema.ts shows its migration, which is applied and undone", async ({ playground, page }) => {
  const migration = playground.region("Migration");
  await playground.open("select(func.count(authors.c.land));");
  await playground.openTab("schema.ts");
  await playground.replaceText(SAMPLE_SCHEMA.replace("country:", "land:"));
  await expect(migration).toContainText("Drop the column author.country loses data");
  await expect(migration.getByRole("button", { name: "Apply, and lose data" })).toBeVisible();
  await expect(playground.region("Oracle")).toContainText(/ALTER TABLE.*DROP/s);

  await migration.getByLabel("Was author.country renamed?").selectOption("author.land");
  await expect(playground.region("PostgreSQL")).toContainText("RENAME COLUMN");
  await migration.getByRole("button", { name: "Apply the migration" }).click();
  await expect(playground.cells).toHaveText([/^2\d$/]);
  await expect(migration).toHaveCount(0);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(playground.alert).toContainText("no such column");
  await expect(migration).toContainText("differ");
});

test("a table that kept code dropped stays away, and schema.ts can follow", async ({ playground, page }) => {
  const migration = playground.region("Migration");
  await playground.open();
  await playground.writeSql("DROP TABLE sale;");
  await expect(playground.results).toContainText("Done");
  await chooseFromMenu(page, "Database", /^Keep changes/);
  await expect(migration).toContainText("differ");
  await page.reload();
  await playground.writeSql("SELECT count(*) FROM sale");
  await expect(playground.alert).toContainText("no such table: sale");

  await migration.getByRole("button", { name: "Update schema.ts" }).click();
  await expect(migration).toHaveCount(0);
  await page.getByRole("button", { name: "Undo" }).click();
  await migration.getByRole("button", { name: "Show the migration" }).click();
  await expect(playground.region("MySQL")).toContainText("CREATE TABLE sale");
  await migration.getByRole("button", { name: "Apply the migration" }).click();
  await expect(playground.cells).toHaveText(["0"]);
});
