import type { AnyNode } from "./index.js";
import { forEachChild } from "./traverse.js";

/** The node and all that it holds, subqueries and tables included, each once. */
export function partsOf(root: AnyNode): AnyNode[] {
  const seen = new Set([root]);
  // The loop also visits what it adds.
  for (const node of seen) forEachChild(node, (child) => void seen.add(child));
  return [...seen];
}
