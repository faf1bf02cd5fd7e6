// Reads a script of any length a statement at a time, and the rows of its INSERTs only when they are asked for.
import { findCopyRows } from "../copy-rows.js";
import { SqlSyntaxError } from "../errors.js";
import { isCode, Lexer } from "../lexer.js";
import type { Expression, Name, QualifiedName, Span, Statement } from "../tree/index.js";
import { Cursor } from "./cursor.js";
import { expression } from "./expressions/operators.js";
import type { Grammar } from "./grammar.js";
import { optionalColumnNames, tableName } from "./names.js";
import { TRANSACTION_WORDS } from "./opaque.js";
import { row } from "./queries/queries.js";
import { nextStatement, skipSeparators, statement } from "./statements.js";

/** `COPY … FROM stdin`. Its span is without the rows. */
export interface CopyIn extends Span {
  readonly kind: "copy";
  readonly table: QualifiedName;
  readonly columns: readonly Name[];
  readonly rows: Span;
}

/** A statement that the parser does not know, and that neither makes nor fills a table. */
export interface Unreadable extends Span {
  readonly kind: "unreadable";
}

export interface ScriptEntry {
  /** The `values` of an INSERT have no rows. `rowsAt` reads them. */
  readonly syntax: Statement | CopyIn | Unreadable;
  /** Whether it stands in a branch of SQL Server's IF. */
  readonly isConditional: boolean;
}

const CAN_BE_PASSED = /^(?:(?:CREATE|ALTER|DROP) (?!(?:\S+ ){0,3}TABLE )|COMMENT |GRANT |REVOKE |SET )/;
/** Without semicolons, only a statement that has its batch to itself has a known end. */
const FILLS_BATCH = /^(?:CREATE|ALTER) (?:OR ALTER )?(?:VIEW|PROC|PROCEDURE|FUNCTION|TRIGGER) /;

function copyIn(p: Cursor): CopyIn {
  const { start } = p.take();
  const table = tableName(p);
  const columns = optionalColumnNames(p);
  if (!p.acceptAll("FROM", "STDIN") || !p.at(";"))
    p.fail("A COPY is read only with its rows in the script, and without options, as pg_dump writes it");
  const { end } = p;
  const rows = findCopyRows(p.text, end) ?? p.fail("The rows of this COPY have no end. The file may be cut short");
  p.seek(rows.next);
  return { kind: "copy", table, columns, rows, start, end };
}

const atBlock = (p: Cursor): boolean => p.at("BEGIN") && !TRANSACTION_WORDS.has(p.peek()) && p.peek() !== "TRY";

/** One statement of SQL Server's, or all those in an IF or a block. */
function branch(p: Cursor, isConditional: boolean): ScriptEntry[] {
  const entries: ScriptEntry[] = [];
  const outer = p.enter();
  if (p.accept("IF")) {
    expression(p);
    entries.push(...branch(p, true));
    if (p.accept("ELSE") || p.acceptAll(";", "ELSE")) entries.push(...branch(p, true));
  } else if (atBlock(p)) {
    p.open("BEGIN");
    while (!p.at("END")) if (!p.accept(";")) for (const entry of branch(p, isConditional)) entries.push(entry);
    p.close("END");
  } else entries.push({ syntax: statement(p), isConditional });
  p.leave(outer);
  return entries;
}

export class ScriptReader {
  private p: Cursor;

  constructor(text: string, grammar: Grammar) {
    this.p = new Cursor(text, grammar, 0);
  }

  /** Goes on by other rules, as after a SET that changes what a backslash means. */
  useGrammar(grammar: Grammar): void {
    this.restart(this.p.start, grammar);
  }

  /** The next statement, or those of the next block. Null at the end. */
  next(): ScriptEntry[] | null {
    const { p } = this;
    p.comments.length = 0;
    p.skipsRows = true;
    if (!skipSeparators(p)) return null;
    const { start } = p;
    try {
      if (p.has("go") && (p.at("IF") || atBlock(p))) return branch(p, false);
      return [{ syntax: p.at("COPY") ? copyIn(p) : nextStatement(p), isConditional: false }];
    } catch (error) {
      const end = error instanceof SqlSyntaxError ? this.endOfUnreadable(start) : null;
      if (end === null) throw error;
      this.restart(end, p.grammar);
      return [{ syntax: { kind: "unreadable", start, end }, isConditional: false }];
    }
  }

  /** The rows after the word VALUES at this offset, each with where it starts. */
  *rowsAt(offset: number): Generator<[readonly Expression[], number]> {
    const { p } = this;
    p.skipsRows = false;
    p.seek(offset);
    p.advance();
    do {
      const { start } = p;
      p.comments.length = 0;
      yield [row(p), start];
    } while (p.accept(","));
  }

  private restart(offset: number, grammar: Grammar): void {
    const { text, delimiter } = this.p;
    this.p = new Cursor(text, grammar, offset);
    this.p.delimiter = delimiter;
    this.p.seek(offset);
  }

  private endOfUnreadable(start: number): number | null {
    const { p } = this;
    const { text, delimiter } = p;
    const hasBatches = p.has("go");
    const lexer = new Lexer(text, p.grammar.lexicalRules);
    lexer.position = start;
    let [head, end] = ["", text.length];
    for (let token = lexer.next(); token; token = lexer.next()) {
      if (token.unclosed) return null;
      const isEnd = hasBatches
        ? token.text.toUpperCase() === "GO" && p.startsLine(token.start)
        : text.startsWith(delimiter ?? ";", token.start);
      if (isEnd) {
        end = token.start;
        break;
      }
      if (isCode(token) && head.length < 80) head += `${token.text.toUpperCase()} `;
    }
    return (hasBatches ? FILLS_BATCH : CAN_BE_PASSED).test(head) ? end : null;
  }
}
