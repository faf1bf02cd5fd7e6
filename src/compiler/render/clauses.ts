import { NONE } from "../../sql/nodes/chain.js";
import type { ExpressionNode, QueryNode } from "../../sql/nodes/index.js";
import type { Compiler } from "../compiler.js";
import type { Clauses } from "../rules.js";
import { renderBatch } from "./writes/batch.js";
import { renderColumnDefinition, renderServerDefault } from "./definitions/column-definitions.js";
import { renderForeignKey, renderPrimaryKey } from "./definitions/ddl.js";
import { renderOnConflict } from "./writes/insert.js";
import { bare, BINDING, bindingOf } from "./precedence.js";
import { renderSetMember, selectList } from "./queries.js";
import { newScope } from "./scope.js";
import { sortKeys } from "./sort-keys.js";

/** The standard's OFFSET and FETCH. `count` renders a number of rows. */
export function fetchClause(
  { limit, offset, fetch }: QueryNode,
  c: Compiler,
  count = (node: ExpressionNode): string => c.operand(node),
): string {
  const skip = offset ? `${c.newline}OFFSET ${count(offset)} ROWS` : "";
  return limit ? `${skip}${offset ? " " : c.newline}FETCH FIRST ${count(limit)} ${fetch ?? "ROWS ONLY"}` : skip;
}

/** LIMIT and OFFSET. `unlimited` is the limit that lets an OFFSET stand without one. */
export function limitClause({ limit, offset }: QueryNode, c: Compiler, unlimited: string): string {
  if (!limit && !offset) return "";
  return `${c.newline}LIMIT ${limit ? c.render(limit) : unlimited}${offset ? ` OFFSET ${c.render(offset)}` : ""}`;
}

export const CLAUSES: Clauses = {
  conditionAsValue: null,
  when: (node, c) =>
    bindingOf(node) === BINDING.atom || bare(node).kind === "text" ? c.dispatch(bare(node)) : `(${c.condition(node)})`,
  junction: (operator, terms) => terms.join(` ${operator} `),
  concatenate: (parts) => parts.join(" || "),
  emptyList(width, negated) {
    const nothing = width === 1 ? "NULL" : `(${Array.from({ length: width }, () => "NULL").join(", ")})`;
    return negated ? `${nothing}) OR (1 = 1` : `${nothing}) AND (1 != 1`;
  },
  tupleListPrefix: "",
  frameDistance: (node, c) => c.bind(node),

  distinct: (node) => (node.distinct ? "DISTINCT " : ""),
  top: () => "",
  groupBy: (node, c) => sortKeys(node.groupBy, "groupBy", c),
  refersByLabel: (clause, key) => clause === "orderBy" || key.kind === "reference",
  ordering: ({ direction, nulls }, _, key) =>
    key() + (direction ? ` ${direction}` : "") + (nulls ? ` NULLS ${nulls}` : ""),
  orderBy: ({ orderBy }, c) => (orderBy.length > 0 ? `${c.newline}ORDER BY ${sortKeys(orderBy, "orderBy", c)}` : ""),
  limit: (node, c) => (node.fetch ? fetchClause(node, c) : limitClause(node, c, "-1")),
  lock: (_, c) => `${c.newline}FOR UPDATE`,
  hint: (source) => source,
  setOperator: (operator) => operator,
  setMember: renderSetMember,
  cteBody({ query, outputs }, c) {
    if (query.kind === "select" || query.kind === "compound") return c.subquery(query, { role: "from", outputs });
    return c.within(newScope(null, NONE), () => c.nested(() => c.write(query)));
  },

  tableBeforeList: (table, c) => c.sourceName(table),
  assigned: (value) => value,
  missingValue: () => "DEFAULT",
  conflict: renderOnConflict,
  batch: renderBatch,
  output: () => "",
  returning: (outputs, _, c) => (outputs.length > 0 ? `${c.newline}RETURNING ${selectList(outputs, false, c)}` : ""),

  columnDefinition: (column, c) => renderColumnDefinition(column, c),
  serverDefault: renderServerDefault,
  generated: (sql, { stored }) => ` GENERATED ALWAYS AS (${sql}) ${stored ? "STORED" : "VIRTUAL"}`,
  check: (condition, c) => c.condition(condition),
  primaryKey: renderPrimaryKey,
  foreignKey: (key, c) => renderForeignKey(key, c),
};
