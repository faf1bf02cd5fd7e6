// SQLite and MySQL let LIMIT end a recursion. Where each step gives one row, a count of the steps does the same.
import type * as Syntax from "../../../syntax/tree/index.js";
import { allOf, conjunctsOf, nameAt, wholeNumber } from "../syntax.js";

function isPlain(query: Syntax.Query | undefined): query is Syntax.Select {
  return query?.kind === "select" && query.items.every(({ expression }) => expression.kind !== "star");
}

/** The CTE without its LIMIT, and with one more column that counts. Null where that would not be the same. */
export function withStepCount(table: Syntax.CommonTable, query: Syntax.Query): Syntax.CommonTable | null {
  const { limit } = query;
  if (query.kind !== "setOperation" || !query.all || !limit?.count || limit.offset || query.orderBy.length > 0)
    return null;
  const [first, step, third] = query.operands;
  if (third || !wholeNumber(limit.count) || !isPlain(step) || step.from.length !== 1 || step.from[0]!.kind !== "table")
    return null;
  const span = { start: limit.start, end: limit.end };
  const name = nameAt(span, "step_number");
  const one: Syntax.Expression = { kind: "number", text: "1", ...span };
  const count: Syntax.Expression = { kind: "column", qualifiers: [], name, outerJoin: false, ...span };

  let start: Syntax.Query;
  if (isPlain(first) && first.from.length === 0)
    start = { ...first, items: [...first.items, { expression: one, alias: name, ...span }] };
  else if (first?.kind === "values" && first.rows.length === 1 && table.columns.length > 0)
    start = { ...first, rows: [[...first.rows[0]!, one]] };
  else return null;
  const next: Syntax.Select = {
    ...step,
    items: [
      ...step.items,
      { expression: { kind: "binary", operator: "+", left: count, right: one, ...span }, alias: null, ...span },
    ],
    where: allOf([
      ...conjunctsOf(step.where),
      { kind: "binary", operator: "<", left: count, right: limit.count, ...span },
    ]),
  };
  const columns = table.columns.length > 0 ? [...table.columns, name] : [];
  return { ...table, columns, query: { ...query, limit: null, operands: [start, next] } };
}
