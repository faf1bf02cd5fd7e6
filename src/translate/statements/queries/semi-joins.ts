// SEMI JOIN and ANTI JOIN, which become EXISTS and NOT EXISTS.
import type * as Syntax from "../../../syntax/tree/index.js";
import { allOf, columnAt, conjunctsOf, selectOf } from "../syntax.js";

export const isSemiJoin = ({ type }: Pick<Syntax.Join, "type">): boolean => type === "SEMI" || type === "ANTI";

function nameOf(source: Syntax.Source): Syntax.Name | null {
  if (source.kind === "join") return isSemiJoin(source) ? nameOf(source.left) : null;
  return source.alias ?? (source.kind === "table" ? source.table.name : null);
}

/** Null for USING where it is not plain whose columns it means. */
function conditionOf({ on, using, left, right }: Syntax.Join): Syntax.Expression | null {
  const [ours, theirs] = [nameOf(left), nameOf(right)];
  if (on || !ours || !theirs || ours.text.toLowerCase() === theirs.text.toLowerCase()) return on;
  return allOf(
    using.map((name) => ({
      kind: "binary",
      operator: "=",
      left: columnAt(name, ours, name),
      right: columnAt(name, theirs, name),
      start: name.start,
      end: name.end,
    })),
  );
}

/** The source without the semi joins that WHERE can stand for, whose tests are added to `tests`. */
function lifted(source: Syntax.Source, tests: Syntax.Expression[]): Syntax.Source {
  // Such a join brings back, with NULLs, the rows that lost their partners.
  if (source.kind !== "join" || source.type === "RIGHT" || source.type === "FULL") return source;
  const left = lifted(source.left, tests);
  const condition = isSemiJoin(source) && conditionOf(source);
  if (!condition) return left === source.left ? source : { ...source, left };
  const span = { start: source.right.start, end: source.end };
  const query = selectOf(span, [{ kind: "number", text: "1", ...span }], [source.right], condition);
  const exists: Syntax.Expression = { kind: "exists", query, ...span };
  tests.push(source.type === "SEMI" ? exists : { kind: "not", operand: exists, ...span });
  return left;
}

export function withoutSemiJoins(syntax: Syntax.Select): Syntax.Select {
  const tests: Syntax.Expression[] = [];
  const from = syntax.from.map((source) => lifted(source, tests));
  return tests.length === 0 ? syntax : { ...syntax, from, where: allOf([...tests, ...conjunctsOf(syntax.where)]) };
}
