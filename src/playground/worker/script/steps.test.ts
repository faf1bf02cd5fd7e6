import { expect, test } from "vitest";
import { isWrite, stepsOf } from "./steps.js";

test.each([
  ["/* note */ insert into t values (1)", true],
  ["REPLACE INTO t VALUES (1)", true],
  ['WITH x AS (SELECT 1) UPDATE "my table" AS m SET n = 1', true],
  ["WITH gone AS (DELETE FROM t RETURNING *) SELECT * FROM gone", true],
  ["WITH x AS (SELECT 'INSERT INTO t') SELECT replace(a, 'b', 'c') FROM x -- DELETE FROM t", false],
  ["WITH x AS (SELECT 1) SELECT * FROM t FOR UPDATE", false],
  ["PRAGMA foreign_keys = OFF", false],
  ["RELEASE a", false],
])("whether this writes: %s", (sql, expected) => {
  expect(isWrite(sql)).toBe(expected);
});

test("the steps of plain SQL are all but its queries, by their number", () => {
  expect(stepsOf("query.sql", "SELECT 1; BEGIN;\n-- Why.\nDELETE FROM t; SELECT 2; COMMIT", "sqlite")).toEqual([
    { at: 2, text: "BEGIN" },
    { at: 3, text: "DELETE FROM t" },
    { at: 5, text: "COMMIT" },
  ]);
});

test("the steps of TypeScript are its lines of code, without imports", () => {
  const source = 'import {\n  insert,\n} from "aludel";\n\n// Why.\n  insert(t);\nimportant("x");';
  expect(stepsOf("query.ts", source, "sqlite")).toEqual([
    { at: 6, text: "insert(t);" },
    { at: 7, text: 'important("x");' },
  ]);
});
