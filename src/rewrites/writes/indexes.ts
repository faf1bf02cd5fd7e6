import type { Compiler } from "../../compiler/compiler.js";
import { indexKeys } from "../../compiler/render/definitions/ddl.js";
import type { IndexDefinition } from "../../sql/nodes/index.js";
import { differs, rewritten } from "../notes.js";

/** An index's keys, for a database that has neither PostgreSQL's methods nor a place for NULLs. */
export function plainIndexKeys(index: IndexDefinition, c: Compiler): string {
  const expressions = index.expressions.map((key) =>
    key.kind === "ordering" && key.nulls ? { ...key, nulls: null } : key,
  );
  let sql = indexKeys({ ...index, expressions }, c);
  if (expressions.some((key, position) => key !== index.expressions[position]))
    sql = rewritten(c, "NULLS FIRST or LAST in an index", "it is left out", sql);
  return index.using ? differs(c, "index method", `ignores USING ${index.using} and builds a B-tree.`, sql) : sql;
}
