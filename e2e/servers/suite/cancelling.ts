import { getEventListeners } from "node:events";
import { expect, test, vi } from "vitest";
import { ArgumentError, createEngine, func, insert, InvalidRequestError, select, text } from "../../../src/index.js";
import { TimeoutError, update } from "../../../src/index.js";
import { Model, Session } from "../../../src/orm/index.js";
import { failureOf, times, type Context } from "./context.js";

const SOON = { timeout: 60_000, interval: 10 };

export function cancelling(db: Context) {
  const reason = new Error("The client has gone.");
  const hasOneConnection = () => db.opened.url.endsWith("://") && db.dialect !== "duckdb";
  const sleep = (seconds) => text(`SELECT ${db.isMysqlFamily ? "sleep" : "pg_sleep"}(${seconds}) AS slow`);
  const sessionId = select(db.isMysqlFamily ? func.connection_id() : func.pg_backend_pid());

  /** Waits until the server lists this many running statements that hold `part`. */
  async function running(count, part = "slow") {
    const list = db.isMysqlFamily
      ? "SELECT info FROM information_schema.processlist WHERE db = database()"
      : "SELECT query FROM pg_stat_activity WHERE state = 'active' AND datname = current_database()";
    const found = async () => (await db.engine.execute(text(list))).scalars().filter((sql) => sql?.includes(part));
    await vi.waitFor(async () => expect(await found()).toHaveLength(count), SOON);
  }

  /** Starts a call, aborts it once the server runs it, and gives its error. */
  async function abortInServer(call, part?) {
    const controller = new AbortController();
    const failure = failureOf(call({ signal: controller.signal }));
    await running(1, part);
    controller.abort(reason);
    const error = await failure;
    await running(0, part);
    return error;
  }

  async function seeded(length) {
    const users = await db.users();
    await db.engine.execute(
      insert(users),
      times(length, (index) => ({ name: `n${index}` })),
    );
    return users;
  }

  test("an aborted signal sends nothing, a call that ends leaves no listener, and options are checked", async () => {
    const users = await db.users();
    const aborted = { signal: AbortSignal.abort(reason) };
    await expect(db.engine.execute(insert(users), { name: "a" }, aborted)).rejects.toBe(reason);
    await expect(db.engine.execute(select(users), {}, { timeout: 0 })).rejects.toThrow(TimeoutError);
    await db.engine.connect(async (conn) => {
      await expect(conn.execute(select(users), undefined, aborted)).rejects.toBe(reason);
      await expect(conn.stream(select(users), undefined, aborted).next()).rejects.toBe(reason);
    });
    expect(db.log).toEqual([]);

    const { signal } = new AbortController();
    const options = { signal, timeout: 600_000 };
    await db.engine.execute(insert(users), [{ name: "a" }, { name: "b", age: 1 }], options);
    await failureOf(db.engine.execute(insert(users), { name: "a" }, options));
    await db.engine.connect((conn) => conn.stream(select(users), undefined, options).next());
    expect([getEventListeners(signal, "abort"), await db.count(users)]).toEqual([[], 2]);
    for (const wrong of [signal, { signal: 1 }, { timeout: -1 }, { timeout: NaN }, { timeout: "5" }, { timout: 5 }]) {
      await expect(db.engine.execute(select(users), {}, wrong)).rejects.toThrow(ArgumentError);
    }
  });

  test("a wait for a connection is given up, and the statement never runs", async () => {
    const users = await db.users();
    const engine = hasOneConnection() ? db.engine : createEngine(db.opened.url, { poolSize: 1 });
    await db.metadata.createAll(engine);
    await engine.connect(async () => {
      await expect(engine.execute(insert(users), { name: "a" }, { timeout: 5 })).rejects.toThrow("5 ms (timeout)");
    });
    expect((await engine.execute(select(users))).rowCount).toBe(0);
    if (!hasOneConnection()) await engine.dispose();
  });

  test("a stream stops at its next row, and a timer can stop it", async () => {
    const users = await seeded(1000);
    const endless = select(users.c.id).join(users.alias("b"), true).join(users.alias("c"), true);
    await db.engine.connect(async (conn) => {
      const controller = new AbortController();
      const rows = conn.stream(endless, undefined, { signal: controller.signal });
      await rows.next();
      controller.abort(reason);
      await expect(rows.next()).rejects.toBe(reason);
      expect((await conn.execute(select(users))).rowCount).toBe(1000);
      const drain = async (options) => {
        for await (const row of conn.stream(endless, undefined, options)) if (!row) break;
      };
      await expect(drain({ timeout: 30 })).rejects.toThrow(TimeoutError);
      await conn.rollback();
      await expect(drain({ signal: AbortSignal.timeout(30) })).rejects.toThrow(DOMException);
    });
  });

  test("a list that is stopped between its statements stores nothing", async () => {
    const users = await db.users();
    const controller = new AbortController();
    const push = vi
      .spyOn(db.log, "push")
      .mockImplementation((line) => Number(line.includes("age") && controller.abort(reason)));
    const rows = [{ name: "a" }, { name: "b", age: 1 }, { name: "c" }];
    const error = await failureOf(db.engine.execute(insert(users), rows, { signal: controller.signal }));
    push.mockRestore();
    expect([error, await db.count(users)]).toEqual([reason, 0]);
  });

  test.runIf(db.name === "SQLite on disk")("a wait for another connection's lock is ended", async () => {
    const users = await db.users();
    await db.engine.begin(async (holder) => {
      await holder.execute(insert(users), { name: "first" });
      await expect(db.engine.execute(insert(users), { name: "b" }, { timeout: 20 })).rejects.toThrow(TimeoutError);
    });
    expect(await db.names(users)).toEqual(["first"]);
  });

  if (!db.isServer) return;

  test("a statement is stopped in the server though the pool is full, and its session is kept", async () => {
    await using engine = createEngine(db.opened.url, { poolSize: 1 });
    const before = (await engine.execute(sessionId)).scalar();
    expect(await abortInServer((options) => engine.execute(sleep(600), {}, options))).toBe(reason);
    expect(
      await abortInServer(
        (options) => engine.connect((conn) => conn.stream(sleep(600), {}, options).next()),
        db.isMysqlFamily ? "slow" : "FETCH",
      ),
    ).toBe(reason);
    await expect(engine.execute(sleep(600), {}, { timeout: 50 })).rejects.toThrow(TimeoutError);
    await running(0);
    expect((await engine.execute(sessionId)).scalar()).toBe(before);
  });

  test("a write that waits for a lock is undone, and a savepoint keeps the transaction", async () => {
    const users = await seeded(1);
    const rename = update(users).values({ name: "other" }).where(users.c.id.eq(1));
    await db.engine.connect(async (holder) => {
      await holder.execute(select(users).where(users.c.id.eq(1)).withForUpdate());
      expect(await abortInServer((options) => db.engine.execute(rename, {}, options), "UPDATE user")).toBe(reason);
      await db.engine.begin(async (conn) => {
        await conn.execute(insert(users), { name: "kept" });
        const nested = (options) => conn.beginNested(() => conn.execute(rename, {}, options));
        expect(await abortInServer(nested, "UPDATE user")).toBe(reason);
      });
    });
    expect(await db.names(users)).toEqual(["kept", "n0"]);
  });

  test("a call that waits behind another leaves that one running", async () => {
    const users = await db.users();
    await db.engine.connect(async (conn) => {
      const first = new AbortController();
      const slow = failureOf(conn.execute(sleep(600), {}, { signal: first.signal }));
      await running(1);
      await expect(conn.execute(insert(users), { name: "a" }, { timeout: 5 })).rejects.toThrow(TimeoutError);
      await expect(conn.stream(select(users), {}, { timeout: 5 }).next()).rejects.toThrow(TimeoutError);
      await running(1);
      first.abort(reason);
      expect(await slow).toBe(reason);
    });
    expect(db.log.filter((line) => line.includes("user_account"))).toEqual([]);
  });

  test("a stop that races its statement tells the truth, and never hits the next one", async () => {
    const users = await db.users();
    await using engine = createEngine(db.opened.url, { poolSize: 1 });
    const stored = [];
    for (const name of times(30, (index) => `n${index + 10}`)) {
      const controller = new AbortController();
      const write = engine.execute(insert(users), { name }, { signal: controller.signal });
      setImmediate(() => controller.abort(reason));
      const next = engine.execute(sleep(0.005));
      await write.then(
        () => stored.push(name),
        (error) => expect(error).toBe(reason),
      );
      expect((await next).scalar()).toBe(db.isMysqlFamily ? 0 : "");
    }
    expect(await db.names(users)).toEqual(stored);
  });

  test("leaving a stream of a billion rows stops its query, and keeps the transaction", async () => {
    const users = await seeded(1000);
    await db.engine.begin(async (conn) => {
      await conn.execute(insert(users), { name: "kept" });
      const endless = select(users.c.id.label("slow")).join(users.alias("b"), true).join(users.alias("c"), true);
      for await (const row of conn.stream(endless)) if (row) break;
      await running(0);
    });
    expect(await db.count(users)).toBe(1001);
  });

  test("dispose stops a slow statement, and commits nothing that waited behind it", async () => {
    const users = await db.users();
    const engine = createEngine(db.opened.url);
    const conn = await engine.connect();
    await conn.execute(insert(users), { name: "a" });
    const calls = [engine.execute(sleep(600)), conn.execute(sleep(600)), conn.execute(sleep(600)), conn.commit()];
    const failures = Promise.all(calls.map(failureOf));
    await running(2);
    await engine.dispose();
    expect((await failures).slice(0, 2)).toEqual(times(2, () => expect.any(InvalidRequestError)));
    await running(0);
    expect(await db.count(users)).toBe(0);
  });

  test("a session's statement is stopped too", async () => {
    const users = await seeded(1);
    class User extends Model(users) {}
    await using session = new Session(db.engine);
    expect(await abortInServer((options) => session.scalar(sleep(600), {}, options))).toBe(reason);
    await session.rollback();
    expect(await session.scalars(select(User), undefined, { timeout: 600_000 })).toHaveLength(1);
  });

  test.runIf(db.dialect === "postgresql")(
    "a write that will not stop loses its connection, and is not called cancelled",
    async () => {
      await using engine = createEngine(db.opened.url, { isolationLevel: "AUTOCOMMIT", poolSize: 1 });
      const stubborn = text(
        "DO $$ BEGIN LOOP BEGIN PERFORM pg_sleep(600); EXCEPTION WHEN query_canceled THEN END; END LOOP; END $$",
      );
      const id = (await engine.execute(sessionId)).scalar();
      await expect(engine.execute(stubborn, {}, { timeout: 500 })).rejects.toThrow("whether it was stored");
      await engine.execute(select(func.pg_terminate_backend(id)));
    },
  );
}
