import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { ExpressionNode } from "../../sql/nodes/index.js";
import { literal } from "../builders.js";
import { noteUntranslated } from "./as-written.js";
import { asText } from "./conversions.js";
import type { Site } from "./rules.js";
import { call, textOf } from "./values.js";

/** Collations that compare by code point, which `caseSensitive` does everywhere. */
const BY_CODE_POINT = /^(binary|c|posix|ucs_basic|\w+_bin2?)$/i;

const ignoringCase = new WeakMap<ExpressionNode, Expression>();

/** The text under a collation that ignores case and nothing else, or undefined for any other value. */
export const uncollated = ({ node }: Expression): Expression | undefined => ignoringCase.get(node);

/** NOCASE knows the case of ASCII letters only. */
export function inSmallLetters(value: Expression): Expression {
  const text = textOf(value);
  return text === null ? call("lower", value) : literal(text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()));
}

/** NOCASE stays until a comparison or a sort key takes it up. */
export function collated(value: Expression, collation: string, site: Site): Expression {
  if (BY_CODE_POINT.test(collation)) return asText(value, site).caseSensitive();
  if (collation.toUpperCase() !== "NOCASE") {
    noteUntranslated(site, `the collation ${collation}`);
    return value.collate(collation);
  }
  const result = value.collate("NOCASE");
  ignoringCase.set(result.node, value);
  return result;
}

/** A value as a key to sort by. */
export function asSortKey(value: Expression): Expression {
  const text = uncollated(value);
  return text ? inSmallLetters(text) : value;
}
