// Builds the sources whose columns point back at them.
import { ArgumentError } from "../errors.js";
import { isDecimal, openDecimal, storedAs } from "../types/numbers/decimals.js";
import { storedType } from "../types/sql-type.js";
import { checkName } from "../values.js";
import { NONE } from "./chain.js";
import type {
  ColumnNode,
  CteNode,
  DmlNode,
  ExpressionNode,
  NamedSourceNode,
  QueryNode,
  SubqueryNode,
  TableNode,
} from "./index.js";
import { columnType, type OutputColumn, outputsOf } from "./outputs.js";

export function optionalName(name: string | undefined): string | null {
  return name === undefined ? null : checkName(name, "An alias");
}

type Described = Pick<ColumnNode, "type" | "key" | "name" | "definition" | "output">;

/** Fills the empty `columns` of a source that has just been made. */
export function withColumns<Node extends NamedSourceNode>(source: Node, described: readonly Described[]): Node {
  const columns = source.columns as ColumnNode[];
  for (const { type, key, name, definition, output } of described) {
    columns.push({ kind: "column", type, id: 0, key, name, source, definition, output });
  }
  return source;
}

/** The declared column that an item of a select list shows unchanged. */
function definitionOf(node: ExpressionNode): ColumnNode["definition"] {
  const shown = node.kind === "label" ? node.operand : node;
  return shown.kind === "column" ? shown.definition : null;
}

function describeOutputs(outputs: readonly OutputColumn[], query: QueryNode | DmlNode): Described[] {
  return outputs.map((output, position) => {
    const { node, key, name } = output;
    const type = query.kind === "compound" ? columnType(query, position, node) : node.type;
    return { type, key, name, definition: definitionOf(node), output };
  });
}

/** A step of a recursion is not known yet when its columns are made, and may add places to a decimal. */
function withOpenDecimals(column: Described): Described {
  const { type } = column;
  return isDecimal(type) ? { ...column, type: storedAs(type, openDecimal(storedType(type).scale ?? 0)) } : column;
}

export function subqueryNode(query: QueryNode, name: string | null, lateral: boolean): SubqueryNode {
  const outputs = outputsOf(query);
  return withColumns({ kind: "subquery", name, query, lateral, outputs, columns: [] }, describeOutputs(outputs, query));
}

export function cteNode(
  query: QueryNode | DmlNode,
  name: string | null,
  recursive: boolean,
  restates: CteNode | null,
): CteNode {
  const outputs = restates?.outputs ?? outputsOf(query);
  const described = describeOutputs(outputs, query);
  return withColumns(
    { kind: "cte", name, query, recursive, restates, outputs, columns: [] },
    recursive ? described.map(withOpenDecimals) : described,
  );
}

/** A table known only by its name and some columns. With id 0, its structure is its cache key. */
export function bareTableNode(id: number, name: string, schema: string | null): TableNode {
  return {
    kind: "table",
    id,
    name,
    schema,
    columns: [],
    primaryKey: NONE,
    autoIncrement: null,
    foreignKeys: NONE,
    indexes: NONE,
    constraints: NONE,
    fullText: NONE,
    primaryKeyName: null,
    suffix: null,
    statements: NONE,
    view: null,
  };
}

export function aliasOf(source: NamedSourceNode, name: string | null): NamedSourceNode {
  switch (source.kind) {
    case "table":
    case "cte":
      return withColumns({ kind: "alias", name, target: source, columns: [] }, source.columns);
    case "excluded":
    case "textSource":
      throw new ArgumentError("Only a table, a subquery, VALUES or a function can have an alias.");
    default:
      return withColumns({ ...source, name, columns: [] }, source.columns);
  }
}

/** The CTE that a chain of `union` calls began with. */
export function cteRoot(cte: CteNode): CteNode {
  let root = cte;
  while (root.restates) root = root.restates;
  return root;
}
