import { SqlSyntaxError } from "../errors.js";
import type { Token } from "../lexer.js";
import { positionsIn } from "../positions.js";
import type { Span } from "../tree/index.js";
import { type Feature, FEATURE_OF_WORD, FEATURES } from "./features.js";
import type { Grammar } from "./grammar.js";
import { MAX_DEPTH, MAX_LENGTH, MAX_NESTING } from "./limits.js";
import { END_OF_BATCH, END_OF_TEXT, Tokens } from "./tokens.js";

/** A node while it is being read. */
export type Draft<T> = { -readonly [K in keyof T]: T[K] };

/** The one empty list that all nodes share. */
export const NONE: readonly never[] = [];

const UNCLOSED: Partial<Record<Token["kind"], string>> = { string: "string", quotedName: "name", comment: "comment" };
const LONGEST_QUOTATION = 40;

/** A place in the tokens, with what every rule of the parser needs: matching, brackets, limits and errors. */
export class Cursor extends Tokens {
  /** The highest position of a placeholder in this statement. */
  placeholders = 0;
  /** After ON DUPLICATE KEY UPDATE, `VALUES(a)` is a call and not a query. */
  inDuplicateKey = false;
  /** Whether the rows of an INSERT are passed over, and left out of its tree. */
  skipsRows = false;
  /** Where it is set, it collects the names of the functions that are called. */
  calls: Set<string> | null = null;
  /** After a failure, what the text has that belongs to other dialects. */
  foreignSyntax: string | null = null;
  /** After a failure, the key that was not expected. */
  failedAt: string | null = null;
  private readonly openers: Token[] = [];
  private depth = 0;
  /** The deepest level in the part of the tree that is being read. */
  private deepest = 0;

  /** With an `offset` to start from, the text may have any length, as its tree is never held whole. */
  constructor(text: string, grammar: Grammar, offset?: number) {
    super(text, grammar);
    if (offset === undefined && text.length > MAX_LENGTH) {
      this.fail(`The text is longer than the limit of ${MAX_LENGTH} characters`, { start: 0, end: 0 });
    }
    this.seek(offset || (text.startsWith("\uFEFF") ? 1 : 0));
  }

  protected override load(): void {
    super.load();
    if (this.token.unclosed) this.fail(`This ${UNCLOSED[this.token.kind]} is never closed`);
  }

  has(feature: Feature): boolean {
    return this.grammar.features.has(feature);
  }

  require(feature: Feature): void {
    if (!this.has(feature)) this.fail(this.notInDialect(FEATURES[feature]));
  }

  /** Unlike a comparison with `key`, this does not make TypeScript assume that the key stays the same. */
  at(key: string): boolean {
    return this.key === key;
  }

  atKind(kind: Token["kind"]): boolean {
    return this.token.kind === kind;
  }

  atStatementEnd(): boolean {
    return this.key === ";" || this.key === END_OF_TEXT || this.key === END_OF_BATCH;
  }

  /** Moves on, and gives the token that it leaves. */
  take(): Token {
    const { token } = this;
    this.advance();
    return token;
  }

  takeKey(): string {
    const { key } = this;
    this.advance();
    return key;
  }

  accept(key: string): boolean {
    if (this.key !== key) return false;
    this.advance();
    return true;
  }

  /** Takes all of the keys in a row, or none. */
  acceptAll(...keys: readonly string[]): boolean {
    if (this.key !== keys[0]) return false;
    for (let at = 1; at < keys.length; at++) if (this.peek(at) !== keys[at]) return false;
    for (let at = 0; at < keys.length; at++) this.advance();
    return true;
  }

  acceptOne<const Key extends string>(...keys: readonly Key[]): Key | null {
    const key = keys[keys.indexOf(this.key as Key)];
    if (key === undefined) return null;
    this.advance();
    return key;
  }

  expect(key: string): void {
    if (!this.accept(key)) this.expected(quote(key));
  }

  expectOne<const Key extends string>(...keys: readonly Key[]): Key {
    return this.acceptOne(...keys) ?? this.expected(`${keys.slice(0, -1).join(", ")} or ${keys.at(-1)}`);
  }

  /** One or more items, with commas between them. */
  list<Item>(item: (cursor: Cursor) => Item): Item[] {
    const items = [item(this)];
    while (this.acceptComma()) items.push(item(this));
    return items;
  }

  /** Takes a comma, and tells whether an item follows it. */
  acceptComma(): boolean {
    return this.accept(",") && !this.atTrailingComma();
  }

  bracketed<Content>(content: (cursor: Cursor) => Content): Content {
    this.open();
    const result = content(this);
    this.close();
    return result;
  }

  bracketedList<Item>(item: (cursor: Cursor) => Item): Item[] {
    this.open();
    const items = this.list(item);
    this.close();
    return items;
  }

  open(opener = "("): void {
    if (this.key !== opener) this.expected(quote(opener));
    if (this.openers.push(this.token) > MAX_NESTING)
      this.fail(`The nesting is past the limit of ${MAX_NESTING} levels`);
    this.advance();
  }

  close(closer = ")"): void {
    if (this.key !== closer) this.expected(quote(closer), closer === ")");
    this.openers.pop();
    this.advance();
  }

  /** Passes one token, or one bracket with all that it holds. */
  skip(): void {
    if (this.key === "(") {
      this.open();
      this.skipToCloser();
      this.close();
    } else {
      if (this.token.text === "?" && this.token.kind === "placeholder") this.placeholders++;
      this.advance();
    }
  }

  skipToCloser(): void {
    while (this.key !== ")" && this.key !== END_OF_TEXT && this.key !== END_OF_BATCH) this.skip();
  }

  skipBrackets(): void {
    if (this.key !== "(") this.expected('"("');
    this.skip();
  }

  /** What was written from an offset up to the last token that was taken. */
  since(start: number): string {
    return this.text.slice(start, this.end);
  }

  /** Starts a level of the tree. Its result is for `leave`. */
  enter(): number {
    const outer = this.deepest;
    this.deepest = this.depth++;
    this.deepen();
    return outer;
  }

  leave(outer: number): void {
    this.depth--;
    if (outer > this.deepest) this.deepest = outer;
  }

  /** What has been read since `enter` becomes the child of a new node. */
  deepen(): void {
    if (++this.deepest > MAX_DEPTH) this.fail(`A chain of operators or joins is past the limit of ${MAX_DEPTH} levels`);
  }

  fail(reason: string, { start, end }: Span = this.token): never {
    throw new SqlSyntaxError(reason, positionsIn(this.text)(start), { start, end });
  }

  expected(what: string, isBracket = false): never {
    const { token } = this;
    const complaint = `${what} but found ${this.key === END_OF_TEXT ? "the end of the text" : quote(token.text)}`;
    this.failedAt = this.key;
    const foreign = this.foreignWord();
    if (foreign) this.fail(`Expected ${complaint}. ${this.notInDialect(foreign)}`);
    const opener = this.openers.at(-1);
    if (opener && (this.atStatementEnd() || (isBracket && !this.bracketsCloseLater()))) {
      this.fail(`This ${quote(opener.text)} is never closed: expected ${complaint}`, opener);
    }
    this.fail(`Expected ${complaint}`, token);
  }

  private atTrailingComma(): boolean {
    if (!this.has("trailingCommas")) return false;
    return this.atStatementEnd() || ENDS_OF_LISTS.includes(this.key);
  }

  private bracketsCloseLater(): boolean {
    let open = this.openers.filter(({ text }) => text === "(").length;
    for (; open > 0 && !this.atStatementEnd(); this.advance()) open += this.key === "(" ? 1 : this.key === ")" ? -1 : 0;
    return open === 0;
  }

  private notInDialect(what: string): string {
    return (this.foreignSyntax = `${what} is not part of ${this.grammar.title}`);
  }

  private foreignWord(): string | null {
    if (this.previousKey === "/" && this.key === "/") return "The operator //";
    if (this.key === "`") return "A name in backticks";
    if (this.key === "[" && this.peekToken().kind === "word") return "A name in square brackets";
    for (const key of [this.key, this.previousKey]) {
      const feature = FEATURE_OF_WORD.get(key);
      if (feature && !this.has(feature)) return FEATURES[feature];
      if (FOREIGN_OPERATORS.includes(key) && !this.grammar.infix.has(key)) return `The operator ${key}`;
    }
    return null;
  }
}

const ENDS_OF_LISTS =
  ") ] } FROM WHERE GROUP HAVING WINDOW QUALIFY ORDER LIMIT OFFSET UNION EXCEPT INTERSECT ON RETURNING".split(" ");
const FOREIGN_OPERATORS = ["ILIKE", "GLOB", "REGEXP", "RLIKE", "DIV", "XOR", "<=>", "->", "->>", "@>", "~", "~*", "%"];

function quote(text: string): string {
  if (/^[A-Z_]+$/.test(text)) return text;
  const shown = text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text;
  return /^['"]/.test(text) ? shown : `"${shown}"`;
}
