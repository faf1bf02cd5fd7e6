import { expect, test } from "vitest";
import { guessDialect } from "./guess-dialect.js";

test.each([
  ["SELECT TOP 5 name FROM t", "postgresql", "mssql", "TOP is not part of PostgreSQL"],
  ["SELECT `a` FROM `t` WHERE (", "postgresql", "mysql", "A name in backticks is not part of PostgreSQL"],
  ["SELECT [a b] FROM t", "mysql", "mssql", "A name in square brackets is not part of MySQL"],
  ["SELECT a::int FROM t WHERE b = 'half", "sqlite", "postgresql", "The cast :: is not part of SQLite"],
  ["SELECT * FROM t WHERE a ILIKE 'x'", "sqlite", "postgresql", "The operator ILIKE is not part of SQLite"],
  ["SELECT * FROM a, b WHERE a.x = b.x(+)", "sqlite", "oracle", "(+) is not part of SQLite"],
  ["SELECT a FROM t MINUS SELECT a FROM u", "mysql", "oracle", "MINUS is not part of MySQL"],
  ["SELECT now() - INTERVAL 1 DAY", "postgresql", "mysql", "INTERVAL without quotes is not part of PostgreSQL"],
  ["SELECT strftime('%Y', a) FROM t LIMIT 1", "mssql", "sqlite", "LIMIT is not part of SQL Server"],
  ["SELECT date_trunc('day', now())", "sqlite", "postgresql", "SQLite has no function DATE_TRUNC"],
  ["SELECT nvl(a, 1) FROM dual", "sqlite", "oracle", "SQLite has no function NVL"],
  ["CREATE TABLE t (id serial PRIMARY KEY)", "sqlite", "postgresql", "SERIAL is not part of SQLite"],
  ["CREATE TABLE `t` (a INT) ENGINE = InnoDB", "sqlite", "mysql", "ENGINE is not part of SQLite"],
  ["CREATE TABLE t (a INT AUTO_INCREMENT)", "sqlite", "mysql", "AUTO_INCREMENT is not part of SQLite"],
  ["CREATE TABLE t (a INT IDENTITY(1, 1))", "sqlite", "mssql", "IDENTITY is not part of SQLite"],
  ["CREATE TABLE t (a VARCHAR2(9))", "postgresql", "oracle", "VARCHAR2 is not part of PostgreSQL"],
  ["SELECT a, count(*) FROM t GROUP BY ALL", "sqlite", "duckdb", "BY ALL is not part of SQLite"],
  ["SELECT a FROM t QUALIFY rank() OVER () = 1", "postgresql", "duckdb", "QUALIFY is not part of PostgreSQL"],
  ["SELECT * EXCLUDE (a) FROM t", "mysql", "duckdb", "EXCLUDE or REPLACE after * is not part of MySQL"],
  ["SELECT * FROM 'sales.csv'", "postgresql", "duckdb", "A file's name in FROM is not part of PostgreSQL"],
  ["SELECT arg_max(a, b) FROM t", "sqlite", "duckdb", "SQLite has no function ARG_MAX"],
  ["CREATE TABLE t (a HUGEINT)", "sqlite", "duckdb", "HUGEINT is not part of SQLite"],
  ["SELECT getdate()", "sqlite", "mssql", "SQLite has no function GETDATE"],
])("%s is not for %s but for %s", (sql, assumed, dialect, reason) => {
  expect(guessDialect(sql, assumed)).toEqual({ dialect, reason });
});

test.each([
  ["", "sqlite"],
  ["SELECT `a`, [b] FROM t LIMIT 1", "sqlite"],
  ["SELECT top, 'TOP 5' FROM t -- getdate()", "postgresql"],
  ["SELECT * FROM a JOIN b WHERE x", "postgresql"],
  ["SELECT 1 SELECT 2", "sqlite"],
  ["CREATE TABLE t (a datetime(6))", "mysql"],
  ["SELECT nvl(a, 1) FROM t", "mariadb"],
  ["SELECT TOP 5 a::int FROM t", "sqlite"],
  ["CREATE TABLE engine (serial TEXT DEFAULT 'serial', a INT REFERENCES engine)", "sqlite"],
  ["CREATE TABLE t (a INT GENERATED ALWAYS AS IDENTITY)", "postgresql"],
  ["SELECT strftime(now(), '%Y'), len(a), ifnull(a, b) FROM t", "duckdb"],
  ["SELECT semi.a FROM t semi JOIN u ON true", "postgresql"],
  ["'", "oracle"],
])("%s may be for %s", (sql, assumed) => {
  expect(guessDialect(sql, assumed)).toBeNull();
});
