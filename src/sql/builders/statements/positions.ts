// What refers to a select list by position: `orderBy(1)`, and the column list of a CTE or a subquery.
import { ArgumentError } from "../../errors.js";
import type { ExpressionNode, LabelNode, QueryNode } from "../../nodes/index.js";
import { isWildcard, type OutputColumn, outputsOf } from "../../nodes/outputs.js";
import { checkName, describe } from "../../values.js";
import { referenceNode, toSortKey } from "../coerce.js";

function countedOutputs(query: QueryNode, method: string): OutputColumn[] {
  const outputs = outputsOf(query);
  if (!outputs.some(({ node }) => isWildcard(node))) return outputs;
  throw new ArgumentError(`${method}() cannot count the columns of SQL text such as *. List them in select().`);
}

function itemAt(position: number, query: QueryNode, method: string): ExpressionNode {
  const outputs = countedOutputs(query, method);
  const output = outputs[position - 1];
  if (!output)
    throw new ArgumentError(`${method}() takes a position from 1 to ${outputs.length}, not ${describe(position)}.`);
  return query.kind === "select" && !query.text ? output.node : referenceNode(output.key);
}

/** An item of ORDER BY, GROUP BY or DISTINCT ON, where a number stands for that item of the select list. */
export function toQueryKey(value: unknown, query: QueryNode, method: string): ExpressionNode {
  if (typeof value === "number") return itemAt(value, query, method);
  const key = toSortKey(value, method);
  if (key.kind !== "ordering" || key.operand.kind !== "reference" || key.operand.position === undefined) return key;
  return { ...key, operand: itemAt(key.operand.position, query, method) };
}

/** The query with these labels on its columns. Keys that named the old labels follow them. */
function relabelled(query: QueryNode, names: readonly string[]): QueryNode {
  const outputs = outputsOf(query);
  const labels = outputs.map(({ node }, index): LabelNode => {
    const operand = node.kind === "label" ? node.operand : node;
    return { kind: "label", type: node.type, name: names[index]!, operand };
  });
  function follow(key: ExpressionNode): ExpressionNode {
    if (key.kind === "ordering" || key.kind === "collate") return { ...key, operand: follow(key.operand) };
    const isNamed = key.kind === "reference" || (query.kind === "compound" && key.kind === "label");
    const name = isNamed ? key.name : query.kind === "compound" && key.kind === "column" ? key.key : null;
    const label = labels[outputs.findIndex((output) => output.node === key || output.key === name)];
    if (label) return query.kind === "select" ? label : referenceNode(label.name);
    if (name !== null && names.includes(name))
      throw new ArgumentError(
        `The column list hides the key ${describe(name)}. Give that key as a column of its table.`,
      );
    return key;
  }
  const orderBy = query.orderBy.map(follow);
  if (query.kind === "compound")
    return { ...query, orderBy, members: [relabelled(query.members[0]!, names), ...query.members.slice(1)] };
  if (query.text) throw new ArgumentError("Textual SQL names its own columns, so it takes no column list.");
  const distinct = query.distinct && query.distinct.map(follow);
  // A whole join in the select list is its own FROM.
  const from = [...query.from, ...query.items.filter((item) => item.kind === "join")];
  return { ...query, items: labels, from, orderBy, groupBy: query.groupBy.map(follow), distinct };
}

/** The query under the column list of a CTE or a subquery, where it has one. */
export function withColumnList(query: QueryNode, columns: unknown, method: string): QueryNode {
  if (columns === undefined) return query;
  const { length } = countedOutputs(query, method);
  if (!Array.isArray(columns) || columns.length !== length)
    throw new ArgumentError(
      `The option columns of ${method}() is a list of as many names as the query has columns: ${length}.`,
    );
  const names = columns.map((name) => checkName(name, "A column's name"));
  if (new Set(names).size < length) throw new ArgumentError(`The option columns of ${method}() has a name twice.`);
  return relabelled(query, names);
}
