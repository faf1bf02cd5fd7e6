// Databases in files, used by several connections and several processes.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  createEngine,
  DatabaseError,
  func,
  insert,
  MetaData,
  select,
  StaleDataError,
  t,
  text,
  update,
} from "../../src/index.js";
import { Model, Session } from "../../src/orm/index.js";
import { root, succeed } from "../support/command.js";
import { hasNativeSqlite, scratchFile } from "./sqlite-file.js";

const metadata = new MetaData();
const counters = metadata.table("counter", {
  id: t.integer().primaryKey(),
  n: t.integer(),
  at: t.dateTime(),
  revision: t.integer(),
});
class Counter extends Model(counters, { version: "revision" }) {}

async function opened(options = "") {
  const file = await scratchFile();
  const engine = createEngine(file.url + options);
  onTestFinished(() => engine.dispose().then(() => file.stop()));
  await metadata.createAll(engine);
  await engine.execute(
    insert(counters),
    [1, 2].map((id) => ({ id, n: 0, revision: 1 })),
  );
  const counts = async () => (await engine.execute(select(counters.c.n).orderBy(counters.c.id))).scalars();
  return { ...file, engine, counts };
}

/** Another process, in which `engine` has the same database open. */
function program(url: string, code: string) {
  const source = `import { createEngine, text } from ${JSON.stringify(pathToFileURL(join(root, "dist/index.js")))};
    const engine = createEngine(${JSON.stringify(url)}); ${code}`;
  return ["--input-type=module", "-e", source];
}

const raise = (id: number) =>
  update(counters)
    .values({ n: counters.c.n.add(1) })
    .where(counters.c.id.eq(id));

describe.skipIf(!hasNativeSqlite())("SQLite", () => {
  test("a reader does not wait for a writer, and a writer waits without blocking the process", async () => {
    const { engine, counts } = await opened();
    expect((await engine.execute(text("PRAGMA journal_mode"))).scalar()).toBe("wal");
    const first = await engine.connect();
    await first.execute(raise(1));
    const second = engine.execute(raise(1));
    expect(await counts()).toEqual([0, 0]);
    await first.commit();
    await second;
    expect(await counts()).toEqual([2, 0]);
  });

  test("a writer gives up after the busy timeout", async () => {
    const { engine } = await opened("?busyTimeout=20");
    await (await engine.connect()).execute(raise(1));
    await expect(engine.execute(raise(2))).rejects.toMatchObject({ code: "SQLITE_BUSY" });
  });

  test("a transaction can write after another's commit, unless that changed what it has read", async () => {
    const { engine, counts } = await opened();
    const readThenWrite = (changed: number) =>
      engine.begin(async (conn) => {
        const n = (await conn.execute(select(counters.c.n).where(counters.c.id.eq(1)))).scalar();
        await engine.execute(raise(changed));
        await conn.execute(
          update(counters)
            .values({ n: n + 10 })
            .where(counters.c.id.eq(1)),
        );
      });
    await readThenWrite(2);
    await expect(readThenWrite(1)).rejects.toMatchObject({ code: "SQLITE_BUSY_SNAPSHOT" });
    expect(await counts()).toEqual([11, 1]);
  });

  test("of two sessions that edit one row, the second is told", async () => {
    const { engine, counts } = await opened();
    const sessions = [1, 1, 2].map((id) => ({ id, session: new Session(engine) }));
    for (const [index, { id, session }] of sessions.entries()) (await session.get(Counter, id)).n = index + 1;
    await sessions[0].session.commit();
    await expect(sessions[1].session.commit()).rejects.toThrow(StaleDataError);
    await sessions[2].session.commit();
    expect(await counts()).toEqual([1, 3]);
  });

  test("processes that read and write at once lose no count", async () => {
    const { url, counts } = await opened();
    const code = `for (let round = 0; round < 40; round++) await engine.begin(async (conn) => {
      const n = (await conn.execute(text("SELECT n FROM counter WHERE id = 1"))).scalar();
      await conn.execute(text("UPDATE counter SET n = :n WHERE id = 1"), { n: n + 1 });
    }, { retries: 200 });`;
    await Promise.all([1, 2, 3].map(() => succeed(process.execPath, program(url, code), root)));
    expect(await counts()).toEqual([120, 0]);
  });

  test("a process that is killed in mid-write loses nothing that it committed, and keeps nothing else", async () => {
    const { url, engine } = await opened();
    await engine.dispose();
    const code = `for (let round = 1; ; round++) {
      await engine.begin(async (conn) => {
        for (let row = 0; row < 50; row++) await conn.execute(text("INSERT INTO counter (n) VALUES (:round)"), { round });
      });
      await new Promise((resolve) => process.stdout.write(round + "\\n", resolve));
    }`;
    const writer = spawn(process.execPath, program(url, code));
    let told = "";
    writer.stdout.on("data", (data) => (told += data).includes("\n20\n") && writer.kill("SIGKILL"));
    await once(writer, "close");
    await using again = createEngine(url);
    const sizes = (await again.execute(select(func.count()).where(counters.c.n.gt(0)).groupBy(counters.c.n))).scalars();
    expect(sizes.length).toBeGreaterThanOrEqual(Math.max(20, told.trim().split("\n").length));
    expect(new Set(sizes)).toEqual(new Set([50]));
    expect((await again.execute(text("PRAGMA integrity_check"))).scalar()).toBe("ok");
  });

  test("a timestamp that another program spells otherwise is compared by its value", async () => {
    const { url, engine } = await opened();
    const at = new Date("2024-02-29T13:30:00Z");
    const found = async () => (await engine.execute(select(counters.c.id).where(counters.c.at.eq(at)))).scalars();
    expect(await found()).toEqual([]);
    await succeed(
      process.execPath,
      program(url, `await engine.execute(text("UPDATE counter SET at = '2024-02-29T13:30:00Z' WHERE id = 2"));`),
      root,
    );
    expect(await found()).toEqual([2]);
  });

  test("an export has what is still in the log, and opens in memory", async () => {
    const { engine } = await opened();
    await using copy = createEngine("sqlite://", { data: await engine.export() });
    expect((await copy.execute(select(func.count()).selectFrom(counters))).scalar()).toBe(2);
  });

  test("the command writes to a URL, but only reads a bare path", async () => {
    const { path, engine } = await opened();
    await engine.dispose();
    const folder = dirname(path);
    writeFileSync(join(folder, "raise.ts"), 'import { text } from "aludel";\ntext("UPDATE counter SET n = n + 1");');
    const aludel = (...args) => succeed(process.execPath, [join(root, "dist/cli/main.js"), ...args], folder);
    for (const url of ["sqlite:///test.db", "test.db", `sqlite:///${path}`])
      await aludel("run", "raise.ts", "--url", url);
    expect(execFileSync("sqlite3", [path, "SELECT n FROM counter LIMIT 1"], { encoding: "utf8" })).toBe("2\n");
    await expect(aludel("schema", "sqlite:///missing.db")).rejects.toThrow("missing.db");
    expect(existsSync(join(folder, "missing.db"))).toBe(false);
  });

  test("what cannot be opened is named, and left as it is", async () => {
    const { path } = await opened();
    writeFileSync(`${path}.txt`, "not a database, but long enough to be looked at".repeat(20));
    for (const [name, reason] of [
      [`${path}.txt`, "not a database"],
      [`${path}.d/app.db`, "directory does not exist"],
    ]) {
      await using engine = createEngine(`sqlite:///${name}`);
      await expect(engine.execute(text("SELECT 1"))).rejects.toThrow(DatabaseError);
      await expect(engine.execute(text("SELECT 1"))).rejects.toThrow(reason);
    }
    expect(() => createEngine("sqlite://app.db")).toThrow("sqlite:///relative/path");
    expect(() => createEngine("sqlite:///app.db?timeout=1")).toThrow("only the option busyTimeout");
  });
});

test("PGlite keeps a folder, which only one engine may have open", async () => {
  const file = await scratchFile();
  const { path } = file;
  onTestFinished(() => file.stop());
  const engine = createEngine(`pglite:///${path}`);
  await metadata.createAll(engine);
  await engine.execute(insert(counters), { n: 7 });
  await using second = createEngine(`pglite:///${path}`);
  await expect(second.execute(select(counters))).rejects.toThrow("Another engine has this database open");
  await engine.dispose();
  expect((await second.execute(select(counters.c.n))).scalars()).toEqual([7]);
});
