import { readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { ALL_DATABASES } from "../../src/databases/all.js";
import { parseExamples } from "../../src/playground/state/examples/parse.js";
import { expect, test, type Playground } from "./support/playground.js";

const examples = parseExamples(readFileSync("src/playground/features/compare/comparisons.md", "utf8")).flatMap(
  (group) => group.examples,
);

async function openComparison({ page }: Playground) {
  await page.getByRole("button", { name: "Compare dialects" }).click();
  const dialog = page.getByRole("dialog", { name: "Compare dialects" });
  await expect(dialog.getByRole("table").getByRole("button")).toHaveCount(examples.length * ALL_DATABASES.length);
  return dialog;
}

test("the table is the manual's, and loads only when it is asked for", async ({ playground, page }) => {
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await playground.open();
  await expect(playground.cells.first()).toBeVisible();
  expect(requests.filter((url) => url.includes("CompareDialog"))).toEqual([]);

  const dialog = await openComparison(playground);
  expect(requests.filter((url) => url.includes("CompareDialog"))).not.toEqual([]);
  const manual = readFileSync("docs/dialects.md", "utf8");
  for (const { name } of examples) {
    const row = dialog.getByRole("row").filter({ has: page.getByRole("rowheader", { name, exact: true }) });
    const cells = (await row.getByRole("cell").allTextContents()).join(" | ").replaceAll("as written", "✓");
    expect(manual).toContain(`| ${name} | ${cells} |`);
  }
  await page.keyboard.press("Escape");
  await expect(page.getByRole("button", { name: "Compare dialects" })).toBeFocused();
});

test("a cell opens its example and its dialect's pane", async ({ playground, page }) => {
  await playground.open();
  await page.getByRole("button", { name: "Enlarge the output" }).click();
  const dialog = await openComparison(playground);
  await dialog.getByRole("button", { name: "NULLS LAST on MariaDB: rewritten" }).click();
  await expect(dialog).toHaveCount(0);
  await expect(playground.editor).toContainText("nullsLast");
  await expect(playground.region("MariaDB").getByRole("note")).toContainText("NULLS LAST");
});

test("a card of the gallery opens its example", async ({ playground }) => {
  await playground.open();
  const dialog = await openComparison(playground);
  await dialog.getByRole("tab", { name: "Gallery" }).click();
  await expect(dialog.getByRole("listitem")).toHaveCount(examples.length);
  await dialog.getByRole("button", { name: "Upsert" }).click();
  await expect(playground.region("Oracle")).toContainText("MERGE");
});

test("every example type-checks in the editor, and runs or is refused", async ({ playground, page }) => {
  await playground.open();
  for (const { name, query } of examples) {
    await test.step(name, async () => {
      // One known type error at the top shows when the checker has been through the text.
      await playground.replaceText(`export const planted: string = 1;\n${query}`);
      await expect(page.locator(".squiggly-error")).toHaveCount(1);
      await expect(playground.region("SQLite").locator(".verdicts")).toContainText(/ran|will not run/);
      await expect(playground.alert).toHaveCount(0);
      await playground.replaceText("// nothing");
      await expect(page.locator(".squiggly-error")).toHaveCount(0);
      await expect(playground.results).toContainText("No result");
    });
  }
});

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 390],
] as const) {
  test(`it fits and passes axe in the ${colorScheme} theme at ${width} pixels`, async ({ playground, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 844 });
    await playground.open();
    const dialog = await openComparison(playground);
    for (const name of ["Table", "Gallery"]) {
      await dialog.getByRole("tab", { name }).click();
      const panel = dialog.getByRole("tabpanel", { name });
      expect(await panel.evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
      const axe = new AxeBuilder({ page }).include(".compare").setLegacyMode().options({ iframes: false });
      expect((await axe.analyze()).violations.map(({ id }) => id)).toEqual([]);
    }
  });
}
