import { expect, test } from "vitest";
import {
  compile,
  createIndex,
  createTable,
  func,
  index,
  MetaData,
  mysql,
  postgresql,
  select,
  sqlite,
  t,
  text,
  update,
} from "../index.js";

const staff = new MetaData().table(
  "staff",
  { id: t.integer().primaryKey(), name: t.string(20), bio: t.text() },
  { fullText: ["bio"] },
);
const { id, name, bio } = staff.c;
const kinds = (statement, dialect) => compile(statement, dialect).notes.map(({ kind }) => kind);

test("a cached rewrite takes each statement's own values", () => {
  const grouped = (by) => select(id.mod(by), func.count()).where(id.gt(by)).groupBy(id.mod(by));
  const ranked = (top) => select(name).where(id.lt(top)).distinctOn(name).orderBy(name).limit(top);
  for (const value of [2, 7]) {
    const compiled = compile(grouped(value), postgresql());
    expect(compiled.sql).toContain(`GROUP BY staff.id % ${value}`);
    expect(compiled.args).toEqual([value]);
    expect(compile(ranked(value), sqlite()).args).toEqual([value, value, 0]);
    expect(compile(select(id).where(bio.match(`word${value}, the`)), mysql()).args).toEqual([`+word${value} the`]);
  }
});

test("a plain statement has no notes", () => {
  const statement = select(name, func.count(), func.my_own(id)).where(id.gt(1)).groupBy(name).orderBy(name).limit(3);
  for (const dialect of [sqlite(), postgresql(), mysql()]) expect(kinds(statement, dialect)).toEqual([]);
});

test("what runs but answers another question is noted", () => {
  expect(kinds(update(staff).values({ name: bio, bio: name }), mysql())).toEqual(["differs"]);
  expect(kinds(update(staff).values({ name: bio, bio: "x" }), mysql())).toEqual([]);
  expect(kinds(select(id).where(bio.match("x", { regconfig: "german" })), mysql())).toEqual(["differs"]);
});

test("MySQL's DDL", () => {
  expect(compile(createIndex(index("ix", name, { unique: true, where: name.ne("") })), mysql()).sql).toBe(
    "CREATE UNIQUE INDEX ix ON staff (name, (CASE WHEN (name != '') THEN true END))",
  );
  const ofText = createIndex(index("ix", bio));
  expect(compile(ofText, mysql()).sql).toBe("CREATE INDEX ix ON staff (bio(255))");
  expect(kinds(ofText, mysql())).toEqual(["rewritten"]);
  const log = new MetaData().table("log", {
    at: t.dateTime().serverDefault(text("CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP")),
    line: t.text().serverDefault("none"),
  });
  const { sql } = compile(createTable(log), mysql());
  expect(sql).toContain("at DATETIME(3) DEFAULT CURRENT_TIMESTAMP(3) ON UPDATE CURRENT_TIMESTAMP(3)");
  expect(sql).toContain("line TEXT DEFAULT ('none')");
});

test("max() of two values is no aggregate, so a LATERAL that selects it is not rewritten as one row", () => {
  const other = staff.alias("other");
  const joined = (item) => {
    const below = select(item.label("top")).where(other.c.id.lt(id)).lateral();
    return select(id, below).selectFrom(staff).join(below, true);
  };
  expect(kinds(joined(func.max(other.c.id)), sqlite())).toEqual(["rewritten"]);
  expect(kinds(joined(func.max(other.c.id, 0)), sqlite())).toEqual(["unsupported"]);
});
