import { decodeByteEscapes } from "../../copy-rows.js";
import { type Token, unquoted } from "../../lexer.js";
import type { Expression, Placeholder, Variable } from "../../tree/index.js";
import type { Cursor } from "../cursor.js";
import { words } from "../grammar.js";
import { expression } from "./operators.js";

const CONTROLS: Readonly<Record<string, string>> = { b: "\b", n: "\n", r: "\r", t: "\t" };
/** Before `%` and `_` the backslash stays, for LIKE to find. */
const BACKSLASH_ESCAPES: Readonly<Record<string, string>> = { ...CONTROLS, 0: "\0", Z: "\x1a", "%": "\\%", _: "\\_" };
const C_ESCAPE = /((?:\\[0-7]{1,3}|\\x[\da-fA-F]{1,2})+)|\\u([\da-fA-F]{4})|\\U([\da-fA-F]{8})|\\([^])|''/g;
const UNICODE_ESCAPE = /\\([\da-fA-F]{4})|\\\+([\da-fA-F]{6})|\\\\/g;
const MAX_CODE_POINT = 0x10ffff;

function character(p: Cursor, token: Token, hex: string): string {
  const code = Number.parseInt(hex, 16);
  return code > MAX_CODE_POINT ? p.fail(`There is no character U+${hex}`, token) : String.fromCodePoint(code);
}

function fromBytes(p: Cursor, token: Token, escapes: string): string {
  const text = decodeByteEscapes(escapes);
  return text.includes("\uFFFD") ? p.fail("The escapes in this string are not valid UTF-8", token) : text;
}

export function stringValue(p: Cursor, token: Token, prefix = token.text[0]!.toUpperCase()): string {
  const { text } = token;
  if (!text.includes("\\")) return unquoted(token);
  const quote = text.at(-1)!;
  const content = text.slice(text.indexOf(quote) + 1, -1);
  if (prefix === "E") {
    return content.replace(C_ESCAPE, (_, bytes?: string, short?: string, long?: string, other?: string) => {
      if (bytes) return fromBytes(p, token, bytes);
      if (short ?? long) return character(p, token, (short ?? long)!);
      return other === undefined ? "'" : other === "f" ? "\f" : (CONTROLS[other] ?? other);
    });
  }
  if (prefix === "U") {
    return unquoted(token).replace(UNICODE_ESCAPE, (_, short?: string, long?: string) =>
      (short ?? long) ? character(p, token, (short ?? long)!) : "\\",
    );
  }
  if (!p.grammar.lexicalRules.backslashEscapes) return unquoted(token);
  return content.replace(quote === "'" ? /\\([^])|''/g : /\\([^])|""/g, (_, escaped?: string) =>
    escaped === undefined ? quote : (BACKSLASH_ESCAPES[escaped] ?? escaped),
  );
}

export function stringText(p: Cursor): string {
  return p.atKind("string") ? stringValue(p, p.take()) : p.expected("a string");
}

function continuesString(p: Cursor): boolean {
  if (!p.atKind("string") || !`'"`.includes(p.token.text[0]!)) return false;
  return p.has("adjacentStrings") || (p.has("continuedStrings") && p.startsLine(p.start));
}

export function stringLiteral(p: Cursor): Expression {
  const token = p.take();
  const { start } = token;
  const prefix = token.text[0] === "'" ? "" : token.text[0]!.toUpperCase();
  if (prefix === "X" || prefix === "B") {
    const digits = unquoted(token);
    const isValid = prefix === "X" ? /^[\da-f]*$/i.test(digits) : /^[01]*$/.test(digits);
    if (!isValid) p.fail(`Expected only ${prefix === "X" ? "hexadecimal" : "binary"} digits in this string`, token);
    return { kind: prefix === "X" ? "bytes" : "bits", digits, start, end: p.end };
  }
  let value = stringValue(p, token, prefix);
  while (continuesString(p)) value += stringValue(p, p.take(), prefix);
  if (prefix === "U" && p.accept("UESCAPE")) {
    stringText(p);
    return opaque(p, start);
  }
  return { kind: "string", value, national: prefix === "N", start, end: p.end };
}

export function numberLiteral(p: Cursor): Expression {
  const { text, start, end } = p.take();
  const base = text.length > 2 && text[0] === "0" ? text[1]!.toLowerCase() : "";
  if (base !== "x" && base !== "b") return { kind: "number", text, start, end };
  if (p.has("hexNumbers")) return { kind: "number", text: BigInt(text).toString(), start, end };
  return { kind: base === "x" ? "bytes" : "bits", digits: text.slice(2), start, end };
}

export function opaque(p: Cursor, start: number): Expression {
  return { kind: "opaque", text: p.since(start), start, end: p.end };
}

function numbered(p: Cursor, label: string, start: number): Placeholder {
  if (!/^\d*$/.test(label)) return { kind: "placeholder", name: label, position: null, start, end: p.end };
  const position = label === "" ? p.placeholders + 1 : Number(label);
  p.placeholders = Math.max(p.placeholders, position);
  return { kind: "placeholder", name: null, position, start, end: p.end };
}

export function placeholder(p: Cursor): Placeholder | Variable {
  const { kind, text, start, end } = p.take();
  if (kind === "placeholder" && !text.startsWith("@@")) return numbered(p, text.slice(1), start);
  while (p.at(".") && p.start === p.end && p.peekToken().kind === "word") {
    p.advance();
    p.advance();
  }
  return { kind: "variable", name: p.since(start), start, end: Math.max(end, p.end) };
}

/** Drivers take `?`, `:name`, `%s` and `%(name)s` whatever the database, so pasted SQL has them. */
export function driverPlaceholder(p: Cursor): Placeholder | null {
  const { start } = p;
  if (p.accept("?")) return numbered(p, "", start);
  const next = p.peekToken();
  if (next.start !== p.token.end) return null;
  if (p.at(":") && next.kind === "word") {
    p.advance();
    return numbered(p, p.take().text, start);
  }
  if (p.acceptAll("%", "S")) return numbered(p, "", start);
  const label = p.peekToken(2).text;
  return p.acceptAll("%", "(", p.peek(2), ")", "S") ? numbered(p, label, start) : null;
}

const FIELDS = words("YEAR MONTH DAY HOUR MINUTE SECOND");
const UNITS = words("YEAR QUARTER MONTH WEEK DAY HOUR MINUTE SECOND MILLISECOND MICROSECOND");

function intervalField(p: Cursor): string {
  const field = FIELDS.has(p.key) ? p.takeKey() : p.expected("a unit such as DAY");
  if (p.at("(")) p.skip();
  return field;
}

export function intervalFields(p: Cursor): [unit: string, toUnit: string | null] {
  return [intervalField(p), p.accept("TO") ? intervalField(p) : null];
}

function intervalUnits(p: Cursor): [unit: string | null, toUnit: string | null] {
  if (FIELDS.has(p.key)) return intervalFields(p);
  if (!p.has("intervalExpressions")) return [null, null];
  const units = p.key.replace(/^SQL_TSI_|S$/, "").split("_");
  if (units.length > 2 || !units.every((unit) => UNITS.has(unit))) return [null, null];
  p.advance();
  return [units[0]!, units[1] ?? null];
}

/** Null where INTERVAL is a column's name. */
export function interval(p: Cursor): Expression | null {
  const { start } = p;
  const next = p.peekToken();
  const isQuoted = next.kind === "string" || (next.text === "(" && p.peekToken(4).kind === "string");
  const takesAnything = p.has("intervalExpressions");
  if (!takesAnything && !isQuoted && next.kind !== "number") return null;
  if (takesAnything && (next.text === "," || p.peek() === "FROM")) return null;
  p.require("intervals");
  if (!isQuoted) p.require("intervalExpressions");
  p.advance();
  if (!takesAnything && p.at("(")) p.skip();
  // Where the text may hold the unit, what follows the string is no part of the interval.
  const isWhole = p.atKind("string") && (!takesAnything || p.has("typedLiterals"));
  const value = isWhole ? stringLiteral(p) : expression(p);
  const [unit, toUnit] = intervalUnits(p);
  // MySQL also has a function of this name.
  if (unit === null && value.kind === "row") return opaque(p, start);
  if (unit === null && !(isWhole && p.has("typedLiterals"))) p.expected("a unit such as DAY");
  return { kind: "interval", value, unit, toUnit, start, end: p.end };
}
