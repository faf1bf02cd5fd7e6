import type { Merge, MergeAction, MergeBranch, With } from "../../tree/index.js";
import { type Cursor, NONE } from "../cursor.js";
import { expression, expressionAfter } from "../expressions/operators.js";
import { top } from "../queries/limits.js";
import { row } from "../queries/queries.js";
import { source, tableSource } from "../queries/sources.js";
import { assignments, type Clauses, endWrite, keepOpaque, output, startWrite } from "./clauses.js";
import { insertColumns, overridingClause } from "./insert.js";

export function merge(p: Cursor, tables: With | null): Merge {
  const clauses = startWrite(p, tables);
  const first = top(p);
  if (first) keepOpaque(p, clauses, first.start);
  p.accept("INTO");
  const target = tableSource(p);
  p.expect("USING");
  const from = source(p);
  p.expect("ON");
  const on = expression(p);
  const branches = [branch(p, clauses)];
  while (p.at("WHEN")) branches.push(branch(p, clauses));
  output(p, clauses);
  return { kind: "merge", target, source: from, on, branches, ...endWrite(p, clauses) };
}

function branch(p: Cursor, clauses: Clauses): MergeBranch {
  const { start } = p;
  p.expect("WHEN");
  let when: MergeBranch["when"] = p.accept("NOT") ? "NOT MATCHED" : "MATCHED";
  p.expect("MATCHED");
  if (when !== "MATCHED" && p.accept("BY") && p.expectOne("TARGET", "SOURCE") === "SOURCE")
    when = "NOT MATCHED BY SOURCE";
  let condition = expressionAfter(p, "AND");
  p.expect("THEN");
  let action = mergeAction(p, clauses);
  condition ??= expressionAfter(p, "WHERE");
  if (action.kind === "update" && p.acceptAll("DELETE", "WHERE")) action = { ...action, deleteWhere: expression(p) };
  return { when, condition, action, start, end: p.end };
}

function mergeAction(p: Cursor, clauses: Clauses): MergeAction {
  if (p.acceptAll("DO", "NOTHING")) return { kind: "nothing" };
  const verb = p.expectOne("UPDATE", "INSERT", "DELETE");
  if (verb === "DELETE") return { kind: "delete" };
  if (verb === "UPDATE") {
    p.expect("SET");
    return { kind: "update", set: assignments(p), deleteWhere: null };
  }
  const columns = insertColumns(p);
  const { start } = p;
  if (overridingClause(p)) keepOpaque(p, clauses, start);
  if (p.acceptAll("DEFAULT", "VALUES")) return { kind: "insert", columns, values: NONE };
  p.expect("VALUES");
  return { kind: "insert", columns, values: row(p) };
}
