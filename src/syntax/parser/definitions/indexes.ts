import type { CreateIndex, Expression, IndexColumn, IndexDefinition, Name, Option } from "../../tree/index.js";
import { type Cursor, type Draft, NONE } from "../cursor.js";
import { expression } from "../expressions/operators.js";
import { direction, nullsPlace } from "../expressions/windows.js";
import { words } from "../grammar.js";
import { anyName, atName, columnNames, name, qualifiedName, tableName } from "../names.js";
import { flag, ifNotExists, option } from "./options.js";

const AFTER_INDEX_COLUMN = words("ASC DESC NULLS AUTOINCREMENT WITHOUT WITH");
export const INDEX_KINDS = words("UNIQUE FULLTEXT SPATIAL BITMAP COLUMNSTORE CLUSTERED NONCLUSTERED VECTOR");

function columnCalled(column: Name): Expression {
  return { kind: "column", qualifiers: NONE, name: column, outerJoin: false, start: column.start, end: column.end };
}

export function plainIndexColumn(column: Name, order: IndexColumn["direction"] = null): IndexColumn {
  const { start, end } = column;
  const expression = columnCalled(column);
  return {
    expression,
    prefixLength: null,
    collation: null,
    operatorClass: null,
    direction: order,
    nulls: null,
    start,
    end,
  };
}

export function indexColumn(p: Cursor): IndexColumn {
  const { start } = p;
  let value: Expression;
  let prefixLength: number | null = null;
  let collation: Name | null = null;
  if (p.has("prefixIndexes") && !p.at("(")) {
    value = columnCalled(anyName(p));
    if (p.at("("))
      prefixLength = Number(p.bracketed(() => (p.atKind("number") ? p.take().text : p.expected("a length"))));
  } else value = expression(p);
  if (value.kind === "collate") ({ collation, operand: value } = value);
  // SQLite takes a string here for the name of a column.
  if (value.kind === "string" && p.has("stringNames")) {
    value = columnCalled({ text: value.value, quoted: true, start: value.start, end: value.end });
  }
  const hasClass = p.has("typedLiterals") && atName(p) && !AFTER_INDEX_COLUMN.has(p.key);
  const operatorClass = hasClass ? qualifiedName(p) : null;
  if (operatorClass && p.at("(")) p.skip();
  const order = direction(p);
  return {
    expression: value,
    prefixLength,
    collation,
    operatorClass,
    direction: order,
    nulls: nullsPlace(p),
    start,
    end: p.end,
  };
}

type IndexDraft = Draft<IndexDefinition> & { options: Option[] };

function newIndex(start: number): IndexDraft {
  return {
    name: null,
    unique: false,
    method: null,
    columns: NONE,
    include: NONE,
    where: null,
    options: [],
    start,
    end: start,
  };
}

function indexKinds(p: Cursor, index: IndexDraft): void {
  while (INDEX_KINDS.has(p.key)) {
    const { start } = p;
    const kind = p.takeKey();
    if (kind === "UNIQUE") index.unique = true;
    else if (kind.endsWith("CLUSTERED")) index.options.push(flag(p, kind, start));
    else index.method = kind;
  }
}

function indexMethod(p: Cursor, index: IndexDraft): boolean {
  if (!p.accept("USING")) return false;
  index.method = anyName(p).text.toUpperCase();
  return true;
}

function indexBody(p: Cursor, index: IndexDraft): void {
  indexMethod(p, index);
  if (p.at("(") || index.method !== "COLUMNSTORE") index.columns = p.bracketedList(indexColumn);
  for (;;) {
    if (p.accept("INCLUDE")) index.include = columnNames(p);
    else if (p.accept("WHERE")) index.where = expression(p);
    else if (!indexMethod(p, index) && !option(p, index.options)) break;
  }
  index.end = p.end;
}

export function atInlineIndex(p: Cursor): boolean {
  return p.has("inlineIndexes") && (p.at("KEY") || p.at("INDEX") || p.at("FULLTEXT") || p.at("SPATIAL"));
}

export function inlineIndex(p: Cursor): IndexDefinition {
  const index = newIndex(p.start);
  indexKinds(p, index);
  p.acceptOne("KEY", "INDEX");
  ifNotExists(p);
  if (!p.at("(") && !p.at("USING")) index.name = name(p);
  indexKinds(p, index);
  indexBody(p, index);
  return index;
}

/** Reads from after CREATE. */
export function createIndex(p: Cursor, start: number): CreateIndex {
  const index = newIndex(start);
  indexKinds(p, index);
  p.expect("INDEX");
  const optionStart = p.start;
  if (p.accept("CONCURRENTLY")) index.options.push(flag(p, "CONCURRENTLY", optionStart));
  const isOptional = ifNotExists(p);
  const indexName = p.at("ON") ? null : qualifiedName(p, "an index's name");
  index.name = indexName?.name ?? null;
  indexMethod(p, index);
  p.expect("ON");
  if (p.has("only")) p.accept("ONLY");
  let table = tableName(p);
  // SQLite writes the schema before the index, and not before the table.
  if (indexName && table.qualifiers.length === 0) table = { ...table, qualifiers: indexName.qualifiers };
  indexBody(p, index);
  return { kind: "createIndex", table, ifNotExists: isOptional, ...index };
}
