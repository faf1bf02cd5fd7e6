// Dates in the dialect for reading, and the parts of their SQL that the databases share.
import { baseOf, type DateUnit, intervalParts, sizeOf } from "../../sql/nodes/dates.js";
import type * as nodes from "../../sql/nodes/index.js";
import { isQuantified, tupleNode } from "../../sql/nodes/operator-nodes.js";
import { rawNode } from "../../sql/nodes/query-nodes.js";
import { mapChildren } from "../../sql/nodes/traverse.js";
import { type SqlType, storedType } from "../../sql/types/sql-type.js";
import { alignDates, isDate, isTemporal, isTimestamp } from "../../sql/types/time/temporal.js";
import type { Compiler } from "../compiler.js";
import type { Rules } from "../rules.js";
import { bare, BINDING, isPredicate } from "./precedence.js";

export interface Step {
  readonly unit: "month" | "day" | "hour" | "minute" | "second" | "millisecond";
  /** SQL that can stand beside any operator. */
  readonly amount: string;
}

/** What to add for an interval, in order. Years and months are one step, so that the month's end is met once. */
export function stepsOf(interval: nodes.IntervalNode, c: Compiler): Step[] {
  const groups = new Map<Step["unit"], nodes.IntervalNode[]>();
  for (const part of intervalParts(interval)) {
    const unit = (baseOf(part.unit) === "second" ? part.unit : baseOf(part.unit)) as Step["unit"];
    groups.set(unit, [...(groups.get(unit) ?? []), part]);
  }
  return Array.from(groups, ([unit, parts]) => {
    const terms = parts.map((part) => c.operand(part.amount) + (part.unit === unit ? "" : ` * ${sizeOf(part.unit)}`));
    return { unit, amount: parts.length === 1 && parts[0]!.unit === unit ? terms[0]! : `(${terms.join(" + ")})` };
  });
}

/** For a database that counts no milliseconds, but takes a fraction of a second. */
export const inSeconds = (step: Step): Step =>
  step.unit === "millisecond" ? { unit: "second", amount: `(${step.amount} * 0.001)` } : step;

/** The steps with their sign. The space keeps a negative literal from starting a comment. */
export function signedSteps({ interval, sign }: nodes.DateAddNode, c: Compiler): Step[] {
  return stepsOf(interval, c).map(({ unit, amount }) => ({ unit, amount: sign === "-" ? `(- ${amount})` : amount }));
}

/** An interval as a sum of multiples of PostgreSQL's interval literals. */
export function intervalSum(interval: nodes.IntervalNode, c: Compiler): string {
  const terms = intervalParts(interval).map(({ unit, amount }) => `${c.operand(amount)} * INTERVAL '1 ${unit}'`);
  return `(${terms.join(" + ")})`;
}

const call = (name: string, unit: DateUnit, args: string): string => `${name}('${unit}', ${args})`;

export const DATE_EXPRESSIONS: Pick<Rules["expressions"], nodes.DateNode["kind"]> = {
  interval(node, c) {
    const sql = intervalSum(node, c);
    if (c.rules.dates.hasIntervals) return sql;
    const message = `${c.dialect.title} has no interval as a value. Add it to a date or a timestamp, or use dateDiff().`;
    return c.note("unsupported", "interval as a value", message, sql);
  },
  dateAdd: ({ operand, sign, interval }, c) =>
    `(${c.operand(operand, BINDING.comparison)} ${sign} ${intervalSum(interval, c)})`,
  dateDiff: ({ unit, from, to }, c) => call("date_diff", unit, c.list([from, to])),
  dateTrunc: ({ unit, operand }, c) => call("date_trunc", unit, c.render(operand)),
  dateFormat: ({ operand, format }, c) => `date_format(${c.render(operand)}, ${c.rules.syntax.stringLiteral(format)})`,
  dateParse: ({ operand, format }, c) => `date_parse(${c.render(operand)}, ${c.rules.syntax.stringLiteral(format)})`,
  clock: ({ type }) => (isDate(type) ? "CURRENT_DATE" : "CURRENT_TIMESTAMP"),
};

export const DATES: Rules["dates"] = {
  areText: false,
  cast: () => null,
  typedParameter: null,
  hasIntervals: true,
  hasArithmetic: () => true,
  frameOrder: ({ orderBy }, c) => c.list(orderBy),
  frameDistance: (distance, { frame }, c) =>
    `INTERVAL '${c.bind(distance, { inline: true })}' ${frame!.measure!.toUpperCase()}`,
};

const ARITHMETIC: ReadonlySet<nodes.BinaryOperator> = new Set(["add", "sub", "mul", "div", "floorDiv", "mod"] as const);

/** Notes arithmetic on dates that the database lacks, and might do on their digits instead. */
function checkedArithmetic(node: nodes.BinaryNode, sql: string, c: Compiler): string {
  const { operator, left, right } = node;
  // A fragment may be the database's own interval.
  if (left.type.name === "unknown" || right.type.name === "unknown" || c.rules.dates.hasArithmetic(node)) return sql;
  const advice =
    operator === "sub" && isTemporal(right.type)
      ? "Use dateDiff(unit, from, to)."
      : "Use add() or sub() with interval(), or dateDiff() for a number.";
  const message = `${c.dialect.title} has no such arithmetic on dates and times. ${advice}`;
  return c.note("unsupported", "date arithmetic", message, sql);
}

/** A parameter with its type, where the database would take it for text. Anything else stays as it is. */
export function typedDate(node: nodes.ExpressionNode, c: Compiler): nodes.ExpressionNode {
  const { typedParameter } = c.rules.dates;
  const value = bare(node);
  if (!typedParameter || value.kind !== "bind" || value.shape !== "single" || !isTemporal(node.type)) return node;
  return { kind: "coerce", type: node.type, operand: rawNode(typedParameter(c.bind(value), node.type, c)) };
}

/** A CASE or a call that gives a date, which one parameter of text among its parts would turn into text. */
export function withTypedDates<Node extends nodes.CaseNode | nodes.CallNode>(node: Node, c: Compiler): Node {
  if (!c.rules.dates.typedParameter || !isTemporal(node.type)) return node;
  return mapChildren(node, (child) => typedDate(child as nodes.ExpressionNode, c));
}

/** The operands of a comparison. As text, a date would sort before its own midnight. */
export function comparableDates(
  operands: readonly nodes.ExpressionNode[],
  c: Compiler,
): readonly nodes.ExpressionNode[] {
  return c.rules.dates.areText ? alignDates(operands) : operands.with(0, typedDate(operands[0]!, c));
}

/** Two tuples that are compared, with `comparableDates` in each place. */
export function withComparableTuples(node: nodes.BinaryNode, c: Compiler): nodes.BinaryNode {
  const { left, right } = node;
  if (
    !c.rules.dates.areText ||
    left.kind !== "tuple" ||
    right.kind !== "tuple" ||
    node.operator === "in" ||
    node.operator === "notIn"
  )
    return node;
  const pairs = left.items.map((item, index) => alignDates([item, right.items[index] ?? item]));
  return { ...node, left: tupleNode(pairs.map((pair) => pair[0]!)), right: tupleNode(pairs.map((pair) => pair[1]!)) };
}

/** A value for a column of this type. Other databases convert between a date and a timestamp by themselves. */
export function assignedDate(node: nodes.ExpressionNode, type: SqlType, c: Compiler): nodes.ExpressionNode {
  const isOther = isTemporal(type) && isTemporal(node.type) && storedType(type).name !== storedType(node.type).name;
  return isOther && c.rules.dates.areText ? { kind: "cast", type, operand: node } : node;
}

/** The left side of IN, ANY or ALL, spelt as the many values on the right are. */
function comparableWithMany({ left, right }: nodes.BinaryNode, c: Compiler): nodes.ExpressionNode {
  const many = isQuantified(right) ? right.operand : right;
  if (!c.rules.dates.areText || !isTimestamp(left.type) || !isDate(many.type))
    return comparableDates([left, many], c)[0]!;
  const sql = `replace(${c.render(left)}, ' 00:00:00', '')`;
  const message = `${c.dialect.title} compares dates as text, so midnight is left off the timestamp.`;
  return {
    kind: "coerce",
    type: many.type,
    operand: rawNode(c.note("rewritten", "timestamp among dates", message, sql)),
  };
}

/** An operator with a date, a time or a timestamp on either side. */
export function renderDateOperator(node: nodes.BinaryNode, c: Compiler): string {
  const { operator } = node;
  const render = c.rules.operators[operator];
  if (ARITHMETIC.has(operator)) return checkedArithmetic(node, render(node, c), c);
  if (!isPredicate(node) || operator === "customComparison") return render(node, c);
  if (operator === "in" || operator === "notIn" || isQuantified(node.right))
    return render({ ...node, left: comparableWithMany(node, c) }, c);
  const [left, right] = comparableDates([node.left, node.right], c);
  return render({ ...node, left: left!, right: right! }, c);
}
