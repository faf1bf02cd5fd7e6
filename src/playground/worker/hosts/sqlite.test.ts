import { expect, test } from "vitest";
import { engineOver } from "../../../engine/engine.js";
import { createEngine, MetaData, select, t, text } from "../../../index.js";
import { splitIntoParts } from "../script/parts.js";
import { asWritten } from "../script/renderings.js";
import { withScriptConnection } from "../script/transactions.js";
import { watched } from "./drivers.js";
import { openSqlite } from "./sqlite.js";

const TABLES = [
  "CREATE TABLE parent (id INTEGER PRIMARY KEY)",
  "CREATE TABLE child (id INTEGER PRIMARY KEY, parent_id REFERENCES parent ON DELETE CASCADE)",
  "INSERT INTO parent VALUES (1)",
  "INSERT INTO child VALUES (1, 1)",
];
const REBUILD = `CREATE TABLE next (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO next (id) SELECT id FROM parent;
  DROP TABLE parent; ALTER TABLE next RENAME TO parent;`;

async function startRun() {
  const source = createEngine("sqlite://");
  for (const statement of TABLES) await source.execute(text(statement));
  const database = await openSqlite(await source.export());
  const sent = new Set<string>();
  const engine = engineOver(watched(await database.begin(), { capsRows: false, sent }));
  const children = async () => {
    const copy = createEngine("sqlite://", { data: await database.snapshot() });
    return (await copy.execute(text("SELECT id FROM child ORDER BY id"))).scalars();
  };
  const runScript = (script: string) =>
    withScriptConnection(engine, "sqlite", async (conn, send) => {
      for (const { sql } of splitIntoParts(script, "sqlite"))
        await send(sql, () => conn.execute(asWritten(sql)).then(() => {}));
    });
  return { engine, children, runScript, undo: () => engine.dispose().then(() => database.undo(sent)) };
}

// Each list is what the sqlite3 shell leaves, with foreign keys on.
test.each([
  [`PRAGMA foreign_keys=OFF; BEGIN; ${REBUILD} COMMIT; PRAGMA foreign_keys=ON;`, [1]],
  [`PRAGMA foreign_keys = 0; ${REBUILD}`, [1]],
  [`BEGIN; PRAGMA foreign_keys=OFF; ${REBUILD} COMMIT;`, []],
  ["PRAGMA foreign_keys=OFF; PRAGMA foreign_keys=ON; DELETE FROM parent", []],
  ["SAVEPOINT a; UPDATE child SET id = 2; RELEASE a", [2]],
  ["SAVEPOINT a; UPDATE child SET id = 2; RELEASE a; BEGIN; DELETE FROM child; ROLLBACK", [2]],
  ["SAVEPOINT a; SAVEPOINT b; UPDATE child SET id = 2; RELEASE b", [1]],
  ["SAVEPOINT a; UPDATE child SET id = 2; ROLLBACK TO a; INSERT INTO child VALUES (3, 1); RELEASE a", [1, 3]],
  ["INSERT INTO child VALUES (2, 1); BEGIN; DELETE FROM child", [1, 2]],
  ["BEGIN; PRAGMA defer_foreign_keys=ON; INSERT INTO child VALUES (2, 2); INSERT INTO parent VALUES (2); END", [1, 2]],
  ["WITH gone AS (SELECT 1) DELETE FROM child WHERE id IN gone", []],
])("a script commits what sqlite3 would, and is undone: %s", async (script, expected) => {
  const { children, runScript, undo } = await startRun();
  await runScript(script);
  expect(await children()).toEqual(expected);
  await undo();
  expect(await children()).toEqual([1]);
});

test("a key that is still broken at COMMIT fails the script", async () => {
  const { runScript } = await startRun();
  const script = "BEGIN; PRAGMA defer_foreign_keys=ON; INSERT INTO child VALUES (2, 2); COMMIT";
  await expect(runScript(script)).rejects.toThrow("FOREIGN KEY constraint failed");
});

test("a setting takes effect where the engine has only just begun a transaction", async () => {
  const { engine, children } = await startRun();
  await engine.begin(async (conn) => {
    await conn.execute(text("PRAGMA foreign_keys = OFF"));
    await conn.execute(text("DELETE FROM parent"));
  });
  expect(await children()).toEqual([1]);
});

test("a statement that rolls its transaction back leaves earlier commits", async () => {
  const { engine, children } = await startRun();
  await engine.execute(text("INSERT INTO child VALUES (2, 1)"));
  await expect(engine.execute(text("INSERT OR ROLLBACK INTO child VALUES (2, 1)"))).rejects.toThrow("UNIQUE");
  expect(await children()).toEqual([1, 2]);
});

test("days are compared by their values through a watched connection", async () => {
  const { engine, runScript } = await startRun();
  await runScript("CREATE TABLE visit (day DATE); INSERT INTO visit VALUES ('2024-02-29')");
  const visits = new MetaData().table("visit", { day: t.date() });
  expect((await engine.execute(select(visits).where(visits.c.day.eq("2024-02-29")))).all()).toHaveLength(1);
});
