// ORDER BY and LIMIT in an UPDATE or a DELETE, for a database that lacks them: a subquery picks the rows' keys.
import type { Compiler } from "../../compiler/compiler.js";
import { batchQuery, type ChangeNode, renderBatch } from "../../compiler/render/writes/batch.js";
import { conditionClause } from "../../compiler/render/queries.js";
import { extendChain } from "../../sql/nodes/chain.js";
import type { ExpressionNode, SelectNode } from "../../sql/nodes/index.js";
import { binary, tupleNode } from "../../sql/nodes/operator-nodes.js";
import { rawNode } from "../../sql/nodes/query-nodes.js";
import { BOOLEAN, UNKNOWN } from "../../sql/types/sql-type.js";
import { differs, rewritten, unsupported } from "../notes.js";

export interface KeyPicking {
  /** The hidden columns that tell rows apart in a table without a primary key. There may be none. */
  readonly rowId: readonly string[];
  /** Whether another session can change a row after it was picked, so that the conditions must be tested again. */
  readonly rechecks: boolean;
  /** The right side of IN, where that is more than the subquery. */
  readonly picked?: (query: SelectNode, node: ChangeNode, c: Compiler) => ExpressionNode;
}

/** Makes `clauses.batch`. */
export function batchByKeys({ rowId, rechecks, picked }: KeyPicking): (node: ChangeNode, c: Compiler) => string {
  return (node, c) => {
    const { table } = node;
    const statement = node.kind.toUpperCase();
    if (!node.limit) {
      const does = "changes the rows in an order of its own, so ORDER BY is left out.";
      return differs(c, `ORDER BY in ${statement}`, does, conditionClause("WHERE", node.where, c));
    }
    const feature = `LIMIT in ${statement}`;
    const primaryKey = table.columns.filter(({ definition }) => definition?.primaryKey);
    const keys = primaryKey.length > 0 ? primaryKey : rowId.map(rawNode);
    if (keys.length === 0) return unsupported(c, feature, "Give the table a primary key.", renderBatch(node, c));
    const query = batchQuery(node, keys);
    const right: ExpressionNode = picked?.(query, node, c) ?? { kind: "scalar", type: UNKNOWN, query };
    const isPicked = binary("in", keys.length === 1 ? keys[0]! : tupleNode(keys), right, BOOLEAN);
    const where = extendChain(rechecks ? node.where : null, [isPicked]);
    return rewritten(c, feature, "a subquery picks the rows", conditionClause("WHERE", where, c));
  };
}
