// How a rule for a function says which arguments it takes.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { FunctionName } from "../../sql/functions/all.js";
import { asCondition, asInteger, asNumber, asText } from "../expressions/conversions.js";
import type { CallSite, FunctionRule, Site } from "../expressions/rules.js";
import { call, typeNameOf } from "../expressions/values.js";

const CONVERSIONS: Readonly<Record<string, (value: Expression, site: Site) => Expression>> = {
  // Functions of text take bytes too.
  text: (value, site) => (typeNameOf(value) === "binary" ? value : asText(value, site)),
  number: asNumber,
  integer: asInteger,
  condition: asCondition,
  any: (value) => value,
};

export type Build = (site: CallSite, ...args: Expression[]) => Expression | null;

/**
 * A rule for calls with these arguments, which are converted as the source converts them. One that may be left out
 * ends in `?`, and one that may be repeated in `...`.
 * @example taking("text integer integer?", (site, text, start, length) => …)
 */
export function taking(signature: string, build: Build): FunctionRule {
  const words = signature.split(" ").filter(Boolean);
  const conversions = words.map((word) => CONVERSIONS[word.replace(/[?.]+$/, "")]!);
  const least = words.filter((word) => !word.includes("?")).length;
  const most = signature.endsWith("...") ? Infinity : words.length;
  return (args, site) => {
    if (args.length < least || args.length > most) return null;
    return build(site, ...args.map((each, index) => (conversions[index] ?? conversions.at(-1)!)(each, site)));
  };
}

/** A function that means what `func.name` does. */
export function sameAs(name: FunctionName, signature: string): FunctionRule {
  return taking(signature, (_, ...args) => call(name, ...args));
}

/** Functions that mean what `func` gives their own names. */
export function keepingName(signature: string): FunctionRule {
  return taking(signature, ({ at }, ...args) => call(at.name, ...args));
}

/** The first of the rules that takes the arguments. */
export function either(...rules: readonly FunctionRule[]): FunctionRule {
  return (args, site) => {
    for (const rule of rules) {
      const result = rule(args, site);
      if (result) return result;
    }
    return null;
  };
}
