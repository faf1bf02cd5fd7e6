import { describe, expect, test } from "vitest";
import { SQL_CASES } from "./cases.js";
import { evaluate } from "../conformance/fixture.js";
import { AludelError, ArgumentError, compile, MetaData, mssql, mysql, postgresql, t } from "../../src/index.js";
import { fromSql, SqlSyntaxError } from "../../src/translate.js";

const metadata = evaluate("return metadata");
const oneLine = (statement, dialect = postgresql({ bindCasts: false })) =>
  compile(statement, dialect).sql.replace(/\s+/g, " ");
const sqlOf = (text, from, tables?) =>
  fromSql(text, { from, metadata: tables })
    .statements.map((each) => oneLine(each))
    .join("; ");

test("bad arguments and bad SQL are refused with their cause", () => {
  expect(() => fromSql("SELECT 1", { from: "postgres" })).toThrow("Did you mean postgresql?");
  expect(() => fromSql("SELECT 1")).toThrow("needs the option from");
  expect(() => fromSql(1, { from: "mysql" })).toThrow(ArgumentError);
  expect(() => fromSql("SELECT 1", { from: "mysql", metadata: {} })).toThrow("is a MetaData");
  expect(() => fromSql("SELECT 1 FROM", { from: "mysql" })).toThrow(SqlSyntaxError);
});

test.each([
  ["SELECT id,\n  nmae FROM employee", 2, 3, "employee has no column nmae. Did you mean name?"],
  ["SELECT 1 FROM employes", 1, 15, "The schema has no table employes. Did you mean employee?"],
  ["SELECT emp.id FROM employee e", 1, 8, "Nothing in FROM is called emp."],
  ["SELECT id FROM employee, article", 1, 8, "Both employee and article have id."],
  ["SELECT id FROM employee ORDER BY 2", 1, 34, "The select list has no column 2."],
  ["SELECT 1;\nSELECT id FROM article UNION SELECT 1, 2", 2, 1, "need the same number of columns"],
  ["SELECT name FROM employee GROUP BY dept", 1, 27, "name is neither grouped nor aggregated. PostgreSQL refuses"],
  ["SELECT * FROM pg_class", 1, 15, "pg_class belongs to PostgreSQL."],
  ["INSERT INTO article (id, titel) VALUES (1, 'a')", 1, 26, "Did you mean title?"],
  ["INSERT INTO article (id, title) VALUES (1, 'a'), (2)", 1, 51, "This row has 1 values for 2 columns."],
  ["GRANT ALL ON article TO ada", 1, 1, "no counterpart for GRANT"],
])("a note has its place: %s", (text, line, column, message) => {
  const { notes } = fromSql(text, { from: "postgresql", metadata });
  expect(notes).toEqual([
    { kind: "differs", feature: expect.any(String), message: expect.stringContaining(message), line, column },
  ]);
});

test.each([
  ["SELECT id FROM employee ORDER BY name, salary + 1 DESC", false],
  ["SELECT id FROM employee WHERE dept > 'a' ORDER BY dept", false],
  ["SELECT max(salary) AS most FROM employee GROUP BY name ORDER BY most, count(*)", false],
  ["SELECT id FROM article UNION SELECT id FROM employee ORDER BY 1", false],
  ["SELECT e.id FROM article a LEFT JOIN employee e ON e.id = a.id ORDER BY e.salary", true],
])("the place of NULL is named only where a key can be NULL: %s", (text, isNamed) => {
  expect(sqlOf(text, "sqlite", metadata).includes("NULLS")).toBe(isNamed);
});

test("a subquery as a value gets a limit only where it can have several rows", () => {
  const limits = (inner) => sqlOf(`SELECT (${inner}) FROM article`, "sqlite", metadata).includes("LIMIT");
  expect(limits("SELECT name FROM employee WHERE manager_id = article.id")).toBe(true);
  expect(limits("SELECT name FROM employee WHERE employee.id = article.id")).toBe(false);
  expect(limits("SELECT max(name) FROM employee")).toBe(false);
});

test("names are found by their SQL name, in their schema, and in the case that the source gives them", () => {
  const own = new MetaData();
  own.table("Pet", { petName: t.text().named("Name"), name: t.text() });
  own.table("pet", { age: t.integer() }, { schema: "zoo" });
  expect(sqlOf('SELECT "Name", NAME FROM "Pet"', "postgresql", own)).toBe('SELECT "Pet"."Name", "Pet".name FROM "Pet"');
  expect(sqlOf("SELECT ZOO.PET.AGE FROM Zoo.Pet", "mysql", own)).toBe("SELECT zoo.pet.age FROM zoo.pet");
  expect([...own.tables.keys()]).toEqual(["Pet", "zoo.pet"]);
});

describe("without a schema", () => {
  test.each([
    ["SELECT a, T.b FROM t WHERE c IS NULL", "SELECT t.a, t.b FROM t WHERE t.c IS NULL"],
    ["SELECT x, u.* FROM t JOIN u USING (id)", "SELECT x, u.* FROM t JOIN u ON t.id = u.id"],
    ["SELECT a FROM t WHERE a IN (SELECT b FROM u)", "SELECT t.a FROM t WHERE t.a IN (SELECT b FROM u)"],
    ["SELECT s.a FROM (SELECT * FROM t) s", "SELECT s.a AS a FROM (SELECT * FROM t) AS s"],
    ["SELECT id, a FROM t GROUP BY id", "SELECT t.id, t.a FROM t GROUP BY t.id, t.a"],
    [
      "INSERT INTO t (a) VALUES ($1) ON CONFLICT (a) DO UPDATE SET b = excluded.c",
      "INSERT INTO t (a) VALUES ($1) ON CONFLICT (a) DO UPDATE SET b = excluded.c",
    ],
    ["UPDATE t SET a = b WHERE c; DELETE FROM t WHERE d", "UPDATE t SET a=t.b WHERE t.c; DELETE FROM t WHERE t.d"],
  ])("%s", (text, wanted) => {
    expect(sqlOf(text, "postgresql")).toBe(wanted);
    expect(fromSql(text, { from: "postgresql" }).notes).toEqual([]);
  });
});

test("placeholders become parameters, also in a statement that stays as written", () => {
  const positions = (text, from) =>
    fromSql(text, { from, metadata }).statements.map((each) => compile(each, mysql()).positions);
  expect(positions("SELECT id FROM article WHERE id > ? LIMIT ?; SELECT ?", "mysql")).toEqual([["p1", "p2"], ["p1"]]);
  expect(positions("SELECT id FROM article WHERE id IN ($2, $1)", "postgresql")).toEqual([["p2", "p1"]]);
  expect(positions("SELECT TOP (@n) id FROM article", "mssql")).toEqual([["n"]]);
  expect(positions("SELECT 1; CALL notify(?, ':a', ?)", "mysql")[1]).toEqual(["p1", "p2"]);
});

test("comments stay beside their statement, CTE and clause", () => {
  const text = `-- The report
WITH /* rich ones */ rich AS (SELECT id FROM employee)
SELECT id FROM rich
-- not the first
WHERE id > 1;
SELECT 2; -- done`;
  const { code } = fromSql(text, { from: "postgresql", metadata });
  expect(code).toMatch(/\/\/ rich ones\s+(const rich|\.cte)/);
  expect(code).toMatch(/\/\/ not the first\s+\.where/);
  expect(code).toContain("// The report");
  expect(code).toMatch(/\/\/ done\s+select\(literal\(2\)/);
});

test("a condition of 10,000 terms is translated and compiled", () => {
  const terms = Array.from({ length: 10_000 }, (_, index) => `salary <> ${index}`);
  const { statements, notes } = fromSql(`SELECT id FROM employee WHERE ${terms.join(" AND ")}`, {
    from: "mysql",
    metadata,
  });
  expect(notes).toEqual([]);
  expect(compile(statements[0], postgresql()).args).toHaveLength(10_000);
});

test("changed copies of the cases meet only Aludel's own errors", () => {
  let seed = 17;
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  const wordsOf = (text) => text.match(/\([^()]*\)|[\w.]+|'[^']*'|\S/g);
  const words = SQL_CASES.flatMap(({ sql }) => wordsOf(sql));
  let translated = 0;
  for (let round = 0; round < 2500; round += 1) {
    const { sql, from } = SQL_CASES[below(SQL_CASES.length)];
    const text = wordsOf(sql)
      .toSpliced(below(wordsOf(sql).length), below(3), ...(below(4) > 0 ? [words[below(words.length)]] : []))
      .join(" ");
    try {
      const result = fromSql(text, { from, metadata: below(3) > 0 ? metadata : undefined });
      expect(
        result.notes.filter(({ feature }) => feature === "internal error"),
        text,
      ).toEqual([]);
      if (round % 5 === 0) expect(result.code, text).toBeTypeOf("string");
      translated += 1;
      for (const statement of result.statements) compile(statement, mssql());
    } catch (error) {
      if (!(error instanceof AludelError)) throw new Error(`From ${from}: ${text}`, { cause: error });
    }
  }
  expect(translated).toBeGreaterThan(200);
});

test.each([
  ["postgresql", "INSERT INTO n (id, b) VALUES (1, 'x')", ["missing value"]],
  ["postgresql", "INSERT INTO n (id, a) VALUES (1, 2)", []],
  ["mysql", "INSERT IGNORE INTO n (id, a, b) VALUES (1, 2, 'abc')", []],
  ["mysql", "INSERT IGNORE INTO n (id, a, b) VALUES (1, 2, 'abcd')", ["IGNORE"]],
  ["mysql", "INSERT IGNORE INTO n (id, a) SELECT id, length(b) FROM n", ["IGNORE"]],
] as const)("from %s, %s has the notes %j", (from, text, wanted) => {
  const { notes } = fromSql(`CREATE TABLE n (id int PRIMARY KEY, a int NOT NULL, b varchar(3)); ${text}`, { from });
  expect(notes.filter(({ kind }) => kind === "differs").map(({ feature }) => feature)).toEqual(wanted);
});
