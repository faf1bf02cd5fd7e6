import { expect, test } from "vitest";
import { compile, MetaData, mysql, postgresql, t } from "../../index.js";
import { fromSql } from "../../translate.js";

const metadata = new MetaData();
metadata.table("e", { d: t.date(), at: t.dateTime(), n: t.integer() });
const warningsOf = ({ notes }) => notes.filter(({ kind }) => kind !== "rewritten").map(({ feature }) => feature);

test.for([
  ["sqlite", "date(d, 'start of month')", 'dateTrunc("month", e.c.d)'],
  ["sqlite", "date(d, '-6 days', 'weekday 1')", 'dateTrunc("week", e.c.d)'],
  ["sqlite", "CAST(strftime('%Y', d) AS INTEGER)", 'extract("year", e.c.d)'],
  ["sqlite", "d >= date('now', '-7 days')", "e.c.d.ge(today().sub(interval({ days: 7 })))"],
  ["postgresql", "d >= current_date - interval '1 week'", "e.c.d.ge(today().sub(interval({ weeks: 1 })))"],
  ["postgresql", "at + (n || ' days')::interval", "e.c.at.add(interval({ days: e.c.n }))"],
  ["postgresql", "d < '1/2/2024'", 'e.c.d.lt("2024-01-02")'],
  ["mysql", "DATE(DATE_FORMAT(d, '%Y-%m-01'))", 'dateTrunc("month", e.c.d)'],
  ["mysql", "DATEDIFF(CURDATE(), d)", 'dateDiff("day", e.c.d, today())'],
  ["mssql", "DATEADD(month, DATEDIFF(month, 0, GETDATE()), 0)", 'dateTrunc("month", now())'],
  ["oracle", "SYSDATE - 1/24", "now().sub(interval({ hours: 1 }))"],
])("%s's %s is what a person would write", ([from, written, wanted]) => {
  const translated = fromSql(`SELECT ${written} FROM e`, { from, metadata });
  expect(translated.code).toContain(wanted);
  expect(warningsOf(translated)).toEqual([]);
});

test.for([
  ["postgresql", "end_date - start_date", ["assumed type"]],
  ["postgresql", "a - b", ["assumed type"]],
  ["postgresql", "a + 1", ["assumed type"]],
  ["mysql", "price - discount", []],
  ["postgresql", "x <= '2024-01-31'", ["assumed type"]],
  ["postgresql", "x >= '2024-01-31'", []],
  ["postgresql", "current_date - x", ["assumed type"]],
  ["postgresql", "x > interval '1 hour'", ["assumed type"]],
  ["postgresql", "x >= current_date - 7", []],
  ["postgresql", "now() AT TIME ZONE 'Asia/Tokyo'", ["AT TIME ZONE"]],
  ["postgresql", "now() + interval '1 microsecond'", ["microseconds"]],
  ["postgresql", "to_char(now(), 'RM')", ["this use of to_char()"]],
  ["mysql", "x = DATE_ADD(y, INTERVAL 1 DAY)", ["assumed type"]],
  ["sqlite", "datetime('now', 'localtime')", ["local time"]],
  ["sqlite", "date('now', x)", ["date()"]],
  ["mssql", "CAST(1e30 AS datetime)", ["this expression"]],
  ["oracle", "hire_date + 30", ["assumed type"]],
])("without a schema, %s's %s has the notes %j", ([from, written, wanted]) => {
  expect(warningsOf(fromSql(`SELECT ${written as string} FROM e`, { from }))).toEqual(wanted);
});

test("a difference without types is one of timestamps where a field is taken from it", () => {
  const [statement] = fromSql("SELECT extract(day FROM b - a) FROM e", { from: "postgresql" }).statements;
  expect(compile(statement, mysql()).sql).toMatch(/TIMESTAMPDIFF\(DAY, (e\.)?a, (e\.)?b\)/);
});

test("a function that stays as written keeps its interval", () => {
  const [statement] = fromSql("SELECT time_bucket(interval '1 day', at) FROM e", {
    from: "postgresql",
    metadata,
  }).statements;
  expect(compile(statement, postgresql()).sql).toContain("time_bucket(interval '1 day', e.at)");
});

test("a placeholder can be a date or an amount", () => {
  const [statement] = fromSql(`SELECT date(:day, :n || ' days')`, { from: "sqlite" }).statements;
  expect(compile(statement, postgresql()).sql).toContain("INTERVAL '1 day'");
});

test("calls that cannot be carried over are not read again at each level", () => {
  const nested = Array.from({ length: 40 }).reduce((inner) => `date_trunc('fortnight', ${inner as string})`, "now()");
  expect(warningsOf(fromSql(`SELECT ${nested as string}`, { from: "postgresql" }))).not.toEqual([]);
});
