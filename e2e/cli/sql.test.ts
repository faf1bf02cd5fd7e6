import { expect, test } from "vitest";
import { execute, MAIN, scratchFolders } from "../support/command.js";

const folderWith = scratchFolders();

const HEAD = `import { bindParam, insert, MetaData, select, t, update } from "aludel";
const users = new MetaData().table("users", { id: t.integer(), name: t.text() });\n`;

function sql(snippet: string, ...args: string[]) {
  return execute(process.execPath, [MAIN, "sql", "q.ts", ...args], folderWith({ "q.ts": snippet }));
}

test("prints each statement for the named dialects, without needing its tables", async () => {
  const snippet = `${HEAD}select(users.c.id).where(users.c.id.eq(7));`;
  expect(await sql(snippet, "--dialect", "postgresql", "--dialect", "mssql", "--check")).toEqual({
    code: 0,
    stdout:
      "-- q.ts:3: PostgreSQL\nSELECT users.id\nFROM users\nWHERE users.id = $1::INTEGER;\n-- id_1 = 7\n\n" +
      "-- q.ts:3: SQL Server\nSELECT users.id\nFROM users\nWHERE users.id = @id_1;\n-- id_1 = 7\n",
    stderr: "",
  });
  expect((await sql(snippet)).stdout.match(/^SELECT/gm)).toHaveLength(7);
  expect((await sql(snippet, "--check")).stdout).not.toContain("DuckDB");
});

test("--check exits 1 only where a named dialect cannot run a statement", async () => {
  const snippet = `${HEAD}update(users).values({ name: "a" }).returning(users.c.id);`;
  expect(await sql(snippet, "--dialect", "mysql")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("-- unsupported: "),
  });
  expect(await sql(snippet, "--dialect", "sqlite", "--check")).toMatchObject({ code: 0 });
  expect(await sql(snippet, "--dialect", "sqlite", "--dialect", "mysql", "--check")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^q\.ts:3: MySQL: .*RETURNING/),
  });
});

test("prints a caveat as a comment, which does not fail --check", async () => {
  const snippet = `${HEAD}select(users.c.id).where(users.c.name.eq("a"));`;
  const { code, stdout } = await sql(snippet, "--dialect", "sqlite", "--dialect", "mysql", "--check");
  expect([code, stdout.match(/^-- (q\.ts.*|caveat \S+ \w+)/gm)]).toEqual([
    0,
    ["-- q.ts:3: SQLite", "-- q.ts:3: MySQL", "-- caveat (collation): MySQL"],
  ]);
});

test("SQL text is never shown as checked", async () => {
  const snippet = 'import { text } from "aludel";\ntext("SELECT 1::int");';
  expect(await sql(snippet, "--dialect", "mssql", "--check")).toEqual({
    code: 0,
    stdout: expect.stringMatching(/^-- not checked: .*SQL Server may not accept it: SELECT 1::int$/m),
    stderr: "warning: q.ts:2: The SQL text in this statement was not checked.\n",
  });
});

test("--check fails where there is nothing to check", async () => {
  expect(await sql(`${HEAD}const unused = select(users);`, "--check")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no statement"),
  });
});

test("prints what goes through the engine, once for a loop", async () => {
  const snippet = `${HEAD}import { createTable } from "aludel";\nimport { engine } from "playground";\ncreateTable(users);
    for (const id of [1, 2]) await engine.execute(insert(users), { id });
    await engine.execute(select(users.c.name).where(users.c.id.eq(bindParam("x"))), { x: 2 });`;
  const { code, stdout } = await sql(snippet, "--dialect", "mysql");
  expect([code, stdout.match(/^(-- .*|CREATE|INSERT|SELECT)/gm)]).toEqual([
    0,
    ["-- q.ts:5: MySQL", "CREATE", "-- q.ts:6: MySQL", "INSERT", "-- id = 1", "-- q.ts:7: MySQL", "SELECT", "-- x = 2"],
  ]);
});
