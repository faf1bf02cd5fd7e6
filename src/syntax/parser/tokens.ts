import { Lexer, type Token } from "../lexer.js";
import type { Comment } from "../tree/index.js";
import type { Grammar } from "./grammar.js";

/** The key past the last token. Like the next, it is no word and no symbol. */
export const END_OF_TEXT = "<end of text>";
/** The key of GO, of `/` on a line of its own, and of what DELIMITER has set. */
export const END_OF_BATCH = "<end of batch>";

const REST_OF_BATCH_LINE = /[ \t]*(?:\d+[ \t]*)?;?(?=--|[\r\n]|$)/y;

const MAX_KNOWN_WORDS = 5000;
/** A longer slice of a text would keep the whole text in memory. */
const LONGEST_KNOWN_WORD = 12;
const knownWords = new Map<string, string>();

/** The same string each time for a word, since the parser compares it with many keywords. */
function capitals(word: string): string {
  if (word.length > LONGEST_KNOWN_WORD) return word.toUpperCase();
  let key = knownWords.get(word);
  if (key === undefined) {
    if (knownWords.size >= MAX_KNOWN_WORDS) knownWords.clear();
    // Engines keep one copy of each property name, and so compare those by address.
    key = Object.keys({ [word.toUpperCase()]: true })[0]!;
    knownWords.set(word, key);
  }
  return key;
}

/** The tokens of a text without its comments, read as they are needed. */
export class Tokens {
  readonly text: string;
  readonly grammar: Grammar;
  readonly comments: Comment[] = [];
  token!: Token;
  /** A word in capitals, a symbol as it is, and "" for any other token. */
  key = "";
  /** Where the current token starts. */
  start = 0;
  /** Where the token before it ends. */
  end = 0;
  previousKey = "";
  /** What MySQL's DELIMITER has set, where that is not a semicolon. */
  delimiter: string | null = null;
  private readonly lexer: Lexer;
  private readonly ahead: { token: Token; key: string }[] = [];
  private readonly batchWord: string | null;
  private lastReadEnd = -1;

  constructor(text: string, grammar: Grammar) {
    this.text = text;
    this.grammar = grammar;
    this.lexer = new Lexer(text, grammar.lexicalRules);
    this.batchWord = grammar.features.has("go") ? "GO" : grammar.features.has("slash") ? "/" : null;
  }

  /** Moves to the next token. */
  advance(): void {
    this.end = this.token.end;
    this.previousKey = this.key;
    this.load();
  }

  /** Goes on from an offset, past text that is not SQL. */
  seek(offset: number): void {
    this.ahead.length = 0;
    while ((this.comments.at(-1)?.start ?? -1) >= this.token?.start) this.comments.pop();
    this.lexer.position = this.end = offset;
    this.load();
  }

  /** The key of a later token. */
  peek(distance = 1): string {
    return this.lookAhead(distance).key;
  }

  peekToken(distance = 1): Token {
    return this.lookAhead(distance).token;
  }

  /** Whether only white space stands before the offset on its line. */
  startsLine(offset: number): boolean {
    let at = offset - 1;
    while (this.text[at] === " " || this.text[at] === "\t") at--;
    return at < 0 || this.text[at] === "\n" || this.text[at] === "\r";
  }

  protected load(): void {
    const next = this.ahead.length === 0 ? undefined : this.ahead.shift();
    this.token = next ? next.token : this.read();
    this.key = next ? next.key : this.keyOf(this.token);
    this.start = this.token.start;
  }

  private lookAhead(distance: number): { token: Token; key: string } {
    while (this.ahead.length < distance) {
      const token = this.read();
      this.ahead.push({ token, key: this.keyOf(token) });
    }
    return this.ahead[distance - 1]!;
  }

  private read(): Token {
    let token = this.lexer.next();
    for (; token && !token.unclosed; token = this.lexer.next()) {
      if (token.kind === "comment") this.keepComment(token);
      else if (token.kind !== "executableMark") break;
    }
    if (!token) return this.retake("symbol", this.text.length, this.text.length);
    if (this.delimiter !== null) token = this.splitAtDelimiter(token, this.delimiter);
    if (token.kind === "symbol") token = this.wholeOperator(token);
    this.lastReadEnd = token.end;
    return token;
  }

  private retake(kind: Token["kind"], start: number, end: number): Token {
    this.lexer.position = end;
    return { kind, text: this.text.slice(start, end), start, end, unclosed: false };
  }

  /** A delimiter may start inside a word, as in `END$$`. */
  private splitAtDelimiter(token: Token, delimiter: string): Token {
    if (this.text.startsWith(delimiter, token.start)) {
      return this.retake("symbol", token.start, token.start + delimiter.length);
    }
    const at = token.kind === "string" || token.kind === "quotedName" ? -1 : token.text.indexOf(delimiter);
    return at === -1 ? token : this.retake(token.kind, token.start, token.start + at);
  }

  private wholeOperator(token: Token): Token {
    const candidates = this.text[token.end] === " " ? undefined : this.grammar.longSymbols.get(token.text[0]!);
    if (!candidates) return token;
    const whole = candidates.find((each) => each.length > token.text.length && this.text.startsWith(each, token.start));
    return whole ? this.retake("symbol", token.start, token.start + whole.length) : token;
  }

  private keyOf({ kind, text, start, end }: Token): string {
    if (kind !== "word" && kind !== "symbol") return "";
    if (start === end) return END_OF_TEXT;
    const key = kind === "word" ? capitals(text) : text;
    if (this.delimiter !== null && text === this.delimiter) return END_OF_BATCH;
    if (this.batchWord === null || key !== this.batchWord || !this.startsLine(start)) return key;
    REST_OF_BATCH_LINE.lastIndex = end;
    // Only GO takes a count: a slash before a number divides.
    if (!REST_OF_BATCH_LINE.test(this.text)) return key;
    if (kind === "symbol" && this.text.slice(end, REST_OF_BATCH_LINE.lastIndex).trim() !== "") return key;
    this.lexer.position = REST_OF_BATCH_LINE.lastIndex;
    return END_OF_BATCH;
  }

  private keepComment({ text, start, end }: Token): void {
    const content = text.startsWith("/*") ? text.slice(2, -2) : text.slice(text[0] === "#" ? 1 : 2);
    const previous = this.comments.at(-1);
    const followsCode = previous && previous.end > this.lastReadEnd ? previous.trailing : this.lastReadEnd !== -1;
    this.comments.push({ text: content.trim(), trailing: followsCode && !this.startsLine(start), start, end });
  }
}
