import type { CustomType } from "./custom-type.js";

export type TypeName =
  | "unknown"
  | "integer"
  | "smallInteger"
  | "bigInteger"
  | "double"
  | "numeric"
  | "string"
  | "text"
  | "uuid"
  | "tsvector"
  | "regconfig"
  | "enum"
  | "boolean"
  | "date"
  | "time"
  | "dateTime"
  | "json"
  | "jsonb"
  | "jsonPath"
  | "binary"
  | "array"
  | "hstore"
  | "custom";

/** A SQL type as plain data. Every type has every field, so that all share one object shape. */
export interface SqlType {
  readonly name: TypeName;
  /** Equal for equal types, and so the type's part of a cache key; null where a custom type cannot vouch for itself. */
  readonly key: string | null;
  /** A string's length, or a decimal's precision. */
  readonly size: number | null;
  readonly scale: number | null;
  readonly timezone: boolean;
  /** An enum's members. */
  readonly members: readonly string[] | null;
  /** The name of an enum that is a type of its own, where the database has those. */
  readonly enumName: string | null;
  /** An array's item type, or the type that a `TypeDecorator` stores its values as. */
  readonly inner: SqlType | null;
  readonly custom: CustomType<unknown> | null;
  /** For JSON that holds nested rows, what they are made of. */
  readonly nested: Nesting | null;
}

export interface NestedField {
  readonly key: string;
  readonly type: SqlType;
}

export interface Nesting {
  readonly fields: readonly NestedField[];
  /** A list of objects, and not one. */
  readonly many: boolean;
}

export function sqlType(name: TypeName, details?: Partial<SqlType>): SqlType {
  return {
    name,
    key: details?.key === undefined ? name : details.key,
    size: details?.size ?? null,
    scale: details?.scale ?? null,
    timezone: details?.timezone ?? false,
    members: details?.members ?? null,
    enumName: details?.enumName ?? null,
    inner: details?.inner ?? null,
    custom: details?.custom ?? null,
    nested: details?.nested ?? null,
  };
}

export const UNKNOWN = sqlType("unknown");
export const INTEGER = sqlType("integer");
export const BIG_INTEGER = sqlType("bigInteger");
export const DOUBLE = sqlType("double");
/** A 32-bit float. Its size is the bits of its precision, as in FLOAT(24). */
export const REAL = sqlType("double", { key: "real", size: 24 });
export const NUMERIC = sqlType("numeric");
export const STRING = sqlType("string");
export const TEXT = sqlType("text");
export const BOOLEAN = sqlType("boolean");
export const DATE = sqlType("date");
export const TIME = sqlType("time");
export const DATE_TIME = sqlType("dateTime");
export const JSON_TYPE = sqlType("json");
export const JSON_PATH = sqlType("jsonPath");
export const BINARY = sqlType("binary");
/** A BIT column of MySQL, as its driver describes it. */
export const BITS = sqlType("binary", { key: "bits" });
export const HSTORE = sqlType("hstore");
export const TSVECTOR = sqlType("tsvector");
export const REGCONFIG = sqlType("regconfig");

export function arrayOf(item: SqlType): SqlType {
  return sqlType("array", { inner: item, key: item.key === null ? null : `${item.key}[]` });
}

/** The type that the database sees: a `TypeDecorator` gives way to what it decorates. */
export function storedType(type: SqlType): SqlType {
  return type.name === "custom" && type.inner ? storedType(type.inner) : type;
}

export function isInteger(type: SqlType): boolean {
  const { name } = storedType(type);
  return name === "integer" || name === "smallInteger" || name === "bigInteger";
}

export function isReal(type: SqlType): boolean {
  return storedType(type).key === REAL.key;
}

export function isText(type: SqlType): boolean {
  const { name } = storedType(type);
  return name === "string" || name === "text" || name === "enum";
}

export function isJson(type: SqlType): boolean {
  const { name } = storedType(type);
  return name === "json" || name === "jsonb";
}
