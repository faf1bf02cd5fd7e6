import { isInteger, type SqlType } from "../sql/types/sql-type.js";
import { typeName } from "./declared-type.js";
import type { ColumnDescription, ForeignKeyDescription, TableDescription } from "./description.js";

export type Argument = string | number | boolean | Call | readonly Argument[] | Options;
export type Options = { readonly [name: string]: Argument };

/**
 * A call of Aludel's API, as data. Reflection evaluates it and the generator prints it, so the two cannot disagree.
 * `target` is null for a function, "t" for a type, and otherwise the call whose result has the method.
 */
export class Call {
  readonly target: Call | "t" | null;
  readonly name: string;
  readonly args: readonly Argument[];

  constructor(target: Call | "t" | null, name: string, ...args: readonly (Argument | undefined)[]) {
    this.target = target;
    this.name = name;
    this.args = args.filter((argument) => argument !== undefined);
  }
}

/** The arguments of `metadata.table` after the name. */
export interface Declaration {
  readonly columns: Options;
  readonly options: Options | undefined;
}

/** The entries that say something; undefined where none does. */
function optionsOf(entries: Record<string, Argument | null | undefined>): Options | undefined {
  const given = Object.entries(entries).filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value));
  return given.length > 0 ? (Object.fromEntries(given) as Options) : undefined;
}

function typeCall(type: SqlType): Call {
  switch (type.name) {
    case "string":
    case "numeric":
      return new Call("t", type.name, type.size ?? undefined, type.scale ?? undefined);
    case "dateTime":
      return new Call("t", "dateTime", optionsOf({ timezone: type.timezone }));
    case "enum":
      return new Call("t", "enum", type.members!);
    case "array":
      return new Call("t", "array", typeCall(type.inner!));
    case "custom":
      return new Call(null, "databaseType", typeName(type));
    default:
      return new Call("t", typeName(type));
  }
}

function targetsOf({ targetSchema, targetTable, targetColumns }: ForeignKeyDescription): string[] {
  const table = targetSchema === null ? targetTable : `${targetSchema}.${targetTable}`;
  return targetColumns.map((column) => `${table}.${column}`);
}

function actionsOf({ onDelete, onUpdate }: ForeignKeyDescription): Options | undefined {
  return optionsOf({ onDelete, onUpdate });
}

/** Whether `.primaryKey()` on each column says it all, as it does where the key follows the table's order. */
function hasKeyInOrder({ columns, primaryKey }: TableDescription): boolean {
  return columns.filter(({ name }) => primaryKey.includes(name)).every(({ name }, index) => name === primaryKey[index]);
}

/** The foreign key that is written on the column itself, which has room for one. */
function ownForeignKey({ foreignKeys }: TableDescription, column: string): ForeignKeyDescription | undefined {
  return foreignKeys.find(({ columns }) => columns.length === 1 && columns[0] === column);
}

function columnCall(table: TableDescription, column: ColumnDescription): Call {
  const { name, type, nullable, serverDefault } = column;
  const generated = column.numbering !== null || column.generatedAs !== null;
  let call = typeCall(type);
  const looksNumbered = table.primaryKey.length === 1 && table.primaryKey[0] === name && isInteger(type);
  if (table.primaryKey.includes(name) && hasKeyInOrder(table)) {
    call = new Call(call, "primaryKey", looksNumbered && !generated ? { autoIncrement: false } : undefined);
  } else if (!nullable && !generated) {
    // On a column that the database fills, this would make every insert give a value.
    call = new Call(call, "notNull");
  }
  if (table.uniques.some(({ columns }) => columns.length === 1 && columns[0] === name)) call = new Call(call, "unique");
  const key = ownForeignKey(table, name);
  if (key) call = new Call(call, "references", targetsOf(key)[0], actionsOf(key));
  if ((generated && !looksNumbered) || column.onUpdate) call = new Call(call, "serverComputed");
  if (serverDefault === null) return call;
  return new Call(call, "serverDefault", new Call(null, "literalColumn", serverDefault));
}

function constraintCalls(table: TableDescription): Call[] {
  const primary = hasKeyInOrder(table) ? [] : [new Call(null, "primaryKey", ...table.primaryKey)];
  const uniques = table.uniques.map(({ columns }) => columns).filter((columns) => columns.length > 1);
  const keys = table.foreignKeys.filter((key) => key !== ownForeignKey(table, key.columns[0]!));
  return [
    ...primary,
    ...uniques.map((columns) => new Call(null, "unique", ...columns)),
    ...keys.map((key) => new Call(null, "foreignKey", key.columns, targetsOf(key), actionsOf(key))),
  ];
}

export function declarationOf(table: TableDescription): Declaration {
  const indexes = table.indexes.map(
    ({ name, keys, unique }) => new Call(null, "index", name, ...keys.map((key) => key.column!), optionsOf({ unique })),
  );
  const fullText = table.columns.map(({ name }) => name).filter((name) => table.fullText.includes(name));
  return {
    columns: Object.fromEntries(table.columns.map((column) => [column.name, columnCall(table, column)])),
    options: optionsOf({ schema: table.schema, indexes, constraints: constraintCalls(table), fullText }),
  };
}
