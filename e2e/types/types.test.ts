import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { largeModule, typeCheck } from "./project.js";

test("types follow the query", () => {
  expect(typeCheck(readFileSync(new URL("rows.test-d.ts", import.meta.url), "utf8"))).toBe("");
});

test("types follow the functions of dates", () => {
  expect(typeCheck(readFileSync(new URL("dates.test-d.ts", import.meta.url), "utf8"))).toBe("");
});

test("types follow the functions of text", () => {
  expect(typeCheck(readFileSync(new URL("text.test-d.ts", import.meta.url), "utf8"))).toBe("");
});

test("types know generated columns and views", () => {
  expect(typeCheck(readFileSync(new URL("schemas.test-d.ts", import.meta.url), "utf8"))).toBe("");
});

test("200 queries over 50 tables type-check", () => {
  expect(typeCheck(largeModule())).toBe("");
});

test("a wrong call gives an error that a person can read", () => {
  const output = typeCheck(`import { insert, MetaData, select, t } from "aludel";
const users = new MetaData().table("users", { id: t.integer().primaryKey(), name: t.text().notNull() });
users.c.id.eq("x");
select(users.c.nmae);
insert(users).values({ id: 1 });
select(users).where(true);`);
  const errors = output.trim().split(/\n(?=main)/);
  expect(errors).toEqual([
    expect.stringContaining(
      `Argument of type '"x"' is not assignable to parameter of type 'number | ExpressionOf<"number"> | null'`,
    ),
    expect.stringContaining(
      "Property 'nmae' does not exist on type 'Columns<{ id: number; name: string; }, \"users\">'",
    ),
    expect.stringContaining("Property 'name' is missing"),
    expect.stringContaining("is not assignable to parameter of type 'Criterion'"),
  ]);
  for (const error of errors) expect(error.length).toBeLessThan(700);
});
