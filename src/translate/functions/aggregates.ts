import type { Vocabulary } from "../../rewrites/functions/vocabulary.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { FunctionName } from "../../sql/functions/all.js";
import { caseWhen, cast, func, literal, t } from "../builders.js";
import { alignResults } from "../expressions/alignment.js";
import { joined } from "../expressions/concatenation.js";
import { asInteger } from "../expressions/conversions.js";
import { plainNumber } from "../expressions/literals.js";
import type { CallSite, FunctionRule } from "../expressions/rules.js";
import { isConstant, isNull, kindOf, textOf } from "../expressions/values.js";
import { taking } from "./signature.js";
import { lengthOf } from "./substrings.js";
import { aggregate } from "./windows.js";

/** An aggregate or a window function that means what `func.name` does, or without a name what its own does. */
export function aggregateOf(signature: string, name?: FunctionName): FunctionRule {
  return taking(signature, (site, ...args) => aggregate(site, name ?? site.at.name, ...args));
}

/** One text for each combination of values, since few databases count those. Each length keeps its value apart. */
function combination(values: readonly Expression[], countsNulls: boolean, site: CallSite): Expression {
  const parts = values.map((value) => {
    const text = kindOf(value) === "text" ? value : cast(value, t.string());
    const part = joined([lengthOf(text), literal(":"), text], site);
    return countsNulls && site.context.mayBeNull(value) ? func.coalesce(part, "-") : part;
  });
  return joined(parts, site);
}

export const count: FunctionRule = (args, site) => {
  const [first] = args;
  const [written] = site.at.args;
  // A list of arguments leaves out the rows with a NULL, and a row in brackets does not.
  if (args.length > 1) return aggregate(site, "count", combination(args, false, site));
  if (written?.kind === "row")
    return aggregate(
      site,
      "count",
      combination(
        written.items.map((each) => site.read(each)),
        true,
        site,
      ),
    );
  const countsRows = !first || (isConstant(first) && !isNull(first) && !site.at.distinct);
  return countsRows ? aggregate(site, "count") : aggregate(site, "count", first);
};

/** The values as one text. Without a separator the source puts `usual` between them. */
export function joinedValues(
  site: CallSite,
  value: Expression,
  separator: Expression | undefined,
  usual: string,
): Expression | null {
  const between = separator && !isNull(separator) ? separator : literal(separator ? "" : usual);
  // Only this form takes DISTINCT on SQLite.
  if (site.at.distinct && textOf(between) === ",") return aggregate(site, "group_concat", value);
  return aggregate(site, "string_agg", value, between);
}

export const joiningWith = (usual: string): FunctionRule =>
  taking("text text?", (site, value, separator) => joinedValues(site, value!, separator, usual));

const offset = taking("any any? any?", (site, value, distance, fallback) => {
  const rows = distance ? [asInteger(distance, site)] : [];
  if (!fallback || isNull(fallback)) return aggregate(site, site.at.name, value!, ...rows);
  const [first, other] = alignResults([value!, fallback], site);
  return aggregate(site, site.at.name, first!, ...rows, other!);
});

const percentile = taking("number", (site, fraction) => aggregate(site, site.at.name, plainNumber(fraction!)));

/** How many values of a window or a group are not NULL decides whether `result` or `alone` is given. */
export function unlessAlone(
  site: CallSite,
  value: Expression,
  result: Expression | null,
  alone: number,
): Expression | null {
  const values = result && aggregate(site, "count", value);
  return values && caseWhen([values.eq(1), alone]).else(result);
}

export const AGGREGATES: Vocabulary<FunctionRule> = {
  count,
  "sum avg median stddev_pop stddev_samp var_pop var_samp": aggregateOf("number"),
  stddev: aggregateOf("number", "stddev_samp"),
  variance: aggregateOf("number", "var_samp"),
  "min max first_value last_value array_agg": aggregateOf("any"),
  // Any value will do, and not every database has the name.
  any_value: aggregateOf("any", "min"),
  "bool_and bool_or": aggregateOf("condition"),
  every: aggregateOf("condition", "bool_and"),
  "bit_and bit_or ntile": aggregateOf("integer"),
  "string_agg group_concat": joiningWith(","),
  listagg: joiningWith(""),
  "percentile_cont percentile_disc": percentile,
  "mode row_number rank dense_rank percent_rank cume_dist": aggregateOf(""),
  "lag lead": offset,
  nth_value: aggregateOf("any integer"),
  "grouping rollup cube": aggregateOf("any..."),
  grouping_id: aggregateOf("any...", "grouping"),
};
