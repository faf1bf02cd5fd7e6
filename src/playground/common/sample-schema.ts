/** The `schema.ts` of a new workspace. The sample database is created from it. */
export const SAMPLE_SCHEMA = `// A small bookshop. Add a table here, and it
// is created for you.
import { MetaData, t } from "aludel";

export const metadata = new MetaData();

export const authors = metadata.table("author", {
  id: t.integer().primaryKey(),
  name: t.string(60).notNull(),
  country: t.string(30),
  born: t.date(),
});

export const books = metadata.table("book", {
  id: t.integer().primaryKey(),
  author_id: t.integer().notNull()
    .references("author.id").index(),
  title: t.string(80).notNull(),
  genre: t.string(20).notNull(),
  year: t.integer().notNull(),
  price: t.numeric(6, 2).notNull(),
  in_print: t.boolean().notNull(),
  details: t.json<{
    pages: number;
    format: string;
  }>(),
});

export const customers = metadata.table("customer", {
  id: t.integer().primaryKey(),
  name: t.string(60).notNull(),
  email: t.string(80).notNull().unique(),
  city: t.string(30),
  referrer_id: t.integer().references("customer.id"),
});

export const sales = metadata.table("sale", {
  id: t.integer().primaryKey(),
  book_id: t.integer().notNull()
    .references("book.id").index(),
  customer_id: t.integer().notNull()
    .references("customer.id"),
  copies: t.integer().notNull(),
  sold_on: t.date().notNull(),
});

export const reviews = metadata.table("review", {
  id: t.integer().primaryKey(),
  book_id: t.integer().notNull()
    .references("book.id"),
  stars: t.integer().notNull(),
  body: t.text().notNull(),
}, { fullText: ["body"] });
`;

/** The `query.sql` of a new workspace on the sample. */
export const SAMPLE_SQL = `-- Paste SQL for any database: the panes
-- translate it as you type.
SELECT genre, count(*) AS books
FROM book
GROUP BY genre
ORDER BY books DESC, genre;
`;

/** The `schema.ts` of a workspace without tables. */
export const EMPTY_SCHEMA = `import { MetaData, t } from "aludel";

export const metadata = new MetaData();
`;
