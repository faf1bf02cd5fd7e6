import { expect, test } from "vitest";
import { flat, orders, users } from "../../../../e2e/support/shop.js";
import { caseOf, compile, defineWindow, desc, func, literalColumn, mssql, oracle, select } from "../../../index.js";

test.each([
  [() => select(users.c.id).orderBy(2), "a position from 1 to 1, not 2"],
  [() => select(users.c.id).groupBy(0), "a position from 1 to 1, not 0"],
  [() => select(users.c.id).orderBy(desc(1.5)), "not 1.5"],
  [() => select(literalColumn("*")).orderBy(1), "cannot count"],
  [() => select(users.c.id).cte("a", { columns: ["x", "y"] }), "as the query has columns: 1"],
  [() => select(users.c.id, users.c.name).subquery("a", { columns: ["x", "x"] }), "a name twice"],
  [() => users.join(orders, { using: ["name"] }), 'right side of the join has no column "name"'],
  [() => users.join(orders).join(users.alias(), { using: ["id"] }), 'more than one column "id"'],
  [() => users.join(orders, { using: [] }), "A join takes a condition"],
  [() => defineWindow({ orderBy: "id" }).extend({ orderBy: "name" }), "has its orderBy already"],
  [() => compile(select(func.rank().over({ orderBy: desc(1) }))), '"1" is no label'],
])("a position or a column that is not there is refused %#", (build, message) => {
  expect(build).toThrow(message);
});

test("joins that differ in their spelling or their columns do not share a cached statement", () => {
  const start = select(users.c.id).selectFrom(users);
  const joins = [
    start.crossJoin(orders),
    start.join(orders, true),
    start.join(orders),
    start.join(orders, { using: ["id"] }),
    start.rightJoin(orders),
    select(users.c.id).selectFrom(users.rightJoin(orders, true)),
    select(users.c.id).selectFrom(orders.outerJoin(users, true)),
  ];
  expect(new Set(joins.map((each) => flat(each))).size).toBe(joins.length);
});

test.each([mssql(), oracle()])("$name gets expressions for positions, and ON for USING", (dialect) => {
  const query = select(caseOf(users.c.id, [1, "a"]), func.count())
    .rightJoin(orders, { using: ["id"] })
    .groupBy(1);
  const { sql } = compile(query, dialect, { literalBinds: true });
  expect(sql).toMatch(/RIGHT OUTER JOIN \S+ ON \S+\.id = \S+\.id\nGROUP BY CASE \S+\.id WHEN 1 THEN N?'a' END$/);
});
