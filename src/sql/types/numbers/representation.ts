// Whether a database with exact decimals computes a number in those or in binary floating point. The type alone does
// not say: a quotient or an average of integers is a double in JavaScript, and a decimal in the database.
import { isCallOf } from "../../functions/all.js";
import type { ExpressionNode } from "../../nodes/index.js";
import { MAX_NESTING } from "../../nodes/nesting.js";
import { selectedAt } from "../../nodes/outputs.js";
import { outcomesOf } from "../adopt.js";
import { storedType } from "../sql-type.js";
import { exactScale, isDecimal, isFractional } from "./decimals.js";

/** "either" is for what may be a double on one database, or for one value, and exact on another. */
export type Representation = "exact" | "binary" | "either";

// Subqueries share their columns, so without this a chain of them would be walked again for each use.
const known = new WeakMap<ExpressionNode, Representation>();

/** The numbers that a number is computed from without a change of representation, or null where there are none. */
function inputsOf(node: ExpressionNode): readonly (ExpressionNode | undefined)[] | null {
  switch (node.kind) {
    case "column":
      return node.output && [node.output.node];
    case "binary":
      return [node.left, node.right];
    case "label":
    case "coerce":
    case "unary":
    case "filter":
    case "over":
      return [node.operand];
    case "scalar":
      return selectedAt(node.query, 0);
    case "call":
      if (isCallOf(node, "mod", "div")) return node.args;
      if (isCallOf(node, "sum", "avg", "min", "max", "abs", "round", "trunc", "floor", "ceil")) return [node.args[0]];
      return outcomesOf(node);
    default:
      return outcomesOf(node);
  }
}

function workOut(node: ExpressionNode, depth: number): Representation {
  const inputs = inputsOf(node)?.map((input) => (input ? represented(input, depth + 1) : "either"));
  if (inputs) return inputs.includes("binary") ? "binary" : inputs.includes("either") ? "either" : "exact";
  if (isDecimal(node.type)) return "exact";
  const isDeclared = node.kind === "cast" || (node.kind === "column" && node.definition !== null);
  return isDeclared && storedType(node.type).name === "double" ? "binary" : "either";
}

function represented(node: ExpressionNode, depth: number): Representation {
  if (node.kind === "keyword" || exactScale(node.type) !== null) return "exact";
  if (depth > MAX_NESTING) return "either";
  if (!known.has(node)) known.set(node, workOut(node, depth));
  return known.get(node)!;
}

export function representationOf(node: ExpressionNode): Representation {
  return represented(node, 0);
}

/** Whether this is known to be a number, and may be a double in the database. */
export function mayBeBinary(node: ExpressionNode): boolean {
  return isFractional(node.type) && representationOf(node) !== "exact";
}
