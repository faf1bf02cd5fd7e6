// What an INSERT does with a row that is already there, in each dialect's spelling.
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { ConflictTarget, Insert } from "../../../sql/builders/statements/insert.js";
import type { ColumnNode, TableNode } from "../../../sql/nodes/index.js";
import { isFromDatabase } from "../../../sql/nodes/rows.js";
import { isText } from "../../../sql/types/sql-type.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { newColumn, type Relation, rowRelation } from "../../names/relation.js";
import { guessColumn } from "../../names/resolve.js";
import type { Scope } from "../../names/scope.js";
import { Untranslatable } from "../../untranslatable.js";
import { bareName, columnAt, findParts, isColumn, nameAt, replaceParts } from "../syntax.js";
import { cellsOf, readAssignments, targetColumns } from "./target.js";

type Row = Readonly<Record<string, Expression>>;
type Target = ConflictTarget<Record<string, unknown>>;

interface UniqueKey {
  readonly name: string | null;
  readonly keys: readonly string[];
}

/** The primary key first. An index of expressions has no keys. */
export function uniqueKeys(table: TableNode): UniqueKey[] {
  const keysOf = (columns: readonly { readonly key: string }[]): string[] => columns.map(({ key }) => key);
  return [
    ...(table.primaryKey.length > 0
      ? [{ name: table.primaryKeyName ?? `${table.name}_pkey`, keys: keysOf(table.primaryKey) }]
      : []),
    ...table.constraints.flatMap((each) => {
      if (each.kind !== "unique") return [];
      return {
        name: each.name ?? `${table.name}_${each.columns.map(({ name }) => name).join("_")}_key`,
        keys: keysOf(each.columns),
      };
    }),
    ...table.indexes.flatMap(({ name, unique, expressions }) => {
      const columns = expressions.filter((each) => each.kind === "column");
      return unique ? { name, keys: columns.length === expressions.length ? keysOf(columns) : [] } : [];
    }),
  ];
}

/** The key that a clash is on, where the text leaves that to the database. */
function impliedKey({ node }: Insert, at: Syntax.Span, scope: Scope): readonly string[] {
  const { table } = node;
  const given = node.rows?.keys ?? node.queryKeys;
  // A key cannot clash where a part of it is NULL or a new number.
  const canClash = (key: string): boolean =>
    given.includes(key) ||
    table.columns.some((column) => column.key === key && column.definition!.serverDefault !== null);
  const all = uniqueKeys(table);
  const candidates = all.filter(({ keys }) => keys.every(canClash));
  const chosen = (candidates.length > 0 ? candidates : all).find(({ keys }) => keys.length > 0);
  if (!chosen)
    throw new Untranslatable(at, "upsert", `This upsert needs the schema of ${table.name}, with its unique keys.`);
  if (candidates.length > 1) {
    const message = `${scope.reading.grammar.title} acts on a clash of any unique key. Other databases take one, which here is ${chosen.keys.join(", ")}.`;
    scope.note(at, "differs", "upsert target", message);
  }
  return chosen.keys;
}

function conflictTarget(conflict: Syntax.OnConflict, start: Insert, target: Relation, scope: Scope): Target {
  const { constraint, targetWhere } = conflict;
  if (constraint) {
    const named = uniqueKeys(start.node.table).find(
      ({ name }) => name?.toLowerCase() === constraint.text.toLowerCase(),
    );
    if (!named)
      throw new Untranslatable(
        constraint,
        "upsert",
        `The schema has no constraint ${constraint.text}. Name its columns.`,
      );
    return { target: named.keys };
  }
  if (conflict.target.length === 0)
    return conflict.set.length > 0 ? { target: impliedKey(start, conflict, scope) } : {};
  const keys = conflict.target.map((key) => {
    const name = bareName(key);
    return name ? targetColumns([name], target, scope)[0]!.node.key : scope.value(key);
  });
  return targetWhere ? { target: keys, targetWhere: scope.condition(targetWhere) } : { target: keys };
}

function withUpdate(
  start: Insert,
  syntax: Syntax.Insert,
  target: Relation,
  columns: readonly ColumnNode[],
  scope: Scope,
): Insert {
  const conflict = syntax.onConflict[0]!;
  const options = conflictTarget(conflict, start, target, scope);
  if (conflict.set.length === 0)
    return options.target ? start.onConflictDoNothing(options) : start.onConflictDoNothing();
  const { rowAlias } = syntax;
  const rowName = rowAlias?.name ?? nameAt(conflict, "excluded");
  const set = replaceParts(conflict.set, (part) =>
    part.kind === "call" && /^values?$/.test(part.name) && part.args[0]?.kind === "column"
      ? columnAt(part, rowName, part.args[0].name)
      : undefined,
  );

  // The row that was to be inserted has the columns of its table, which only their use may show.
  for (const { name } of target.isOpen ? findParts([set, conflict.where], isColumn) : [])
    guessColumn(target, name, scope);

  function withExcluded<T>(excluded: Row, read: () => T): T {
    const row = rowRelation(conflict, rowName.text, excluded);
    const aliases = (rowAlias?.columns ?? []).flatMap(({ text }, position) =>
      columns[position] ? newColumn(row, text, text, excluded[columns[position].key]) : [],
    );
    scope.relations = [target, { ...row, columns: [...aliases, ...row.columns] }];
    scope.columns = [...target.columns, ...aliases];
    const result = read();
    [scope.relations, scope.columns] = [[target], target.columns];
    return result;
  }

  const { where } = conflict;
  return start.onConflictDoUpdate({
    ...options,
    set: (excluded) => withExcluded(excluded, () => cellsOf(readAssignments(set, target, scope))),
    ...(where && { where: (excluded: Row) => withExcluded(excluded, () => scope.condition(where)) }),
  });
}

/** REPLACE deletes the row that is there. Setting each of its columns leaves the same row. */
function replacing(start: Insert, at: Syntax.Span, scope: Scope): Insert {
  const { table, rows, queryKeys } = start.node;
  const target = impliedKey(start, at, scope);
  const { replaceDeletes } = scope.rules;
  const listed = rows?.keys ?? queryKeys;
  const numbered = table.autoIncrement && !listed.includes(table.autoIncrement.key) ? table.autoIncrement : null;
  const others = table.columns.filter(
    ({ key, definition }) =>
      !target.includes(key) &&
      definition !== numbered &&
      !definition?.generatedAs &&
      (replaceDeletes || listed.includes(key)),
  );
  const cascades = [...(scope.translation.metadata?.tables.values() ?? [])].some(({ node }) =>
    node.foreignKeys.some((key) => key.onDelete && key.pointsAt(table)),
  );
  if (replaceDeletes && (numbered || cascades)) {
    const effect = numbered ? `it keeps its ${numbered.name}` : "no ON DELETE action runs";
    scope.note(at, "differs", "REPLACE", `The row is updated, and not deleted and inserted again, so ${effect}.`);
  } else
    scope.note(
      at,
      "rewritten",
      "REPLACE",
      `REPLACE becomes an upsert that sets ${replaceDeletes ? "every column" : "the listed columns"}.`,
    );
  if (others.length === 0) return start.onConflictDoNothing({ target });
  return start.onConflictDoUpdate({
    target,
    set: (excluded) => Object.fromEntries(others.map(({ key }) => [key, excluded[key]])),
  });
}

/** IGNORE passes over more than clashes, which shows where the rows can break another rule. */
function noteIgnoredErrors({ node: { table, rows } }: Insert, at: Syntax.Span, scope: Scope): void {
  // What a query or an expression gives may be NULL, or too long.
  const mayBreak = ({ key, type, definition }: ColumnNode): boolean => {
    const isRequired = definition?.nullable === false && definition !== table.autoIncrement;
    if (!rows) return isRequired;
    const position = rows.keys.indexOf(key);
    const size = scope.rules.ignoresForeignKeys ? type.size : null;
    return rows.cells.some((cell, index) => {
      if (index % rows.keys.length !== position) return false;
      if (typeof cell === "string") return isText(type) && cell.length > (size ?? Infinity);
      return isRequired && (cell === null || isFromDatabase(cell));
    });
  };
  const breaksKeys = scope.rules.ignoresForeignKeys && table.foreignKeys.length > 0;
  if (!table.columns.some(mayBreak) && !breaksKeys && !table.constraints.some(({ kind }) => kind === "check")) return;
  const message = `${scope.reading.grammar.title} also passes over other errors, such as a NULL where none may be. The translation skips only duplicates.`;
  scope.note(at, "differs", "IGNORE", message);
}

export function withConflict(
  start: Insert,
  syntax: Syntax.Insert,
  target: Relation,
  columns: readonly ColumnNode[],
  scope: Scope,
): Insert {
  const [conflict, second] = syntax.onConflict;
  if (second) throw new Untranslatable(second, "upsert", "Aludel takes one ON CONFLICT clause.");
  if (syntax.or === "IGNORE") noteIgnoredErrors(start, syntax, scope);
  if (conflict) return withUpdate(start, syntax, target, columns, scope);
  if (syntax.or === "REPLACE") return replacing(start, syntax, scope);
  return syntax.or === "IGNORE" ? start.onConflictDoNothing() : start;
}
