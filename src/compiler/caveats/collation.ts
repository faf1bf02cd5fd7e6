import { isCallOf, traitsOf } from "../../sql/functions/all.js";
import { isCaseSensitive } from "../../sql/nodes/case-sensitive.js";
import type { BinaryNode, BinaryOperator, CallNode, ExpressionNode, QueryNode } from "../../sql/nodes/index.js";
import { firstSelect, itemExpressions } from "../../sql/nodes/outputs.js";
import { isText, storedType } from "../../sql/types/sql-type.js";
import { fieldsIn, isWordField, parseFormat } from "../../sql/types/time/date-format.js";
import { bare } from "../render/precedence.js";
import type { Risk, RiskFinder } from "./caveat.js";
import { constantOf, originsAt, originsOf, originsOfKey } from "./origins.js";

const EQUALITY: Risk = { behavior: "textEquality", advice: "Use x.caseSensitive() to compare by code point." };
const ORDER: Risk = { behavior: "textOrder", advice: "Use x.caseSensitive() to order by code point." };
const LIKE: Risk = { behavior: "like", advice: "Use x.caseSensitive() to match exactly, or ilike() to ignore case." };
const REGEXP: Risk = { behavior: "regexp", advice: "Use x.caseSensitive() to match exactly." };
const SEARCH: Risk = { behavior: "textSearch", advice: "Use x.caseSensitive() to match exactly." };

const OPERATOR_RISKS: Partial<Record<BinaryOperator, Risk>> = {
  eq: EQUALITY,
  ne: EQUALITY,
  in: EQUALITY,
  notIn: EQUALITY,
  isDistinctFrom: EQUALITY,
  isNotDistinctFrom: EQUALITY,
  lt: ORDER,
  le: ORDER,
  gt: ORDER,
  ge: ORDER,
  regexp: REGEXP,
  notRegexp: REGEXP,
};

const hasCollation = (node: ExpressionNode): boolean => bare(node).kind === "collate" || isCaseSensitive(node);

const isInDigits = (node: ExpressionNode): boolean =>
  node.kind === "dateFormat" && !fieldsIn(parseFormat(node.format)).some(isWordField);

/** Dates in a format without names differ in their digits only, which every collation treats alike. */
function isFormattedDate(wrapped: ExpressionNode): boolean {
  const node = bare(wrapped);
  const origins = node.kind === "column" ? originsOf(node) : [];
  return isInDigits(node) || (origins.length > 0 && origins.every(({ item }) => isInDigits(bare(item))));
}

/** Whether all the texts that the operands can be are known, and every collation treats them alike. */
function arePlainWords(operands: readonly ExpressionNode[], risk: Risk): boolean {
  if (operands.some(isFormattedDate))
    return operands.every((operand) => isFormattedDate(operand) || /^[\d :.%-]*$/.test(String(constantOf(operand))));
  const texts = operands.flatMap((operand) => constantOf(operand) ?? storedType(operand.type).members ?? [undefined]);
  // Collations disagree on where digits and punctuation sort, but none takes one for another.
  const alphabets = risk === ORDER ? [/^[a-z]*$/, /^[A-Z]*$/] : [/^[a-z\d_%-]*$/, /^[A-Z\d_%-]*$/];
  return alphabets.some((alphabet) => texts.every((text) => typeof text === "string" && alphabet.test(text)));
}

/** The risk, where the operands are texts that are compared with one another by the database's own collation. */
function compared(risk: Risk, operands: readonly ExpressionNode[]): Risk[] {
  const [first] = operands.map(bare);
  if (first?.kind === "tuple") {
    const members = (index: number): ExpressionNode[] => operands.flatMap((operand) => memberAt(operand, index));
    return first.items.flatMap((_, index) => compared(risk, members(index)));
  }
  if (!operands.some(({ type }) => isText(type)) || operands.some(hasCollation)) return [];
  return arePlainWords(operands, risk) ? [] : [risk];
}

function memberAt(operand: ExpressionNode, index: number): ExpressionNode[] {
  const row = bare(operand);
  if (row.kind === "scalar") return originsAt(row.query, index).map(({ item }) => item);
  return row.kind === "tuple" ? row.items.slice(index, index + 1) : [row];
}

function risksOfOperator({ operator, left, right }: BinaryNode): Risk[] {
  const risk = OPERATOR_RISKS[operator];
  const value = constantOf(right);
  if (!risk || value === null || (Array.isArray(value) && value.length === 0)) return [];
  // IN with expressions holds them as a tuple, though each is compared with the left side.
  const isList = right.kind === "tuple" && (operator === "in" || operator === "notIn");
  return compared(risk, isList ? [left, ...right.items] : [left, right]);
}

function risksOfCall(call: CallNode): Risk[] {
  if (isCallOf(call, "min", "max", "greatest", "least")) return compared(ORDER, call.args);
  if (isCallOf(call, "nullif")) return compared(EQUALITY, call.args);
  if (isCallOf(call, "instr", "strpos")) return compared(SEARCH, call.args);
  if (isCallOf(call, "regexp_like", "regexp_substr", "regexp_replace")) return compared(REGEXP, call.args);
  return traitsOf(call).groupingSet ? each(EQUALITY, call.args) : [];
}

/** Keys that are compared from row to row. A constant is the same in all of them. */
function each(risk: Risk, keys: readonly ExpressionNode[]): Risk[] {
  return keys.flatMap((key) => {
    const operand = key.kind === "ordering" ? key.operand : key;
    return constantOf(operand) === undefined ? compared(risk, [operand]) : [];
  });
}

function risksOfQuery(query: QueryNode): Risk[] {
  const across = (risk: Risk, items: readonly ExpressionNode[]): Risk[] =>
    query.kind === "select" ? each(risk, items) : compared(risk, items);
  const ofKeys = (risk: Risk, keys: readonly ExpressionNode[]): Risk[] =>
    keys.flatMap((key) =>
      across(
        risk,
        originsOfKey(key, query).map(({ item }) => item),
      ),
    );
  const removesRepeats = query.kind === "select" ? query.distinct?.length === 0 : query.operator !== "UNION ALL";
  const columns = removesRepeats ? itemExpressions(firstSelect(query).items) : [];
  return [
    ...columns.flatMap((_, index) =>
      across(
        EQUALITY,
        originsAt(query, index).map(({ item }) => item),
      ),
    ),
    ...(query.kind === "select" ? ofKeys(EQUALITY, [...query.groupBy, ...(query.distinct ?? [])]) : []),
    ...ofKeys(ORDER, query.orderBy),
  ];
}

export const collationRisks: RiskFinder = (node) => {
  switch (node.kind) {
    case "binary":
      return risksOfOperator(node);
    case "like":
      return node.ignoreCase ? [] : compared(LIKE, [node.left, node.right]);
    case "between":
      return compared(ORDER, [node.operand, node.low, node.high]);
    case "unary":
      return node.operator === "distinct" ? each(EQUALITY, [node.operand]) : [];
    case "call":
      return risksOfCall(node);
    case "over":
      return [...each(EQUALITY, node.partitionBy), ...each(ORDER, node.orderBy)];
    case "withinGroup":
    case "update":
    case "delete":
      return each(ORDER, node.orderBy);
    case "select":
    case "compound":
      return risksOfQuery(node);
    default:
      return [];
  }
};
