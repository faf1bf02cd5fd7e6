import { expect, test } from "vitest";
import { func, literalColumn, MetaData, select, sql, t, text } from "../../index.js";
import { rawSqlIn } from "./raw-sql.js";

const books = new MetaData().table("book", { id: t.integer().primaryKey(), title: t.text() });

test("raw SQL is found as a statement, in a clause and in a subquery", () => {
  expect(rawSqlIn(text("SELECT TOP 1 * FROM book WHERE id = :id").node)).toEqual([
    "SELECT TOP 1 * FROM book WHERE id = ?",
  ]);
  const inner = select(books.c.id).where(sql`${books.c.title} ~ ${"a"}`);
  const outer = select(literalColumn("rowid")).where(books.c.id.in(inner));
  expect(rawSqlIn(outer.node)).toEqual(["rowid", "? ~ ?"]);
});

test("what the builders write, and what all databases read alike, does not count", () => {
  const any = select(literalColumn("1")).selectFrom(books).exists();
  expect(rawSqlIn(select(func.count(), literalColumn("'x'"), any).node)).toEqual([]);
});
