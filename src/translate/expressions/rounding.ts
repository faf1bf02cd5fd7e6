// The databases round a half in a decimal alike, and one in a double each in their own way.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { representationOf } from "../../sql/types/numbers/representation.js";
import { rulesOf, type Site } from "./rules.js";
import { call, kindOf, numberOf, typeNameOf } from "./values.js";

/** Whether the source has this number as a double. */
export function isSourceDouble(value: Expression, site: Site): boolean {
  if (typeNameOf(value) !== "double") return false;
  return !rulesOf(site).hasDecimals || representationOf(value.node) === "binary";
}

export function rounded(value: Expression, places: Expression | undefined, site: Site): Expression {
  const count = places ? numberOf(places) : 0;
  const args = places ? [value, places] : [value];
  if (kindOf(value) !== "fraction" || count === null || count < 0 || !isSourceDouble(value, site))
    return call("round", ...args);
  return call(rulesOf(site).halfOfDouble === "to even" ? "round_half_even" : "round_half_away", ...args);
}
