// A recursive descent parser. It never goes back, so its time grows linearly with the text.
import type { DataType, Expression, Script } from "../tree/index.js";
import { Cursor } from "./cursor.js";
import { expression } from "./expressions/operators.js";
import type { Grammar } from "./grammar.js";
import { statements } from "./statements.js";
import { END_OF_TEXT } from "./tokens.js";
import { dataType } from "./types.js";

export type { Grammar } from "./grammar.js";

/** Reads any number of statements. Text that is not SQL throws a SqlSyntaxError. */
export function parse(text: string, grammar: Grammar): Script {
  const p = new Cursor(text, grammar);
  return { statements: statements(p), comments: p.comments };
}

/** Reads one expression, such as a default or a check from a catalog. */
export function parseExpression(text: string, grammar: Grammar): Expression {
  return whole(new Cursor(text, grammar), expression);
}

/** Reads one declared type. */
export function parseType(text: string, grammar: Grammar): DataType {
  return whole(new Cursor(text, grammar), dataType);
}

function whole<Node>(p: Cursor, read: (cursor: Cursor) => Node): Node {
  const node = read(p);
  return p.at(END_OF_TEXT) ? node : p.expected("the end of the text");
}
