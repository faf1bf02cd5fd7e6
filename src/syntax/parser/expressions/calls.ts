import type { Call, Expression, Name } from "../../tree/index.js";
import { type Cursor, type Draft, NONE } from "../cursor.js";
import { words } from "../grammar.js";
import { anyName, nameOrString, qualifiedFrom } from "../names.js";
import { atQuery, query } from "../queries/queries.js";
import { dataType, namedType } from "../types.js";
import { opaque } from "./literals.js";
import { atLambda, lambda } from "./nested.js";
import { star } from "./operands.js";
import { expression, expressionAfter, valueExpression } from "./operators.js";
import { orderBy, window } from "./windows.js";

/** Their arguments have a syntax of their own, for which there are no nodes. */
const OPAQUE_FUNCTIONS =
  words(`XMLELEMENT XMLFOREST XMLATTRIBUTES XMLPARSE XMLPI XMLROOT XMLSERIALIZE XMLEXISTS XMLQUERY
  XMLCAST TREAT WEIGHT_STRING PARSE TRY_PARSE CURSOR MULTISET VALIDATE_CONVERSION COLUMN_GET JSON_TRANSFORM IDENTITY`);
/** After an argument, these start a clause for which there is no node, as in `ON OVERFLOW` and `USING utf8`. */
const OPAQUE_CLAUSES = words("USING DEFAULT FORMAT PASSING ERROR EMPTY NULL TRUE FALSE WITH WITHOUT PRETTY LIMIT ON");
const KEYED_FUNCTIONS = words("JSON_OBJECT JSON_OBJECTAGG");

export function newCall(qualifiers: readonly Name[], written: Name, start: number): Draft<Call> {
  return {
    kind: "call",
    name: written.text.toLowerCase(),
    written,
    qualifiers,
    args: NONE,
    bare: false,
    distinct: false,
    orderBy: NONE,
    withinGroup: false,
    separator: null,
    filter: null,
    keep: null,
    ignoreNulls: false,
    returning: null,
    onNull: null,
    over: null,
    start,
    end: written.end,
  };
}

/** Reads from the bracket after a function's name. */
export function call(p: Cursor, qualifiers: readonly Name[], written: Name, start: number): Expression {
  const isBuiltIn = qualifiers.length === 0 || (qualifiers.length === 1 && /^pg_catalog$/i.test(qualifiers[0]!.text));
  const key = isBuiltIn ? p.previousKey : "";
  const node = newCall(isBuiltIn ? NONE : qualifiers, written, start);
  p.calls?.add(key);
  p.open();
  const special = specialForm(p, key, start);
  if (!special && !OPAQUE_FUNCTIONS.has(key)) callContent(p, key, node);
  const isOpaque = !p.at(")") && (OPAQUE_FUNCTIONS.has(key) || atOpaqueClause(p));
  if (isOpaque) p.skipToCloser();
  p.close();
  if (key === "MATCH" && p.accept("AGAINST")) {
    p.skipBrackets();
    return opaque(p, start);
  }
  if (special && !isOpaque) {
    special.end = p.end;
    return special;
  }
  const fromLast = p.key === "FROM" && key === "NTH_VALUE" && nthFromLast(p);
  if (p.atKind("word")) callSuffixes(p, node);
  node.end = p.end;
  return isOpaque || fromLast ? opaque(p, start) : node;
}

function atOpaqueClause(p: Cursor): boolean {
  return OPAQUE_CLAUSES.has(p.key) && (p.key !== "ON" || p.peek() === "OVERFLOW");
}

function nthFromLast(p: Cursor): boolean {
  if (!["OVER", "IGNORE", "RESPECT"].includes(p.peek(2))) return false;
  return !p.acceptAll("FROM", "FIRST") && p.acceptAll("FROM", "LAST");
}

/** The calls that have nodes of their own. The caller sets the end. */
function specialForm(p: Cursor, key: string, start: number): Draft<Expression> | null {
  switch (key) {
    case "CAST":
    case "TRY_CAST": {
      const operand = expression(p);
      p.expect("AS");
      return { kind: "cast", operand, type: dataType(p), orNull: key !== "CAST", style: null, start, end: start };
    }
    case "CONVERT":
    case "TRY_CONVERT":
      return convert(p, key !== "CONVERT", start);
    case "EXTRACT": {
      if (p.peek() !== "FROM") return null;
      const field = nameOrString(p).text.toUpperCase();
      p.advance();
      return { kind: "extract", field, operand: expression(p), start, end: start };
    }
    case "TRIM":
      return trim(p, start);
    default:
      return null;
  }
}

function convert(p: Cursor, orNull: boolean, start: number): Draft<Expression> | null {
  if (p.has("convertTypeFirst")) {
    const type = dataType(p);
    p.expect(",");
    return { kind: "cast", operand: expression(p), type, orNull, style: expressionAfter(p, ","), start, end: start };
  }
  if (!p.has("convertTypeLast")) return null;
  const operand = expression(p);
  if (p.accept("USING")) {
    // It means CAST(… AS CHAR CHARACTER SET …).
    const set = nameOrString(p);
    const type = { ...namedType(qualifiedFrom(p, { ...set, text: "CHAR" })), characterSet: set.text };
    return { kind: "cast", operand, type, orNull, style: null, start, end: start };
  }
  p.expect(",");
  return { kind: "cast", operand, type: dataType(p), orNull, style: null, start, end: start };
}

function trim(p: Cursor, start: number): Draft<Expression> {
  const side = p.acceptOne("BOTH", "LEADING", "TRAILING");
  const first = p.at("FROM") ? null : expression(p);
  const source = expressionAfter(p, "FROM");
  const second = first && source ? null : expressionAfter(p, ",");
  if (side || source) {
    const characters = source ? (first ?? second) : second;
    return { kind: "trim", side: side ?? "BOTH", characters, operand: (source ?? first)!, start, end: start };
  }
  const written = { text: "trim", quoted: false, start, end: start + "trim".length };
  return { ...newCall(NONE, written, start), args: second ? [first!, second] : [first!] };
}

function callContent(p: Cursor, key: string, node: Draft<Call>): void {
  if (p.at(")")) return;
  if (p.at("DISTINCT") || p.at("UNIQUE") || p.at("ALL")) node.distinct = p.takeKey() !== "ALL";
  if (!p.at("RETURNING") && !atOnNull(p) && !(p.at("ORDER") && p.peek() === "BY")) node.args = callArguments(p, key);
  while (p.atKind("word")) {
    if (p.at("ORDER")) node.orderBy = orderBy(p);
    else if (p.at("SEPARATOR")) {
      p.require("separator");
      node.separator = expressionAfter(p, "SEPARATOR");
    } else if (p.accept("RETURNING")) node.returning = dataType(p);
    else if (atOnNull(p)) {
      node.onNull = p.expectOne("NULL", "ABSENT");
      p.acceptAll("ON", "NULL");
    } else if (!nullTreatment(p, node)) return;
  }
}

function atOnNull(p: Cursor): boolean {
  return (p.at("NULL") || p.at("ABSENT")) && p.peek() === "ON" && p.peek(2) === "NULL";
}

function nullTreatment(p: Cursor, node: Draft<Call>): boolean {
  if (!p.acceptAll("IGNORE", "NULLS")) return p.acceptAll("RESPECT", "NULLS");
  node.ignoreNulls = true;
  return true;
}

function callArguments(p: Cursor, key: string): Expression[] {
  if (p.at("*")) return [star(p, NONE, p.start)];
  if (KEYED_FUNCTIONS.has(key)) return p.list(keyAndValue).flat();
  const args = [firstArgument(p, key)];
  if (key === "POSITION" && p.accept("IN")) args.push(expression(p));
  if (key === "OVERLAY" && p.accept("PLACING")) args.push(expression(p));
  if ((p.at("FROM") || p.at("FOR")) && ["SUBSTRING", "SUBSTR", "MID", "OVERLAY"].includes(key)) {
    const { start } = p;
    const early = expressionAfter(p, "FOR");
    args.push(expressionAfter(p, "FROM") ?? { kind: "number", text: "1", start, end: start });
    const length = early ?? expressionAfter(p, "FOR");
    if (length) args.push(length);
  }
  while (p.acceptComma()) args.push(argument(p));
  return args;
}

function firstArgument(p: Cursor, key: string): Expression {
  const { start } = p;
  if (key === "POSITION") return valueExpression(p);
  if (p.grammar.unitFunctions.has(key) && !p.atKind("string") && p.peek() === ",") {
    return { kind: "keyword", word: anyName(p).text.toUpperCase(), start, end: p.end };
  }
  return atQuery(p) ? { kind: "subquery", query: query(p), start, end: p.end } : argument(p);
}

function argument(p: Cursor): Expression {
  const { start } = p;
  if (atLambda(p)) return lambda(p);
  if (p.accept("VARIADIC")) {
    expression(p);
    return opaque(p, start);
  }
  const value = expression(p);
  if (value.kind !== "column" || !(p.accept("=>") || p.accept(":="))) return value;
  return { kind: "namedArgument", name: value.name, value: expression(p), start, end: p.end };
}

function keyAndValue(p: Cursor): Expression[] {
  if (p.at("KEY") && p.peekToken().kind !== "symbol" && p.peek() !== "VALUE") p.advance();
  const key = expression(p);
  // In Oracle, the lexer takes the `:a` of `'k':a` for a placeholder.
  if (p.atKind("placeholder") && p.token.text[0] === ":") p.seek(p.start + 1);
  else if (!p.accept(":") && !p.accept("VALUE")) return [key];
  return [key, expression(p)];
}

function callSuffixes(p: Cursor, node: Draft<Call>): void {
  if (p.acceptAll("WITHIN", "GROUP")) {
    node.orderBy = p.bracketed(orderBy);
    node.withinGroup = true;
  }
  if (p.at("KEEP") && p.peek() === "(") {
    p.advance();
    p.open();
    p.expect("DENSE_RANK");
    node.keep = { which: p.expectOne("FIRST", "LAST"), orderBy: orderBy(p) };
    p.close();
  }
  if (p.at("FILTER") && p.peek() === "(") {
    p.advance();
    p.open();
    if (!p.accept("WHERE") && !p.has("filterWithoutWhere")) p.expected("WHERE");
    node.filter = expression(p);
    p.close();
  }
  nullTreatment(p, node);
  if (p.accept("OVER")) node.over = window(p);
}
