import { afterAll, afterEach, beforeAll } from "vitest";
import { createEngine, func, MetaData, select, t, text, type Engine } from "../../../src/index.js";
import type { OpenDatabase, TestDatabase } from "../databases.js";
import { skipWhatDuckdbLacks } from "../duckdb-limits.js";

/** One engine for all of a database's tests. The tables of `metadata` are dropped after each. */
export function useDatabase(database: TestDatabase) {
  const context = {
    name: database.name,
    dialect: database.dialect,
    isServer: database.isServer,
    isMysqlFamily: database.dialect === "mariadb" || database.dialect === "mysql",
    hasReturning: database.dialect !== "mysql",
    opened: undefined as unknown as OpenDatabase,
    engine: undefined as unknown as Engine,
    metadata: new MetaData(),
    log: [] as string[],
    warnings: [] as string[],

    async create() {
      await context.metadata.createAll(context.engine);
      context.log.length = 0;
    },

    async users() {
      const users = context.metadata.table("user_account", {
        id: t.integer().primaryKey(),
        name: t.string(30).notNull().unique(),
        age: t.integer(),
      });
      await context.create();
      return users;
    },

    async names(users) {
      return (await context.engine.execute(select(users.c.name).orderBy(users.c.name))).scalars();
    },

    async count(table) {
      return (await context.engine.execute(select(func.count()).selectFrom(table))).scalar();
    },

    async run(...statements: string[]) {
      for (const statement of statements) await context.engine.execute(text(statement));
    },
  };

  skipWhatDuckdbLacks(database.dialect);

  beforeAll(async () => {
    context.opened = await database.start();
    context.engine = createEngine(context.opened.url, {
      echo: (line) => void context.log.push(line),
      onWarning: (message) => void context.warnings.push(message),
      poolTimeout: 120_000,
    });
    if (database.name === "PostgreSQL") await context.run("CREATE EXTENSION hstore");
  });

  afterEach(async () => {
    await context.metadata.dropAll(context.engine);
    context.metadata = new MetaData();
    context.log.length = 0;
    context.warnings.length = 0;
  });

  afterAll(async () => {
    await context.engine?.dispose();
    await context.opened?.stop();
  });

  return context;
}

export type Context = ReturnType<typeof useDatabase>;

/** The error that a promise rejects with. */
export function failureOf(promise: Promise<unknown>): Promise<any> {
  return promise.then(
    () => Promise.reject(new Error("It did not fail.")),
    (error) => error,
  );
}

export function times<T>(length: number, make: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => make(index));
}
