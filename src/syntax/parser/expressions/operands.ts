// What stands between operators.
import type { Case, Expression, Name, Star } from "../../tree/index.js";
import { type Cursor, NONE } from "../cursor.js";
import { words } from "../grammar.js";
import { anyName, name, nameOf, qualifiedFrom, qualifiedName } from "../names.js";
import { atQuery, atQueryContinuation, query, queryFrom } from "../queries/queries.js";
import { dataType, namedType } from "../types.js";
import { call, newCall } from "./calls.js";
import {
  driverPlaceholder,
  interval,
  intervalFields,
  numberLiteral,
  opaque,
  placeholder,
  stringLiteral,
  stringText,
} from "./literals.js";
import { skipComprehension, struct } from "./nested.js";
import { expression, expressionAfter, expressions } from "./operators.js";
import { window } from "./windows.js";

/** Reserved words of some dialect that are also functions. */
const RESERVED_FUNCTIONS = words("LEFT RIGHT INSERT REPLACE IF MOD LIKE GLOB VALUES DEFAULT UPDATE REGEXP MATCH");
const ODBC_TYPES: Readonly<Record<string, string>> = { D: "DATE", T: "TIME", TS: "TIMESTAMP" };

export function operand(p: Cursor): Expression {
  const { start } = p;
  let value = primary(p);
  for (;;) {
    if (p.key === "::") {
      p.require("doubleColon");
      p.advance();
      value = { kind: "cast", operand: value, type: dataType(p), orNull: false, style: null, start, end: p.end };
    } else if (p.key === "[" && p.has("arrays")) value = subscript(p, value, start);
    else if (p.key === "." && (p.previousKey === ")" || p.has("structs"))) value = member(p, start);
    else return value;
    p.deepen();
  }
}

function primary(p: Cursor): Expression {
  switch (p.token.kind) {
    case "word":
      return keywordOperand(p) ?? named(p);
    case "quotedName":
      return named(p);
    case "number":
      return numberLiteral(p);
    case "string":
      return p.has("stringNames") && p.peek() === "." ? named(p) : stringLiteral(p);
    case "placeholder":
    case "variable":
      return placeholder(p);
  }
  if (p.at("(")) return bracketed(p);
  if (p.at("[") && p.has("listLiterals")) return array(p, p.start);
  const { start } = p;
  if (p.at("{")) return p.peek(2) === ":" || p.has("structs") ? struct(p, start) : odbcEscape(p);
  if (p.at("#") && p.has("starModifiers") && p.peekToken().kind === "number") {
    // A column by its position.
    p.advance();
    p.advance();
    return opaque(p, start);
  }
  if (p.acceptAll("$", "ACTION")) return opaque(p, start);
  if (p.at("$") && p.has("go") && p.peekToken().kind === "number") {
    // An amount of money.
    p.advance();
    p.advance();
    return opaque(p, start);
  }
  return driverPlaceholder(p) ?? p.expected("an expression");
}

/** What one pair of brackets holds: expressions, or a query as the one item. */
export function bracketedItems(p: Cursor): Expression[] {
  const { start } = p;
  p.open();
  const innerStart = p.start;
  const items = atQuery(p) ? NONE : expressions(p);
  const first = items[0];
  // That `((SELECT 1) UNION …)` is a query shows only after its first operand.
  const isQuery = !first || (first.kind === "subquery" && items.length === 1 && atQueryContinuation(p));
  const inner = isQuery ? (first?.kind === "subquery" ? queryFrom(p, first.query, innerStart) : query(p)) : null;
  p.close();
  return inner ? [{ kind: "subquery", query: inner, start, end: p.end }] : (items as Expression[]);
}

function bracketed(p: Cursor): Expression {
  const { start } = p;
  const items = bracketedItems(p);
  if ((p.at("DAY") || p.at("YEAR")) && (p.peek() === "TO" || p.peek() === "(")) {
    // Oracle's `(a - b) DAY TO SECOND`
    intervalFields(p);
    return opaque(p, start);
  }
  return items.length === 1 ? items[0]! : { kind: "row", items, start, end: p.end };
}

function keywordOperand(p: Cursor): Expression | null {
  const { start, key } = p;
  switch (key) {
    case "NULL":
      return { kind: "null", start, end: p.take().end };
    case "TRUE":
    case "FALSE":
      return { kind: "boolean", value: key === "TRUE", start, end: p.take().end };
    case "CASE":
      return caseExpression(p);
    case "EXISTS":
      if (p.peek() !== "(") return null;
      p.advance();
      return { kind: "exists", query: p.bracketed(query), start, end: p.end };
    case "INTERVAL":
      return interval(p);
    case "DATE":
    case "TIME":
    case "TIMESTAMP":
      return dateLiteral(p);
    case "DOUBLE":
    case "CHARACTER":
      if (p.peekToken(2).kind !== "string" || (p.peek() !== "PRECISION" && p.peek() !== "VARYING")) return null;
      return typedLiteral(p);
    case "ARRAY":
      if (p.peek() === "(" && p.has("arrays")) {
        p.advance();
        return { kind: "array", items: NONE, query: p.bracketed(query), start, end: p.end };
      }
      if (p.peekToken().text[0] !== "[" || p.peekToken().start > p.token.end + 1) return null;
      p.require("arrays");
      p.advance();
      return array(p, start);
    case "MAP":
      return p.peek() === "{" && p.accept("MAP") ? struct(p, start) : null;
    case "ROW":
      if (p.peek() !== "(") return null;
      p.advance();
      return { kind: "row", items: p.acceptAll("(", ")") ? NONE : p.bracketedList(expression), start, end: p.end };
    case "NEXT":
    case "PREVIOUS":
      if (!p.acceptAll(key, "VALUE", "FOR")) return null;
      qualifiedName(p, "a sequence's name");
      if (p.accept("OVER")) window(p);
      return opaque(p, start);
    default:
      return null;
  }
}

function typedLiteral(p: Cursor): Expression {
  const type = dataType(p);
  return { kind: "typedLiteral", type, value: stringText(p), start: type.start, end: p.end };
}

function dateLiteral(p: Cursor): Expression | null {
  const next = p.peekToken();
  const hasZone = (p.peek() === "WITH" || p.peek() === "WITHOUT") && p.peek(2) === "TIME";
  const hasPrecision = next.text === "(" && p.has("typedLiterals") && p.peekToken(2).kind === "number" && !p.at("DATE");
  if (next.kind !== "string" && !hasZone && !hasPrecision) return null;
  // Elsewhere it is a column and its alias, unless the alias looks like a date.
  if (!p.has("dateLiterals") && !/^'\d+[-:]/.test(next.text)) return null;
  p.require("dateLiterals");
  return typedLiteral(p);
}

function odbcEscape(p: Cursor): Expression {
  const { start } = p;
  p.open("{");
  const typeName = ODBC_TYPES[p.key];
  const word = nameOf(p.token);
  p.expectOne("D", "T", "TS", "FN");
  if (!typeName) {
    expression(p);
    p.close("}");
    return opaque(p, start);
  }
  const type = namedType(qualifiedFrom(p, { ...word, text: typeName }));
  const value = stringText(p);
  p.close("}");
  return { kind: "typedLiteral", type, value, start, end: p.end };
}

/** A column, a call or a star, with any qualifiers. */
function named(p: Cursor): Expression {
  const { start, key, grammar } = p;
  if (grammar.reserved.has(key) && !(RESERVED_FUNCTIONS.has(key) && p.peek() === "(")) p.expected("an expression");
  let last = nameOf(p.take());
  let qualifiers: readonly Name[] = NONE;
  if (p.key === ".") {
    ({ qualifiers, name: last } = qualifiedFrom(p, last));
    if (p.accept(".")) return star(p, [...qualifiers, last], start);
  } else if (p.key !== "(" && key !== "") {
    const special = bareWord(p, key, last);
    if (special) return special;
  }
  let outerJoin = false;
  if (p.key === "(") {
    if (p.peek() !== "+" || p.peek(2) !== ")") return call(p, qualifiers, last, start);
    p.require("outerJoinMarker");
    outerJoin = p.acceptAll("(", "+", ")");
  }
  return { kind: "column", qualifiers, name: last, outerJoin, start, end: p.end };
}

/** What an unquoted word is, where that is not a column. */
function bareWord(p: Cursor, key: string, word: Name): Expression | null {
  const { start, end } = word;
  if (p.grammar.bareFunctions.has(key)) return { ...newCall(NONE, word, start), bare: true };
  if (p.grammar.pseudoColumns.has(key)) return { kind: "pseudoColumn", name: key, start, end };
  if (key[0]! <= "9") {
    if (/^\d+(?:_\d+)+$/.test(key)) return { kind: "number", text: key.replaceAll("_", ""), start, end };
    if (key === "0X") return { kind: "bytes", digits: "", start, end };
    if (/^\d+(?:E\d+)?[DF]$/.test(key)) return opaque(p, start);
  }
  if (key[0] === "_" && p.has("introducers") && (p.atKind("string") || p.atKind("number"))) {
    const value = primary(p);
    if (value.kind !== "string") return key === "_BINARY" ? value : opaque(p, start);
    if (key === "_BINARY") return { kind: "unary", operator: "BINARY", operand: value, start, end: p.end };
    // Other character sets read the same bytes as other characters.
    return key.startsWith("_UTF8") || /^[ -~]*$/.test(value.value) ? { ...value, start } : opaque(p, start);
  }
  if (!p.atKind("string") || !p.has("typedLiterals")) return null;
  return { kind: "typedLiteral", type: namedType(qualifiedFrom(p, word)), value: stringText(p), start, end: p.end };
}

export function star(p: Cursor, qualifiers: readonly Name[], start: number): Star {
  p.expect("*");
  let exclude: Star["exclude"] = NONE;
  let replace: Star["replace"] = NONE;
  let hasOtherModifiers = false;
  const excluded = (): Name => {
    const column = qualifiedName(p, "a column's name");
    hasOtherModifiers ||= column.qualifiers.length > 0;
    return column.name;
  };
  if (p.at("EXCLUDE")) {
    p.require("starModifiers");
    p.advance();
    exclude = p.at("(") ? p.bracketedList(excluded) : [excluded()];
  }
  if (p.at("REPLACE") && p.has("starModifiers")) {
    p.advance();
    replace = p.at("(") ? p.bracketedList(replacement) : [replacement(p)];
  }
  if (p.has("starModifiers") && skipStarModifier(p)) hasOtherModifiers = true;
  return {
    kind: "star",
    qualifiers,
    exclude,
    replace,
    ...(hasOtherModifiers && { hasOtherModifiers }),
    start,
    end: p.end,
  };
}

/** `* RENAME (a AS b)` and `* LIKE 'a%'` */
function skipStarModifier(p: Cursor): boolean {
  if (p.accept("RENAME")) {
    if (p.at("(")) p.skip();
    else replacement(p);
    return true;
  }
  p.accept("NOT");
  if (!p.acceptOne("LIKE", "ILIKE", "GLOB") && !p.acceptAll("SIMILAR", "TO")) return false;
  stringText(p);
  return true;
}

function replacement(p: Cursor): Star["replace"][number] {
  const value = expression(p);
  p.expect("AS");
  return { expression: value, name: name(p) };
}

function caseExpression(p: Cursor): Case {
  const { start } = p;
  p.open("CASE");
  const subject = p.at("WHEN") ? null : expression(p);
  const branches = [];
  do {
    p.expect("WHEN");
    const when = expression(p);
    p.expect("THEN");
    branches.push({ when, result: expression(p) });
  } while (p.at("WHEN"));
  const otherwise = expressionAfter(p, "ELSE");
  p.close("END");
  return { kind: "case", operand: subject, branches, otherwise, start, end: p.end };
}

function array(p: Cursor, start: number): Expression {
  p.open("[");
  const items = p.at("]")
    ? NONE
    : p.list(() => (p.at("[") && !p.has("listLiterals") ? array(p, p.start) : expression(p)));
  const isComprehension = skipComprehension(p);
  p.close("]");
  return isComprehension ? opaque(p, start) : { kind: "array", items, query: null, start, end: p.end };
}

function subscript(p: Cursor, value: Expression, start: number): Expression {
  p.open("[");
  const index = p.at(":") ? null : expression(p);
  const slice = p.accept(":");
  const upper = slice && !p.at("]") && !p.at(":") ? expression(p) : null;
  const step = slice && p.has("listLiterals") ? expressionAfter(p, ":") : null;
  p.close("]");
  if (step) return opaque(p, start);
  return { kind: "subscript", operand: value, index, slice, upper, start, end: p.end };
}

/** A field of a composite value, or a method such as SQL Server's `(…).value('.', 'int')`. */
function member(p: Cursor, start: number): Expression {
  while (p.accept(".")) {
    if (!p.accept("*")) anyName(p);
    if (p.at("(")) p.skip();
  }
  return opaque(p, start);
}

/** An expression, or DEFAULT where a write takes that. */
export function valueOrDefault(p: Cursor): Expression {
  return p.at("DEFAULT") && p.peek() !== "(" ? { kind: "default", start: p.start, end: p.take().end } : expression(p);
}
