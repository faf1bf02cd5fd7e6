import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { Insert } from "../../../sql/builders/statements/insert.js";
import type { ColumnNode } from "../../../sql/nodes/index.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { insert } from "../../builders.js";
import { constantOf } from "../../expressions/values.js";
import type { Relation } from "../../names/relation.js";
import { Scope } from "../../names/scope.js";
import { Untranslatable } from "../../untranslatable.js";
import type { Placement, ReadWrite } from "../placement.js";
import { leafOf, show } from "../queries/joins.js";
import { tableRelation } from "../queries/sources.js";
import { checkWidths } from "../queries/values.js";
import { cellOf, stored } from "./stored.js";
import { targetColumns, withReturning } from "./target.js";
import { withConflict } from "./upsert.js";

function widthOf(source: Syntax.Query): number | null {
  if (source.kind === "values") return source.rows[0]!.length;
  if (source.kind === "setOperation") return widthOf(source.operands[0]!);
  return source.items.some(({ expression }) => expression.kind === "star") ? null : source.items.length;
}

function insertedColumns(
  { columns, source, target: written }: Syntax.Insert,
  target: Relation,
  scope: Scope,
): readonly ColumnNode[] {
  if (columns.length > 0 || !source) return targetColumns(columns, target, scope).map(({ node }) => node);
  if (target.isOpen)
    throw new Untranslatable(written, "INSERT", "An INSERT without a list of columns needs the schema of its table.");
  const { node } = target.table!;
  const width = widthOf(source) ?? node.columns.length;
  if (width >= node.columns.length) return node.columns;
  const skipsKey = scope.rules.shortRows === "without the numbered key";
  const given = node.columns.filter(
    ({ definition }) => !isGenerated(definition) && !(skipsKey && definition === node.autoIncrement),
  );
  return scope.rules.shortRows === "first columns" ? node.columns.slice(0, width) : given;
}

const isGenerated = (definition: ColumnNode["definition"]): boolean => Boolean(definition?.generatedAs);

function rowOf(
  cells: readonly Syntax.Expression[],
  columns: readonly ColumnNode[],
  scope: Scope,
): Record<string, unknown> {
  const entries: [string, unknown][] = [];
  for (const [position, syntax] of cells.entries()) {
    if (syntax.kind === "default") continue;
    const column = columns[position]!;
    const value = scope.value(syntax);
    const { definition } = column;
    const isNumbered = definition !== null && definition === definition.table.autoIncrement;
    if (isNumbered && scope.rules.numberedKeyValues.includes(constantOf(value) as null)) continue;
    entries.push([column.key, cellOf(stored(value, column, syntax, scope), column)]);
  }
  return Object.fromEntries(entries);
}

/** The types of `values` ask for these columns too, so the code of such a row does not pass them. */
function noteMissing({ node: { table } }: Insert, rows: readonly object[], at: Syntax.Span, scope: Scope): void {
  const isRequired = ({ definition: column }: ColumnNode): boolean =>
    column?.nullable === false &&
    column !== table.autoIncrement &&
    !(column.default || column.serverDefault || column.generatedAs || column.identity || column.serverComputed);
  const missing = table.columns.find((column) => isRequired(column) && rows.some((row) => !(column.key in row)));
  if (!missing) return;
  const message = `${missing.name} cannot be NULL and has no default, but gets no value. TypeScript refuses that, and so do most databases.`;
  scope.note(at, "differs", "missing value", message);
}

function withRows(start: Insert, { source }: Syntax.Insert, columns: readonly ColumnNode[], scope: Scope): Insert {
  if (!source) return start.values();
  if (source.kind === "values" && !source.with && !source.limit) {
    checkWidths(source, columns.length);
    const rows = source.rows.map((cells) => rowOf(cells, columns, scope));
    noteMissing(start, rows, source, scope);
    return start.values(rows.length === 1 ? rows[0]! : rows);
  }
  const convert = (value: Expression, position: number, at: Syntax.Span, inner: Scope): Expression =>
    columns[position] ? stored(value, columns[position], at, inner) : value;
  const { query } = scope.statement.readQuery(source, { ...scope.placement, role: "rows", convert });
  return start.fromSelect(
    columns.map(({ key }) => key),
    query,
  );
}

export function readInsert(syntax: Syntax.Insert, placement: Placement): ReadWrite {
  if (syntax.overriding === "USER")
    throw new Untranslatable(syntax, "OVERRIDING", "Leave the numbered column out instead.");
  const scope = new Scope(placement);
  scope.clause = "where";
  const target = tableRelation(syntax.target, scope, true);
  const columns = insertedColumns(syntax, target, scope);
  const filled = withRows(insert(target.table!), syntax, columns, scope);
  show([leafOf(target)], scope);
  return withReturning(withConflict(filled, syntax, target, columns, scope), syntax, target, "inserted", scope);
}
