// SQL text in, another dialect's SQL text out, beside Polyglot.
import * as polyglot from "@polyglot-sql/sdk";
import { compile, MetaData, mssql, mysql, postgresql, sqlite, t } from "../dist/index.js";
import { fromSql } from "../dist/translate.js";
import { micros, race } from "./timing.js";

const metadata = new MetaData();
const id = t.integer().primaryKey();
metadata.table("author", { id, name: t.string(80).notNull(), country: t.string(2) });
metadata.table("book", {
  id,
  author_id: t.integer().notNull(),
  title: t.string(200).notNull(),
  price: t.numeric(8, 2),
  year: t.integer(),
});
metadata.table("sale", {
  id,
  book_id: t.integer().notNull(),
  copies: t.integer().notNull(),
  sold_at: t.dateTime().notNull(),
});

/** Each takes a number, so that no two texts are alike. */
const QUERIES = [
  [
    "postgresql",
    (n) => `SELECT title, price FROM book WHERE year >= ${n} AND title ILIKE '%glass%' ORDER BY price DESC LIMIT 10`,
  ],
  [
    "postgresql",
    (n) => `SELECT a.name, count(DISTINCT b.id) AS books, sum(s.copies * b.price) AS revenue
      FROM author a JOIN book b ON b.author_id = a.id LEFT JOIN sale s ON s.book_id = b.id
      WHERE a.country IN ('NL', 'PT') GROUP BY a.name HAVING count(*) > ${n} ORDER BY revenue DESC NULLS LAST`,
  ],
  [
    "postgresql",
    (n) => `WITH monthly AS (SELECT date_trunc('month', sold_at) AS month, sum(copies) AS copies FROM sale
      WHERE sold_at >= CURRENT_DATE - INTERVAL '6 months' AND copies < ${n} GROUP BY 1)
      SELECT month, copies, copies - lag(copies) OVER (ORDER BY month) AS growth FROM monthly ORDER BY month`,
  ],
  [
    "mysql",
    (
      n,
    ) => `SELECT DATE_FORMAT(s.sold_at, '%Y-%m') AS month, CONCAT(b.title, ' (', b.year, ')') AS label, IFNULL(AVG(b.price), 0) AS price
      FROM sale s JOIN book b ON b.id = s.book_id WHERE DATEDIFF(NOW(), s.sold_at) < ${n} GROUP BY month, label`,
  ],
  [
    "sqlite",
    (
      n,
    ) => `SELECT name FROM author WHERE NOT EXISTS (SELECT 1 FROM book WHERE book.author_id = author.id AND year > ${n})
      AND name LIKE 'A%' ORDER BY length(name), name`,
  ],
  [
    "sqlite",
    (
      n,
    ) => `SELECT title, CAST(total AS REAL) / NULLIF(sales, 0) AS average, CASE WHEN total > ${n} THEN 'many' ELSE 'few' END AS class
      FROM (SELECT book_id, sum(copies) AS total, count(*) AS sales FROM sale GROUP BY book_id) AS t JOIN book ON book.id = t.book_id`,
  ],
  [
    "mssql",
    (n) =>
      `SELECT TOP 5 [title], ISNULL(price, 0) AS price, RANK() OVER (PARTITION BY author_id ORDER BY year DESC) AS place FROM book WHERE year < ${n} ORDER BY title`,
  ],
  [
    "mysql",
    (n) =>
      `UPDATE book SET price = ROUND(price * 1.1, 2) WHERE id IN (SELECT book_id FROM sale GROUP BY book_id HAVING SUM(copies) > ${n})`,
  ],
];

// Both have much code, and reach their full speed only after thousands of queries.
const WARM_UP_MS = 8000;

const DIALECTS = { sqlite, postgresql, mysql, mssql };
const POLYGLOT_NAMES = { mssql: "tsql" };
const PAIRS = QUERIES.flatMap(([from, text]) =>
  ["sqlite", "postgresql", "mysql"].filter((to) => to !== from).map((to) => ({ from, to, text })),
);

const used = (sql) => sql.charCodeAt(sql.length >> 1);
const overAll = (translate) => (n) => PAIRS.reduce((sum, pair) => sum + used(translate(pair.text(n), pair)), 0);

function withAludel(options, wantsCode) {
  const dialects = Object.fromEntries(Object.entries(DIALECTS).map(([name, make]) => [name, make(options)]));
  return overAll((text, { from, to }) => {
    const result = fromSql(text, { from, metadata });
    const { sql } = compile(result.statements[0], dialects[to], { literalBinds: true });
    return wantsCode ? sql + result.code : sql;
  });
}

function withPolyglot(text, { from, to }) {
  const { success, sql, error } = polyglot.transpile(text, POLYGLOT_NAMES[from] ?? from, to);
  if (!success) throw new Error(error);
  return sql[0];
}

export async function run() {
  await polyglot.init();
  // A query that is pasted has not been seen before, so the statement cache must not answer.
  const uncached = { supportsStatementCache: false };
  const { Polyglot, ...own } = await race(
    {
      "SQL to SQL": withAludel(uncached, false),
      "… where only a value has changed": withAludel({}, false),
      "… with the TypeScript too": withAludel(uncached, true),
      Polyglot: overAll(withPolyglot),
    },
    WARM_UP_MS,
  );
  return Object.entries(own).map(([work, time], place) => ({
    work,
    measured: `${(Polyglot / time).toFixed(2)}x (${micros(time / PAIRS.length)}; Polyglot ${micros(Polyglot / PAIRS.length)})`,
    target: place === 0 ? "2x Polyglot" : undefined,
    met: Polyglot / time >= 2,
  }));
}
