import { afterAll, beforeAll, describe } from "vitest";
import { createEngine, type Engine } from "../../src/index.js";
import { DATABASES, type OpenDatabase, type TestDatabase } from "../servers/databases.js";

/** Declares the same tests for each database that runs here. `engine` works once they have begun. */
export function onEachDatabase(
  declare: (engine: () => Engine, dialect: TestDatabase["dialect"], name: string) => void,
): void {
  for (const kind of DATABASES) {
    const { name, dialect, available } = kind;
    describe.skipIf(!available)(`on ${name}`, () => {
      let database: OpenDatabase;
      let engine: Engine;
      beforeAll(async () => {
        database = await kind.start();
        engine = createEngine(database.url);
      });
      afterAll(async () => {
        await engine?.dispose();
        await database?.stop();
      });
      declare(() => engine, dialect, name);
    });
  }
}
