// TOP, LIMIT, OFFSET and FETCH.
import type { Expression, Limit } from "../../tree/index.js";
import type { Cursor } from "../cursor.js";
import { numberLiteral, placeholder } from "../expressions/literals.js";
import { expression } from "../expressions/operators.js";
import { bracketedItems } from "../expressions/operands.js";

export function top(p: Cursor): Limit | null {
  if (!p.at("TOP")) return null;
  const isBracketed = p.peek() === "(";
  // Elsewhere, `top` may be a column or a function.
  if (!p.has("top") && p.peekToken(isBracketed ? 2 : 1).kind !== "number") return null;
  p.require("top");
  const { start } = p.take();
  let count: Expression;
  if (isBracketed) count = bracketedItems(p)[0]!;
  else if (p.atKind("number")) count = numberLiteral(p);
  else count = p.atKind("placeholder") ? placeholder(p) : p.expected("a number");
  return {
    count,
    offset: null,
    percent: p.accept("PERCENT"),
    withTies: p.acceptAll("WITH", "TIES"),
    start,
    end: p.end,
  };
}

function offsetClause(p: Cursor): Expression | null {
  if (!p.accept("OFFSET")) return null;
  const offset = expression(p);
  p.acceptOne("ROWS", "ROW");
  return offset;
}

export function limit(p: Cursor): Limit | null {
  const { start } = p;
  let offset = offsetClause(p);
  let count: Expression | null = null;
  let percent = false;
  let withTies = false;
  if (p.at("LIMIT")) {
    p.require("limit");
    p.advance();
    count = p.accept("ALL") ? null : expression(p);
    if (p.at(",") && !offset) {
      p.require("limitComma");
      p.advance();
      offset = count;
      count = expression(p);
    }
  } else if (p.at("FETCH") && (p.peek() === "FIRST" || p.peek() === "NEXT") && p.peek(2) !== "FROM") {
    p.require("fetch");
    p.advance();
    const { end } = p.take();
    count = p.at("ROW") || p.at("ROWS") ? { kind: "number", text: "1", start: end, end } : expression(p);
    percent = p.accept("PERCENT");
    p.expectOne("ROWS", "ROW");
    withTies = p.acceptAll("WITH", "TIES");
    if (!withTies) p.expect("ONLY");
  } else if (!offset) return null;
  offset ??= offsetClause(p);
  return { count, offset, percent, withTies, start, end: p.end };
}
