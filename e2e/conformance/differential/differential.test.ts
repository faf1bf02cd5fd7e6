// Seeded random statements must answer on each database as they do on SQLite, unless a note or a fitting caveat says why not.
import { expect, onTestFinished, test } from "vitest";
import { compile, createEngine, type Engine, insert } from "../../../src/index.js";
import { isSame } from "../answers.js";
import { onEachDatabase } from "../each-database.js";
import { metadata, picker, sampleRows, samples } from "./data.js";
import { trials } from "./statements.js";

const SEED = Number(process.env.DIFFERENTIAL_SEED ?? 1);

function answer(engine: Engine, statement): Promise<unknown[] | Error> {
  return engine.execute(statement).then(
    (result) => result.tuples(),
    (error) => error,
  );
}

/** Null where both databases answer, and alike. */
function difference(expected: unknown[] | Error, actual: unknown[] | Error) {
  if (expected instanceof Error) return { onSqlite: expected.message };
  if (actual instanceof Error) return { here: actual.message };
  if (isSame(expected, actual)) return null;
  const row = expected.findIndex((each, index) => !isSame(each, actual[index]));
  return { onSqlite: expected.at(row), here: actual.at(row) };
}

onEachDatabase((engine, dialect) => {
  test.skipIf(dialect === "sqlite")(`the statements of seed ${SEED} answer as on SQLite`, async () => {
    const reference = createEngine("sqlite://");
    onTestFinished(() => reference.dispose());
    const both = [reference, engine()];
    const pick = picker(SEED);
    const rows = sampleRows(pick);
    for (const each of both) {
      await metadata.createAll(each);
      await each.execute(insert(samples), rows);
    }

    const all = trials(pick);
    const silent = [];
    let alike = 0;
    for (const { statement, topics } of all) {
      const compiled = both.map((each) => compile(statement, each.dialect));
      if (compiled.some(({ notes }) => notes.some(({ kind }) => kind !== "rewritten"))) continue;
      const found = difference(await answer(reference, statement), await answer(engine(), statement));
      const isExplained = compiled.some(({ caveats }) => caveats.some(({ topic }) => topics.includes(topic)));
      if (!found) alike += 1;
      else if (!isExplained)
        silent.push({ sql: compile(statement, engine().dialect, { literalBinds: true }).sql, ...found });
    }
    expect(silent).toEqual([]);
    // Notes and caveats must not be how it passes.
    expect(alike / all.length).toBeGreaterThan(0.8);
  });
});
