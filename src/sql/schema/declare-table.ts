// Turns the arguments of `metadata.table` into a TableNode.
import { checkOptions } from "../arguments.js";
import { toCondition, toExpression } from "../builders/coerce.js";
import { columnsByKey } from "../builders/statements/source.js";
import { toOwnColumn } from "../builders/statements/writing.js";
import { ArgumentError } from "../errors.js";
import { nextId } from "../identity.js";
import type {
  ColumnDefinition,
  ColumnNode,
  ConstraintDefinition,
  ForeignKeyDefinition,
  IndexDefinition,
  TableNode,
  Variants,
} from "../nodes/index.js";
import { rawNode } from "../nodes/query-nodes.js";
import { columnOf } from "../nodes/rows.js";
import { bareTableNode } from "../nodes/source-nodes.js";
import { walkExpression } from "../nodes/traverse.js";
import { isInteger, isText } from "../types/sql-type.js";
import { checkName, describe } from "../values.js";
import { ColumnSpec } from "./column-spec.js";
import { type Constraint, type Index, INDEX_OPTIONS } from "./constraints.js";
import { foreignKeyDefinition, type TableFinder } from "./foreign-keys.js";
import { schemaExpression, SqlFor } from "./variants.js";

export interface TableOptions<Key extends string = string> {
  /** The schema, or on MySQL the database, that holds the table. */
  readonly schema?: string;
  readonly indexes?: readonly Index[];
  readonly constraints?: readonly Constraint[];
  /** The columns that `match` searches. `createAll` builds their index. */
  readonly fullText?: readonly Key[];
  /** All the columns, for a table with a key such as "2024", which JavaScript would put first. */
  readonly columnOrder?: readonly Key[];
  /** What follows the parenthesis of CREATE TABLE, such as `sqlFor({ sqlite: "WITHOUT ROWID" })`. */
  readonly suffix?: SqlFor<never>;
  /** What `createAll` sends once all tables and views are there, such as CREATE TRIGGER. */
  readonly statements?: readonly SqlFor<never>[];
}

type Draft<T> = { -readonly [K in keyof T]: T[K] };
type Specs = Readonly<Record<string, ColumnSpec>>;

/** A table that is being declared, and its columns by key. Only this file changes them. */
export interface TableDraft {
  readonly table: Draft<TableNode>;
  readonly columns: ReadonlyMap<string, Draft<ColumnDefinition>>;
}

/** The table with its columns alone, so that its options can be written in terms of them. */
export function declareColumns(name: string, specs: Specs): TableDraft {
  const table = bareTableNode(nextId(), checkName(name, "A table's name"), null);
  const columns = new Map<string, Draft<ColumnDefinition>>();
  const names = new Set<string>();
  for (const [key, spec] of Object.entries(specs)) {
    if (!(spec instanceof ColumnSpec)) {
      throw new ArgumentError(
        `Column ${describe(key)} of ${describe(name)} needs a type such as t.integer(), not ${describe(spec)}.`,
      );
    }
    const {
      type,
      primaryKey = false,
      notNull,
      name: sqlName = checkName(key, "A column's name"),
      ...settings
    } = spec.settings;
    if (names.has(sqlName)) throw new ArgumentError(`${describe(name)} has two columns named ${describe(sqlName)}.`);
    names.add(sqlName);
    const definition: ColumnDefinition = {
      table,
      key,
      name: sqlName,
      type,
      primaryKey,
      nullable: !notNull,
      default: settings.default ?? null,
      onUpdate: settings.onUpdate ?? null,
      serverDefault: settings.serverDefault ?? null,
      serverComputed: settings.serverComputed ?? false,
      generatedAs: null,
      identity: settings.identity ?? null,
      collation: settings.collation ?? null,
      declaredAs: settings.declaredAs ?? null,
      touchedOnUpdate: settings.touchedOnUpdate ?? false,
    };
    columns.set(key, definition);
    (table.columns as ColumnNode[]).push({
      kind: "column",
      type,
      id: nextId(),
      key,
      name: sqlName,
      source: table,
      definition,
      output: null,
    });
  }
  if (names.size === 0) throw new ArgumentError(`${describe(name)} needs at least one column.`);
  return { table, columns };
}

const indexDefinitions = new WeakMap<Index, IndexDefinition>();

function tableOfIndex(index: Index): TableNode {
  let table: TableNode | undefined;
  for (const given of index.columns) {
    const key = given instanceof SqlFor ? given.otherwise : given;
    if (typeof key === "string" || key === undefined) continue;
    walkExpression(
      toExpression(key, "index"),
      (part) => (table ??= part.kind === "column" && part.source?.kind === "table" ? part.source : undefined),
    );
  }
  if (table) return table;
  throw new ArgumentError(
    `The index ${describe(index.name)} belongs to no table. Give it columns from a table's .c, or list it in a table's indexes.`,
  );
}

/** Without a table, the index is one that a table has listed, or one made of a table's columns. */
export function indexDefinition(index: Index, owner?: TableNode): IndexDefinition {
  if (!Array.isArray(index?.columns))
    throw new ArgumentError(`Expected an index made by index(), not ${describe(index)}.`);
  checkOptions("index", index, { ...INDEX_OPTIONS, name: "string", columns: "any" });
  const known = owner ? undefined : indexDefinitions.get(index);
  if (known) return known;
  const table = owner ?? tableOfIndex(index);
  if (index.using !== undefined && !/^\w+$/.test(index.using))
    throw new ArgumentError(`${describe(index.using)} is not an index method.`);
  const definition: IndexDefinition = {
    table,
    name: checkName(index.name, "An index's name"),
    expressions: index.columns.map((given) =>
      schemaExpression(given, (key) => (typeof key === "string" ? columnOf(table, key) : toExpression(key, "index"))),
    ),
    include: (index.include ?? []).map((key) => toOwnColumn(table, key).definition!),
    unique: index.unique ?? false,
    where:
      index.where === undefined
        ? null
        : schemaExpression(index.where, (where) => toCondition(where, "An index's where")),
    using: index.using ?? null,
  };
  indexDefinitions.set(index, definition);
  return definition;
}

function autoIncrementOf(table: TableNode, specs: Specs): ColumnDefinition | null {
  const [column] = table.primaryKey;
  if (!column || table.primaryKey.length > 1 || !isInteger(column.type)) return null;
  const isGiven =
    column.default ||
    column.serverDefault ||
    column.generatedAs ||
    table.foreignKeys.some((key) => key.columns.includes(column));
  return (specs[column.key]!.settings.autoIncrement ?? (column.identity !== null || !isGiven)) ? column : null;
}

function checkTableOptions(options: TableOptions | undefined): void {
  if (options === undefined) {
    throw new ArgumentError("A table's function of options returned nothing. Write (c) => ({ ... }).");
  }
  checkOptions("metadata.table", options, {
    schema: "string",
    indexes: "any",
    constraints: "any",
    fullText: "any",
    columnOrder: "any",
    suffix: "any",
    statements: "any",
  });
  for (const key of ["indexes", "constraints", "fullText", "columnOrder", "statements"] as const) {
    if (options[key] === undefined || Array.isArray(options[key])) continue;
    throw new ArgumentError(`The option ${key} of metadata.table() is a list, not ${describe(options[key])}.`);
  }
}

function variantsOf(given: unknown, option: string): Variants {
  if (given instanceof SqlFor && !given.variants.isPortable) return given.variants;
  throw new ArgumentError(`The option ${option} takes sqlFor() without otherwise, not ${describe(given)}.`);
}

function sortColumns(table: Draft<TableNode>, order: readonly string[]): void {
  const columns = [...new Set(order)].map((key) => columnOf(table, key));
  if (columns.length !== table.columns.length) throw new ArgumentError("columnOrder lists every column of the table.");
  table.columns = columns;
}

function addGenerations({ table, columns }: TableDraft, specs: Specs): void {
  for (const [key, column] of columns) {
    const { generatedAs } = specs[key]!.settings;
    if (!generatedAs) continue;
    if (column.default || column.onUpdate || column.serverDefault || column.identity)
      throw new ArgumentError(`Column ${describe(key)} is generated, so it can have no default, onUpdate or identity.`);
    const given = generatedAs.expression(columnsByKey<Record<string, unknown>, string>(table.columns));
    const expression = schemaExpression(given, (each) => toExpression(each, "generatedAs"));
    column.generatedAs = { expression, stored: generatedAs.stored };
  }
}

/** Adds the keys, indexes and constraints of the columns and of the options. */
export function completeTable(draft: TableDraft, specs: Specs, options: TableOptions, findTable: TableFinder): void {
  checkTableOptions(options);
  addGenerations(draft, specs);
  const { table } = draft;
  if (options.columnOrder) sortColumns(table, options.columnOrder);
  const definitionsOf = (keys: readonly unknown[]): ColumnDefinition[] =>
    keys.map((key) => toOwnColumn(table, key).definition!);
  const foreignKeys: ForeignKeyDefinition[] = [];
  const indexes: IndexDefinition[] = [];
  const constraints: ConstraintDefinition[] = [];
  table.schema = options.schema === undefined ? null : checkName(options.schema, "A schema's name");
  table.primaryKey = table.columns.map((column) => column.definition!).filter((column) => column.primaryKey);

  for (const { key, name, definition } of table.columns) {
    const { references, unique, index, primaryKeyName } = specs[key]!.settings;
    if (primaryKeyName !== undefined) table.primaryKeyName = checkName(primaryKeyName, "A constraint's name");
    if (references)
      foreignKeys.push(foreignKeyDefinition([definition!], [references.target], references.options, findTable));
    if (index) indexes.push(indexDefinition({ name: `ix_${table.name}_${name}`, columns: [key], unique }, table));
    else if (unique) constraints.push({ kind: "unique", name: null, columns: [definition!] });
  }
  for (const constraint of options.constraints ?? []) {
    const name = constraint?.name === undefined ? null : checkName(constraint.name, "A constraint's name");
    switch (constraint?.kind) {
      case "unique":
        constraints.push({
          kind: "unique",
          name,
          columns: definitionsOf(constraint.columns),
          initially: constraint.initially,
        });
        break;
      case "check": {
        const { condition } = constraint;
        constraints.push({
          kind: "check",
          name,
          condition:
            typeof condition === "string"
              ? rawNode(checkName(condition, "A check"))
              : schemaExpression(condition, (each) => toCondition(each, "check")),
        });
        break;
      }
      case "foreignKey":
        foreignKeys.push(
          foreignKeyDefinition(definitionsOf(constraint.columns), constraint.targets, constraint, findTable),
        );
        break;
      case "primaryKey":
        table.primaryKey = definitionsOf(constraint.columns);
        table.primaryKeyName = name;
        for (const { key } of table.primaryKey) {
          const column = draft.columns.get(key)!;
          column.primaryKey = true;
          column.nullable = false;
        }
        break;
      default:
        throw new ArgumentError("A table's constraints come from unique(), check(), foreignKey() and primaryKey().");
    }
  }
  table.foreignKeys = foreignKeys;
  table.constraints = constraints;
  table.indexes = [...indexes, ...(options.indexes ?? []).map((index) => indexDefinition(index, table))];
  table.autoIncrement = autoIncrementOf(table, specs);
  for (const column of draft.columns.values())
    if (column.identity && column !== table.autoIncrement) column.serverComputed = true;
  table.suffix = options.suffix === undefined ? null : variantsOf(options.suffix, "suffix");
  table.statements = (options.statements ?? []).map((each) => variantsOf(each, "statements"));
  table.fullText = definitionsOf(options.fullText ?? []);
  const notText = table.fullText.find((column) => !isText(column.type));
  if (notText) throw new ArgumentError(`fullText takes text columns, and ${describe(notText.key)} is not one.`);
}
