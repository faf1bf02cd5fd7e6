// https://duckdb.org/docs/stable/sql/data_types/overview
import { hex, timestampText } from "../../../compiler/encoding.js";
import { nameIn } from "../../../compiler/render/type-names.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { finiteDecimal } from "../../../rewrites/expressions/encoders.js";
import { isReal, type SqlType, storedType } from "../../../sql/types/sql-type.js";
import { decimalType } from "./decimals.js";

function listText(items: readonly unknown[]): string {
  const item = (value: unknown): string => {
    if (value === null) return "NULL";
    if (Array.isArray(value)) return listText(value);
    const text = value instanceof Uint8Array ? hex(value).replace(/../g, "\\x$&") : String(value as string);
    return `"${text.replace(/["\\]/g, "\\$&")}"`;
  };
  return `[${items.map(item).join(", ")}]`;
}

/** It reads a year 0 and a minus as a Date means them, and refuses a plus. */
function timestamp(instant: Date | string, { timezone }: SqlType): string {
  if (typeof instant === "string") return instant;
  return timestampText(instant).replace(/^\+/, "") + (timezone ? "+00" : "");
}

const timestampType = ({ timezone }: SqlType): string => (timezone ? "TIMESTAMPTZ" : "TIMESTAMP");
const floatType = (type: SqlType): string => (isReal(type) ? "REAL" : "DOUBLE");
const OWN_TYPES = { uuid: "UUID", dateTime: timestampType, double: floatType, jsonb: "JSON" };

/** Digits with a point are a decimal. */
function floatLiteral(literal: string, type: SqlType): string {
  const text = literal.replace("9e999", "Infinity").replaceAll("'", "");
  return /^[\d.]+$/.test(text) && !isReal(type) ? `${text}::DOUBLE` : `'${text}'::${floatType(type)}`;
}

export const VALUE_RULES: RuleDifferences = {
  types: { ...OWN_TYPES, numeric: decimalType, tsvector: undefined, hstore: undefined },
  // A decimal has none, because any would fix its places. The driver sends it with its own.
  bindCasts: {
    ...OWN_TYPES,
    integer: ({ size }) => (size === 64 ? "BIGINT" : "INTEGER"),
    smallInteger: "SMALLINT",
    bigInteger: "BIGINT",
    string: "VARCHAR",
    text: "VARCHAR",
    boolean: "BOOLEAN",
    date: "DATE",
    time: "TIME",
    json: "JSON",
    binary: "BLOB",
    array(type, c) {
      const item = storedType(type.inner!);
      const name = nameIn(c.rules.bindCasts, item, c) ?? nameIn(c.rules.types, item, c) ?? "VARCHAR";
      // Straight from a list's text, each document would be taken for a string.
      return name === "JSON" ? "VARCHAR[]::JSON[]" : `${name}[]`;
    },
  },
  encoders: {
    date: (day: string) => day.replace(/ BC$/, " (BC)"),
    dateTime: timestamp,
    // A value in a list has no cast, and a REAL equals only the double that it is.
    double: (value: number, type) => (isReal(type) ? Math.fround(value) : value),
    array: listText,
    numeric: (value: string | number | bigint) => String(finiteDecimal("DuckDB", value)),
  },
  literals: {
    double: floatLiteral,
    date: (literal) => `DATE ${literal}`,
    time: (literal) => `TIME ${literal}`,
    dateTime: (literal, type) => `${timestampType(type)} ${literal}`,
    uuid: (literal) => `${literal}::UUID`,
    json: (literal) => `${literal}::JSON`,
    jsonb: (literal) => `${literal}::JSON`,
  },
};
