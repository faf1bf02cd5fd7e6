// What a translated value stands for in the source, where its type cannot say so. Marks hang on nodes, which outlive
// the builders that wrap them.
import { originsOf } from "../../compiler/caveats/origins.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { isCallOf, traitsOf } from "../../sql/functions/all.js";
import type { ExpressionNode } from "../../sql/nodes/index.js";
import { firstSelect, itemExpressions } from "../../sql/nodes/outputs.js";
import { outcomesOf } from "../../sql/types/adopt.js";

export type Amount = number | Expression;
export type AmountKey = "years" | "months" | "weeks" | "days" | "hours" | "minutes" | "seconds" | "milliseconds";
export type Amounts = Readonly<Partial<Record<AmountKey, Amount>>>;

/** An interval is a number of seconds, with 30 days to a month, which is how PostgreSQL compares them. */
export interface IntervalMark {
  /** Its amounts, where it was made of those. */
  readonly amounts?: Amounts;
  /** Its ends, where it is the time between two dates. */
  readonly ends?: readonly [from: Expression, to: Expression];
  /** It has years or months, so its seconds are not its length. */
  readonly hasMonths: boolean;
  /** It counts hours past 24 where others count days. */
  readonly isClock?: boolean;
}

export interface Mark {
  readonly interval?: IntervalMark;
  /** The date that this timestamp is the midnight of, or that this text spells. */
  readonly date?: Expression;
  /** The number that this text spells. */
  readonly number?: Expression;
  /** The date that this is the Julian day of. */
  readonly julianDayOf?: Expression;
  /** The interval that this number of days also stands for, as the difference of Oracle's timestamps does. */
  readonly span?: Expression;
  /** Its text ends with a time zone. */
  readonly isZoned?: boolean;
}

const MARKS = new WeakMap<ExpressionNode, Mark>();
const NO_MARK: Mark = {};

/** `value` must have been built by the caller, so that no other use of it gets the mark. */
export function marked(value: Expression, mark: Mark): Expression {
  MARKS.set(value.node, mark);
  return value;
}

export function markOf({ node }: Expression): Mark {
  return MARKS.get(node.kind === "label" ? node.operand : node) ?? NO_MARK;
}

/** The expressions that a node takes its values from. */
function sourcesOf(node: ExpressionNode): readonly ExpressionNode[] {
  switch (node.kind) {
    case "label":
    case "over":
    case "filter":
      return [node.operand];
    case "unary":
      return node.operator === "distinct" ? [node.operand] : [];
    case "withinGroup":
      return node.orderBy.map((key) => (key.kind === "ordering" ? key.operand : key));
    case "column":
      return node.definition ? [] : originsOf(node).map(({ item }) => item);
    case "scalar":
      return itemExpressions(firstSelect(node.query).items).slice(0, 1);
    case "case":
      return outcomesOf(node)!;
    case "call": {
      const { window } = traitsOf(node);
      const passesFirst = window === "offset" || window === "value" || isCallOf(node, "min", "max", "sum", "avg");
      return passesFirst ? node.args.slice(0, 1) : (outcomesOf(node) ?? []);
    }
    default:
      return [];
  }
}

/** Bounds the search, whose paths can multiply through subqueries. */
const MOST_SOURCES = 200;

/** The node, and those that its values come from through subqueries, choices, aggregates and windows. */
export function lineageOf(node: ExpressionNode): ExpressionNode[] {
  const found = [node];
  for (let index = 0; index < found.length && found.length < MOST_SOURCES; index++)
    if (!MARKS.has(found[index]!)) found.push(...sourcesOf(found[index]!));
  return found;
}

export interface IntervalFacts extends IntervalMark {
  /** Its hours may have run past a day, which PostgreSQL keeps apart from its days. */
  readonly isSum?: boolean;
}

/** What is known of an interval, and null for any other value. Amounts and ends do not pass through a subquery. */
export function intervalOf(value: Expression): IntervalFacts | null {
  const own = markOf(value).interval;
  if (own) return own;
  const { node } = value;
  if (node.kind === "bind" || (node.kind === "column" && node.definition)) return null;
  const lineage = lineageOf(node);
  const marks = lineage.flatMap((each) => MARKS.get(each)?.interval ?? []);
  if (marks.length === 0) return null;
  return {
    hasMonths: marks.some(({ hasMonths }) => hasMonths),
    isClock: marks.some(({ isClock }) => isClock),
    isSum: lineage.some((each) => isCallOf(each, "sum", "avg")) || marks.some(({ ends }) => !ends),
  };
}
