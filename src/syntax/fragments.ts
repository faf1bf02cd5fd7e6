// Reads SQL that is written before its dialect is known, as that of `text()` is.
import { isCode, Lexer, type Token } from "./lexer.js";
import { type LexicalRules, STANDARD } from "./lexical-rules.js";

const ANY_DIALECT: LexicalRules = {
  ...STANDARD,
  nameQuotes: '"`',
  stringPrefixes: ["E"],
  dollarQuotes: true,
  placeholders: "",
};

/** Brackets may hold a subscript such as `[:index]`. With a sign after the first word, they hold a name. */
const BRACKETED_NAME = /\[[a-z_][\w ]*[^\w\s:\]][^\]]*\]/iy;
const MAY_QUOTE = /['"`$]|--|\/\*/;
const PARAMETER = /(?<![\w$:]):([a-z_]\w*)/iy;

function matchAt(pattern: RegExp, sql: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(sql);
}

/** A quote that is never closed hides nothing, as in some dialect it may be escaped or in a comment. */
function nextToken(lexer: Lexer, sql: string): Token | null {
  const token = lexer.next();
  if (token?.unclosed) lexer.position = token.start + 1;
  else if (token?.text === "[")
    lexer.position = token.start + (matchAt(BRACKETED_NAME, sql, token.start)?.[0].length ?? 1);
  return token;
}

export interface Colon {
  readonly start: number;
  readonly end: number;
  /** The parameter's name; null for a colon that a backslash escapes. */
  readonly name: string | null;
}

/** The `:name` parameters and the escaped colons outside strings, quoted names, comments and casts. */
export function findColons(sql: string): Colon[] {
  const colons: Colon[] = [];
  if (!sql.includes(":")) return colons;
  const lexer = new Lexer(sql, ANY_DIALECT);
  for (let token = nextToken(lexer, sql); token; token = nextToken(lexer, sql)) {
    const { text, start } = token;
    const name =
      text === ":" ? matchAt(PARAMETER, sql, start)?.[1] : text === "\\" && sql[start + 1] === ":" ? null : undefined;
    if (name === undefined) continue;
    lexer.position = start + (name === null ? 2 : 1 + name.length);
    colons.push({ start, end: lexer.position, name });
  }
  return colons;
}

/** Text that ends in a line comment would swallow whatever is written after it. */
export function closeComment(sql: string): string {
  if (!sql.includes("--")) return sql;
  const lexer = new Lexer(sql, ANY_DIALECT);
  for (let token = nextToken(lexer, sql); token; token = nextToken(lexer, sql)) {
    if (token.end === sql.length && token.text.startsWith("--")) return `${sql}\n`;
  }
  return sql;
}

/** In capitals, and past any comments and opening brackets. It is "" where no word comes first. */
export function firstWord(sql: string, rules: LexicalRules = ANY_DIALECT): string {
  const lexer = new Lexer(sql, rules);
  let token = lexer.next();
  while (token && (!isCode(token) || token.text === "(")) token = lexer.next();
  return token?.kind === "word" ? token.text.toUpperCase() : "";
}

/** The text from its first token that is neither a comment nor the semicolon after one. */
export function afterComments(sql: string): string {
  const lexer = new Lexer(sql, ANY_DIALECT);
  let token = lexer.next();
  while (token && (!isCode(token) || token.text === ";")) token = lexer.next();
  return token ? sql.slice(token.start) : "";
}

/** Replaces each string, quoted name and comment. One for which `replacement` gives null stays. */
export function replaceQuoted(sql: string, replacement: (token: Token) => string | null): string {
  if (!MAY_QUOTE.test(sql)) return sql;
  const lexer = new Lexer(sql, ANY_DIALECT);
  let result = "";
  let copied = 0;
  for (let token = nextToken(lexer, sql); token; token = nextToken(lexer, sql)) {
    const isQuoted = token.kind === "string" || token.kind === "quotedName" || token.kind === "comment";
    const text = isQuoted ? replacement(token) : null;
    if (text === null) continue;
    result += sql.slice(copied, token.start) + text;
    copied = lexer.position = token.end;
  }
  return result + sql.slice(copied);
}

/** The text with a mark for each string and quoted name, and a space for each comment. */
export function maskQuoted(sql: string, mark: string): string {
  return replaceQuoted(sql, ({ kind, unclosed }) => (unclosed ? null : kind === "comment" ? " " : mark));
}
