// Each case gives its rows as it is written on its own database, and translated on every database.
import { beforeAll, expect, test } from "vitest";
import { READINGS } from "../../src/databases/readings.js";
import { compile, type Engine, type MetaData, sql, type Statement } from "../../src/index.js";
import { parse } from "../../src/syntax/parser/index.js";
import { fromSql } from "../../src/translate.js";
import { comparable } from "../conformance/answers.js";
import { onEachDatabase } from "../conformance/each-database.js";
import { evaluate, seed } from "../conformance/fixture.js";
import { SQL_CASES } from "./cases.js";

const metadata = evaluate<MetaData>("return metadata");

/** The rows of the last statement. Nothing that they write is kept. */
async function lastRows(engine: Engine, statements: readonly Statement[]) {
  const conn = await engine.connect();
  try {
    let result;
    for (const statement of statements) result = await conn.execute(statement);
    return result!.tuples();
  } finally {
    await conn.rollback();
    await conn.close();
  }
}

// Only a typed result tells a boolean from a number.
const withoutBooleans = (rows: readonly (readonly unknown[])[]) =>
  rows.map((row) => row.map((cell) => (typeof cell === "boolean" ? Number(cell) : cell)));

onEachDatabase((engine, dialect, database) => {
  beforeAll(() => seed(engine()));

  test.each(SQL_CASES)("$title", async ({ from, sql: text, rows, notes, notOn }) => {
    const written = parse(text, READINGS[from].grammar).statements;
    const last = written.at(-1)!;
    const isOrdered = "orderBy" in last && last.orderBy.length > 0;
    const expectRows = (got: readonly (readonly unknown[])[]) =>
      expect(comparable(withoutBooleans(got), isOrdered)).toEqual(comparable(withoutBooleans(rows), isOrdered));

    // The driver for files is built to refuse a string in double quotes.
    const isRefused = database === "SQLite on disk" && /(=|LIKE) "/i.test(text);
    if (from === dialect && !isRefused) {
      const parts = written.map(({ start, end }) => [text.slice(start, end)]);
      const statements = parts.map((part) => sql(Object.assign(part, { raw: part })) as unknown as Statement);
      expectRows(await lastRows(engine(), statements));
    }
    const translation = fromSql(text, { from, metadata });
    const doubts = translation.notes.filter(({ kind }) => kind !== "rewritten");
    expect([...new Set(doubts.map(({ feature }) => feature))]).toEqual(notes);
    if (notOn.includes(dialect)) {
      const compiled = translation.statements.flatMap((statement) => compile(statement, engine().dialect).notes);
      expect(compiled.map(({ kind }) => kind)).toContain("unsupported");
    } else expectRows(await lastRows(engine(), translation.statements));
  });
});
