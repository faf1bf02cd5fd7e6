// Columns that are neither grouped nor aggregated, which each database treats in its own way.
import { bare } from "../../../compiler/render/precedence.js";
import { isAggregate, sameShape } from "../../../rewrites/inspect.js";
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import { calledName, KNOWN_FUNCTIONS, traitsOf } from "../../../sql/functions/all.js";
import type { AnyNode, ExpressionNode } from "../../../sql/nodes/index.js";
import { forEachChild, isNamedSource } from "../../../sql/nodes/traverse.js";
import { isJson, storedType } from "../../../sql/types/sql-type.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { caseWhen, cast, func, t } from "../../builders.js";
import { type Column, valueOf } from "../../names/relation.js";
import type { Scope } from "../../names/scope.js";
import { findParts, isAggregateCall } from "../syntax.js";
import { columnsIn, dependentColumns } from "./dependence.js";
import { hasTotals } from "./grouping.js";
import { enclosed, type Rows } from "./rows.js";

/** The keys within ROLLUP, CUBE and GROUPING SETS too. */
function plainKeys(key: ExpressionNode): readonly ExpressionNode[] {
  if (key.kind === "tuple") return key.items.flatMap(plainKeys);
  return key.kind === "call" && traitsOf(key).groupingSet ? key.args.flatMap(plainKeys) : [key];
}

/** Those of the scope's columns that these values use outside the keys and outside aggregates. */
export function ungroupedColumns(
  values: readonly Expression[],
  groupBy: readonly Expression[],
  scope: Scope,
): Column[] {
  const keys = groupBy.flatMap(({ node }) => plainKeys(node));
  const found = new Set<AnyNode>();
  let hasSubquery = false;
  function visit(node: AnyNode): void {
    if (node.kind === "select" || node.kind === "compound") hasSubquery = true;
    if (!("type" in node) || node.kind === "bind" || isNamedSource(node) || isAggregate(node)) return;
    if (keys.some((key) => key === node || (key.kind === node.kind && key.kind !== "column" && sameShape(key, node))))
      return;
    if (node.kind === "column") found.add(node);
    else if (node.kind === "over")
      forEachChild(node, (child) => (child === node.operand ? visitWindowed(child) : visit(child)));
    // What Aludel does not know may be an aggregate.
    else if (node.kind !== "text" && (node.kind !== "call" || KNOWN_FUNCTIONS.has(calledName(node))))
      forEachChild(node, visit);
  }
  function visitWindowed(node: AnyNode): void {
    forEachChild(node, (child) => ("operand" in node && child === node.operand ? visitWindowed(child) : visit(child)));
  }
  for (const { node } of values) visit(node);
  if (hasSubquery) for (const column of scope.usedInside) visit(valueOf(column).node);
  if (found.size === 0) return [];
  return [...scope.used].filter((column) => columnsIn(valueOf(column).node).some((node) => found.has(node)));
}

/** The least of a group's values, also of the types that some databases cannot order. */
export function leastOf(value: Expression): Expression {
  const { type } = value.node;
  const { name } = storedType(type);
  if (name === "boolean") return func.bool_and(value);
  if (!isJson(type) && name !== "uuid") return func.min(value);
  return cast(func.min(cast(value, t.text())), name === "uuid" ? t.uuid() : name === "json" ? t.json() : t.jsonb());
}

const isWithin = (inner: Syntax.Span, outer: Syntax.Span): boolean =>
  inner.start >= outer.start && inner.end <= outer.end;

function replaceOutsideAggregates(
  replacements: ReadonlyMap<Column, Expression>,
  keys: readonly Expression[],
  scope: Scope,
): void {
  const { items, having, orderBy, qualify, groupBy, windows } = scope.select!;
  const kept: Syntax.Span[] = findParts([items, having, orderBy, qualify, windows], isAggregateCall);
  if (groupBy) kept.push(groupBy);
  // GROUP BY can name an item by its alias or its position.
  for (const [item, { node }] of scope.itemValues)
    if (keys.some((key) => bare(key.node) === bare(node))) kept.push(item);
  scope.ungrouped = (column, at) =>
    scope.clause === "groupBy" || kept.some((span) => isWithin(at, span)) ? undefined : replacements.get(column);
}

/** The one min() or max() of the query, where it has just one. */
function extremeOf({ items, having, orderBy }: Syntax.Select, scope: Scope): Syntax.Call | undefined {
  const calls = findParts([items, having, orderBy], isAggregateCall).filter(
    ({ name }) => name === "min" || name === "max",
  );
  const texts = new Set(calls.map((call) => scope.textOf(call).toLowerCase().replace(/\s+/g, "")));
  return texts.size === 1 && !calls[0]!.filter ? calls[0] : undefined;
}

function fromExtremeRow(
  columns: readonly Column[],
  extreme: Syntax.Call,
  keys: readonly Expression[],
  rows: Rows,
  scope: Scope,
): Rows {
  scope.clause = "select";
  const measure = scope.value(extreme.args[0]!);
  const directed = extreme.name === "max" ? measure.desc() : measure;
  // Of several such rows, SQLite takes the one that it reads first.
  const tieBreakers = scope.columns
    .map(valueOf)
    .filter(({ node }) => node.kind === "column" && node.definition?.primaryKey);
  const orderBy = [scope.mayBeNull(measure) ? directed.nullsLast() : directed, ...tieBreakers];
  const window = keys.length > 0 ? { partitionBy: keys, orderBy } : { orderBy };
  const inner = enclosed(rows, [func.row_number().over(window).label("position")], scope);
  const isFirst = inner.added[0]!.eq(1);
  replaceOutsideAggregates(
    new Map(columns.map((column) => [column, leastOf(caseWhen([isFirst, valueOf(column)]))])),
    keys,
    scope,
  );
  const message = `A column that is not grouped comes from the row that has the ${extreme.name}(), which a window function finds.`;
  scope.note(extreme, "rewritten", "ungrouped column", message);
  return inner.rows;
}

export interface Regrouping {
  readonly rows: Rows;
  /** Columns to group by as well, which changes no group. */
  readonly added: readonly Column[];
  /** Whether names have changed their meaning, so that the clauses must be read again. */
  readonly isChanged: boolean;
}

/** Gives each ungrouped column the value that the source gives it, in a form that every database takes. */
export function regroup(columns: readonly Column[], keys: readonly Expression[], rows: Rows, scope: Scope): Regrouping {
  const syntax = scope.select!;
  const rule = scope.rules.ungroupedColumns;
  const fixed = dependentColumns(hasTotals(syntax) ? [] : keys.map(({ node }) => node), rows);
  // Without a schema, a query that its own database accepts shows the dependence.
  const isFixed = (column: Column): boolean =>
    (rule === "dependent" && column.relation.isOpen) ||
    columnsIn(valueOf(column).node).every((node) => fixed.has(node));
  const canGroup = (column: Column): boolean =>
    keys.length > 0 && !hasTotals(syntax) && isFixed(column) && !isJson(valueOf(column).node.type);
  const added = columns.filter(canGroup);
  const others = columns.filter((column) => !added.includes(column));
  if (others.length === 0) return { rows, added, isChanged: false };

  const open = others.filter((column) => !isFixed(column));
  const extreme = rule === "extreme" && open.length > 0 && !hasTotals(syntax) ? extremeOf(syntax, scope) : undefined;
  if (extreme) return { rows: fromExtremeRow(others, extreme, keys, rows, scope), added, isChanged: true };
  replaceOutsideAggregates(new Map(others.map((column) => [column, leastOf(valueOf(column))])), keys, scope);
  if (open.length > 0) {
    const { title } = scope.reading.grammar;
    const names = open.map(({ name }) => name).join(", ");
    const source = rule === "dependent" ? `${title} refuses that` : `${title} takes any row of the group for that`;
    const message = `${names} ${open.length > 1 ? "are" : "is"} neither grouped nor aggregated. ${source}. The least value is taken here.`;
    scope.note(syntax.groupBy ?? syntax.items[0]!, "differs", "ungrouped column", message);
  }
  return { rows, added, isChanged: true };
}
