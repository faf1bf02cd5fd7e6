// The TypeScript of a translation builds the same statements, and passes the type checker.
import { beforeAll, expect, test } from "vitest";
import { compile, CompileError, createEngine, type Dialect, generateSchema, MetaData } from "../../src/index.js";
import { SnippetRunner } from "../../src/snippet/runner.js";
import { fromSql } from "../../src/translate.js";
import { dialectOf } from "../conformance/fixture.js";
import { typeCheck } from "../types/project.js";
import { SAMPLES, writtenFor } from "./corpus.js";

const NAMES = ["sqlite", "postgresql", "mysql", "mariadb", "mssql", "oracle"] as const;

const translations = [];
let schema: string;

beforeAll(async () => {
  const engine = createEngine("sqlite://");
  for (const each of new Set(SAMPLES.map(({ metadata }) => metadata))) await each.createAll(engine);
  schema = await generateSchema(engine);
  const metadata = new MetaData();
  await metadata.reflect(engine);
  await engine.dispose();
  // The statements take turns with the dialects, and every seventh is read without the schema.
  for (const [index, sample] of SAMPLES.entries()) {
    const from = NAMES[index % NAMES.length];
    const dialect = dialectOf({ dialect: from });
    const sql = writtenFor(sample, dialect);
    if (sql === null) continue;
    const { statements, code } = fromSql(sql, { from, metadata: index % 7 === 0 ? undefined : metadata });
    translations.push({ title: `${sample.title}, from ${from}`, dialect, statements, code });
  }
});

function compiled(statement, dialect: Dialect) {
  try {
    const { sql, args } = compile(statement, dialect);
    return { sql, args };
  } catch (error) {
    if (error instanceof CompileError) return error.message;
    throw error;
  }
}

test("the code, when it is run, gives the same SQL and values as the statements", async () => {
  const modules = { "./schema": await new SnippetRunner().load({ file: "schema.ts", source: schema }) };
  for (const { title, dialect, statements, code } of translations) {
    const built = [];
    const onValue = (value) => void built.push(compiled(value, dialect));
    await new SnippetRunner({ modules, onValue }).load({ file: "query.ts", source: code });
    expect.soft(built, title).toEqual(statements.map((statement) => compiled(statement, dialect)));
  }
  expect(translations.length).toBeGreaterThan(SAMPLES.length / 2);
});

test("the code passes the type checker in strict mode", () => {
  const modules = translations.map(({ title, code }) => [`${title.replace(/\W+/g, "-")}.ts`, code]);
  expect(typeCheck("", { "schema.ts": schema, ...Object.fromEntries(modules) })).toBe("");
});
