// A join to a LATERAL subquery that aggregates, as a join to a plain one. The subquery answers for every outer row at
// once and selects keys as well, by which ON gives each outer row its own answer.
import type { Compiler } from "../../compiler/compiler.js";
import { fromList } from "../../compiler/render/from-list.js";
import { uncorrelated } from "../../compiler/render/scope.js";
import { aliasClause, joinCondition, joinKeyword, renderJoin } from "../../compiler/render/sources.js";
import { binary } from "../../sql/builders/expressions/operators.js";
import { chainItems, extendChain, NONE } from "../../sql/nodes/chain.js";
import type { AnyNode, ColumnNode, ExpressionNode, JoinNode, SelectNode, SourceNode } from "../../sql/nodes/index.js";
import { allNamedSources, isWildcard, namedSources, type OutputColumn } from "../../sql/nodes/outputs.js";
import { rawNode, selectNode } from "../../sql/nodes/query-nodes.js";
import { forEachChild, isNamedSource } from "../../sql/nodes/traverse.js";
import { BOOLEAN } from "../../sql/types/sql-type.js";
import { hasPart, isAggregate, isOneOf } from "../inspect.js";
import { rewritten } from "../notes.js";
import { hasGroupingSets } from "./grouping-sets.js";

type Key = readonly [inner: ColumnNode, outer: ColumnNode];

interface Decorrelated {
  readonly query: SelectNode;
  readonly outputs: readonly OutputColumn[];
  readonly keys: readonly Key[];
}

const keeping = (query: SelectNode, sources: readonly SourceNode[]): SelectNode => ({
  ...query,
  correlation: { kind: "correlation", except: true, sources: allNamedSources(sources) },
});

/** Whether the node reads these sources only, with no window, subquery or SQL text that would change when moved. */
function readsOnly(node: AnyNode, sources: readonly AnyNode[]): boolean {
  if (node.kind === "column") return sources.includes(node.source!);
  if (isNamedSource(node)) return sources.includes(node);
  let isPlain = !isOneOf(node.kind, "over", "scalar", "exists", "nestedRows", "text", "custom");
  forEachChild(node, (child) => (isPlain &&= readsOnly(child, sources)));
  return isPlain;
}

/** With GROUP BY: each `inner = outer` of WHERE becomes one more key of the groups. */
function byGroup(
  query: SelectNode,
  outputs: Decorrelated["outputs"],
  own: AnyNode[],
  left: SourceNode,
): Decorrelated | null {
  const outer: readonly AnyNode[] = namedSources(left);
  function keyOf(term: ExpressionNode): Key | null {
    if (term.kind !== "binary" || term.operator !== "eq") return null;
    const { left: a, right: b } = term;
    if (a.kind !== "column" || b.kind !== "column" || a.type.name !== b.type.name) return null;
    const key: Key = own.includes(a.source!) ? [a, b] : [b, a];
    return own.includes(key[0].source!) && !own.includes(key[1].source!) && outer.includes(key[1].source!) ? key : null;
  }
  const terms = chainItems(query.where).flatMap((term) =>
    term.kind === "logical" && term.operator === "and" ? term.items : [term],
  );
  const keys = terms.map(keyOf).filter((key) => key !== null);
  const rest = terms.filter((term) => !keyOf(term));
  const grouped: SelectNode = {
    ...query,
    where: rest.length > 0 ? extendChain(null, rest) : null,
    groupBy: [...new Set([...query.groupBy, ...keys.map(([inner]) => inner)])],
    correlation: null,
  };
  return keys.length > 0 && !query.distinct && readsOnly(grouped, own) ? { query: grouped, outputs, keys } : null;
}

/** Whether an outer join never fills the table's columns with NULL. */
function isAlwaysPresent(table: SourceNode, within: SourceNode): boolean {
  if (within.kind !== "join") return within === table;
  if (within.joinKind === "full") return false;
  return isAlwaysPresent(table, within.left) || (within.joinKind === "inner" && isAlwaysPresent(table, within.right));
}

/** Without GROUP BY there is one row even where nothing matches, so the outer table is read again, by primary key. */
function byRow(
  query: SelectNode,
  given: Decorrelated["outputs"],
  own: AnyNode[],
  outer: SourceNode,
): Decorrelated | null {
  const primaryKey = namedSources(outer)[0]!.columns.filter(({ definition }) => definition?.primaryKey);
  const isTable = (outer.kind === "alias" ? outer.target : outer).kind === "table";
  const isOneRow = !query.having && given.every(({ node }) => hasPart(node, isAggregate));
  if (!isTable || primaryKey.length === 0 || !isOneRow || !readsOnly(query, [...own, outer])) return null;
  const outputs = given.map((output): OutputColumn => {
    const single = keeping({ ...query, items: [output.node], orderBy: NONE }, query.from);
    return { ...output, label: "always", node: { kind: "scalar", type: output.node.type, query: single } };
  });
  const select = keeping({ ...selectNode(outputs.map(({ node }) => node)), from: [outer] }, [outer]);
  return { query: select, outputs, keys: primaryKey.map((column) => [column, column]) };
}

function decorrelate({ left, right, joinKind }: JoinNode, c: Compiler): Decorrelated | null {
  if (right.kind !== "subquery" || !right.lateral || right.query.kind !== "select" || joinKind === "full") return null;
  const { query, outputs } = right;
  // A `*` around it would show the keys.
  if (query.limit || query.offset || hasGroupingSets(query) || c.scope.outputs.some(({ node }) => isWildcard(node)))
    return null;
  const mentioned = fromList(query);
  const from = uncorrelated(query, mentioned, c.scope, "lateral");
  const [outer, ...others] = mentioned.filter((source) => !from.includes(source));
  const own = [...allNamedSources(from)];
  // Any other source may itself take a row from outside.
  if (!outer || own.some(({ kind }) => kind !== "table" && kind !== "alias")) return null;
  const settled = { ...query, from, joins: NONE };
  if (query.groupBy.length > 0) {
    const decorrelated = byGroup(settled, outputs, own, left);
    return decorrelated && { ...decorrelated, query: keeping(decorrelated.query, from) };
  }
  return others.length === 0 && isAlwaysPresent(outer, left) ? byRow(settled, outputs, own, outer) : null;
}

/** `sources.join` for a database that has no LATERAL. */
export function joinWithoutLateral(node: JoinNode, c: Compiler): string {
  const { right } = node;
  const decorrelated = decorrelate(node, c);
  if (!decorrelated || right.kind !== "subquery") return renderJoin(node, c);
  const left = c.source(node.left);
  const alias = aliasClause(right, c);
  const added = decorrelated.keys.map(([key]): OutputColumn => ({
    key: "",
    node: key,
    name: "key",
    owner: {},
    label: "always",
  }));
  const source = c.subquery(decorrelated.query, { role: "from", outputs: [...decorrelated.outputs, ...added] }) + alias;
  const matches = decorrelated.keys.map(([, outer], index) =>
    binary("eq", rawNode(`${c.sourceName(right)}.${c.outputName(added[index]!)}`), outer),
  );
  const on = joinCondition(node);
  const items = on.kind === "keyword" && on.word === "true" ? matches : [...matches, on];
  const sql = `${source} ON ${c.condition({ kind: "logical", type: BOOLEAN, operator: "and", items })}`;
  const noted = rewritten(c, "LATERAL", "the subquery answers for all outer rows and is joined by key", sql);
  return `${left}${c.newline}  ${joinKeyword(node, c)} ${noted}`;
}
