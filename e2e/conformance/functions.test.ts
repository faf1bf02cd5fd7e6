// A function that a dialect says is missing must be missing, and so must an operator.
import { expect, test } from "vitest";
import { compile, func, literal, select, sql } from "../../src/index.js";
import { POSTGRES_OPERATORS } from "../../src/rewrites/expressions/postgres-only.js";
import { sendAnyway } from "./answers.js";
import { onEachDatabase } from "./each-database.js";
import { hasNote } from "./fixture.js";

onEachDatabase((engine, dialect) => {
  const failure = (statement) =>
    engine()
      .connect((conn) => sendAnyway(conn, statement, dialect))
      .then(() => "it ran", String);

  test("each function that is noted as missing is unknown to the database", async () => {
    const own = engine().dialect;
    const missing = Object.keys(own.rules.functions).filter((name) =>
      compile(select(func[name](sql`1`)), own).notes.some(({ feature }) => feature === `${name}()`),
    );
    const unsupported = missing.filter((name) => hasNote(compile(select(func[name](sql`1`)), own), "unsupported"));
    expect(unsupported.length).toBeGreaterThan(10);
    for (const name of unsupported) {
      // PostgreSQL says the same of a wrong argument, so its catalog is asked.
      if (dialect === "postgresql")
        expect((await engine().execute(sql`SELECT proname FROM pg_proc WHERE proname = ${name}`)).scalars()).toEqual(
          [],
        );
      else
        expect(await failure(select(func[name](sql`1`))), name).toMatch(
          /no such function|does not exist|syntax error|SQL syntax/,
        );
    }
  });

  test.runIf(dialect === "duckdb")("an operator of PostgreSQL's is noted just where DuckDB lacks it", async () => {
    for (const symbol of Object.keys(POSTGRES_OPERATORS).join(" ").split(" ")) {
      const statement = select(literal("a").op(symbol)("b"));
      const isMissing = /syntax error|does not exist/.test(await failure(statement));
      expect.soft(hasNote(compile(statement, engine().dialect), "unsupported"), symbol).toBe(isMissing);
    }
  });

  test.skipIf(dialect === "postgresql" || dialect === "duckdb")(
    "each of PostgreSQL's operators is rejected",
    async () => {
      // Inside a call, because MariaDB reads # as the start of a comment and would run what is before it.
      for (const symbol of Object.keys(POSTGRES_OPERATORS).join(" ").split(" ")) {
        const statement = select(func.abs(literal("a").op(symbol)("b")));
        expect(hasNote(compile(statement, engine().dialect), "unsupported")).toBe(true);
        expect(await failure(statement), symbol).toMatch(/syntax|unrecognized token/);
      }
    },
  );
});
