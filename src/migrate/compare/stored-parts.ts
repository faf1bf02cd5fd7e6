// A stored table's constraints and indexes, as parts.
import { foreignKeyName } from "../../compiler/render/definitions/ddl.js";
import type * as described from "../../schema/description.js";
import type { ColumnDefinition } from "../../sql/nodes/index.js";
import { rawNode } from "../../sql/nodes/query-nodes.js";
import type { Part } from "../model.js";
import type { TableContext } from "./context.js";

export const NOTHING_ELSE = {
  oldColumns: [],
  place: 0,
  target: null,
  hasExpression: false,
  constraint: null,
  index: null,
  statement: null,
};

const namesOf = (columns: readonly ColumnDefinition[]): string => JSON.stringify(columns.map(({ name }) => name));

function basics(type: Part["type"], name: string | null, columns: readonly string[], context: TableContext): Part {
  const { chosenNames, uniqueIsIndex } = context.reader.rules;
  const isNamedByColumn = uniqueIsIndex && type === "unique" && name?.replace(/_\d+$/, "") === columns[0];
  return {
    ...NOTHING_ELSE,
    type,
    name,
    isNamedByDatabase: name !== null && type !== "index" && (isNamedByColumn || chosenNames?.test(name) === true),
    columns: columns.map((column) => context.newName(column)),
    oldColumns: columns,
    table: context.stored.node,
  };
}

function placeAmongUnnamed<Item extends { name: string | null }>(
  item: Item,
  all: Item[],
  { reader }: TableContext,
): number {
  return all.filter(({ name }) => name === null || reader.rules.chosenNames?.test(name)).indexOf(item);
}

function definitionsOf(names: readonly string[], { stored }: TableContext): ColumnDefinition[] {
  return names.map((name) => stored.node.columns.find((column) => column.name === name)!.definition!);
}

export function storedKey(
  kind: "primaryKey" | "unique",
  { name, columns }: Pick<described.UniqueDescription, "name" | "columns">,
  context: TableContext,
): Part {
  const part = basics(kind, name, columns, context);
  const constraint = { kind, name: part.isNamedByDatabase ? null : name, columns: definitionsOf(columns, context) };
  return { ...part, constraint };
}

export function storedForeignKey(description: described.ForeignKeyDescription, context: TableContext): Part {
  const { name, columns, targetTable, targetSchema, targetColumns } = description;
  const key = context.stored.node.foreignKeys.find(
    (each) =>
      namesOf(each.columns) === JSON.stringify(columns) &&
      namesOf(each.targets()) === JSON.stringify(targetColumns) &&
      each.targets()[0]!.table.name === targetTable,
  );
  const [table, targets] = context.reader.renamed({ name: targetTable, schema: targetSchema }, targetColumns);
  const part = basics("foreignKey", name, columns, context);
  return {
    ...part,
    isNamedByDatabase:
      part.isNamedByDatabase || (key !== undefined && name === foreignKeyName({ ...key, name: undefined })),
    place: placeAmongUnnamed(description, context.stored.described.foreignKeys, context),
    target: { table, columns: targets },
    constraint: key ? { kind: "foreignKey", key } : null,
  };
}

export function storedCheck(check: described.CheckDescription, context: TableContext): Part {
  const { name, sql } = check;
  const { columns, checks } = context.stored.described;
  const read = context.columnsIn(context.renamed(sql));
  const oldColumns = columns.map((column) => column.name).filter((old) => read.includes(context.newName(old)));
  const part = { ...basics("check", name, oldColumns, context), place: placeAmongUnnamed(check, checks, context) };
  const renamed = context.renamed(sql);
  const constraint = {
    kind: "check" as const,
    name: part.isNamedByDatabase ? null : name,
    condition: rawNode(renamed),
  };
  return { ...part, hasExpression: true, constraint };
}

export function storedIndex({ name, keys, where, include }: described.IndexDescription, context: TableContext): Part {
  const part = basics("index", name, [...keys.flatMap(({ column }) => column ?? []), ...include], context);
  const expressions = [...keys.flatMap(({ sql }) => sql ?? []), ...(where === null ? [] : [where])];
  const read = expressions.flatMap((sql) => context.columnsIn(context.renamed(sql)));
  const index = context.stored.node.indexes.find((each) => each.name === name) ?? null;
  return { ...part, columns: [...part.columns, ...read], hasExpression: expressions.length > 0, index };
}
