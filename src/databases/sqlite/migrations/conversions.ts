// A column of SQLite holds any value, and turns it into its own type where it can. So nothing here trusts the old type.
// https://www.sqlite.org/datatype3.html
import { familyOf, INTEGER_LIMITS } from "../../../migrate/conversions.js";
import type { Conversion } from "../../../migrate/rules.js";
import { unfitText } from "../../../migrate/script/steps.js";
import type { ScriptWriter } from "../../../migrate/script/writer.js";

const UUID_GROUPS = ["1, 8", "9, 4", "13, 4", "17, 4", "21"];
const KEEPS_TEXT = /^$|CHAR|CLOB|TEXT|BLOB/i;

function asText({ value: x, from }: Conversion): string {
  if (from.name === "boolean") return `CASE ${x} WHEN 1 THEN 'true' WHEN 0 THEN 'false' ELSE ${x} END`;
  if (from.name === "uuid") return UUID_GROUPS.map((group) => `substr(${x}, ${group})`).join(" || '-' || ");
  if (from.name !== "numeric" || !from.scale) return x;
  const whole = `${x} || '.${"0".repeat(from.scale)}'`;
  return `CASE typeof(${x}) WHEN 'integer' THEN ${whole} WHEN 'real' THEN printf('%.${from.scale}f', ${x}) ELSE ${x} END`;
}

/** A timestamp has no fraction, or one of at least three digits. */
function fractionOf(x: string): string {
  const digits = `rtrim(substr(${x}, 21), '0Z')`;
  return `iif(${digits} = '', '', '.' || ${digits} || substr('000', length(${digits}) + 1))`;
}

/** The old value in the form in which Aludel stores the new type. */
export function converted(conversion: Conversion): string {
  const { value: x, from, to } = conversion;
  const family = familyOf(to);
  if (family === familyOf(from)) return x;
  switch (family) {
    case "text":
      return asText(conversion);
    case "boolean":
      return `CASE ${x} WHEN 'true' THEN 1 WHEN 'false' THEN 0 ELSE ${x} END`;
    case "uuid":
      return `lower(replace(${x}, '-', ''))`;
    case "date":
      return `substr(${x}, 1, 10)`;
    case "dateTime":
      return from.name === "date" ? `datetime(${x})` : `datetime(substr(${x}, 1, 19)) || ${fractionOf(x)}`;
    default:
      return x;
  }
}

function unfitNumber({ value: x, to }: Conversion): string {
  const number = `CAST(${x} AS NUMERIC)`;
  const limit = INTEGER_LIMITS[to.name];
  if (limit) {
    const isWhole = `CASE typeof(${x}) WHEN 'text' THEN CAST(CAST(${x} AS INTEGER) AS TEXT) ELSE CAST(${x} AS INTEGER) END = ${x}`;
    return `NOT ${isWhole} OR ${number} NOT BETWEEN ${-limit - 1n} AND ${limit}`;
  }
  const digits = `length(trim(replace(replace(${x}, '.', ''), '-', ''), '0'))`;
  const unread = `${number} <> ${x} OR (typeof(${x}) = 'text' AND typeof(${number}) = 'real' AND ${digits} > 15)`;
  if (to.name === "double") return `${unread} OR CAST(${x} AS REAL) <> ${number}`;
  if (to.size === null) return unread;
  const scale = to.scale ?? 0;
  return `${unread} OR (typeof(${number}) = 'real' AND round(${x}, ${scale}) <> ${number}) OR abs(${number}) >= 1e${to.size - scale}`;
}

export function unfit(conversion: Conversion, script: ScriptWriter): string | null {
  const { value: x, from, to, toSql } = conversion;
  const family = familyOf(to);
  const isDay = `date(substr(${x}, 1, 10), '+0 days') IS substr(${x}, 1, 10)`;
  if (family === familyOf(from) && family !== "text" && family !== "number") return null;
  switch (family) {
    case "text": {
      const text = familyOf(from) === "text" ? x : `CAST(${asText(conversion)} AS TEXT)`;
      const isRounded = familyOf(from) === "text" ? null : `(typeof(${x}) = 'real' AND CAST(${text} AS REAL) <> ${x})`;
      return [unfitText(text, conversion, "length", script), isRounded].filter(Boolean).join(" OR ") || null;
    }
    case "number":
      return unfitNumber(conversion);
    case "boolean":
      return `${x} NOT IN (0, 1, '0', '1', 'true', 'false')`;
    case "uuid":
      return `length(${converted(conversion)}) <> 32 OR ${converted(conversion)} GLOB '*[^0-9a-f]*'`;
    case "json":
      return `NOT json_valid(${x})`;
    case "date":
      return `NOT ${isDay} OR rtrim(substr(${x}, 11), ' T0:.Z') <> ''`;
    case "time":
      return `time(substr(${x}, 1, 8)) IS NOT substr(${x}, 1, 8) OR substr(${x}, 9) GLOB '*[^.0-9]*'`;
    case "dateTime":
      if (from.name === "date") return `date(${x}, '+0 days') IS NOT ${x}`;
      return `NOT ${isDay} OR datetime(${x}) IS NULL OR substr(${x}, 12) GLOB '*[^:.0-9Z]*' OR rtrim(substr(${x}, 27), '0Z') <> ''`;
    case "other":
      return KEEPS_TEXT.test(toSql)
        ? null
        : `typeof(${x}) = 'text' AND CAST(${x} AS NUMERIC) = ${x} AND CAST(CAST(${x} AS NUMERIC) AS TEXT) <> ${x}`;
  }
}
