import { AludelError } from "../errors.js";
import type { DataType, Expression, Script } from "../tree/index.js";
import type { Grammar } from "./grammar.js";

export type { Grammar } from "./grammar.js";

/** Reads any number of statements. Text that is not SQL throws a SqlSyntaxError. */
export function parse(text: string, grammar: Grammar): Script {
  return refuse(text, grammar);
}

/** Reads one expression, such as a default or a check from a catalog. */
export function parseExpression(text: string, grammar: Grammar): Expression {
  return refuse(text, grammar);
}

/** Reads one declared type. */
export function parseType(text: string, grammar: Grammar): DataType {
  return refuse(text, grammar);
}

function refuse(text: string, grammar: Grammar): never {
  throw new AludelError(`There is no parser for ${grammar.title} to read ${text}`);
}
