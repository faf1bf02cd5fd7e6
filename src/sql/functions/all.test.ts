import { expect, test } from "vitest";
import { column, duckdb, func, mariadb, mssql, mysql, oracle, postgresql, sqlite } from "../../index.js";
import { isAggregate } from "../../rewrites/inspect.js";
import { FUNCTION_GROUPS, KNOWN_FUNCTIONS } from "./all.js";

test("no name has two records", () => {
  const names = Object.values(FUNCTION_GROUPS)
    .flatMap((group) => Object.entries(group))
    .flatMap(([name, { otherNames = [] }]) => [name, ...otherNames]);
  expect(names).toHaveLength(KNOWN_FUNCTIONS.size);
});

test.for([sqlite(), postgresql(), mysql(), mariadb(), mssql(), oracle(), duckdb()])(
  "every function that $title spells has a record",
  ({ rules }) => expect(Object.keys(rules.functions).filter((name) => !KNOWN_FUNCTIONS.has(name))).toEqual([]),
);

test("a function is an aggregate by any of its names, and by the convention for unlisted ones", () => {
  const x = column("x");
  const aggregates = [func.median(x), func.variance(x), func.EVERY(x), func.max(x), func.array_cat_agg(x)];
  const others = [func.max(x, x), func.lower(x), func.rank(), func.my_schema.sum(x), func.mine(x)];
  expect(aggregates.filter(({ node }) => !isAggregate(node))).toEqual([]);
  expect(others.filter(({ node }) => isAggregate(node))).toEqual([]);
});
