// Each sample is what a reader may have stored. A sample is never changed: a new version of a format adds one.
import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { expect, type Playground, test } from "./support/playground.js";
import { countStored, pickForImport } from "./support/transfer.js";

const sample = (name: string): Buffer => readFileSync(new URL(`samples/${name}`, import.meta.url));

/** Puts a version's sample into the browser's storage, beside a record of a version that is yet to come. */
async function plantRecords(playground: Playground, version: number): Promise<void> {
  const { page } = playground;
  const record = JSON.parse(sample(`stored-${version}.json`).toString());
  const database = [...unzipSync(sample(`workspace-${version}.aludel`))["database.sqlite"]];
  await page.goto(`${playground.url}manifest.webmanifest`);
  await page.evaluate(
    ([saved, bytes]) => {
      const opening = indexedDB.open("aludel", 1);
      opening.onupgradeneeded = () => {
        const workspaces = opening.result.createObjectStore("workspaces");
        workspaces.put(saved, saved.workspace.id);
        workspaces.put({ version: 3 }, "later");
        opening.result.createObjectStore("databases").put(new Blob([new Uint8Array(bytes)]), saved.workspace.database);
      };
      return new Promise((resolve) => (opening.onsuccess = () => resolve(null)));
    },
    [record, database],
  );
}

test("a link of version 1 opens", async ({ playground, page }) => {
  await page.goto(playground.url + sample("link-1.txt").toString().trim());
  await expect(playground.cells).toHaveText(["Zoë"]);
  await playground.openTab("query.sql");
  await expect(playground.cells).toHaveText(["0"]);
  await expect(playground.writtenFor).toHaveValue("as-written");
});

test("a workspace file of version 1 opens", async ({ playground, page }) => {
  await playground.open();
  await pickForImport(page, "Pets.aludel", sample("workspace-1.aludel"));
  await expect(playground.cells).toHaveText(["Zoë"]);
  await playground.openTab("query.sql");
  await expect(playground.writtenFor).toHaveValue("as-written");
});

test("a stored workspace of version 1 opens, and one of a later version is left alone", async ({
  playground,
  page,
}) => {
  await plantRecords(playground, 1);
  await playground.open();
  await expect(playground.cells).toHaveText(["Zoë"]);
  await playground.openTab("query.sql");
  await expect(playground.writtenFor).toHaveValue("as-written");
  await playground.openExample("Window functions");
  await expect.poll(() => countStored(page, "workspaces")).toBe(3);
});

test("a journal entry of version 1 opens", async ({ playground, page }) => {
  await page.goto(`${playground.url}manifest.webmanifest`);
  await page.evaluate((entry) => localStorage.setItem("aludel.journal.w1", entry), sample("stored-1.json").toString());
  await playground.open();
  await expect(playground.editor).toContainText("select(pets)");
  // Its database never reached storage, so it has the one that it began with.
  await expect(playground.results).toContainText("0 rows");
});

test("a stored workspace, a link and a workspace file of version 2 open, with their dialect", async ({
  playground,
  page,
}) => {
  await plantRecords(playground, 2);
  await playground.open();
  await expect(playground.cells).toHaveText(["Zoë!"]);
  await page.goto(playground.url + sample("link-2.txt").toString().trim());
  await expect(playground.results).toContainText(/0 rows.*translated from SQL Server/);
  await pickForImport(page, "Pets.aludel", sample("workspace-2.aludel"));
  await expect(playground.cells).toHaveText(["Zoë!"]);
  await expect(playground.writtenFor).toHaveValue("mssql");
});
