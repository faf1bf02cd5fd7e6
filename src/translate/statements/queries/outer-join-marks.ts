// Oracle's `(+)`, which marks the optional side of an outer join in WHERE.
import type * as Syntax from "../../../syntax/tree/index.js";
import { columnsNamed, relationNamed } from "../../names/resolve.js";
import type { Scope } from "../../names/scope.js";
import { Untranslatable } from "../../untranslatable.js";
import { allOf, findParts, isColumn } from "../syntax.js";
import { type From, joinOf, show } from "./joins.js";

function partOf(reference: Syntax.ColumnReference, from: readonly From[], scope: Scope): From | undefined {
  const relation =
    reference.qualifiers.length > 0
      ? relationNamed(reference.qualifiers, scope)
      : columnsNamed(scope.columns, reference.name, scope)[0]?.relation;
  return relation && from.find(({ relations }) => relations.includes(relation));
}

interface Optional {
  readonly conditions: Syntax.Expression[];
  /** The other tables that those name, which must be joined first. */
  readonly needs: Set<From>;
}

/** FROM with a left join to each marked table, and the conditions that are left for WHERE. */
export function joinMarked(
  from: readonly From[],
  all: readonly Syntax.Expression[],
  scope: Scope,
): { from: readonly From[]; conditions: readonly Syntax.Expression[] } {
  if (from.length < 2 || !/\(\s*\+\s*\)/.test(scope.textOf(scope.select!))) return { from, conditions: all };
  const optional = new Map<From, Optional>();
  const conditions = all.filter((condition) => {
    const references = findParts(condition, isColumn);
    const mark = references.find(({ outerJoin }) => outerJoin);
    if (!mark) return true;
    const marked = partOf(mark, from, scope);
    if (!marked) throw new Untranslatable(mark, "(+)", "The table of this column is not known.");
    const entry = optional.get(marked) ?? { conditions: [], needs: new Set<From>() };
    optional.set(marked, entry);
    entry.conditions.push(condition);
    for (const part of references.map((each) => partOf(each, from, scope)))
      if (part && part !== marked) entry.needs.add(part);
    return false;
  });
  if (optional.size === 0) return { from, conditions };

  const join = (left: From, right: From, on: Syntax.Expression | null): From => {
    const { start, end } = right.relations[0]!.at;
    return joinOf({ type: on ? "LEFT" : "CROSS", natural: false, on, using: [], start, end }, left, right, scope);
  };
  const [first, ...required] = from.filter((part) => !optional.has(part));
  let joined = first && required.reduce((left, right) => join(left, right, null), first);
  while (optional.size > 0) {
    const next = [...optional].find(([, { needs }]) => ![...needs].some((part) => optional.has(part)));
    if (!next || !joined)
      throw new Untranslatable(scope.select!.where!, "(+)", "Two tables are each optional to the other.");
    joined = join(joined, next[0], allOf(next[1].conditions));
    optional.delete(next[0]);
  }
  // A `*` keeps the order in which the tables are listed.
  show(from, scope);
  return { from: [joined!], conditions };
}
