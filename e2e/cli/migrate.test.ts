import { cpSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { createEngine, text } from "../../src/index.js";
import { scratchDatabase } from "../servers/scratch.js";
import { hasServer } from "../servers/servers.js";
import { execute, MAIN, root, scratchFolders, writeFiles } from "../support/command.js";

const newFolder = scratchFolders();
const schema = (columns: string) => ({
  "schema.ts": `import { MetaData, t } from "aludel";\nnew MetaData().table("pet", { id: t.integer().primaryKey(), ${columns} });`,
});

async function migrate(folder: string, url: string, ...args: string[]) {
  const { code, stdout, stderr } = await execute(process.execPath, [MAIN, "migrate", ...args, "--url", url], folder);
  return `${code} ${stdout}${stderr}`;
}

async function countIn(url: string, table: string) {
  await using engine = createEngine(url);
  return Number((await engine.execute(text(`SELECT count(*) FROM ${table}`))).scalar());
}

test("a SQLite file goes from nothing through a rename", async () => {
  const folder = newFolder(schema("name: t.string(9)"));
  const run = (...args: string[]) => migrate(folder, "pets.db", ...args);
  expect(await run("check")).toMatch(/^1 .*Add the table pet/);
  expect(await run("new", "first pets")).toMatch(/^0 Wrote migrations.0001_first_pets\.sql/);
  expect(await run("new", "again")).toMatch(/^1 .*would repeat/);
  writeFiles(folder, {
    "migrations/0002_rows.sql": "INSERT INTO pet (name) VALUES ('Rex');",
    ...schema("title: t.string(20)"),
  });
  expect(await Promise.all([run("up"), run("up")])).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^0 Applied 0001.*\nApplied 0002/),
      expect.stringMatching(/^0 Nothing to apply/),
    ]),
  );
  expect(await run("new", "title")).toMatch(/^1 .*Drop the column pet\.name.*--allow-data-loss/s);
  expect(await run("new", "title", "--rename", "pet.name=pet.title")).toMatch(/^0 Wrote/);
  writeFiles(folder, { "migrations/0004_bad.sql": "DELETE FROM pet;\nSELECT nothing_here;" });
  expect(await migrate(folder, "sqlite:///pets.db", "up")).toMatch(
    /^1 Applied 0003.*0004_bad\.sql:2: .*Nothing of 0004_bad\.sql was applied/s,
  );
  expect(await run("check")).toMatch(/^0 The database matches/);
  await using engine = createEngine("sqlite://", { data: readFileSync(join(folder, "pets.db")) });
  expect((await engine.execute(text("SELECT title FROM pet"))).scalars()).toEqual(["Rex"]);
  expect(readdirSync(folder).toSorted()).toEqual(["migrations", "pets.db", "schema.ts"]);
});

test("format 1 is read, and a file that was edited, lost or put too early is reported", async () => {
  const folder = newFolder();
  cpSync(join(root, "e2e/migrations/samples/format-1"), folder, { recursive: true });
  const [status, path] = [() => migrate(folder, "pets.db", "status"), join(folder, "migrations/0002_pets.sql")];
  const sql = readFileSync(path, "utf8");
  writeFiles(folder, { "migrations/0002_pets.sql": sql.replaceAll("\n", "\r\n") });
  expect(await status()).toMatch(/^0 0002_pets\.sql {2}applied/);
  writeFiles(folder, { "migrations/0002_pets.sql": sql.replace("name", "title"), "migrations/0001_early.sql": "" });
  expect(await status()).toMatch(/^1 0001_early\.sql +out of order\n0002_pets\.sql +edited/);
  rmSync(path);
  expect(await migrate(folder, "pets.db", "up")).toMatch(/^1 .*its file is missing/);
  renameSync(join(folder, "migrations/0001_early.sql"), path);
  writeFiles(folder, { "migrations/0002_pets.sql": sql.replace("format 1", "format 2") });
  expect(await status()).toMatch(/^1 .*needs a newer Aludel/);
});

const TRIGGERS = {
  postgresql: `CREATE FUNCTION noted() RETURNS trigger AS $$ BEGIN INSERT INTO log VALUES (1); RETURN NEW; END $$ LANGUAGE plpgsql;
    CREATE TRIGGER noted AFTER INSERT ON pet FOR EACH ROW EXECUTE FUNCTION noted(); SELECT pg_sleep(1);`,
  mysql:
    "CREATE TRIGGER noted AFTER INSERT ON pet FOR EACH ROW BEGIN IF 1 THEN INSERT INTO log VALUES (1); END IF; END; DO sleep(1);",
};

describe.each(["postgresql", "mysql", "mariadb"] as const)("%s", (kind) => {
  test.skipIf(!hasServer(kind))("two runs apply once, and a failed file can be mended", async () => {
    const database = await scratchDatabase(kind);
    onTestFinished(() => database.stop());
    const folder = newFolder(schema("name: t.string(9)"));
    const run = (...args: string[]) => migrate(folder, database.url, ...args);
    expect(await run("new", "pets")).toMatch(/^0 Wrote/);
    const trigger = TRIGGERS[kind === "postgresql" ? kind : "mysql"];
    writeFiles(folder, {
      "migrations/0002_log.sql": `CREATE TABLE log (n INT);\n${trigger}\nINSERT INTO pet (name) VALUES ('a;b');`,
    });
    const both = await Promise.all([run("up"), run("up")]);
    expect(both.map((each) => each.slice(0, 9)).toSorted()).toEqual(["0 Applied", "0 Nothing"]);
    expect(await countIn(database.url, "log")).toBe(1);

    const third = (last: string) => ({
      "migrations/0003_more.sql": `CREATE TABLE more (n INT);\nINSERT INTO more VALUES (1);\n${last};`,
    });
    writeFiles(folder, third("INSERT INTO nowhere VALUES (1)"));
    expect(await run("up")).toMatch(
      kind === "postgresql"
        ? /^1 .*:3: .*Nothing of 0003/s
        : /^1 .*:3: .*1 of its 3 statements have run.*from line 2 on/s,
    );
    writeFiles(folder, third("DROP TABLE log"));
    expect(await run("up")).toMatch(/^0 Applied 0003/);
    expect(await countIn(database.url, "more")).toBe(1);
  });
});
