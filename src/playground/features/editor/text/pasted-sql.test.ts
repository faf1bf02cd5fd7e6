import { expect, test } from "vitest";
import { separatePastedSql } from "./pasted-sql.js";

test("a file of SQL moves whole, with its comments", () => {
  const sql = "-- Top ten\nSET search_path = shop;\nselect\n  `title`\nfrom book;\n\nDELETE FROM sale;\n";
  expect(separatePastedSql(sql, 1)).toEqual({ sql, rest: "" });
});

test("SQL among TypeScript moves alone", () => {
  const [above, below] = ['import { select } from "aludel";', "select(books).limit(1);"];
  expect(separatePastedSql(`${above}\n-- why\nSELECT 1\nFROM book;\n${below}`, 3)).toEqual({
    sql: "-- why\nSELECT 1\nFROM book;\n",
    rest: `${above}\n${below}`,
  });
});

test("broken TypeScript, and SQL in a template, stay", () => {
  expect(separatePastedSql("select (books).where(", 1)).toBeNull();
  expect(separatePastedSql("const a = text(`\nSELECT 1\nFROM book`;", 3)).toBeNull();
  expect(separatePastedSql("const = 1;\nSELECT 1;", 1)).toBeNull();
});
