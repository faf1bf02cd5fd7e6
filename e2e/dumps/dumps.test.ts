// Every sample holds the same zoo. pg_dump, mariadb-dump, mysqldump and sqlite3 wrote theirs, and the other two are in their programs' forms.
import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { DataFile } from "../../src/files/index.js";
import { createEngine, insert, MetaData, select } from "../../src/index.js";
import { describeDatabase, isoText, quoteAlways } from "../../src/internal.js";
import { DATABASES } from "../servers/databases.js";

const SAMPLES = {
  pg_dump: "postgresql",
  "mariadb-dump": "mariadb",
  mysqldump: "mysql",
  phpmyadmin: "mysql",
  sqlite3: "sqlite",
  "sql-server": "mssql",
};

function sample(name) {
  const bytes = readFileSync(new URL(`samples/${name}.sql`, import.meta.url));
  // Management Studio saves a script in UTF-16, with Windows' line ends.
  return name === "sql-server" ? Buffer.from(`\uFEFF${String(bytes).replaceAll("\n", "\r\n")}`, "utf16le") : bytes;
}

const BODY = `a\tb\r\n\\.\n\\N 'q' "d"; -- 😀 %_`;
const VALUES = [
  [1, BODY, "00275c0a0dc8ff", "12345678.91", 2n ** 63n - 1n, -0.0015, "0987-06-05", "2024-02-29T23:59:59.123456Z"],
  [2, "", "", "0.00", -(2n ** 63n), 0.1, "9999-12-31", "1969-12-31T00:00:00.000Z"],
  [3, null, null, null, null, null, null, null],
];
const MORE_VALUES = [
  ["01:02:03.5", true, "it's odd", { a: [1, null, "\\"] }, 2],
  ["00:00:00", false, "calm", [], 4],
  [null, null, null, null, 6],
];

const isMysql = (dialect) => dialect === "mysql" || dialect === "mariadb";

function comparable(value, column) {
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  if (value instanceof Date) return isoText(value);
  return column === "doc" && typeof value === "string" ? JSON.parse(value) : value;
}

test.each(Object.entries(SAMPLES))("%s is known to be for %s, with any file name", async (name, dialect) => {
  expect(await new DataFile("", sample(name)).preview()).toMatchObject({ script: { dialect }, problems: [] });
});

test("a script for SQL Server that is read in another dialect is refused, and not passed over", async () => {
  await using engine = createEngine("sqlite://");
  const file = new DataFile("a.sql", "SET NOCOUNT ON\r\nGO\r\nCREATE TABLE a (n int)\r\nGO\r\n");
  await expect(file.importInto(engine, { dialect: "mysql" })).rejects.toThrow(/line 1 runs on past a line with GO/);
  expect((await file.importInto(engine, { dialect: "mssql" })).tables).toMatchObject([{ name: "a" }]);
});

describe.each(DATABASES)("$name", (database) => {
  describe.skipIf(!database.available)("a dump", () => {
    let open, engine;
    const run = (script, choices?) => new DataFile("a.sql", script).importInto(engine, choices);
    const ask = (sql) => engine.begin(async (conn) => (await conn.channel.ask(sql, [])).rows);
    const quoted = (name) => quoteAlways(name, engine.dialect.rules.syntax);
    async function reflected() {
      const metadata = new MetaData();
      await metadata.reflect(engine);
      return metadata;
    }
    async function rowsOf(name) {
      const table = (await reflected()).tables.get(name)!;
      const rows = (await engine.execute(select(table).orderBy(Object.values(table.c)[0]))).all();
      return rows.map((row) => Object.entries(row).map(([column, value]) => comparable(value, column)));
    }
    beforeAll(async () => {
      open = await database.start();
      engine = createEngine(open.url);
    });
    afterEach(async () => {
      if (database.dialect !== "postgresql") return (await reflected()).dropAll(engine);
      for (const sql of ["DROP SCHEMA IF EXISTS public, old CASCADE", "CREATE SCHEMA public"]) await ask(sql);
    });
    afterAll(async () => {
      await engine.dispose();
      await open.stop();
    });

    // DuckDB cannot add a foreign key to a table that has its rows.
    const addsKeys = database.dialect !== "duckdb";

    test.each(Object.keys(SAMPLES))("from %s gives its tables, keys, checks, views and values", async (name) => {
      const { tables, warnings } = await run(sample(name));
      expect(await rowsOf("odd value")).toEqual(VALUES.map((row, place) => [...row, ...MORE_VALUES[place]!]));
      expect(await rowsOf("keeper")).toEqual([
        [1, "Zoë", expect.anything(), null],
        [2, "O'Neil", expect.anything(), null],
      ]);
      expect(await ask("SELECT name FROM staffed")).toEqual([["O'Neil"]]);
      expect(tables.find((table) => table.name === "odd value")!.indexes).toMatchObject([{ name: "by_day" }]);
      const isOwn = SAMPLES[name] === database.dialect || (isMysql(SAMPLES[name]) && isMysql(database.dialect));
      if (!isOwn) expect(warnings.join()).toMatch(/stamp|feed/);

      const { keeper, pen, "odd value": odd } = Object.fromEntries((await reflected()).tables);
      const failure = (table, row) => engine.execute(insert(table).values(row)).catch((error) => error.kind);
      await engine.execute(insert(keeper).values({ name: "Next" }));
      // SQL Server's scripts do not say which keys were used before.
      const next = await ask("SELECT id FROM keeper WHERE name = 'Next' AND since IS NOT NULL");
      expect(next).toEqual([[name === "sql-server" ? expect.toBeOneOf([3, 4]) : 4]]);
      expect(await failure(keeper, { name: "Zoë" })).toBe("unique");
      if (addsKeys) expect(await failure(pen, { keeper_id: 99 })).toBe("foreign-key");
      else expect(warnings.join()).toContain('does not get the foreign key on "pen"."keeper_id"');
      expect(await failure(odd, { id: 4, price: "-1" })).toBe("check");
      await engine.execute(insert(odd).values({ id: 4 }));
      expect((await rowsOf("odd value"))[3]![3]).toBe("1.50");
    });

    test.skipIf(database.dialect === "postgresql")("gives PostgreSQL's own types and partitions a place", async () => {
      await run(sample("pg_dump"));
      const uuid = expect.stringMatching(/^a0eebc99-?9c0b-?4ef8-?bb6d-?6bb9bd380a11$/);
      const arrays = [["a b", null, 'c"', "1"], JSON.parse("[[1,2],[3,4]]")];
      const [row] = await rowsOf("extra");
      expect(row!.with(5, Number(row![5]))).toEqual([
        uuid,
        ...arrays,
        "2023-12-31T22:30:00.000Z",
        "1 day",
        1234.5,
        "10.0.0.1",
        "infinity",
      ]);
      expect([await rowsOf("meal"), await rowsOf("visit"), await rowsOf("old_keeper")].flat(2)).toEqual([
        1,
        "2023-05-05",
        2,
        "2024-05-05",
        5,
        50,
        "Ann",
      ]);
    });

    test.skipIf(isMysql(database.dialect))("keeps what only MySQL's types hold, and says so", async () => {
      const { warnings } = await run(sample("mariadb-dump"));
      expect(await rowsOf("extra")).toEqual([
        ["18446744073709551615", null, 5, "-100:00:00", true, "0201", "a,b", 2006, "x"],
      ]);
      expect(warnings).toContain('"extra"."never" has NULL for 1 zero date.');
    });

    test("reads SQL Server's dates, and numbers rows from its seed", async () => {
      await run(sample("sql-server"));
      expect((await rowsOf("extra")).map(([id, born, cost]) => [id, born, cost])).toEqual([
        [100, "1962-02-18T00:00:00.000Z", "32.3800"],
        [101, "2000-01-01T12:00:00.000Z", "0.0000"],
        [102, "1998-01-02T00:00:00.000Z", "1.0000"],
      ]);
    });

    test("comes as a schema and then its rows", async () => {
      const whole = String(sample("pg_dump"));
      const data = /^COPY public\.[^]*?^\\\.$|^SELECT pg_catalog\.setval.*/gm;
      await run(whole.replace(/^COPY [^]*?^\\\.$/gm, "").replace(data, ""));
      await run(whole.match(data)!.join("\n").replace("\tinfinity", "\t\\N"));
      expect(await rowsOf("odd value")).toEqual(VALUES.map((row, place) => [...row, ...MORE_VALUES[place]!]));
      expect([(await rowsOf("meal")).length, (await rowsOf("extra"))[0]![1]]).toEqual([2, ["a b", null, 'c"', "1"]]);
      await ask("INSERT INTO keeper (name) VALUES ('Next')");
      expect(await ask("SELECT max(id) FROM keeper")).toEqual([[4]]);

      if (!addsKeys) return;
      // Plain INSERTs of no dialect, whose keys run in a circle.
      const circle =
        "INSERT INTO keeper (id, name, pen_id) VALUES (7, 'Al', '7'); INSERT INTO pen VALUES (7, 7);".replace(
          "pen V",
          database.dialect === "postgresql" ? "pen OVERRIDING SYSTEM VALUE V" : "pen V",
        );
      await expect(run(circle.replace("(7, 7)", "(7, 8)"))).rejects.toThrow(/refer to rows|foreign key/i);
      expect(await ask("SELECT count(*) FROM pen")).toEqual([[1]]);
      await run(circle);
      await ask("INSERT INTO keeper (name) VALUES ('Last')");
      expect(await ask("SELECT max(id) FROM keeper")).toEqual([[8]]);
      expect(await ask("SELECT count(*) FROM pen")).toEqual([[2]]);
    });

    test.each([
      ["INSERT a VALUES (2, 'x')", /line 4 has "x" for the integer column "n"/],
      ["INSERT a VALUES (2)", /line 4 has 1 value for 2 columns/],
      ["INSERT a VALUES (1, NULL)", /line 4 failed/],
      ...(addsKeys ? [["INSERT a VALUES (2, 9)", /refer to rows|break one of its keys/] as const] : []),
      ["INSERT a VALUES (2, 'x", /Line 4 cannot be read as a script for SQL Server/],
      ["IF 1 = 2 INSERT a VALUES (2, 1)", /inside an IF/],
      ["BULK INSERT a FROM 'a.csv'", /keeps to the database/],
      ["DROP TABLE shop.dbo.a; DROP TABLE mine.dbo.a", /several databases/],
    ])("leaves nothing after %s", async (ending, message) => {
      const script = `CREATE TABLE a (id int PRIMARY KEY, n int REFERENCES a)\nINSERT a (id, n) VALUES (1, 1)\nGO\n${ending}`;
      await expect(run(script)).rejects.toThrow(message);
      expect(await describeDatabase(engine)).toEqual([]);
    });

    test("replaces a table only where the script or the user says so", async () => {
      const script = (n) => `CREATE TABLE [a b] (n int) INSERT [a b] VALUES (${n})`;
      await run(script(1), { dialect: "mssql" });
      await expect(run(script(2), { dialect: "mssql" })).rejects.toThrow('already has a table named "a b"');
      const replacing = run(`DROP TABLE [a b]\n${script(3)}`, { dialect: "mssql" });
      const canUndo = engine.backend.capabilities.transactionalDdl;
      await (canUndo ? replacing : expect(replacing).rejects.toThrow("Drop it first"));
      expect(await ask(`SELECT n FROM ${quoted("a b")}`)).toEqual([[canUndo ? 3 : 1]]);
    });

    test("for MySQL may name its own database in a view", async () => {
      await run(`DROP SCHEMA IF EXISTS kennel; CREATE SCHEMA kennel; USE kennel;
        CREATE TABLE dog (id INT PRIMARY KEY) ENGINE=InnoDB; INSERT INTO dog VALUES (1), (2);
        CREATE DEFINER=CURRENT_USER SQL SECURITY INVOKER VIEW pair AS
        SELECT a.id, b.id AS other FROM kennel.dog a JOIN \`kennel\`.dog b ON a.id < b.id;`);
      expect(await ask("SELECT * FROM pair")).toEqual([[1, 2]]);
    });

    test("from an older PostgreSQL keeps a default of the current date", async () => {
      await run("CREATE TABLE dog (id integer, seen date DEFAULT ('now'::text)::date NOT NULL);");
      await ask("INSERT INTO dog (id) VALUES (1)");
      expect(await rowsOf("dog")).toEqual([[1, expect.stringMatching(/^2\d{3}-\d\d-\d\d$/)]]);
    });

    test("for SQLite keeps a view that computes with another view's numbers, and changes rows later", async () => {
      const { warnings } = await run(`PRAGMA foreign_keys=off; CREATE TABLE [bill] (price REAL, n INTEGER);
        INSERT INTO bill VALUES (4.5, 2), (50.25, 1); CREATE VIEW cost AS SELECT price * n AS amount FROM bill;
        CREATE VIEW dear AS SELECT sum(amount) AS total FROM cost WHERE amount > 10;`);
      await run("update [bill] set n = 2;");
      expect([warnings, await ask("SELECT total FROM dear")]).toEqual([[], [[100.5]]]);
    });

    test("for SQLite may drop a table that an earlier one refers to", async () => {
      await run(`PRAGMA foreign_keys=off; DROP TABLE IF EXISTS[item]; CREATE TABLE [item] (id INTEGER PRIMARY KEY AUTOINCREMENT,
        kind INTEGER REFERENCES [kind] (id)); INSERT INTO item VALUES (null, 1); DROP TABLE IF EXISTS[kind];
        CREATE TABLE [kind] (id INTEGER PRIMARY KEY); INSERT INTO kind VALUES (null); SELECT * FROM [kind]; PRAGMA foreign_keys=on;`);
      expect(await rowsOf("item")).toEqual([[1, 1]]);
    });
  });
});
