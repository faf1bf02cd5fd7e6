import type { Expression } from "../../sql/builders/expressions/expression.js";
import { isCallOf } from "../../sql/functions/all.js";
import { exactScale } from "../../sql/types/numbers/decimals.js";
import { placesOf } from "../../sql/types/numbers/places.js";
import { cast, t } from "../builders.js";
import { isSourceDouble } from "./rounding.js";
import { noteDifference, rulesOf, type Site } from "./rules.js";
import { call, kindOf } from "./values.js";

/** A number as text with so many places. `grouped` puts commas between the thousands. */
export function withPlaces(number: Expression, places: number, grouped: boolean): Expression {
  if (kindOf(number) === "integer" && places === 0 && !grouped) return cast(number, t.string());
  return call(grouped ? "format_grouped" : "format_fixed", number, places);
}

/** The places that a number was just rounded to, or null. */
function roundedTo({ node }: Expression): number | null {
  return node.kind === "call" && isCallOf(node, "round", "round_half_away") ? placesOf(node.args[1]) : null;
}

/** The places of a decimal, which a rounded quotient or mean of integers is too. */
function placesShown(value: Expression, site: Site): number | null {
  const places = isSourceDouble(value, site) || !isCallOf(value.node, "round") ? null : roundedTo(value);
  return exactScale(value.node.type) ?? (places === null ? null : Math.max(places, 0));
}

export function fractionAsText(value: Expression, site: Site): Expression {
  const { fractionText } = rulesOf(site);
  const scale = fractionText === "all places" ? placesShown(value, site) : null;
  if (scale !== null) return withPlaces(value, scale, false);
  const places = fractionText === "one place at least" ? roundedTo(value) : null;
  if (places !== null && places <= 1) return withPlaces(value, 1, false);
  if (places !== null) {
    const shortest = call("rtrim", withPlaces(value, places, false), "0");
    return call("rtrim", call("replace", shortest.concat(" "), ". ", ".0"));
  }
  noteDifference(site, "fraction as text", "writes a fraction with other digits than some databases do.");
  return cast(value, t.string());
}
