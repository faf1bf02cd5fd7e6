// MariaDB 10.11 lets a window share the sort of another whose keys start with its own. Where two others start with them,
// it sorts once for all three, and gives wrong values. `OVER ()` starts every window.
import { unordered } from "../../../rewrites/build.js";
import { sameShape } from "../../../rewrites/inspect.js";
import type { ExpressionNode, OverNode, SelectNode } from "../../../sql/nodes/index.js";
import { itemExpressions } from "../../../sql/nodes/outputs.js";
import { rawNode } from "../../../sql/nodes/query-nodes.js";
import { walkExpression } from "../../../sql/nodes/traverse.js";

type Keys = readonly ExpressionNode[];

const keysOf = ({ partitionBy, orderBy }: OverNode): Keys => [...partitionBy, ...orderBy];
const areSame = (a: Keys, b: Keys): boolean =>
  a.length === b.length && a.every((key, index) => sameShape(key, b[index]!));
const extend = (keys: Keys, start: Keys): boolean =>
  keys.length > start.length && areSame(keys.slice(0, start.length).map(unordered), start.map(unordered));

/** The window with a first key that gives it a sort of its own, or null where it needs none. */
export function withOwnSort(node: OverNode, select: SelectNode): OverNode | null {
  const own = keysOf(node);
  const longer: Keys[] = [];
  for (const item of [...itemExpressions(select.items), ...select.orderBy])
    walkExpression(item, (part) => {
      if (part.kind === "over" && extend(keysOf(part), own)) longer.push(keysOf(part));
    });
  if (longer.every((keys) => areSame(keys, longer[0]!))) return null;
  // It is true for every row. MariaDB would drop a constant.
  return { ...node, partitionBy: [rawNode(`rand() < ${own.length + 2}`), ...node.partitionBy] };
}
