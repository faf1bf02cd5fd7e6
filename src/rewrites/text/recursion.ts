// A recursive CTE's columns have the types that its first SELECT gives them, so longer text in a later row does not fit.
import type { Compiler } from "../../compiler/compiler.js";
import { bare } from "../../compiler/render/precedence.js";
import type { Renderer } from "../../compiler/rules.js";
import { mayBeText } from "../../sql/nodes/case-sensitive.js";
import type { CteNode, ExpressionNode, QueryNode } from "../../sql/nodes/index.js";
import { itemExpressions } from "../../sql/nodes/outputs.js";
import { isText, storedType } from "../../sql/types/sql-type.js";
import { fragment } from "../build.js";
import { rewritten } from "../notes.js";
import { isCte, recursiveMembers } from "../queries/recursion.js";

/** How a database makes text long. */
export interface LongText {
  /** The SQL before and after the text. */
  readonly around: readonly [string, string];
  /** Whether the recursive members need the very same type as the first. */
  readonly everyMember?: true;
  /** Whether the first member's text needs no help. */
  readonly isLong?: (first: ExpressionNode) => boolean;
}

const isDeclared = (node: ExpressionNode): boolean => node.kind === "column" && node.definition !== null;

/** The positions of the columns to which a recursive member may give text of another type. */
function growingColumns(cte: CteNode, { isLong }: LongText): number[] {
  const steps = recursiveMembers(cte).map(({ items }) => itemExpressions(items).map(bare));
  return cte.outputs.flatMap(({ node, key }, index) => {
    const first = bare(node);
    if (!mayBeText(first.type) || isLong?.(first)) return [];
    const fits = (later: ExpressionNode): boolean => {
      if (later.kind === "column" && later.source && isCte(later.source, cte)) return later.key === key;
      const [ours, theirs] = [storedType(first.type), storedType(later.type)];
      return isDeclared(first) && isDeclared(later) && ours.name === theirs.name && ours.size === theirs.size;
    };
    const grows = (later?: ExpressionNode): boolean =>
      later !== undefined && (isText(first.type) || isText(later.type)) && !fits(later);
    return steps.some((items) => grows(items[index])) ? [index] : [];
  });
}

/** The CTE, with this SQL around the items of these columns. */
export function withWiderColumns(
  cte: CteNode,
  columns: readonly number[],
  { around, everyMember }: Pick<LongText, "around" | "everyMember">,
): CteNode {
  const steps = everyMember ? [] : recursiveMembers(cte);
  const widen = (item: ExpressionNode, index: number): ExpressionNode => {
    if (!columns.includes(index)) return item;
    const operand = { ...fragment(around, [item.kind === "label" ? item.operand : item]), type: item.type };
    return { kind: "label", type: item.type, name: cte.outputs[index]!.key, operand };
  };
  const widened = (query: QueryNode): QueryNode => {
    if (query.kind === "compound") return { ...query, members: query.members.map(widened) };
    return steps.includes(query) ? query : { ...query, items: itemExpressions(query.items).map(widen) };
  };
  const outputs = cte.outputs.map((output, index) => ({ ...output, node: widen(output.node, index) }));
  return { ...cte, outputs, query: widened(cte.query as QueryNode) };
}

/** Renders a CTE's body, with room for the text that grows in it. */
export function withLongText(cte: CteNode, long: LongText, c: Compiler, render: Renderer<CteNode>): string {
  const columns = cte.recursive ? growingColumns(cte, long) : [];
  if (columns.length === 0) return render(cte, c);
  const sql = render(withWiderColumns(cte, columns, long), c);
  return rewritten(c, "text that grows in a recursion", "the column is made long from the start", sql);
}
