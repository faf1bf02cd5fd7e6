// Comparing and matching text, held against plain JavaScript.
import { beforeAll, expect, test } from "vitest";
import {
  bindParam,
  compile,
  func,
  insert,
  literal,
  MetaData,
  not,
  select,
  t,
  union,
  unionAll,
} from "../../src/index.js";
import { onEachDatabase } from "./each-database.js";

const WORDS = [
  "",
  "a",
  "A",
  "a ",
  "ab",
  "Ab",
  "e",
  "é",
  "É",
  "a%",
  "a_",
  "a*",
  "a?",
  "[a]",
  "x\\y",
  "a/",
  "^",
  "😀",
  "😁",
];
const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const metadata = new MetaData();
const words = metadata.table("matched_word", { id: t.integer().primaryKey(), word: t.string(20) });
const { id, word } = words.c;
const exact = word.caseSensitive();

onEachDatabase((engine, dialect) => {
  beforeAll(async () => {
    await metadata.createAll(engine());
    await engine().execute(
      insert(words),
      [...WORDS, null].map((each, index) => ({ id: index + 1, word: each })),
    );
  });
  const values = async (query, params?) => (await engine().execute(query, params)).scalars();
  const found = (condition, params?) => values(select(word).where(condition).orderBy(id), params);

  test("caseSensitive() compares and finds by code point", async () => {
    for (const text of WORDS) {
      expect(await found(exact.eq(text))).toEqual([text]);
      expect(await found(exact.in([text]))).toEqual([text]);
      expect(await found(word.lt(literal(text).caseSensitive()))).toEqual(
        WORDS.filter((each) => byCodePoint(each, text) < 0),
      );
      for (const part of [text, literal(text).concat("")]) {
        expect(await found(exact.contains(part)), text).toEqual(WORDS.filter((each) => each.includes(text)));
        expect(await found(exact.startsWith(part)), text).toEqual(WORDS.filter((each) => each.startsWith(text)));
        expect(await found(not(exact.endsWith(part))), text).toEqual(WORDS.filter((each) => !each.endsWith(text)));
      }
    }
  });

  test.for([
    ["A%", undefined, ["A", "Ab"]],
    ["a_", undefined, ["a ", "ab", "a%", "a_", "a*", "a?", "a/"]],
    ["a*", undefined, ["a*"]],
    ["[a]", undefined, ["[a]"]],
    ["a^%", "^", ["a%"]],
    ["%^^%", "^", ["^"]],
    ["a*_", "*", ["a_"]],
    ["a**", "*", ["a*"]],
    ["x\\y", "^", ["x\\y"]],
  ] as const)("caseSensitive() matches %s", async ([pattern, escape, expected]) => {
    expect(await found(exact.like(pattern, { escape }))).toEqual(expected);
    expect(await found(exact.like(literal(pattern).concat(""), { escape }))).toEqual(expected);
  });

  test("caseSensitive() sorts, groups and counts by code point", async () => {
    const sorted = WORDS.toSorted(byCodePoint);
    const present = word.isNot(null);
    expect(await values(select(word).where(present).orderBy(exact))).toEqual(sorted);
    expect(await values(select(exact).where(present).distinct().orderBy(exact))).toEqual(sorted);
    expect(await values(select(func.count(exact.distinct())))).toEqual([WORDS.length]);
    expect(await values(select(func.max(exact)).where(id.lt(10)))).toEqual(["é"]);
    const groups = select(exact, func.count().label("n")).where(present).groupBy(exact).orderBy(exact.desc());
    expect((await engine().execute(groups)).all()).toEqual(sorted.toReversed().map((each) => ({ word: each, n: 1 })));
    expect(await values(select(word).where(present).groupBy(exact).orderBy(exact))).toEqual(sorted);
    const member = select(exact).where(present);
    expect(await values(union(member, member).orderBy(exact))).toEqual(sorted);
    const plain = select(word).where(present);
    expect(await values(unionAll(plain, plain).orderBy(exact))).toEqual(sorted.flatMap((each) => [each, each]));
  });

  test("caseSensitive() carries over to text that is made from it, and leaves a shared value alone", async () => {
    expect(await found(func.trim(exact).concat("!").like("a!"))).toEqual(["a", "a "]);
    const inner = select(exact).subquery();
    expect(await values(select(inner.c.word).where(inner.c.word.like("A_")))).toEqual(["Ab"]);
    const pattern = bindParam("pattern", undefined, t.string());
    expect(
      await values(select(pattern.label("p")).selectFrom(words).where(exact.like(pattern)), { pattern: "A_" }),
    ).toEqual(["A_"]);
    expect(await found(exact.regexpMatch("^A"))).toEqual(["A", "Ab"]);
  });

  test("ilike ignores case and nothing else", async () => {
    expect(await found(word.ilike("E"))).toEqual(["e"]);
    expect(await found(word.icontains("😀"))).toEqual(["😀"]);
    expect(await found(exact.ilike("aB"))).toEqual(["ab", "Ab"]);
  });

  test("caseSensitive() does not change which letters have a case", async () => {
    expect(await found(exact.ilike("é"))).toEqual(await found(word.ilike("é")));
    expect(await found(func.upper(exact).eq("É"))).toEqual(await found(func.upper(word).caseSensitive().eq("É")));
  });

  test("a regular expression counts characters", async () => {
    expect(await found(exact.regexpMatch("^[^ -~]$"))).toEqual(["é", "É", "😀", "😁"]);
    expect(await found(exact.regexpMatch("^a\\_$"))).toEqual(["a_"]);
  });

  test("computed text is looked for literally", async () => {
    expect(await found(literal("x\\y").startsWith(word))).toEqual(["", "x\\y"]);
    expect(await found(word.contains(literal("%").concat("")))).toEqual(["a%"]);
  });

  test("a backslash in a pattern has a note exactly where it is an escape", async () => {
    const notes = (condition) => compile(select(id).where(condition), engine().dialect).notes.map(({ kind }) => kind);
    const isEscape = (await found(word.like("x\\y"))).length === 0;
    expect(isEscape).toBe(dialect !== "sqlite" && dialect !== "duckdb");
    expect(notes(word.like("x\\y"))).toEqual(isEscape ? ["differs"] : []);
    expect(notes(word.like(word))).toEqual(isEscape ? ["differs"] : []);
    expect(notes(word.like("x/y"))).toEqual([]);
    expect(notes(word.like("x\\y", { escape: "^" }))).toEqual([]);
  });
});

test("caseSensitive() is for text", () => {
  expect(() => id.caseSensitive()).toThrow("caseSensitive() is for text, not for t.integer()");
});
