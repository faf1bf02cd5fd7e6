import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CompileError, DatabaseError, type Engine } from "../../src/index.js";
import { DATABASES, type OpenDatabase } from "../servers/databases.js";
import { comparable, isOrdered, sendAnyway } from "./answers.js";
import { type Answer, CASES, type Cell, dialectOf, evaluate, hasNote, seededEngine, tryCompile } from "./fixture.js";

/** A database whose answers were not recorded is held to its nearest relative's. */
const RELATIVES = { mysql: "mariadb", duckdb: "postgresql" };

for (const kind of DATABASES) {
  const { name, dialect, available } = kind;
  describe.skipIf(!available)(`the cases on ${name}`, () => {
    let database: OpenDatabase;
    let engine: Engine;
    beforeAll(async () => {
      database = await kind.start();
      engine = await seededEngine(database.url);
    });
    afterAll(async () => {
      await engine?.dispose();
      await database?.stop();
    });

    async function expectAnswer(code: string, wanted: Answer, ordered: boolean) {
      const result = await engine.connect((conn) => conn.execute(evaluate(code)));
      if (wanted.rows) expect(comparable(result.tuples(), ordered)).toEqual(comparable(wanted.rows, ordered));
      else expect(result.rowCount).toBe(wanted.rowCount);
    }

    test("SQL that is sent as plain text runs where it is right", async () => {
      const statement = evaluate(`return select(users.c.id.mod(2)).where(users.c.name.contains("a"));`);
      await expect(engine.connect((conn) => sendAnyway(conn, statement, dialect))).resolves.toBeUndefined();
    });

    for (const { id, code, expect: cells } of CASES) {
      const cell: Cell = cells.find((each) => each.dialect === dialect) ?? { dialect };
      const compiled = tryCompile(evaluate(code), dialectOf(cell));
      if (compiled instanceof CompileError) continue;
      if (hasNote(compiled, "unsupported")) {
        test(`${id} is rejected, as its note says`, async () => {
          await expect(engine.execute(evaluate(code))).rejects.toThrow(CompileError);
          await expect(engine.connect((conn) => sendAnyway(conn, evaluate(code), dialect))).rejects.toThrow(
            DatabaseError,
          );
        });
        continue;
      }
      const isEquivalent = !hasNote(compiled, "differs") && (hasNote(compiled, "rewritten") || dialect in RELATIVES);
      const answered = cells.filter((each) => each.runs);
      const nearest = answered.find((each) => each.dialect === RELATIVES[dialect]) ?? answered[0];
      if (!nearest) continue;
      const wanted = cell.runs ? cell : isEquivalent && nearest;
      if (!wanted) {
        test(`${id} runs`, async () => {
          await expect(engine.connect((conn) => conn.execute(evaluate(code)))).resolves.toBeDefined();
        });
        continue;
      }
      // A joined load leaves the order of the children open.
      const ordered = !cell.runs && isOrdered(code) && !code.includes("joinedLoad");
      test(`${id} gives the recorded answer, from the cache too`, async () => {
        await expectAnswer(code, wanted, ordered);
        await expectAnswer(code, wanted, ordered);
      });
    }
  });
}
