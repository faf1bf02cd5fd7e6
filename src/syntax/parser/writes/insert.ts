import type { Expression, Insert, Name, OnConflict, Query, With } from "../../tree/index.js";
import { type Cursor, NONE } from "../cursor.js";
import { indexColumn } from "../definitions/indexes.js";
import { expressionAfter } from "../expressions/operators.js";
import { alias, name, optionalColumnNames } from "../names.js";
import { top } from "../queries/limits.js";
import { atQuery, query, queryFrom, values, valuesOf } from "../queries/queries.js";
import { tableSource } from "../queries/sources.js";
import { assignments, conflictResolution, endWrite, keepOpaque, output, startWrite, targetColumn } from "./clauses.js";

export function insert(p: Cursor, tables: With | null): Insert {
  const isReplace = p.at("REPLACE");
  if (isReplace) p.require("replace");
  const clauses = startWrite(p, tables);
  const or = conflictResolution(p) ?? (isReplace ? "REPLACE" : null);
  const first = top(p);
  if (first) keepOpaque(p, clauses, first.start);
  p.accept("INTO");
  let target = tableSource(p, false);
  const { start } = p;
  if (p.at("PARTITION") && p.peek() === "(") {
    p.advance();
    p.skip();
    keepOpaque(p, clauses, start);
  }
  if (!p.at("VALUE") && !p.at("OVERRIDING")) target = { ...target, alias: alias(p), end: p.end };
  const byStart = p.start;
  const byName = p.has("byName") && p.accept("BY") && p.expectOne("NAME", "POSITION") === "NAME";
  let columns = insertColumns(p);
  const overriding = overridingClause(p);
  output(p, clauses);
  let source: Query | null;
  if (p.at("SET")) {
    p.require("insertSet");
    const { start: setStart } = p.take();
    const set = assignments(p);
    columns = set.map((each) => each.columns[0]!.name);
    source = valuesOf([set.map((each) => each.value)], setStart, p.end);
  } else source = insertSource(p);
  if (byName) {
    columns = resultNames(source);
    if (columns.length === 0) keepOpaque(p, clauses, byStart);
  }
  const rowAlias = p.accept("AS") ? { name: name(p), columns: optionalColumnNames(p) } : null;
  const onConflict: OnConflict[] = [];
  while (p.at("ON")) onConflict.push(p.peek() === "DUPLICATE" ? onDuplicateKey(p) : conflictClause(p));
  return { kind: "insert", or, target, columns, overriding, source, rowAlias, onConflict, ...endWrite(p, clauses) };
}

/** The names of a query's columns, or none unless the text shows them all. */
function resultNames(source: Query | null): readonly Name[] {
  if (source?.kind !== "select") return NONE;
  const names = source.items.flatMap(
    ({ alias: label, expression }) => label ?? (expression.kind === "column" ? expression.name : []),
  );
  return names.length === source.items.length ? names : NONE;
}

export function insertColumns(p: Cursor): readonly Name[] {
  if (!p.at("(") || ["SELECT", "WITH", "VALUES", "FROM", "("].includes(p.peek()) || p.acceptAll("(", ")")) return NONE;
  return p.bracketedList(() => targetColumn(p).name);
}

export function overridingClause(p: Cursor): Insert["overriding"] {
  if (!p.accept("OVERRIDING")) return null;
  const whose = p.expectOne("SYSTEM", "USER");
  p.expect("VALUE");
  return whose;
}

function insertSource(p: Cursor): Query | null {
  const { start } = p;
  if (p.acceptAll("DEFAULT", "VALUES")) return null;
  if (!p.acceptOne("VALUES", "VALUE")) return atQuery(p) || p.at("(") ? query(p) : p.expected("VALUES or SELECT");
  if (p.acceptAll("(", ")")) return null;
  if (!p.skipsRows || !p.at("(")) return queryFrom(p, values(p, start), start);
  do p.skipBrackets();
  while (p.accept(","));
  return queryFrom(p, valuesOf(NONE, start, p.end), start);
}

function onDuplicateKey(p: Cursor): OnConflict {
  const { start } = p;
  p.require("onDuplicateKey");
  for (const word of ["ON", "DUPLICATE", "KEY", "UPDATE"]) p.expect(word);
  p.inDuplicateKey = true;
  const set = assignments(p);
  p.inDuplicateKey = false;
  return { target: NONE, targetWhere: null, constraint: null, set, where: null, start, end: p.end };
}

function conflictTarget(p: Cursor): Expression {
  const { expression, collation, start, end } = indexColumn(p);
  return collation ? { kind: "collate", operand: expression, collation, start, end } : expression;
}

function conflictClause(p: Cursor): OnConflict {
  const { start } = p.take();
  if (p.at("CONFLICT")) p.require("onConflict");
  p.expect(p.has("onConflict") ? "CONFLICT" : "DUPLICATE");
  const constraint = p.acceptAll("ON", "CONSTRAINT") ? name(p) : null;
  const target = p.at("(") ? p.bracketedList(conflictTarget) : NONE;
  const targetWhere = expressionAfter(p, "WHERE");
  p.expect("DO");
  if (p.expectOne("NOTHING", "UPDATE") === "NOTHING") {
    return { target, targetWhere, constraint, set: NONE, where: null, start, end: p.end };
  }
  p.expect("SET");
  return {
    target,
    targetWhere,
    constraint,
    set: assignments(p),
    where: expressionAfter(p, "WHERE"),
    start,
    end: p.end,
  };
}
