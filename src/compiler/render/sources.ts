import { Construct } from "../../sql/builders/construct.js";
import { CompileError } from "../../sql/errors.js";
import type * as nodes from "../../sql/nodes/index.js";
import { isTemporal } from "../../sql/types/time/temporal.js";
import type { Compiler } from "../compiler.js";
import { parameter } from "../parameters.js";
import type { Rules } from "../rules.js";
import { inferJoinCondition } from "./join-condition.js";
import { typeName } from "./type-names.js";

/** What follows a source to name it. */
export function aliasClause(source: nodes.NamedSourceNode, c: Compiler): string {
  return c.rules.syntax.tableAlias + c.sourceName(source);
}

function isHintFor(extra: nodes.SelectNode["extras"][number], { dialect }: Compiler): extra is nodes.HintNode {
  return extra.kind === "hint" && ["*", dialect.name, dialect.family].includes(extra.dialect);
}

/** Notes the hints that have no table in the current FROM to stand beside. */
export function withLostHints({ extras }: nodes.SelectNode, sql: string, c: Compiler): string {
  const isPlaced = (source: nodes.SourceNode): boolean =>
    (source.kind === "table" || source.kind === "alias") && c.scope.sources.includes(source);
  if (c.dialect.family === "default" || !extras.some((extra) => isHintFor(extra, c) && !isPlaced(extra.source)))
    return sql;
  return c.note("differs", "table hint", "A hint is left out. Put it on a table or an alias in this FROM.", sql);
}

function hinted(source: nodes.TableNode | nodes.AliasNode, sql: string, c: Compiler): string {
  let result = sql;
  for (const extra of c.scope.select?.extras ?? []) {
    if (!isHintFor(extra, c) || extra.source !== source) continue;
    result = c.rules.clauses.hint(result, extra.text.split("%(name)s").join(c.sourceName(source)), c);
  }
  return result;
}

export function renderSubquery(node: nodes.SubqueryNode, c: Compiler): string {
  const alias = aliasClause(node, c);
  return c.subquery(node.query, { role: node.lateral ? "lateral" : "from", outputs: node.outputs }) + alias;
}

/** The SQL of each cell of a VALUES table, row by row. */
export function valuesRows({ rows, columns }: nodes.ValuesNode, c: Compiler): string[][] {
  if (rows.height === 0) throw new CompileError("This VALUES has no rows. Give it some with data().");
  const first = c.parameters.sourceOf(rows);
  const { typedParameter } = c.rules.dates;
  return Array.from({ length: rows.height }, (_, row) =>
    columns.map(({ type }, position) => {
      const index = row * columns.length + position;
      const cell = rows.cells[index];
      if (cell instanceof Construct) return c.render(cell.node as nodes.ExpressionNode);
      const added = c.parameters.add(parameter(c.names.next("param"), type, first + index));
      const marker = c.parameters.marker(added, c.castOf(type), c.inlineValues);
      return typedParameter && isTemporal(type) ? typedParameter(marker, type, c) : marker;
    }),
  );
}

export function columnList(columns: readonly { readonly name: string }[], c: Compiler): string {
  return columns.map((column) => c.quote(column.name)).join(", ");
}

export function tableFunctionCall(node: nodes.TableFunctionNode, c: Compiler): string {
  return c.render(node.call) + (node.ordinality ? " WITH ORDINALITY" : "");
}

export function tableFunctionAlias(node: nodes.TableFunctionNode, c: Compiler): string {
  const alias = aliasClause(node, c);
  if (node.form === "named") return `${alias}(${columnList(node.columns, c)})`;
  if (node.form !== "typed") return alias;
  return `${alias}(${node.columns.map((column) => `${c.quote(column.name)} ${typeName(column.type, c)}`).join(", ")})`;
}

export function joinCondition(node: nodes.JoinNode): nodes.ExpressionNode {
  return node.on ?? inferJoinCondition(node.left, node.right);
}

export function joinKeyword({ joinKind }: nodes.JoinNode, c: Compiler): string {
  return joinKind === "inner" ? c.rules.syntax.innerJoin : joinKind === "left" ? "LEFT OUTER JOIN" : "FULL OUTER JOIN";
}

/** A join's right side, in parentheses where it is a join itself. */
export function joinedSource({ right }: nodes.JoinNode, c: Compiler): string {
  return right.kind === "join" ? c.nested(() => c.source(right)) : c.source(right);
}

export function renderJoin(node: nodes.JoinNode, c: Compiler, keyword = joinKeyword(node, c)): string {
  if (node.spelling === "cross") return `${c.source(node.left)}${c.newline}  CROSS JOIN ${joinedSource(node, c)}`;
  if (node.spelling === "right")
    return renderJoin({ ...node, left: node.right, right: node.left, spelling: undefined }, c, "RIGHT OUTER JOIN");
  return `${c.source(node.left)}${c.newline}  ${keyword} ${joinedSource(node, c)} ON ${c.condition(joinCondition(node))}`;
}

export const SOURCES: Rules["sources"] = {
  table: (node, c) => hinted(node, c.sourceName(node), c),
  alias(node, c) {
    if (node.target.kind === "cte") c.ctes.use(node.target, c);
    return hinted(node, c.sourceName(node.target) + aliasClause(node, c), c);
  },
  subquery: (node, c) => (node.lateral ? "LATERAL " : "") + renderSubquery(node, c),
  cte(node, c) {
    c.ctes.use(node, c);
    return c.sourceName(node);
  },
  values(node, c) {
    const rows = valuesRows(node, c).map((cells) => `(${cells.join(", ")})`);
    return `(VALUES ${rows.join(", ")})${aliasClause(node, c)} (${columnList(node.columns, c)})`;
  },
  tableFunction: (node, c) =>
    (node.lateral ? "LATERAL " : "") + tableFunctionCall(node, c) + tableFunctionAlias(node, c),
  series: (node, c) => `generate_series(${c.list([node.first, node.last, node.step])})${aliasClause(node, c)}(value)`,
  textSource: (node, c) => c.dispatch(node.text),
  excluded() {
    throw new CompileError("The excluded row belongs in an upsert's set or where, and cannot be selected from.");
  },
  join: (node, c) => renderJoin(node, c),
};
