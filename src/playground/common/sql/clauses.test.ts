import { expect, test } from "vitest";
import { deleteFrom, insert, MetaData, select, t, unionAll, update } from "../../../index.js";
import { DIALECTS } from "../../protocol/databases.js";
import { renderAll } from "../../worker/report/render.js";
import { clausesOf } from "./clauses.js";
import { matchingClause } from "./matching-clause.js";
import { tokenize } from "./tokens.js";

const metadata = new MetaData();
const a = metadata.table("a", { id: t.integer().primaryKey(), n: t.integer() });
const b = metadata.table("b", { id: t.integer().primaryKey(), a_id: t.integer().references("a.id") });
const c = metadata.table("c", { id: t.integer().primaryKey(), b_id: t.integer().references("b.id") });

const textOf = ({ tokens }) =>
  tokens
    .map(({ text, gap }) => (gap === "none" ? text : ` ${text}`))
    .join("")
    .trim();
const parse = (sql, dialect = "postgresql") => clausesOf(tokenize(sql, dialect));

/** What each pane marks when PostgreSQL's clause that starts with `start` is pointed at. */
function marked(statement, start) {
  const renderings = renderAll(statement, undefined);
  const clausesIn = (dialect) => parse(renderings[dialect].inline?.sql ?? "", dialect);
  const own = clausesIn("postgresql");
  const clause = own.list.find((each) => textOf(each).startsWith(start));
  const matches = DIALECTS.map((dialect) => [dialect, matchingClause(clause, own, clausesIn(dialect))]);
  return Object.fromEntries(matches.map(([dialect, match]) => [dialect, match && textOf(match)]));
}

test.each([
  "SELECT extract(year FROM d), rank() OVER (ORDER BY x), sum(x) FILTER (WHERE y) | FROM t | WHERE a IS DISTINCT FROM b",
  "SELECT t.limit, 1 AS offset, left(s, 1), 'FROM' | FROM t | LEFT OUTER JOIN u ON a | JOIN v USING (id) | FOR UPDATE OF t",
  "SELECT a | FROM t | GROUP BY a WITH ROLLUP | HAVING b | ORDER BY a | OFFSET 1 ROWS FETCH FIRST 2 ROWS WITH TIES",
  "WITH x AS (SELECT 1), | y (n) AS (SELECT 2) | SELECT 3 | UNION ALL | SELECT 4",
  "INSERT INTO t (a) | VALUES (1) | ON CONFLICT (a) DO UPDATE SET b = 1 WHERE c | RETURNING a",
  "INSERT INTO t (a) | VALUES (1) | ON DUPLICATE KEY UPDATE a = VALUES(a)",
  "UPDATE t | SET output = 1 | FROM u | WHERE a",
  "DELETE FROM t | USING u | WHERE a",
])("%s", (divided) => {
  const top = parse(divided.replaceAll("| ", "")).list.filter(({ query }) => query.parent === null);
  expect(top.map(textOf).join(" | ")).toBe(divided);
});

test("each line of a CREATE TABLE is a clause", () => {
  const { list } = parse("CREATE TABLE t (a NUMERIC(6, 2), b INT REFERENCES u (id) ON DELETE SET NULL)");
  expect(list.slice(1).map(textOf)).toEqual(["a NUMERIC(6, 2),", "b INT REFERENCES u (id) ON DELETE SET NULL"]);
});

test("LIMIT is TOP and FETCH, in a subquery and outside it", () => {
  const inner = select(b.c.a_id).orderBy(b.c.id).limit(7).subquery("s");
  const query = select(a.c.n).join(inner, inner.c.a_id.eq(a.c.id)).orderBy(a.c.id).limit(3);
  expect(marked(query, "LIMIT 3")).toMatchObject({
    mysql: "LIMIT 3",
    mssql: "TOP 3",
    oracle: "FETCH FIRST 3 ROWS ONLY",
  });
  expect(marked(query, "LIMIT 7")).toMatchObject({
    mysql: "LIMIT 7",
    mssql: "TOP 7",
    oracle: "FETCH FIRST 7 ROWS ONLY",
  });
  expect(marked(query, "SELECT a.n").mssql).toBe("SELECT a.n");
  expect(marked(query.offset(2), "LIMIT 3").mssql).toBe("OFFSET 2 ROWS FETCH FIRST 3 ROWS ONLY");
});

test("RETURNING is OUTPUT", () => {
  const writes = [insert(a).values({ n: 1 }), update(a).values({ n: 1 }), deleteFrom(a).where(a.c.n.eq(1))];
  for (const write of writes) {
    const { mssql, sqlite } = marked(write.returning(a.c.id), "RETURNING");
    expect(mssql).toMatch(/^OUTPUT (inserted|deleted)\.id$/);
    expect(sqlite).toMatch(/^RETURNING (a\.)?id$/);
  }
});

test("ON CONFLICT is ON DUPLICATE KEY, and the matching in a MERGE", () => {
  const upsert = insert(a)
    .values({ id: 1, n: 2 })
    .onConflictDoUpdate({ target: [a.c.id], set: { n: 5 } });
  const { mysql, mssql, oracle } = marked(upsert, "ON CONFLICT");
  expect(mysql).toMatch(/^ON DUPLICATE KEY UPDATE .*5$/);
  for (const merge of [mssql, oracle]) expect(merge).toMatch(/^ON .* WHEN MATCHED THEN UPDATE SET .*5$/);
  expect(marked(upsert, "VALUES").mssql).toMatch(/^USING/);
});

test("each join, CTE and member of a UNION finds its own counterpart", () => {
  const [x, y] = [select(a.c.id).cte("x"), select(b.c.id).cte("y")];
  const twins = unionAll(select(a.c.id).where(a.c.n.eq(1)), select(a.c.id).where(a.c.n.eq(2)));
  for (const dialect of DIALECTS) {
    expect(marked(select(a.c.n).join(b).join(c), "JOIN c")[dialect]).toMatch(/^(INNER )?JOIN c ON b.id = c.b_id$/);
    expect(marked(select(x.c.id, y.c.id), "y AS")[dialect]).toMatch(/^y AS \(SELECT b.id.* FROM b\)$/);
    expect(marked(twins, "WHERE a.n = 2")[dialect]).toBe("WHERE a.n = 2");
  }
});

test("a clause is followed into the subquery that a rewrite puts around it", () => {
  const query = select(a.c.id, a.c.n).distinctOn(a.c.n).where(a.c.id.gt(4)).orderBy(a.c.n, a.c.id);
  for (const dialect of DIALECTS) {
    expect(marked(query, "WHERE")[dialect]).toBe("WHERE a.id > 4");
    expect(marked(query, "FROM")[dialect]).toBe("FROM a");
  }
});

test("FOR UPDATE is SQL Server's hint, and nothing on SQLite", () => {
  const { mssql, sqlite } = marked(
    select(a.c.n).withForUpdate().withHint(a, "WITH (UPDLOCK, ROWLOCK)", "mssql"),
    "FOR UPDATE",
  );
  expect([mssql, sqlite]).toEqual(["WITH (UPDLOCK, ROWLOCK)", null]);
});
