import type { BinaryOperator, ExpressionNode, TextNode } from "../../sql/nodes/index.js";
import { maskQuoted } from "../../syntax/fragments.js";

/** An operand gets parentheses unless it binds more tightly than its operator. */
export const BINDING = { custom: 0, or: 2, and: 3, collate: 4, comparison: 5, sum: 7, product: 8, atom: 100 } as const;

const OPERATOR_BINDING: Partial<Record<BinaryOperator, number>> = {
  mul: BINDING.product,
  div: BINDING.product,
  floorDiv: BINDING.product,
  mod: BINDING.product,
  add: BINDING.sum,
  sub: BINDING.sum,
  bitwiseAnd: BINDING.sum,
  bitwiseOr: BINDING.sum,
  custom: BINDING.custom,
  customComparison: BINDING.custom,
};

export function operatorBinding(operator: BinaryOperator): number {
  return OPERATOR_BINDING[operator] ?? BINDING.comparison;
}

/** What the SQL shows of a node: a label and a `typeCoerce` leave no trace inside an expression. */
export function bare(node: ExpressionNode): ExpressionNode {
  let shown = node;
  while (shown.kind === "label" || shown.kind === "coerce") shown = shown.operand;
  return shown;
}

export const GROUP = "§";
// In an outline: a star, a group, or a name or constant with an optional star or list of arguments.
const ATOM = /^(\*|(?!not\b)[\w$]*'*(\.[\w$]*'*)*(\.\*|§)?)$/i;

/** SQL with a quote for each quoted part, § for each group in parentheses, and no comments. */
export function outline(sql: string): string {
  let outside = maskQuoted(sql, "'");
  for (let before = ""; before !== outside;) {
    before = outside;
    outside = outside.replace(/\([^()]*\)/g, GROUP);
  }
  return outside.trim();
}

export function textBinding(sql: string): number {
  const outside = outline(sql);
  if (ATOM.test(outside)) return BINDING.atom;
  // Databases disagree on where a string with a backslash before a quote ends.
  return /\b(x?or|select)\b|\|\|/i.test(outside) || sql.includes("\\'") ? BINDING.custom : BINDING.collate;
}

/** A fragment's SQL, with a name for each child. A fragment inside it is written as it is, and so counts in full. */
export function fragmentText({ parts, children }: TextNode): string {
  return children.reduce<string>(
    (sql, child, index) => sql + (child.kind === "text" ? fragmentText(child) : "x") + parts[index + 1]!,
    parts[0]!,
  );
}

export function bindingOf(wrapped: ExpressionNode): number {
  const node = bare(wrapped);
  switch (node.kind) {
    case "binary":
      return operatorBinding(node.operator);
    case "like":
      // The forms with added wildcards bring their own parentheses.
      return node.form === "pattern" ? BINDING.comparison : BINDING.atom;
    case "between":
      return BINDING.comparison;
    case "logical":
      return BINDING[node.operator];
    case "unary":
      return node.operator === "neg" ? BINDING.product : node.operator === "not" ? BINDING.comparison : BINDING.atom;
    case "collate":
      return BINDING.collate;
    case "exists":
      return BINDING.custom;
    case "text":
      return textBinding(fragmentText(node));
    default:
      return BINDING.atom;
  }
}

/** Whether the node is a test, as opposed to a value that happens to be boolean. Some databases keep the two apart. */
export function isPredicate(wrapped: ExpressionNode): boolean {
  const node = bare(wrapped);
  switch (node.kind) {
    case "binary":
      return (
        node.operator === "customComparison" || (node.operator !== "concat" && !(node.operator in OPERATOR_BINDING))
      );
    case "unary":
      return node.operator === "not";
    default:
      return node.kind === "like" || node.kind === "between" || node.kind === "logical" || node.kind === "exists";
  }
}
