import type { Position } from "./positions.js";
import type { Span } from "./tree/index.js";

/** The base of every error that Aludel throws. */
export class AludelError extends Error {
  // Spelt out in each class, because a minifier renames classes.
  override name = "AludelError";
}

/** A text is not SQL of the dialect that it was read as, or is past one of the parser's limits. */
export class SqlSyntaxError extends AludelError {
  override name = "SqlSyntaxError";
  /** The message without its position. */
  readonly reason: string;
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1, in UTF-16 code units, as editors count. */
  readonly column: number;

  /** The offsets of what is at fault, for an editor to underline. */
  readonly span: Span | null;

  constructor(reason: string, { line, column }: Position, span: Span | null = null) {
    super(`${reason} (line ${line}, column ${column})`);
    this.reason = reason;
    this.line = line;
    this.column = column;
    this.span = span;
  }
}
