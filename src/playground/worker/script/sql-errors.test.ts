import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createEngine, text } from "../../../index.js";
import { applyEdits } from "../../../snippet/slips/edits.js";
import { splitIntoParts } from "./parts.js";
import { asWritten } from "./renderings.js";
import { placeSqlError } from "./sql-errors.js";

// The place that is to be underlined stands between « and ».
const SLIPS = [
  [
    "SELECT 1;\nSELECT 'yaer 😀',\n  title\nFROM book\nWHERE «yaer» > 1",
    '"book" has no column "yaer". Did you mean year?',
    true,
  ],
  [
    "SELECT b.id\nFROM book AS b, sale s\nWHERE s.«copys» > 1",
    '"sale" has no column "copys". Did you mean copies?',
    true,
  ],
  ["SELECT (SELECT max(copies) FROM sale),\n  «copies»\nFROM book", "copies", false],
  ["SELECT 1; SELECT * FROM\n«books»", "Did you mean book?", true],
  ["SELECT\n«cuont»(*) FROM book", "Did you mean count?", true],
  ["INSERT INTO book (id,\n«titel») VALUES (1, 'a')", "Did you mean title?", true],
  ["SELECT book.id,\n  «id»\nFROM book, sale", "ambiguous", false],
  ["SELECT id, title«,»\nFROM book", "comma", true],
  ["SELECT id, year,\n title, «,» id FROM book", "syntax error", false],
  ["SELECT title\n«FORM» book", "Did you mean FROM?", true],
  ["SELECT id FROM book\n«SELECT» id FROM sale", "semicolon", true],
  ["SELECT id,\n  max«(»year\nFROM book", "never closed", false],
  ["SELECT id\nFROM book«)»\nLIMIT 1", "closes nothing", false],
  ["SELECT id FROM book\nWHERE title = «'a»\n  OR title = 'b'", "never closed", false],
  ["«select(books.c.title).limit(3)»;", "looks like TypeScript", false],
];

describe.each([
  ["sqlite", "sqlite://"],
  ["postgresql", "pglite://"],
])("%s", (database, url) => {
  const engine = createEngine(url);
  beforeAll(async () => {
    await engine.execute(text("CREATE TABLE book (id integer, title text, year integer)"));
    await engine.execute(text("CREATE TABLE sale (id integer NOT NULL, copies integer)"));
  }, 120_000);
  afterAll(() => engine.dispose());

  async function run(script) {
    for (const part of splitIntoParts(script, database)) {
      const error = await engine.execute(asWritten(part.sql)).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (error) return placeSqlError(error, { script, part, dialect: database, database, engine });
    }
    return undefined;
  }

  test.each(SLIPS)("%j", async (marked, words, hasFix) => {
    const script = marked.replace(/[«»]/g, "");
    const { message, place, fix } = await run(script);
    const lines = script.split("\n");
    const line = lines[place.line - 1];
    const [start, end] = [place.column - 1, place.endColumn - 1];
    expect(
      lines.with(place.line - 1, `${line.slice(0, start)}«${line.slice(start, end)}»${line.slice(end)}`).join("\n"),
    ).toBe(marked);
    expect(message).toContain(words);
    expect(fix !== undefined).toBe(hasFix);
    if (fix) expect(await run(applyEdits(script, fix.edits))).toBeUndefined();
  });

  test("an error in the data stays the database's own", async () => {
    expect((await run("INSERT INTO sale VALUES (NULL, 1)")).name).toBe("IntegrityError");
  });
});
