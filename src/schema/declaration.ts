// The calls that declare a described table.
import { isInteger } from "../sql/types/sql-type.js";
import { type Argument, Call, Column, OfColumns, type Options, optionsOf, Sql, typeCall } from "./calls.js";
import type {
  ColumnDescription,
  ForeignKeyDescription,
  IndexDescription,
  IndexKeyDescription,
  TableDescription,
} from "./description.js";

/** The arguments of `metadata.table` after the name, or with `query` those of `metadata.view`. */
export interface Declaration {
  readonly columns: Options;
  readonly query: Sql | null;
  readonly options: OfColumns | undefined;
}

export type Targets = (key: ForeignKeyDescription) => Argument[];

export function namedTargets({ targetSchema, targetTable, targetColumns }: ForeignKeyDescription): string[] {
  const table = targetSchema === null ? targetTable : `${targetSchema}.${targetTable}`;
  return targetColumns.map((column) => `${table}.${column}`);
}

/** A name that the database would give by itself need not be declared. */
function chosenName({ automaticNames }: TableDescription, name: string | null): string | null {
  return name !== null && automaticNames.includes(name) ? null : name;
}

function keyOptions(table: TableDescription, key: ForeignKeyDescription): Options | undefined {
  const { onDelete, onUpdate, initially } = key;
  return optionsOf({ name: chosenName(table, key.name), onDelete, onUpdate, initially });
}

/** Whether `.primaryKey()` on each column says it all, as it does where the key follows the table's order. */
function hasKeyInOrder({ columns, primaryKey }: TableDescription): boolean {
  return columns.filter(({ name }) => primaryKey.includes(name)).every(({ name }, index) => name === primaryKey[index]);
}

/** The foreign key that is written on the column itself, which has room for one. */
function ownForeignKey({ foreignKeys }: TableDescription, column: string): ForeignKeyDescription | undefined {
  return foreignKeys.find(({ columns }) => columns.length === 1 && columns[0] === column);
}

function ownUnique(table: TableDescription, column: string): object | undefined {
  return table.uniques.find(
    ({ name, columns, initially }) =>
      columns.length === 1 && columns[0] === column && !initially && chosenName(table, name) === null,
  );
}

const sqlFor = ({ database }: TableDescription, sql: string, otherwise?: Argument): Call =>
  new Call(null, "sqlFor", { [database]: sql, ...optionsOf({ otherwise }) });

/** Databases say in a collation's name whether it ignores case or goes by code point. */
function portableCollation(name: string): string | null {
  if (/^nocase$|_ci(_|$)/i.test(name)) return "NOCASE";
  return /^(binary|c|posix|ucs_basic)$|_bin2?$/i.test(name) ? "BINARY" : null;
}

function withKeys(table: TableDescription, column: ColumnDescription, type: Call, targets: Targets): Call {
  const { name, nullable, numbering, generatedAs } = column;
  let call = type;
  const isLoneKey = table.primaryKey.length === 1 && table.primaryKey[0] === name && isInteger(column.type);
  const key = ownForeignKey(table, name);
  if (table.primaryKey.includes(name) && hasKeyInOrder(table)) {
    const keyName =
      table.primaryKey[0] === name ? optionsOf({ name: chosenName(table, table.primaryKeyName) }) : undefined;
    const options = isLoneKey && !numbering ? { autoIncrement: false, ...keyName } : keyName;
    call = new Call(call, "primaryKey", options);
  } else if (!nullable && (!numbering || generatedAs)) call = new Call(call, "notNull");
  const isIdentity = numbering !== null && isInteger(column.type) && (numbering !== "plain" || !isLoneKey);
  if (isIdentity) call = new Call(call, "identity", optionsOf({ always: numbering === "always" }));
  else if (numbering && !isLoneKey) call = new Call(call, "serverComputed");
  if (ownUnique(table, name)) call = new Call(call, "unique");
  return key ? new Call(call, "references", targets(key)[0], keyOptions(table, key)) : call;
}

function columnCall(table: TableDescription, column: ColumnDescription, targets: Targets): Call {
  const { serverDefault, generatedAs, collation, portableType, unsigned } = column;
  let call = withKeys(table, column, typeCall(column.type), targets);
  if (generatedAs) {
    const expression = new OfColumns(new Sql({ role: "generated", sql: generatedAs.sql, column }));
    call = new Call(call, "generatedAs", expression, { stored: generatedAs.stored });
  }
  if (serverDefault !== null)
    call = new Call(call, "serverDefault", new Sql({ role: "default", sql: serverDefault, column }));
  if (column.onUpdate !== null) call = new Call(call, "touchedOnUpdate");
  if (collation !== null) {
    const otherwise = portableCollation(collation);
    call = new Call(
      call,
      "collate",
      otherwise === collation ? collation : { [table.database]: collation, ...optionsOf({ otherwise }) },
    );
  }
  if (table.query !== null || (column.isUsualType && !portableType && !column.declaredElsewhere)) return call;
  const otherwise = portableType && typeCall(portableType);
  const spellings = { [table.database]: column.declaredType, ...column.declaredElsewhere };
  return new Call(call, "declaredAs", { ...spellings, ...optionsOf({ otherwise, unsigned }) });
}

function constraintCalls(table: TableDescription, targets: Targets): Call[] {
  const named = (name: string | null): Options | undefined => optionsOf({ name: chosenName(table, name) });
  const uniques = table.uniques.filter((each) => each !== ownUnique(table, each.columns[0]!));
  const keys = table.foreignKeys.filter((key) => key !== ownForeignKey(table, key.columns[0]!));
  return [
    ...(hasKeyInOrder(table) ? [] : [new Call(null, "primaryKey", ...table.primaryKey, named(table.primaryKeyName))]),
    ...uniques.map(
      ({ name, columns, initially }) => new Call(null, "unique", ...columns, optionsOf({ ...named(name), initially })),
    ),
    ...keys.map((key) => new Call(null, "foreignKey", key.columns, targets(key), keyOptions(table, key))),
    ...table.checks.map(({ name, sql }) => new Call(null, "check", new Sql({ role: "condition", sql }), named(name))),
  ];
}

function keyArgument(table: TableDescription, key: IndexKeyDescription, plain: (column: string) => Argument): Argument {
  const { column, sql, descending, collation, nulls, length, operatorClass, written } = key;
  if (column === null) return new Sql({ role: "key", sql: sql! }, written ?? `(${sql})`, descending);
  let portable: Call | Column = new Column(column);
  if (collation !== null && portableCollation(collation) === "NOCASE") portable = new Call("func", "lower", portable);
  if (descending) portable = new Call(portable, "desc");
  if (nulls) portable = new Call(portable, nulls === "FIRST" ? "nullsFirst" : "nullsLast");
  const argument = portable instanceof Column ? plain(column) : portable;
  return written !== null && (collation ?? length ?? operatorClass) !== null
    ? sqlFor(table, written, argument)
    : argument;
}

/** `plain` gives the argument for a key that is just a column. */
export function indexCall(
  table: TableDescription,
  { name, keys, unique, where, using, include }: IndexDescription,
  plain = (column: string): Argument => column,
): Call {
  const condition = where === null ? null : new Sql({ role: "condition", sql: where });
  const options = optionsOf({ unique, where: condition, using, include });
  return new Call(null, "index", name, ...keys.map((key) => keyArgument(table, key, plain)), options);
}

export function declarationOf(table: TableDescription, targets: Targets = namedTargets): Declaration {
  const columns = Object.fromEntries(table.columns.map((column) => [column.name, columnCall(table, column, targets)]));
  // What no statement can make again stays as a comment, of which createAll warns.
  const extras = table.extras.map(({ what, sql }) => sql ?? `-- ${what.replace(/\s+/g, " ")}`);
  const statements = [...extras, ...table.triggers.map(({ sql }) => sql)].map((sql) => sqlFor(table, sql));
  const indexes = table.indexes.map((index) => indexCall(table, index));
  const names = table.columns.map(({ name }) => name);
  const { schema, query } = table;
  if (query !== null) {
    const materialized = table.kind === "materialized view";
    const options = optionsOf({ schema, materialized, listColumns: table.listsColumns, indexes, statements });
    return { columns, query: new Sql({ role: "query", sql: query }), options: options && new OfColumns(options) };
  }
  const options = optionsOf({
    schema,
    indexes,
    constraints: constraintCalls(table, targets),
    fullText: names.filter((name) => table.fullText.includes(name)),
    columnOrder: Object.keys(columns).every((name, place) => name === names[place]) ? null : names,
    suffix: table.suffix && sqlFor(table, table.suffix),
    statements,
  });
  return { columns, query: null, options: options && new OfColumns(options) };
}
