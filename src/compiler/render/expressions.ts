import { isQuery } from "../../sql/builders/coerce.js";
import { CompileError } from "../../sql/errors.js";
import type * as nodes from "../../sql/nodes/index.js";
import { isNamedSource } from "../../sql/nodes/traverse.js";
import { isTemporal } from "../../sql/types/time/temporal.js";
import type { Compiler } from "../compiler.js";
import { renderCustom } from "../custom.js";
import type { Rules } from "../rules.js";
import { comparableDates, DATE_EXPRESSIONS, renderDateOperator, withTypedDates } from "./dates.js";
import { renderJsonObject, renderNestedRows } from "./nested.js";
import { bare, BINDING, bindingOf } from "./precedence.js";
import { AS_EXPRESSION } from "./scope.js";
import { findReference } from "./sort-keys.js";
import { castTypeName } from "./type-names.js";

export function columnName(node: nodes.ColumnNode, c: Compiler): string {
  return node.output ? c.outputName(node.output) : c.quote(node.name);
}

export function renderColumn(node: nodes.ColumnNode, c: Compiler): string {
  const { source } = node;
  if (source?.kind === "tableFunction" && source.form === "scalar") return c.sourceName(source);
  const name = columnName(node, c);
  if (source === null) return name;
  return (c.scope.qualifiers?.get(source) ?? `${c.restrictor?.nameOf(source) ?? c.sourceName(source)}.`) + name;
}

function renderText({ parts, children }: nodes.TextNode, c: Compiler): string {
  let sql = parts[0]!;
  for (const [index, child] of children.entries()) {
    const after = parts[index + 1]!;
    if (isQuery(child)) {
      const isEnclosed = /\(\s*$/.test(sql) && /^\s*\)/.test(after);
      sql += isEnclosed ? c.query(child, AS_EXPRESSION) : c.subquery(child, AS_EXPRESSION);
    } else if (isNamedSource(child)) sql += /\b(from|join)\s*$/i.test(sql) ? c.source(child) : c.sourceName(child);
    // A cast that the text itself writes takes the place of the dialect's.
    else if (child.kind === "bind" && after.startsWith("::")) sql += c.bind(child, { cast: "" });
    else
      sql += bindingOf(child) === BINDING.atom || child.kind === "text" ? c.dispatch(child) : `(${c.dispatch(child)})`;
    sql += after;
  }
  return sql;
}

export function renderLike(node: nodes.LikeNode, c: Compiler, keyword = "LIKE"): string {
  const side = (operand: nodes.ExpressionNode, binding: number): string => {
    const sql = c.operand(operand, binding);
    return node.ignoreCase && keyword === "LIKE" ? `lower(${sql})` : sql;
  };
  const { form, escape } = node;
  const left = side(node.left, BINDING.comparison);
  const text = side(node.right, form === "pattern" ? BINDING.comparison : BINDING.product);
  const parts = form === "contains" ? ["'%'", text, "'%'"] : form === "startsWith" ? [text, "'%'"] : ["'%'", text];
  const pattern = form === "pattern" ? text : c.rules.clauses.concatenate(parts);
  const sql = `${left} ${node.negated ? "NOT " : ""}${keyword} ${pattern}${escape === null ? "" : ` ESCAPE ${c.rules.syntax.stringLiteral(escape)}`}`;
  return form === "pattern" ? sql : `(${sql})`;
}

export function renderJunction(operator: "and" | "or", items: readonly nodes.ExpressionNode[], c: Compiler): string {
  if (items.length === 1) return c.condition(items[0]!);
  const { inOperator } = c;
  c.inOperator = true;
  const terms = items.map((item) =>
    c.condition(item, item.kind === "logical" && item.operator === operator ? -1 : BINDING[operator]),
  );
  c.inOperator = inOperator;
  return c.rules.clauses.junction(operator === "and" ? "AND" : "OR", terms, c);
}

export function renderUnary({ operator, operand }: nodes.UnaryNode, c: Compiler): string {
  const inner = bare(operand);
  switch (operator) {
    case "not":
      if (c.needsComparison(operand)) return `${c.operand(operand, BINDING.comparison)} = 0`;
      return `NOT ${c.condition(operand, inner.kind === "binary" && inner.operator === "match" ? -1 : BINDING.comparison)}`;
    case "neg":
      // A negative literal after the sign would start a comment.
      return c.inlineValues && inner.kind === "bind" ? `-(${c.render(operand)})` : `-${c.operand(operand)}`;
    case "distinct":
      return `DISTINCT ${c.operand(operand, BINDING.comparison)}`;
    default:
      return `${operator.toUpperCase()} ${inner.kind === "scalar" ? c.render(operand) : `(${c.render(operand)})`}`;
  }
}

const isEquality = (node: nodes.ExpressionNode): node is nodes.BinaryNode =>
  node.kind === "binary" && node.operator === "eq";

function renderCase({ conditions, results, otherwise, simple }: nodes.CaseNode, c: Compiler): string {
  const subject =
    simple && conditions.every(isEquality) ? `${c.operand(conditions[0]!.left, BINDING.comparison)} ` : "";
  const when = (condition: nodes.ExpressionNode): string =>
    subject && isEquality(condition)
      ? c.operand(condition.right, BINDING.comparison)
      : c.rules.clauses.when(condition, c);
  const branches = conditions.map((condition, index) => `WHEN ${when(condition)} THEN ${c.render(results[index]!)}`);
  return `CASE ${subject}${branches.join(" ")}${otherwise ? ` ELSE ${c.render(otherwise)}` : ""} END`;
}

/** A function's name keeps its case, and is quoted only where it is no plain word. */
export function functionName({ path, name }: nodes.CallNode, c: Compiler): string {
  const word = (part: string): string => (/^[a-z_][\w$]*$/i.test(part) ? part : c.quote(part));
  return path.length === 0 ? word(name) : [...path, name].map(word).join(".");
}

export function plainCall(node: nodes.CallNode, c: Compiler, name = functionName(node, c)): string {
  return `${name}(${c.list(node.args)})`;
}

function renderCall(node: nodes.CallNode, c: Compiler): string {
  const name = node.name.toLowerCase();
  const { functions } = c.rules;
  return node.path.length === 0 && Object.hasOwn(functions, name) ? functions[name]!(node, c) : plainCall(node, c);
}

function renderFrame(frame: nodes.FrameNode, window: nodes.OverNode, c: Compiler): string {
  const { clauses, dates } = c.rules;
  const length = (distance: nodes.BindNode): string =>
    frame.measure ? dates.frameDistance(distance, window, c) : clauses.frameDistance(distance, c);
  const edge = (word: string, distance: nodes.BindNode | null): string =>
    distance ? `${length(distance)} ${word}` : word;
  return `${frame.unit} BETWEEN ${edge(frame.start, frame.startDistance)} AND ${edge(frame.end, frame.endDistance)}`;
}

export function renderOver(node: nodes.OverNode, c: Compiler): string {
  const { operand, partitionBy, orderBy, frame } = node;
  const call = c.render(operand);
  const parts: string[] = [];
  if (partitionBy.length > 0) parts.push(`PARTITION BY ${c.list(partitionBy)}`);
  if (orderBy.length > 0)
    parts.push(`ORDER BY ${frame?.measure ? c.rules.dates.frameOrder(node, c) : c.list(orderBy)}`);
  if (frame) parts.push(renderFrame(frame, node, c));
  return `${call} OVER (${parts.join(" ")})`;
}

function renderBind(node: nodes.BindNode, c: Compiler): string {
  if (node.shape === "list" || node.shape === "tuples")
    throw new CompileError("A list of values can only stand after in() or notIn().");
  return c.bind(node);
}

export const EXPRESSIONS: Rules["expressions"] = {
  column: renderColumn,
  bind: renderBind,
  keyword: ({ word }, c) => (word === "null" ? "NULL" : c.rules.syntax[word]),
  text: renderText,
  binary: (node, c) =>
    isTemporal(node.left.type) || isTemporal(node.right.type)
      ? renderDateOperator(node, c)
      : c.rules.operators[node.operator](node, c),
  like: (node, c) => renderLike(node, c),
  between(node, c) {
    const [operand, low, high] = comparableDates([node.operand, node.low, node.high], c).map((part) =>
      c.operand(part, BINDING.comparison),
    );
    return `${operand} ${node.negated ? "NOT " : ""}BETWEEN ${low} AND ${high}`;
  },
  logical: (node, c) => renderJunction(node.operator, node.items, c),
  unary: renderUnary,
  ordering: (node, c) => c.rules.clauses.ordering(node, c, () => c.operand(node.operand, BINDING.and)),
  tuple: (node, c) => `(${c.list(node.items)})`,
  array: (node, c) => `ARRAY[${c.list(node.items)}]`,
  case: (node, c) => renderCase(withTypedDates(node, c), c),
  cast: (node, c) =>
    (isTemporal(node.type) && c.rules.dates.cast(node, c)) ||
    `CAST(${c.render(node.operand)} AS ${castTypeName(node.type, c)})`,
  coerce: (node, c) => c.render(node.operand),
  collate: (node, c) => `${c.operand(node.operand)} COLLATE ${c.quote(node.collation || "ucs_basic")}`,
  label: (node, c) => c.render(node.operand),
  reference: (node, c) => c.operand(findReference(node, c.scope).expression),
  call: (node, c) => renderCall(withTypedDates(node, c), c),
  filter: (node, c) => `${c.render(node.operand)} FILTER (WHERE ${c.condition(node.condition)})`,
  withinGroup: (node, c) => `${c.render(node.operand)} WITHIN GROUP (ORDER BY ${c.list(node.orderBy)})`,
  over: renderOver,
  extract: (node, c) => `EXTRACT(${node.field} FROM ${c.render(node.operand)})`,
  ...DATE_EXPRESSIONS,
  member: (node, c) => `${c.operand(node.operand)}[${c.render(node.key)}]`,
  scalar: (node, c) => c.subquery(node.query, AS_EXPRESSION),
  exists: (node, c) => `EXISTS ${c.subquery(node.query, AS_EXPRESSION)}`,
  nestedRows: renderNestedRows,
  jsonObject: renderJsonObject,
  custom: renderCustom,
};

const keyword =
  (word: string) =>
  (node: nodes.CallNode, c: Compiler): string =>
    node.args.length === 0 ? word : plainCall(node, c, word);

export const FUNCTIONS: Rules["functions"] = {
  count: (node, c) => (node.args.length === 0 ? `${node.name}(*)` : plainCall(node, c)),
  current_date: keyword("CURRENT_DATE"),
  current_time: keyword("CURRENT_TIME"),
  current_timestamp: keyword("CURRENT_TIMESTAMP"),
  current_user: keyword("CURRENT_USER"),
  session_user: keyword("SESSION_USER"),
  localtime: keyword("LOCALTIME"),
  localtimestamp: keyword("LOCALTIMESTAMP"),
  rollup: (node, c) => plainCall(node, c, "ROLLUP"),
  cube: (node, c) => plainCall(node, c, "CUBE"),
  grouping_sets: (node, c) => plainCall(node, c, "GROUPING SETS"),
};
