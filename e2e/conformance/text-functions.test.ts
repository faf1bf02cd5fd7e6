// The text functions, held against plain JavaScript on each database that gives no warning.
import { beforeAll, expect, test } from "vitest";
import { compile, func, insert, literal, MetaData, select, t, update } from "../../src/index.js";
import { onEachDatabase } from "./each-database.js";

const WORDS = ["", "a", "aAa", " a ", "abcab", "é😀b😀", "a,b,,c", 'n"\\\n', "]^-&&[:", "aaa\n", null];
const COUNTS = [-9, -2, -1, 0, 1, 2, 3, 9, null];
const metadata = new MetaData();
const words = metadata.table("text_word", { id: t.integer().primaryKey(), word: t.string(8), zero: t.bigInteger() });
const { id, word, zero } = words.c;

const slice = (text, ...range) => [...text].slice(...range).join("");
const size = (text) => [...text].length;
const filler = (text, length, fill) => slice(fill.repeat(9), 0, Math.max(length - size(text), 0));
const trimStart = (text, set) => (text && [...set].includes(slice(text, 0, 1)) ? trimStart(slice(text, 1), set) : text);
const reverse = (text) => [...text].toReversed().join("");
const trimEnd = (text, set) => reverse(trimStart(reverse(text), set));
const position = (text, part) => (text.includes(part) ? size(text.slice(0, text.indexOf(part))) + 1 : 0);
function substr(text, start, length = Infinity) {
  const from = start < 0 ? size(text) + start : start - 1;
  return slice(text, Math.max(from, 0), Math.max(from + length, 0));
}

const SETS = ["a", "ba", " ", "", "😀é", "]^-&[:", "\\\nn", null];
const FILLS = ["*", "😀y", "", null];
const each = (values) => values.map((value) => [value]);
const pairs = (first, second) => first.flatMap((a) => second.map((b) => [a, b]));

/** A name, the arguments after the text, the answer, and the databases on which no argument needs a warning. */
const FUNCTIONS = [
  ["trim", each(SETS), (text, set) => trimEnd(trimStart(text, set), set), "all"],
  ["btrim", [[], ["a"]], (text, set = " ") => trimEnd(trimStart(text, set), set), "all"],
  ["ltrim", each(SETS), trimStart, "all"],
  ["rtrim", each(SETS), trimEnd, "all"],
  ["left", each(COUNTS), (text, count) => slice(text, 0, count), "sqlite postgresql duckdb"],
  ["right", each(COUNTS), (text, count) => (count === 0 ? "" : slice(text, -count)), "sqlite postgresql duckdb"],
  ["substr", [...each(COUNTS), ...pairs([-2, 0, 1, 2], [-1, 0, 2])], substr, ""],
  ["substring", [[2], [2, 2], [-1]], substr, "sqlite duckdb"],
  [
    "lpad",
    [[4], ...pairs([-1, 0, 2, 6, null], FILLS)],
    (text, length, fill = " ") => slice(filler(text, length, fill) + text, 0, Math.max(length, 0)),
    "sqlite postgresql",
  ],
  [
    "rpad",
    [[4], ...pairs([-1, 0, 2, 6, null], FILLS)],
    (text, length, fill = " ") => slice(text + filler(text, length, fill), 0, Math.max(length, 0)),
    "sqlite postgresql",
  ],
  [
    "split_part",
    pairs([",", "aa", "", "n", '"', "😀", null], [-9, -1, 1, 2, 3, null]),
    (text, separator, part) => (separator ? text.split(separator) : [text]).at(part > 0 ? part - 1 : part) ?? "",
    "all",
  ],
  ["repeat", each([-1, 0, 2, null]), (text, count) => text.repeat(Math.max(count, 0)), "all"],
  ["reverse", [[]], reverse, "all"],
  [
    "replace",
    [["a"], ...pairs(["a", "", "😀", null], ["", "xy", null])],
    (text, from, to = "") => (from ? text.replaceAll(from, to) : text),
    "postgresql mysql duckdb",
  ],
  ["strpos", each(["A", "", "b", "e", null]), position, "all"],
  ["char_length", [[]], size, "all"],
  ["length", [[]], size, "sqlite postgresql duckdb"],
] as const;

onEachDatabase((engine, dialect) => {
  beforeAll(async () => {
    await metadata.createAll(engine());
    await engine().execute(
      insert(words),
      WORDS.map((text, index) => ({ id: index + 1, word: text, zero: 0n })),
    );
  });
  const query = (value) => select(value.label("v")).selectFrom(words).orderBy(id);
  const values = async (value) => (await engine().execute(query(value))).scalars();
  const warns = (value) => compile(query(value), engine().dialect).notes.some(({ kind }) => kind !== "rewritten");

  test.for(FUNCTIONS)("%s gives one answer, or warns", async ([name, calls, answer, silentOn]) => {
    const silent = calls.filter((args) => !warns(func[name](word, ...args)));
    if (silentOn === "all" || silentOn.includes(dialect)) expect(silent).toEqual(calls);
    else expect(silent.length).toBeLessThan(calls.length);
    for (const args of silent) {
      const expected = WORDS.map((text) => ([text, ...args].includes(null) ? null : answer(text, ...args)));
      const computed = args.map((arg) => (typeof arg === "number" ? zero.add(arg) : arg));
      for (const given of [args, computed].filter((list) => !warns(func[name](word, ...list))))
        expect.soft(await values(func[name](word, ...given)), JSON.stringify(args)).toEqual(expected);
    }
  });

  test("a position that cannot be below 1 needs no warning", async () => {
    const rest = func.substr(word, func.strpos(word, ",").add(1));
    expect(warns(rest)).toBe(false);
    expect(await values(rest)).toContain("b,,c");
    expect(warns(func.substr(word, id.sub(2), id.sub(2)))).toBe(true);
  });

  test("concat_ws keeps empty text and leaves out NULL", async () => {
    expect(await values(func.concat_ws("-", word, "", null, word))).toEqual(
      WORDS.map((text) => (text === null ? "" : `${text}--${text}`)),
    );
  });

  test("a number is taken as text, and an aggregate as a count", async () => {
    expect((await values(func.lpad(id, 3, "0"))).slice(8, 10)).toEqual(["009", "010"]);
    const totals = select(func.repeat("ab", func.count()), func.rpad(func.max(id), 3, "."), func.chr(65)).where(
      id.lt(3),
    );
    expect((await engine().execute(totals)).tuples()).toEqual([["abab", "2..", "A"]]);
  });

  test("concat() warns only where NULL can reach it", () => {
    expect(warns(func.concat(id, "!", func.coalesce(word, "")))).toBe(false);
    expect(warns(func.concat(word, "!"))).toBe(dialect === "mysql" || dialect === "mariadb");
  });

  test("a cast to text shortens, and gives a UUID its dashes", async () => {
    expect(await values(word.cast(t.string(2)))).toEqual(WORDS.map((text) => text && slice(text, 0, 2)));
    const kept = await engine().connect(async (conn) => {
      await conn.execute(update(words).values({ word: word.cast(t.string(2)) }));
      return (await conn.execute(select(word).where(id.eq(5)))).scalar();
    });
    expect(kept).toBe("ab");
    const key = "0a1b2c3d-0000-4000-8000-00000000abcd";
    expect((await values(literal(key, t.uuid()).cast(t.text())))[0]).toBe(key);
  });

  test("text grows in a recursion", async () => {
    const first = select(id, word.label("path"), literal("").label("indent"), word)
      .where(id.eq(2))
      .cte("walk", { recursive: true });
    const step = select(
      id,
      first.c.path.concat("/").concat(word),
      func.concat_ws("", first.c.indent, "."),
      first.c.word,
    )
      .join(first, id.eq(first.c.id.add(1)))
      .where(id.le(6));
    for (const walk of [first.unionAll(step), first.union(step)]) {
      const last = select(walk.c.path, walk.c.indent, walk.c.word).where(walk.c.id.eq(6), walk.c.path.like("a/%"));
      expect(compile(last, engine().dialect).notes.filter(({ kind }) => kind !== "rewritten")).toEqual([]);
      expect((await engine().execute(last)).tuples()).toEqual([[WORDS.slice(1, 6).join("/"), "....", "a"]]);
    }
  });
});
