import { readFileSync } from "node:fs";
import { parseExamples } from "../../src/playground/state/examples/parse.js";
import { expect, test } from "./support/playground.js";

const groups = parseExamples(readFileSync("src/playground/state/examples/examples.md", "utf8"));
const examples = groups.flatMap((group) => group.examples);

// The editor draws only the lines in view, and their errors with them.
test.use({ viewport: { width: 1440, height: 2000 } });

test("every example runs on SQLite and type-checks in the editor", async ({ playground, page }) => {
  test.slow();
  await playground.open();
  for (const { name, query } of examples.filter(({ sql }) => !sql)) {
    await test.step(name, async () => {
      // One known type error at the top shows when the checker has been through the text.
      await playground.replaceText(`export const planted: string = 1;\n${query}`);
      await expect(page.locator(".squiggly-error")).toHaveCount(1);
      await expect(playground.results).toContainText(/ms/);
      await expect(playground.alert).toHaveCount(0);
      await playground.replaceText("// nothing");
      await expect(page.locator(".squiggly-error")).toHaveCount(0);
      await expect(playground.results).toContainText("No result");
    });
  }
});

test("every example in SQL is detected, translated whole, and gives rows", async ({ playground }) => {
  await playground.open();
  for (const { name } of examples.filter(({ sql }) => sql)) {
    await playground.openExample(name);
    await expect(playground.results).toContainText(`translated from ${/Translate (.+)'s/.exec(name)[1]}`);
    await expect(playground.cells.first()).toBeVisible();
    await expect(playground.region("TypeScript")).toContainText("select(");
    await expect(playground.region("SQL Server")).not.toContainText("not translated");
    await expect(playground.alert).toHaveCount(0);
  }
});
