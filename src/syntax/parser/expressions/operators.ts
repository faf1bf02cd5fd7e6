// Operators, by precedence climbing over the dialect's table.
import type { Expression, Like } from "../../tree/index.js";
import { type Cursor, NONE } from "../cursor.js";
import { type Operator, words } from "../grammar.js";
import { collationName, qualifiedName } from "../names.js";
import { opaque } from "./literals.js";
import { bracketedItems, operand } from "./operands.js";

const NEGATABLE = words("IN BETWEEN LIKE ILIKE GLOB REGEXP RLIKE SIMILAR MATCH");
const OTHER_TESTS = words("JSON DOCUMENT NORMALIZED NFC NFD NFKC NFKD NAN INFINITE EMPTY OF");
const TEST_DETAILS = words("VALUE SCALAR ARRAY OBJECT STRICT LAX NORMALIZED TYPE");

export function expression(p: Cursor): Expression {
  return expressionFrom(p, 0);
}

export function expressions(p: Cursor): Expression[] {
  return p.list(expression);
}

/** The expression after a keyword, where that is written. */
export function expressionAfter(p: Cursor, keyword: string): Expression | null {
  return p.accept(keyword) ? expressionFrom(p, 0) : null;
}

/** An expression that ends before IN, NOT, IS and the like. */
export function valueExpression(p: Cursor): Expression {
  return expressionFrom(p, p.grammar.infix.get("IN")!.level + 1);
}

function expressionFrom(p: Cursor, lowestLevel: number): Expression {
  const outer = p.enter();
  const { start } = p;
  let left = prefixed(p);
  for (let operator = infixAt(p); operator && operator.level >= lowestLevel; operator = infixAt(p)) {
    p.deepen();
    left = infix(p, operator, left, start);
  }
  p.leave(outer);
  return left;
}

function prefixed(p: Cursor): Expression {
  const operator = p.grammar.prefix.get(p.key);
  if (!operator) return operand(p);
  const { start } = p.take();
  const value = expressionFrom(p, operator.level + 1);
  if (operator.meaning === "NOT") return { kind: "not", operand: value, start, end: p.end };
  return { kind: "unary", operator: operator.meaning, operand: value, start, end: p.end };
}

function infixAt(p: Cursor): Operator | undefined {
  const { key, grammar } = p;
  if (key === ",") return undefined;
  if (key === "NOT") {
    const next = p.peek();
    if (next === "NULL") return p.has("isAnything") ? grammar.infix.get("NOTNULL") : undefined;
    return NEGATABLE.has(next) ? grammar.infix.get(next) : undefined;
  }
  const operator = grammar.infix.get(key);
  return operator && continuesAsOperator(p) ? operator : undefined;
}

/** These words are operators only with the word after them, and otherwise aliases. */
function continuesAsOperator(p: Cursor): boolean {
  switch (p.key) {
    case "AT":
      return p.peek() === "TIME" || p.peek() === "LOCAL";
    case "MEMBER":
      return p.peek() === "OF";
    case "SOUNDS":
      return p.peek() === "LIKE";
    case "OPERATOR":
      return p.peek() === "(";
    default:
      return true;
  }
}

function infix(p: Cursor, { level, meaning }: Operator, left: Expression, start: number): Expression {
  const negated = p.accept("NOT");
  p.advance();
  switch (meaning) {
    case "AND":
    case "OR": {
      const operands = [left, expressionFrom(p, level + 1)];
      while (p.grammar.infix.get(p.key)?.meaning === meaning) {
        p.advance();
        operands.push(expressionFrom(p, level + 1));
      }
      return { kind: "logical", operator: meaning, operands, start, end: p.end };
    }
    case "IS":
      return is(p, level, left, start);
    case "ISNULL":
    case "NOTNULL":
      return { kind: "is", operand: left, negated: meaning === "NOTNULL", test: "NULL", start, end: p.end };
    case "<=>":
      return { kind: "distinctFrom", left, right: expressionFrom(p, level + 1), negated: true, start, end: p.end };
    case "IN":
      return within(p, left, negated, start);
    case "BETWEEN": {
      const symmetric = p.acceptOne("SYMMETRIC", "ASYMMETRIC") === "SYMMETRIC";
      const low = expressionFrom(p, p.grammar.infix.get("AND")!.level + 1);
      p.expect("AND");
      const high = expressionFrom(p, level + 1);
      return { kind: "between", operand: left, low, high, negated, symmetric, start, end: p.end };
    }
    case "SIMILAR":
      p.expect("TO");
      return like(p, "SIMILAR TO", level, left, negated, start);
    case "LIKE":
    case "ILIKE":
    case "GLOB":
    case "REGEXP":
    case "IREGEXP":
    case "MATCH":
      return like(p, meaning, level, left, negated, start);
    case "NOT LIKE":
    case "NOT ILIKE":
    case "NOT REGEXP":
    case "NOT IREGEXP":
      return like(p, meaning.slice("NOT ".length) as Like["operator"], level, left, true, start);
    case "COLLATE":
      return { kind: "collate", operand: left, collation: collationName(p), start, end: p.end };
    case "AT":
      if (p.accept("LOCAL")) return opaque(p, start);
      p.expect("TIME");
      p.expect("ZONE");
      return { kind: "atTimeZone", operand: left, zone: expressionFrom(p, level + 1), start, end: p.end };
    case "OPERATOR":
      p.skipBrackets();
      expressionFrom(p, level + 1);
      return opaque(p, start);
    case "MEMBER OF":
    case "SOUNDS LIKE":
      p.advance();
  }
  if (atQuantifier(p)) return quantified(p, meaning, left, start);
  return { kind: "binary", operator: meaning, left, right: expressionFrom(p, level + 1), start, end: p.end };
}

function atQuantifier(p: Cursor): boolean {
  return (p.key === "ANY" || p.key === "ALL" || p.key === "SOME") && p.peek() === "(";
}

function quantified(p: Cursor, operator: string, left: Expression, start: number): Expression {
  const quantifier = p.takeKey() === "ALL" ? "ALL" : "ANY";
  const rowStart = p.start;
  const items = bracketedItems(p);
  const right: Expression = items.length === 1 ? items[0]! : { kind: "row", items, start: rowStart, end: p.end };
  return { kind: "quantified", operator, quantifier, left, right, start, end: p.end };
}

function like(
  p: Cursor,
  operator: Like["operator"],
  level: number,
  left: Expression,
  negated: boolean,
  start: number,
): Expression {
  if (atQuantifier(p)) return quantified(p, negated ? `NOT ${operator}` : operator, left, start);
  const pattern = expressionFrom(p, level + 1);
  const escape = p.accept("ESCAPE") ? expressionFrom(p, level + 1) : null;
  return { kind: "like", operator, operand: left, pattern, escape, negated, start, end: p.end };
}

function is(p: Cursor, level: number, left: Expression, start: number): Expression {
  const negated = p.accept("NOT");
  if (p.accept("DISTINCT")) {
    p.expect("FROM");
    return { kind: "distinctFrom", left, right: expressionFrom(p, level + 1), negated, start, end: p.end };
  }
  if (p.has("isAnything")) {
    const right = expressionFrom(p, level + 1);
    const test = right.kind === "null" ? "NULL" : right.kind === "boolean" ? (right.value ? "TRUE" : "FALSE") : null;
    if (test) return { kind: "is", operand: left, negated, test, start, end: p.end };
    return { kind: "distinctFrom", left, right, negated: !negated, start, end: p.end };
  }
  if (!OTHER_TESTS.has(p.key)) {
    return {
      kind: "is",
      operand: left,
      negated,
      test: p.expectOne("NULL", "TRUE", "FALSE", "UNKNOWN"),
      start,
      end: p.end,
    };
  }
  do p.skip();
  while (TEST_DETAILS.has(p.key) || p.at("("));
  if (p.acceptAll("WITH", "UNIQUE") || p.acceptAll("WITHOUT", "UNIQUE")) p.accept("KEYS");
  return opaque(p, start);
}

function within(p: Cursor, left: Expression, negated: boolean, start: number): Expression {
  if (!p.at("(") && p.has("isAnything") && !p.atKind("placeholder")) {
    // SQLite takes a table or a table-valued function here.
    qualifiedName(p, '"("');
    if (p.at("(")) p.skip();
    return opaque(p, start);
  }
  const isPlaceholder = p.atKind("placeholder") || p.at(":");
  if (!p.at("(") && !isPlaceholder && p.has("listLiterals")) {
    const list = operand(p);
    if (list.kind !== "array" || list.query) return opaque(p, start);
    // Unlike a list in round brackets, this one gives no NULL for an item that is NULL.
    const isPlain = list.items.every(({ kind }) => kind === "number" || kind === "string");
    if (!isPlain || list.items.length === 0) return opaque(p, start);
    return { kind: "in", operand: left, list: list.items, query: null, negated, start, end: p.end };
  }
  const list = isPlaceholder ? [operand(p)] : p.acceptAll("(", ")") ? NONE : bracketedItems(p);
  const query = list.length === 1 && list[0]!.kind === "subquery" ? list[0]!.query : null;
  return { kind: "in", operand: left, list: query ? NONE : list, query, negated, start, end: p.end };
}
