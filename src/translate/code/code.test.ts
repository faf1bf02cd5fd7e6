import { expect, test } from "vitest";
import * as aludel from "../../index.js";
import { SnippetRunner } from "../../snippet/runner.js";
import * as b from "../builders.js";
import { printCode } from "./index.js";

const { commented, func, select } = b;
const { compile, t } = aludel;

const metadata = new aludel.MetaData();
const petColumns = { id: t.integer().primaryKey(), name: t.text(), owner_id: t.integer(), prototype: t.text() };
const exported = {
  pet: metadata.table("pet", petColumns),
  select: metadata.table("select", { id: t.integer(), ["__proto__"]: t.text(), "odd name": t.text() }),
};

/** The code of what `build` makes, after a check that it builds the same. */
async function codeOf(build, comments = []) {
  const translate = ({ tables }) =>
    [build(tables.get("pet"), tables.get("select"))].flat().map((statement) => ({ statements: [statement], comments }));
  const code = printCode(translate, metadata);
  const built = [];
  const runner = new SnippetRunner({ modules: { "./schema": exported }, onValue: (value) => void built.push(value) });
  await runner.load({ file: "query.ts", source: code });
  const shown = (statement) => compile(statement, undefined, { literalBinds: true }).sql;
  expect(built.map(shown)).toEqual(translate(metadata).map(({ statements }) => shown(statements[0])));
  return code;
}

test("aliases, CTEs and what is used twice get constants, and each clause a line", async () => {
  const code = await codeOf(
    (pet) => {
      const p = pet.alias("p");
      const initial = func.substr(p.c.name, 1, 1);
      const counts = select(initial.label("first_letter"), commented(func.count().label("n"), ["how many"]))
        .where(p.c.name.isNot(null))
        .groupBy(initial)
        .cte("letter_counts");
      const share = counts.c.n.div(func.sum(counts.c.n).over({})).mul(100);
      const size = b.caseWhen([counts.c.n.gt(100), "very common indeed"], [counts.c.n.gt(10), "fairly common"]);
      const query = select(counts.c.first_letter, func.round(share, 1).label("share"), size.else("rare").label("size"));
      return commented(query.orderBy(b.desc("share")), ["largest first"]).limit(5);
    },
    [" Names by their first letter "],
  );
  expect(code).toMatchInlineSnapshot(`
    "import { caseWhen, desc, func, select } from "aludel";
    import { pet } from "./schema";

    // Names by their first letter
    const p = pet.alias("p");
    const firstLetter = func.substr(p.c.name, 1, 1);

    const letterCounts = select(
      firstLetter.label("first_letter"),
      // how many
      func.count().label("n"),
    )
      .where(p.c.name.isNot(null))
      .groupBy(firstLetter)
      .cte("letter_counts");

    select(
      letterCounts.c.first_letter,
      func.round(letterCounts.c.n.div(func.sum(letterCounts.c.n).over()).mul(100), 1).label("share"),
      caseWhen(
        [letterCounts.c.n.gt(100), "very common indeed"],
        [letterCounts.c.n.gt(10), "fairly common"],
      ).else("rare").label("size"),
    )
      // largest first
      .orderBy(desc("share"))
      .limit(5);
    "
  `);
});

test("a variable collides with no import, keyword or other variable", async () => {
  const code = await codeOf((pet, odd) => {
    const aliases = ["select", "class", "pet", "1st", "a b", "a_b", "?", "T1", "t1"].map((name) => pet.alias(name));
    return select(odd.c.id).selectFrom(...aliases);
  });
  expect(code).toContain('import { pet, select as selectTable } from "./schema";');
  expect(code.match(/(?<=const )\S+/g).join(" ")).toBe("selectTable2 classTable pet2 table1st aB aB2 table t1 t1_2");
});

test("a later statement uses an alias again, but two aliases of one statement stay apart", async () => {
  const query = (pet) => select(pet.alias("p").c.id).where(select(pet.alias("p").c.id).exists());
  const code = await codeOf((pet) => [select(pet.alias("p").c.id), query(pet)]);
  expect(code.match(/const \w+/g)).toEqual(["const p", "const p2"]);
});

test("text stays text", async () => {
  const nasty = "`${fail()}` \\ \"' */ \u2028fail()\u2029\r\n\ud800\u202e\u001b";
  const code = await codeOf(
    (pet, odd) => [
      select(b.literal(nasty).label(nasty), b.literal(`a\nb\n${nasty}`), pet.c.prototype).selectFrom(pet.alias(nasty)),
      select(b.sql(Object.assign([nasty, "$"], { raw: [] }), odd.c["odd name"])),
      b.insert(odd).values({ ["__proto__"]: "x", "odd name": odd.c.__proto__ }),
      select(...[-0, 1e21, 2n ** 60n, new Date(0), new Uint8Array([1, 2]), true, null].map((each) => b.literal(each))),
    ],
    [nasty, "@ts-nocheck", "*\n * one\n * two\n "],
  );
  expect(code).not.toMatch(/[\u2028\u2029\r\ud800\u202e]|^\/\/ @ts/mu);
  expect(code).toContain("// one\n// two\n");
});

test("what a callback uses twice is declared inside it", async () => {
  const set = (excluded) => {
    const name = func.lower(excluded.name);
    return { name, prototype: name };
  };
  const code = await codeOf((pet) => b.insert(pet).values({ id: 1 }).onConflictDoUpdate({ target: pet.c.id, set }));
  expect(code).toMatchInlineSnapshot(`
    "import { func, insert } from "aludel";
    import { pet } from "./schema";

    insert(pet)
      .values({ id: 1 })
      .onConflictDoUpdate({
        target: pet.c.id,
        set: (excluded) => {
          const value = func.lower(excluded.name);
          return { name: value, prototype: value };
        },
      });
    "
  `);
});

test("a generated schema has columns under their names, and the user's own under their keys", () => {
  const own = new aludel.MetaData();
  own.table("order_item", { orderId: t.integer().named("order_id") });
  const translate = ({ tables }) => [
    { statements: [select(...Object.values(tables.get("order_item").c))], comments: [] },
  ];
  expect(printCode(translate, own)).toContain("select(orderItem.c.order_id);");
  expect(printCode(translate, own, new Map([["order_item", "items"]]))).toContain("select(items.c.orderId);");
  expect(printCode(translate, own, new Map([["order_item", "select"]]))).toContain("{ select as selectTable }");
  expect(printCode(translate, own, new Map())).toContain(
    'const orderItem = metadata.table("order_item", { orderId: t.integer().named("order_id") });',
  );
});

const numbers = (length) => Array.from({ length }, (_, index) => index);
const longLines = (code) => code.split("\n").filter((line) => line.length > 100);

test("long and deep expressions keep within the width", async () => {
  const code = await codeOf((pet) => [
    numbers(130).reduce((query, each) => query.where(pet.c.id.ne(each)), select(pet.c.id)),
    select(numbers(130).reduce((sum, each) => sum.sub(each), pet.c.id)),
    select(numbers(60).reduce((inner) => func.lower(inner), pet.c.name)).where(pet.c.id.in(numbers(100))),
  ]);
  expect(longLines(code)).toEqual([]);
});

test("a condition of 10,000 terms, in one call or in a chain of them, overflows no stack", () => {
  function translate({ tables }) {
    const { id } = tables.get("pet").c;
    const wide = select(id).where(b.or(...numbers(10_000).map((each) => id.eq(each))));
    return [{ statements: [numbers(10_000).reduce((query) => query.where(id), wide)], comments: [] }];
  }
  expect(printCode(translate, metadata).match(/pet\.c\.id/g)).toHaveLength(20_001);
});
