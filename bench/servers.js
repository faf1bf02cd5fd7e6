// The engine on PostgreSQL and MySQL servers, beside the plain driver, Kysely and Drizzle.
import { fileURLToPath } from "node:url";
import { eq, sql } from "drizzle-orm";
import * as mysqlCore from "drizzle-orm/mysql-core";
import { drizzle as drizzleMysql } from "drizzle-orm/mysql2";
import { drizzle as drizzlePg } from "drizzle-orm/node-postgres";
import * as pgCore from "drizzle-orm/pg-core";
import { Kysely, MysqlDialect, PostgresDialect } from "kysely";
import mysql from "mysql2";
import pg from "pg";
import { runnerImport } from "vite";
import { createEngine, insert, select } from "../dist/index.js";
import { metadata, userRow, users } from "./statements.js";
import { micros, race } from "./timing.js";

const ROWS = 10_000;
const COLUMNS = ["id", "name", "email", "age", "city"];
const EVERY_ROW = `SELECT ${COLUMNS.join(", ")} FROM users`;

const drizzleColumns = (integer, text) => ({
  id: integer().primaryKey(),
  name: text(),
  email: text(),
  age: integer(),
  city: text(),
});

/** Each plain driver runs a statement that it keeps prepared, through its own pool. */
const SERVERS = {
  postgresql(url) {
    const pool = new pg.Pool({ connectionString: url });
    const text = `${EVERY_ROW} WHERE id = $1`;
    return {
      title: "PostgreSQL",
      byKey: async (id) => (await pool.query({ name: "by_key", text, values: [id] })).rows,
      everyRow: async () => (await pool.query({ name: "every_row", text: EVERY_ROW })).rows,
      kysely: new Kysely({ dialect: new PostgresDialect({ pool }) }),
      drizzle: drizzlePg(pool),
      table: pgCore.pgTable("users", drizzleColumns(pgCore.integer, pgCore.text)),
      end: () => pool.end(),
    };
  },
  mysql(url) {
    const pool = mysql.createPool(url);
    const promised = pool.promise();
    const text = `${EVERY_ROW} WHERE id = ?`;
    return {
      title: "MySQL",
      byKey: async (id) => (await promised.execute(text, [id]))[0],
      everyRow: async () => (await promised.execute(EVERY_ROW))[0],
      kysely: new Kysely({ dialect: new MysqlDialect({ pool }) }),
      drizzle: drizzleMysql(promised),
      table: mysqlCore.mysqlTable("users", drizzleColumns(mysqlCore.int, mysqlCore.text)),
      end: () => promised.end(),
    };
  },
};

function shares(work, { plain, aludel, ...peers }) {
  const percent = (time) => `${Math.round((100 * plain) / time)}%`;
  const others = Object.entries(peers).map(([name, time]) => `${name} ${percent(time)}`);
  return {
    work,
    measured: `${percent(aludel)} (${micros(aludel)}; plain ${micros(plain)}; ${others.join("; ")})`,
    target: "90% of the plain driver's rate, and no slower than a peer",
    met: plain / aludel >= 0.9 && aludel <= Math.min(...Object.values(peers)),
  };
}

async function measure(engine, { title, byKey, everyRow, kysely, drizzle, table }) {
  await metadata.createAll(engine);
  await engine.execute(
    insert(users),
    Array.from({ length: ROWS }, (_, index) => userRow(index + 1)),
  );
  const id = (n) => (n % ROWS) + 1;
  const kyselyRows = () => kysely.selectFrom("users").select(COLUMNS);
  const drizzleByKey = drizzle
    .select()
    .from(table)
    .where(eq(table.id, sql.placeholder("id")))
    .prepare("drizzle_by_key");
  const lookUps = await race({
    plain: async (n) => (await byKey(id(n)))[0].age,
    aludel: async (n) => (await engine.execute(select(users).where(users.c.id.eq(id(n))))).one().age,
    Kysely: async (n) => (await kyselyRows().where("id", "=", id(n)).execute())[0].age,
    Drizzle: async (n) =>
      (
        await drizzle
          .select()
          .from(table)
          .where(eq(table.id, id(n)))
      )[0].age,
    "Drizzle, prepared": async (n) => (await drizzleByKey.execute({ id: id(n) }))[0].age,
  });
  const scans = await race({
    plain: async (n) => (await everyRow())[n % ROWS].age,
    aludel: async (n) => (await engine.execute(select(users))).all()[n % ROWS].age,
    Kysely: async (n) => (await kyselyRows().execute())[n % ROWS].age,
    Drizzle: async (n) => (await drizzle.select().from(table))[n % ROWS].age,
  });
  return [shares(`${title}: look-up by key`, lookUps), shares(`${title}: 10,000 rows as objects`, scans)];
}

async function importFromTests(name) {
  const path = fileURLToPath(new URL(`../e2e/servers/${name}.ts`, import.meta.url));
  return (await runnerImport(path, { configFile: false })).module;
}

export async function run() {
  const { hasServer } = await importFromTests("servers");
  const { scratchDatabase } = await importFromTests("scratch");
  const rows = [];
  for (const [kind, connect] of Object.entries(SERVERS)) {
    if (!hasServer(kind)) continue;
    const database = await scratchDatabase(kind);
    const engine = createEngine(database.url);
    const others = connect(database.url);
    try {
      rows.push(...(await measure(engine, others)));
    } finally {
      await Promise.all([engine.dispose(), others.end()]);
      await database.stop();
    }
  }
  return rows;
}
