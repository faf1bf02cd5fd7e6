// What stands between an engine and its session: PgBouncer, mysql2's reset, and a URL of the wrong kind.
import pg from "pg";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ArgumentError, createEngine, insert, MetaData, select, t, text, TimeoutError } from "../../src/index.js";
import { type OpenDatabase, scratchDatabase } from "./scratch.js";
import { hasServer, type Server, startServer } from "./servers.js";

const AWKWARD = ["TimeZone='Asia/Kathmandu'", "DateStyle='SQL, DMY'", "bytea_output=escape", "extra_float_digits=-5"];

describe.skipIf(!hasServer("postgresql") || !hasServer("pgbouncer"))("behind PgBouncer in transaction mode", () => {
  let database: OpenDatabase;
  let pooler: Server;
  const metadata = new MetaData();
  const samples = metadata.table("sample", {
    id: t.integer().primaryKey(),
    at: t.dateTime({ timezone: true }),
    day: t.date(),
    bytes: t.binary(),
    ratio: t.double(),
  });
  const row = {
    id: 1,
    at: new Date("2024-03-04T05:06:07.890Z"),
    day: "2024-03-04",
    bytes: new Uint8Array([0, 65, 92, 255]),
    ratio: 0.1 + 0.2,
  };

  async function withClients(count: number, work) {
    const clients = Array.from({ length: count }, () => new pg.Client(pooler.url));
    await Promise.all(clients.map((client) => client.connect()));
    // An open transaction holds its server process, so each client gets another.
    await Promise.all(clients.map((client) => client.query("BEGIN")));
    const answers = await Promise.all(clients.map(work));
    await Promise.all(clients.map((client) => client.query("COMMIT").then(() => client.end())));
    return answers;
  }

  beforeAll(async () => {
    database = await scratchDatabase("postgresql");
    const { hostname, port, pathname, password } = new URL(database.url);
    const name = pathname.slice(1);
    await using direct = createEngine(database.url);
    for (const setting of AWKWARD) await direct.execute(text(`ALTER DATABASE ${name} SET ${setting}`));
    await metadata.createAll(direct);
    const target = `host=${hostname} port=${port} dbname=${name} user=aludel password=${password}`;
    pooler = await startServer("pgbouncer", { files: { "databases.ini": `[databases]\npooled = ${target}\n` } });
    await withClients(4, () => {});
  });

  afterAll(async () => {
    await pooler?.stop();
    await database?.stop();
  });

  test("every value reads right on every server process, and other clients keep their settings", async () => {
    await using engine = createEngine(pooler.url, { poolSize: 1 });
    await engine.execute(insert(samples), row);
    const byKey = select(samples).where(samples.c.id.eq(1));
    const streamed = async (conn) => {
      const rows = [];
      for await (const each of conn.stream(byKey)) rows.push(each);
      return rows;
    };
    const ways = [
      async () => (await engine.execute(byKey)).all(),
      () => engine.begin(async (conn) => (await conn.execute(byKey)).all()),
      () => engine.connect(async (conn) => (await conn.execute(byKey)).all(), { isolationLevel: "AUTOCOMMIT" }),
      () => engine.connect(streamed),
      () => engine.connect(streamed, { isolationLevel: "AUTOCOMMIT" }),
    ];
    for (const read of ways) for (let turn = 0; turn < 5; turn++) expect(await read()).toEqual([row]);

    const processes = new Set();
    for (let turn = 0; turn < 8; turn++) {
      const question = text("SELECT pg_backend_pid(), CAST(at AS timestamp) FROM sample");
      const [process, at] = (await engine.execute(question)).tuples()[0];
      processes.add(process);
      expect(at).toEqual(row.at);
    }
    expect(processes.size).toBeGreaterThan(1);
    const shown = await withClients(
      4,
      async (client) => (await client.query("SHOW bytea_output")).rows[0].bytea_output,
    );
    expect(shown).toEqual(["escape", "escape", "escape", "escape"]);
  });

  test("VACUUM runs, and a statement is stopped", async () => {
    await using engine = createEngine(pooler.url, { isolationLevel: "AUTOCOMMIT", poolSize: 1 });
    await engine.execute(text("VACUUM sample"));
    await expect(engine.execute(text("SELECT pg_sleep(600)"), {}, { timeout: 100 })).rejects.toThrow(TimeoutError);
    const sleepers = text(
      "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()",
    );
    expect((await engine.execute(sleepers)).rowCount).toBe(0);
  });
});

for (const [kind, other] of [
  ["mysql", "mariadb"],
  ["mariadb", "mysql"],
] as const) {
  describe.skipIf(!hasServer(kind))(kind, () => {
    let database: OpenDatabase;
    beforeAll(async () => void (database = await scratchDatabase(kind)));
    afterAll(() => database?.stop());

    test("resetOnRelease clears a session, and the engine's settings come back", async () => {
      const url = new URL(database.url);
      url.searchParams.set("resetOnRelease", "true");
      await using engine = createEngine(url.href, { poolSize: 1 });
      const question = text("SELECT @mark, @@time_zone, @@group_concat_max_len, :n + 1");
      for (const n of [1, 2, 3]) {
        await engine.execute(text("SET @mark = 1"));
        expect((await engine.execute(question, { n })).tuples()).toEqual([[null, "+00:00", 2 ** 30, n + 1]]);
      }
    });

    test(`${other}:// says which URL to use`, async () => {
      await using engine = createEngine(database.url.replace(kind, other));
      await expect(engine.connect()).rejects.toThrow(ArgumentError);
      await expect(engine.execute(text("SELECT 1"))).rejects.toThrow(`with ${kind}://, not ${other}://`);
    });
  });
}
