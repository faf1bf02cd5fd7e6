import { beforeEach, describe, expect, test } from "vitest";
import { findDatabase } from "../../src/databases/all.js";
import {
  addColumn,
  addConstraint,
  alterColumn,
  check,
  compile,
  dropColumn,
  dropConstraint,
  foreignKey,
  MetaData,
  mysql,
  renameColumn,
  renameTable,
  t,
  table,
  unique,
} from "../../src/index.js";
import { fromSql } from "../../src/translate.js";
import { onEachDatabase } from "./support.js";

const metadata = new MetaData();
const users = metadata.table("user", {
  id: t.integer().primaryKey(),
  name: t.string(10).notNull().serverDefault("x"),
  age: t.integer(),
});

const IN_PLACE = [
  addColumn(users, "boss", t.integer().references("user.id")),
  addColumn(users, "role", t.enum(["a", "b"]).notNull().serverDefault("a")),
  renameColumn(users, "boss", "chief"),
];
const NOT_ON_SQLITE = [
  alterColumn(users, "name", { type: t.string(20) }),
  alterColumn(users, users.c.age, { nullable: false, serverDefault: 3 }),
  addConstraint(users, unique("name", { name: "one_name" })),
  addConstraint(users, check(users.c.age.gt(0), { name: "born" })),
  addConstraint(users, foreignKey(["age"], ["user.id"], { name: "odd" })),
  dropConstraint(users, "odd", { type: "foreignKey" }),
  dropConstraint(users, "born"),
];

describe.runIf(process.env.ALUDEL_SUITE === "quick")("ALTER TABLE", () => {
  test.each(["sqlite", "postgresql", "mysql", "mariadb", "mssql", "oracle"] as const)("in %s", (name) => {
    const statements = [
      ...IN_PLACE,
      ...NOT_ON_SQLITE,
      dropColumn(users, "name"),
      renameTable(users, "member"),
      dropConstraint(users, null, { type: "primaryKey" }),
    ];
    const shown = statements.map((statement) => {
      const { sql, notes } = compile(statement, findDatabase(name)!.dialect());
      return [sql, ...notes.map(({ kind, feature }) => `-- ${kind}: ${feature}`)].join("\n");
    });
    expect(shown.join("\n")).toMatchSnapshot();
  });

  test("MySQL is not left to guess the rest of a column", () => {
    expect(() => compile(alterColumn(table("user"), "age", { nullable: false }), mysql())).toThrow(/restates the type/);
    const { notes } = compile(alterColumn(table("user"), "age", { type: t.integer() }), mysql());
    expect(notes.map(({ feature }) => feature).toSorted()).toEqual(["restated column", "restated default"]);
  });
});

onEachDatabase((db) => {
  beforeEach(() => db.empty());

  test("the statements run", async () => {
    await metadata.createAll(db.engine);
    await db.engine.execute(users.insert(), { age: 1 });
    const statements = [
      ...IN_PLACE,
      ...(db.dialect === "sqlite" ? [] : NOT_ON_SQLITE),
      dropColumn(users, "age"),
      renameTable(users, "member"),
    ];
    for (const statement of statements) await db.engine.execute(statement);
    expect(await db.send("SELECT * FROM member")).toEqual([[1, "x", null, "a"]]);
    await expect(db.send("UPDATE member SET chief = 9")).rejects.toThrow(/foreign key/i);
    await expect(db.send("UPDATE member SET role = 'c'")).rejects.toThrow(/check|constraint/i);
  });

  const ALTERING = {
    postgresql:
      "ALTER TABLE pet ALTER code TYPE integer USING code::integer, ALTER code SET DEFAULT 4, ADD CONSTRAINT big CHECK (code > 1), ADD UNIQUE (code), ADD FOREIGN KEY (id) REFERENCES tag (n);",
    mysql:
      "ALTER TABLE pet MODIFY code INT DEFAULT 4, ADD CONSTRAINT big CHECK (code > 1), ADD INDEX by_code (code), DROP INDEX by_code;",
  };

  test.each(["postgresql", "mysql"] as const)(
    "ALTER and DROP are translated from %s, and later statements see them",
    async (from) => {
      const { statements, notes, code } = fromSql(
        `CREATE TABLE pet (id INT PRIMARY KEY, code VARCHAR(5), old INT); CREATE INDEX by_old ON pet (old);
      CREATE TABLE tag (n INT PRIMARY KEY); INSERT INTO tag VALUES (1);
      INSERT INTO pet VALUES (1, '7', 0);
      DROP INDEX by_old${from === "mysql" ? " ON pet" : ""};
      ALTER TABLE pet DROP COLUMN old, ADD COLUMN born DATE DEFAULT '2024-01-31';
      ${db.dialect === "sqlite" ? "" : ALTERING[from]}
      ALTER TABLE pet RENAME COLUMN born TO day; ALTER TABLE pet RENAME TO animal;
      DROP TABLE IF EXISTS pet; DROP VIEW IF EXISTS pets;
      SELECT * FROM animal`,
        { from },
      );
      expect(notes.filter(({ kind }) => kind !== "rewritten")).toEqual([]);
      expect(code).toContain('"born", t.date()');
      let rows: unknown[] = [];
      for (const statement of statements) {
        const result = await db.engine.execute(statement as never);
        if (statement === statements.at(-1)) rows = result.all();
      }
      expect(rows).toEqual([{ id: 1, code: db.dialect === "sqlite" ? "7" : 7, day: "2024-01-31" }]);
    },
  );
});
