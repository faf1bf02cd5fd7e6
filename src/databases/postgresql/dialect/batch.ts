import type { Compiler } from "../../../compiler/compiler.js";
import type { ChangeNode } from "../../../compiler/render/writes/batch.js";
import { AS_EXPRESSION } from "../../../compiler/render/scope.js";
import type { ExpressionNode, LockNode, SelectNode } from "../../../sql/nodes/index.js";
import { rawNode } from "../../../sql/nodes/query-nodes.js";

// The lock makes a session that had to wait go on to the next rows. Without MATERIALIZED, the planner may run
// the subquery once for each row, and so change more rows than the limit.
// https://www.postgresql.org/docs/current/queries-with.html#QUERIES-WITH-CTE-MATERIALIZATION
export function lockedOnce(query: SelectNode, { kind }: ChangeNode, c: Compiler): ExpressionNode {
  const lock: LockNode = { kind: "lock", read: false, keyShare: kind === "update", wait: null, of: [] };
  const name = c.names.next("batch");
  const rows = c.subquery({ ...query, lock }, AS_EXPRESSION);
  return rawNode(`(WITH ${name} AS MATERIALIZED ${rows} SELECT * FROM ${name})`);
}
