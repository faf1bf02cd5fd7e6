// https://www.sqlite.org/lang_corefunc.html, lang_aggfunc.html, lang_datefunc.html and json1.html
import type { Rules } from "../../../compiler/rules.js";
import { POSTGRES_FUNCTIONS } from "../../../rewrites/expressions/postgres-only.js";
import { countOfOneValue } from "../../../rewrites/functions/aggregates.js";
import { extremeWithFallbacks } from "../../../rewrites/functions/extremes.js";
import { byName, lackingFunctions, renamedFunctions } from "../../../rewrites/functions/vocabulary.js";
import { aggregateFunctions } from "./aggregates.js";

export function sqliteFunctions(): Rules["functions"] {
  return {
    ...lackingFunctions({
      ...POSTGRES_FUNCTIONS,
      "datediff_big datepart datename datetrunc": "dateDiff(), extract(), dateFormat() or dateTrunc()",
      any_value: "min()",
      "bit_and bit_or": "JavaScript",
      row_to_json: "jsonObject()",
      json_unquote: "get() and asString()",
      "json_each_text json_table": "json_each()",
      "json_array_elements json_array_elements_text jsonb_array_elements json_object_keys": "json_each()",
      "gen_random_uuid uuid current_user session_user": "JavaScript",
    }),
    ...renamedFunctions({
      nvl: "coalesce",
      "bool_and every": "min",
      bool_or: "max",
      "localtime curtime": "time",
      curdate: "date",
    }),
    count: countOfOneValue,
    ...aggregateFunctions(),
    ...byName({ "greatest greatest_ignore_nulls": "max", "least least_ignore_nulls": "min" }, extremeWithFallbacks),
  };
}
