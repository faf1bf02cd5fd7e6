// Checked by types.test.ts, against the built declarations. Nothing here runs.
import * as a from "aludel";
import {
  and,
  bindParam,
  caseWhen,
  cast,
  createEngine,
  func,
  insert,
  lambdaStmt,
  literal,
  MetaData,
  or,
  select,
  t,
  update,
} from "aludel";
import { expectTypeOf } from "vitest";

const metadata = new MetaData();
const users = metadata.table("user_account", {
  id: t.integer().primaryKey(),
  name: t.string(30).notNull(),
  fullname: t.string(100),
  role: t.enum(["admin", "guest"]).notNull().default("guest"),
});
const orders = metadata.table("order", {
  id: t.bigInteger().primaryKey(),
  userId: t
    .integer()
    .notNull()
    .named("user_id")
    .references(() => users.c.id),
  total: t.numeric(10, 2).notNull(),
  at: t.dateTime().notNull().serverDefault(func.now()),
  attrs: t.json<{ size: number }>(),
});
const lines = metadata.table("line", { order: t.integer().primaryKey(), line: t.integer().primaryKey() });
const staff = metadata.table("staff", { id: t.integer().primaryKey(), boss: t.integer().references(() => staff.c.id) });

const engine = createEngine("sqlite://");
const row = async <Row, First>(statement: a.Statement<Row, First>) => (await engine.execute(statement)).one();

// A query is built in steps without a cast.
let stepwise = select(users.c.name, orders.c.total).selectFrom(users).mayOuterJoin(orders);
if (Math.random() > 0.5) stepwise = stepwise.outerJoin(orders).where(orders.c.id.gt(1));
else stepwise = stepwise.join(orders).orderBy(users.c.id).limit(1);
expectTypeOf(await row(stepwise)).toEqualTypeOf<{ name: string; total: string | null }>();

// A spread list leaves the columns around it their types.
const chosen = [users.c.fullname, users.c.role];
const spread = await row(
  select(users.c.id, ...chosen, orders.c.at, orders.c.id, func.count().label("n")).outerJoin(orders),
);
expectTypeOf([spread.id, spread.at, spread.n] as const).toEqualTypeOf<readonly [number, Date | null, number]>();
expectTypeOf(spread.role).toBeUnknown();
expectTypeOf((await row(select(...chosen).addColumns(users.c.name))).name).toEqualTypeOf<string>();

// Rows follow the select list.
expectTypeOf(await row(select(users.c.name, func.count().label("n")))).toEqualTypeOf<{ name: string; n: number }>();
expectTypeOf(await row(select(users))).toEqualTypeOf<{
  id: number;
  name: string;
  fullname: string | null;
  role: "admin" | "guest";
}>();
expectTypeOf(await row(select(orders))).toEqualTypeOf<{
  id: bigint;
  userId: number;
  total: string;
  at: Date;
  attrs: { size: number } | null;
}>();
expectTypeOf(await row(select(users.c.id, orders.c.id))).toEqualTypeOf<{ id: number; id_1: bigint }>();
expectTypeOf(await row(select(func.count(), func.count(), users.c.id.add(1)))).toEqualTypeOf<{
  count_1: number;
  count_2: number;
  anon_1: number;
}>();
expectTypeOf(await row(select(users.c.id).addColumns(users.c.name))).toEqualTypeOf<{ id: number; name: string }>();
expectTypeOf(await row(select(users).withOnlyColumns(users.c.name))).toEqualTypeOf<{ name: string }>();
expectTypeOf(await row(users.select().where(users.c.id.eq(1)).limit(1))).toHaveProperty("role");
expectTypeOf((await engine.execute(select(users.c.name))).scalars()).toEqualTypeOf<string[]>();
expectTypeOf((await engine.execute(select(users.c.name))).scalar()).toEqualTypeOf<string | null>();
expectTypeOf(await row(insert(users).values({ name: "a" }).returning(users.c.id))).toEqualTypeOf<{ id: number }>();
expectTypeOf(await row(a.union(select(users.c.name), select(users.c.name)))).toEqualTypeOf<{ name: string }>();
expectTypeOf(
  await row(
    lambdaStmt(() => select(users.c.id))
      .add((s) => s.addColumns(users.c.name))
      .limit(1),
  ),
).toEqualTypeOf<{ id: number; name: string }>();
expectTypeOf(await row(select(staff.c.boss))).toEqualTypeOf<{ boss: number | null }>();

// Expressions keep their types, and their NULLs.
const computed = select(
  func.sum(orders.c.total).label("sum"),
  func.avg(users.c.id).label("avg"),
  func.coalesce(users.c.fullname, "none").label("shown"),
  users.c.fullname.concat("!").label("loud"),
  users.c.id.div(2).label("half"),
  users.c.id.gt(1).label("later"),
  caseWhen([users.c.id.eq(1), "one"]).label("maybe"),
  caseWhen([users.c.id.eq(1), "one"])
    .else("many")
    .label("surely"),
  cast(users.c.id, t.string()).label("code"),
  orders.c.attrs.get("size").asInteger().label("size"),
  func.row_number().over().label("place"),
  select(users.c.name).label("first"),
);
expectTypeOf(await row(computed)).toEqualTypeOf<{
  sum: string | null;
  avg: number | null;
  shown: string;
  loud: string | null;
  half: number;
  later: boolean;
  maybe: string | null;
  surely: string;
  code: string;
  size: number | null;
  place: number;
  first: string | null;
}>();

// A subquery's .c has its columns.
const counts = select(orders.c.userId, func.count().label("n")).groupBy(orders.c.userId).subquery();
expectTypeOf<keyof typeof counts.c>().toEqualTypeOf<"userId" | "n">();
expectTypeOf(await row(select(counts))).toEqualTypeOf<{ userId: number; n: number }>();
expectTypeOf(await row(select(select(users.c.name).cte("named").c.name))).toEqualTypeOf<{ name: string }>();

// An outer-joined table's columns become nullable, and no others do.
expectTypeOf(await row(select(users.c.name, orders.c.total).outerJoin(orders))).toEqualTypeOf<{
  name: string;
  total: string | null;
}>();
expectTypeOf(await row(select(users.c.name, orders.c.total).join(orders))).toEqualTypeOf<{
  name: string;
  total: string;
}>();
expectTypeOf(await row(select(users.c.name, orders.c.total).fullJoin(orders))).toEqualTypeOf<{
  name: string | null;
  total: string | null;
}>();
expectTypeOf(await row(select(users.c.name, orders.c.total).selectFrom(users.outerJoin(orders)))).toEqualTypeOf<{
  name: string;
  total: string | null;
}>();
expectTypeOf(await row(select(users.c.name, counts.c.n).outerJoin(counts))).toEqualTypeOf<{
  name: string;
  n: number | null;
}>();
expectTypeOf(
  await row(
    select(func.count(orders.c.id).label("n"), orders.c.userId.add(1).label("next"))
      .selectFrom(users)
      .outerJoin(orders),
  ),
).toEqualTypeOf<{ n: number; next: number | null }>();
const boss = staff.alias();
expectTypeOf(await row(select(staff.c.id, boss.c.id.label("bossId")).outerJoin(boss, true))).toEqualTypeOf<{
  id: number;
  bossId: number | null;
}>();

// What people write every day.
let query = select(users);
query = query
  .where(or(users.c.name.eq(bindParam("who")), and(users.c.id.in([1]), users.c.fullname.eq(null))))
  .join(orders)
  .orderBy("name");
const conditions: a.Condition[] = [users.c.fullname.like("a%"), a.text("1 = 1"), a.exists(query)];
const anyText: a.Expression<string | null> = users.c.name;
const anyColumns: a.Expression[] = [
  orders.c.attrs,
  func.sum(orders.c.total),
  caseWhen([a.exists(query), 1]),
  a.sql<number>`1`,
];
const anyNumber: a.Expression<number | null> = func.count();
const anyTable: a.Table = users;
const anySelect: a.Query = query;
const anyStatement: a.Statement = update(users).values({
  name: literal("a").concat(users.c.name),
  fullname: undefined,
});
select(anyText, anyNumber, ...anyColumns, anyTable, anySelect.subquery()).where(
  ...conditions,
  () => orders.c.total.gt(5),
  orders.c.id.eq(1),
  orders.c.at.lt(func.now()),
);
a.compile(anyStatement);
insert(orders).values([{ userId: select(users.c.id).scalarSubquery(), total: 1.5 }]);
insert(users)
  .values({ name: "a" })
  .onConflictDoUpdate({ target: [users.c.id], set: (excluded) => ({ name: excluded.name }) });
select(func.anything(1).label("x"), func.stats.spread(users.c.id)).where(func.anything().eq("y"), a.column("z").gt(1));
await engine.execute(insert(users), [{ name: "a" }]);

// @ts-expect-error A number column is not compared with text,
users.c.id.eq("x");
// @ts-expect-error nor with a text column.
users.c.id.eq(users.c.name);
// @ts-expect-error No such column.
select(users.c.nmae);
// @ts-expect-error Nor in a subquery.
select(counts.c.total);
// @ts-expect-error No such member of the enum.
users.c.role.eq("root");
// @ts-expect-error The name is required.
insert(users).values({ fullname: "a" });
// @ts-expect-error It is required at execution too.
await engine.execute(insert(users), [{ fullname: "a" }]);
// @ts-expect-error A part of a composite key is not generated.
insert(lines).values({ order: 1 });
// @ts-expect-error No such column to insert.
insert(users).values({ name: "a", age: 3 });
// @ts-expect-error The column is NOT NULL.
update(users).values({ name: null });
// @ts-expect-error A boolean is no condition.
select(users).where(Math.random() > 0.5);
// @ts-expect-error Nor is a number column.
select(users).where(users.c.id);
// @ts-expect-error A missing value is refused.
users.c.id.eq(undefined);
// @ts-expect-error A subquery cannot be written to.
insert(counts);

// Nested rows are typed as the rows of their query.
const ownOrders = select(orders.c.id, orders.c.total, orders.c.at).where(orders.c.userId.eq(users.c.id));
const nested = select(
  a.jsonArrayFrom(ownOrders).label("orders"),
  a.jsonObjectFrom(select(orders.c.total).limit(1)).label("last"),
  a.jsonObject({ name: users.c.fullname, total: orders.c.total, one: 1, first: select(users.c.id) }).label("card"),
).cte();
expectTypeOf((await engine.execute(select(nested))).one()).toEqualTypeOf<{
  orders: { id: bigint; total: string; at: Date }[];
  last: { total: string } | null;
  card: { name: string | null; total: string; one: number; first: number | null };
}>();
expectTypeOf(
  (await engine.execute(select(a.jsonArrayFrom(a.union(select(nested.c.last), select(nested.c.last)))))).scalars(),
).toEqualTypeOf<{ last: { total: string } | null }[][]>();
// @ts-expect-error A table is no query.
a.jsonArrayFrom(users);

declare function firstRow<Row>(statement: a.Statement<Row>): Row;

{
  const pair = select(users.c.name, orders.c.id);
  expectTypeOf(firstRow(pair.rightJoin(orders))).toEqualTypeOf<{ name: string | null; id: bigint }>();
  expectTypeOf(firstRow(pair.selectFrom(orders.rightJoin(users)))).toEqualTypeOf<{ name: string; id: bigint | null }>();
  expectTypeOf(firstRow(pair.crossJoin(orders))).toEqualTypeOf<{ name: string; id: bigint }>();
  const listed = pair.outerJoin(orders, { using: ["id"] }).cte("listed", { columns: ["who", "what"] });
  expectTypeOf(firstRow(select(listed).orderBy(1))).toEqualTypeOf<{ who: string; what: bigint | null }>();
  expectTypeOf(firstRow(select(a.caseOf(users.c.id, [1, "a"]).label("x")))).toEqualTypeOf<{ x: string | null }>();
  // @ts-expect-error A number is compared with a number.
  a.caseOf(users.c.id, [true, "a"]);
}
