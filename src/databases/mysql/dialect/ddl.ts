import type { Compiler } from "../../../compiler/compiler.js";
import {
  collationClause,
  columnType,
  defaultClause,
  describeColumn,
  generatedClause,
  keyIdentityNotes,
  portableType,
} from "../../../compiler/render/definitions/column-definitions.js";
import * as ddl from "../../../compiler/render/definitions/ddl.js";
import { bare } from "../../../compiler/render/precedence.js";
import { typeName } from "../../../compiler/render/type-names.js";
import { ownSpelling } from "../../../compiler/render/variants.js";
import type { DdlRenderers } from "../../../compiler/rules.js";
import { unordered } from "../../../rewrites/build.js";
import { hasPart, isOneOf } from "../../../rewrites/inspect.js";
import { differs, rewritten, unsupported } from "../../../rewrites/notes.js";
import { plainIndexKeys } from "../../../rewrites/writes/indexes.js";
import { CompileError } from "../../../sql/errors.js";
import { calledName, isCallOf } from "../../../sql/functions/all.js";
import { TRUE } from "../../../sql/nodes/binds.js";
import type {
  ColumnDefinition,
  ExpressionNode,
  ForeignKeyDefinition,
  IndexDefinition,
  SchemaExpression,
} from "../../../sql/nodes/index.js";
import { rawNode } from "../../../sql/nodes/query-nodes.js";
import { isInteger, isText, type SqlType, storedType } from "../../../sql/types/sql-type.js";
import { has } from "./features.js";

export function varchar(type: SqlType, c: Compiler): string {
  if (type.size === null)
    throw new CompileError(`${c.dialect.title} needs a length for VARCHAR. Write t.string(255), or use t.text().`);
  return `VARCHAR(${type.size})`;
}

// https://dev.mysql.com/doc/refman/8.4/en/blob.html
const isLarge = (type: SqlType): boolean => isOneOf(storedType(type).name, "text", "binary", "json", "jsonb");

function largeKey(sql: string, c: Compiler): string {
  return unsupported(
    c,
    "such key on TEXT, BLOB or JSON",
    "Use t.string() with a length, or cast an expression to it.",
    sql,
  );
}

// An index holds 3,072 bytes, and a character takes up to four. https://dev.mysql.com/doc/refman/8.4/en/innodb-limits.html
const MAX_KEY_CHARACTERS = 768;

const isUnbounded = (column: ColumnDefinition, c: Compiler): boolean =>
  ownSpelling(column.declaredAs, c) === undefined && isOneOf(storedType(portableType(column)).name, "text", "binary");

/** How many characters each unbounded column of this key can have. */
function shareOf(key: readonly ColumnDefinition[], c: Compiler): number {
  const others = key.filter((column) => !isUnbounded(column, c));
  const used = others.reduce((sum, column) => sum + (storedType(portableType(column)).size ?? 36), 0);
  return Math.max(1, Math.floor((MAX_KEY_CHARACTERS - used) / (key.length - others.length)));
}

function indexedColumns({ expressions }: IndexDefinition): ColumnDefinition[] {
  return expressions.map(unordered).flatMap((key) => (key.kind === "column" && key.definition) || []);
}

/** The length that a TEXT or BLOB column needs in order to be a key, or null where it can stay as it is. */
function keyLength(column: ColumnDefinition, c: Compiler): number | null {
  if (!isUnbounded(column, c)) return null;
  const { primaryKey, constraints, foreignKeys, indexes } = column.table;
  const keys = [
    primaryKey,
    ...foreignKeys.map(({ columns }) => columns),
    ...constraints.flatMap((each) => (each.kind === "unique" ? [each.columns] : [])),
    ...indexes.filter(({ unique }) => unique).map(indexedColumns),
  ].filter((key) => key.includes(column));
  const isReferable =
    keys.length > 0 && (column.primaryKey || foreignKeys.some(({ columns }) => columns.includes(column)));
  if (keys.length === 0 || (has(c, "largeKeys") && !isReferable)) return null;
  // The other indexes that it is part of must have room for it too.
  const all = [...keys, ...indexes.map(indexedColumns).filter((key) => key.includes(column))];
  return Math.min(...all.map((key) => shareOf(key, c)));
}

function portableColumnType(column: ColumnDefinition, type: SqlType, c: Compiler): string {
  const { name, size } = storedType(type);
  const widened = (sql: string): string =>
    c.note("rewritten", "fractions", `${c.dialect.title} drops the fraction unless the type has a precision.`, sql);
  // https://dev.mysql.com/doc/refman/8.4/en/fractional-seconds.html
  if (name === "dateTime") return widened(`${typeName(type, c)}(3)`);
  if (name === "time") return widened(`${typeName(type, c)}(6)`);
  // https://dev.mysql.com/doc/refman/8.4/en/fixed-point-types.html
  if (name === "numeric" && size === null) return widened("NUMERIC(65, 30)");
  const length = keyLength(column, c);
  if (length !== null) {
    const does = `has no key on TEXT or BLOB, so ${describeColumn(column)} refuses a value longer than ${length}.`;
    return differs(c, "key on TEXT or BLOB", does, `${name === "binary" ? "VARBINARY" : "VARCHAR"}(${length})`);
  }
  const sql = typeName(type, c);
  const isUnique = column.table.constraints.some((each) => each.kind === "unique" && each.columns.includes(column));
  return isLarge(type) && (column.primaryKey || (isUnique && !has(c, "largeKeys"))) ? largeKey(sql, c) : sql;
}

const reads = (node: ExpressionNode, column: ColumnDefinition | null): boolean =>
  hasPart(node, (part) => part.kind === "column" && part.definition === column);

// https://dev.mysql.com/doc/refman/8.4/en/create-table-check-constraints.html
export function check(condition: ExpressionNode, c: Compiler): string {
  const sql = c.condition(condition);
  const readsColumn = (test: (column: ColumnDefinition) => boolean): boolean =>
    hasPart(condition, (part) => part.kind === "column" && part.definition !== null && test(part.definition));
  if (readsColumn((column) => column === column.table.autoIncrement))
    return unsupported(c, "CHECK on a numbered column", "Leave the check out.", sql);
  const isChanged = (column: ColumnDefinition): boolean =>
    column.table.foreignKeys.some(
      ({ columns, onDelete, onUpdate }) =>
        columns.includes(column) && (onUpdate === "CASCADE" || [onDelete, onUpdate].includes("SET NULL")),
    );
  return readsColumn(isChanged)
    ? unsupported(c, "CHECK on a column that a foreign key changes", "Leave out the check or the key's action.", sql)
    : sql;
}

/** Both ends of a foreign key must be integers of one size. */
function referencedType(column: ColumnDefinition, type: SqlType, c: Compiler): string | null {
  const key = isInteger(type) && column.table.foreignKeys.find(({ columns }) => columns.includes(column));
  const target = key && key.targets()[key.columns.indexOf(column)]!;
  if (!target || !isInteger(target.type)) return null;
  const sql = columnType(target, c);
  return sql === typeName(type, c)
    ? null
    : rewritten(c, "foreign key between integers of two sizes", "the column has its target's", sql);
}

export function ownColumnType(column: ColumnDefinition, c: Compiler): string {
  return columnType(
    column,
    c,
    (portable) => referencedType(column, portable, c) ?? portableColumnType(column, portable, c),
  );
}

export function columnDefinition(column: ColumnDefinition, c: Compiler): string {
  const type = ownColumnType(column, c);
  const numbered = (column === column.table.autoIncrement ? " AUTO_INCREMENT" : "") + keyIdentityNotes(column, c);
  // The clock must have its column's precision.
  const touched = column.touchedOnUpdate ? ` ON UPDATE CURRENT_TIMESTAMP${/\(\d\)/.exec(type)?.[0] ?? ""}` : "";
  const head = `${c.quote(column.name)} ${type}${collationClause(column, c)}${generatedClause(column, c)}`;
  return `${head}${notNull(column, c)}${numbered}${defaultClause(column, c)}${touched}`;
}

function notNull(column: ColumnDefinition, c: Compiler): string {
  if (column.nullable) return "";
  if (!column.generatedAs || has(c, "generatedNotNull")) return " NOT NULL";
  return rewritten(
    c,
    "NOT NULL on a generated column",
    "a CHECK refuses NULL",
    ` CHECK (${c.quote(column.name)} IS NOT NULL)`,
  );
}

const BARE_CLOCK = /^((current_timestamp|localtimestamp|now)(\(\))?( on update )?)+$/i;

// https://dev.mysql.com/doc/refman/8.4/en/data-type-defaults.html
export function serverDefault(expression: ExpressionNode, column: ColumnDefinition, c: Compiler): string {
  const type = portableType(column);
  const sql = c.render(expression);
  const { kind } = bare(expression);
  if (kind === "bind" && isLarge(type) && !has(c, "largeLiteralDefaults"))
    return rewritten(c, "literal default for TEXT, BLOB or JSON", "it is an expression", `(${sql})`);
  // A bare clock must have its column's precision. https://dev.mysql.com/doc/refman/8.4/en/timestamp-initialization.html
  if (storedType(type).name === "dateTime" && BARE_CLOCK.test(sql) && calledName(bare(expression)) !== "now")
    return sql.replace(
      /(current_timestamp|localtimestamp|now)(\(\))?/gi,
      `$1${/\(\d\)/.exec(ownSpelling(column.declaredAs, c) ?? "(3)")?.[0] ?? ""}`,
    );
  return isOneOf(kind, "bind", "keyword", "text") ? sql : `(${sql})`;
}

// https://dev.mysql.com/doc/refman/8.4/en/create-table-foreign-keys.html
export function foreignKey(key: ForeignKeyDefinition, c: Compiler): string {
  let sql = ddl.renderForeignKey({ ...key, deferrable: false, initially: undefined }, c);
  if (key.deferrable || key.initially) sql = rewritten(c, "DEFERRABLE", "it is left out", sql);
  if (key.initially === "DEFERRED")
    sql = differs(c, "DEFERRED", "checks a foreign key at once. Insert the parent first.", sql);
  // https://dev.mysql.com/doc/refman/8.4/en/ansi-diff-foreign-keys.html
  if (key.targets()[0]!.table === key.columns[0]!.table && /CASCADE|SET NULL/.test(key.onUpdate ?? ""))
    sql = differs(c, "ON UPDATE within a table", "treats ON UPDATE as RESTRICT where a table refers to itself.", sql);
  return [key.onDelete, key.onUpdate].includes("SET DEFAULT")
    ? differs(c, "SET DEFAULT", "does not carry out SET DEFAULT. Use SET NULL.", sql)
    : sql;
}

/** Whether MySQL gives the key the type TEXT, BLOB or JSON. Of calls, only those known to keep the type are judged. */
function isLargeKey(key: SchemaExpression, c: Compiler): boolean {
  if (ownSpelling(key.variants, c) !== undefined) return false;
  if (key.kind === "member") return !key.unwrapped || isText(key.type);
  if (key.kind === "call")
    return isCallOf(key, "lower", "upper", "trim") && key.args.some((arg) => isLargeKey(bare(arg), c));
  if (key.kind !== "column" || !key.definition) return key.kind === "column" && isLarge(key.type);
  const { definition } = key;
  return (
    ownSpelling(definition.declaredAs, c) === undefined &&
    isLarge(portableType(definition)) &&
    keyLength(definition, c) === null
  );
}

/** An index that is not unique finds the same rows by the start of each TEXT or BLOB. */
function withPrefixes(index: IndexDefinition, c: Compiler): IndexDefinition {
  const length = Math.min(255, shareOf(indexedColumns(index), c));
  const expressions = index.expressions.map((key) => {
    const column = unordered(key);
    if (column.kind !== "column" || !column.definition || !isUnbounded(column.definition, c) || !isLargeKey(column, c))
      return key;
    const prefix = rawNode(
      rewritten(c, "index on a whole TEXT or BLOB", "it covers the start", `${c.quote(column.name)}(${length})`),
    );
    return key.kind === "ordering" ? { ...key, operand: prefix } : prefix;
  });
  return { ...index, expressions };
}

// https://dev.mysql.com/doc/refman/8.4/en/create-index.html
function indexKeys(given: IndexDefinition, c: Compiler): string {
  const index = given.unique ? given : withPrefixes(given, c);
  const { where, expressions } = index;
  if (where && !index.unique)
    return rewritten(c, "partial index", "it covers every row", indexKeys({ ...index, where: null }, c));
  if (where) {
    const advice = "Index a generated column that is NULL for the other rows.";
    if (!has(c, "expressionIndexes") || where.variants?.isPortable === false)
      return unsupported(c, "partial index", advice, plainIndexKeys(index, c) + ddl.indexCondition(index, c));
    // A key with a NULL in it never clashes.
    const applies: ExpressionNode = {
      kind: "case",
      type: where.type,
      conditions: [where],
      results: [TRUE],
      otherwise: null,
    };
    const keys = indexKeys({ ...index, where: null, expressions: [...expressions, applies] }, c);
    return rewritten(c, "partial index", "one more key is NULL for the other rows", keys);
  }
  const sql = plainIndexKeys(index, c);
  const keys = expressions.map((key) => bare(unordered(key)));
  if (!has(c, "expressionIndexes") && keys.some(({ kind }) => kind !== "column" && kind !== "text"))
    return unsupported(c, "index on an expression", "Index a generated column.", sql);
  const { autoIncrement } = index.table;
  if (autoIncrement && keys.some((key) => key.kind !== "column" && reads(key, autoIncrement)))
    return unsupported(c, "index on an expression of a numbered column", "Index the column itself.", sql);
  const takesLarge = has(c, "largeKeys") && (index.unique || keys.length === 1);
  return !takesLarge && keys.some((key) => isLargeKey(key, c)) ? largeKey(sql, c) : sql;
}

function conditionalIndex(conditional: boolean, sql: string, c: Compiler): string {
  return conditional && !has(c, "conditionalIndexes")
    ? unsupported(c, "IF EXISTS for an index", "Leave the option out.", sql)
    : sql;
}

export function ddlRules(): Partial<DdlRenderers> {
  return {
    createIndex({ index }, conditional, c) {
      const head = ddl.createIndexHead(index, conditional) + ddl.indexName(index, c);
      return conditionalIndex(
        conditional,
        `${head} ON ${c.rules.clauses.tableBeforeList(index.table, c)} ${indexKeys(index, c)}`,
        c,
      );
    },
    // https://dev.mysql.com/doc/refman/8.4/en/drop-index.html
    dropIndex({ index }, conditional, c) {
      const sql = `DROP INDEX ${conditional ? "IF EXISTS " : ""}${ddl.indexName(index, c)} ON ${c.sourceName(index.table)}`;
      return conditionalIndex(conditional, sql, c);
    },
  };
}
