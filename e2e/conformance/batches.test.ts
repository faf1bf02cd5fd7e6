// UPDATE and DELETE with a limit. features/writes.txt has the statements that run on the shared tables.
import { expect, test } from "vitest";
import {
  column,
  compile,
  deleteFrom,
  insert,
  MetaData,
  mssql,
  mysql,
  oracle,
  select,
  t,
  table,
  update,
} from "../../src/index.js";
import { onEachDatabase } from "./each-database.js";

const metadata = new MetaData();
const jobs = metadata.table("job", {
  queue: t.integer().primaryKey(),
  n: t.integer().primaryKey(),
  worker: t.integer(),
});
const open = deleteFrom(jobs).where(jobs.c.worker.is(null)).orderBy(jobs.c.n);
const oneLine = (statement, dialect) => compile(statement, dialect, { literalBinds: true }).sql.replace(/\s+/g, " ");

test("SQL Server and Oracle pick the keys in a subquery, and test the conditions again", () => {
  expect(oneLine(open.limit(2), oracle())).toBe(
    "DELETE FROM job WHERE job.worker IS NULL AND (job.queue, job.n) IN (SELECT job.queue, job.n FROM job WHERE job.worker IS NULL ORDER BY job.n FETCH FIRST 2 ROWS ONLY)",
  );
  expect(oneLine(open.limit(2), mssql())).toBe(
    "DELETE FROM job WHERE job.worker IS NULL AND EXISTS (SELECT 1 FROM (SELECT TOP 2 job.queue, job.n FROM job WHERE job.worker IS NULL ORDER BY job.n) AS tuples_1 (c1, c2) WHERE job.queue = tuples_1.c1 AND job.n = tuples_1.c2)",
  );
});

test("what cannot be carried over is said", () => {
  const log = table("log", column("id"));
  const kinds = (statement, dialect) => compile(statement, dialect).notes.map(({ kind }) => kind);
  expect([kinds(open, mysql()), kinds(open, oracle())]).toEqual([[], ["differs"]]);
  expect(kinds(deleteFrom(log).limit(1), mssql())).toEqual(["unsupported"]);
  expect(() => compile(update(jobs).values({ worker: log.c.id }).limit(1))).toThrow("only the conditions of an UPDATE");
  expect(compile(open.orderBy(jobs.c.worker).limit(1), mysql()).caveats.map(({ topic }) => topic)).toEqual([
    "null-order",
  ]);
});

onEachDatabase((engine, dialect) => {
  test("workers that take a batch at once each get rows of their own", async () => {
    await metadata.createAll(engine());
    await engine().execute(
      insert(jobs),
      [1, 2, 3, 4, 5, 6, 7].map((n) => ({ queue: 1, n })),
    );
    const take = (worker) => update(jobs).values({ worker }).where(jobs.c.worker.is(null)).orderBy(jobs.c.n).limit(2);
    // DuckDB makes no one wait: the later of two writes to a row fails, and is tried again.
    const run = (worker) =>
      engine()
        .execute(take(worker))
        .catch((error) =>
          dialect === "duckdb" && /conflict/i.test(error.message) ? run(worker) : Promise.reject(error),
        );
    const results = await Promise.all([1, 2, 3].map(run));
    expect(results.map(({ rowCount }) => rowCount)).toEqual([2, 2, 2]);
    const workers = (await engine().execute(select(jobs.c.worker).orderBy(jobs.c.n))).scalars();
    expect([...workers.slice(0, 6).toSorted((a, b) => a - b), workers[6]]).toEqual([1, 1, 2, 2, 3, 3, null]);
  });
});
