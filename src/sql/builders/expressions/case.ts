import { checkArity } from "../../arguments.js";
import { ArgumentError } from "../../errors.js";
import { isCallOf } from "../../functions/all.js";
import { NULL } from "../../nodes/binds.js";
import { isCaseSensitive } from "../../nodes/case-sensitive.js";
import type { CaseNode, ExpressionNode } from "../../nodes/index.js";
import { walkExpression } from "../../nodes/traverse.js";
import { alignValues } from "../../types/align.js";
import { commonType } from "../../types/common-type.js";
import { storedType } from "../../types/sql-type.js";
import { toCondition, toExpression, toLooseValue } from "../coerce.js";
import type { AnyExpression, Criterion, FromOf, Operand, ValueOf } from "../typing.js";
import { compare } from "./comparisons.js";
import { Expression } from "./expression.js";
import { binary } from "./operators.js";

/** A CASE expression, which is NULL where no branch applies until it is given an `else`. */
export class Case<T, From extends string> extends Expression<T | null, "anon_1", From> {
  /** The result where no branch applies. */
  else<V>(result: V): Expression<T | ValueOf<V>, "anon_1", From | FromOf<V>> {
    checkArity("else", arguments, 1);
    const { conditions, results, simple } = this.node as CaseNode;
    return new Expression(caseNode(conditions, [...results, toLooseValue(result)], simple));
  }
}

function caseNode(
  conditions: readonly ExpressionNode[],
  outcomes: readonly ExpressionNode[],
  simple?: boolean,
): CaseNode {
  const aligned = alignValues(outcomes);
  const results = aligned.slice(0, conditions.length);
  return {
    kind: "case",
    type: commonType(aligned),
    conditions,
    results,
    otherwise: aligned[conditions.length] ?? null,
    simple,
  };
}

/**
 * The result of the first branch whose condition holds.
 * @example caseWhen([staff.c.salary.gt(800), "high"], [staff.c.salary.gt(500), "mid"]).else("low")
 */
export function caseWhen<B extends readonly (readonly [when: Criterion, then: unknown])[]>(
  ...branches: B
): Case<ValueOf<B[number][1]>, FromOf<B[number][1]>> {
  if (branches.length === 0 || branches.some((branch) => !Array.isArray(branch) || branch.length !== 2)) {
    throw new ArgumentError("caseWhen() takes one or more pairs: caseWhen([condition, result], ...).");
  }
  const conditions = branches.map((branch) => toCondition(branch[0], "caseWhen"));
  return new Case(
    caseNode(
      conditions,
      branches.map((branch) => toLooseValue(branch[1])),
    ),
  );
}

/** Types that every database compares with a plain `=`, as `CASE x WHEN` does. */
const PLAINLY_COMPARED: readonly string[] = ["integer", "smallInteger", "double", "string", "unknown"];

function comparesPlainly(node: ExpressionNode): boolean {
  return PLAINLY_COMPARED.includes(storedType(node.type).name) && !isCaseSensitive(node) && node.kind !== "tuple";
}

function isRandom(node: ExpressionNode): boolean {
  let found = false;
  walkExpression(node, (part) => (found ||= part.kind === "call" && isCallOf(part, "random")));
  return found;
}

/**
 * The result of the first branch whose value equals the subject. A NULL equals nothing.
 * @example caseOf(orders.c.status, ["paid", 1], ["open", 2]).else(0)
 */
export function caseOf<
  S extends AnyExpression,
  B extends readonly (readonly [when: Operand<ValueOf<S>> | null, then: unknown])[],
>(subject: S, ...branches: B): Case<ValueOf<B[number][1]>, FromOf<B[number][1]>> {
  const left = toExpression(subject, "caseOf");
  if (branches.length === 0 || branches.some((branch) => !Array.isArray(branch) || branch.length !== 2))
    throw new ArgumentError("caseOf() takes an expression and one or more pairs: caseOf(x, [value, result], ...).");
  const conditions = branches.map(([value]) =>
    value === null ? binary("eq", left, NULL) : compare("eq", left, value),
  );
  // Other types need the rewrites of a comparison, but a random subject may be evaluated only once.
  const simple =
    conditions.every((each) => comparesPlainly(each.left) && comparesPlainly(each.right)) || isRandom(left);
  const results = branches.map((branch) => toLooseValue(branch[1]));
  return new Case(caseNode(conditions, results, simple));
}
