import { expect, test } from "vitest";
import { compile, duckdb, func, jsonObject, literal, MetaData, select, t, unionAll } from "../../../index.js";

const { c } = new MetaData().table("item", {
  id: t.integer().primaryKey(),
  price: t.numeric(12, 2),
  rate: t.numeric(8, 4),
  files: t.array(t.binary()),
});

const warnings = (statement) =>
  compile(statement, duckdb())
    .notes.filter(({ kind }) => kind !== "rewritten")
    .map(({ feature }) => feature);

test("a union has a note where a long decimal would round the others", () => {
  const total = select(func.sum(c.price));
  expect(warnings(unionAll(total, select(c.rate)))).toEqual(["places in a set operation"]);
  expect(warnings(unionAll(total, select(literal("0.7777", t.numeric()))))).toEqual(["places in a set operation"]);
  expect(warnings(unionAll(total, select(c.price)))).toEqual([]);
  expect(warnings(unionAll(select(c.price), select(c.rate)))).toEqual([]);
});

test("a recursion has a note where later rows may have more places than the first", () => {
  const grown = (start, step) => {
    const first = select(start.label("price")).cte("growth", { recursive: true });
    return select(first.unionAll(select(step(first.c.price)).where(first.c.price.lt(9))));
  };
  expect(warnings(grown(c.price, (price) => price.mul("1.05")))).toEqual(["places in a recursion"]);
  expect(warnings(grown(c.id, (price) => price.add(1)))).toEqual([]);
});

test("a list of binary values is not nested", () => {
  expect(() => compile(select(jsonObject({ files: c.files })), duckdb())).toThrow("list of binary values");
});

test("a subquery has a note where two of its columns differ only in case", () => {
  const outer = (second) => select(select(c.price.label("n"), c.rate.label(second)).subquery());
  expect([warnings(outer("N")), warnings(outer("m"))]).toEqual([["names that differ in case"], []]);
});
