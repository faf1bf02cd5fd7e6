import type { Expression } from "../../sql/builders/expressions/expression.js";
import { caseOf, caseWhen } from "../builders.js";
import { alignCompared, alignResults, asArguments } from "./alignment.js";
import { beside } from "./comparisons.js";
import { asTest } from "./conversions.js";
import type { Site } from "./rules.js";
import { isNull } from "./values.js";

export type Branch = readonly [when: Expression, result: Expression];

function resultsOf(branches: readonly Branch[], otherwise: Expression | undefined, site: Site): never[] {
  const results = branches.map(([, result]) => result);
  return asArguments(alignResults(otherwise && !isNull(otherwise) ? [...results, otherwise] : results, site));
}

/** The result of the first branch whose condition holds. */
export function choose(branches: readonly Branch[], otherwise: Expression | undefined, site: Site): Expression {
  const results = resultsOf(branches, otherwise, site);
  const choice = caseWhen(...branches.map(([when], index) => [asTest(when, site), results[index]] as const));
  return results.length > branches.length ? choice.else(results.at(-1)) : choice;
}

/** The result of the first branch whose value equals `subject`. */
export function chooseByValue(
  subject: Expression,
  branches: readonly Branch[],
  otherwise: Expression | undefined,
  site: Site,
): Expression {
  const given = [subject, ...branches.map(([value]) => value)];
  const [aligned, ...values] = alignCompared(given, site) as [Expression, ...Expression[]];
  const results = resultsOf(branches, otherwise, site);
  const choice = caseOf(aligned, ...values.map((value, index) => [beside(aligned, value), results[index]] as const));
  return results.length > branches.length ? choice.else(results.at(-1)) : choice;
}
