// The operators between two values, and before one, other than comparisons.
import { byName, type Vocabulary } from "../../rewrites/functions/vocabulary.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { ARITHMETIC, negated, noteUnsigned } from "./arithmetic.js";
import { joined } from "./concatenation.js";
import { asCondition, asInteger, asNumber, asText } from "./conversions.js";
import type { OperatorRule, Site } from "./rules.js";
import { call } from "./values.js";

const COMMON_OPERATORS: ReadonlyMap<string, OperatorRule> = new Map(
  Object.entries<OperatorRule>({
    ...ARITHMETIC,
    "||": (left, right, site) => joined([left, right], site),
    XOR: (left, right, site) => asCondition(left, site).ne(asCondition(right, site)),
  }),
);

/** A table of rules by name, in which a later entry replaces an earlier one. A key lists names with spaces between. */
export function ruleTable<Rule>(...tables: readonly Vocabulary<Rule>[]): ReadonlyMap<string, Rule> {
  return new Map(tables.flatMap((table) => Object.entries(byName(table, (rule) => rule))));
}

export function binaryOperator(operator: string, left: Expression, right: Expression, site: Site): Expression | null {
  const own = site.context.reading.expressions.operators.get(operator);
  return own?.(left, right, site) ?? COMMON_OPERATORS.get(operator)?.(left, right, site) ?? null;
}

export function unaryOperator(operator: string, operand: Expression, site: Site): Expression | null {
  switch (operator) {
    case "+":
      return operand;
    case "-":
      return negated(asNumber(operand, site));
    case "~":
      noteUnsigned(site);
      return negated(asInteger(operand, site)).sub(1);
    case "@":
      return call("abs", asNumber(operand, site));
    case "|/":
      return call("sqrt", asNumber(operand, site));
    case "BINARY":
      return asText(operand, site).caseSensitive();
    default:
      return null;
  }
}
