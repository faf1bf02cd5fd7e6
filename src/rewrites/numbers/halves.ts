// Rounding a double's half the way that the database's own round() does not.
import type { Rules } from "../../compiler/rules.js";
import { functionPatterns } from "../functions/patterns.js";

/** `round_half_even` from `round`, which writes the database's own rounding of a half away from zero. */
export function halfToEven(round: (sql: string) => string): Rules["functions"] {
  const even = (value: string): string =>
    `CASE WHEN ${value} - floor(${value}) = 0.5 THEN 2 * ${round(`${value} / 2`)} ELSE ${round(value)} END`;
  const unit = "power(10e0, $2)";
  return functionPatterns({ round_half_even: [even("$$1"), `(${even(`$$1 * ${unit}`)} / ${unit})`] });
}
