import type { Vocabulary } from "../../rewrites/functions/vocabulary.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { func, literal } from "../builders.js";
import { alignCompared, alignResults, asArguments } from "../expressions/alignment.js";
import { type Branch, choose, chooseByValue } from "../expressions/choices.js";
import { compare } from "../expressions/comparisons.js";
import { plainNumber } from "../expressions/literals.js";
import type { FunctionRule } from "../expressions/rules.js";
import { isNull, plain } from "../expressions/values.js";
import { taking } from "./signature.js";

export const coalesce = taking("any...", (site, ...args) => {
  const [first, ...rest] = asArguments(alignResults(args, site));
  return rest.length === 0 ? args[0]! : func.coalesce(first, ...rest);
});

const nullif = taking("any any", (site, value, other) => {
  const [first, second] = alignCompared([value!, other!], site);
  // The result has the first argument's type, whatever it was compared as.
  if (first !== value) return choose([[compare("eq", value!, other!, site), literal(null)]], value, site);
  return func.nullif(plain(value!), plainNumber(second!));
});

/** `greatest` or `least`. `nulls` says what the source makes of a NULL among the arguments. */
export function extreme(name: "greatest" | "least", nulls: "ignored" | "give NULL"): FunctionRule {
  return taking("any...", (site, ...args) => {
    if (args.length === 1) return args[0]!;
    const [first, ...rest] = asArguments(alignResults(args, site));
    if (nulls === "give NULL") return func[name === "greatest" ? "max" : "min"](first, ...rest);
    const mayBeNull = args.some((each) => site.context.mayBeNull(each));
    return func[mayBeNull ? (`${name}_ignore_nulls` as const) : name](first, ...rest);
  });
}

function inPairs(args: readonly Expression[]): [Branch[], Expression | undefined] {
  const pairs = Array.from(
    { length: args.length >> 1 },
    (_, index) => [args[2 * index]!, args[2 * index + 1]!] as const,
  );
  return [pairs, args.length % 2 ? args.at(-1) : undefined];
}

/** `iif(condition, result, …, otherwise)` */
export const ifThen = taking("any any...", (site, ...args) => choose(...inPairs(args), site));

/** Oracle's DECODE, to which two NULLs are equal. */
export const decode = taking("any any any...", (site, subject, ...rest) => {
  const [pairs, otherwise] = inPairs(rest);
  if (!pairs.some(([value]) => site.context.mayBeNull(value))) return chooseByValue(subject!, pairs, otherwise, site);
  const matches = (value: Expression): Expression =>
    compare(isNull(value) || site.context.mayBeNull(value) ? "isNotDistinctFrom" : "eq", subject!, value, site);
  return choose(
    pairs.map(([value, result]) => [matches(value), result]),
    otherwise,
    site,
  );
});

export const nvl2 = taking("any any any", (site, value, present, absent) =>
  choose([[value!.isNot(null), present!]], absent, site),
);

/** CHOOSE and ELT: the item at a place, counted from 1. */
export const itemAt = taking("integer any...", (site, place, ...items) =>
  chooseByValue(
    place!,
    items.map((item, index) => [literal(index + 1), item]),
    undefined,
    site,
  ),
);

/** FIELD: the place of a value among the others, or 0. */
export const placeAmong = taking("any any...", (site, value, ...items) =>
  chooseByValue(
    value!,
    items.map((item, index) => [item, literal(index + 1)]),
    literal(0),
    site,
  ),
);

export const CHOICES: Vocabulary<FunctionRule> = {
  "coalesce ifnull nvl": coalesce,
  nullif,
  greatest: extreme("greatest", "give NULL"),
  least: extreme("least", "give NULL"),
  "iif if": ifThen,
};
