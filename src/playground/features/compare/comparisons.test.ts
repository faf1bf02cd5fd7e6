import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { resolveAmong, SnippetRunner } from "../../../snippet/runner.js";
import { isStatement, type Statement } from "../../../sql/builders/statement.js";
import { SAMPLE_SCHEMA } from "../../common/sample-schema.js";
import { DIALECTS, TITLES } from "../../protocol/databases.js";
import { renderAll } from "../../worker/report/render.js";
import { COMPARISONS } from "./comparisons.js";
import { supportOf } from "./support.js";

async function renderingsOf(query: string) {
  const statements: Statement[] = [];
  const runner = new SnippetRunner({
    resolve: resolveAmong({ "schema.ts": SAMPLE_SCHEMA }),
    onValue(value) {
      if (isStatement(value)) statements.push(value);
    },
  });
  await runner.load({ file: "query.ts", source: query });
  expect(statements).toHaveLength(1);
  const renderings = renderAll(statements[0]!, undefined);
  return DIALECTS.map((dialect) => renderings[dialect]!);
}

test.each(COMPARISONS)("the databases part ways over $name", async ({ query }) => {
  const renderings = await renderingsOf(query);
  const spellings = new Set(renderings.map((rendering) => rendering.kind === "sql" && rendering.inline?.sql));
  // Either they get different notes, or each has SQL of its own, apart from two pairs of relatives.
  expect(new Set(renderings.map(supportOf)).size > 1 || spellings.size >= DIALECTS.length - 2).toBe(true);
});

test("docs/dialects.md has the table that compiling gives", async () => {
  const rows = [
    ["Feature", ...DIALECTS.map((dialect) => TITLES[dialect])],
    ["---", ...DIALECTS.map(() => "---")],
  ];
  for (const { name, query } of COMPARISONS) {
    const supports = (await renderingsOf(query)).map(supportOf);
    rows.push([name, ...supports.map((support) => (support === "as written" ? "✓" : support))]);
  }
  const table = rows.map((cells) => `| ${cells.join(" | ")} |\n`).join("");
  const path = "docs/dialects.md";
  const current = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  const wanted = current.replace(/^\| Feature .*\n(\|.*\n)*/m, () => table);
  expect(wanted).toContain(table);
  // `vitest run -u` writes the table.
  await expect(wanted).toMatchFileSnapshot(`../../../../${path}`);
});
