// Small questions about a piece of SQL, answered from its tokens.
import { isCode, type Token, tokenize, unquoted } from "../syntax/lexer.js";
import type { LexicalRules } from "../syntax/lexical-rules.js";

const isName = ({ kind }: Token): boolean => kind === "word" || kind === "quotedName";
const depthChange = ({ kind, text }: Token): number =>
  kind !== "symbol" ? 0 : text === "(" ? 1 : text === ")" ? -1 : 0;

/** Without comments, and without the character set that MySQL writes before each string. */
export function codeOf(sql: string, rules: LexicalRules): Token[] {
  return tokenize(sql, rules).filter((token, at, all) => {
    const next = all[at + 1];
    return isCode(token) && !(token.text.startsWith("_") && next?.kind === "string" && next.start === token.end);
  });
}

/** Where the parenthesis at `start` is closed. */
export function closingAt(tokens: readonly Token[], start: number): number {
  let depth = 0;
  return tokens.findIndex((token, at) => at >= start && (depth += depthChange(token)) === 0);
}

export function withoutParentheses(tokens: readonly Token[]): readonly Token[] {
  const isEnclosed = tokens[0]?.text === "(" && closingAt(tokens, 0) === tokens.length - 1;
  return isEnclosed ? withoutParentheses(tokens.slice(1, -1)) : tokens;
}

/** The items between the commas that are in no parentheses. */
export function splitList(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += depthChange(token);
    if (depth === 0 && token.text === ",") items.push([]);
    else items.at(-1)!.push(token);
  }
  return items;
}

const ESCAPED: Readonly<Record<string, string>> = { 0: "\0", b: "\b", n: "\n", r: "\r", t: "\t", Z: "\x1a" };

export function stringValue(token: Token, { backslashEscapes }: LexicalRules): string {
  if (!backslashEscapes) return unquoted(token);
  const body = token.text.slice(token.text.search(/['"]/) + 1, -1);
  return body.replace(/\\(.)|''/gs, (_, escaped?: string) =>
    escaped === undefined ? "'" : (ESCAPED[escaped] ?? escaped),
  );
}

/** The same for two pieces of SQL that differ in spaces, quotes, the case of words and outer parentheses. */
export function spelling(sql: string, rules: LexicalRules, ignoresCase: boolean): string {
  const words = withoutParentheses(codeOf(sql, rules)).map((token) => {
    if (token.kind === "string" && !/^[bx]'/i.test(token.text)) return JSON.stringify(stringValue(token, rules));
    return token.kind === "quotedName" && !ignoresCase
      ? unquoted(token)
      : (isName(token) ? unquoted(token) : token.text).toLowerCase();
  });
  return words.join(" ");
}

/** Every name in the SQL, in lower case. */
export function namesIn(sql: string, rules: LexicalRules): Set<string> {
  return new Set(
    codeOf(sql, rules)
      .filter(isName)
      .map((token) => unquoted(token).toLowerCase()),
  );
}

/** An expression of one table, with new names for its columns. `renames` has the old ones in lower case. */
export function withNames(sql: string, renames: ReadonlyMap<string, string>, rules: LexicalRules): string {
  const tokens = codeOf(sql, rules);
  let [result, copied] = ["", 0];
  tokens.forEach((token, at) => {
    const name = isName(token) ? renames.get(unquoted(token).toLowerCase()) : undefined;
    const isOther = tokens[at - 1]?.text === "::" || (token.kind === "word" && tokens[at + 1]?.text === "(");
    if (name === undefined || isOther) return;
    result += sql.slice(copied, token.start) + name;
    copied = token.end;
  });
  return result + sql.slice(copied);
}

/** The text of a lone string or number, or null for anything else. */
export function constantIn(sql: string, rules: LexicalRules): string | null {
  const tokens = withoutParentheses(codeOf(sql, rules));
  const text = tokens.map((token) => token.text).join("");
  if (/^(true|false)$/i.test(text)) return /^t/i.test(text) ? "1" : "0";
  const hex = /^(?:0x|x')([\da-f]*)'?$/i.exec(text)?.[1];
  if (hex !== undefined) return `0x${hex.toLowerCase()}`;
  if (tokens.length === 1 && tokens[0]!.kind === "string") return stringValue(tokens[0]!, rules);
  return /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(text) ? text : null;
}
