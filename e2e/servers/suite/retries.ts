import { expect, test } from "vitest";
import { ArgumentError, func, insert, IntegrityError, select, t, text, update } from "../../../src/index.js";
import { failureOf, times, type Context } from "./context.js";

/** Gives a function whose first two callers wait for each other. Later ones pass. */
function meetingPoint() {
  let arrived = 0;
  let open;
  const both = new Promise((resolve) => (open = resolve));
  return () => (++arrived === 2 && open(), both);
}

export function retries(db: Context) {
  async function counters() {
    const table = db.metadata.table("counter", { id: t.integer().primaryKey(), n: t.integer().notNull() });
    await db.create();
    await db.engine.execute(insert(table), [
      { id: 1, n: 0 },
      { id: 2, n: 0 },
    ]);
    const raise = (id) =>
      update(table)
        .values({ n: table.c.n.add(1) })
        .where(table.c.id.eq(id));
    const stored = async () => (await db.engine.execute(select(table.c.n).orderBy(table.c.id))).scalars();
    return { table, raise, stored };
  }

  /** Two transactions take two rows in opposite orders. `second` runs the statement that closes the circle. */
  async function deadlock(options, second) {
    const { raise, stored } = await counters();
    const meet = meetingPoint();
    let runs = 0;
    const rival = (first, last) =>
      db.engine.begin(async (conn) => {
        runs += 1;
        if (db.dialect === "postgresql") await conn.execute(text("SET LOCAL deadlock_timeout = 20"));
        await conn.execute(raise(first));
        await meet();
        await second(conn, raise(last));
      }, options);
    const outcomes = await Promise.allSettled([rival(1, 2), rival(2, 1)]);
    const errors = outcomes.flatMap((outcome) => (outcome.status === "rejected" ? [outcome.reason] : []));
    return { errors, runs, stored: await stored() };
  }

  const rethrow = (make) => (conn, statement) => conn.execute(statement).catch((error) => Promise.reject(make(error)));

  test.runIf(db.isServer).for([
    ["thrown", (conn, statement) => conn.execute(statement)],
    ["wrapped", rethrow((cause) => new Error("no transfer", { cause }))],
    ["caught", (conn, statement) => conn.execute(statement).catch(() => {})],
    ["caught before more work", (conn, statement) => conn.execute(statement).catch(() => conn.execute(statement))],
    ["in a savepoint", (conn, statement) => conn.beginNested(() => conn.execute(statement))],
  ])("a deadlock that is %s is retried", async ([, second]) => {
    const { errors, runs, stored } = await deadlock({ retries: 10 }, second);
    expect([errors, stored]).toEqual([[], [2, 2]]);
    expect(runs).toBeGreaterThan(2);
  });

  test.runIf(db.isServer).for([
    ["without retries", undefined, (conn, statement) => conn.execute(statement)],
    ["after an error of the callback's own", { retries: 3 }, rethrow(() => new Error("mine"))],
  ])("a deadlock is not retried %s", async ([, options, second]) => {
    expect(await deadlock(options, second)).toEqual({ errors: [expect.any(Error)], runs: 2, stored: [1, 1] });
  });

  test.runIf(db.isServer)("a serialization failure is retried, on PostgreSQL at COMMIT", async () => {
    const { table, stored } = await counters();
    const [haveRead, haveWritten] = [meetingPoint(), meetingPoint()];
    const rival = (id) =>
      db.engine.begin(
        async (conn) => {
          const sum = (await conn.execute(select(func.sum(table.c.n)))).scalar();
          await haveRead();
          await conn.execute(
            update(table)
              .values({ n: sum + 1 })
              .where(table.c.id.eq(id)),
          );
          if (db.dialect === "postgresql") await haveWritten();
        },
        { isolationLevel: "SERIALIZABLE", retries: 10 },
      );
    await Promise.all([rival(1), rival(2)]);
    expect((await stored()).toSorted((a, b) => a - b)).toEqual([1, 2]);
  });

  test.runIf(db.isMysqlFamily)(
    "a deadlock in the unread part of a stream stores nothing of the transaction",
    async () => {
      const notes = db.metadata.table("note", { id: t.integer().primaryKey(), body: t.text() });
      await db.create();
      await db.engine.execute(
        insert(notes),
        times(3000, (index) => ({ id: index + 1, body: "x".repeat(100) })),
      );
      const edit = (where) => update(notes).values({ body: "edited" }).where(where);
      await db.engine.connect(async (rival) => {
        // The transaction that has written less is the one that is rolled back.
        await rival.execute(edit(notes.c.id.gt(2900)));
        const work = db.engine.begin(async (conn) => {
          await conn.stream(select(notes).orderBy(notes.c.id).withForUpdate()).next();
          await rival.execute(edit(notes.c.id.eq(1)));
          await rival.rollback();
          await conn.execute(insert(notes), { id: 5000 });
        });
        await expect(work).rejects.toThrow(/deadlock/i);
      });
      expect(await db.count(notes)).toBe(3000);
    },
  );

  test.runIf(db.dialect === "postgresql")("retries run out, and never repeat what was committed", async () => {
    const { raise, stored } = await counters();
    const conflict = text("DO $$ BEGIN RAISE serialization_failure; END $$");
    let runs = 0;
    const always = (conn) => ((runs += 1), conn.execute(conflict));
    expect([(await failureOf(db.engine.begin(always, { retries: 2 }))).code, runs]).toEqual(["40001", 3]);
    const commits = (conn) => Promise.all([conn.execute(raise(1)), conn.commit(), conn.execute(conflict)]);
    await failureOf(db.engine.begin(commits, { retries: 2 }));
    expect(await stored()).toEqual([1, 0]);
  });

  test("nothing else is retried, and the option is checked", async () => {
    const { table } = await counters();
    let runs = 0;
    const clash = (conn) => ((runs += 1), conn.execute(insert(table), { id: 1, n: 0 }));
    await expect(db.engine.begin(clash, { retries: 3 })).rejects.toThrow(IntegrityError);
    const wrong = [{ retries: -1 }, { retries: 1.5 }, { retries: "2" }, { retries: 1, isolationLevel: "AUTOCOMMIT" }];
    for (const options of wrong) await expect(db.engine.begin(clash, options)).rejects.toThrow(ArgumentError);
    expect(runs).toBe(1);
  });
}
