// DuckDB's structs, lambdas and comprehensions. They have no nodes, so only their ends are found.
import type { Expression } from "../../tree/index.js";
import type { Cursor } from "../cursor.js";
import { name } from "../names.js";
import { opaque } from "./literals.js";
import { expression, expressionAfter } from "./operators.js";

/** Reads from the brace of `{'a': 1}` or `MAP {1: 2}`. */
export function struct(p: Cursor, start: number): Expression {
  p.require("structs");
  p.open("{");
  if (!p.at("}")) {
    p.list(() => {
      expression(p);
      p.expect(":");
      expression(p);
    });
  }
  p.close("}");
  return opaque(p, start);
}

export function atLambda(p: Cursor): boolean {
  return p.at("LAMBDA") && p.has("lambdas") && p.peekToken().kind !== "symbol" && [":", ","].includes(p.peek(2));
}

/** `lambda x, i: x + i` */
export function lambda(p: Cursor): Expression {
  const { start } = p.take();
  p.list(name);
  p.expect(":");
  expression(p);
  return opaque(p, start);
}

/** What follows the first expression of `[x * 2 FOR x IN list IF x > 1]`. */
export function skipComprehension(p: Cursor): boolean {
  if (!p.has("lambdas") || !p.accept("FOR")) return false;
  p.list(name);
  p.expect("IN");
  expression(p);
  expressionAfter(p, "IF");
  return true;
}
