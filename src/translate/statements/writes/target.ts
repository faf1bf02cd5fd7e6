// What INSERT, UPDATE and DELETE share: the table, its columns, the assignments and RETURNING.
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { Selectable } from "../../../sql/builders/typing.js";
import { didYouMean } from "../../../sql/near-name.js";
import type { ColumnNode } from "../../../sql/nodes/index.js";
import { columnOf } from "../../../sql/nodes/rows.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { literal, sql } from "../../builders.js";
import type { Column, Relation } from "../../names/relation.js";
import { columnsNamed, guessColumn } from "../../names/resolve.js";
import type { Scope } from "../../names/scope.js";
import { Untranslatable } from "../../untranslatable.js";
import type { ReadWrite } from "../placement.js";
import { readItems, selectables } from "../queries/select-list.js";
import { cellOf, stored } from "./stored.js";

export interface TargetColumn {
  readonly column: Column;
  readonly node: ColumnNode;
}

export function targetColumns(names: readonly Syntax.Name[], target: Relation, scope: Scope): TargetColumn[] {
  const found = names.map((name) => columnsNamed(target.columns, name, scope)[0]);
  const missing = names.filter((_, position) => !found[position]);
  if (missing.length > 0) {
    // An undeclared table has these columns in the next pass.
    if (target.isOpen) for (const name of missing) guessColumn(target, name, scope);
    const { text } = missing[0]!;
    const near = didYouMean(
      text,
      target.columns.map(({ name }) => name),
    );
    throw new Untranslatable(missing[0]!, "unknown column", `${target.table!.name} has no column ${text}.${near}`);
  }
  return found.map((column) => ({ column: column!, node: columnOf(target.table!.node, column!.key) }));
}

/** `(a, b) = (SELECT x, y …)` as one assignment for each column. */
function singly({ columns, value }: Syntax.Assignment): (readonly [Syntax.ColumnReference, Syntax.Expression])[] {
  if (columns.length === 1) return [[columns[0]!, value]];
  const query = value.kind === "subquery" && value.query.kind === "select" ? value.query : null;
  const isPlain = query && query.items.length === columns.length && !query.groupBy && !query.distinct;
  if (!isPlain || query.orderBy.some(({ expression }) => expression.kind === "number"))
    throw new Untranslatable(value, "SET", "Set each of these columns by itself.");
  return columns.map((column, index) => [
    column,
    { ...value, kind: "subquery", query: { ...query, items: [query.items[index]!] } },
  ]);
}

function defaultOf({ definition }: ColumnNode, at: Syntax.Span, scope: Scope): Expression {
  const given = definition?.serverDefault;
  if (given === null && definition!.table.autoIncrement !== definition) return literal(null);
  if (given?.kind === "bind" && typeof given.value !== "object") return literal(given.value as string);
  scope.note(at, "differs", "SET to DEFAULT", "SQLite cannot set a column to DEFAULT. Write the value itself.");
  return sql`DEFAULT`;
}

export interface Assigned {
  readonly node: ColumnNode;
  readonly value: Expression;
}

export function readAssignments(set: readonly Syntax.Assignment[], target: Relation, scope: Scope): Assigned[] {
  const pairs = set.flatMap(singly);
  const columns = targetColumns(
    pairs.map(([{ name }]) => name),
    target,
    scope,
  );
  const assigned = pairs.map(([, syntax], index): Assigned => {
    const { column, node } = columns[index]!;
    const value = stored(
      syntax.kind === "default" ? defaultOf(node, syntax, scope) : scope.value(syntax),
      node,
      syntax,
      scope,
    );
    if (scope.rules.assignsInOrder && scope.columns.length === target.columns.length) column.value = value;
    return { node, value };
  });
  for (const { column } of columns) column.value = null;
  return assigned;
}

export function cellsOf(assigned: readonly Assigned[]): Record<string, never> {
  return Object.fromEntries(assigned.map(({ node, value }) => [node.key, cellOf(value, node) as never]));
}

type Write = ReadWrite["write"];

/** The statement with its RETURNING. `rowName` is what SQL Server's OUTPUT calls the rows that Aludel can return. */
export function withReturning(
  write: Write & { returning(...items: Selectable[]): Write },
  syntax: Syntax.WriteClauses,
  target: Relation,
  rowName: "inserted" | "deleted",
  scope: Scope,
): ReadWrite {
  if (syntax.returning.length === 0) return { write, names: [] };
  scope.relations = [...scope.relations, { ...target, name: rowName }];
  const items = readItems(syntax.returning, scope);
  if (syntax.returningInto.length > 0)
    scope.note(
      syntax.returningInto[0]!,
      "rewritten",
      "RETURNING INTO",
      "The values come back as a row, not in variables.",
    );
  return { write: write.returning(...selectables(items)), names: items.map(({ name }) => name) };
}
