import { afterAll, beforeAll, describe } from "vitest";
import { splitScript } from "../../src/files/sql/split.js";
import { createEngine, type Engine, MetaData } from "../../src/index.js";
import { applyChanges, diffSchema, type DiffOptions } from "../../src/migrate.js";
import { DATABASES, type OpenDatabase, type TestDatabase } from "../servers/databases.js";
import { skipWhatDuckdbLacks } from "../servers/duckdb-limits.js";

export class Bench {
  engine!: Engine;
  constructor(readonly dialect: TestDatabase["dialect"]) {}

  /** Sends a script as another client would, and gives the last statement's rows. */
  send(script: string) {
    return this.engine.connect(
      async (conn) => {
        let rows: unknown[][] = [];
        try {
          for (const { sql } of splitScript(script, this.dialect)) ({ rows } = await conn.channel.ask(sql, []));
        } catch (error) {
          await conn.channel.ask("ROLLBACK", []).catch(() => {});
          throw error;
        }
        return rows;
      },
      { isolationLevel: "AUTOCOMMIT" },
    );
  }

  async empty() {
    if (this.dialect === "postgresql") return this.send("DROP SCHEMA public CASCADE; CREATE SCHEMA public");
    if (this.dialect === "duckdb") {
      await this.engine.dispose();
      this.engine = createEngine("duckdb://", { poolSize: 1 });
      return [];
    }
    if (this.dialect === "sqlite") {
      const found = await this.send(
        "SELECT type, name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT LIKE 'sqlite%' ORDER BY name",
      );
      const drops = found.map(([type, name]) => `DROP ${String(type)} IF EXISTS "${String(name)}";`);
      return this.send(`PRAGMA foreign_keys = OFF; ${drops.join("")} PRAGMA foreign_keys = ON`);
    }
    const [[name]] = (await this.send("SELECT database()")) as [[string]];
    return this.send(`DROP DATABASE ${name}; CREATE DATABASE ${name}; USE ${name};`);
  }

  async differences(metadata: MetaData, options?: DiffOptions) {
    return (await diffSchema(this.engine, metadata, options)).map(({ description }) => description);
  }

  async migrate(metadata: MetaData, options?: DiffOptions) {
    await applyChanges(this.engine, await diffSchema(this.engine, metadata, options), { allowDataLoss: true });
  }
}

export function schemaOf(declare: (metadata: MetaData) => unknown) {
  const metadata = new MetaData();
  declare(metadata);
  return metadata;
}

export function onEachDatabase(tests: (db: Bench) => void) {
  for (const database of DATABASES) {
    describe.skipIf(!database.available)(database.name, () => {
      const db = new Bench(database.dialect);
      let open: OpenDatabase;
      beforeAll(async () => {
        open = await database.start();
        db.engine = createEngine(
          open.url,
          database.dialect === "sqlite" || open.url.startsWith("pglite") ? {} : { poolSize: 1 },
        );
      });
      afterAll(async () => {
        await db.engine.dispose();
        await open.stop();
      });
      skipWhatDuckdbLacks(database.dialect);
      tests(db);
    });
  }
}
