import { type Token, unquoted } from "../lexer.js";
import type { Name, QualifiedName } from "../tree/index.js";
import { type Cursor, NONE } from "./cursor.js";

export function nameOf(token: Token): Name {
  const quoted = token.kind !== "word";
  return { text: quoted ? unquoted(token) : token.text, quoted, start: token.start, end: token.end };
}

export function atName(p: Cursor): boolean {
  return p.atKind("word") ? !p.grammar.reserved.has(p.key) : p.atKind("quotedName");
}

export function name(p: Cursor, what = "a name"): Name {
  if (!atName(p) && !(p.atKind("string") && p.has("stringNames"))) p.expected(what);
  return nameOf(p.take());
}

/** Where only a name can stand, as after a point, a reserved word is one too. */
export function anyName(p: Cursor): Name {
  return p.atKind("word") ? nameOf(p.take()) : name(p);
}

/** MySQL takes a string for the name of a collation or a character set. */
export function nameOrString(p: Cursor): Name {
  return p.atKind("string") ? nameOf(p.take()) : anyName(p);
}

export function columnName(p: Cursor): Name {
  return name(p, "a column's name");
}

export function columnNames(p: Cursor): readonly Name[] {
  return p.bracketedList(columnName);
}

export function optionalColumnNames(p: Cursor): readonly Name[] {
  return p.at("(") ? columnNames(p) : NONE;
}

export function qualifiedName(p: Cursor, what = "a name"): QualifiedName {
  return qualifiedFrom(p, name(p, what));
}

export function qualifiedFrom(p: Cursor, first: Name): QualifiedName {
  if (!p.at(".")) return { qualifiers: NONE, name: first, start: first.start, end: first.end };
  const qualifiers: Name[] = [];
  let last = first;
  while (p.at(".") && p.peek() !== "*") {
    p.advance();
    qualifiers.push(last);
    // SQL Server's `shop..orders` leaves the schema out.
    last = p.at(".") ? { text: "", quoted: false, start: p.start, end: p.start } : anyName(p);
  }
  return { qualifiers, name: last, start: first.start, end: p.end };
}

export function tableName(p: Cursor): QualifiedName {
  return qualifiedName(p, "a table's name");
}

export function collationName(p: Cursor): Name {
  return qualifiedFrom(p, nameOrString(p)).name;
}

/** The name after AS, or one that follows without it. */
export function alias(p: Cursor): Name | null {
  if (p.accept("AS")) {
    if (p.atKind("string") && p.has("stringAliases")) return nameOf(p.take());
    return p.has("reservedAliases") && p.atKind("word") ? nameOf(p.take()) : name(p, "an alias");
  }
  const isAlias = p.atKind("word")
    ? !p.grammar.notAliases.has(p.key) && !atTwoWordClause(p)
    : p.atKind("quotedName") || (p.atKind("string") && p.has("stringAliases"));
  return isAlias ? nameOf(p.take()) : null;
}

/** The name of `name: value`. */
export function prefixAlias(p: Cursor): Name | null {
  if (!p.has("prefixAliases") || !(atName(p) || p.atKind("string")) || p.peek() !== ":") return null;
  const label = nameOf(p.take());
  p.advance();
  return label;
}

/** Clauses whose first word is a good alias. */
function atTwoWordClause(p: Cursor): boolean {
  if (p.key === "START") return p.peek() === "WITH";
  if (p.key === "LOG") return p.peek() === "ERRORS";
  return p.key === "WINDOW" && p.peek(2) === "AS";
}
