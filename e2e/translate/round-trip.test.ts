// A statement is compiled for a dialect, and that SQL is read back. It must give the same rows, or a note must say why not.
import { beforeAll, expect, test } from "vitest";
import { compile, type Connection, type Engine, insert, select, type Statement } from "../../src/index.js";
import { fromSql } from "../../src/translate.js";
import { metadata, samples } from "../conformance/differential/data.js";
import { onEachDatabase } from "../conformance/each-database.js";
import { type DialectName, dialectOf, seed } from "../conformance/fixture.js";
import { type Sample, SAMPLE_ROWS, SAMPLES, writtenFor } from "./corpus.js";
import { sameRows } from "./rows.js";

/** The largest share of each dialect's statements that may come back with a warning instead of their rows. */
const MOST_WARNED = {
  sqlite: 0.05,
  postgresql: 0.02,
  mysql: 0.03,
  mariadb: 0.04,
  mssql: 0.16,
  oracle: 0.08,
  duckdb: 0.05,
};

/** What a write leaves in its table, without the numbers of a sequence, which no rollback takes back. */
async function rowsLeft(conn: Connection, { table }, { metadata }: Sample) {
  const columns = Object.values(metadata.tables.get(table.name)?.c ?? {});
  const kept = columns.filter(({ node }) => node.definition !== table.autoIncrement);
  return kept.length > 0 ? (await conn.execute(select(...kept))).tuples() : [];
}

/** The rows of a statement that stands for the sample. Nothing is committed. */
function answer(engine: Engine, statement: Statement, sample: Sample): Promise<unknown[] | Error> {
  const { node } = sample.statement;
  return engine
    .connect(async (conn) => {
      const result = await conn.execute(statement);
      if (!("returning" in node)) return result.tuples();
      return [...(node.returning.length > 0 ? result.tuples() : []), ...(await rowsLeft(conn, node, sample))];
    })
    .catch((error) => error);
}

/** SQL whose answer changes from run to run, so that only the number of its rows is compared. */
const CHANGING = /\b(rand(om)?|newid|now|\w+_timestamp|sys\w*(date|time)\w*|nextval)\b/i;

// The note on a pattern's case is about a collation, which is the same on both sides here, so the rows must be too.
const warns = (notes: readonly { kind: string; feature: string }[]) =>
  notes.some(({ kind, feature }) => kind !== "rewritten" && feature !== "case in a pattern");

onEachDatabase((engine, own, name) => {
  // SQL Server and Oracle do not run here, so what is read from their SQL runs on the PostgreSQL server.
  const sources: DialectName[] = name === "PostgreSQL" ? [own, "mssql", "oracle"] : [own];

  beforeAll(async () => {
    await seed(engine());
    await metadata.createAll(engine());
    await engine().execute(insert(samples), SAMPLE_ROWS);
  });

  const answers = new Map<Sample, unknown[] | Error>();

  // PGlite would only repeat the server's work, at twice the cost.
  test.skipIf(name === "PGlite").for(sources)(
    "statements that are read back from %s give the same rows",
    async (from) => {
      const dialect = dialectOf({ dialect: from })!;
      const silent = [];
      let [tried, warned] = [0, 0];
      for (const sample of SAMPLES) {
        const sql = writtenFor(sample, dialect);
        if (sql === null || sample.statement.node.kind === "ddl") continue;
        const originals = [dialect, engine().dialect].map((each) => compile(sample.statement, each));
        if (from !== own && originals.some(({ notes }) => warns(notes))) continue;
        const rows = answers.get(sample) ?? (await answer(engine(), sample.statement, sample));
        answers.set(sample, rows);
        if (rows instanceof Error) continue;
        tried += 1;
        try {
          const { statements, notes } = fromSql(sql, { from, metadata: sample.metadata });
          const again = compile(statements[0], engine().dialect);
          if (warns(notes) || (warns(again.notes) && !warns(originals[1].notes))) {
            warned += 1;
            continue;
          }
          const found = await answer(engine(), statements[0], sample);
          if (found instanceof Error) throw found;
          if (
            CHANGING.test(sql)
              ? found.length === rows.length
              : sameRows(rows, found, sample.ordered && !("returning" in sample.statement.node))
          )
            continue;
          // To Oracle, empty text is NULL. The translation keeps to that, and the statement itself on PostgreSQL does not.
          if (from === "oracle" && again.sql.includes("nullif(") && again.args.includes("")) warned += 1;
          else silent.push({ title: sample.title, sql, again: again.sql, rows, found });
        } catch (error) {
          silent.push({ title: sample.title, sql, found: String(error) });
        }
      }
      expect(silent).toEqual([]);
      expect(tried).toBeGreaterThan(SAMPLES.length / 2);
      expect(warned / tried).toBeLessThan(MOST_WARNED[from]);
    },
  );
});
