// From the syntax of an expression to the builder calls that mean the same.
export { readCondition, readExpression } from "./read.js";
export type { ExpressionRules } from "./rules.js";
