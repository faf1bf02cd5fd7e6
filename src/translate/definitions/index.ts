// CREATE TABLE, INDEX, VIEW and TYPE as ordinary constructs.
import { Built, Column } from "../../schema/calls.js";
import { indexCall, namedTargets, type Targets } from "../../schema/declaration.js";
import { declare, type Declaring, evaluator } from "../../schema/declare.js";
import { typeReading } from "../../schema/declared-type.js";
import { type ForeignKeyDescription, plainColumn, type TableDescription } from "../../schema/description.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { Statement } from "../../sql/builders/statement.js";
import type { Query } from "../../sql/builders/statements/query.js";
import { columnType, outputsOf } from "../../sql/nodes/outputs.js";
import type { Index } from "../../sql/schema/constraints.js";
import { qualifiedName } from "../../sql/schema/foreign-keys.js";
import type { MetaData as Schema } from "../../sql/schema/metadata.js";
import { NUMERIC, type SqlType, TEXT } from "../../sql/types/sql-type.js";
import type * as Syntax from "../../syntax/tree/index.js";
import * as build from "../builders.js";
import type { AnyTable } from "../names/catalog.js";
import { readStatementQuery } from "../statements/index.js";
import type { Translation } from "../translation.js";
import { Untranslatable } from "../untranslatable.js";
import { BUILDERS } from "./builders.js";
import { typeSpec } from "./defaults.js";
import { addType, describeIndex, describeTable, namedTable } from "./describe.js";
import { translatePiece } from "./pieces.js";

/** How a description of this statement is declared. What has no portable form is noted there. */
export function declaring(at: Syntax.Span, translation: Translation): Declaring {
  const { reading } = translation;
  const { title } = reading.dialect();
  const translate: NonNullable<Declaring["translator"]>["build"] = (piece, surroundings) => {
    const translated = translatePiece(piece, surroundings, reading);
    const message = translated
      ? translated.caveat
      : `Aludel does not translate ${piece.sql}, so only ${title} gets it.`;
    if (message) translation.note(at, "differs", piece.role, message);
    // The text is at hand, so only the meaning need be kept.
    return translated && { ...translated, isSame: translated.caveat === null };
  };
  return { translator: { build: translate }, builders: BUILDERS, isBrief: true };
}

const findColumn = ({ node }: AnyTable, name: string): AnyTable["node"]["columns"][number] | undefined =>
  node.columns.find((each) => each.name === name) ??
  node.columns.find((each) => each.name.toLowerCase() === name.toLowerCase());

function nameAt({ start, end }: Syntax.Span, schema: string | null, table: string): Syntax.QualifiedName {
  const name = (text: string): Syntax.Name => ({ start, end, text, quoted: true });
  return { start, end, qualifiers: schema === null ? [] : [name(schema)], name: name(table) };
}

/** The columns that each foreign key refers to. A table that is not known is declared with just those. */
export function targetsFor(table: TableDescription, at: Syntax.Span, translation: Translation): Targets {
  function standIn({ targetSchema, targetTable, targetColumns, columns }: ForeignKeyDescription): AnyTable {
    if (targetColumns.length === 0) {
      if (columns.length > 1) throw new Untranslatable(at, "foreign key", `The key of ${targetTable} is not known.`);
      translation.note(at, "differs", "foreign key", `${targetTable} is not known, so its key is taken to be id.`);
    }
    const types = columns.map((name) => table.columns.find((column) => column.name === name)?.type ?? TEXT);
    const specs = types.map((type, place) => [targetColumns[place] ?? "id", typeSpec(type).primaryKey()]);
    const options = targetSchema === null ? [] : [{ schema: targetSchema }];
    return build.named(
      new build.MetaData().table(targetTable, Object.fromEntries(specs), ...options),
      targetTable,
    ) as AnyTable;
  }
  return (key) => {
    const { targetSchema, targetTable, targetColumns } = key;
    if (targetTable.toLowerCase() === table.name.toLowerCase() && targetSchema === table.schema) {
      const own = targetColumns.map(
        (name) => table.columns.find((each) => each.name.toLowerCase() === name.toLowerCase())?.name ?? name,
      );
      return namedTargets({ ...key, targetTable: table.name, targetColumns: own.length > 0 ? own : table.primaryKey });
    }
    const target = translation.catalog.find(nameAt(at, targetSchema, targetTable)) ?? standIn(key);
    const keys =
      targetColumns.length > 0
        ? targetColumns.map((name) => findColumn(target, name)?.key)
        : target.node.primaryKey.map((column) => column.key);
    if (keys.length !== key.columns.length || keys.includes(undefined))
      throw new Untranslatable(at, "foreign key", `${targetTable} has no such key.`);
    return keys.map((each) => new Built(target.c[each!]));
  };
}

/** A table that the text creates a second time needs a MetaData of its own. */
function metadataFor(table: TableDescription, { catalog }: Translation): Schema {
  return catalog.metadata.tables.has(qualifiedName(table)) ? new build.MetaData() : catalog.metadata;
}

/** Declares the table, and makes it known to the statements that follow. */
export function declareTable(table: TableDescription, at: Syntax.Span, translation: Translation): AnyTable {
  for (const { what } of table.extras)
    translation.note(at, "differs", "CREATE TABLE", `The translation leaves out ${what}.`);
  const targets = targetsFor(table, at, translation);
  const cache = new Map(table.foreignKeys.map((key) => [key, targets(key)]));
  const options = { ...declaring(at, translation), targets: (key: ForeignKeyDescription) => cache.get(key)! };
  const declared = build.named(declare({ ...table, extras: [] }, metadataFor(table, translation), options), table.name);
  translation.catalog.add(declared);
  return declared;
}

export function storableType(type: SqlType): SqlType {
  if (type.name === "unknown" || (type.name === "string" && type.size === null)) return TEXT;
  // A computed decimal may know its places, but not its digits.
  return type.name === "numeric" && (type.size ?? -1) < (type.scale ?? 0) ? NUMERIC : type;
}

/** A generated column without a type, as SQL Server writes it, has that of its expression. */
export function typeGeneratedColumns(table: TableDescription, { reading }: Translation): void {
  for (const [position, column] of table.columns.entries()) {
    if (!column.generatedAs || column.declaredType !== "") continue;
    const columns = Object.fromEntries(
      table.columns.map(({ name, type }) => [name, build.column(name, typeSpec(type))]),
    );
    const piece = { role: "key", sql: column.generatedAs.sql } as const;
    const value = translatePiece(piece, { table, columns, metadata: { tables: new Map() } }, reading)?.value as
      | Expression
      | undefined;
    if (value && value.node.type.name !== "unknown")
      table.columns[position] = { ...column, ...typeReading(storableType(value.node.type), true) };
  }
}

/** The table is created with the query's types and then filled, which every database can do. */
function fromQuery(table: TableDescription, syntax: Syntax.CreateTable, translation: Translation): Query {
  if (syntax.ifNotExists || table.columns.some(({ declaredType }) => declaredType !== ""))
    throw new Untranslatable(syntax, "AS SELECT", "Aludel has no AS SELECT with IF NOT EXISTS or with typed columns.");
  const { query } = readStatementQuery(syntax.query!, translation);
  const columns = outputsOf(query.node).map(({ key, node }, position) => {
    const name = table.columns[position]?.name ?? key;
    const type = query.node.kind === "compound" ? columnType(query.node, position, node) : node.type;
    if (type.name === "unknown")
      translation.note(syntax, "differs", "AS SELECT", `The type of ${name} is not known, so it is taken to be text.`);
    return plainColumn(name, { ...typeReading(storableType(type), true), portableType: null }, "");
  });
  table.columns.splice(0, Infinity, ...columns);
  return query;
}

function readCreateTable(syntax: Syntax.CreateTable, translation: Translation): Statement[] {
  if (syntax.like || syntax.options.some(({ name }) => name.startsWith("PARTITION OF")))
    throw new Untranslatable(syntax, "CREATE TABLE", "Aludel has no counterpart for LIKE or PARTITION OF.");
  if (syntax.temporary)
    translation.note(syntax, "differs", "TEMPORARY", "The translation makes a lasting table, not a temporary one.");
  const description = describeTable(syntax, translation);
  typeGeneratedColumns(description, translation);
  const query = syntax.query && fromQuery(description, syntax, translation);
  if (description.fullText.length > 0)
    translation.note(syntax, "differs", "FULLTEXT", "Only createAll() builds a full-text index.");
  const table = declareTable({ ...description, indexes: [] }, syntax, translation);
  const options = syntax.ifNotExists ? [{ ifNotExists: true }] : [];
  const isEmpty = syntax.options.some(({ name }) => name.includes("NO DATA"));
  return [
    ...(syntax.orReplace ? [build.dropTable(table, { ifExists: true })] : []),
    build.createTable(table, ...options),
    ...description.indexes.map((index) =>
      build.createIndex(indexOn(table, { ...description, indexes: [index] }, syntax, translation)),
    ),
    ...(query && !isEmpty
      ? [
          build.insert(table).fromSelect(
            description.columns.map(({ name }) => name),
            query,
          ),
        ]
      : []),
  ];
}

/** The description's one index. */
function indexOn(table: AnyTable, description: TableDescription, at: Syntax.Span, translation: Translation): Index {
  const columns = Object.fromEntries(table.node.columns.map(({ name, key }) => [name, table.c[key]]));
  const call = indexCall(description, description.indexes[0]!, (name) => new Column(name));
  return evaluator(description, translation.catalog.metadata, declaring(at, translation))(call, columns) as Index;
}

function readCreateIndex(syntax: Syntax.CreateIndex, translation: Translation): Statement[] {
  const known = translation.catalog.find(syntax.table);
  const description = namedTable(syntax.table, "table", translation);
  description.columns.push(
    ...(known?.node.columns ?? []).map(({ name, type }) => plainColumn(name, typeReading(type, true), "")),
  );
  const index = describeIndex(description, syntax, translation);
  if (index.using === "fulltext" || index.using === "spatial")
    throw new Untranslatable(syntax, "CREATE INDEX", `Aludel has no statement for a ${index.using} index.`);
  const names = [...new Set([...index.keys.flatMap(({ column }) => column ?? []), ...index.include])];
  const missing = known && names.find((name) => !findColumn(known, name));
  if (missing) throw new Untranslatable(syntax, "CREATE INDEX", `${known.name} has no column ${missing}.`);
  const { name, schema } = description;
  const loose = [...names.map((each) => build.column(each)), ...(schema === null ? [] : [{ schema }])];
  const table = known ?? (build.named(build.table(name, ...(loose as [])), name) as AnyTable);
  const built = indexOn(table, { ...description, indexes: [index] }, syntax, translation);
  return [build.createIndex(built, ...(syntax.ifNotExists ? [{ ifNotExists: true }] : []))];
}

function readCreateView(syntax: Syntax.CreateView, translation: Translation): Statement[] {
  const description = namedTable(syntax.name, "view", translation);
  const { name, schema } = description;
  const { query } = readStatementQuery(syntax.query, translation);
  for (const option of syntax.options.filter((each) => /CHECK OPTION|NO DATA/.test(each.name)))
    translation.note(option, "differs", "CREATE VIEW", `The translation leaves out ${translation.textOf(option)}.`);
  if (syntax.temporary)
    translation.note(syntax, "differs", "TEMPORARY", "The translation makes a lasting view, not a temporary one.");
  if (syntax.ifNotExists)
    translation.note(syntax, "differs", "IF NOT EXISTS", "The translation fails where the view exists.");
  const given = { ...(schema !== null && { schema }), ...(syntax.materialized && { materialized: true }) };
  const options = Object.keys(given).length > 0 ? [given] : [];
  const metadata = metadataFor(description, translation);
  const columns = outputsOf(query.node).map(({ key, node }, position) => {
    const listed = syntax.columns[position];
    return [listed ? translation.spell(listed) : key, node.type] as const;
  });
  const specs = (): Record<string, ReturnType<typeof typeSpec>> =>
    Object.fromEntries(
      columns.map(([key, type]) => [key, typeSpec(type.name === "unknown" ? type : storableType(type))]),
    );
  const declared =
    syntax.columns.length > 0
      ? metadata.view(name, specs(), query, ...options)
      : metadata.view(name, query, ...options);
  const view = build.named(declared, name) as AnyTable;
  translation.catalog.add(view);
  return [...(syntax.orReplace ? [build.dropView(view, { ifExists: true })] : []), build.createView(view)];
}

export function readDefinition(syntax: Syntax.Definition, translation: Translation): Statement[] {
  switch (syntax.kind) {
    case "createTable":
      return readCreateTable(syntax, translation);
    case "createIndex":
      return readCreateIndex(syntax, translation);
    case "createView":
      return readCreateView(syntax, translation);
    case "createEnum":
      addType(syntax, translation);
      return [build.createEnum(build.t.enum(syntax.values, { name: translation.spell(syntax.name.name) }))];
    case "createDomain":
      addType(syntax, translation);
      translation.note(
        syntax,
        "rewritten",
        "CREATE DOMAIN",
        "Each column of this domain gets its type, default and checks.",
      );
      return [];
  }
}
