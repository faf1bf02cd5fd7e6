// From JavaScript values to what a driver is sent, and to literals.
import { ArgumentError, CompileError } from "../sql/errors.js";
import { storedJson } from "../sql/types/json.js";
import { lowerBounds } from "../sql/types/postgres-arrays.js";
import { type SqlType, UNKNOWN } from "../sql/types/sql-type.js";
import { isoText } from "../sql/types/time/instant.js";
import { accepts, inferType, notAValue, wrongValue } from "../sql/values.js";
import type { Rules } from "./rules.js";

export type Encode = (value: unknown) => unknown;

/** A value as its stored type has it: converted by a custom type, or typed by itself where it has no type. */
function stored(type: SqlType, value: unknown): [SqlType, unknown] {
  if (type.custom) {
    const converted = type.custom.toDatabase(value);
    if (converted === null) return [UNKNOWN, null];
    if (!type.inner) return [inferType(converted) ?? type, converted];
    if (!accepts(type.inner, converted))
      throw wrongValue(`The type behind ${type.custom.constructor.name}`, type.inner, converted);
    return stored(type.inner, converted);
  }
  const own = type.name === "unknown" ? inferType(value) : type;
  if (own === null) throw notAValue(value);
  return [own, value];
}

function encodeStored(type: SqlType, value: unknown, rules: Rules): unknown {
  const encode = rules.encoders[type.name];
  return encode && value !== null ? encode(value as never, type) : value;
}

/** The encoder for values of this type other than `null`, or null where they are sent as they are. */
export function encoderFor(type: SqlType, rules: Rules): Encode | null {
  if (type.custom || type.name === "unknown") return (value) => encodeStored(...stored(type, value), rules);
  if (type.name === "array") {
    // A list of lists is encoded as one, from its innermost items.
    let item = type.inner!;
    while (item.name === "array") item = item.inner!;
    const encodeItem = encoderFor(item, rules);
    const items: Encode = (value) =>
      Array.isArray(value) && !type.inner!.name.startsWith("json")
        ? value.map(items)
        : value === null || !encodeItem
          ? value
          : encodeItem(value);
    return (value) => {
      const encoded = (value as unknown[]).map(items);
      const bounds = lowerBounds.get(value as unknown[]);
      if (bounds) lowerBounds.set(encoded, bounds);
      return encodeStored(type, encoded, rules);
    };
  }
  const encode = rules.encoders[type.name];
  return encode ? (value) => encode(value as never, type) : null;
}

export function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function plainLiteral(encoded: unknown, { syntax }: Rules): string {
  if (typeof encoded === "string") return syntax.stringLiteral(encoded);
  if (typeof encoded === "boolean") return encoded ? syntax.true : syntax.false;
  if (encoded instanceof Uint8Array) return syntax.bytesLiteral(hex(encoded));
  if (typeof encoded === "bigint" || Number.isFinite(encoded)) return String(encoded);
  if (Number.isNaN(encoded)) return syntax.stringLiteral("NaN");
  if (typeof encoded === "number") return encoded > 0 ? "9e999" : "-9e999";
  throw new CompileError("This value has no SQL literal. Leave it as a parameter.");
}

export function literalFor(declared: SqlType, given: unknown, rules: Rules, override: Encode | null): string {
  if (given === null) return "NULL";
  if (override) return plainLiteral(override(given), rules);
  const [type, value] = stored(declared, given);
  if (value === null) return "NULL";
  // A decimal has been checked to be digits, and is a number to the database.
  const isDecimal = type.name === "numeric" && /\d/.test(String(value as string));
  const literal = isDecimal
    ? String(value as string)
    : plainLiteral(
        typeof value === "boolean" && type.name === "boolean" ? value : (encoderFor(type, rules)?.(value) ?? value),
        rules,
      );
  return rules.literals[type.name]?.(literal, type) ?? literal;
}

export function standardString(text: string): string {
  if (text.includes("\0"))
    throw new CompileError(
      "A NUL character cannot be written in a literal of this dialect. Leave the value as a parameter.",
    );
  return `'${text.replaceAll("'", "''")}'`;
}

/** UTC, without a fraction where there is none, so that it equals the text of CURRENT_TIMESTAMP. */
export function timestampText(instant: Date | string): string {
  if (typeof instant === "string") return instant;
  return isoText(instant)
    .replace("T", " ")
    .replace(/(\.000)?Z$/, "");
}

export function jsonText(value: unknown): string {
  try {
    return storedJson(value)!;
  } catch (cause) {
    throw new ArgumentError(`This value cannot be written as JSON: ${(cause as Error).message}`, { cause });
  }
}
