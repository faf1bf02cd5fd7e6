// DuckDB's casts round and cut without a word. https://duckdb.org/docs/stable/sql/data_types/typecasting
import { familyOf, INTEGER_LIMITS } from "../../../migrate/conversions.js";
import type { Conversion } from "../../../migrate/rules.js";
import { unfitText } from "../../../migrate/script/steps.js";
import type { ScriptWriter } from "../../../migrate/script/writer.js";
import { isReal } from "../../../sql/types/sql-type.js";

/** A REAL keeps the digits that it shows, so that 0.1 stays 0.1. */
export function converted({ value, from, to, toSql }: Conversion): string {
  const isWidened = isReal(from) && (to.name === "double" || to.name === "numeric");
  return `CAST(${isWidened ? `CAST(${value} AS VARCHAR)` : value} AS ${toSql})`;
}

/** The digits that count, without a sign, a point or an exponent. */
const digitsOf = (text: string): string => `trim(regexp_replace(${text}, '[eE].*|\\D', '', 'g'), '0')`;

/** For text that the cast reads, the condition under which it reads only a part. */
function partlyRead({ value: x, to }: Conversion, cast: string): string | null {
  switch (familyOf(to)) {
    case "number":
      return INTEGER_LIMITS[to.name]
        ? `CAST(${cast} AS VARCHAR) <> ${x}`
        : `${digitsOf(`CAST(${cast} AS VARCHAR)`)} <> ${digitsOf(x)}`;
    case "boolean":
      return `${x} NOT IN ('true', 'false', '1', '0')`;
    case "date":
      return `rtrim(substr(${x}, 11), ' T0:.Z') <> ''`;
    case "time":
      return `NOT regexp_full_match(${x}, '\\d\\d:\\d\\d(:\\d\\d(\\.\\d{0,6}0*)?)?')`;
    case "dateTime":
      return `NOT regexp_full_match(substr(${x}, 12), '[\\d:]*(\\.\\d{0,6}0*)?Z?')`;
    default:
      return null;
  }
}

/** The condition for a value that the new type would not keep. */
export function unfit(conversion: Conversion, script: ScriptWriter): string | null {
  const { value: x, from, to, fromSql, toSql } = conversion;
  if (familyOf(to) === "text") return unfitText(`CAST(${x} AS VARCHAR)`, conversion, "length", script);
  const cast = `TRY_CAST(${x} AS ${toSql})`;
  if (familyOf(from) !== "text") return `TRY_CAST(${cast} AS ${fromSql}) IS DISTINCT FROM ${x}`;
  return [`${cast} IS NULL`, partlyRead(conversion, cast)].filter(Boolean).join(" OR ");
}
