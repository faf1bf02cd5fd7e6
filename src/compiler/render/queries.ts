import { CompileError } from "../../sql/errors.js";
import { type Chain, chainItems, extendChain } from "../../sql/nodes/chain.js";
import type { CompoundNode, ExpressionNode, QueryNode, SelectNode } from "../../sql/nodes/index.js";
import { allNamedSources, type OutputColumn, outputsOf } from "../../sql/nodes/outputs.js";
import { isOrdered } from "../../sql/nodes/query-nodes.js";
import type { Compiler } from "../compiler.js";
import { renderJunction } from "./expressions.js";
import { fromList } from "./from-list.js";
import { newScope, ownerOf, type Placement, uncorrelated } from "./scope.js";
import { withLostHints } from "./sources.js";

/** WHERE or HAVING on a line of its own, or nothing. */
export function conditionClause(keyword: string, conditions: Chain<ExpressionNode>, c: Compiler): string {
  return conditions ? `${c.newline}${keyword} ${renderJunction("and", chainItems(conditions), c)}` : "";
}

/** `nested` labels every column, so that an enclosing query can rely on its name. */
export function selectList(outputs: readonly OutputColumn[], nested: boolean, c: Compiler): string {
  for (const { owner, name } of outputs) if (!owner) c.names.reserve(name);
  let sql = "";
  for (const output of outputs) {
    const label =
      output.label === "always" || (nested && output.label === "nested") ? ` AS ${c.outputName(output)}` : "";
    sql += (sql === "" ? "" : ", ") + c.render(output.node) + label;
  }
  return sql;
}

export function renderSelect(node: SelectNode, c: Compiler, { role, outputs: known }: Placement): string {
  const outputs = known ?? outputsOf(node);
  if (outputs.length === 0)
    throw new CompileError("A SELECT needs at least one column. Pass columns or a table to select().");
  const { clauses, syntax } = c.rules;
  const outer = c.scope;
  const mentioned = fromList(node);
  const from = uncorrelated(node, mentioned, outer, role);
  for (const source of mentioned)
    if (!from.includes(source)) c.reach = Math.min(c.reach, ownerOf(outer, source)!.depth);
  const scope = (c.scope = newScope(outer, allNamedSources(from), outputs, node, role));
  for (const source of scope.sources) if ("name" in source && source.name !== null) c.names.reserve(source.name);
  for (const extra of node.extras) if (extra.kind === "cte") c.ctes.use(extra, c);

  let sql = `SELECT ${clauses.distinct(node, c)}${clauses.top(node, c)}${selectList(outputs, role === "from" || role === "lateral", c)}`;
  const where = c.restrictor ? extendChain(node.where, c.restrictor.conditionsFor(from)) : node.where;
  if (from.length > 0) sql += `${c.newline}FROM ${from.map((source) => c.source(source)).join(", ")}`;
  else if (syntax.emptyFrom) sql += c.newline + syntax.emptyFrom;
  sql += conditionClause("WHERE", where, c);
  if (node.groupBy.length > 0) sql += `${c.newline}GROUP BY ${clauses.groupBy(node, c)}`;
  sql += conditionClause("HAVING", node.having, c) + clauses.orderBy(node, c) + clauses.limit(node, c);
  if (node.lock) sql += clauses.lock(node.lock, c);
  if (node.extras.length > 0) sql = withLostHints(node, sql, c);
  c.scope = outer;
  return c.ctes.take(c, scope.ctes) + sql;
}

/** Whether a member of a set operation has clauses that would otherwise be read as the whole operation's. */
export function needsEnclosing(member: QueryNode): boolean {
  return member.kind === "compound" || isOrdered(member) || member.lock !== null;
}

/** Whether a rendered query starts with WITH, after any notes that are attached to it. */
export function startsWithCte(sql: string): boolean {
  return /^[^A-Z(]*WITH/.test(sql);
}

export function renderSetMember(member: QueryNode, c: Compiler, placement: Placement): string {
  if (needsEnclosing(member)) return c.subquery(member, placement);
  const sql = c.query(member, placement);
  return startsWithCte(sql) ? `(${sql})` : sql;
}

export function renderCompound(
  node: CompoundNode,
  c: Compiler,
  { role, outputs: known }: Placement,
  renderMember = c.rules.clauses.setMember,
): string {
  const outputs = known ?? outputsOf(node);
  const { clauses } = c.rules;
  const members = node.members.map((member, index) =>
    renderMember(member, c, { role, outputs: index === 0 ? outputs : null }),
  );
  const body = members.join(c.newline + clauses.setOperator(node.operator, c) + c.newline);
  return body + c.within(newScope(c.scope, [], outputs), () => clauses.orderBy(node, c) + clauses.limit(node, c));
}
