// https://learn.microsoft.com/sql/t-sql/data-types/data-type-precedence-transact-sql
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import { isCallOf } from "../../../sql/functions/all.js";
import { isCaseSensitive } from "../../../sql/nodes/case-sensitive.js";
import { cast, t } from "../../../translate/builders.js";
import { DATE_HOOKS } from "../../../translate/dates/index.js";
import { ARITHMETIC } from "../../../translate/expressions/arithmetic.js";
import { castTypes } from "../../../translate/expressions/cast-types.js";
import { joined } from "../../../translate/expressions/concatenation.js";
import { ruleTable } from "../../../translate/expressions/operators.js";
import { type ExpressionRules, noteAssumption, type OperatorRule } from "../../../translate/expressions/rules.js";
import { isConstant, isNull, isNumber, kindOf } from "../../../translate/expressions/values.js";
import { FUNCTIONS } from "./functions.js";

/** Text takes the type of the integer beside it. */
function withTextAsInteger(rule: OperatorRule): OperatorRule {
  const beside = (value: Expression, other: Expression): Expression =>
    kindOf(value) === "text" && !isConstant(value) && kindOf(other) === "integer" ? cast(value, t.integer()) : value;
  return (left, right, site) => rule(beside(left, right), beside(right, left), site);
}

const isNul = ({ node }: Expression): boolean =>
  node.kind === "call" && isCallOf(node, "chr") && node.args[0]?.kind === "bind" && node.args[0].value === 0;

/** It joins text, unless a number takes part. */
const plus: OperatorRule = (left, right, site) => {
  // A last character of 0 only makes trailing spaces count, as they do in text that is compared by code point.
  if (isCaseSensitive(left.node) && isNul(right)) return left;
  const sides = [left, right];
  const joins = sides.some((each) => kindOf(each) === "text") && !sides.some(isNumber);
  const unknown = sides.filter((each) => kindOf(each) === "unknown" && !isNull(each));
  if (joins && unknown.length > 0) noteAssumption(site, "+", "text");
  else if (unknown.length === 2) noteAssumption(site, "+", "a number");
  return joins ? joined(sides, site) : withTextAsInteger(ARITHMETIC["+"]!)(left, right, site);
};

export const MSSQL_EXPRESSIONS: ExpressionRules = {
  integerDivision: true,
  wideIntegers: false,
  undefinedIsNull: false,
  hasDecimals: true,
  exponentIsDouble: true,
  castTruncates: true,
  halfOfDouble: "away from zero",
  unsignedBits: false,
  textAsNumber: "whole",
  textBesideNumber: "number",
  booleanWords: false,
  fractionText: "all places",
  emptyTextIsNull: false,
  trimsWholeText: false,
  like: { letterCase: "by collation", escape: null, classes: true },
  // https://learn.microsoft.com/sql/t-sql/functions/cast-and-convert-transact-sql
  castType: castTypes({
    "NUMERIC DECIMAL DEC": (size, scale) => t.numeric(size ?? 18, scale ?? 0),
    "VARCHAR NVARCHAR CHAR NCHAR": (size) => t.string(size ?? 30),
    MONEY: () => t.numeric(19, 4),
    SMALLMONEY: () => t.numeric(10, 4),
    BIT: () => t.boolean(),
    UNIQUEIDENTIFIER: () => t.uuid(),
    VARBINARY: () => t.binary(),
  }),
  ownCast: () => null,
  operators: ruleTable({
    "+": plus,
    "-": withTextAsInteger(ARITHMETIC["-"]!),
    "*": withTextAsInteger(ARITHMETIC["*"]!),
    "/": withTextAsInteger(ARITHMETIC["/"]!),
    "%": withTextAsInteger(ARITHMETIC["%"]!),
  }),
  functions: FUNCTIONS,
  dates: DATE_HOOKS,
};
