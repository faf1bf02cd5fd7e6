// https://www.sqlite.org/lang_expr.html and datatype3.html
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type { ColumnSpec } from "../../../sql/schema/column-spec.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { t } from "../../../translate/builders.js";
import { DATE_HOOKS } from "../../../translate/dates/index.js";
import { onNumbers, remainder } from "../../../translate/expressions/arithmetic.js";
import { asInteger, untypedMember } from "../../../translate/expressions/conversions.js";
import { ruleTable } from "../../../translate/expressions/operators.js";
import type { ExpressionRules, OperatorRule } from "../../../translate/expressions/rules.js";
import { isSourceInteger, markFractional, numberOf, textOf } from "../../../translate/expressions/values.js";
import { jsonPath, memberAt } from "../../../translate/functions/json.js";
import { FUNCTIONS } from "./functions.js";

/** A part of the name decides, and any other name is NUMERIC. A length means nothing. */
function castType({ name }: Syntax.DataType): ColumnSpec {
  if (name.includes("INT")) return t.bigInteger();
  if (/CHAR|CLOB|TEXT/.test(name)) return t.string();
  if (name.includes("BLOB")) return t.binary();
  return /REAL|FLOA|DOUB/.test(name) ? t.double() : t.numeric();
}

/** Both sides lose their fractions first. */
const integerRemainder: OperatorRule = onNumbers((left, right, site) => {
  const result = remainder(asInteger(left, site), asInteger(right, site), site)!;
  return isSourceInteger(left) && isSourceInteger(right) ? result : markFractional(result);
});

/** The right side is a path, a key or an index. */
function arrow(document: Expression, key: Expression): Expression | null {
  const step = textOf(key) ?? numberOf(key);
  if (step === null) return null;
  return memberAt(document, String(step).startsWith("$") ? jsonPath(key) : [step]);
}

export const SQLITE_EXPRESSIONS: ExpressionRules = {
  integerDivision: true,
  wideIntegers: true,
  undefinedIsNull: true,
  hasDecimals: false,
  exponentIsDouble: true,
  castTruncates: true,
  halfOfDouble: "away from zero",
  unsignedBits: false,
  textAsNumber: "leading",
  textBesideNumber: "affinity",
  booleanWords: false,
  fractionText: "one place at least",
  emptyTextIsNull: false,
  trimsWholeText: false,
  like: { letterCase: "ignored", escape: null, classes: false },
  castType,
  ownCast: () => null,
  operators: ruleTable<OperatorRule>({
    "%": integerRemainder,
    "->": arrow,
    "->>": (document, key) => {
      const member = arrow(document, key);
      return member && untypedMember(member);
    },
  }),
  functions: FUNCTIONS,
  dates: DATE_HOOKS,
};
