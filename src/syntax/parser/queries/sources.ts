// What follows FROM: tables, subqueries, functions and joins.
import type { DataType, Expression, Join, Name, QualifiedName, Source, TableSource } from "../../tree/index.js";
import { type Cursor, NONE } from "../cursor.js";
import { call } from "../expressions/calls.js";
import { operand } from "../expressions/operands.js";
import { expressionAfter, valueExpression } from "../expressions/operators.js";
import { words } from "../grammar.js";
import { alias, columnName, columnNames, prefixAlias, qualifiedFrom, tableName } from "../names.js";
import { dataType } from "../types.js";
import { atQuery, atQueryContinuation, query, queryFrom } from "./queries.js";
import { skipSample } from "./samples.js";
import { selectAll } from "./select.js";

const JOIN_WORDS = words("JOIN INNER LEFT RIGHT FULL CROSS NATURAL OUTER STRAIGHT_JOIN");
const OTHER_JOINS = words("SEMI ANTI ASOF POSITIONAL");
const OPAQUE_FUNCTIONS = words(
  "JSON_TABLE XMLTABLE OPENROWSET OPENQUERY OPENXML CONTAINSTABLE FREETEXTTABLE CHANGETABLE",
);
const FILE_NAME = /\.(csv|tsv|json|parquet)\b/i;
const LOCK_HINTS = words("NOLOCK READUNCOMMITTED UPDLOCK HOLDLOCK ROWLOCK TABLOCK TABLOCKX XLOCK READPAST");

export function sources(p: Cursor): Source[] {
  const outer = p.enter();
  const { start } = p;
  let list = [source(p)];
  while (p.acceptComma()) {
    const rightStart = p.start;
    const right = singleSource(p);
    if (p.has("commaJoins") && (JOIN_WORDS.has(p.key) || atJoinCondition(p))) {
      // What is joined next can see every table before it.
      const left = crossJoined(p, list);
      list = [joins(p, joinCondition(p, "CROSS", false, left, right, start), start)];
    } else list.push(joins(p, right, rightStart));
  }
  p.leave(outer);
  return list;
}

export function crossJoined(p: Cursor, list: readonly Source[]): Source {
  return list.reduce((left, right) => {
    p.deepen();
    return {
      kind: "join",
      type: "CROSS",
      natural: false,
      left,
      right,
      on: null,
      using: NONE,
      start: left.start,
      end: right.end,
    };
  });
}

export function source(p: Cursor): Source {
  const { start } = p;
  return joins(p, singleSource(p), start);
}

function joins(p: Cursor, first: Source, start: number): Source {
  let left = first;
  while (JOIN_WORDS.has(p.key) || atOtherJoin(p)) {
    p.deepen();
    left = atOtherJoin(p) ? otherJoin(p, left, start) : join(p, left, start);
  }
  return left;
}

function atOtherJoin(p: Cursor): boolean {
  return OTHER_JOINS.has(p.at("NATURAL") ? p.peek() : p.key) && (p.has("semiJoins") || p.peek() === "JOIN");
}

function otherJoin(p: Cursor, left: Source, start: number): Source {
  p.require("semiJoins");
  const natural = p.accept("NATURAL");
  const type = p.expectOne("SEMI", "ANTI", "ASOF", "POSITIONAL");
  if (type === "ASOF") while (!p.at("JOIN") && (JOIN_WORDS.has(p.key) || OTHER_JOINS.has(p.key))) p.advance();
  p.expect("JOIN");
  const right = singleSource(p);
  const needsCondition = !natural && type !== "POSITIONAL";
  if (needsCondition && !atJoinCondition(p)) p.expected("ON or USING");
  if (needsCondition && type !== "ASOF") return joinCondition(p, type, false, left, right, start);
  if (needsCondition) joinCondition(p, "INNER", false, left, right, start);
  return opaqueSource(p, start);
}

function join(p: Cursor, left: Source, start: number): Join {
  if ((p.at("CROSS") || p.at("OUTER")) && p.peek() === "APPLY") {
    const type = p.takeKey() === "CROSS" ? "CROSS" : "LEFT";
    p.require("apply");
    p.advance();
    const right = singleSource(p, true);
    return { kind: "join", type, natural: false, left, right, on: null, using: NONE, start, end: p.end };
  }
  const natural = p.accept("NATURAL");
  const type = p.acceptOne("INNER", "LEFT", "RIGHT", "FULL", "CROSS") ?? "INNER";
  const isOuter = type !== "INNER" && type !== "CROSS";
  if (isOuter) p.accept("OUTER");
  if (p.has("tableHints")) p.acceptOne("LOOP", "HASH", "MERGE", "REMOTE");
  if (!p.accept("STRAIGHT_JOIN")) p.expect("JOIN");
  const needsCondition = !natural && type !== "CROSS" && !p.has(isOuter ? "outerJoinWithoutOn" : "innerJoinWithoutOn");
  const outer = p.enter();
  // In `a JOIN b JOIN c ON x ON y`, the first join waits for its condition.
  const right = needsCondition ? source(p) : singleSource(p);
  p.leave(outer);
  if (needsCondition && !atJoinCondition(p)) p.expected("ON or USING");
  if (natural || (type === "CROSS" && !p.has("innerJoinWithoutOn"))) {
    return { kind: "join", type, natural, left, right, on: null, using: NONE, start, end: p.end };
  }
  return joinCondition(p, type, natural, left, right, start);
}

function atJoinCondition(p: Cursor): boolean {
  if (!p.at("ON")) return p.at("USING");
  const next = p.peek();
  return !(next === "DUPLICATE" && p.peek(2) === "KEY") && !(next === "CONFLICT" && ["(", "DO"].includes(p.peek(2)));
}

function joinCondition(
  p: Cursor,
  written: Join["type"],
  natural: boolean,
  left: Source,
  right: Source,
  start: number,
): Join {
  const hasCondition = atJoinCondition(p);
  const on = hasCondition ? expressionAfter(p, "ON") : null;
  const using = !on && p.accept("USING") ? columnNames(p) : NONE;
  const type = written === "CROSS" && hasCondition ? "INNER" : written;
  return { kind: "join", type, natural, left, right, on, using, start, end: p.end };
}

function singleSource(p: Cursor, isApplied = false): Source {
  const { start } = p;
  const prefix = prefixAlias(p);
  const lateral = (p.at("LATERAL") && p.has("lateral") && p.accept("LATERAL")) || isApplied;
  let node = p.at("(") ? bracketedSource(p, lateral, start) : namedSource(p, lateral, start);
  while (p.atKind("word") && skipSuffix(p)) node = opaqueSource(p, start);
  return prefix && node.kind !== "join" ? { ...node, alias: prefix } : node;
}

/** Clauses after a source that change its rows, and for which there are no nodes. */
function skipSuffix(p: Cursor): boolean {
  const { key } = p;
  if (key === "PIVOT" || key === "UNPIVOT" || key === "MATCH_RECOGNIZE") {
    p.advance();
    if (p.acceptOne("INCLUDE", "EXCLUDE")) p.expect("NULLS");
    p.accept("XML");
  } else if (key === "TABLESAMPLE" && p.has("usingSample")) {
    p.advance();
    skipSample(p);
    return true;
  } else if (key === "TABLESAMPLE" || (key === "SAMPLE" && p.has("sample") && ["(", "BLOCK"].includes(p.peek()))) {
    p.advance();
    if (p.atKind("word")) p.advance();
    if (p.peek(3) === "REPEATABLE" || p.peek(3) === "SEED" || p.peek(4) === "REPEATABLE") {
      p.skipBrackets();
      p.advance();
    }
  } else if ((key === "PARTITION" || key === "SUBPARTITION") && p.peek() === "(") p.advance();
  else if (key === "AS" || key === "FOR") return skipPointInTime(p);
  else return false;
  p.skipBrackets();
  return true;
}

function skipPointInTime(p: Cursor): boolean {
  if (p.acceptAll("AS", "OF", "SCN") || p.acceptAll("AS", "OF", "TIMESTAMP")) valueExpression(p);
  else if (!p.acceptAll("FOR", "SYSTEM_TIME")) return false;
  else if (p.acceptAll("CONTAINED", "IN")) p.skipBrackets();
  else if (!p.accept("ALL")) {
    if (!p.acceptAll("AS", "OF")) {
      p.expectOne("FROM", "BETWEEN");
      valueExpression(p);
      p.expectOne("TO", "AND");
    }
    valueExpression(p);
  }
  return true;
}

function opaqueSource(p: Cursor, start: number): Source {
  const text = p.since(start);
  const label = alias(p);
  return { kind: "opaque", text, alias: label, columns: aliasColumns(p, label), start, end: p.end };
}

function aliasColumns(p: Cursor, label: Name | null): readonly Name[] {
  return label && p.at("(") && p.peek() !== "SELECT" ? columnNames(p) : NONE;
}

function bracketedSource(p: Cursor, lateral: boolean, start: number): Source {
  p.open();
  const innerStart = p.start;
  let body = atQuery(p) ? query(p) : null;
  if (!body) {
    const inner = crossJoined(p, sources(p));
    // That `((SELECT 1) UNION …)` is a query shows only after its first operand.
    if (inner.kind === "derived" && !inner.alias) {
      body = atQueryContinuation(p) ? queryFrom(p, inner.query, innerStart) : inner.query;
    } else {
      const innerEnd = p.end;
      p.close();
      const label = alias(p);
      if (!label) return inner;
      const all = selectAll([inner], innerStart, innerEnd);
      return { kind: "derived", query: all, lateral, alias: label, columns: aliasColumns(p, label), start, end: p.end };
    }
  }
  p.close();
  const label = alias(p);
  return { kind: "derived", query: body, lateral, alias: label, columns: aliasColumns(p, label), start, end: p.end };
}

function namedSource(p: Cursor, lateral: boolean, start: number): Source {
  if (p.at("TABLE") && p.peek() === "(") {
    p.advance();
    return functionSource(p, p.bracketed(operand), lateral, start);
  }
  if (p.atKind("string") && FILE_NAME.test(p.token.text) && !p.has("stringNames")) p.require("fileSources");
  if (p.atKind("placeholder") || (p.atKind("string") && p.has("fileSources"))) p.advance();
  else if (p.at("ROWS") && p.acceptAll("ROWS", "FROM")) {
    p.skipBrackets();
    p.acceptAll("WITH", "ORDINALITY");
  } else if (OPAQUE_FUNCTIONS.has(p.key) && p.peek() === "(") {
    p.advance();
    p.skip();
    if (p.at("WITH") && p.peek() === "(" && p.accept("WITH")) p.skip();
  } else {
    const only = acceptOnly(p);
    const table = tableName(p);
    if (p.at("(") && !LOCK_HINTS.has(p.peek())) {
      return functionSource(p, call(p, table.qualifiers, table.name, table.start), lateral, start);
    }
    if (p.accept("@")) tableName(p);
    else if (!p.atKind("word") || !skipSuffix(p)) return namedTable(p, table, only, start, true);
  }
  return opaqueSource(p, start);
}

function functionSource(p: Cursor, value: Expression, lateral: boolean, start: number): Source {
  // SQL Server's `OPENJSON(…) WITH (a int)`
  const hasSchema = p.at("WITH") && p.peek() === "(" && p.accept("WITH");
  if (hasSchema) p.skip();
  const withOrdinality = p.acceptAll("WITH", "ORDINALITY");
  if (hasSchema || value.kind !== "call") return opaqueSource(p, start);
  const label = p.at("AS") && p.peek() === "(" && p.accept("AS") ? null : alias(p);
  const columnTypes: DataType[] = [];
  const typedColumn = (): Name => {
    const column = columnName(p);
    if (!p.at(",") && !p.at(")")) columnTypes.push(dataType(p));
    return column;
  };
  const columns = p.at("(") ? p.bracketedList(typedColumn) : NONE;
  return {
    kind: "function",
    call: value,
    lateral,
    withOrdinality,
    alias: label,
    columns,
    columnTypes,
    start,
    end: p.end,
  };
}

function variableName(p: Cursor): Name {
  const { text, start, end } = p.take();
  return { text, quoted: false, start, end };
}

function acceptOnly(p: Cursor): boolean {
  return p.at("ONLY") && p.has("only") && p.accept("ONLY");
}

/** A table by its name, as a write's target is. After an INSERT's, a bracket opens the list of columns. */
export function tableSource(p: Cursor, takesAlias = true): TableSource {
  const { start } = p;
  const only = acceptOnly(p);
  const table = p.atKind("placeholder") && p.has("go") ? qualifiedFrom(p, variableName(p)) : tableName(p);
  if (takesAlias) return namedTable(p, table, only, start, false);
  return { kind: "table", table, alias: null, columns: NONE, hints: tableHints(p, only), start, end: p.end };
}

function namedTable(p: Cursor, table: QualifiedName, only: boolean, start: number, takesColumns: boolean): TableSource {
  // SQL Server's MERGE has its hints before the alias.
  const early = p.at("WITH") ? tableHints(p, only) : NONE;
  const label = alias(p);
  const columns = takesColumns && p.at("(") && !LOCK_HINTS.has(p.peek()) ? aliasColumns(p, label) : NONE;
  const hints = early.length > 0 ? early : tableHints(p, only);
  return { kind: "table", table, alias: label, columns, hints, start, end: p.end };
}

function tableHints(p: Cursor, only: boolean): readonly string[] {
  let hints: string[] | undefined = only ? ["ONLY"] : undefined;
  for (;;) {
    const { start, key } = p;
    if ((key === "WITH" && p.peek() === "(") || (key === "(" && LOCK_HINTS.has(p.peek()))) {
      p.require("tableHints");
      p.accept("WITH");
      hints ??= [];
      for (const hint of p.bracketedList(tableHint)) hints.push(hint);
      continue;
    }
    if ((key === "USE" || key === "FORCE" || key === "IGNORE") && (p.peek() === "INDEX" || p.peek() === "KEY")) {
      p.require("indexHints");
      p.advance();
      p.advance();
      if (p.accept("FOR") && p.expectOne("JOIN", "ORDER", "GROUP") !== "JOIN") p.expect("BY");
      p.skipBrackets();
    } else if (key === "INDEXED" && p.acceptAll("INDEXED", "BY")) tableName(p);
    else if (key !== "NOT" || !p.acceptAll("NOT", "INDEXED")) return hints ?? NONE;
    (hints ??= []).push(p.since(start));
  }
}

function tableHint(p: Cursor): string {
  const { start } = p;
  if (!p.atKind("word")) p.expected("a hint such as NOLOCK");
  while (!p.at(",") && !p.at(")") && !p.atStatementEnd()) p.skip();
  return p.since(start);
}
