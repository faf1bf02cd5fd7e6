// An UPDATE or a DELETE with ORDER BY or LIMIT, which changes a batch of the rows that match.
import { CompileError } from "../../../sql/errors.js";
import { type Chain, extendChain } from "../../../sql/nodes/chain.js";
import type {
  DeleteNode,
  ExpressionNode,
  ItemNode,
  SelectNode,
  SourceNode,
  UpdateNode,
} from "../../../sql/nodes/index.js";
import { rawNode, selectNode } from "../../../sql/nodes/query-nodes.js";
import { BOOLEAN } from "../../../sql/types/sql-type.js";
import type { Compiler } from "../../compiler.js";
import { conditionClause } from "../queries.js";
import { newScope } from "../scope.js";

export type ChangeNode = UpdateNode | DeleteNode;

export function isBatch(node: ChangeNode): boolean {
  return node.limit !== null || node.orderBy.length > 0;
}

/** A SELECT that has these sources to itself, and takes any other from the statement around it. */
function selectFrom(from: readonly SourceNode[], items: readonly ItemNode[], where: ChangeNode["where"]): SelectNode {
  return { ...selectNode(items), from, where, correlation: { kind: "correlation", except: true, sources: from } };
}

/** The statement's conditions as one that names only its own table. */
export function existsIn(others: readonly SourceNode[], { where }: ChangeNode): Chain<ExpressionNode> {
  return extendChain(null, [{ kind: "exists", type: BOOLEAN, query: selectFrom(others, [rawNode("1")], where) }]);
}

/** These items of the rows that the statement changes. */
export function batchQuery({ table, where, orderBy, limit }: ChangeNode, items: readonly ItemNode[]): SelectNode {
  return { ...selectFrom([table], items, where), orderBy, limit };
}

/** `clauses.batch` for a database that has both clauses in these statements. */
export function renderBatch(node: ChangeNode, c: Compiler): string {
  const { clauses } = c.rules;
  const query = batchQuery(node, []);
  const scope = newScope(c.scope.parent, [node.table], [], query);
  return (
    conditionClause("WHERE", node.where, c) + c.within(scope, () => clauses.orderBy(query, c) + clauses.limit(query, c))
  );
}

export function readsOtherTable({ kind }: ChangeNode): CompileError {
  return new CompileError(
    `With orderBy() or limit(), only the conditions of ${kind === "update" ? "an UPDATE" : "a DELETE"} can name other tables. ` +
      "Read the other table in a scalarSubquery().",
  );
}
