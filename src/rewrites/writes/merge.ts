// An upsert as the parts of a MERGE, whose source is named `excluded` so that the user's expressions stay as they are.
import type { Compiler } from "../../compiler/compiler.js";
import { assignments } from "../../compiler/render/writes/assignments.js";
import { inTable } from "../../compiler/render/definitions/column-definitions.js";
import { inserted } from "../../compiler/render/writes/insert.js";
import { BINDING } from "../../compiler/render/precedence.js";
import { newScope } from "../../compiler/render/scope.js";
import { columnList } from "../../compiler/render/sources.js";
import { Construct } from "../../sql/builders/construct.js";
import { CompileError } from "../../sql/errors.js";
import type * as nodes from "../../sql/nodes/index.js";
import { isWildcard, outputsOf } from "../../sql/nodes/outputs.js";
import { columnOf } from "../../sql/nodes/rows.js";
import { replaceColumns } from "../../sql/nodes/traverse.js";
import { unordered } from "../build.js";
import { differs, rewritten } from "../notes.js";
import { rejects } from "../rejects.js";

type Rows = readonly (readonly string[])[];

export interface Merge {
  /** The columns that are inserted. */
  readonly columns: readonly nodes.ColumnNode[];
  /** What follows USING, with its alias. */
  readonly source: string;
  readonly on: string;
  /** The keys of the columns that `on` reads. */
  readonly matchedKeys: readonly string[];
  readonly set: readonly { readonly column: nodes.ColumnNode; readonly sql: string }[];
  readonly where: string | null;
  /** WHEN NOT MATCHED, on a line of its own. */
  readonly insert: string;
}

interface UniqueKey {
  readonly parts: readonly nodes.ExpressionNode[];
  readonly where: nodes.ExpressionNode | null;
}

/** What the database would put in a column that gets no value, for a place that does not take DEFAULT. */
function defaultValue({ definition }: nodes.ColumnNode, c: Compiler): string {
  const given = definition?.serverDefault;
  return given ? inTable(definition.table, c, () => c.render(given)) : "NULL";
}

/** The rows with a value in place of each DEFAULT. */
export function withoutDefaults(columns: readonly nodes.ColumnNode[], rows: Rows, c: Compiler): Rows {
  const fill = (column: nodes.ColumnNode): string =>
    column.definition?.table.autoIncrement === column.definition ? mixedKeys(c) : defaultValue(column, c);
  return rows.map((cells) => cells.map((cell, index) => (cell === "DEFAULT" ? fill(columns[index]!) : cell)));
}

export function mixedKeys(c: Compiler): string {
  const rule = "cannot generate the key for only some rows of a statement. Insert the rows that have one separately.";
  return rejects(c, "generated key in some rows", rule, "DEFAULT");
}

function uniqueKeys(table: nodes.TableNode, { target, targetWhere }: nodes.ConflictNode, c: Compiler): UniqueKey[] {
  if (target.length > 0) return [{ parts: target, where: targetWhere }];
  const constraints = table.constraints.flatMap((each) => (each.kind === "unique" ? [each.columns] : []));
  const keys = [
    ...[table.primaryKey, ...constraints]
      .filter((columns) => columns.length > 0)
      .map((columns) => ({ parts: columns.map(({ key }) => columnOf(table, key)), where: null })),
    ...table.indexes
      .filter((index) => index.unique)
      .map(({ expressions, where }) => ({ parts: expressions.map(unordered), where })),
  ];
  if (keys.length > 0) return keys;
  throw new CompileError(
    `${c.dialect.title} upserts with MERGE, which must know the unique key, and "${table.name}" declares none. Give a target.`,
  );
}

/** The keys of the columns in these nodes, subqueries included, whose source passes the test. */
function keysIn(roots: readonly (nodes.AnyNode | null)[], test: (source: nodes.NamedSourceNode) => boolean): string[] {
  const keys: string[] = [];
  const collect = ({ source, key }: nodes.ColumnNode): undefined => {
    if (source && test(source)) keys.push(key);
  };
  for (const root of roots) if (root) replaceColumns(root, collect);
  return keys;
}

function sameKey({ parts, where }: UniqueKey, table: nodes.TableNode, c: Compiler): string {
  const both = (render: () => string): string[] => [render(), c.qualifying(table, "excluded.", render)];
  const equal = parts.map((part) => both(() => c.operand(part, BINDING.comparison)).join(" = "));
  return [...equal, ...(where ? both(() => c.condition(where, BINDING.and)) : [])].join(" AND ");
}

/** `SET id = excluded.id` changes nothing where the rows were matched by id, and both databases forbid it. */
function restatesKey(column: nodes.ColumnNode, { set, target }: nodes.ConflictNode): boolean {
  const cell = set!.cells[set!.keys.indexOf(column.key)];
  const value = cell instanceof Construct ? cell.node : null;
  const isSame = (node: nodes.AnyNode | null): boolean => node?.kind === "column" && node.key === column.key;
  return isSame(value) && (value as nodes.ColumnNode).source?.kind === "excluded" && target.some(isSame);
}

function querySource(query: nodes.QueryNode, names: readonly string[], defaults: string[], c: Compiler): string {
  const outputs = outputsOf(query);
  if (outputs.some(({ node }) => isWildcard(node)))
    throw new CompileError(`${c.dialect.title} upserts with MERGE, so name each selected column instead of using *.`);
  const rows = c.subquery(query, { role: "from", outputs });
  const values = [...outputs.map((output) => c.outputName(output)), ...defaults];
  const items = values.map((value, index) => (value === names[index] ? value : `${value} AS ${names[index]}`));
  const { tableAlias, withBeforeInsert } = c.rules.syntax;
  const ctes = withBeforeInsert ? "" : c.ctes.takeTop(c);
  return `(${ctes}SELECT ${items.join(", ")} FROM ${rows}${tableAlias}proposed)${tableAlias}excluded`;
}

/** `rowSource` writes rows as a table named `excluded` with these columns. */
export function planMerge(
  node: nodes.InsertNode,
  conflict: nodes.ConflictNode,
  c: Compiler,
  rowSource: (rows: Rows, names: readonly string[]) => string,
): Merge {
  const { table } = node;
  const { columns, rows, query } = inserted(node, c);
  const keys = uniqueKeys(table, conflict, c);
  const keysOf = ({ parts, where }: UniqueKey): string[] => keysIn([...parts, where], (source) => source === table);
  // A key that the database is about to generate conflicts with nothing.
  const generated = table.columns.find((each) => each.definition === table.autoIncrement && !columns.includes(each));
  const possible = keys.filter((key) => !generated || !keysOf(key).includes(generated.key));
  const matchedKeys = possible.flatMap(keysOf);

  const read = [...matchedKeys, ...keysIn([conflict.set, conflict.where], (source) => source.kind === "excluded")];
  const absent = table.columns.filter((column) => read.includes(column.key) && !columns.includes(column));
  if (columns.length === 0)
    throw new CompileError(`${c.dialect.title} upserts with MERGE, which needs a value for at least one column.`);
  const names = [...columns, ...absent].map((column) => c.quote(column.name));
  const defaults = absent.map((column) => defaultValue(column, c));
  const source = rows
    ? rowSource(
        withoutDefaults(columns, rows, c).map((cells) => [...cells, ...defaults]),
        names,
      )
    : querySource(query, names, defaults, c);

  return c.within(newScope(c.scope, [table]), () => {
    // The key's values belong to an index, which may come from the schema.
    const matches = (): string => possible.map((key) => sameKey(key, table, c)).join(" OR ") || "1 = 0";
    const set = (conflict.set ? assignments(table, conflict.set, false, c, () => c.names.next("param")) : [])
      .filter(({ column }) => !restatesKey(column, conflict))
      .map(({ column, value }) => ({ column, sql: `${c.quote(column.name)} = ${value}` }));
    const values = names.slice(0, columns.length).map((name) => `excluded.${name}`);
    return {
      columns,
      source,
      on: conflict.target.length > 0 ? matches() : c.constant(() => c.inlined(matches)),
      matchedKeys,
      set,
      where: conflict.where && c.condition(conflict.where),
      insert: `${c.newline}WHEN NOT MATCHED THEN INSERT (${columnList(columns, c)}) VALUES (${values.join(", ")})`,
    };
  });
}

/** The keyword that starts the statement, with the notes about it. */
export function mergeKeyword({ rows, query, conflict }: nodes.InsertNode, c: Compiler): string {
  const sql = rewritten(c, "ON CONFLICT", "a MERGE matches the rows by their key", "MERGE");
  if (conflict!.set || !(query || (rows && rows.height > 1))) return sql;
  const does = "fails where two of the new rows share a key, and does not skip the second. Remove duplicates first.";
  return differs(c, "duplicates in an upsert", does, sql);
}
