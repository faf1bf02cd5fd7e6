import { expect, test } from "vitest";
import {
  check,
  compile,
  createIndex,
  createTable,
  DatabaseError,
  dropIndex,
  func,
  index,
  insert,
  IntegrityError,
  MetaData,
  select,
  t,
  text,
} from "../../src/index.js";
import { MARIADB_RESERVED_WORDS } from "../../src/databases/mariadb/dialect/reserved.js";
import { MYSQL_RESERVED_WORDS, SHARED_RESERVED_WORDS } from "../../src/databases/mysql/dialect/reserved.js";
import { RESERVED_WORDS as POSTGRES_WORDS } from "../../src/databases/postgresql/dialect/reserved.js";
import { RESERVED_WORDS as SQLITE_WORDS } from "../../src/databases/sqlite/dialect/reserved.js";
import { sendAnyway } from "./answers.js";
import { onEachDatabase } from "./each-database.js";
import { hasNote } from "./fixture.js";

// SQLite lists its keywords only to C. https://www.sqlite.org/lang_keywords.html
const MORE_SQLITE_KEYWORDS = `abort action always current do exclude filter first following generated groups last materialized no nulls
  others over partition preceding range recursive regexp release rows savepoint ties unbounded window without`;

const MYSQL_FAMILY = ["mariadb", "mysql"];

const KEYWORD_QUERIES = {
  postgresql: "SELECT word FROM pg_get_keywords()",
  mariadb: "SELECT lower(word) FROM information_schema.keywords",
  mysql: "SELECT lower(word) FROM information_schema.keywords",
};

onEachDatabase((engine, dialect) => {
  const isMysqlFamily = MYSQL_FAMILY.includes(dialect);
  let count = 0;
  async function created(columns) {
    const metadata = new MetaData();
    const table = metadata.table(`sample_${(count += 1)}`, columns);
    await metadata.createAll(engine());
    return table;
  }

  test.each([
    ["bigInteger", [1n, 2n]],
    ["smallInteger", [1, 2]],
  ])("a %s key is numbered", async (type, ids) => {
    const table = await created({ id: t[type]().primaryKey(), n: t.integer() });
    await engine().execute(insert(table), [{ n: 1 }, { n: 2 }]);
    expect((await engine().execute(select(table.c.id).orderBy(table.c.id))).scalars()).toEqual(ids);
  });

  test("milliseconds and an unsized decimal's fraction are kept", async () => {
    const table = await created({ at: t.dateTime(), amount: t.numeric() });
    const at = new Date("2024-02-29T12:00:00.123Z");
    await engine().execute(insert(table).values({ at, amount: "1.25" }));
    const row = (await engine().execute(select(table))).one();
    expect([row.at, Number(row.amount)]).toEqual([at, 1.25]);
  });

  test("server defaults of every shape work", async () => {
    const table = await created({
      n: t.integer(),
      now: t.dateTime().serverDefault(func.now()),
      stamp: t.dateTime().serverDefault(func.current_timestamp()),
      sum: t.integer().serverDefault(func.abs(-2).add(1).mul(func.abs(2).add(1))),
      words: t.text().serverDefault("it's"),
    });
    await engine().execute(insert(table).values({ n: 1 }));
    const row = (await engine().execute(select(table))).one();
    expect(row).toEqual({ n: 1, now: expect.any(Date), stamp: expect.any(Date), sum: 9, words: "it's" });
  });

  test("a deferred key waits for COMMIT, except where a note says that it does not", async () => {
    const parent = t.integer().references(() => table.c.id, { initially: "DEFERRED" });
    const metadata = new MetaData();
    const table = metadata.table("deferred_key", { id: t.integer().primaryKey(), parent });
    await metadata.createAll(engine());
    const written = engine().begin(async (conn) => {
      await conn.execute(insert(table).values({ id: 1, parent: 2 }));
      await conn.execute(insert(table).values({ id: 2 }));
    });
    if (isMysqlFamily || dialect === "duckdb") await expect(written).rejects.toThrow(IntegrityError);
    else await expect(written).resolves.toBeUndefined();
  });

  test.each([
    ["partial", (c) => index("ix", c.name, { where: c.n.gt(1) }), []],
    ["partial unique", (c) => index("ix", c.name, { unique: true, where: c.n.gt(1) }), ["mariadb"]],
    ["expression", (c) => index("ix", func.lower(c.name)), ["mariadb"]],
    ["NULLS LAST", (c) => index("ix", c.name.nullsLast(), c.n.desc()), []],
    ["hash", (c) => index("ix", c.name, { using: "hash" }), []],
    ["text", (c) => index("ix", c.words), []],
    ["unique text", (c) => index("ix", c.words, { unique: true }), ["mysql"]],
    ["text and number", (c) => index("ix", c.words, c.n), []],
  ])("a %s index is created and dropped, or is noted and rejected", async (_, declare, rejectedBy) => {
    const table = await created({ name: t.string(20), n: t.integer(), words: t.text() });
    const declared = declare(table.c);
    const runs = !rejectedBy.includes(dialect);
    expect(hasNote(compile(createIndex(declared), engine().dialect), "unsupported")).toBe(!runs);
    if (!runs)
      return expect(engine().connect((conn) => sendAnyway(conn, createIndex(declared), dialect))).rejects.toThrow(
        DatabaseError,
      );
    await engine().execute(createIndex(declared, { ifNotExists: dialect !== "mysql" }));
    await engine().execute(dropIndex(declared));
  });

  test.each([
    ["numbered", "id", {}, MYSQL_FAMILY],
    ["nulled", "parent", { onDelete: "SET NULL" }, MYSQL_FAMILY],
    ["updated", "parent", { onUpdate: "CASCADE" }, MYSQL_FAMILY],
    ["deleted", "parent", { onDelete: "CASCADE" }, []],
  ])("a CHECK on a %s column is created, or is noted and rejected", async (name, checked, actions, rejectedBy) => {
    const parent = t.integer().references(`checked_${name}.id`, actions);
    const table = new MetaData().table(`checked_${name}`, { id: t.integer().primaryKey(), parent }, (c) => ({
      constraints: [check(c[checked].gt(0))],
    }));
    const runs = !rejectedBy.includes(dialect);
    expect(hasNote(compile(createTable(table), engine().dialect), "unsupported")).toBe(!runs);
    const send = (conn) => (runs ? conn.execute(createTable(table)) : sendAnyway(conn, createTable(table), dialect));
    const sent = engine().connect(send);
    if (runs) await sent;
    else await expect(sent).rejects.toThrow(/CHECK clause|check constraint/i);
  });

  test.runIf(isMysqlFamily)("a column may be named like a character set's introducer", async () => {
    const query = text("SELECT concat('_', character_set_name) FROM information_schema.character_sets");
    const names = [...(await engine().execute(query)).scalars(), "_filename", "_utf8"];
    const table = await created(Object.fromEntries(names.map((name) => [name, t.integer()])));
    expect((await engine().execute(select(table))).all()).toEqual([]);
  });

  test.runIf(dialect === "postgresql")("an hstore column brings its extension", async () => {
    const table = await created({ pairs: t.hstore() });
    await engine().execute(insert(table).values({ pairs: { a: "b" } }));
    expect((await engine().execute(select(table.c.pairs.get("a")))).scalar()).toBe("b");
  });

  test.each(["count", "rank", "cast"])("a table may be named %s, like a function", async (name) => {
    const metadata = new MetaData();
    const table = metadata.table(name, {
      id: t.integer().primaryKey(),
      parent: t.integer().references(`${name}.id`).index(),
    });
    await metadata.createAll(engine());
    await engine().execute(insert(table).values({ id: 1 }));
    expect((await engine().execute(select(table))).all()).toEqual([{ id: 1, parent: null }]);
  });

  test("every keyword works as an alias, a column and a label", async () => {
    const lists = [
      SQLITE_WORDS,
      MORE_SQLITE_KEYWORDS,
      POSTGRES_WORDS,
      SHARED_RESERVED_WORDS,
      MYSQL_RESERVED_WORDS,
      MARIADB_RESERVED_WORDS,
    ];
    const own = KEYWORD_QUERIES[dialect] ? (await engine().execute(text(KEYWORD_QUERIES[dialect]))).scalars() : [];
    const words = new Set(
      [...lists.join(" ").split(/\s+/), ...own.map(String)].filter((word) => /^[a-z]\w*$/.test(word)),
    );
    const failed = [];
    for (const word of words) {
      if (engine().dialect.rules.syntax.reservedWords.has(word)) continue;
      // Bare, as the dialect would write it. A word that means something by itself gives another answer.
      const query = `SELECT ${word} AS ${word} FROM (SELECT 7 AS ${word}) AS ${word} WHERE ${word}.${word} = 7 GROUP BY ${word} ORDER BY ${word}`;
      const answer = await engine()
        .execute(text(query))
        .then((result) => result.scalar(), String);
      if (answer !== 7) failed.push(word);
    }
    expect(words.size).toBeGreaterThan(300);
    expect(failed).toEqual([]);
  });
});
