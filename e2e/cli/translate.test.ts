import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { execute, MAIN, scratchFolders } from "../support/command.js";

const folder = scratchFolders()({
  "shop.sql": "CREATE TABLE order_item (id integer PRIMARY KEY, unit_count integer NOT NULL);",
  "schema.ts": `import { MetaData, t } from "aludel";
    export const items = new MetaData().table("order_item", { id: t.integer(), units: t.integer().named("unit_count") });`,
  "items.csv": "id,unit_count\n1,7\n",
  "halves.sql": "-- Whole halves\nSELECT i.unit_count / 2 AS half\nFROM order_item i;\n",
});

const aludel = (args: string, input = "") => execute(process.execPath, [MAIN, ...args.split(" ")], folder, input);

test("prints a file in the named dialects, by the types of a script's tables", async () => {
  const result = await aludel("translate halves.sql --from postgresql --to mysql --to mssql --schema shop.sql --check");
  expect(result).toMatchObject({ code: 0, stderr: "" });
  expect(result.stdout).toMatch(/^-- halves\.sql:2:1: MySQL\n[^;]* DIV 2[^;]*;\n\n-- halves\.sql:2:1: SQL Server\n/);
});

test("the TypeScript uses the names of a schema.ts, and aludel run runs it", async () => {
  const { stdout } = await aludel("translate halves.sql --from postgresql --to typescript --schema schema.ts");
  expect(stdout).toMatch(/import \{ items \} from "\.\/schema";\n\n\/\/ Whole halves\n[^]*i\.c\.units/);
  writeFileSync(join(folder, "halves.ts"), stdout);
  expect((await aludel("run halves.ts --data order_item=items.csv --json")).stdout).toBe('[{"half":3}]\n');
});

test("reads standard input and a data file's table, and keeps placeholders", async () => {
  const sql = "SELECT * FROM items WHERE id = ? AND unit_count > 2";
  const { stdout } = await aludel("translate - --from sqlite --schema items.csv", sql);
  expect(stdout.match(/^-- stdin:1:1: .*/gm)).toHaveLength(6);
  expect(stdout).toMatch(/SELECT items\.id, items\.unit_count\nFROM items\nWHERE items\.id = \$1.* > 2;/);
});

test("--check fails for what a dialect cannot run, and for what was not translated", async () => {
  const sql = "SELECT 1;\n  UPDATE order_item SET id = 1 RETURNING id;\nLISTEN news;";
  const args = "translate - --from postgresql --to mysql --schema shop.sql";
  const plain = await aludel(args, sql);
  expect(plain).toMatchObject({ code: 0, stdout: expect.stringMatching(/^-- not checked: .*LISTEN news$/m) });
  expect(plain.stderr).toMatch(/^stdin:3:1: differs: /m);
  const { code, stderr } = await aludel(`${args} --check`, sql);
  expect([code, stderr.match(/^stdin:\S+ MySQL: [a-z ]+/gm)]).toEqual([
    1,
    ["stdin:2:3: MySQL: unsupported", "stdin:3:1: MySQL: not checked"],
  ]);
  expect(await aludel(`${args} --check`, "-- nothing")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no statement"),
  });
});

test("a syntax error shows its line and a caret", async () => {
  expect(await aludel("translate - --from mysql", "SELECT 1;\r\n\tSELECT a FROM WHERE b;")).toEqual({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(/^stdin:2:16: SqlSyntaxError: .+\n {3}SELECT a FROM WHERE b;\n {17}\^\n$/),
  });
});
