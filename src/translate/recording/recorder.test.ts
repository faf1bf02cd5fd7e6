import { expect, test } from "vitest";
import { compile } from "../../compiler/compile.js";
import { Construct } from "../../sql/builders/construct.js";
import { select as unrecordedSelect } from "../../sql/builders/statements/select.js";
import { func, insert, MetaData, named, select, sql, t, union } from "../builders.js";
import { record, termOf, untraced } from "./recorder.js";

function show(term, names = new Map(), isTop = true) {
  const inner = (each) => show(each, names, false);
  if (!isTop && names.has(term)) return names.get(term);
  if (term.kind === "import") return term.name;
  if (term.kind === "literal") return JSON.stringify(term.value);
  if (term.kind === "member") return `${inner(term.target)}.${term.key}`;
  if (term.kind === "array") return `[${term.items.map(inner)}]`;
  if (term.kind === "object") return `{${term.entries.map(([key, value]) => `${key}:${inner(value)}`)}}`;
  if (term.kind === "template") return `${inner(term.tag)}<${term.strings}|${term.values.map(inner)}>`;
  if (term.kind === "callback") return `(p)=>${inner(term.body)}`;
  return term.kind === "parameter" ? "p" : `${inner(term.callee)}(${term.args.map(inner)})`;
}

const declare = () => named(new MetaData().table("pet", { id: t.integer().primaryKey(), c: t.text() }), "pet");

test.each([
  [
    (pet) => select(func.count(), ...Object.values(pet.c)).where(pet.c.id.in([1, 2]), sql`odd(${pet.c.id})`),
    "select(func.count(),pet.c.id,pet.c.c).where(pet.c.id.in([1,2]),sql<odd(,)|pet.c.id>)",
  ],
  [
    (pet) =>
      insert(pet)
        .values({ id: 1 })
        .onConflictDoUpdate({ set: (excluded) => ({ c: func.my_own(excluded.c) }) }),
    "insert(pet).values({id:1}).onConflictDoUpdate({set:(p)=>{c:func.my_own(p.c)}})",
  ],
])("a recorded run builds what a plain one does, and knows its calls %#", (build, calls) => {
  const { result, names } = record(() => build(declare()));
  expect(show(termOf(result), names)).toBe(calls);
  expect(result).toBeInstanceOf(Construct);
  expect(compile(untraced(result)).sql).toBe(compile(build(declare())).sql);
});

test("a value that was built past the recorder is refused, and recording ends", () => {
  expect(() => record(() => union(unrecordedSelect(untraced(func.pi())), select(func.pi())))).toThrow(
    "A Select was built without being recorded.",
  );
  expect(() => termOf(select(func.pi()))).toThrow("without being recorded");
});
