import { expect, test } from "vitest";
import { IntegrityError, text } from "../../../src/index.js";
import { failureOf, type Context } from "./context.js";

export function constraints(db: Context) {
  const isSqlite = db.dialect === "sqlite";
  const isDuckdb = db.dialect === "duckdb";
  const detailsOf = (error) => [error instanceof IntegrityError, error.kind, error.constraint];

  test("an IntegrityError tells the kind of its constraint, and the name where the database does", async ({
    onTestFinished,
  }) => {
    onTestFinished(() => db.run("DROP TABLE pet", "DROP TABLE keeper"));
    await db.run(
      `CREATE TABLE keeper (id integer PRIMARY KEY, name varchar(40) NOT NULL, age integer,
        CONSTRAINT one_name UNIQUE (name), CONSTRAINT grown_up CHECK (age >= 18))`,
      `CREATE TABLE pet (keeper_id integer, legs integer, CHECK (legs < 9),
        CONSTRAINT kept_by FOREIGN KEY (keeper_id) REFERENCES keeper (id) ON DELETE RESTRICT)`,
      "INSERT INTO keeper VALUES (1, 'a'' for key ''b.c', 30)",
      "INSERT INTO pet VALUES (1, 4)",
    );
    const named = (name) => (isSqlite || isDuckdb ? null : name);
    const cases = [
      ["INSERT INTO keeper VALUES (2, 'a'' for key ''b.c', 30)", "unique", named("one_name")],
      ["INSERT INTO keeper VALUES (1, 'b', 30)", "unique", named(db.isMysqlFamily ? "PRIMARY" : "keeper_pkey")],
      ["INSERT INTO keeper VALUES (2, NULL, 30)", "not-null", null],
      ["INSERT INTO keeper (id) VALUES (2)", "not-null", null],
      // DuckDB first refuses to change a unique column of a row that another refers to.
      ["UPDATE keeper SET name = NULL", isDuckdb ? "foreign-key" : "not-null", null],
      ["UPDATE keeper SET age = 3", "check", isDuckdb ? null : "grown_up"],
      ["UPDATE pet SET legs = 100", "check", named(expect.stringMatching(/^\w+$/))],
      ["INSERT INTO pet VALUES (7, 4)", "foreign-key", named("kept_by")],
      ["DELETE FROM keeper", "foreign-key", named("kept_by")],
      ["UPDATE keeper SET id = 5", "foreign-key", named("kept_by")],
    ];
    for (const [statement, ...details] of cases) {
      expect([statement, ...detailsOf(await failureOf(db.run(statement)))]).toEqual([statement, true, ...details]);
    }
    const codes = {
      duckdb: "Constraint",
      sqlite: "SQLITE_CONSTRAINT_CHECK",
      postgresql: "23514",
      mysql: "ER_CHECK_CONSTRAINT_VIOLATED",
    };
    expect((await failureOf(db.run("UPDATE keeper SET age = 3"))).code).toBe(
      codes[db.dialect] ?? "ER_CONSTRAINT_FAILED",
    );
    expect(await failureOf(db.run("SELECT id FROM keeper, keeper AS other"))).not.toBeInstanceOf(IntegrityError);
  });

  test.skipIf(db.isMysqlFamily)("a deferred key fails at COMMIT with the same details", async ({ onTestFinished }) => {
    onTestFinished(() => db.run("DROP TABLE part"));
    await db.run(
      `CREATE TABLE part (id integer PRIMARY KEY, whole integer,
        CONSTRAINT part_of FOREIGN KEY (whole) REFERENCES part (id) DEFERRABLE INITIALLY DEFERRED)`,
    );
    const orphan = text("INSERT INTO part VALUES (1, 2)");
    for (const run of [() => db.engine.begin((conn) => conn.execute(orphan)), () => db.engine.execute(orphan)]) {
      expect(detailsOf(await failureOf(run()))).toEqual([true, "foreign-key", isSqlite ? null : "part_of"]);
    }
    expect((await db.engine.execute(text("SELECT * FROM part"))).rowCount).toBe(0);
  });
}
