// FROM and WHERE: the rows that a SELECT works on.
import { sourcesIn } from "../../../compiler/render/from-list.js";
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { Select } from "../../../sql/builders/statements/select.js";
import type { Join, Source } from "../../../sql/builders/statements/source.js";
import type { Selectable } from "../../../sql/builders/typing.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { func, literal, select } from "../../builders.js";
import { COLLECTING } from "../../functions/windows.js";
import { relationOf, valueOf } from "../../names/relation.js";
import type { Scope } from "../../names/scope.js";
import { Untranslatable } from "../../untranslatable.js";
import { conjunctsOf, findParts, isAggregateCall, isGrouped, isWindowCall, type Part } from "../syntax.js";
import { correlated } from "./correlation.js";
import { type From, type Joined, leafOf, readFrom, show } from "./joins.js";
import type { Count } from "./limits.js";
import { withOrdering } from "./null-order.js";
import type { OrderKey } from "./ordering.js";
import { joinMarked } from "./outer-join-marks.js";
import { isRowNumber, takeRowLimit } from "./row-number.js";
import { derivedRelation } from "./sources.js";

export interface Rows {
  readonly from: readonly From[];
  readonly where: readonly Expression[];
  /** What ROWNUM allows, which counts before the rows are grouped or sorted. */
  readonly limit: Count | null;
  /** The order of a lone subquery in FROM, which databases mostly keep. */
  readonly order: readonly OrderKey[];
}

const collectsInOrder = (part: Part): part is Syntax.Call =>
  isAggregateCall(part) && part.orderBy.length === 0 && !part.distinct && COLLECTING.has(part.name);

/** Whether the order of a lone subquery can show in the result. */
function needsOrder(syntax: Syntax.Select, scope: Scope): boolean {
  if (findParts([syntax.items, syntax.where], isRowNumber).length > 0) return true;
  if (findParts(syntax.items, collectsInOrder).length > 0) return true;
  const { role, passesOrder } = scope.placement;
  if (syntax.orderBy.length > 0 || !(role === "result" || passesOrder || syntax.limit)) return false;
  return !syntax.distinct && !isGrouped(syntax) && findParts(syntax.items, isWindowCall).length === 0;
}

function readSources(syntax: Syntax.Select, scope: Scope): Pick<Rows, "from" | "order"> {
  const [only, second] = syntax.from;
  if (only?.kind !== "derived" || second || !needsOrder(syntax, scope))
    return { from: readFrom(syntax.from, scope), order: [] };
  const { relation, order } = derivedRelation(only, scope, true);
  const from = [leafOf(relation)];
  show(from, scope);
  const keys = order.map(({ position, ordering }): OrderKey => {
    const value = columnAt(relation.source!, position);
    return { value, item: undefined, ordering, mayBeNull: scope.mayBeNull(value) };
  });
  return { from, order: keys };
}

export function columnAt(source: Source, position: number): Expression {
  return source.c[source.node.columns[position]!.key]!;
}

export function orderOfRows({ order }: Pick<Rows, "order">, { rules }: Scope): Expression[] {
  return order.map(({ value, ordering, mayBeNull }) => withOrdering(value, ordering, mayBeNull, rules));
}

export function readRows(syntax: Syntax.Select, scope: Scope): Rows {
  const { from: listed, order } = readSources(syntax, scope);
  const { from, conditions } = joinMarked(listed, conjunctsOf(syntax.where), scope);
  scope.clause = "where";
  const { limit, others } = takeRowLimit(conditions, scope);
  const where = scope.translation.comments.attachEach(
    others.map((condition) => scope.condition(condition)),
    others,
  );
  // MySQL ignores LIMIT 0 in a subquery without FROM.
  if (limit === 0) where.push(literal(1).eq(0));
  scope.rowNumber = () =>
    order.length > 0 ? func.row_number().over({ orderBy: orderOfRows({ order }, scope) }) : func.row_number().over();
  scope.used.clear();
  scope.usedInside.clear();
  return { from, where, limit: limit === 0 ? null : limit, order };
}

type Joinable = Pick<Select, "join" | "outerJoin" | "rightJoin" | "fullJoin" | "crossJoin">;

function joinTo<Left extends Select | Source | Join>(left: Left, { type, right, on }: Joined): Left {
  const joinable = left as Joinable;
  const target = sourceOf(right);
  if (type === "LEFT") return joinable.outerJoin(target, on ?? true) as Left;
  if (type === "RIGHT") return joinable.rightJoin(target, on ?? true) as Left;
  if (type === "FULL") return joinable.fullJoin(target, on ?? true) as Left;
  if (on) return joinable.join(target, on) as Left;
  const isLateral = "lateral" in target.node && target.node.lateral;
  return (isLateral ? joinable.join(target, true) : joinable.crossJoin(target)) as Left;
}

function sourceOf(part: From): Source | Join {
  if (part.kind === "join") return joinTo(sourceOf(part.left), part);
  const { source, at } = part.relations[0]!;
  if (!source) throw new Untranslatable(at, "FROM", "Aludel cannot join a source that it has no counterpart for.");
  return source;
}

function withJoins(query: Select, part: From, scope: Scope): Select {
  if (part.kind === "leaf") return query.selectFrom(sourceOf(part)) as Select;
  const joined = joinTo(withJoins(query, part.left, scope), part);
  return scope.translation.comments.attach(joined, part.left.relations.at(-1)!.at.end, part.at.end);
}

/** Starts a SELECT of these rows. FROM is named unless the columns give it. */
export function selectRows(items: readonly Selectable[], { from, where }: Rows, scope: Scope): Select {
  const { select: syntax, translation } = scope;
  let query: Select = select(...items);
  if (syntax) query = translation.comments.attach(query, syntax.start, syntax.items.at(-1)?.end ?? syntax.start);
  const [only, second] = from;
  if (only?.kind === "join" && !second) query = withJoins(query, only, scope);
  else if (only) {
    const isImplied = !second && sourcesIn(query.node.items)[0] === only.relations[0]!.source?.node;
    if (!isImplied || (only.kind === "leaf" && only.text))
      query = query.selectFrom(...from.map((part) => (part.kind === "leaf" && part.text) || sourceOf(part))) as Select;
  }
  if (where.length > 0) query = query.where(...where);
  if (syntax?.where) query = translation.comments.attach(query, syntax.start, syntax.where.end);
  return query;
}

/** Ends a SELECT that `selectRows` started. */
export function correlatedRows(query: Select, { from }: Rows, scope: Scope, isEnclosed = false): Select {
  if (!scope.outer) return query;
  const listed = from.map((part) => (part.kind === "leaf" ? (part.relations[0]!.source?.node ?? null) : null));
  return correlated(query, listed, scope, isEnclosed);
}

/**
 * Moves FROM and WHERE into a subquery, with the columns that have been used and with `added` as more of them. The
 * scope's names then stand for the subquery's columns.
 */
export function enclosed(rows: Rows, added: readonly Expression[], scope: Scope): { rows: Rows; added: Expression[] } {
  const open = scope.relations.find(
    ({ isOpen, guessedAs }) => isOpen && (guessedAs === null || scope.relations.length > 1),
  );
  if (open)
    throw new Untranslatable(open.at, "schema", "This query needs a subquery, and so the schema of its tables.");
  const used = [...scope.used];
  const values = used.map((column) => {
    const value = valueOf(column);
    return value.node.kind === "column" ? value : value.label(column.name);
  });
  const items = [...values, ...added];
  let query = selectRows(items.length > 0 ? items : [literal(1).label("one")], rows, scope);
  if (rows.limit !== null)
    query = (rows.order.length > 0 ? query.orderBy(...orderOfRows(rows, scope)) : query).limit(rows.limit);
  const source: Source = correlatedRows(query, rows, scope, true).subquery();
  for (const [position, column] of used.entries()) column.value = columnAt(source, position);
  for (const relation of scope.relations) relation.source = source;
  scope.facts = { ...scope.facts, holds: [] };
  const from = [leafOf(relationOf(scope.relations[0]?.at ?? scope.select!, null, source))];
  return {
    rows: { from, where: [], limit: null, order: [] },
    added: added.map((_, index) => columnAt(source, used.length + index)),
  };
}
