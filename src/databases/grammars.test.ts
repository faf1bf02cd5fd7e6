import { describe, expect, test } from "vitest";
import { SqlSyntaxError } from "../syntax/errors.js";
import { parse, parseExpression, parseType } from "../syntax/parser/index.js";
import { READINGS } from "./readings.js";

const grammarOf = (dialect) => READINGS[dialect].grammar;
const read = (sql, dialect) => parse(sql, grammarOf(dialect)).statements;

/** A tree in short: no offsets, nothing that is absent, and leaves as their text. */
function show(node) {
  if (Array.isArray(node)) return `[${node.map(show).join(", ")}]`;
  if (node === null || typeof node !== "object") return String(node);
  if ("quoted" in node) return node.quoted ? `"${node.text}"` : node.text;
  if (node.kind === "number") return node.text;
  if (node.kind === "string") return `'${node.value}'`;
  if (node.kind === "binary") return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
  if (node.kind === "logical") return `(${node.operands.map(show).join(` ${node.operator} `)})`;
  if (node.name?.text !== undefined && node.qualifiers && !node.outerJoin) {
    return [...node.qualifiers, node.name].map(show).join(".");
  }
  const fields = Object.entries(node).filter(
    ([key, value]) =>
      !["kind", "start", "end", "written", "path"].includes(key) && value && !(Array.isArray(value) && !value.length),
  );
  if (!node.kind && fields.length === 1 && fields[0][1] !== true) return show(fields[0][1]);
  return `${node.kind ?? ""}{${fields.map(([key, value]) => (value === true ? key : `${key}: ${show(value)}`)).join(", ")}}`;
}

function errorOf(sql, dialect) {
  try {
    read(sql, dialect);
  } catch (error) {
    if (error instanceof SqlSyntaxError) return error.message;
    throw new Error(`${dialect}: ${sql}`, { cause: error });
  }
  return null;
}

const EXPRESSIONS = [
  ["sqlite", "a OR b AND c OR d", "(a OR (b AND c) OR d)"],
  ["sqlite", "1 + 2 || 3 * 4", "(1 + ((2 || 3) * 4))"],
  ["postgresql", "1 + 2 || 3 * 4", "((1 + 2) || (3 * 4))"],
  ["oracle", "1 || 2 + 3", "((1 || 2) + 3)"],
  ["mysql", "a || b && c", "(a OR (b AND c))"],
  ["mysql", "2 * 3 ^ 4 MOD 5 DIV 6", "(((2 * (3 BITXOR 4)) % 5) DIV 6)"],
  ["postgresql", "2 * 3 ^ 4 # 5", "((2 * (3 POWER 4)) BITXOR 5)"],
  ["mssql", "a !< 1 + 2 & 3", "(a >= ((1 + 2) & 3))"],
  ["sqlite", "a == b < c", "(a = (b < c))"],
  ["sqlite", "NOT a = b", "not{operand: (a = b)}"],
  ["mysql", "!a = b", "(not{operand: a} = b)"],
  ["mysql", "a<@b", "(a < variable{name: @b})"],
  ["postgresql", "a ?| b ->> 'c'", "((a ?| b) ->> 'c')"],
  ["sqlite", "a NOT BETWEEN 1 AND 2 AND b", "(between{operand: a, low: 1, high: 2, negated} AND b)"],
  ["mysql", String.raw`'a\n''\%' "b"`, "'a\n'\\%b'"],
  ["postgresql", String.raw`E'\303\251\u00e9\'' || '\n' || $x$'$x$ || U&'\0041'`, "((('éé'' || '\\n') || ''') || 'A')"],
  ["oracle", "q'[it's]'", "'it's'"],
  [
    "sqlite",
    "0x10 + ? + ?5 + ?",
    "(((16 + placeholder{position: 1}) + placeholder{position: 5}) + placeholder{position: 6})",
  ],
  ["duckdb", "1 + 7 // -2 ** 3 == 4", "((1 + (7 // (unary{operator: -, operand: 2} POWER 3))) = 4)"],
  ["duckdb", "{'a': [x FOR x IN b IF x],}.a", "opaque{text: {'a': [x FOR x IN b IF x],}.a}"],
  ["duckdb", "f(a, lambda x, i: x + i)", "call{name: f, args: [a, opaque{text: lambda x, i: x + i}]}"],
  ["mysql", "0x10", "bytes{digits: 10}"],
  ["mysql", "INTERVAL n + 1 HOUR_MINUTE", "interval{value: (n + 1), unit: HOUR, toUnit: MINUTE}"],
  ["postgresql", "INTERVAL '1 day' * 2", "(interval{value: '1 day'} * 2)"],
  ["mssql", "DATEADD(dd, 1, a)", "call{name: dateadd, args: [keyword{word: DD}, 1, a]}"],
  ["sqlite", "trim(a, 'x')", "call{name: trim, args: [a, 'x']}"],
  ["mysql", "TRIM(LEADING 'x' FROM a)", "trim{side: LEADING, characters: 'x', operand: a}"],
  [
    "oracle",
    "max(a) KEEP (DENSE_RANK LAST ORDER BY b)",
    "call{name: max, args: [a], keep: {which: LAST, orderBy: [b]}}",
  ],
  [
    "mysql",
    "group_concat(DISTINCT a ORDER BY b SEPARATOR '-')",
    "call{name: group_concat, args: [a], distinct, orderBy: [b], separator: '-'}",
  ],
  [
    "postgresql",
    "sum(a) FILTER (WHERE b) OVER (w ROWS 1 PRECEDING)",
    "call{name: sum, args: [a], filter: b, over: {base: w, frame: {unit: ROWS, from: {side: PRECEDING, offset: 1}, to: CURRENT ROW}}}",
  ],
  ["postgresql", "a = ANY (ARRAY[1])", "quantified{operator: =, quantifier: ANY, left: a, right: array{items: [1]}}"],
  [
    "mysql",
    "MATCH (a) AGAINST (? IN BOOLEAN MODE) + ?",
    "(opaque{text: MATCH (a) AGAINST (? IN BOOLEAN MODE)} + placeholder{position: 2})",
  ],
];

const SAME = [
  ["mssql", "SELECT TOP 5 b = a FROM t", "postgresql", "SELECT a AS b FROM t LIMIT 5"],
  ["oracle", "SELECT a FROM t OFFSET 1 ROW FETCH NEXT 5 ROWS ONLY", "mysql", "SELECT a FROM t LIMIT 1, 5"],
  ["mssql", "SELECT CONVERT(numeric(5, 2), a)", "postgresql", "SELECT a::numeric(5, 2)"],
  ["mysql", "SELECT a <=> b", "sqlite", "SELECT a IS b"],
  ["mysql", "SELECT a NOT RLIKE b", "postgresql", "SELECT a !~ b"],
  ["postgresql", "SELECT substring(a FOR 2), position(a IN b)", "sqlite", "SELECT substring(a, 1, 2), position(a, b)"],
  ["oracle", "SELECT 1 FROM dual MINUS SELECT 2 FROM dual", "sqlite", "SELECT 1 EXCEPT SELECT 2"],
  [
    "postgresql",
    "SELECT 1 UNION SELECT 2 INTERSECT SELECT 3",
    "postgresql",
    "SELECT 1 UNION (SELECT 2 INTERSECT SELECT 3)",
  ],
  [
    "sqlite",
    "SELECT 1 UNION SELECT 2 INTERSECT SELECT 3",
    "postgresql",
    "(SELECT 1 UNION SELECT 2) INTERSECT SELECT 3",
  ],
  ["postgresql", "SELECT a IN ((SELECT 1) UNION (SELECT 2))", "sqlite", "SELECT a IN (SELECT 1 UNION SELECT 2)"],
  [
    "postgresql",
    "TABLE t UNION SELECT * FROM (((TABLE u)) LIMIT 1) v",
    "sqlite",
    "SELECT * FROM t UNION SELECT * FROM (SELECT * FROM u LIMIT 1) v",
  ],
  ["mysql", "(SELECT a FROM t LIMIT 3) ORDER BY a", "sqlite", "SELECT * FROM (SELECT a FROM t LIMIT 3) ORDER BY a"],
  [
    "mssql",
    "SELECT * FROM t CROSS APPLY (SELECT 1) u",
    "postgresql",
    "SELECT * FROM t CROSS JOIN LATERAL (SELECT 1) u",
  ],
  ["sqlite", "SELECT * FROM a, b LEFT JOIN c ON x", "postgresql", "SELECT * FROM a CROSS JOIN b LEFT JOIN c ON x"],
  ["mssql", "SELECT * FROM a JOIN b JOIN c ON x ON y", "mysql", "SELECT * FROM a JOIN (b JOIN c ON x) ON y"],
  ["mysql", "SELECT 1 FROM t GROUP BY a, b WITH ROLLUP", "oracle", "SELECT 1 FROM t GROUP BY ROLLUP (a, b)"],
  ["duckdb", "FROM t SELECT a, [1],", "postgresql", "SELECT a, ARRAY[1] FROM t"],
  ["duckdb", "SELECT n: count(a) FILTER (b) FROM u: t", "sqlite", "SELECT count(a) FILTER (WHERE b) AS n FROM t AS u"],
  ["duckdb", "SELECT a IN [1, 2], INTERVAL (b) DAYS", "mysql", "SELECT a IN (1, 2), INTERVAL b DAY"],
  ["mysql", "REPLACE t SET a = 1, b = 2", "sqlite", "INSERT OR REPLACE INTO t (a, b) VALUES (1, 2)"],
  ["mssql", "UPDATE t SET a += 1, b = 2", "postgresql", "UPDATE t SET (a, b) = (a + 1, 2)"],
  ["mysql", "DELETE FROM t USING t JOIN u ON x", "mssql", "DELETE t FROM t JOIN u ON x"],
  [
    "oracle",
    "MERGE INTO t USING u ON (x) WHEN MATCHED THEN UPDATE SET a = 1 WHERE y",
    "mssql",
    "MERGE t USING u ON x WHEN MATCHED AND y THEN UPDATE SET a = 1;",
  ],
  [
    "sqlite",
    "CREATE TABLE t (a int, PRIMARY KEY (a AUTOINCREMENT))",
    "mysql",
    "CREATE TABLE t (a int AUTO_INCREMENT, PRIMARY KEY (a))",
  ],
  [
    "mssql",
    "CREATE TABLE t (a int IDENTITY(-5, 2),)",
    "postgresql",
    "CREATE TABLE t (a int GENERATED ALWAYS AS IDENTITY (START WITH -5 INCREMENT BY 2 NO MAXVALUE))",
  ],
  [
    "mssql",
    "ALTER TABLE t WITH NOCHECK ADD CHECK (a > 0)",
    "postgresql",
    "ALTER TABLE ONLY t ADD CHECK (a > 0) NOT VALID",
  ],
  ["oracle", "ALTER TABLE t ADD (a int, b int) DROP (c)", "mysql", "ALTER TABLE t ADD a int, ADD COLUMN b int, DROP c"],
  ["mysql", "RENAME TABLE t TO u", "sqlite", "ALTER TABLE t RENAME TO u"],
];

const STATEMENTS = [
  [
    "oracle",
    "SELECT LEVEL FROM t WHERE a = b(+) START WITH c CONNECT BY PRIOR d = e",
    "select{items: [pseudoColumn{name: LEVEL}], from: [table{table: t}], where: (a = column{name: b, outerJoin}), connectBy: {condition: (unary{operator: PRIOR, operand: d} = e), startWith: c}}",
  ],
  [
    "duckdb",
    "SELECT * EXCLUDE (a) FROM t GROUP BY ALL QUALIFY b ORDER BY ALL",
    "select{items: [star{exclude: [a]}], from: [table{table: t}], groupBy: {all}, qualify: b, orderBy: [star{}]}",
  ],
  [
    "mssql",
    "SELECT a FROM #t x WITH (NOLOCK) FOR XML PATH('')",
    "select{items: [a], from: [table{table: #t, alias: x, hints: [NOLOCK]}], opaqueClauses: [FOR XML PATH('')]}",
  ],
  [
    "mysql",
    "INSERT t VALUES (DEFAULT) ON DUPLICATE KEY UPDATE a = (VALUES(a))",
    "insert{target: table{table: t}, source: values{rows: [[default{}]]}, onConflict: [[{columns: [a], value: call{name: values, args: [a]}}]]}",
  ],
  [
    "sqlite",
    "INSERT INTO t DEFAULT VALUES ON CONFLICT (a) WHERE b DO NOTHING RETURNING c",
    "insert{target: table{table: t}, onConflict: [{target: [a], targetWhere: b}], returning: [c]}",
  ],
  [
    "sqlite",
    "CREATE TABLE 't' (a, key UNSIGNED BIG INT DEFAULT x COLLATE nocase NOT NULL REFERENCES u ON DELETE SET NULL) WITHOUT ROWID, STRICT",
    "createTable{name: \"t\", columns: [a, {name: key, type: UNSIGNED BIG INT, default: 'x', collation: nocase, constraints: [foreignKey{columns: [key], table: u, onDelete: SET NULL}]}], options: [WITHOUT ROWID, STRICT]}",
  ],
  [
    "mysql",
    "CREATE TABLE t (a enum('x''y') CHARSET utf8 COMMENT 'c', KEY k (a(3) DESC) USING BTREE) ENGINE=InnoDB DEFAULT CHARSET=latin1",
    "createTable{name: t, columns: [{name: a, type: {name: ENUM, args: [x'y], characterSet: utf8}, comment: c}], indexes: [{name: k, method: BTREE, columns: [{expression: a, prefixLength: 3, direction: DESC}]}], options: [{name: ENGINE, value: InnoDB}, {name: CHARACTER SET, value: latin1}]}",
  ],
  [
    "mssql",
    "CREATE TABLE t (a AS b * 2 PERSISTED, PRIMARY KEY CLUSTERED (a) WITH (PAD_INDEX = OFF) ON [PRIMARY]) ON [PRIMARY]",
    "createTable{name: t, columns: [{name: a, generated: {expression: (b * 2), stored}}], constraints: [primaryKey{columns: [a], options: [CLUSTERED, {name: PAD_INDEX, value: OFF}, {name: ON, value: PRIMARY}]}], options: [{name: ON, value: PRIMARY}]}",
  ],
  [
    "postgresql",
    "CREATE UNIQUE INDEX ON s.t USING gin (lower(a) ops NULLS LAST) INCLUDE (b) WHERE c",
    "createIndex{table: s.t, unique, method: GIN, columns: [{expression: call{name: lower, args: [a]}, operatorClass: ops, nulls: LAST}], include: [b], where: c}",
  ],
  ["postgresql", "CREATE TYPE s.mood AS ENUM ('a', 'b')", "createEnum{name: s.mood, values: [a, b]}"],
];

const SCRIPTS = [
  ["mariadb", "---- a\nDROP PREPARE s;\nDELIMITER |\nIF a THEN SELECT 1; END IF|", "DROP PREPARE, DELIMITER, IF"],
  ["mssql", "DECLARE @t TABLE (a money) INSERT INTO @t SELECT $1.50 DELETE FROM @t", "DECLARE, INSERT, DELETE"],
  ["postgresql", "SELECT EXISTS (\n SELECT FROM t)", "select"],
  [
    "sqlite",
    "BEGIN; CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT CASE WHEN 1 THEN 2 END; DELETE FROM u; END;; PRAGMA a = 1; END",
    "transaction, CREATE TRIGGER, PRAGMA, transaction",
  ],
  [
    "postgresql",
    "\\connect a\nCOPY t FROM stdin;\nit's\n\\.\nDO $$ a; $$; GRANT SELECT ON t TO u; TRUNCATE t",
    "\\CONNECT, COPY, DO, GRANT, truncate",
  ],
  [
    "mysql",
    "DELIMITER $$\nCREATE DEFINER=`a`@`b` PROCEDURE p() BEGIN SELECT 1; END$$\nDELIMITER ;\n/*!40101 SET a = 1 */; DROP VIEW v",
    "DELIMITER, CREATE PROCEDURE, DELIMITER, SET, drop",
  ],
  [
    "mssql",
    "SET NOCOUNT ON SELECT 1 IF a = 1 DROP TABLE t ELSE BEGIN PRINT 1 END UPDATE t SET a = 1\nGO\nCREATE PROC p AS SELECT 1; SELECT 2\ngo\nSELECT 3",
    "SET, select, IF, update, CREATE PROC, select",
  ],
  ["oracle", "BEGIN a; b; END;\n/\nSELECT 4\n/ 2 FROM dual\n/\nCOMMIT", "BEGIN, select, transaction"],
];

test.each(EXPRESSIONS)("%s reads %s", (dialect, sql, tree) => {
  expect(show(parseExpression(sql, grammarOf(dialect)))).toBe(tree);
});

test.each(SAME)("%s's %s is %s's %s", (dialect, sql, otherDialect, otherSql) => {
  expect(show(read(sql, dialect))).toBe(show(read(otherSql, otherDialect)));
});

test.each(STATEMENTS)("%s reads %s", (dialect, sql, tree) => {
  expect(show(read(sql, dialect)[0])).toBe(tree);
});

test.each(SCRIPTS)("%s splits %j", (dialect, sql, kinds) => {
  expect(
    read(sql, dialect)
      .map((each) => each.command ?? each.kind)
      .join(", "),
  ).toBe(kinds);
});

test("a type's words, arguments and dimensions are kept apart", () => {
  const type = parseType("timestamp(3) with time zone[]", grammarOf("postgresql"));
  expect(show(type)).toBe("{name: TIMESTAMP WITH TIME ZONE, args: [3], arrayDimensions: 1}");
});

test("nodes and comments know where they stand", () => {
  const sql = "-- top\nSELECT (a + 1) * 2 AS b, /* after */\n c FROM t;";
  const { statements, comments } = parse(sql, grammarOf("sqlite"));
  const written = [statements[0], ...statements[0].items].map(({ start, end }) => sql.slice(start, end));
  expect(written).toEqual([sql.slice(7, -1), "(a + 1) * 2 AS b", "c"]);
  expect(show(comments)).toBe("[top, {text: after, trailing}]");
});

test.each([
  ["SELEC 1", "Expected a statement such as SELECT but found SELEC (line 1, column 1)"],
  ["hello world", 'Expected a statement such as SELECT but found "hello" (line 1, column 1)'],
  ["SELECT FROM WHERE", "Expected an expression but found FROM (line 1, column 8)"],
  ["SELECT a,\r\n  FROM t", "Expected an expression but found FROM (line 2, column 3)"],
  ["SELECT * FROM a JOIN b", "Expected ON or USING but found the end of the text (line 1, column 23)"],
  ["SELECT (1 + 2\nFROM t", 'This "(" is never closed: expected ")" but found FROM (line 1, column 8)'],
  ["SELECT (1 2)", 'Expected ")" but found "2" (line 1, column 11)'],
  ["SELECT 'a\nb", "This string is never closed (line 1, column 8)"],
  ["SELECT 1 /* a", "This comment is never closed (line 1, column 10)"],
  ["SELECT TOP 5 a FROM t", "TOP is not part of PostgreSQL (line 1, column 8)"],
  [
    "CREATE TABEL t (a int)",
    "Expected TABLE, INDEX, VIEW or another kind of object but found TABEL (line 1, column 8)",
  ],
])("%j is refused", (sql, message) => {
  expect(errorOf(sql, "postgresql")).toBe(message);
});

describe("limits", () => {
  test.each([
    ["SELECT ", "("],
    ["SELECT ", "NOT "],
    ["SELECT ", "- "],
    ["SELECT ", "CASE WHEN "],
    ["SELECT ", "1 + "],
    ["SELECT ", "1 BETWEEN "],
    ["SELECT ", "f(1 OR 1 AND NOT 1 = 1 + 1 * "],
    ["SELECT 1", " UNION SELECT 1 EXCEPT SELECT 1"],
    ["SELECT * FROM ", "t JOIN "],
    ["SELECT * FROM ", "t CROSS JOIN "],
    ["", "WITH a AS ("],
    ["", "IF a = 1 "],
    ["GRANT ", "("],
  ])("%s%s… is refused, and does not overflow the stack", (start, step) => {
    expect(errorOf(start + step.repeat(20_000), "mssql")).toMatch(/past the limit of \d+ levels/);
  });

  test("chains inside brackets add up", () => {
    const chain = " + 1".repeat(600);
    expect([errorOf(`SELECT (1${chain})`, "sqlite"), errorOf(`SELECT (1${chain})${chain}`, "sqlite")]).toEqual([
      null,
      expect.stringContaining("1000 levels"),
    ]);
  });

  test("runs of AND and of UNION are flat", () => {
    expect(read(`SELECT 1 WHERE a${" AND b = 1".repeat(10_000)}`, "sqlite")[0].where.operands).toHaveLength(10_001);
    expect(read(`SELECT 1${" UNION ALL SELECT 1".repeat(5000)}`, "sqlite")[0].operands).toHaveLength(5001);
  });
});

test("a damaged text is read or refused, and nothing else is thrown", () => {
  const texts = [
    ...EXPRESSIONS.map(([dialect, sql]) => [dialect, `SELECT ${sql}`]),
    ...SAME.flatMap((row) => [row.slice(0, 2), row.slice(2)]),
    ...STATEMENTS,
    ...SCRIPTS,
  ].map(([dialect, sql]) => [dialect, sql.match(/\w+\s*|\W/g)]);
  let seed = 1;
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  const pick = (list) => list[below(list.length)];
  let refused = 0;
  const rounds = 5000;
  for (let round = 0; round < rounds; round++) {
    const [dialect, pieces] = pick(texts);
    const damaged = pieces.slice(0, below(4) === 0 ? below(pieces.length) : undefined);
    const from = below(8);
    damaged.splice(below(pieces.length), below(3), ...pick(texts)[1].slice(from, from + below(3)));
    if (errorOf(damaged.join(""), below(4) === 0 ? pick(texts)[0] : dialect)) refused++;
  }
  expect(refused / rounds).toBeGreaterThan(0.5);
  expect(refused / rounds).toBeLessThan(0.95);
});
