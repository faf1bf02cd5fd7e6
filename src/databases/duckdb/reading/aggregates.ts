// https://duckdb.org/docs/stable/sql/functions/aggregates
import type { Vocabulary } from "../../../rewrites/functions/vocabulary.js";
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import { isDecimal } from "../../../sql/types/numbers/decimals.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { and, caseWhen, cast, t } from "../../../translate/builders.js";
import { ruleTable } from "../../../translate/expressions/operators.js";
import { asTest } from "../../../translate/expressions/conversions.js";
import { type CallSite, type FunctionRule, noteDifference } from "../../../translate/expressions/rules.js";
import { call, isNumber, kindOf, numberOf } from "../../../translate/expressions/values.js";
import { aggregateOf, count, joiningWith } from "../../../translate/functions/aggregates.js";
import { functionTable } from "../../../translate/functions/common.js";
import { taking } from "../../../translate/functions/signature.js";
import { aggregate } from "../../../translate/functions/windows.js";
import { Untranslatable } from "../../../translate/untranslatable.js";

/** A fragment could not say that it is an aggregate, so the whole statement stays. */
const withoutCounterpart: FunctionRule = (_, { at }) => {
  if (at.over) return null;
  throw new Untranslatable(at, `${at.name}()`, `Aludel has no counterpart for this use of ${at.name}().`);
};

const ascending = (expression: Syntax.Expression): Syntax.Ordering => ({
  expression,
  direction: "ASC",
  nulls: null,
  start: expression.start,
  end: expression.end,
});

const reversed = (key: Syntax.Ordering): Syntax.Ordering => ({
  ...key,
  direction: key.direction === "DESC" ? "ASC" : "DESC",
  nulls: key.nulls === "FIRST" ? "LAST" : "FIRST",
});

/** The value of the row that sorts first, among those that pass the FILTER and in which nothing `needed` is NULL. */
function firstValue(
  value: Expression,
  order: readonly Syntax.Ordering[],
  needed: readonly Expression[],
  site: CallSite,
): Expression | null {
  const { at, context } = site;
  if (at.over) return null;
  const tests = [
    ...needed.filter((each) => context.mayBeNull(each)).map((each) => each.isNot(null)),
    ...(at.filter ? [asTest(site.read(at.filter), site)] : []),
  ];
  const keys = order.map((key) => context.sortKey(key));
  if (tests.length === 0) return context.firstOfGroup(at, value, keys);
  const counts = tests.length === 1 ? tests[0]! : and(...tests);
  return context.firstOfGroup(at, caseWhen([counts, value]), [caseWhen([counts, 0]).else(1), ...keys]);
}

const atExtreme =
  (direction: "ASC" | "DESC", nulls: "skipped" | "kept"): FunctionRule =>
  (args, site) => {
    const [value, key, many] = args;
    if (!value || !key || many) return withoutCounterpart(args, site);
    const order = [{ ...ascending(site.at.args[1]!), direction }, ...site.at.orderBy];
    return firstValue(value, order, nulls === "skipped" ? [value, key] : [key], site);
  };

const atEnd = (end: "first" | "last", nulls: "skipped" | "kept"): FunctionRule =>
  taking("any", (site, value) => {
    const { orderBy, over } = site.at;
    if (over && orderBy.length === 0 && nulls === "kept") return aggregate(site, `${end}_value`, value!);
    if (orderBy.length > 0)
      return firstValue(
        value!,
        end === "last" ? orderBy.map(reversed) : orderBy,
        nulls === "kept" ? [] : [value!],
        site,
      );
    if (nulls === "kept")
      noteDifference(site, `${site.at.name}()`, `takes the ${end} value that it meets. The least one is taken here.`);
    return aggregate(site, kindOf(value!) === "boolean" ? "bool_and" : "min", value!);
  });

/** Between two decimals, DuckDB keeps their places and drops the rest. */
function inPlacesOf(value: Expression, result: Expression | null): Expression | null {
  const { type } = value.node;
  return result && isDecimal(type) && type.scale !== null ? call("trunc", result, type.scale) : result;
}

const isAnyNumber = (value: Expression): boolean => isNumber(value) || kindOf(value) === "unknown";

/** The site of `f(value, …)`, as if it were written with WITHIN GROUP. */
const sortedByArgument = (site: CallSite): CallSite => ({
  ...site,
  at: { ...site.at, orderBy: [ascending(site.at.args[0]!)] },
});

const quantile =
  (name: "percentile_cont" | "percentile_disc"): FunctionRule =>
  (args, site) => {
    const [value, given] = args;
    const fraction = given ? numberOf(given) : null;
    const isPlain = fraction !== null && fraction >= 0 && !site.at.distinct && site.at.orderBy.length === 0;
    if (!isPlain || (name === "percentile_cont" && !isAnyNumber(value!))) return withoutCounterpart(args, site);
    const result = aggregate(sortedByArgument(site), name, fraction);
    return name === "percentile_cont" ? inPlacesOf(value!, result) : result;
  };

const OWN_AGGREGATES: Vocabulary<FunctionRule> = {
  count_star: count,
  "count_if countif": taking("condition", (site, test) => aggregate(site, "sum", cast(test!, t.integer()))),
  "mean favg": aggregateOf("number", "avg"),
  "fsum sumkahan kahan_sum": aggregateOf("number", "sum"),
  list: aggregateOf("any", "array_agg"),
  listagg: joiningWith(","),
  "arg_max argmax max_by": atExtreme("DESC", "skipped"),
  "arg_min argmin min_by": atExtreme("ASC", "skipped"),
  arg_max_null: atExtreme("DESC", "kept"),
  arg_min_null: atExtreme("ASC", "kept"),
  "first arbitrary": atEnd("first", "kept"),
  last: atEnd("last", "kept"),
  any_value: atEnd("first", "skipped"),
  median: (args, site) =>
    args.length === 1 && isAnyNumber(args[0]!)
      ? inPlacesOf(args[0]!, aggregate(site, "median", args[0]!))
      : withoutCounterpart(args, site),
  "quantile quantile_disc": quantile("percentile_disc"),
  quantile_cont: quantile("percentile_cont"),
  mode: (args, site) => {
    noteDifference(site, "mode()", "takes any of the values that are equally common. The least one is taken here.");
    return aggregate(args.length === 1 ? sortedByArgument(site) : site, "mode");
  },
  [`approx_count_distinct approx_quantile approx_top_k reservoir_quantile histogram histogram_exact product geomean
    geometric_mean weighted_avg wavg entropy kurtosis kurtosis_pop skewness mad sem bit_xor regr_r2 regr_sxx regr_sxy
    regr_syy`]: withoutCounterpart,
};

const USUAL = functionTable();
const WINDOW_FUNCTIONS = "first_value last_value nth_value lag lead ntile row_number rank percent_rank cume_dist";

export const AGGREGATES: Vocabulary<FunctionRule> = {
  ...OWN_AGGREGATES,
  // They may have an order of their own, beside the window's.
  ...Object.fromEntries(
    WINDOW_FUNCTIONS.split(" ").map((name): [string, FunctionRule] => [
      name,
      (args, site) => (site.at.orderBy.length > 0 ? null : USUAL.get(name)!(args, site)),
    ]),
  ),
  // With a count, they give a list.
  "min max": (args, site) => (args.length === 1 ? aggregateOf("any") : withoutCounterpart)(args, site),
};

export const AGGREGATE_NAMES: ReadonlySet<string> = new Set(ruleTable(OWN_AGGREGATES).keys());
