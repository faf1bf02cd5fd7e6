// The statistics of pairs, from the variances that every database can give.
import type { Vocabulary } from "../../rewrites/functions/vocabulary.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { and, caseWhen, cast, func, t } from "../builders.js";
import type { FunctionRule } from "../expressions/rules.js";
import { taking } from "./signature.js";
import { aggregate } from "./windows.js";

interface Pair {
  readonly y: Expression;
  readonly x: Expression;
  /** An aggregate over the rows that have both values. */
  of(name: string, value: Expression): Expression;
}

function ofPairs(formula: (pair: Pair) => Expression): FunctionRule {
  return taking("number number", (site, ...values) => {
    if (!aggregate(site, "count")) return null;
    const open = values.filter((each) => site.context.mayBeNull(each));
    const [y, x] = values.map((value): Expression => {
      const number = cast(value, t.double());
      const others = open.filter((each) => each !== value);
      return others.length > 0 ? caseWhen([and(...others.map((each) => each.isNot(null))), number]) : number;
    });
    return formula({ y: y!, x: x!, of: (name, value) => aggregate(site, name, value)! });
  });
}

/** The variance of a sum is those of its parts, and twice their covariance. */
function covariance(pair: Pair, variance = "var_pop"): Expression {
  const { y, x } = pair;
  return pair.of(variance, y.add(x)).sub(pair.of(variance, y)).sub(pair.of(variance, x)).div(2);
}

const slope = (pair: Pair): Expression => covariance(pair).div(func.nullif(pair.of("var_pop", pair.x), 0));

export const STATISTICS: Vocabulary<FunctionRule> = {
  covar_pop: ofPairs(covariance),
  covar_samp: ofPairs((pair) => covariance(pair, "var_samp")),
  corr: ofPairs((pair) =>
    covariance(pair).div(func.nullif(pair.of("stddev_pop", pair.y).mul(pair.of("stddev_pop", pair.x)), 0)),
  ),
  regr_slope: ofPairs(slope),
  regr_intercept: ofPairs((pair) => pair.of("avg", pair.y).sub(slope(pair).mul(pair.of("avg", pair.x)))),
  regr_count: ofPairs((pair) => pair.of("count", pair.x)),
  regr_avgx: ofPairs((pair) => pair.of("avg", pair.x)),
  regr_avgy: ofPairs((pair) => pair.of("avg", pair.y)),
};
