// Questions about a value that has been read. A constant is always an expression here, until `plain` unwraps it.
import { OUTERMOST } from "../../compiler/caveats/context.js";
import { signsOf } from "../../compiler/caveats/signs.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { isCallOf } from "../../sql/functions/all.js";
import type { ExpressionNode } from "../../sql/nodes/index.js";
import { selectedAt } from "../../sql/nodes/outputs.js";
import { outcomesOf } from "../../sql/types/adopt.js";
import { storedType, type TypeName } from "../../sql/types/sql-type.js";
import { func } from "../builders.js";

export type Kind = "integer" | "fraction" | "text" | "boolean" | "date" | "json" | "array" | "unknown" | "other";

const KINDS: Partial<Record<TypeName, Kind>> = {
  integer: "integer",
  smallInteger: "integer",
  bigInteger: "integer",
  double: "fraction",
  numeric: "fraction",
  string: "text",
  text: "text",
  enum: "text",
  boolean: "boolean",
  date: "date",
  time: "date",
  dateTime: "date",
  json: "json",
  jsonb: "json",
  array: "array",
  unknown: "unknown",
};

export const typeNameOf = ({ node }: Expression): TypeName => storedType(node.type).name;
export const kindOf = (value: Expression): Kind => KINDS[typeNameOf(value)] ?? "other";

export function isNumber(value: Expression): boolean {
  const kind = kindOf(value);
  return kind === "integer" || kind === "fraction";
}

/** The value of a literal, and undefined for anything else. A decimal's is its text. */
export function constantOf({ node }: Expression): unknown {
  return node.kind === "bind" && !node.named ? node.value : undefined;
}

export const isConstant = (value: Expression): boolean => constantOf(value) !== undefined;
export const isNull = (value: Expression): boolean => constantOf(value) === null;
export const isPlaceholder = ({ node }: Expression): boolean => node.kind === "bind" && node.named;

export function textOf(value: Expression): string | null {
  const constant = constantOf(value);
  return typeof constant === "string" && kindOf(value) === "text" ? constant : null;
}

export function numberOf(value: Expression): number | null {
  const constant = constantOf(value);
  return constant !== undefined && constant !== null && isNumber(value) ? Number(constant) : null;
}

/** A literal as its JavaScript value, as a person passes it to a builder. Its type fits any parameter. */
export function plain(value: Expression): never {
  const { node } = value;
  return (node.kind === "bind" && node.inferred && !node.named ? node.value : value) as never;
}

/** `func.name(…)`, with literals as plain values. */
export function call(name: string, ...args: readonly (Expression | string | number | null)[]): Expression {
  return func[name]!(...args.map((each) => (typeof each === "object" && each !== null ? plain(each) : each)));
}

/** Which of -1, 0 and 1 the sign of a number can be. */
export const possibleSigns = ({ node }: Expression): readonly number[] => signsOf(node, OUTERMOST);

const fractional = new WeakSet<ExpressionNode>();
const containsFractional = new WeakMap<ExpressionNode, boolean>();

/** Says that the source has this whole number in a type with room for a fraction, so that `/` keeps one. */
export function markFractional(value: Expression): Expression {
  fractional.add(value.node);
  return value;
}

const KEEP_TYPE = [
  "sum",
  "min",
  "max",
  "abs",
  "floor",
  "ceil",
  "trunc",
  "mod",
  "lag",
  "lead",
  "first_value",
  "last_value",
  "nth_value",
] as const;

/** The parts that give a number its type. */
export function inputsOf(node: ExpressionNode): readonly (ExpressionNode | undefined)[] {
  switch (node.kind) {
    case "column":
      return [node.output?.node];
    case "binary":
      return [node.left, node.right];
    case "label":
    case "unary":
    case "filter":
    case "over":
      return [node.operand];
    case "scalar":
      return selectedAt(node.query, 0);
    case "call":
      return outcomesOf(node) ?? (isCallOf(node, ...KEEP_TYPE) ? node.args.slice(0, 1) : []);
    default:
      return outcomesOf(node) ?? [];
  }
}

export function isFractionalInSource(node: ExpressionNode | undefined): boolean {
  if (!node || node.kind === "bind") return node !== undefined && fractional.has(node);
  let answer = containsFractional.get(node);
  if (answer === undefined) containsFractional.set(node, (answer = inputsOf(node).some(isFractionalInSource)));
  return answer || fractional.has(node);
}

/** Whether the source has this value in one of its integer types. */
export const isSourceInteger = (value: Expression): boolean =>
  kindOf(value) === "integer" && !isFractionalInSource(value.node);
