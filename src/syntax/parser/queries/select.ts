import type {
  ConnectBy,
  Expression,
  GroupBy,
  Grouping,
  QualifiedName,
  Select,
  SelectItem,
  Source,
} from "../../tree/index.js";
import { type Cursor, type Draft, NONE } from "../cursor.js";
import { stringText } from "../expressions/literals.js";
import { operand, star } from "../expressions/operands.js";
import { expression, expressionAfter } from "../expressions/operators.js";
import { window } from "../expressions/windows.js";
import { words } from "../grammar.js";
import { alias, atName, name, nameOf, prefixAlias, tableName } from "../names.js";
import { top } from "./limits.js";
import { opaqueClause } from "./queries.js";
import { skipSample } from "./samples.js";
import { sources } from "./sources.js";

const MODIFIERS = words(`HIGH_PRIORITY STRAIGHT_JOIN SQL_SMALL_RESULT SQL_BIG_RESULT SQL_BUFFER_RESULT SQL_CACHE
  SQL_NO_CACHE SQL_CALC_FOUND_ROWS`);
const FILE_FORMAT = words("CHARACTER SET FIELDS COLUMNS LINES TERMINATED OPTIONALLY ENCLOSED ESCAPED STARTING BY");

function newSelect(start: number): Draft<Select> {
  return {
    kind: "select",
    with: null,
    distinct: false,
    distinctOn: NONE,
    items: NONE,
    into: null,
    from: NONE,
    where: null,
    connectBy: null,
    groupBy: null,
    having: null,
    windows: NONE,
    qualify: null,
    orderBy: NONE,
    limit: null,
    locks: NONE,
    hints: NONE,
    opaqueClauses: NONE,
    start,
    end: start,
  };
}

/** A `SELECT *` that the text implies. */
export function selectAll(from: readonly Source[], start: number, end: number): Draft<Select> {
  const all: Expression = { kind: "star", qualifiers: NONE, exclude: NONE, replace: NONE, start, end: start };
  return { ...newSelect(start), items: [{ expression: all, alias: null, start, end: start }], from, end };
}

export function select(p: Cursor): Select {
  const { start } = p;
  const isBracketed = p.previousKey === "(";
  const node = p.accept("FROM") ? selectAll(sources(p), start, start) : newSelect(start);
  if (p.accept("SELECT")) selectList(p, node, isBracketed);
  if (p.at("INTO") || p.at("BULK")) {
    const intoStart = p.start;
    const isBulk = p.acceptAll("BULK", "COLLECT");
    p.expect("INTO");
    node.into = selectInto(p);
    if (isBulk || !node.into) node.opaqueClauses = [opaqueClause(p, intoStart)];
  }
  if (node.from === NONE && p.accept("FROM")) node.from = withoutDual(p, sources(p));
  node.where = expressionAfter(p, "WHERE");
  if (p.at("START") || p.at("CONNECT")) node.connectBy = connectBy(p);
  // Oracle also takes HAVING before GROUP BY.
  node.having = expressionAfter(p, "HAVING");
  if (p.at("GROUP")) node.groupBy = groupBy(p);
  node.having ??= expressionAfter(p, "HAVING");
  if (p.accept("WINDOW")) node.windows = p.list(namedWindow);
  if (p.at("QUALIFY") && p.has("qualify")) node.qualify = expressionAfter(p, "QUALIFY");
  const sampleStart = p.start;
  if (p.at("USING") && p.peek() === "SAMPLE") {
    p.require("usingSample");
    p.acceptAll("USING", "SAMPLE");
    skipSample(p);
    node.opaqueClauses = [opaqueClause(p, sampleStart)];
  }
  node.end = p.end;
  return node;
}

function selectList(p: Cursor, node: Draft<Select>, isBracketed: boolean): void {
  const hints: string[] = [];
  for (;;) {
    if (p.at("DISTINCT") || p.at("UNIQUE") || p.at("DISTINCTROW")) node.distinct = true;
    else if (p.has("selectModifiers") && MODIFIERS.has(p.key)) node.hints = hints;
    else if (!p.at("ALL")) break;
    if (MODIFIERS.has(p.key)) hints.push(p.key);
    p.advance();
  }
  if (node.distinct && p.at("ON")) {
    p.require("distinctOn");
    p.advance();
    node.distinctOn = p.bracketedList(expression);
  }
  node.limit = top(p);
  // PostgreSQL's `EXISTS (SELECT FROM t)`. Anywhere else a missing list is far more likely a mistake.
  const isEmpty = p.at("FROM") && p.has("emptySelect") && isBracketed;
  node.items = isEmpty ? NONE : p.list(selectItem);
}

export function selectItem(p: Cursor): SelectItem {
  const { start } = p;
  if (p.at("*")) return { expression: star(p, NONE, start), alias: null, start, end: p.end };
  const prefix = prefixAlias(p);
  if (prefix) return { expression: expression(p), alias: prefix, start, end: p.end };
  if (p.has("aliasFirst") && (atName(p) || p.atKind("string")) && p.peek() === "=") {
    const label = nameOf(p.take());
    p.advance();
    return { expression: expression(p), alias: label, start, end: p.end };
  }
  if (p.has("aliasFirst") && p.atKind("placeholder") && p.peek() === "=") {
    // It assigns to a variable, and compares nothing.
    expression(p);
    return { expression: { kind: "opaque", text: p.since(start), start, end: p.end }, alias: null, start, end: p.end };
  }
  const value = expression(p);
  return { expression: value, alias: value.kind === "star" ? null : alias(p), start, end: p.end };
}

/** Reads from after INTO. Null for variables and files. */
export function selectInto(p: Cursor): QualifiedName | null {
  if ((p.at("OUTFILE") || p.at("DUMPFILE")) && p.peekToken().kind === "string") {
    p.advance();
    stringText(p);
    while (FILE_FORMAT.has(p.key) || p.atKind("string") || p.previousKey === "SET") p.advance();
    return null;
  }
  const hasKind = p.acceptOne("TEMPORARY", "TEMP", "UNLOGGED") !== null;
  p.accept("TABLE");
  if (atName(p) && p.peek() !== ",") {
    const table = tableName(p);
    return hasKind ? null : table;
  }
  p.list(operand);
  return null;
}

function withoutDual(p: Cursor, from: readonly Source[]): readonly Source[] {
  const only = from[0]!;
  if (from.length > 1 || only.kind !== "table" || only.alias || !p.has("dual")) return from;
  const { name: table, qualifiers } = only.table;
  const isDual = table.text.toUpperCase() === "DUAL" && !table.quoted;
  return isDual && qualifiers.every(({ text }) => text.toUpperCase() === "SYS") ? NONE : from;
}

function connectBy(p: Cursor): ConnectBy {
  const { start } = p;
  p.require("connectBy");
  let startWith = p.acceptAll("START", "WITH") ? expression(p) : null;
  p.expect("CONNECT");
  p.expect("BY");
  const noCycle = p.accept("NOCYCLE");
  const condition = expression(p);
  startWith ??= p.acceptAll("START", "WITH") ? expression(p) : null;
  return { condition, startWith, noCycle, orderSiblings: false, start, end: p.end };
}

function groupBy(p: Cursor): GroupBy {
  const { start } = p.take();
  p.expect("BY");
  if (p.at("ALL")) {
    p.require("byAll");
    return { items: NONE, all: true, start, end: p.take().end };
  }
  const itemsStart = p.start;
  const items = p.list(groupingItem);
  if (!p.at("WITH") || (p.peek() !== "ROLLUP" && p.peek() !== "CUBE")) return { items, all: false, start, end: p.end };
  p.require("withRollup");
  p.advance();
  const operator = p.expectOne("ROLLUP", "CUBE");
  return {
    items: [{ kind: "grouping", operator, items, start: itemsStart, end: p.end }],
    all: false,
    start,
    end: p.end,
  };
}

function groupingItem(p: Cursor): Expression | Grouping {
  const { start } = p;
  if (p.at("(") && p.acceptAll("(", ")")) return { kind: "row", items: NONE, start, end: p.end };
  let operator: Grouping["operator"];
  if ((p.at("ROLLUP") || p.at("CUBE")) && p.peek() === "(") operator = p.expectOne("ROLLUP", "CUBE");
  else if (p.at("GROUPING") && p.acceptAll("GROUPING", "SETS")) operator = "GROUPING SETS";
  else return expression(p);
  return { kind: "grouping", operator, items: p.bracketedList(groupingItem), start, end: p.end };
}

function namedWindow(p: Cursor): Select["windows"][number] {
  const windowName = name(p, "a window's name");
  p.expect("AS");
  if (!p.at("(")) p.expected('"("');
  return { name: windowName, window: window(p) };
}
