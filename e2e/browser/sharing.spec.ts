import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { expect, test } from "./support/playground.js";
import { listen } from "./support/server.js";
import { countStored, downloadOf, importFile } from "./support/transfer.js";

async function share(page: Page): Promise<string> {
  await page.getByRole("button", { name: "Share" }).click();
  await expect(page.getByText("Link copied")).toBeVisible();
  return page.evaluate(() => navigator.clipboard.readText());
}

test("a link holds every file, and opens beside the reader's own work", async ({ playground, page }) => {
  await playground.open();
  await playground.write('import { word } from "./schema"; select(literal(word))');
  await playground.openTab("schema.ts");
  await playground.replaceText('export const word = "naïve 🙂";');
  const link = await share(page);
  await expect(page.getByRole("button", { name: "Download the workspace" })).toHaveCount(0);
  await page.keyboard.press("Escape");
  await playground.replaceText('export const word = "mine";');

  await page.goto(`${link}).`);
  await expect(playground.cells).toHaveText(["naïve 🙂"]);
  await page.getByRole("button", { name: /^Workspace/ }).click();
  await page.getByRole("menuitemradio").last().click();
  await expect(playground.cells).toHaveText(["mine"]);
});

test("both ends are told that imported data is not in a link", async ({ playground, page }) => {
  await playground.open();
  await importFile(page, "pets.csv", "name\nRex\n");
  const link = await share(page);
  await expect(page.getByRole("dialog")).toContainText("Imported data and kept changes are not in the link");
  await page.goto(link);
  await expect(playground.alert).toContainText("a link does not carry");
});

test("a link too long for chat comes with an offer to download the workspace", async ({ playground, page }) => {
  const noise = Array.from({ length: 60 }, (_, n) => createHash("sha256").update(`${n}`).digest("hex")).join("");
  await playground.open(`// ${noise}`);
  await share(page);
  await expect(page.getByRole("dialog")).toContainText("too long for chat");
  const { name } = await downloadOf(page, () => page.getByRole("button", { name: "Download the workspace" }).click());
  expect(name).toBe("From a link.aludel");
});

test("a link that is cut short, too large or too new is refused, and says which", async ({ playground, page }) => {
  await playground.open('select(literal("mine"))');
  const link = await share(page);
  const huge = deflateSync(Buffer.alloc(50_000_000, " ")).toString("base64url");
  const faults = [
    [link.slice(0, -200), "cut short"],
    [link.slice(0, -2), "cut short"],
    [`${playground.url}#share=`, "cut short"],
    [`${playground.url}#share=1.${huge}`, "more than 1 MB"],
    [link.replace("share=2", "share=3"), "newer version"],
  ];
  for (const [address, words] of faults) {
    await page.goto(address);
    await expect(playground.alert).toContainText(words);
    await expect(playground.cells).toHaveText(["mine"]);
    await page.getByRole("button", { name: "Dismiss" }).click();
  }
});

test("an embed runs in another site's page, and leads to the playground", async ({ playground, page, context }) => {
  await playground.open('select(literal("embedded"))');
  await share(page);
  const html = await page.getByRole("textbox", { name: "The HTML" }).inputValue();
  const site = await listen((_request, response) => response.writeHead(200, { "content-type": "text/html" }).end(html));
  try {
    await page.goto(site.url);
    const frame = page.frameLocator("iframe");
    await expect(frame.getByRole("cell")).toHaveText(["embedded"]);
    await expect(frame.getByRole("button", { name: "Share" })).toHaveCount(0);
    const [opened] = await Promise.all([context.waitForEvent("page"), frame.getByText("Open in Aludel").click()]);
    await expect(opened.getByRole("button", { name: "Share" })).toBeVisible();
    await expect(opened.getByRole("cell")).toHaveText(["embedded"]);
  } finally {
    site.close();
  }
});

test("an embed leaves the reader's workspaces alone", async ({ playground, page }) => {
  await playground.open();
  await playground.write('select(literal("mine"))');
  await page.goto(`${playground.url}?embed#code=1`);
  await playground.write('select(literal("passing"))');
  await expect(playground.cells).toHaveText(["passing"]);
  await playground.open();
  await expect(playground.cells).toHaveText(["mine"]);
  expect(await countStored(page, "workspaces")).toBe(1);
});
