// DuckDB's ways to take a share of the rows. They have no nodes, so only their ends are found.
import type { Cursor } from "../cursor.js";

/** Reads from after USING SAMPLE or TABLESAMPLE: `10%`, `5 ROWS (reservoir, 1)`, `reservoir(5 ROWS) REPEATABLE (1)`. */
export function skipSample(p: Cursor): void {
  if (p.atKind("number")) {
    p.advance();
    p.acceptOne("%", "PERCENT", "ROWS");
    if (p.at("(")) p.skip();
  } else {
    if (p.atKind("word")) p.advance();
    p.skipBrackets();
  }
  if (p.accept("REPEATABLE")) p.skipBrackets();
}

export function atPercentLimit(p: Cursor): boolean {
  if (!p.at("LIMIT") || !p.has("usingSample")) return false;
  return p.peek(2) === "PERCENT" || (p.peek(2) === "%" && p.peekToken(3).kind !== "number");
}
