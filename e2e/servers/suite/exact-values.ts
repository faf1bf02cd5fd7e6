import fc from "fast-check";
import { expect, test } from "vitest";
import { func, insert, literalColumn, MetaData, select, t, text, tuple, update } from "../../../src/index.js";
import { Model, Session } from "../../../src/orm/index.js";
import { type Context, failureOf } from "./context.js";
import { STORED_TYPES } from "./stored-values.js";

// PostgreSQL has no equality for these.
const INCOMPARABLE = /^(json|box\[\])$/;

/** Every value that is read can be written back and compared, exactly. */
export function exactValues(context: Context) {
  const { dialect, isMysqlFamily } = context;
  const scalars = async (statement) => (await context.engine.execute(statement)).scalars();

  /** Reflects the table that plain SQL makes. */
  async function reflected(columns: string, ...rows: string[]): Promise<any> {
    await context.run(`CREATE TABLE kept (${columns})`);
    await context.metadata.reflect(context.engine);
    if (rows.length > 0) await context.run(`INSERT INTO kept VALUES ${rows.join(", ")}`);
    return context.metadata.tables.get("kept");
  }

  test.each(STORED_TYPES[dialect])("%s is written back and compared exactly", async (spec, hard, more) => {
    const literals = [...hard, ...(more ? fc.sample(more, { seed: 13, numRuns: 8 }) : [])];
    const kept = await reflected(`id integer PRIMARY KEY, original ${spec}, copy ${spec}`);
    const { id, original, copy } = kept.c;
    const comparable = dialect !== "postgresql" || !INCOMPARABLE.test(spec);
    await context.engine.connect(async (conn) => {
      const ids = async (condition) => (await conn.execute(select(id).where(condition).orderBy(id))).scalars();
      // Zero dates are refused unless the mode allows them.
      if (isMysqlFamily) await conn.execute(text("SET sql_mode = 'STRICT_ALL_TABLES'"));
      for (const [row, literal] of literals.entries()) {
        await conn.execute(insert(kept).values({ id: row, original: literalColumn(literal) }));
      }
      const values = (await conn.execute(select(original).orderBy(id))).scalars();
      expect((await conn.execute(select(original).where(id.ge(0)).orderBy(id))).scalars()).toStrictEqual(values);

      for (const [row, value] of values.entries()) {
        const read = `${literals[row]} was read`;
        await conn.execute(update(kept).values({ copy: value }).where(id.eq(row)));
        if (!comparable) continue;
        // The database says which rows hold the same, with no value passing through JavaScript.
        const twin = kept.alias();
        const same = await ids(original.eq(select(twin.c.original).where(twin.c.id.eq(row)).scalarSubquery()));
        expect(same, read).toContain(row);
        expect(await ids(original.eq(value)), read).toEqual(same);
        // MySQL does not read a list's values as JSON, and a note says so.
        if (dialect === "mysql" && spec === "json") continue;
        if (!Array.isArray(value) || spec.startsWith("json"))
          expect(await ids(original.in([value, value])), read).toEqual(same);
        // In a list of tuples, DuckDB refuses the text of a list or of an interval.
        if (dialect === "duckdb" && /\[|interval/.test(spec)) continue;
        expect(await ids(tuple(original, id).in([[value, row]])), read).toEqual([row]);
      }

      const asText = dialect === "postgresql" ? "original::text = copy::text" : "original = copy";
      const isCopied = dialect === "postgresql" ? literalColumn(asText) : original.eq(copy);
      expect(await ids(isCopied)).toEqual([...values.keys()]);
      if (isMysqlFamily) await conn.execute(text("SET sql_mode = DEFAULT"));
    });
  });

  const STAMP = isMysqlFamily ? "datetime(6)" : "timestamp";
  const AT = dialect === "duckdb" ? '"at"' : "at";
  const stamps = [1, 2, 3].map((row) => `('2024-02-29 13:30:45.12300${row}', ${row})`);

  test("a timestamp with microseconds is a plain Date, and a paging cursor", async () => {
    const { at, n } = (await reflected(`${AT} ${STAMP} PRIMARY KEY, n integer`, ...stamps)).c;
    const [first, second] = await scalars(select(at).orderBy(at));
    expect(first).toStrictEqual(new Date("2024-02-29T13:30:45.123Z"));
    expect(await scalars(select(n).where(at.gt(first)).orderBy(at))).toEqual([2, 3]);
    expect(await scalars(select(n).where(tuple(at, n).gt(tuple(second, 2))))).toEqual([3]);
    expect(await scalars(select(n).where(at.notIn([first, second])))).toEqual([3]);
    // A Date that is set to another time is only what it shows.
    first.setUTCMilliseconds(122);
    expect(await scalars(select(n).where(at.between(first, second)).orderBy(at))).toEqual([1, 2]);
  });

  test("keys that differ in microseconds are different objects, and such a change is a change", async () => {
    const kept = await reflected(`${AT} ${STAMP} PRIMARY KEY, n integer, seen ${STAMP}`);
    await context.run(`INSERT INTO kept (${AT}, n) VALUES ${stamps.join(", ")}`, `UPDATE kept SET seen = ${AT}`);
    class Kept extends Model(kept) {}
    await using session = new Session(context.engine);
    const [first, second, third] = (await session.scalars(select(Kept).orderBy(kept.c.at))) as any[];
    expect(await session.get(Kept, second.at)).toBe(second);
    second.seen = first.seen;
    second.n = 20;
    session.delete(third);
    await session.commit();
    expect(await scalars(select(kept.c.n).where(kept.c.seen.eq(first.at)).orderBy(kept.c.n))).toEqual([1, 20]);
    expect(await context.count(kept)).toBe(2);
  });

  test("a row that the server stamped equals its own stamp, and a time keeps its fraction", async () => {
    const posts = context.metadata.table("post", { at: t.dateTime().serverDefault(func.now()), time: t.time() });
    await context.create();
    await context.engine.execute(insert(posts), [{ time: "13:30:45.120" }, { time: "13:30:45.000001" }]);
    const [at] = await scalars(select(func.max(posts.c.at)));
    expect(await scalars(select(func.max(posts.c.at)).where(posts.c.at.le(at)))).toEqual([at]);
    expect(await scalars(select(posts.c.time).where(posts.c.at.gt(at)))).toEqual([]);
    expect(await scalars(select(posts.c.time).orderBy(posts.c.time))).toEqual(["13:30:45.000001", "13:30:45.12"]);
    expect(await scalars(select(posts.c.time).where(posts.c.time.eq("13:30:45.12")))).toHaveLength(1);
  });

  test("editing one member of a JSON value leaves the long numbers beside it", async () => {
    // MySQL itself keeps a fraction as a double.
    const rate = dialect === "mysql" ? "0.125" : "0.12345678901234567890123";
    const kept = await reflected(
      "id integer PRIMARY KEY, body json",
      `(1, '{"ref": 9007199254740993, "rate": ${rate}}')`,
    );
    class Kept extends Model(kept) {}
    await using session = new Session(context.engine);
    const document: any = await session.get(Kept, 1);
    expect([document.body.ref, document.body.rate * 1]).toEqual([9007199254740993n, Number(rate)]);
    document.body.seen = 1;
    await session.flush();
    document.body = { ...document.body, seen: 2 };
    await session.commit();
    const [stored] = await scalars(text("SELECT concat(body, '') FROM kept"));
    expect(stored.match(/[\d.]+/g).toSorted()).toEqual([rate, "2", "9007199254740993"]);
  });

  test.runIf(dialect === "sqlite" || isMysqlFamily)("what only another database holds is refused", async () => {
    const kept = await reflected("ratio double, price decimal(5, 2), time time");
    for (const row of [{ ratio: NaN }, { price: "NaN" }, ...(isMysqlFamily ? [] : [{ time: "25:00:00" }])]) {
      const error = await failureOf(context.engine.execute(insert(kept), row));
      expect(error).toMatchObject({ name: "ArgumentError", message: expect.stringContaining("cannot hold") });
    }
  });

  test.runIf(dialect === "sqlite" || isMysqlFamily)(
    "a boolean column gives a number other than 0 and 1 as it is",
    async () => {
      const { stars } = (await reflected("stars boolean", "(-1)", "(0)", "(1)", "(3)")).c;
      expect(await scalars(select(stars).orderBy(stars))).toEqual([-1, false, true, 3]);
    },
  );

  test.runIf(dialect !== "sqlite")("a 32-bit float is read in its shortest digits", async () => {
    const { ratio } = (await reflected(`ratio ${isMysqlFamily ? "float" : "real"}`, "(1.1)", "(16777216)")).c;
    expect(await scalars(text("SELECT ratio FROM kept ORDER BY ratio"))).toEqual([1.1, 16777216]);
    expect(await scalars(select(ratio).where(ratio.le(1.1)))).toEqual([1.1]);
  });

  test.runIf(dialect === "postgresql")("an array of boxes is split at its semicolons", async () => {
    const kept = await reflected("boxes box[]", "('{(1,1),(0,0);(3,3),(2,2)}')");
    expect(await scalars(select(kept))).toEqual([["(1,1),(0,0)", "(3,3),(2,2)"]]);
  });

  test.runIf(isMysqlFamily)("BIT is read as the type that it is declared with", async () => {
    await reflected("a bit(1), b bit(12), c bit(8)", "(0, 2049, 49)", "(1, 0, 0)");
    const kept = new MetaData().table("kept", { a: t.boolean(), b: t.integer(), c: t.binary() });
    const { a, b } = kept.c;
    const first = await context.engine.execute(select(kept).where(a.eq(false)));
    expect(first.one()).toEqual({ a: false, b: 2049, c: Uint8Array.of(49) });
    const computed = await context.engine.execute(select(func.max(a), func.max(b), func.min(func.coalesce(b, b))));
    expect(computed.tuples()).toEqual([[true, 2049, 0]]);
  });

  test.runIf(isMysqlFamily)("an unsigned key is reported as it is, given or numbered", async () => {
    const kept = await reflected("id bigint unsigned AUTO_INCREMENT PRIMARY KEY, n integer");
    const keyOf = async (row) => (await context.engine.execute(insert(kept), row)).insertedPrimaryKey;
    expect(await keyOf({ id: 18446744073709551611n })).toEqual({ id: 18446744073709551611n });
    expect(await keyOf({ n: 1 })).toEqual({ id: 18446744073709551612n });
    const { id, n } = kept.c;
    const listed = tuple(id, n).in([18446744073709551612n, 18446744073709551613n].map((key) => [key, 1]) as never);
    expect((await context.engine.execute(select(id).where(listed))).scalars()).toEqual([18446744073709551612n]);
  });
}
