// Orderings and windows.
import type { Frame, FrameBound, Ordering, Window } from "../../tree/index.js";
import { type Cursor, NONE } from "../cursor.js";
import { words } from "../grammar.js";
import { atName, name } from "../names.js";
import { expression, expressions, valueExpression } from "./operators.js";

const WINDOW_CLAUSES = words("PARTITION ORDER ROWS RANGE GROUPS");
const CURRENT_ROW: FrameBound = { side: "CURRENT ROW", offset: null };

export function direction(p: Cursor): Ordering["direction"] {
  return p.accept("DESC") ? "DESC" : p.accept("ASC") ? "ASC" : null;
}

export function nullsPlace(p: Cursor): Ordering["nulls"] {
  return p.accept("NULLS") ? p.expectOne("FIRST", "LAST") : null;
}

export function ordering(p: Cursor): Ordering {
  const { start } = p;
  const value = expression(p);
  const using = p.accept("USING") ? (p.expectOne("<", ">") === "<" ? "ASC" : "DESC") : null;
  return { expression: value, direction: using ?? direction(p), nulls: nullsPlace(p), start, end: p.end };
}

export function orderBy(p: Cursor): readonly Ordering[] {
  p.expect("ORDER");
  p.expect("BY");
  return p.list(ordering);
}

export function optionalOrderBy(p: Cursor): readonly Ordering[] {
  return p.at("ORDER") ? orderBy(p) : NONE;
}

/** What follows OVER: a name, or a definition in brackets. */
export function window(p: Cursor): Window {
  const { start } = p;
  if (!p.at("(")) {
    return {
      base: name(p, `"(" or a window's name`),
      partitionBy: NONE,
      orderBy: NONE,
      frame: null,
      start,
      end: p.end,
    };
  }
  p.open();
  const base = atName(p) && !WINDOW_CLAUSES.has(p.key) ? name(p) : null;
  let partitionBy: Window["partitionBy"] = NONE;
  if (p.accept("PARTITION")) {
    p.expect("BY");
    partitionBy = expressions(p);
  }
  const order = optionalOrderBy(p);
  const bounds = frame(p);
  p.close();
  return { base, partitionBy, orderBy: order, frame: bounds, start, end: p.end };
}

function frame(p: Cursor): Frame | null {
  const { start } = p;
  const unit = p.acceptOne("ROWS", "RANGE", "GROUPS");
  if (!unit) return null;
  const hasBoth = p.accept("BETWEEN");
  const from = frameBound(p);
  if (hasBoth) p.expect("AND");
  const to = hasBoth ? frameBound(p) : CURRENT_ROW;
  return { unit, from, to, exclude: p.accept("EXCLUDE") ? exclusion(p) : null, start, end: p.end };
}

function frameBound(p: Cursor): FrameBound {
  if (p.acceptAll("CURRENT", "ROW")) return CURRENT_ROW;
  const offset = p.accept("UNBOUNDED") ? null : valueExpression(p);
  return { side: p.expectOne("PRECEDING", "FOLLOWING"), offset };
}

function exclusion(p: Cursor): Frame["exclude"] {
  if (p.acceptAll("NO", "OTHERS")) return null;
  return p.acceptAll("CURRENT", "ROW") ? "CURRENT ROW" : p.expectOne("GROUP", "TIES");
}
