// Statements on which the databases part ways. Each must fail where a note says so, and give one answer everywhere else.
import { beforeAll, expect, test } from "vitest";
import { compile, DatabaseError, type Engine } from "../../src/index.js";
import { comparable, sendAnyway } from "./answers.js";
import { onEachDatabase } from "./each-database.js";
import { FEATURES } from "./feature-cases.js";
import { type DialectName, dialectOf, hasNote, seed } from "./fixture.js";

type Feature = (typeof FEATURES)[number];

const compiledFor = ({ build }: Feature, dialect: DialectName) => compile(build()[0]!, dialectOf({ dialect }));

test("each dialect's notes are the ones on record", async () => {
  const lines = FEATURES.flatMap((feature) => [
    feature.title,
    ...(["sqlite", "postgresql", "mariadb", "mysql", "duckdb"] as const).flatMap((dialect) =>
      compiledFor(feature, dialect).notes.map(({ kind, message }) => `  ${kind}: ${message}`),
    ),
  ]);
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("features/notes.txt");
});

function answer({ build, ordered }: Feature, engine: Engine) {
  return engine.connect(async (conn) => {
    let rows: readonly (readonly unknown[])[] = [];
    for (const statement of build()) rows = (await conn.execute(statement)).tuples();
    return comparable(rows, ordered);
  });
}

onEachDatabase((engine, dialect) => {
  beforeAll(() => seed(engine()));

  test.for(FEATURES)("$title", async (feature) => {
    if (hasNote(compiledFor(feature, dialect), "unsupported")) {
      const sent = engine().connect((conn) => sendAnyway(conn, feature.build()[0]!, dialect));
      await expect(sent).rejects.toThrow(DatabaseError);
    } else expect(await answer(feature, engine())).toEqual(comparable(feature.rows, feature.ordered));
  });
});
