// The cases, and the tables and rows that they speak of.
import { readFileSync } from "node:fs";
import type { DatabaseName } from "../../src/databases/all.js";
import * as aludel from "../../src/index.js";
import type { Compiled, Dialect, DialectOptions, Engine, EngineOptions, MetaData, Statement } from "../../src/index.js";
import * as orm from "../../src/orm/index.js";

export type DialectName = DatabaseName;

export interface Answer {
  readonly rows?: unknown[][];
  readonly rowCount?: number;
}

/** What was recorded for one dialect. README.md explains the fields. */
export interface Cell extends Answer {
  readonly dialect: DialectName | "default";
  readonly options?: DialectOptions;
  readonly sql?: string;
  readonly values?: unknown[];
  readonly params?: Record<string, unknown>;
  readonly runs?: boolean;
  readonly refused?: boolean;
}

export interface Case {
  readonly id: string;
  readonly code: string;
  readonly expect: readonly Cell[];
}

const read = (name: string): string => readFileSync(new URL(`cases/${name}`, import.meta.url), "utf8");

const library = { ...aludel, ...orm };
const scope: Record<string, unknown> = { ...library };

/** Runs a function body with the library and the tables in scope. */
export function evaluate<T = Statement>(code: string): T {
  // oxlint-disable-next-line typescript/no-implied-eval
  return new Function(...Object.keys(scope), `{ ${code} }`)(...Object.values(scope));
}

for (const code of [read("schema.js"), read("models.js")]) {
  const names = [...code.matchAll(/^(?:const|class) (\w+)/gm)].map((match) => match[1]);
  Object.assign(scope, evaluate(`${code}\nreturn { ${names.join(", ")} };`));
}

export const CASES: readonly Case[] = read("cases.jsonl")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

export function dialectOf({ dialect, options }: Pick<Cell, "dialect" | "options">): Dialect | undefined {
  return dialect === "default" ? undefined : library[dialect](options);
}

/** The compiled statement, or the `CompileError` that refuses it. */
export function tryCompile(statement: Statement, dialect: Dialect | undefined): Compiled | aludel.CompileError {
  try {
    return aludel.compile(statement, dialect);
  } catch (error) {
    if (error instanceof aludel.CompileError) return error;
    throw error;
  }
}

export function hasNote({ notes }: Compiled, kind: aludel.NoteKind): boolean {
  return notes.some((note) => note.kind === kind);
}

/** Makes the tables in an empty database, with exactly rows.json in them. */
export async function seed(engine: Engine): Promise<void> {
  const { insert, text } = aludel;
  const { family } = engine.dialect;
  const metadata = scope.metadata as MetaData;
  const tables: Record<string, Record<string, unknown>[]> = JSON.parse(read("rows.json"), (_, value) =>
    value?.$dateTime ? new Date(value.$dateTime) : value,
  );
  await metadata.createAll(engine);
  await engine.begin(async (conn) => {
    for (const [name, rows] of Object.entries(tables)) {
      // On DuckDB, the rows of one INSERT cannot refer to one another.
      for (const batch of family === "duckdb" ? rows : [rows])
        await conn.execute(insert(metadata.tables.get(name)!), batch);
      if (family === "duckdb" && "id" in rows[0]!) {
        const next = `nextval('${name}_id_seq')`;
        const taken = Number((await conn.execute(text(`SELECT ${next}`))).scalar());
        await conn.execute(text(`SELECT ${next} FROM range(${99 - taken})`));
      }
      if (family === "postgresql" && "id" in rows[0]!)
        await conn.execute(text(`ALTER SEQUENCE ${name}_id_seq RESTART 100`));
    }
  });
  if (family === "postgresql") await engine.execute(text("CREATE EXTENSION IF NOT EXISTS hstore"));
  if (family === "mysql" || family === "mariadb")
    for (const column of ["title", "body"]) await engine.execute(text(`ALTER TABLE article ADD FULLTEXT (${column})`));
}

export async function seededEngine(url: string, options?: EngineOptions): Promise<Engine> {
  const engine = aludel.createEngine(url, options);
  await seed(engine);
  return engine;
}
