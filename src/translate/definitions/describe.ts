// From the syntax of a definition to the plain data that reflection gives.
import { typeReading, type TypeReading } from "../../schema/declared-type.js";
import * as described from "../../schema/description.js";
import type {
  ColumnDescription,
  IndexDescription,
  IndexKeyDescription,
  TableDescription,
} from "../../schema/description.js";
import { arrayOf } from "../../sql/types/sql-type.js";
import { t } from "../../sql/types/t.js";
import type * as Syntax from "../../syntax/tree/index.js";
import type { Translation } from "../translation.js";

/** The enums and domains that each text has created so far, by lower-case name. */
const ownTypes = new WeakMap<Translation, Map<string, Syntax.CreateEnum | Syntax.CreateDomain>>();

// These change what a constraint allows, and no description has a field for them.
const MEANINGFUL_OPTIONS = /^(ON CONFLICT|NULLS NOT DISTINCT|NOT ENFORCED|MATCH)\b/;
const SUFFIX_OPTIONS = /^(WITHOUT ROWID|STRICT|PARTITION BY|WITH SYSTEM VERSIONING|ENGINE(?!\W+InnoDB))\b/i;

/** Makes an enum or a domain known to the columns that follow. */
export function addType(syntax: Syntax.CreateEnum | Syntax.CreateDomain, source: Translation): void {
  if (!ownTypes.has(source)) ownTypes.set(source, new Map());
  ownTypes.get(source)!.set(syntax.name.name.text.toLowerCase(), syntax);
}

const ownType = (
  type: Syntax.DataType | null,
  source: Translation,
): Syntax.CreateEnum | Syntax.CreateDomain | undefined =>
  type ? ownTypes.get(source)?.get(type.path.name.text.toLowerCase()) : undefined;

export function typeOf(type: Syntax.DataType | null, source: Translation): [reading: TypeReading, spec: string] {
  const own = ownType(type, source);
  if (own?.kind === "createDomain" && own.definition.type !== type) return typeOf(own.definition.type, source);
  const spec = type ? source.textOf(type) : "";
  if (own?.kind !== "createEnum") {
    const bare = type?.characterSet ? spec.replace(/\s+(CHARACTER SET|CHARSET)\s+\S+/i, "") : spec;
    return [source.reading.definitions.readType(bare), spec];
  }
  const member = t.enum(own.values, { name: source.spell(own.name.name) }).settings.type;
  return [typeReading(type!.arrayDimensions > 0 ? arrayOf(member) : member, true), spec];
}

/** The column as the table spells it. */
function columnName(table: TableDescription, name: Syntax.Name, source: Translation): string {
  const spelt = source.spell(name);
  const { columns } = table;
  return (
    (
      columns.find((each) => each.name === spelt) ??
      columns.find((each) => each.name.toLowerCase() === spelt.toLowerCase())
    )?.name ?? spelt
  );
}

/** It keeps its brackets, without which most databases take only a constant. */
export function defaultSql(syntax: Syntax.Expression | null, source: Translation): string | null {
  if (!syntax || syntax.kind === "null") return null;
  const sql = source.textOf(syntax);
  return source.text
    .slice(Math.max(0, syntax.start - 40), syntax.start)
    .trimEnd()
    .endsWith("(")
    ? `(${sql})`
    : sql;
}

function numberingOf({ identity, type }: Syntax.ColumnDefinition, source: Translation): ColumnDescription["numbering"] {
  const rules = source.reading.definitions;
  if (!identity) return type && rules.serialTypes?.test(type.name) ? "plain" : null;
  return rules.identity !== "standard" ? rules.identity : identity.always ? "always" : "identity";
}

function remark(table: TableDescription, what: string): void {
  table.extras.push({ what, sql: null });
}

function remarkOptions(table: TableDescription, options: readonly Syntax.Option[], source: Translation): void {
  for (const option of options)
    if (MEANINGFUL_OPTIONS.test(option.name) && option.value?.toUpperCase() !== "SIMPLE")
      remark(table, source.textOf(option));
}

export function describeColumn(syntax: Syntax.ColumnDefinition, source: Translation): ColumnDescription {
  const own = ownType(syntax.type, source);
  const domain = own?.kind === "createDomain" ? own.definition : null;
  const { generated, collation, onUpdate } = syntax;
  const serverDefault = defaultSql(syntax.default ?? domain?.default ?? null, source);
  const isSequence = /^\(?nextval\(/i.test(serverDefault ?? "");
  const numbering = isSequence ? "plain" : numberingOf(syntax, source);
  return {
    ...described.plainColumn(source.spell(syntax.name), ...typeOf(syntax.type, source)),
    nullable: (syntax.nullable ?? domain?.nullable ?? true) && !numbering,
    serverDefault: isSequence ? null : serverDefault,
    numbering,
    generatedAs: generated && { sql: source.textOf(generated.expression), stored: generated.stored ?? false },
    collation: collation?.text ?? null,
    onUpdate: onUpdate && source.textOf(onUpdate),
  };
}

/** Adds the column, and the constraints that stand with it. */
export function addColumn(table: TableDescription, syntax: Syntax.ColumnDefinition, source: Translation): void {
  table.columns.push(describeColumn(syntax, source));
  addColumnConstraints(table, syntax, source);
}

function addColumnConstraints(table: TableDescription, syntax: Syntax.ColumnDefinition, source: Translation): void {
  for (const constraint of syntax.constraints) addConstraint(table, constraint, source);
  remarkOptions(table, syntax.options, source);
  const { identity } = syntax;
  if (identity && [identity.startWith, identity.incrementBy].some((each) => each !== null && each !== "1"))
    remark(table, `the start and the step of ${source.textOf(identity)}`);
  const domain = ownType(syntax.type, source);
  for (const constraint of domain?.kind === "createDomain" ? domain.definition.constraints : []) {
    if (constraint.kind !== "check") continue;
    const sql = source
      .textOf(constraint.condition)
      .replace(/'(?:[^']|'')*'|\bVALUE\b/gi, (part) => (part.startsWith("'") ? part : source.textOf(syntax.name)));
    table.checks.push({ name: null, sql });
  }
}

function describeKey(table: TableDescription, key: Syntax.IndexColumn, source: Translation): IndexKeyDescription {
  const { expression, direction, nulls, prefixLength, collation, operatorClass } = key;
  const column = expression.kind === "column" ? columnName(table, expression.name, source) : null;
  return {
    column,
    sql: column === null ? source.textOf(expression) : null,
    descending: direction === "DESC",
    collation: collation?.text ?? null,
    nulls,
    length: prefixLength,
    operatorClass: operatorClass && source.textOf(operatorClass),
    written: source.textOf(key),
  };
}

export function addConstraint(table: TableDescription, syntax: Syntax.Constraint, source: Translation): void {
  const name = syntax.name && source.spell(syntax.name);
  const initially = syntax.initiallyDeferred ? "DEFERRED" : syntax.deferrable ? "IMMEDIATE" : null;
  remarkOptions(table, syntax.options, source);
  if (syntax.kind === "opaque") remark(table, syntax.text);
  else if (syntax.kind === "check") table.checks.push({ name, sql: source.textOf(syntax.condition) });
  else if (syntax.kind === "foreignKey") {
    table.foreignKeys.push({
      name,
      columns: syntax.columns.map((column) => columnName(table, column, source)),
      targetSchema: source.catalog.schemaOf(syntax.table),
      targetTable: source.spell(syntax.table.name),
      targetColumns: syntax.references.map((column) => source.spell(column)),
      onDelete: described.keyAction(syntax.onDelete ?? "NO ACTION"),
      onUpdate: described.keyAction(syntax.onUpdate ?? "NO ACTION"),
      initially,
    });
  } else {
    const keys = syntax.columns.map((key) => describeKey(table, key, source));
    const columns = keys.flatMap(({ column }) => column ?? []);
    const isPlain = keys.every(
      ({ column, length, collation }) => column !== null && length === null && collation === null,
    );
    if (syntax.kind === "primaryKey") {
      table.primaryKey.splice(0, Infinity, ...columns);
      table.primaryKeyName = name;
      if (!isPlain) remark(table, `the lengths and collations in ${source.textOf(syntax)}`);
    } else if (isPlain) table.uniques.push({ name, columns, initially });
    else table.indexes.push(described.plainIndex(name ?? `${table.name}_${columns.join("_")}_key`, keys, true));
  }
}

/** `table` gives the spelling of the columns, and the name of an index that has none. */
export function describeIndex(
  table: TableDescription,
  syntax: Syntax.IndexDefinition,
  source: Translation,
): IndexDescription {
  const keys = syntax.columns.map((key) => describeKey(table, key, source));
  const method = syntax.method?.toLowerCase() ?? "btree";
  return {
    name: syntax.name
      ? source.spell(syntax.name)
      : `${table.name}_${keys.map(({ column }) => column ?? "expr").join("_")}_idx`,
    keys,
    unique: syntax.unique,
    where: syntax.where && source.textOf(syntax.where),
    using: method === "btree" ? null : method,
    include: syntax.include.map((column) => columnName(table, column, source)),
  };
}

/** Adds an index, or for a full-text index its columns. */
export function addIndex(table: TableDescription, syntax: Syntax.IndexDefinition, source: Translation): void {
  const index = describeIndex(table, syntax, source);
  if (index.using === "fulltext") table.fullText.push(...index.keys.flatMap(({ column }) => column ?? []));
  else if (index.using === "spatial") remark(table, source.textOf(syntax));
  else table.indexes.push(index);
}

export function namedTable(
  name: Syntax.QualifiedName,
  kind: described.RelationKind,
  source: Translation,
): TableDescription {
  return described.emptyTable(
    { name: source.spell(name.name), kind },
    source.catalog.schemaOf(name),
    source.reading.dialect().family,
  );
}

/** Marks the key's columns as NOT NULL, and as numbered where the database does that by itself. */
export function settleKey(table: TableDescription, source: Translation): void {
  const { rowIdType } = source.reading.definitions;
  for (const [position, column] of table.columns.entries()) {
    if (!table.primaryKey.includes(column.name)) continue;
    const isRowId =
      table.primaryKey.length === 1 && rowIdType?.test(column.declaredType) && !/ROWID/i.test(table.suffix ?? "");
    table.columns[position] = { ...column, nullable: false, numbering: column.numbering ?? (isRowId ? "plain" : null) };
  }
  described.keepKeysIntegers(table);
}

/** The columns of AS SELECT and LIKE are not among them. */
export function describeTable(syntax: Syntax.CreateTable, source: Translation): TableDescription {
  const table = namedTable(syntax.name, "table", source);
  table.columns.push(...syntax.columns.map((column) => describeColumn(column, source)));
  for (const column of syntax.columns) addColumnConstraints(table, column, source);
  for (const constraint of syntax.constraints) addConstraint(table, constraint, source);
  for (const index of syntax.indexes) addIndex(table, index, source);
  const options = syntax.options.map((option) => source.textOf(option));
  const separator = source.reading.definitions.keepsSqlAsWritten ? ", " : " ";
  table.suffix = options.filter((option) => SUFFIX_OPTIONS.test(option)).join(separator) || null;
  for (const option of options) if (/^(INHERITS|PARTITION OF)\b/i.test(option)) remark(table, option);
  settleKey(table, source);
  return table;
}

/** Its columns come from its query, and are not among them. */
export function describeView(syntax: Syntax.CreateView, source: Translation): TableDescription {
  const view = namedTable(syntax.name, syntax.materialized ? "materialized view" : "view", source);
  return { ...view, query: source.textOf(syntax.query), listsColumns: syntax.columns.length > 0 };
}
