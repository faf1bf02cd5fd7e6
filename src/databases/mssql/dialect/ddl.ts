// https://learn.microsoft.com/sql/t-sql/statements/create-table-transact-sql
import type { Compiler } from "../../../compiler/compiler.js";
import {
  collationClause,
  columnType,
  defaultClause,
  generatedClause,
  generatedSql,
  onUpdateNote,
} from "../../../compiler/render/definitions/column-definitions.js";
import { DDL, indexName, renderForeignKey } from "../../../compiler/render/definitions/ddl.js";
import { sourcesIn } from "../../../compiler/render/from-list.js";
import { bare } from "../../../compiler/render/precedence.js";
import { columnList } from "../../../compiler/render/sources.js";
import { ownSpelling } from "../../../compiler/render/variants.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { unordered } from "../../../rewrites/build.js";
import { fixedNumeric } from "../../../rewrites/expressions/fixed-numeric.js";
import { isOneOf } from "../../../rewrites/inspect.js";
import { differs, rewritten, unsupported } from "../../../rewrites/notes.js";
import { rejects } from "../../../rewrites/rejects.js";
import { CompileError } from "../../../sql/errors.js";
import type * as nodes from "../../../sql/nodes/index.js";
import type { SqlType } from "../../../sql/types/sql-type.js";

// https://learn.microsoft.com/sql/t-sql/data-types/char-and-varchar-transact-sql
const MAX_VARCHAR = 8000;

function varchar({ size }: SqlType, c: Compiler): string {
  if (size === null || size <= MAX_VARCHAR) return `VARCHAR(${size ?? "max"})`;
  return rewritten(c, `VARCHAR over ${MAX_VARCHAR}`, "the column has no limit", "VARCHAR(max)");
}

function isLarge(column: nodes.ColumnDefinition, c: Compiler): boolean {
  return /\(max\)/i.test(columnType(column, c));
}

// https://learn.microsoft.com/sql/t-sql/statements/create-index-transact-sql
function largeKey(sql: string, c: Compiler): string {
  return rejects(c, "key without a length", "cannot index a column of unlimited length. Use t.string(length).", sql);
}

// https://learn.microsoft.com/sql/relational-databases/tables/unique-constraints-and-check-constraints
function equalNulls(sql: string, c: Compiler): string {
  const does = "takes NULLs as equal in UNIQUE. To allow many, use a unique index() where the column is not null.";
  return differs(c, "NULL in UNIQUE", does, sql);
}

// It takes its type from its expression, and only a stored one can be NOT NULL.
// https://learn.microsoft.com/sql/relational-databases/tables/specify-computed-columns-in-a-table
function computedColumn(column: nodes.ColumnDefinition, sql: string, c: Compiler): string {
  const isStored = column.generatedAs!.stored || !column.nullable;
  const value = ownSpelling(column.generatedAs!.expression.variants, c) ?? `CAST(${sql} AS ${columnType(column, c)})`;
  return `${c.quote(column.name)} AS (${value})${isStored ? " PERSISTED" : ""}${column.nullable ? "" : " NOT NULL"}`;
}

function renderColumn(column: nodes.ColumnDefinition, c: Compiler): string {
  const { table, nullable } = column;
  const computed = generatedSql(column, c);
  if (computed !== null) return computedColumn(column, computed, c);
  const numbered = column === table.autoIncrement || column.identity ? " IDENTITY" : "";
  const filling = numbered + defaultClause(column, c) + generatedClause(column, c) + onUpdateNote(column, c);
  const sql = `${c.quote(column.name)} ${columnType(column, c)}${collationClause(column, c)} ${nullable ? "NULL" : "NOT NULL"}${filling}`;
  const isUnique = table.constraints.some((each) => each.kind === "unique" && each.columns.includes(column));
  if ((isUnique || column.primaryKey) && isLarge(column, c)) return largeKey(sql, c);
  return isUnique && nullable ? equalNulls(sql, c) : sql;
}

function cascadingEvents(key: nodes.ForeignKeyDefinition): ("onDelete" | "onUpdate")[] {
  return (["onDelete", "onUpdate"] as const).filter((event) => /^(CASCADE|SET)/.test(key[event] ?? ""));
}

// A change may reach a table by one path only.
// https://learn.microsoft.com/sql/relational-databases/errors-events/mssqlserver-1785-database-engine-error
function checkedCascade(key: nodes.ForeignKeyDefinition, sql: string, c: Compiler): string {
  const events = cascadingEvents(key);
  if (events.length === 0) return sql;
  const { table } = key.columns[0]!;
  const advice = "Change the dependent rows with a statement of their own.";
  if (key.pointsAt(table)) return unsupported(c, "cascade into the same table", advice, sql);
  const target = key.targets()[0]!.table;
  const isSecondPath = (other: nodes.ForeignKeyDefinition): boolean =>
    other !== key && other.pointsAt(target) && cascadingEvents(other).some((event) => events.includes(event));
  return table.foreignKeys.some(isSecondPath) ? unsupported(c, "two cascades from one table", advice, sql) : sql;
}

function foreignKey(key: nodes.ForeignKeyDefinition, c: Compiler): string {
  const [onDelete, onUpdate] = [key.onDelete, key.onUpdate].map((each) => (each === "RESTRICT" ? "NO ACTION" : each));
  let sql = renderForeignKey({ ...key, onDelete, onUpdate, deferrable: false, initially: undefined }, c);
  if (key.onDelete === "RESTRICT" || key.onUpdate === "RESTRICT")
    sql = rewritten(c, "RESTRICT", "NO ACTION refuses the same changes", sql);
  if (key.deferrable || key.initially)
    sql = differs(c, "DEFERRABLE", "checks a foreign key after each statement. Write the referenced row first.", sql);
  return checkedCascade(key, sql, c);
}

// https://learn.microsoft.com/sql/t-sql/functions/object-id-transact-sql
function objectId(table: nodes.TableNode, c: Compiler): string {
  return `OBJECT_ID(${c.rules.syntax.stringLiteral(c.sourceName(table))}, 'U')`;
}

function unlessFound(lookup: string, c: Compiler): string {
  return `${rewritten(c, "IF NOT EXISTS", "an IF looks it up first", `IF ${lookup} IS NULL`)}\n`;
}

/** Whether an index may be filtered by the condition: columns compared with constants, joined by AND. */
function isSimpleFilter(wrapped: nodes.ExpressionNode): boolean {
  const node = bare(wrapped);
  if (node.kind === "logical") return node.operator === "and" && node.items.every(isSimpleFilter);
  if (node.kind === "unary") return bare(node.operand).kind === "column";
  if (node.kind !== "binary") return node.kind === "column" || node.kind === "text";
  const isComparison = isOneOf(node.operator, "eq", "ne", "lt", "le", "gt", "ge", "is", "isNot", "in");
  return isComparison && bare(node.left).kind === "column" && sourcesIn([node.right]).length === 0;
}

// https://learn.microsoft.com/sql/t-sql/statements/create-index-transact-sql
function createIndex(index: nodes.IndexDefinition, conditional: boolean, c: Compiler): string {
  const keys = index.expressions.map((key) => bare(unordered(key)));
  let sql = DDL.createIndex({ name: "createIndex", index: { ...index, using: null } }, false, c);
  if (index.using) sql = differs(c, "index method", `ignores the method ${index.using}, and builds a B-tree.`, sql);
  if (keys.some((key) => key.kind !== "column" && key.kind !== "text"))
    sql = unsupported(c, "index on an expression", "Add a computed column, and index that.", sql);
  if (keys.some((key) => key.kind === "column" && key.definition && isLarge(key.definition, c))) sql = largeKey(sql, c);
  if (index.where && !isSimpleFilter(index.where)) {
    const rule =
      "filters an index only by comparisons of a column with constants, joined by AND. Simplify the condition.";
    sql = rejects(c, "condition of an index", rule, sql);
  }
  if (index.unique && !index.where && keys.some((key) => key.kind === "column" && key.definition?.nullable))
    sql = equalNulls(sql, c);
  if (!conditional) return sql;
  const name = c.rules.syntax.stringLiteral(c.names.fitted(index.name));
  return unlessFound(`INDEXPROPERTY(${objectId(index.table, c)}, ${name}, 'IndexID')`, c) + sql;
}

// It is tied to a unique index of one column, by name.
// https://learn.microsoft.com/sql/t-sql/statements/create-fulltext-index-transact-sql
function fullTextIndex(table: nodes.TableNode, c: Compiler): string[] {
  if (table.fullText.length === 0) return [];
  if (table.primaryKey.length !== 1)
    throw new CompileError(`SQL Server needs a primary key of one column for the full-text index of "${table.name}".`);
  const name = c.sourceName(table);
  const key = c.quote(c.names.fitted(`${table.name}_fts_key`));
  return [
    "IF NOT EXISTS (SELECT 1 FROM sys.fulltext_catalogs WHERE name = 'aludel') CREATE FULLTEXT CATALOG aludel",
    `CREATE UNIQUE INDEX ${key} ON ${name} (${columnList(table.primaryKey, c)})`,
    `CREATE FULLTEXT INDEX ON ${name} (${columnList(table.fullText, c)}) KEY INDEX ${key} ON aludel`,
  ];
}

export function ddlRules(): RuleDifferences {
  return {
    clauses: { columnDefinition: renderColumn, foreignKey },
    ddl: {
      createTable: (action, conditional, c) =>
        (conditional ? unlessFound(objectId(action.table, c), c) : "") + DDL.createTable(action, false, c),
      createIndex: ({ index }, conditional, c) => createIndex(index, conditional, c),
      // https://learn.microsoft.com/sql/t-sql/statements/drop-index-transact-sql
      dropIndex: ({ index }, conditional, c) =>
        `DROP INDEX ${conditional ? "IF EXISTS " : ""}${indexName(index, c)} ON ${c.sourceName(index.table)}`,
    },
    schema: {
      afterCreate: fullTextIndex,
      includesInIndexes: true,
      collations: { NOCASE: "Latin1_General_100_CI_AS", BINARY: "Latin1_General_100_BIN2", areKeywords: true },
      sharedNames: { primaryKey: "tables", unique: "tables", check: "tables", foreignKey: "tables" },
    },
    // https://learn.microsoft.com/sql/t-sql/data-types/data-types-transact-sql
    types: {
      double: "DOUBLE PRECISION",
      numeric: fixedNumeric,
      string: varchar,
      text: "VARCHAR(max)",
      uuid: "UNIQUEIDENTIFIER",
      boolean: "BIT",
      dateTime: ({ timezone }) => (timezone ? "DATETIMEOFFSET" : "DATETIME"),
      json: "NVARCHAR(max)",
      jsonb: "NVARCHAR(max)",
      binary: "VARBINARY(max)",
      tsvector: undefined,
      hstore: undefined,
      array: undefined,
    },
  };
}
