// The same four statements in each library. Each function builds one from a changing number.
import { and, eq, gt, inArray, ne, count, sql as drizzleSql } from "drizzle-orm";
import * as pgCore from "drizzle-orm/pg-core";
import { drizzle as drizzlePg } from "drizzle-orm/pg-proxy";
import * as sqliteCore from "drizzle-orm/sqlite-core";
import { drizzle as drizzleSqlite } from "drizzle-orm/sqlite-proxy";
import makeKnex from "knex";
import { DummyDriver, Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from "kysely";
import { SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from "kysely";
import { func, insert, MetaData, select, t } from "../dist/index.js";

export const metadata = new MetaData();
export const users = metadata.table("users", {
  id: t.integer().primaryKey(),
  name: t.string(50),
  email: t.string(100),
  age: t.integer(),
  city: t.string(50),
});
export const orders = metadata.table("orders", {
  id: t.integer().primaryKey(),
  user_id: t.integer().references("users.id"),
  total: t.integer(),
  status: t.string(20),
});

function drizzleTables(table, { integer, text }) {
  return {
    drizzleUsers: table("users", {
      id: integer().primaryKey(),
      name: text(),
      email: text(),
      age: integer(),
      city: text(),
    }),
    drizzleOrders: table("orders", {
      id: integer().primaryKey(),
      user_id: integer(),
      total: integer(),
      status: text(),
    }),
  };
}

function kyselyFor(Adapter, Introspector, Compiler) {
  return new Kysely({
    dialect: {
      createAdapter: () => new Adapter(),
      createDriver: () => new DummyDriver(),
      createIntrospector: (db) => new Introspector(db),
      createQueryCompiler: () => new Compiler(),
    },
  });
}

const noRows = async () => ({ rows: [] });

/** By dialect, each peer as it is set up to write that dialect. */
export const PEERS = {
  SQLite: {
    kysely: kyselyFor(SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler),
    knex: makeKnex({ client: "sqlite3", useNullAsDefault: true }),
    proxy: drizzleSqlite(noRows),
    ...drizzleTables(sqliteCore.sqliteTable, sqliteCore),
  },
  PostgreSQL: {
    kysely: kyselyFor(PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler),
    knex: makeKnex({ client: "pg" }),
    proxy: drizzlePg(noRows),
    ...drizzleTables(pgCore.pgTable, pgCore),
  },
};

export const { drizzleUsers } = PEERS.SQLite;

export const userRow = (id) => ({ id, name: "name", email: "someone@example.com", age: id % 90, city: "city" });
const tenIds = (n) => [n, n + 1, n + 2, n + 3, n + 4, n + 5, n + 6, n + 7, n + 8, n + 9];
const batches = Array.from({ length: 16 }, (_, batch) =>
  Array.from({ length: 100 }, (__, row) => userRow(batch * 100 + row)),
);
const hundredRows = (n) => batches[n % 16];

export const statementsFor = ({ kysely, knex, proxy, drizzleUsers, drizzleOrders }) => ({
  "look-up by key": {
    aludel: (n) => select(users).where(users.c.id.eq(n)),
    kysely: (n) => kysely.selectFrom("users").select(["id", "name", "email", "age", "city"]).where("id", "=", n),
    knex: (n) => knex("users").select("id", "name", "email", "age", "city").where("id", n),
    drizzle: (n) => proxy.select().from(drizzleUsers).where(eq(drizzleUsers.id, n)),
  },
  "join, three conditions, GROUP BY, LIMIT": {
    aludel: (n) =>
      select(users.c.name, func.count(orders.c.id).label("n"))
        .join(orders, orders.c.user_id.eq(users.c.id))
        .where(users.c.age.gt(n % 90), orders.c.status.ne("void"), orders.c.total.gt(n))
        .groupBy(users.c.name)
        .limit(10),
    kysely: (n) =>
      kysely
        .selectFrom("users")
        .select((eb) => ["users.name", eb.fn.count("orders.id").as("n")])
        .innerJoin("orders", "orders.user_id", "users.id")
        .where("users.age", ">", n % 90)
        .where("orders.status", "!=", "void")
        .where("orders.total", ">", n)
        .groupBy("users.name")
        .limit(10),
    knex: (n) =>
      knex("users")
        .select("users.name")
        .count("orders.id as n")
        .join("orders", "orders.user_id", "users.id")
        .where("users.age", ">", n % 90)
        .where("orders.status", "!=", "void")
        .where("orders.total", ">", n)
        .groupBy("users.name")
        .limit(10),
    drizzle: (n) =>
      proxy
        .select({ name: drizzleUsers.name, n: count(drizzleOrders.id) })
        .from(drizzleUsers)
        .innerJoin(drizzleOrders, eq(drizzleOrders.user_id, drizzleUsers.id))
        .where(and(gt(drizzleUsers.age, n % 90), ne(drizzleOrders.status, "void"), gt(drizzleOrders.total, n)))
        .groupBy(drizzleUsers.name)
        .limit(10),
  },
  "CTE, subquery, IN of 10": {
    aludel(n) {
      const spent = select(orders.c.user_id, func.sum(orders.c.total).label("total"))
        .where(orders.c.user_id.in(tenIds(n)))
        .groupBy(orders.c.user_id)
        .cte("spent");
      return select(spent.c.user_id, spent.c.total).where(
        spent.c.user_id.in(select(users.c.id).where(users.c.age.gt(n % 90))),
      );
    },
    kysely: (n) =>
      kysely
        .with("spent", (db) =>
          db
            .selectFrom("orders")
            .select((eb) => ["user_id", eb.fn.sum("total").as("total")])
            .where("user_id", "in", tenIds(n))
            .groupBy("user_id"),
        )
        .selectFrom("spent")
        .select(["user_id", "total"])
        .where("user_id", "in", (eb) =>
          eb
            .selectFrom("users")
            .select("id")
            .where("age", ">", n % 90),
        ),
    knex: (n) =>
      knex
        .with(
          "spent",
          knex("orders").select("user_id").sum("total as total").whereIn("user_id", tenIds(n)).groupBy("user_id"),
        )
        .select("user_id", "total")
        .from("spent")
        .whereIn(
          "user_id",
          knex("users")
            .select("id")
            .where("age", ">", n % 90),
        ),
    drizzle(n) {
      const total = drizzleSql`sum(${drizzleOrders.total})`.as("total");
      const spent = proxy.$with("spent").as(
        proxy
          .select({ user_id: drizzleOrders.user_id, total })
          .from(drizzleOrders)
          .where(inArray(drizzleOrders.user_id, tenIds(n)))
          .groupBy(drizzleOrders.user_id),
      );
      const adults = proxy
        .select({ id: drizzleUsers.id })
        .from(drizzleUsers)
        .where(gt(drizzleUsers.age, n % 90));
      return proxy.with(spent).select().from(spent).where(inArray(spent.user_id, adults));
    },
  },
  "insert of 100 x 5": {
    aludel: (n) => insert(users).values(hundredRows(n)),
    kysely: (n) => kysely.insertInto("users").values(hundredRows(n)),
    knex: (n) => knex("users").insert(hundredRows(n)),
    drizzle: (n) => proxy.insert(drizzleUsers).values(hundredRows(n)),
  },
});
