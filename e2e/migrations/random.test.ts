// For more seeds: MIGRATION_SEEDS=1-500 npx vitest run e2e/migrations/random
import { expect, test } from "vitest";
import { MetaData, select } from "../../src/index.js";
import { applyChanges, diffSchema, migrationSql } from "../../src/migrate.js";
import { declare, fill, randomPair, rowsOf } from "./random-schemas.js";
import { onEachDatabase } from "./support.js";

const [first, last] = (process.env.MIGRATION_SEEDS || "1-6").split("-").map(Number) as [number, number];
const SEEDS = Array.from({ length: last - first + 1 }, (_, place) => first + place);

const byText = (a: unknown, b: unknown) => JSON.stringify(a).localeCompare(JSON.stringify(b));

function outlineOf(metadata: MetaData, hasSearch = true) {
  const tables = [...metadata.tables.values()].map(({ node }) => node);
  return tables.map(({ name, view, columns, foreignKeys, indexes, fullText }) => [
    name,
    columns.map((column) => [column.name, view ? null : column.definition!.nullable]).toSorted(byText),
    foreignKeys
      .map((key) => [key.columns[0]!.name, key.targets()[0]!.table.name, key.onDelete ?? null])
      .toSorted(byText),
    indexes
      .filter((index) => !index.unique)
      .map((index) => index.name)
      .toSorted(byText),
    hasSearch ? fullText.map((column) => column.name).toSorted(byText) : [],
  ]);
}

onEachDatabase((db) => {
  test.each(SEEDS)("random schemas, seed %i", async (seed) => {
    const { before, after, renames } = randomPair(seed);
    // DuckDB takes no rows that refer to one another in a circle, and has no full-text index.
    const isDuckdb = db.dialect === "duckdb";
    if (isDuckdb) for (const link of [...before, ...after].flatMap(({ links }) => links)) link.isKey = false;
    const [from, to] = [declare(before), declare(after)];
    await db.empty();
    await from.createAll(db.engine);
    await fill(db.engine, from, before);
    expect(await db.differences(from)).toEqual([]);

    const changes = await diffSchema(db.engine, to, { renames });
    const { sql } = migrationSql(changes, db.engine.dialect);
    try {
      if (seed % 2 === 0) await applyChanges(db.engine, changes, { allowDataLoss: true });
      else await db.send(sql);
      expect(await db.differences(to, { renames })).toEqual([]);
      for (const table of after) {
        const declared = to.tables.get(table.name)!;
        const { c } = declared as any;
        expect((await db.engine.execute(select(declared).orderBy(c.id))).all()).toEqual(rowsOf(table));
      }
      for (const view of to.tables.values()) await db.engine.execute(select(view));
    } catch (error) {
      (error as Error).message += `\n${sql}`;
      throw error;
    }

    const reflected = new MetaData();
    await reflected.reflect(db.engine);
    expect(outlineOf(reflected).toSorted(byText)).toEqual(outlineOf(to, !isDuckdb).toSorted(byText));
    expect(await db.differences(reflected)).toEqual([]);
  });
});
