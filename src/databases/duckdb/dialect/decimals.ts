// A DECIMAL has a fixed scale and at most 38 digits, and a quotient of two is a DOUBLE.
// https://duckdb.org/docs/stable/sql/data_types/numeric
import type { Compiler } from "../../../compiler/compiler.js";
import { bare } from "../../../compiler/render/precedence.js";
import type { Renderer } from "../../../compiler/rules.js";
import { fragment } from "../../../rewrites/build.js";
import { differs, rewritten, unsupported } from "../../../rewrites/notes.js";
import type { CompoundNode, ExpressionNode } from "../../../sql/nodes/index.js";
import { firstSelect, itemExpressions, selectedAt } from "../../../sql/nodes/outputs.js";
import { mapChildren } from "../../../sql/nodes/traverse.js";
import { outcomesOf } from "../../../sql/types/adopt.js";
import { exactScale, isDecimal, scaleOf } from "../../../sql/types/numbers/decimals.js";
import { type SqlType, storedType } from "../../../sql/types/sql-type.js";

const MAX_DIGITS = 38;
/** For a decimal whose places nothing states. A product of three still fits. */
const OPEN_SCALE = 10;
/** Two decimals of this width have room for each other's places, which two of 38 digits would round. */
const ROOMY_DIGITS = 28;

export const widest = (scale: number): string => `DECIMAL(${MAX_DIGITS}, ${Math.min(scale, MAX_DIGITS)})`;

export function withScale(node: ExpressionNode, scale: number): ExpressionNode {
  return { kind: "coerce", type: node.type, operand: fragment(["CAST(", ` AS ${widest(scale)})`], [node]) };
}

export function decimalType({ size, scale }: SqlType, c: Compiler): string {
  if (size === null) {
    const does = `has no decimal without a scale, and rounds this to ${OPEN_SCALE} places. Use t.numeric(precision, scale).`;
    return differs(c, "NUMERIC without a scale", does, widest(OPEN_SCALE));
  }
  const sql = `DECIMAL(${size}, ${scale ?? 0})`;
  return size > MAX_DIGITS ? unsupported(c, "DECIMAL of over 38 digits", "Use a lower precision.", sql) : sql;
}

/** Of several decimals that one result may come from, a wide one would decide the scale and round the others. */
export function inOneScale<Node extends ExpressionNode>(plain: Renderer<Node>): Renderer<Node> {
  return (node, c) => {
    const outcomes = isDecimal(node.type) ? outcomesOf(node) : null;
    if (!outcomes) return plain(node, c);
    const scale = exactScale(node.type) ?? OPEN_SCALE;
    const narrow = outcomes.filter(
      (each) => isDecimal(each.type) && (scaleOf(each) ?? scale) < scale && mayBeWide(each),
    );
    if (narrow.length === 0) return plain(node, c);
    const changed = mapChildren(node, (child) => {
      const outcome = narrow.find((each) => each === child);
      return outcome ? withScale(outcome, scale) : child;
    });
    return rewritten(c, "common type for long decimals", "they are cast to one scale", plain(changed, c));
  };
}

/** Whether a wide decimal in one member of a set operation would round that column of another. */
export function roundsMembers(node: CompoundNode): boolean {
  return itemExpressions(firstSelect(node).items).some((_, index) => {
    const decimals = selectedAt(node, index).filter((each) => each !== undefined && isDecimal(each.type));
    const most = Math.max(...decimals.map((each) => scaleOf(each!) ?? OPEN_SCALE));
    return decimals.some((each) => (scaleOf(each!) ?? most) < most && mayBeWide(bare(each!)));
  });
}

/** The digits of a column or a cast. Those of a computed decimal are not known. */
export function declaredDigits(node: ExpressionNode): number | null {
  const isDeclared = node.kind === "cast" || (node.kind === "column" && node.definition !== null && !node.output);
  return isDeclared ? storedType(node.type).size : null;
}

function mayBeWide(node: ExpressionNode): boolean {
  return node.kind !== "bind" && (declaredDigits(node) ?? MAX_DIGITS) > ROOMY_DIGITS;
}
