// Aludel takes a subquery's table from the query around it wherever both have it. The text says exactly which it means.
import { sourcesIn } from "../../../compiler/render/from-list.js";
import type { Select } from "../../../sql/builders/statements/select.js";
import type { Source } from "../../../sql/builders/statements/source.js";
import { chainItems } from "../../../sql/nodes/chain.js";
import type { SourceNode } from "../../../sql/nodes/index.js";
import type { Scope } from "../../names/scope.js";

function sourceIn(scope: Scope, node: SourceNode): Source | undefined {
  return scope.relations.find(({ source }) => source?.node === node)?.source ?? undefined;
}

function sourceAround({ outer }: Scope, node: SourceNode): Source | undefined {
  return outer ? (sourceIn(outer, node) ?? sourceAround(outer, node)) : undefined;
}

/** While a query's FROM is being read, more tables may follow. */
function mayBeAround({ outer }: Scope, node: SourceNode): boolean {
  if (!outer || (node.kind !== "table" && node.kind !== "cte")) return false;
  return outer.clause === "from" || sourceIn(outer, node) !== undefined || mayBeAround(outer, node);
}

/**
 * The SELECT, with `correlate` where automatic correlation would get it wrong. `from` is what its commas separate, with
 * null for a join. `isEnclosed` says that it will stand in the FROM of a SELECT which the text does not have.
 */
export function correlated(
  query: Select,
  from: readonly (SourceNode | null)[],
  scope: Scope,
  isEnclosed = false,
): Select {
  const { outer, placement } = scope;
  if (!outer) return query;
  const { items, where } = query.node;
  const taken = sourcesIn(chainItems(where), sourcesIn(items)).filter(
    (node) => !sourceIn(scope, node) && sourceAround(scope, node),
  );
  const isAutomatic =
    (taken.length === 0 || (from.length > 0 && placement.role !== "from" && !isEnclosed)) &&
    taken.every((node) => sourceIn(outer, node)) &&
    (from.length + taken.length < 2 || !from.some((node) => node && mayBeAround(scope, node)));
  if (isAutomatic) return query;
  return taken.length > 0 ? query.correlate(...taken.map((node) => sourceAround(scope, node)!)) : query.correlate(null);
}
