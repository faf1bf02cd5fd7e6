import type { Vocabulary } from "../../rewrites/functions/vocabulary.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { caseWhen, cast, func, literal, t } from "../builders.js";
import { compute, remainder } from "../expressions/arithmetic.js";
import { rounded } from "../expressions/rounding.js";
import { type FunctionRule, rulesOf, type Site } from "../expressions/rules.js";
import { call, markFractional, numberOf, possibleSigns } from "../expressions/values.js";
import { keepingName, sameAs, taking } from "./signature.js";

/** The argument of a logarithm, which is NULL from zero down where the source has no error for that. */
function positive(value: Expression, site: Site): Expression {
  const isSafe = !rulesOf(site).undefinedIsNull || possibleSigns(value).every((sign) => sign > 0);
  return isSafe ? value : caseWhen([value.gt(0), value]);
}

function notNegative(value: Expression, site: Site): Expression {
  return rulesOf(site).undefinedIsNull && possibleSigns(value).includes(-1) ? caseWhen([value.ge(0), value]) : value;
}

/** `func.log` is left alone, because the databases disagree on it. */
export function logarithm(base: Expression | number, value: Expression, site: Site): Expression {
  const known = typeof base === "number" ? base : numberOf(base);
  const argument = positive(value, site);
  if (known === 10 || known === 2) return call(`log${known}`, argument);
  if (known === Math.E) return call("ln", argument);
  const divisor = call("ln", positive(base as Expression, site));
  return call("ln", argument).div(
    known === null && rulesOf(site).undefinedIsNull ? call("nullif", divisor, 0) : divisor,
  );
}

const toBase = (base: number): FunctionRule => taking("number", (site, value) => logarithm(base, value!, site));

/** `log(value)` to the usual base, and `log(base, value)`. */
export const logWithBaseFirst = (usual: number): FunctionRule =>
  taking("number number?", (site, first, second) =>
    second ? logarithm(first!, second, site) : logarithm(usual, first!, site),
  );

/** A rule whose result the source has in a type with room for a fraction, even where it is whole. */
export function givingFraction(rule: FunctionRule): FunctionRule {
  return (args, site) => {
    const result = rule(args, site);
    return result && markFractional(result);
  };
}

const withinOne = taking("number", (site, value) =>
  call(
    site.at.name,
    rulesOf(site).undefinedIsNull && Math.abs(numberOf(value!) ?? 2) > 1
      ? caseWhen([value!.between(-1, 1), value!])
      : value!,
  ),
);

export function cubeRoot(value: Expression): Expression {
  return call("sign", value).mul(call("power", call("abs", value), 1 / 3));
}

const hyperbolic = (method: "add" | "sub", value: Expression): Expression =>
  compute(method, call("exp", value), call("exp", value.neg()));

export const round = taking("number integer?", (site, value, places) => rounded(value!, places, site));

/** Which of so many equal buckets between two constants a value falls in. Below them is 0, and above them one more. */
const widthBucket = taking("number number number integer", (_, value, ...limits) => {
  const [low = null, high = null, count = null] = limits.map(numberOf);
  if (low === null || high === null || count === null || low >= high) return null;
  const bucket = cast(
    func.floor(
      value!
        .sub(low)
        .mul(count)
        .div(high - low),
    ),
    t.integer(),
  ).add(1);
  return caseWhen([value!.lt(low), 0], [value!.ge(high), count + 1]).else(bucket);
});

export const NUMBERS: Vocabulary<FunctionRule> = {
  "abs floor ceil sign exp sin cos tan atan degrees radians": keepingName("number"),
  ceiling: sameAs("ceil", "number"),
  round,
  trunc: keepingName("number integer?"),
  width_bucket: widthBucket,
  truncate: sameAs("trunc", "number integer?"),
  "power pow": sameAs("power", "number number"),
  "atan2 atn2": sameAs("atan2", "number number"),
  "asin acos": withinOne,
  pi: keepingName(""),
  "random rand": taking("", () => call("rand")),
  mod: taking("number number", (site, left, right) => remainder(left!, right!, site)),
  sqrt: taking("number", (site, value) => call("sqrt", notNegative(value!, site))),
  cbrt: taking("number", (_, value) => cubeRoot(value!)),
  square: taking("number", (_, value) => call("power", value!, 2)),
  ln: toBase(Math.E),
  log10: toBase(10),
  log2: toBase(2),
  log: logWithBaseFirst(10),
  cot: taking("number", (_, value) => literal(1).div(call("tan", value!))),
  sinh: taking("number", (_, value) => hyperbolic("sub", value!).div(2)),
  cosh: taking("number", (_, value) => hyperbolic("add", value!).div(2)),
  tanh: taking("number", (_, value) => hyperbolic("sub", value!).div(hyperbolic("add", value!))),
};
