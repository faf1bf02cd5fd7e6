// Any query: its WITH clause, set operations, and the order and limit around those.
import type { Query } from "../../../sql/builders/statements/query.js";
import type { Select } from "../../../sql/builders/statements/select.js";
import type { Source } from "../../../sql/builders/statements/source.js";
import { AludelError } from "../../../sql/errors.js";
import { outputsOf } from "../../../sql/nodes/outputs.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { except, exceptAll, intersect, intersectAll, select, sql, union, unionAll } from "../../builders.js";
import { relationOf } from "../../names/relation.js";
import { Scope } from "../../names/scope.js";
import { isNamed } from "../../names/spelling.js";
import { Untranslatable } from "../../untranslatable.js";
import type { Placement, ReadQuery, SortedColumn } from "../placement.js";
import { wholeNumber } from "../syntax.js";
import { alignedByName } from "./by-name.js";
import { commonTypes } from "./common-types.js";
import { asRecursion } from "./connect-by.js";
import { readWith } from "./ctes.js";
import { leafOf, show } from "./joins.js";
import { withLimit } from "./limits.js";
import { withOrdering } from "./null-order.js";
import { columnAt } from "./rows.js";
import { readSelect } from "./select.js";
import { readValues } from "./values.js";

const OPERATIONS = {
  UNION: [union, unionAll],
  INTERSECT: [intersect, intersectAll],
  EXCEPT: [except, exceptAll],
} as const;

function firstSelects(query: Syntax.Query): readonly Syntax.Select[] {
  return query.kind === "setOperation" ? query.operands.flatMap(firstSelects) : query.kind === "select" ? [query] : [];
}

/** The column of a set operation that a sort key names. SQLite also looks among the items of each member. */
function positionOf(key: Syntax.Expression, syntax: Syntax.Query, { names }: ReadQuery, scope: Scope): number {
  const number = wholeNumber(key);
  if (number !== null && (number < 1 || number > names.length) && !names.includes(null))
    throw new Untranslatable(key, "position", `The select list has no column ${number}.`);
  if (names.includes(null)) return -1;
  if (number !== null) return number - 1;
  const isCalled = (name: string | null): boolean => key.kind === "column" && isNamed(name!, key.name, scope.rules);
  const isIt = ({ expression, alias }: Syntax.SelectItem): boolean =>
    scope.textOf(expression).toLowerCase() === scope.textOf(key).toLowerCase() ||
    (alias
      ? isCalled(scope.translation.spell(alias))
      : expression.kind === "column" && isCalled(scope.translation.spell(expression.name)));
  const members = firstSelects(syntax).filter(({ items }) => items.length === names.length);
  const positions = [names.findIndex(isCalled), ...members.map(({ items }) => items.findIndex(isIt))];
  return (
    (key.kind === "column" && key.qualifiers.length > 0 ? positions.toReversed() : positions).find(
      (each) => each !== -1,
    ) ?? -1
  );
}

/** Sorts the rows of a set operation or of VALUES in a SELECT around them, where any expression can be a key. */
function sortedOutside(syntax: Syntax.Query, read: ReadQuery, positions: readonly number[], scope: Scope): Query {
  const source: Source = read.query.subquery();
  const isOpen = read.names.includes(null);
  show([leafOf(relationOf(syntax, null, source, { names: read.names, isOpen }))], scope);
  const keys = syntax.orderBy.map((ordering, index) => {
    const position = positions[index]!;
    if (position === -1 && wholeNumber(ordering.expression) !== null)
      throw new Untranslatable(ordering, "position", "The columns of * cannot be counted without the schema.");
    if (position === -1) return scope.sortKey(ordering);
    const key = columnAt(source, position);
    return withOrdering(key, ordering, scope.mayBeNull(key), scope.rules);
  });
  return (isOpen ? select(sql`*`).selectFrom(source) : select(source)).orderBy(...keys);
}

function withOrder(syntax: Syntax.Query, read: ReadQuery, scope: Scope): ReadQuery {
  const { orderBy, limit, locks } = syntax;
  if (locks[0]) throw new Untranslatable(locks[0], "lock", "Only a plain SELECT can lock rows.");
  if (orderBy.length === 0) return { query: withLimit(read.query, limit, scope), names: read.names };
  const order = orderBy.flatMap((ordering): SortedColumn[] =>
    ordering.expression.kind === "star"
      ? read.names.map((_, position) => ({ position, ordering }))
      : [{ position: positionOf(ordering.expression, syntax, read, scope), ordering }],
  );
  if (order.some(({ position }) => position === -1)) {
    const query = sortedOutside(
      syntax,
      read,
      order.map(({ position }) => position),
      scope,
    );
    return { query: withLimit(query, limit, scope), names: read.names };
  }
  const source: Source = read.query.subquery();
  const outputs = outputsOf(read.query.node);
  const keys = order.map(({ position, ordering }) =>
    withOrdering(outputs[position]!.key, ordering, scope.mayBeNull(columnAt(source, position)), scope.rules),
  );
  return { query: withLimit(read.query.orderBy(...keys), limit, scope), names: read.names, order };
}

function readSetOperation(syntax: Syntax.SetOperation, placement: Placement): ReadQuery {
  const readAll = (convert: Placement["convert"]): ReadQuery[] =>
    syntax.operands.map((operand) => readQuery(operand, { ...placement, passesOrder: false, use: undefined, convert }));
  if (syntax.byName) {
    const operands = alignedByName(syntax, readAll(undefined));
    return readSetOperation({ ...syntax, operands, byName: undefined }, placement);
  }
  const members = readAll(placement.convert);
  const convert = placement.convert ? undefined : commonTypes(members);
  const [first, ...others] = convert ? readAll(convert) : members;
  const combine = OPERATIONS[syntax.operator][syntax.all ? 1 : 0];
  return { query: combine(first!.query, ...others.map(({ query }) => query)), names: first!.names };
}

function readRows(syntax: Syntax.Query, placement: Placement): ReadQuery {
  if (syntax.kind === "select") return readSelect(syntax, placement);
  const scope = new Scope(placement);
  return withOrder(
    syntax,
    syntax.kind === "values" ? readValues(syntax, scope) : readSetOperation(syntax, placement),
    scope,
  );
}

function readBody(syntax: Syntax.Query, placement: Placement): ReadQuery {
  if (syntax.kind === "select" && syntax.connectBy)
    return readQuery(asRecursion(syntax, syntax.connectBy, placement.statement.translation), placement);
  const read = readRows(syntax, placement);
  const takesFirst = placement.use === "value" && placement.statement.translation.reading.statements.takesFirstRow;
  if (!takesFirst || read.hasOneRow) return read;
  const { limit } = read.query.node;
  return limit?.kind === "bind" && (limit.value === 0 || limit.value === 1)
    ? read
    : { ...read, query: read.query.limit(1) };
}

export function readQuery(syntax: Syntax.Query, around: Placement): ReadQuery {
  try {
    if (!syntax.with) return readBody(syntax, around);
    const { placement, unreadWrites } = readWith(syntax.with, around);
    const read = readBody(syntax, placement);
    const writes = unreadWrites();
    if (writes.length === 0) return read;
    if (read.query.node.kind === "select") return { ...read, query: (read.query as Select).addCte(...writes) };
    throw new Untranslatable(syntax.with, "WITH", "A set operation must read each of its CTEs that writes.");
  } catch (error) {
    // A builder's refusal is told at the innermost query.
    if (!(error instanceof AludelError) || error instanceof Untranslatable) throw error;
    throw new Untranslatable(syntax, "query", error.message);
  }
}
