// What is around a SELECT: WITH, set operations, and the clauses at the end.
import type {
  CommonTable,
  Expression,
  Lock,
  OpaqueClause,
  Query,
  SetOperation,
  Values,
  With,
} from "../../tree/index.js";
import { type Cursor, type Draft, NONE } from "../cursor.js";
import { valueOrDefault } from "../expressions/operands.js";
import { expression } from "../expressions/operators.js";
import { direction, nullsPlace, ordering } from "../expressions/windows.js";
import { words } from "../grammar.js";
import { name, optionalColumnNames, qualifiedName } from "../names.js";
import { write } from "../writes/writes.js";
import { limit } from "./limits.js";
import { atPercentLimit } from "./samples.js";
import { select, selectAll, selectInto } from "./select.js";
import { tableSource } from "./sources.js";

const OPAQUE_QUERIES = words("PIVOT UNPIVOT PIVOT_WIDER PIVOT_LONGER SUMMARIZE DESCRIBE SHOW");
const CONTINUATIONS = words("UNION INTERSECT EXCEPT MINUS ORDER LIMIT OFFSET FETCH FOR");

export function atQuery(p: Cursor): boolean {
  const { key } = p;
  if (key === "SELECT" || key === "WITH" || key === "TABLE") return key !== "TABLE" || p.peek() !== "(";
  if (key === "VALUES") return !p.inDuplicateKey && (p.peek() === "(" || p.peek() === "ROW");
  return key === "FROM" ? p.has("fromFirst") : p.has("pivotQueries") && OPAQUE_QUERIES.has(key);
}

export function atQueryContinuation(p: Cursor): boolean {
  return CONTINUATIONS.has(p.key);
}

export function query(p: Cursor): Query {
  return queryAfter(p, withClause(p));
}

export function queryAfter(p: Cursor, tables: With | null): Query {
  const outer = p.enter();
  const { start } = p;
  let body: Draft<Query> = queryFrom(p, queryOperand(p), start);
  if (tables) {
    if (body.with) body = enclosed(body);
    body.with = tables;
    body.start = tables.start;
    body.end = p.end;
  }
  p.leave(outer);
  return body;
}

/** Reads the rest of a query whose first operand has been read. */
export function queryFrom(p: Cursor, first: Query, start: number): Query {
  if (!p.atKind("word")) return first;
  const body = setOperations(p, first, start, false);
  return closingClauses(p, body, start);
}

function enclosed(inner: Query): Draft<Query> {
  const { start, end } = inner;
  return selectAll(
    [{ kind: "derived", query: inner, lateral: false, alias: null, columns: NONE, start, end }],
    start,
    end,
  );
}

function queryOperand(p: Cursor): Query {
  const { start } = p;
  if (p.at("SELECT") || (p.at("FROM") && p.has("fromFirst"))) return select(p);
  if (p.at("(")) return p.bracketed(query);
  if (p.accept("VALUES")) return values(p, start);
  if (p.accept("TABLE")) return selectAll([tableSource(p, false)], start, p.end);
  if (!p.has("pivotQueries") || !OPAQUE_QUERIES.has(p.key)) return p.expected("SELECT");
  while (!p.at(")") && !p.atStatementEnd()) p.skip();
  return { ...selectAll(NONE, start, p.end), opaqueClauses: [opaqueClause(p, start)] };
}

export function valuesOf(rows: Values["rows"], start: number, end: number): Values {
  return { kind: "values", rows, with: null, orderBy: NONE, limit: null, locks: NONE, start, end };
}

/** Reads from after the word VALUES. */
export function values(p: Cursor, start: number): Values {
  return valuesOf(p.list(row), start, p.end);
}

export function row(p: Cursor): readonly Expression[] {
  p.accept("ROW");
  return p.bracketedList(valueOrDefault);
}

function setOperatorAt(p: Cursor): SetOperation["operator"] | null {
  const { key } = p;
  if (key === "UNION" || key === "INTERSECT" || key === "EXCEPT") return key;
  return key === "MINUS" && p.has("minus") ? "EXCEPT" : null;
}

function setOperations(p: Cursor, first: Query, start: number, onlyIntersect: boolean): Query {
  let left = first;
  let run: (Draft<SetOperation> & { operands: Query[] }) | null = null;
  for (let operator = setOperatorAt(p); operator; operator = setOperatorAt(p)) {
    if (onlyIntersect && operator !== "INTERSECT") break;
    p.advance();
    const all = p.acceptOne("ALL", "DISTINCT") === "ALL";
    if (p.at("BY")) p.require("byName");
    const byName = operator === "UNION" && p.acceptAll("BY", "NAME");
    const rightStart = p.start;
    const outer = p.enter();
    let right = queryOperand(p);
    if (operator !== "INTERSECT" && p.has("intersectFirst")) right = setOperations(p, right, rightStart, true);
    p.leave(outer);
    if (run === null || run.operator !== operator || run.all !== all || (run.byName ?? false) !== byName) {
      p.deepen();
      const operands = [left];
      run = {
        kind: "setOperation",
        operator,
        all,
        ...(byName && { byName }),
        operands,
        with: null,
        orderBy: NONE,
        limit: null,
        locks: NONE,
        start,
        end: start,
      };
      left = run;
    }
    run.operands.push(right);
    run.end = p.end;
  }
  return left;
}

function closingClauses(p: Cursor, body: Query, start: number): Query {
  const bodyEnd = p.end;
  const isBracketed = body.end !== bodyEnd;
  const orderSiblings = p.at("ORDER") && p.peek() === "SIBLINGS";
  const orderBy = p.accept("ORDER") ? queryOrder(p) : NONE;
  let locks = lockClauses(p);
  const count = atPercentLimit(p) ? null : limit(p);
  if (locks === NONE) locks = lockClauses(p);
  const others = otherClauses(p);
  if (p.end === bodyEnd) return body;

  if (count && body.limit && !isBracketed) p.fail("A query cannot have both TOP and another limit", count);
  const overrides = orderBy.length > 0 ? body.limit || body.orderBy.length > 0 : count && body.limit;
  const needsSelect = others.opaqueClauses.length > 0 && body.kind !== "select";
  const result: Draft<Query> = (isBracketed && overrides) || needsSelect ? enclosed(body) : body;
  if (orderBy.length > 0) result.orderBy = orderBy;
  if (count) result.limit = count;
  if (locks.length > 0) result.locks = [...result.locks, ...locks];
  if (result.kind === "select") {
    if (orderSiblings && result.connectBy) result.connectBy = { ...result.connectBy, orderSiblings };
    if (others.hints.length > 0) result.hints = [...result.hints, ...others.hints];
    if (others.opaqueClauses.length > 0) result.opaqueClauses = [...result.opaqueClauses, ...others.opaqueClauses];
  }
  result.start = start;
  result.end = p.end;
  return result;
}

function queryOrder(p: Cursor): Query["orderBy"] {
  p.accept("SIBLINGS");
  p.expect("BY");
  if (!p.at("ALL")) return p.list(ordering);
  p.require("byAll");
  const { start, end } = p.take();
  const all: Expression = { kind: "star", qualifiers: NONE, exclude: NONE, replace: NONE, start, end };
  return [{ expression: all, direction: direction(p), nulls: nullsPlace(p), start, end: p.end }];
}

function lockStrength(p: Cursor): Lock["strength"] | null {
  if (!p.at("FOR")) return p.at("LOCK") && p.acceptAll("LOCK", "IN", "SHARE", "MODE") ? "SHARE" : null;
  const strengths = ["UPDATE", "SHARE", "NO KEY UPDATE", "KEY SHARE"] as const;
  return strengths.find((each) => p.acceptAll("FOR", ...each.split(" "))) ?? null;
}

function lockClauses(p: Cursor): readonly Lock[] {
  let locks: Lock[] | undefined;
  for (;;) {
    const { start } = p;
    const strength = lockStrength(p);
    if (!strength) return locks ?? NONE;
    const of = p.accept("OF") ? p.list(qualifiedName) : NONE;
    const wait = p.accept("NOWAIT") ? "NOWAIT" : p.acceptAll("SKIP", "LOCKED") ? "SKIP LOCKED" : null;
    const waitSeconds = p.accept("WAIT") ? wholeNumber(p) : null;
    (locks ??= []).push({ strength, of, wait, waitSeconds, start, end: p.end });
  }
}

export function wholeNumber(p: Cursor): number {
  return p.atKind("number") ? Number(p.take().text) : p.expected("a number");
}

export function opaqueClause(p: Cursor, start: number): OpaqueClause {
  return { text: p.since(start), start, end: p.end };
}

/** SQL Server's `OPTION (…)`. */
export function queryOptions(p: Cursor): readonly string[] {
  const { start } = p;
  if (!p.at("OPTION") || !p.has("queryOptions")) return NONE;
  p.advance();
  p.skipBrackets();
  return [p.since(start)];
}

function otherClauses(p: Cursor): { hints: readonly string[]; opaqueClauses: readonly OpaqueClause[] } {
  const { start } = p;
  if (p.acceptAll("FOR", "XML") || p.acceptAll("FOR", "JSON")) {
    p.list(() => {
      name(p, "a mode such as PATH");
      p.acceptOne("XSINIL", "ABSENT", "BASE64");
      if (p.at("(")) p.skip();
    });
  } else if (atPercentLimit(p)) {
    while (!p.at(")") && !p.atStatementEnd()) p.skip();
  } else if (p.accept("INTO")) selectInto(p);
  const opaqueClauses = p.start === start ? NONE : [opaqueClause(p, start)];
  if (p.at("FOR") && !p.acceptAll("FOR", "READ", "ONLY")) {
    p.advance();
    p.expected("UPDATE or SHARE");
  }
  return { opaqueClauses, hints: queryOptions(p) };
}

export function withClause(p: Cursor): With | null {
  const { start } = p;
  if (!p.accept("WITH")) return null;
  const recursive = p.at("RECURSIVE") && p.peek() !== "AS" && p.accept("RECURSIVE");
  return { recursive, tables: p.list(commonTable), start, end: p.end };
}

function commonTable(p: Cursor): CommonTable {
  const { start } = p;
  const tableName = name(p, "a name for the query");
  const columns = optionalColumnNames(p);
  p.expect("AS");
  const materialized = p.accept("MATERIALIZED") ? true : p.acceptAll("NOT", "MATERIALIZED") ? false : null;
  p.open();
  const tables = withClause(p);
  const body = write(p, tables) ?? queryAfter(p, tables);
  p.close();
  return { name: tableName, columns, materialized, query: body, opaqueClauses: searchAndCycle(p), start, end: p.end };
}

function searchAndCycle(p: Cursor): readonly OpaqueClause[] {
  const clauses: OpaqueClause[] = [];
  let { start } = p;
  if (p.accept("SEARCH")) {
    p.expectOne("DEPTH", "BREADTH");
    p.expect("FIRST");
    p.expect("BY");
    p.list(ordering);
    p.expect("SET");
    name(p);
    clauses.push(opaqueClause(p, start));
  }
  start = p.start;
  if (p.accept("CYCLE")) {
    p.list(name);
    if (p.expectOne("SET", "RESTRICT") === "SET") name(p);
    for (const word of ["TO", "DEFAULT", "USING"]) if (p.accept(word)) expression(p);
    clauses.push(opaqueClause(p, start));
  }
  return clauses;
}
