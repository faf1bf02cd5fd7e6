import type { AnyNode } from "./index.js";
import { forEachChild } from "./traverse.js";

/** Nothing, a star, a whole number or a plain string, which every database reads alike. */
const PORTABLE = /^\s*(?:\*|\d+|'[^'\\]*')?\s*$/;

/**
 * The SQL of each `text()`, `sql` and `literalColumn()` in a statement, with `?` for what is embedded in it.
 * The compiler passes such SQL on without reading it, so it has no notes about it.
 */
export function rawSqlIn(root: AnyNode): string[] {
  const found: string[] = [];
  // A set visits what is added to it during the loop, so any depth is safe.
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (node.kind === "text" && !PORTABLE.test(node.parts.join(""))) found.push(node.parts.join("?").trim());
    if (node.kind !== "table") forEachChild(node, (child) => nodes.add(child));
  }
  return found;
}
