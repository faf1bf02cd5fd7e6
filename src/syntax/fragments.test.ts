import { expect, test } from "vitest";
import { closeComment, findColons, firstWord, maskQuoted } from "./fragments.js";

test.each([
  ["a = :a AND b IN (:b,:c_1)", ["a", "b", "c_1"]],
  ["':a' \":b\" `:c` E'\\' :d' $t$ :e $t$ /* :f */ -- :g\n:h", ["h"]],
  [":a::int, b:::c, 12:d, @e := :1", ["a"]],
  ["list[:a], list[b:c], [it's :d], :e, ''", ["a", "e"]],
  ["\\:a, 'it\\'s', :b", [null, "b"]],
])("%s has the parameters %j", (sql, names) => {
  expect(findColons(sql).map(({ name }) => name)).toEqual(names);
});

test("only a comment that runs to the end is closed", () => {
  expect(["1 -- a", "1 -- a\n", "'--'"].map(closeComment)).toEqual(["1 -- a\n", "1 -- a\n", "'--'"]);
});

test("the first word is found past comments and brackets", () => {
  const texts = ["/* a */ -- b\n((select 1))", "'select'", "", "/* select"];
  expect(texts.map((sql) => firstWord(sql))).toEqual(["SELECT", "", "", ""]);
});

test("what is quoted is masked, unless its quote is never closed", () => {
  expect(maskQuoted("'a''b', \"c,\" /* ' */ $$,$$ E'\\'' it's", "?")).toBe("?, ?   ? ? it's");
});
