// What only DuckDB can do is no syntax error, and is never translated without a word.
import { expect, test } from "vitest";
import { compile, duckdb, type MetaData } from "../../src/index.js";
import { fromSql } from "../../src/translate.js";
import { evaluate } from "../conformance/fixture.js";

const metadata = evaluate<MetaData>("return metadata");

test.each([
  ["SELECT ", "{'a': 1}.a", ""],
  ["SELECT ", "[x + 1 FOR x IN [1, 2] IF x > 1]", ""],
  ["SELECT list_transform([1], ", "lambda x: x + 1", ")"],
  ["SELECT ", "1 NOT IN [2, NULL]", ""],
  ["SELECT ", "max(COLUMNS(*))", " FROM employee"],
  ["SELECT ", "* RENAME (id AS n)", " FROM employee"],
  ["SELECT ", "* EXCLUDE (a.id)", " FROM employee a, employee b"],
  ["SELECT dept, ", "product(salary) FROM employee GROUP BY ALL", ""],
  ["SELECT * FROM ", "'sales.csv'", ""],
  ["SELECT count(*) FROM ", "employee a ASOF LEFT JOIN employee b ON a.id > b.id", ""],
  ["SELECT 1 FROM employee a ", "SEMI JOIN product USING (id)", " RIGHT JOIN article b ON a.id = b.id"],
  ["FROM (", "PIVOT employee ON dept USING sum(salary)", ")"],
  ["FROM employee ", "USING SAMPLE 10% (bernoulli)", ""],
  ["FROM employee ", "LIMIT 50%", ""],
])("%s%s%s stays as written, with a note", (before, kept, after) => {
  const { statements, notes } = fromSql(before + kept + after, { from: "duckdb", metadata });
  expect(notes.map(({ kind }) => kind)).toContain("differs");
  expect(compile(statements[0], duckdb()).sql).toContain(kept);
});
