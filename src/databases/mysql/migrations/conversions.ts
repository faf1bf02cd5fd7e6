// Even in strict mode, MySQL rounds a number or a time to fit a new type, and cuts off trailing spaces.
import { familyOf, INTEGER_LIMITS } from "../../../migrate/conversions.js";
import type { Conversion } from "../../../migrate/rules.js";
import { unfitText } from "../../../migrate/script/steps.js";
import type { ScriptWriter } from "../../../migrate/script/writer.js";
import { isReal } from "../../../sql/types/sql-type.js";

const EXACT = "DECIMAL(65, 30)";
const DAY = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
const PATTERNS: Readonly<Record<string, string>> = {
  number: "-?[0-9]+([.][0-9]+)?([eE][-+]?[0-9]+)?",
  boolean: "0|1|true|false",
  uuid: "[0-9a-fA-F]{8}(-?[0-9a-fA-F]{4}){3}-?[0-9a-fA-F]{12}",
  date: `${DAY}([ T]00:00:00([.]0+)?)?`,
  time: "[0-9]{2}:[0-9]{2}:[0-9]{2}([.][0-9]{1,6})?",
  dateTime: `${DAY}([ T][0-9]{2}:[0-9]{2}(:[0-9]{2}([.][0-9]{1,3}0*)?)?)?`,
};

const hasUuidType = ({ dialect }: ScriptWriter): boolean => dialect.rules.features.uuidType!;

function asText({ value: x, from }: Conversion, script: ScriptWriter): string | null {
  if (from.name === "boolean") return `CASE ${x} WHEN '1' THEN 'true' WHEN '0' THEN 'false' ELSE ${x} END`;
  if (from.name !== "uuid" || hasUuidType(script)) return null;
  return `INSERT(INSERT(INSERT(INSERT(${x}, 21, 0, '-'), 17, 0, '-'), 13, 0, '-'), 9, 0, '-')`;
}

/** What the column is set to before its type changes, and after. */
export function updatesFor(conversion: Conversion, script: ScriptWriter): { before?: string; after?: string } {
  const { value: x, from, to } = conversion;
  if (familyOf(to) === "text") return { after: asText(conversion, script) ?? undefined };
  if (isReal(from) && to.name === "double" && !isReal(to)) {
    const shortest = `CAST(CAST(${x} AS FLOAT) AS CHAR)`;
    return { after: `IF(CAST(${shortest} AS FLOAT) = ${x}, ${shortest} + 0e0, ${x})` };
  }
  if (familyOf(from) !== "text") return {};
  if (to.name === "boolean") return { before: `CASE ${x} WHEN 'true' THEN '1' WHEN 'false' THEN '0' ELSE ${x} END` };
  return to.name === "uuid" && !hasUuidType(script) ? { before: `LOWER(REPLACE(${x}, '-', ''))` } : {};
}

function unfitNumber({ value: x, from, to }: Conversion): string | null {
  const exact = from.name === "double" ? x : `CAST(${x} AS ${EXACT})`;
  const limit = INTEGER_LIMITS[to.name];
  if (limit) return `${exact} <> FLOOR(${exact}) OR ${exact} NOT BETWEEN ${-limit - 1n} AND ${limit}`;
  // In a WHERE, the server takes two casts of one column for equal, so they are subtracted.
  if (to.name === "numeric")
    return `CAST(${x} AS ${to.size === null ? EXACT : `DECIMAL(${to.size}, ${to.scale ?? 0})`}) - ${exact} <> 0`;
  if (isReal(to)) return `CAST(${x} AS FLOAT) <> ${x} AND CAST(CAST(${x} AS FLOAT) AS CHAR) + 0e0 <> ${x}`;
  return from.name === "double" ? null : `CAST(CAST(${x} AS DOUBLE) AS ${EXACT}) <> ${exact}`;
}

export function unfit(conversion: Conversion, script: ScriptWriter): string | null {
  const { value: x, from, to, toSql } = conversion;
  const [source, target] = [familyOf(from), familyOf(to)];
  const anyOf = (...conditions: (string | null)[]): string | null => conditions.filter(Boolean).join(" OR ") || null;
  if (target === "text") {
    const text = asText(conversion, script) ?? x;
    return anyOf(
      unfitText(to.members ? `CAST(${text} AS BINARY)` : text, conversion, "CHAR_LENGTH", script),
      isReal(from) ? `CAST(CAST(${x} AS CHAR) AS FLOAT) <> ${x}` : null,
    );
  }
  if (target === "json") return source === "json" ? null : `NOT JSON_VALID(${x})`;
  const pattern = INTEGER_LIMITS[to.name] ? "0|-?[1-9][0-9]*" : PATTERNS[target];
  const unread = source === "text" && pattern ? `${x} NOT REGEXP '^(${pattern})$'` : null;
  if (target === "number") return anyOf(unread, unfitNumber(conversion));
  if (source === "text" || target === "uuid" || target === "other") return unread;
  if (target === "boolean") return `${x} NOT IN (0, 1)`;
  const places = /\(\d\)/.exec(toSql)?.[0] ?? { time: "(6)", dateTime: "(3)" }[target as "time"] ?? "";
  return source === "date" ? null : `CAST(${x} AS ${target.toUpperCase()}${places}) <> ${x}`;
}
