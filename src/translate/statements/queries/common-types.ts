// The members of a set operation or of a recursion need the same types on some databases, and not on others.
import { bare } from "../../../compiler/render/precedence.js";
import { hasPart, isAggregate } from "../../../rewrites/inspect.js";
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { Cte } from "../../../sql/builders/statements/cte.js";
import type { Query } from "../../../sql/builders/statements/query.js";
import type { ColumnNode, ExpressionNode } from "../../../sql/nodes/index.js";
import { firstSelect, itemExpressions, selectedAt } from "../../../sql/nodes/outputs.js";
import { isInteger, isText, type SqlType } from "../../../sql/types/sql-type.js";
import { isTemporal } from "../../../sql/types/time/temporal.js";
import { cast, t } from "../../builders.js";
import { assignedDate } from "../../dates/index.js";
import { asNumber, asText } from "../../expressions/conversions.js";
import type { Scope } from "../../names/scope.js";
import type { Placement, ReadQuery } from "../placement.js";
import { stored } from "../writes/stored.js";

type Convert = NonNullable<Placement["convert"]>;

const isFraction = ({ name }: SqlType): boolean => name === "numeric" || name === "double";

/** The conversion that gives the members' columns one type, where the source mixes types and others would refuse. */
export function commonTypes(members: readonly ReadQuery[]): Placement["convert"] {
  const lists = members.map(({ query }) => itemExpressions(firstSelect(query.node).items).map(bare));
  const wanted = lists[0]!.map((_, position) => {
    const nodes = lists.flatMap((list) => list[position] ?? []);
    const hasNumber = nodes.some(({ type }) => isInteger(type) || isFraction(type));
    if (hasNumber && nodes.some(({ type }) => isText(type))) return "text or number";
    if (hasNumber && nodes.some(({ type }) => type.name === "boolean")) return "number";
    const hasText = nodes.some(
      (node) => isText(node.type) && !(node.kind === "bind" && /^\d{4}-/.test(String(node.value))),
    );
    return hasText && nodes.some(({ type }) => isTemporal(type)) ? "text" : null;
  });
  if (wanted.every((each) => each === null)) return undefined;
  return (value, position, at, context) => {
    const want = wanted[position];
    if (!want) return value;
    const isNumber =
      want === "number" || (want === "text or number" && context.reading.expressions.textAsNumber === "whole");
    return (isNumber ? asNumber : asText)(value, { at, context });
  };
}

export interface Conversions {
  /** For the members that a recursion starts from, and for its steps. */
  readonly start?: Convert;
  readonly step?: Convert;
}

/** Where each value has its own type, the first member must make room for what the steps give. */
function widening({ type }: ColumnNode, later: readonly ExpressionNode[]): Convert | null {
  if (isInteger(type) && later.some((node) => isFraction(node.type))) return (value) => cast(value, t.double());
  if ((isInteger(type) || isFraction(type)) && later.some((node) => isText(node.type)))
    return (value, _, at, context) => asText(value, { at, context });
  const dated = isText(type) && later.find((node) => isTemporal(node.type));
  return dated ? (value, _, at, scope) => assignedDate(value, dated.type, at, scope) ?? value : null;
}

/** Whether a step multiplies, or adds two of the recursion's own values, and so soon outgrows 32 bits. */
const grows = (node: ExpressionNode): boolean =>
  hasPart(node, (part) => {
    if (part.kind !== "binary") return false;
    const { operator, left, right } = part;
    const addsOwn = left.kind === "column" && right.kind === "column" && left.source === right.source;
    return operator === "mul" || (operator === "add" && addsOwn);
  });

/** The keys of the integer columns that grow, or that take over the value of one that does. */
function growingIntegers(columns: readonly ColumnNode[], later: readonly (readonly ExpressionNode[])[]): Set<string> {
  const keys = new Set<string>();
  const takesOver = (node: ExpressionNode): boolean =>
    hasPart(node, (part) => part.kind === "column" && !part.definition && keys.has(part.key));
  for (let known = -1; known < keys.size;) {
    known = keys.size;
    for (const [position, { type, key }] of columns.entries())
      if (isInteger(type) && later[position]!.some((node) => isInteger(node.type) && (grows(node) || takesOver(node))))
        keys.add(key);
  }
  return keys;
}

/** A decimal constant that starts a recursion: MySQL rounds each step to its places, and the strict databases keep all. */
function decimalStart(
  { type, output }: ColumnNode,
  later: readonly ExpressionNode[],
  isStrict: boolean,
): Convert | null {
  const first = output && bare(output.node);
  if (type.name !== "numeric" || first?.kind !== "bind" || !later.some((node) => bare(node).kind !== "column"))
    return null;
  const places = String(first.value).split(".")[1]?.length ?? 0;
  return (value) => cast(value, isStrict ? t.numeric() : t.numeric(38, places));
}

/** A count is a BIGINT to PostgreSQL, whatever it is to Aludel. */
const mayBeWide = (node: ExpressionNode): boolean =>
  hasPart(node, (part) => part.kind === "scalar" || isAggregate(part));

function narrowing(column: ColumnNode, later: readonly ExpressionNode[]): Convert | null {
  const { type } = column;
  if (type.name === "integer" && later.some((node) => mayBeWide(node) || node.type.name === "bigInteger"))
    return (value): Expression => cast(value, t.integer());
  const differs = (other: SqlType): boolean =>
    (isInteger(type) && isFraction(other)) || (isTemporal(other) && other.name !== type.name);
  return later.some((node) => differs(node.type)) ? (value, _, at, scope) => stored(value, column, at, scope) : null;
}

/** Null where the members agree. */
export function recursionTypes({ node }: Cte, steps: readonly Query[], { rules, reading }: Scope): Conversions | null {
  const later = node.columns.map((_, position) =>
    steps.flatMap((step) => selectedAt(step.node, position).flatMap((each) => each ?? [])),
  );
  const { wideIntegers, textAsNumber } = reading.expressions;
  const growing = wideIntegers ? growingIntegers(node.columns, later) : null;
  const decimals = node.columns.map((column, position) =>
    decimalStart(column, later[position]!, textAsNumber === "whole"),
  );
  const start = node.columns.map((column, position): Convert | null => {
    const widened = decimals[position] ?? (rules.typesByValue ? widening(column, later[position]!) : null);
    return widened ?? (growing?.has(column.key) ? (value) => cast(value, t.bigInteger()) : null);
  });
  const step = node.columns.map((column, position) =>
    start[position] ? (decimals[position] ?? null) : narrowing(column, later[position]!),
  );
  if ([...start, ...step].every((each) => each === null)) return null;
  const byPosition =
    (all: readonly (Convert | null)[]): Convert =>
    (value, position, at, scope) =>
      all[position]?.(value, position, at, scope) ?? value;
  return { start: byPosition(start), step: byPosition(step) };
}
