import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { ExpressionNode } from "../../sql/nodes/index.js";
import { literal } from "../builders.js";
import { noteUntranslated } from "./as-written.js";
import { asText } from "./conversions.js";
import type { Site } from "./rules.js";
import { call, textOf } from "./values.js";

/** Collations that compare by code point, which `caseSensitive` does everywhere. */
const BY_CODE_POINT = /^(binary|c|posix|ucs_basic|\w+_bin2?)$/i;

const IGNORING_CASE = /^(nocase|binary_ci|\w+_ci_as|\w+_as_ci)$/i;

const ignoringCase = new WeakMap<ExpressionNode, Expression>();

/** The text under a collation that ignores case and nothing else, or undefined for any other value. */
export const uncollated = ({ node }: Expression): Expression | undefined => ignoringCase.get(node);

export function inSmallLetters(value: Expression): Expression {
  const text = textOf(value);
  // Not every database folds the letters outside ASCII, and both sides must be folded alike.
  return text !== null && /^[ -~]*$/.test(text) ? literal(text.toLowerCase()) : call("lower", value);
}

/** A collation that ignores case stays until a comparison, which `isCompared` announces, or a sort key takes it up. */
export function collated(value: Expression, collation: string, isCompared: boolean, site: Site): Expression {
  if (BY_CODE_POINT.test(collation)) return asText(value, site).caseSensitive();
  const ignoresCase = IGNORING_CASE.test(collation);
  // The other dialects have their own note for NOCASE.
  const isNocase = collation.toUpperCase() === "NOCASE";
  if (!isNocase && !(ignoresCase && isCompared)) noteUntranslated(site, `the collation ${collation}`);
  const result = value.collate(isNocase ? "NOCASE" : collation);
  if (ignoresCase) ignoringCase.set(result.node, value);
  return result;
}

/** A value as a key to sort by. */
export function asSortKey(value: Expression): Expression {
  const text = uncollated(value);
  return text ? inSmallLetters(text) : value;
}
