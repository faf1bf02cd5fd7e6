// Arguments become nodes here, by the role that they play.
import { ArgumentError } from "../errors.js";
import { bindBeside, bindInferred, FALSE, NULL, stemBeside, TRUE } from "../nodes/binds.js";
import type {
  AnyNode,
  BundleNode,
  ExpressionNode,
  ItemNode,
  QueryNode,
  ScalarNode,
  SourceNode,
} from "../nodes/index.js";
import { firstType } from "../nodes/outputs.js";
import { isNamedSource } from "../nodes/traverse.js";
import { adoptType, type TypeRule } from "../types/adopt.js";
import { type SqlType, UNKNOWN } from "../types/sql-type.js";
import { checkName, describe } from "../values.js";
import { Construct } from "./construct.js";

/** The key under which a layer above offers a `BundleNode`, so that its object can stand wherever a table can. */
export const AS_BUNDLE: unique symbol = Symbol("bundle");

export function bundleOf(value: unknown): BundleNode | undefined {
  return (value as { [AS_BUNDLE]?: BundleNode } | null | undefined)?.[AS_BUNDLE];
}

export function isQuery(node: AnyNode): node is QueryNode {
  return node.kind === "select" || node.kind === "compound";
}

export function isSource(node: AnyNode): node is SourceNode {
  return node.kind === "join" || isNamedSource(node);
}

function describeArgument(value: unknown): string {
  if (bundleOf(value)) return "a mapped class";
  if (!(value instanceof Construct)) return describe(value);
  const { node } = value;
  if (isSource(node)) return "a table or subquery";
  return "type" in node
    ? "an expression"
    : `${node.kind === "compound" ? "a set operation" : `the ${node.kind.toUpperCase()} statement`}`;
}

export function scalarNode(query: QueryNode): ScalarNode {
  return { kind: "scalar", type: firstType(query), query };
}

export function expressionOf(construct: Construct): ExpressionNode {
  const { node } = construct;
  if ((node as Partial<ExpressionNode>).type) return node as ExpressionNode;
  if (isQuery(node)) return scalarNode(node);
  const hint = isSource(node) ? " Pick one of its columns from .c." : "";
  throw new ArgumentError(`Expected a column or a value, not ${describeArgument(construct)}.${hint}`);
}

/** An expression, or a value to bind under a name that starts with `stem`. */
export function toValue(value: unknown, stem = "param", peer: SqlType = UNKNOWN, rule?: TypeRule): ExpressionNode {
  if (value instanceof Construct) return adoptType(expressionOf(value), peer, rule);
  return value === null ? NULL : bindBeside(stem, peer, value, rule);
}

/** An expression, or a value that takes its type from what the expression around it meets later. */
export function toLooseValue(value: unknown, stem = "param"): ExpressionNode {
  if (value instanceof Construct) return expressionOf(value);
  return value === null ? NULL : bindInferred(stem, value);
}

/** The other side of an operator. */
export function toOperand(value: unknown, left: ExpressionNode): ExpressionNode {
  return toValue(value, stemBeside(left), left.type);
}

export function toExpression(value: unknown, method: string): ExpressionNode {
  if (value instanceof Construct) return expressionOf(value);
  throw new ArgumentError(`${method}() takes a column or an expression, not ${describeArgument(value)}.`);
}

let runLambda = (lambda: () => unknown): unknown => lambda();

/** Lets lambda statements count and reuse the lambdas that are given as conditions. */
export function setLambdaRunner(runner: (lambda: () => unknown) => unknown): void {
  runLambda = runner;
}

export function toCondition(value: unknown, method: string): ExpressionNode {
  if (value instanceof Construct) {
    if (!isQuery(value.node)) return expressionOf(value);
    throw new ArgumentError(
      `${method}() takes a condition, not a SELECT. Use .exists(), or compare its .scalarSubquery().`,
    );
  }
  if (typeof value === "function" && !bundleOf(value)) return toCondition(runLambda(value as () => unknown), method);
  const hint =
    typeof value === "boolean"
      ? " JavaScript's ===, < and && do not build SQL: use .eq(), .lt() and and()."
      : typeof value === "string"
        ? " Wrap SQL in text()."
        : value === undefined
          ? " A missing condition is refused, because dropping it would widen the statement."
          : "";
  throw new ArgumentError(`${method}() takes a condition, not ${describeArgument(value)}.${hint}`);
}

export function toConditions(values: readonly unknown[], method: string): ExpressionNode[] {
  return values.map((value) => toCondition(value, method));
}

/** A join's ON clause; null where it is left to the foreign keys. */
export function toJoinCondition(rest: readonly unknown[]): ExpressionNode | null {
  if (rest.length === 0) return null;
  if (rest[0] === true) return TRUE;
  return rest[0] === false ? toCondition(false, "join") : toCondition(rest[0], "join");
}

export function booleanKeyword(value: boolean): ExpressionNode {
  return value ? TRUE : FALSE;
}

export function referenceNode(name: string, position?: number): ExpressionNode {
  return { kind: "reference", type: UNKNOWN, name, position };
}

/** An item of ORDER BY or GROUP BY, where a string names a label or a column. */
export function toSortKey(value: unknown, method: string): ExpressionNode {
  if (typeof value === "string") return referenceNode(checkName(value, "A column's name"));
  return toExpression(value, method);
}

export function toSortKeys(value: unknown, method: string): ExpressionNode[] {
  return (Array.isArray(value) ? value : [value]).map((each) => toSortKey(each, method));
}

export function toSource(value: unknown, method: string): SourceNode {
  if (value instanceof Construct && isSource(value.node)) return value.node;
  const bundle = bundleOf(value);
  if (bundle) return bundle.source;
  const hint = value instanceof Construct && isQuery(value.node) ? " Call .subquery() or .cte() on it first." : "";
  throw new ArgumentError(`${method}() takes a table, an alias or a subquery, not ${describeArgument(value)}.${hint}`);
}

export function toItem(value: unknown, method: string): ItemNode {
  if (value instanceof Construct) {
    const { node } = value;
    return (node as Partial<ExpressionNode>).type || isSource(node) ? (node as ItemNode) : expressionOf(value);
  }
  const bundle = bundleOf(value);
  if (bundle) return bundle;
  const hint = Array.isArray(value)
    ? " Spread the list: select(...columns)."
    : value === undefined
      ? " Is a column's name misspelt?"
      : " Use literal() for a value, or column() for a name.";
  throw new ArgumentError(`${method}() takes columns, expressions and tables, not ${describe(value)}.${hint}`);
}

export function toQuery(value: unknown, method: string): QueryNode {
  if (value instanceof Construct && isQuery(value.node)) return value.node;
  throw new ArgumentError(`${method}() takes a SELECT, not ${describeArgument(value)}.`);
}
