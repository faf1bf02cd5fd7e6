import { afterAll, afterEach, beforeAll, beforeEach, describe } from "vitest";
import { createEngine, deleteFrom, MetaData, select, text, update } from "../../src/index.js";
import { Session } from "../../src/orm/index.js";
import { DdlStatement } from "../../src/sql/schema/ddl.js";
import { DATABASES } from "../servers/databases.js";
import { skipWhatDuckdbLacks } from "../servers/duckdb-limits.js";
import * as m from "./models.js";

const CHILDREN_FIRST = "note book shelf sample employee follow post_tag tag post profile address user_account".split(
  " ",
);

/** An engine on empty tables and a session, renewed for each test. */
export class Bench {
  engine;
  session;
  log: string[] = [];
  created: string[] = [];

  constructor(readonly dialect: string) {}

  get hasReturning() {
    return this.dialect !== "mysql";
  }

  /** The statements sent since the last call, without badges and transaction control. */
  sent() {
    return this.log
      .splice(0)
      .filter((line) => /^(SELECT|INSERT|UPDATE|DELETE|WITH)/.test(line))
      .map((line) => line.replace(/\s+/g, " ").replace(/["`]/g, ""));
  }

  /** These columns of every row, as the session's transaction sees them. */
  async rows(...columns) {
    return (await this.session.execute(select(...columns).orderBy(...columns))).tuples();
  }

  /** Stores objects and leaves the session empty. */
  async store(...objects) {
    this.session.addAll(objects);
    await this.session.commit();
    await this.session.close();
    this.log.length = 0;
  }

  /** Runs plain SQL, and gives the reflected tables by name. Those that it creates are dropped after the test. */
  async create(...statements) {
    for (const sql of statements) {
      await this.engine.execute(text(sql));
      this.created.unshift(...(/^CREATE TABLE (\w+)/.exec(sql)?.slice(1) ?? []));
    }
    const metadata = new MetaData();
    await metadata.reflect(this.engine);
    return Object.fromEntries(metadata.tables);
  }

  async cleanUp() {
    await this.session.close();
    for (const name of this.created.splice(0)) await this.engine.execute(text(`DROP TABLE ${name}`));
  }

  async empty() {
    await this.session?.close();
    await this.engine.begin(async (conn) => {
      await conn.execute(update(m.staff).values({ bossId: null }));
      for (const name of CHILDREN_FIRST) await conn.execute(deleteFrom(m.metadata.tables.get(name)));
    });
    this.session = new Session(this.engine);
    this.log.length = 0;
  }
}

/** DuckDB's foreign keys refuse to let a parent go in the transaction in which its children went, so it gets none. */
async function createTables({ dialect, engine }: Bench) {
  if (dialect !== "duckdb") return m.metadata.createAll(engine);
  for (const { node } of m.metadata.sortedTables)
    await engine.execute(new DdlStatement({ name: "createTable", table: node, without: node.foreignKeys }));
}

export function onEveryDatabase(define: (bench: Bench) => void) {
  for (const database of DATABASES) {
    describe.skipIf(!database.available)(database.name, () => {
      const bench = new Bench(database.dialect);
      let server;
      beforeAll(async () => {
        server = await database.start();
        bench.engine = createEngine(server.url, { echo: (line) => bench.log.push(line) });
        await createTables(bench);
      });
      skipWhatDuckdbLacks(database.dialect);
      beforeEach(() => bench.empty());
      afterEach(() => bench.cleanUp());
      afterAll(async () => {
        await bench.engine?.dispose();
        await server?.stop();
      });
      define(bench);
    });
  }
}

export const user = (name, ...emails) =>
  m.User.create({ name, addresses: emails.map((email) => new m.Address({ email })) });
export const emails = (owner) => owner.addresses.map((address) => address.email);
export const names = (objects) => objects.map((object) => object.name);
