import type { Compiler } from "../../compiler/compiler.js";
import { existsIn } from "../../compiler/render/writes/batch.js";
import { sourcesIn } from "../../compiler/render/from-list.js";
import { otherSources, renderDelete } from "../../compiler/render/writes/update-delete.js";
import type { DeleteNode } from "../../sql/nodes/index.js";
import { rewritten, unsupported } from "../notes.js";

/** `statements.delete` for a database whose DELETE names one table. */
export function deleteWithExists(node: DeleteNode, c: Compiler): string {
  const others = otherSources(node);
  if (others.length === 0) return renderDelete(node, c);
  const sql = renderDelete({ ...node, where: existsIn(others, node) }, c);
  return sourcesIn(node.returning).some((source) => source !== node.table)
    ? unsupported(c, "RETURNING from another table", "Select those columns first.", sql)
    : rewritten(c, "DELETE over several tables", "EXISTS tests the others", sql);
}
