// Which changes of type keep every value, whatever the database.
import { isInteger, isJson, isReal, isText, type SqlType, storedType } from "../sql/types/sql-type.js";

export type Family = "number" | "text" | "json" | "boolean" | "uuid" | "date" | "time" | "dateTime" | "other";

const SIMPLE_FAMILIES: readonly string[] = ["boolean", "uuid", "date", "time", "dateTime"];

/** The most that each integer holds. */
export const INTEGER_LIMITS: Readonly<Record<string, bigint>> = {
  smallInteger: 2n ** 15n - 1n,
  integer: 2n ** 31n - 1n,
  bigInteger: 2n ** 63n - 1n,
};

const LONGEST_TEXT: Readonly<Record<string, number>> = {
  boolean: 5,
  smallInteger: 6,
  integer: 11,
  bigInteger: 20,
  double: 25,
  uuid: 36,
  date: 10,
  time: 15,
  dateTime: 32,
};

// The decimal digits that survive a trip through a binary fraction, and the largest whole number that it holds exactly.
const [REAL_DIGITS, DOUBLE_DIGITS] = [6, 15];
export const [REAL_WHOLE, DOUBLE_WHOLE] = [2n ** 24n, 2n ** 53n];

export function familyOf(declared: SqlType): Family {
  const type = storedType(declared);
  if (isInteger(type) || type.name === "numeric" || type.name === "double") return "number";
  if (isText(type)) return "text";
  if (isJson(type)) return "json";
  return SIMPLE_FAMILIES.includes(type.name) ? (type.name as Family) : "other";
}

function longestText(type: SqlType): number {
  if (type.members) return Math.max(...type.members.map((member) => Array.from(member).length));
  // A sign, a point, and a zero before it.
  if (type.name === "numeric") return (type.size ?? Infinity) + 3;
  return type.name === "string" ? (type.size ?? Infinity) : (LONGEST_TEXT[type.name] ?? Infinity);
}

function holdsNumbers(from: SqlType, to: SqlType): boolean {
  if (from.name === "double") return to.name === "double" && (isReal(from) || !isReal(to));
  const limit = from.name === "boolean" ? 1n : INTEGER_LIMITS[from.name];
  const places = limit ? 0 : from.size === null ? Infinity : (from.scale ?? 0);
  const digits = limit ? String(limit).length : from.size === null ? Infinity : from.size - places;
  if (to.name === "double") return digits + places <= (isReal(to) ? REAL_DIGITS : DOUBLE_DIGITS);
  if (to.name === "numeric")
    return to.size === null || (places <= (to.scale ?? 0) && digits <= to.size - (to.scale ?? 0));
  const most = INTEGER_LIMITS[to.name]!;
  return limit ? limit <= most : places === 0 && digits < String(most).length;
}

/** Whether every value of one type is also a value of the other. */
export function holdsAll(declaredFrom: SqlType, declaredTo: SqlType): boolean {
  const [from, to] = [storedType(declaredFrom), storedType(declaredTo)];
  if (from.key !== null && from.key === to.key) return true;
  if (from.name === "array" && to.name === "array") return holdsAll(from.inner!, to.inner!);
  if (to.members) return from.members?.every((member) => to.members!.includes(member)) ?? false;
  const [source, target] = [familyOf(from), familyOf(to)];
  if (source === "other" || target === "other") return false;
  if (target === "text") return longestText(from) <= longestText(to);
  if (target === "number") return (source === "number" || source === "boolean") && holdsNumbers(from, to);
  return source === target || (source === "date" && target === "dateTime");
}

/** Whether a value of one type can mean anything in the other. A database converts a type of its own by its own rules. */
export function canConvert(from: SqlType, to: SqlType): boolean {
  const families = [familyOf(from), familyOf(to)];
  const hasBytes = [from, to].map((type) => storedType(type).name === "binary");
  if (hasBytes[0] !== hasBytes[1] && families.some((family) => family !== "other")) return false;
  const isAmong = (...some: Family[]): boolean => families.every((family) => some.includes(family));
  return (
    families[0] === families[1] ||
    families.includes("text") ||
    families.includes("other") ||
    isAmong("number", "boolean") ||
    isAmong("date", "dateTime")
  );
}

/** The type as it is written after `t.`, for a message. */
export function typeLabel(declared: SqlType, ownName: string): string {
  const type = storedType(declared);
  if (type.members) return `enum(${type.members.join(", ")})${type.enumName === null ? "" : ` named ${type.enumName}`}`;
  if (type.name === "array") return `array(${typeLabel(type.inner!, ownName)})`;
  if (type.name === "custom") return ownName || "no type";
  if (isReal(type)) return "real";
  if (type.timezone) return "dateTime with a time zone";
  const sizes = [type.size, type.scale].filter((size) => size !== null);
  return sizes.length > 0 ? `${type.name}(${sizes.join(", ")})` : type.name;
}
