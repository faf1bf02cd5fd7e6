// SQL text to tokens, in one pass. Any text is accepted: what is never closed runs to the end, and is marked.
import type { LexicalRules } from "./lexical-rules.js";

export type TokenKind =
  | "word"
  | "quotedName"
  | "string"
  | "number"
  | "placeholder"
  | "variable"
  | "symbol"
  | "comment"
  /** What opens or closes an executable comment. The tokens between the two are ordinary ones. */
  | "executableMark";

export interface Token {
  readonly kind: TokenKind;
  /** As written, with any prefix and quotes. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** Whether it is a string, a quoted name or a comment that lacks its end. */
  readonly unclosed: boolean;
}

const NUMBER = /0[xX][\da-fA-F]+|0[bB][01]+|(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+]?\d+)?/y;
const OPERATOR = /::|:=|@@|->>?|#>>?|\|\||&&|<=>|<<|>>|<@|@>|=>|!?~\*|!~|[<>!]=|<>/y;
const DOLLAR_TAG = /\$(?:[a-zA-Z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;
const VERSION = /\d{5,6}/y;
const REST_OF_LINE = /[^\r\n]*/y;
const CLOSERS: Readonly<Record<string, string>> = { "[": "]", "(": ")", "{": "}", "<": ">" };

/** No server has this version, so MariaDB's dumps use it for remarks to the client. */
const NO_VERSION = "999999";

// Tests of character codes, which are several times faster than those of strings.
const isSpace = (code: number): boolean => code === 0x20 || (code >= 0x09 && code <= 0x0d);
const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

/** a to z, A to Z and `_`. Databases take every character beyond ASCII for a letter too. */
function isLetter(code: number): boolean {
  return (code >= 0x61 && code <= 0x7a) || (code >= 0x41 && code <= 0x5a) || code === 0x5f || code > 0x7f;
}

/** Reads one token at a time. Between tokens, its caller may move `position` and change `rules`. */
export class Lexer {
  position = 0;
  rules: LexicalRules;
  private readonly sql: string;
  private inExecutableComment = false;

  constructor(sql: string, rules: LexicalRules) {
    this.sql = sql;
    this.rules = rules;
  }

  /** Null at the end. Every character but white space is in exactly one token. */
  next(): Token | null {
    const { sql, rules } = this;
    let start = this.position;
    while (start < sql.length && isSpace(sql.charCodeAt(start))) start++;
    this.position = start;
    if (start >= sql.length) return null;
    if (isLetter(sql.charCodeAt(start))) return this.wordOrPrefixedString();
    const first = sql[start]!;
    if (first === "," || first === "(" || first === ")" || first === ";") return this.take("symbol", start + 1);
    if (first === ".") return this.number(first) ?? this.take("symbol", start + 1);
    if (rules.stringQuotes.includes(first)) return this.quoted("string", start, rules.backslashEscapes);
    if (rules.nameQuotes.includes(first)) return this.quoted("quotedName", start, false);
    // SQL Server's temporary tables.
    if (first === "#" && rules.wordCharacters.includes(first)) return this.take("word", this.wordEnd(start));
    return (
      this.number(first) ??
      this.comment(first) ??
      this.dollarString(first) ??
      this.placeholderOrVariable(first) ??
      this.symbol()
    );
  }

  private symbol(): Token {
    const { rules, position } = this;
    const operator = this.match(OPERATOR, position);
    // In `a<@b`, the sign may belong to a variable.
    const isSplit = operator === "<@" && (rules.variables || rules.placeholders.includes("@"));
    return this.take("symbol", position + (isSplit ? 1 : operator.length || 1));
  }

  /** The token from `position` to `end`, which is -1 where it is never closed. */
  private take(kind: TokenKind, end: number): Token {
    const start = this.position;
    this.position = end === -1 ? this.sql.length : end;
    return { kind, text: this.sql.slice(start, this.position), start, end: this.position, unclosed: end === -1 };
  }

  private match(pattern: RegExp, at: number): string {
    pattern.lastIndex = at;
    return pattern.test(this.sql) ? this.sql.slice(at, pattern.lastIndex) : "";
  }

  private after(closer: string, from: number): number {
    const at = this.sql.indexOf(closer, from);
    return at === -1 ? -1 : at + closer.length;
  }

  private wordEnd(from: number): number {
    const { sql, rules } = this;
    let at = from;
    for (; at < sql.length; at++) {
      const code = sql.charCodeAt(at);
      if (!isLetter(code) && !isDigit(code) && (isSpace(code) || !rules.wordCharacters.includes(sql[at]!))) break;
    }
    return at;
  }

  private quoted(kind: TokenKind, quoteAt: number, backslashEscapes: boolean): Token {
    const { sql } = this;
    const closer = CLOSERS[sql[quoteAt]!] ?? sql[quoteAt]!;
    for (let at = quoteAt + 1; at < sql.length; at++) {
      if (backslashEscapes && sql[at] === "\\") at++;
      else if (sql[at] === closer && sql[++at] !== closer) return this.take(kind, at);
    }
    return this.take(kind, -1);
  }

  private wordOrPrefixedString(): Token {
    const { sql, rules, position } = this;
    const end = this.wordEnd(position);
    const quoteAt = sql[end] === "&" ? end + 1 : end;
    if (sql[quoteAt] !== "'") return this.take("word", end);
    const prefix = sql.slice(position, quoteAt).toUpperCase();
    if (!rules.stringPrefixes.includes(prefix)) return this.take("word", end);
    if (!prefix.endsWith("Q")) return this.quoted("string", quoteAt, rules.backslashEscapes || prefix === "E");
    const opener = sql.charAt(quoteAt + 1);
    return this.take("string", this.after(`${CLOSERS[opener] ?? opener}'`, quoteAt + 2));
  }

  private number(first: string): Token | null {
    const { sql, position } = this;
    if (!isDigit(sql.charCodeAt(position)) && first !== ".") return null;
    // In `shop.2024_sales`, the point belongs to the name.
    const before = position === 0 ? 0 : sql.charCodeAt(position - 1);
    if (first === "." && (isLetter(before) || isDigit(before) || sql[position - 1] === "`")) return null;
    const digits = this.match(NUMBER, position);
    if (digits === "") return null;
    const end = position + digits.length;
    const startsName = end < sql.length && isLetter(sql.charCodeAt(end)) && !digits.includes(".");
    return startsName ? this.take("word", this.wordEnd(end)) : this.take("number", end);
  }

  private comment(first: string): Token | null {
    const { sql, rules, position } = this;
    const second = sql[position + 1];
    const hasDashes = first === "-" && second === "-" && (!rules.hashComments || sql.charAt(position + 2) <= " ");
    if (hasDashes || (first === "#" && rules.hashComments)) {
      return this.take("comment", position + this.match(REST_OF_LINE, position).length);
    }
    if (first === "*" && second === "/" && this.inExecutableComment) {
      this.inExecutableComment = false;
      return this.take("executableMark", position + 2);
    }
    if (first !== "/" || second !== "*") return null;
    const opener = rules.executableComments.find((each) => sql.startsWith(each, position));
    const version = opener && this.match(VERSION, position + opener.length);
    if (opener === undefined || version === NO_VERSION) return this.take("comment", this.blockCommentEnd());
    this.inExecutableComment = true;
    return this.take("executableMark", position + opener.length + version!.length);
  }

  private blockCommentEnd(): number {
    const { sql, position } = this;
    if (!this.rules.nestedComments) return this.after("*/", position + 2);
    let depth = 1;
    for (let at = position + 2; at < sql.length; at++) {
      const step = sql.startsWith("/*", at) ? 1 : sql.startsWith("*/", at) ? -1 : 0;
      if (step !== 0) at++;
      depth += step;
      if (depth === 0) return at + 1;
    }
    return -1;
  }

  private dollarString(first: string): Token | null {
    const tag = first === "$" && this.rules.dollarQuotes ? this.match(DOLLAR_TAG, this.position) : "";
    return tag === "" ? null : this.take("string", this.after(tag, this.position + tag.length));
  }

  private placeholderOrVariable(first: string): Token | null {
    const { sql, rules, position } = this;
    const isVariable = first === "@" && rules.variables;
    if (!isVariable && !rules.placeholders.includes(first)) return null;
    let end = position + 1;
    if (first === "?") {
      while (isDigit(sql.charCodeAt(end))) end++;
      return this.take("placeholder", end);
    }
    const nameStart = first === "@" && sql[end] === "@" ? end + 1 : end;
    end = this.wordEnd(nameStart);
    return end === nameStart ? null : this.take(isVariable ? "variable" : "placeholder", end);
  }
}

/** All the tokens of a text, comments included. */
export function tokenize(sql: string, rules: LexicalRules): Token[] {
  const lexer = new Lexer(sql, rules);
  const tokens: Token[] = [];
  for (let token = lexer.next(); token; token = lexer.next()) tokens.push(token);
  return tokens;
}

/** Whether the token is a part of the statement, and not a comment or the edge of one. */
export function isCode({ kind }: Token): boolean {
  return kind !== "comment" && kind !== "executableMark";
}

/** A name or a string without its prefix and quotes, and with doubled quotes made single. Backslashes stay. */
export function unquoted({ kind, text, unclosed }: Token): string {
  if (kind !== "string" && kind !== "quotedName") return text;
  const quoteAt = text.search(/['"`[$]/);
  const opener = text[quoteAt]!;
  if (opener === "$") {
    const tagLength = text.indexOf("$", 1) + 1;
    return text.slice(tagLength, unclosed ? undefined : -tagLength);
  }
  if (/^n?q'/i.test(text)) return text.slice(quoteAt + 2, unclosed ? undefined : -2);
  const closer = CLOSERS[opener] ?? opener;
  return text.slice(quoteAt + 1, unclosed ? undefined : -1).replaceAll(closer + closer, closer);
}
