import type { Compiler } from "../../compiler/compiler.js";
import { fromList } from "../../compiler/render/from-list.js";
import { bare } from "../../compiler/render/precedence.js";
import { isHidden } from "../../compiler/render/sort-keys.js";
import { isCallOf } from "../../sql/functions/all.js";
import { chainItems } from "../../sql/nodes/chain.js";
import type { AnyNode, BindNode, ExpressionNode, SelectNode } from "../../sql/nodes/index.js";
import { allNamedSources, itemExpressions } from "../../sql/nodes/outputs.js";
import { walkExpression } from "../../sql/nodes/traverse.js";
import { sameShape } from "../inspect.js";
import { keyExpression } from "./constant-keys.js";

function bindsIn(node: AnyNode): BindNode[] {
  const binds: BindNode[] = [];
  walkExpression(node, (part) => part.kind === "bind" && binds.push(part));
  return binds;
}

/** A label's name is written as its expression where a column hides it. */
function written(key: ExpressionNode, select: SelectNode): ExpressionNode {
  const item = key.kind === "reference" ? keyExpression(key, select) : null;
  return item?.kind === "label" && isHidden(item, allNamedSources(fromList(select))) ? item : key;
}

/**
 * A database knows a grouped or DISTINCT expression again by its text, and two placeholders are never the same text.
 * So where such an expression is repeated with other placeholders, its values are written into the SQL.
 */
export function withRepeatedKeysInline(node: SelectNode, c: Compiler, render: () => string): string {
  const { groupBy, distinct, orderBy } = node;
  if (groupBy.length === 0 && (!distinct || orderBy.length === 0)) return render();
  const items = itemExpressions(node.items);
  const numbersEachUse = c.dialect.paramStyle === "qmark";
  const isSame = (a: BindNode, b: BindNode): boolean => !numbersEachUse && (a === b || (a.named && a.name === b.name));
  const repeated: BindNode[] = [];

  function compare(keys: readonly ExpressionNode[], uses: readonly ExpressionNode[]): void {
    for (const key of keys) {
      const own = bindsIn(key);
      if (own.length === 0 || bare(key).kind === "bind") continue;
      const visit = (part: AnyNode): void => {
        const theirs = sameShape(key, part) ? bindsIn(part) : [];
        if (theirs.some((bind, index) => !isSame(bind, own[index]!))) repeated.push(...own, ...theirs);
      };
      for (const use of uses) walkExpression(use, visit);
    }
  }

  // A label of the select list is written in ORDER BY as its name.
  const sorted = orderBy.filter((key) => (key.kind === "ordering" ? key.operand : key).kind !== "label");
  const keys = groupBy.flatMap((key) =>
    key.kind === "call" && isCallOf(key, "rollup", "cube") ? key.args : written(key, node),
  );
  compare(keys, [...items, ...chainItems(node.having), ...sorted]);
  if (distinct) compare(distinct.length > 0 ? distinct : items, sorted);
  const { slots } = c.parameters;
  const first = slots.length;
  const sql = render();
  if (repeated.length === 0 || c.inlineValues) return sql;
  const parameters = repeated.map((bind) => c.parameters.of(bind, false));
  for (const [index, slot] of slots.entries())
    if (index >= first && parameters.includes(slot.parameter)) slots[index] = { ...slot, inline: true };
  const message = `${c.dialect.title} cannot tell that two parameters are equal, so a repeated key has its values inline.`;
  return c.note("rewritten", "parameters in a key", message, sql);
}
