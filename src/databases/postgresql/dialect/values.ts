import { hex, timestampText } from "../../../compiler/encoding.js";
import { nameIn } from "../../../compiler/render/type-names.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { arrayDelimiter, boundsPrefix } from "../../../sql/types/postgres-arrays.js";
import { isReal, type SqlType, storedType } from "../../../sql/types/sql-type.js";

const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

function arrayText(items: readonly unknown[], delimiter = ","): string {
  const item = (value: unknown): string => {
    if (value === null) return "NULL";
    if (Array.isArray(value)) return arrayText(value, delimiter);
    return quoted(value instanceof Uint8Array ? `\\x${hex(value)}` : String(value as string));
  };
  return `{${items.map(item).join(delimiter)}}`;
}

function hstoreText(pairs: Readonly<Record<string, string | null>>): string {
  return Object.entries(pairs)
    .map(([key, value]) => `${quoted(key)}=>${value === null ? "NULL" : quoted(value)}`)
    .join(",");
}

/** A Date has a year 0 and writes a sign before distant years. PostgreSQL has neither, and counts years BC. */
function postgresTimestamp(instant: Date | string, { timezone }: SqlType): string {
  if (typeof instant === "string") return instant;
  const text = timestampText(instant) + (timezone ? "+00" : "");
  const year = instant.getUTCFullYear();
  if (year >= 1 && year <= 9999) return text;
  const rest = text.slice(text.indexOf("-", 1));
  return year > 0 ? year + rest : `${String(1 - year).padStart(4, "0")}${rest} BC`;
}

const timestampType = ({ timezone }: SqlType): string => `TIMESTAMP ${timezone ? "WITH" : "WITHOUT"} TIME ZONE`;
const OWN_TYPES = { uuid: "UUID", time: "TIME WITHOUT TIME ZONE", dateTime: timestampType, binary: "BYTEA" };
const castTo =
  (type: string) =>
  (literal: string): string =>
    `${literal}::${type}`;

function floatLiteral(literal: string, type: SqlType): string {
  const text = literal.replace("9e999", "Infinity").replaceAll("'", "");
  return isReal(type) || !/\d/.test(text) ? `'${text}'::${isReal(type) ? "REAL" : "FLOAT"}` : literal;
}

export const VALUE_RULES: RuleDifferences = {
  types: {
    ...OWN_TYPES,
    enum: ({ enumName, size }, c) => (enumName === null ? `VARCHAR(${size})` : c.quote(enumName)),
    double: (type) => (isReal(type) ? "REAL" : "DOUBLE PRECISION"),
  },
  // No length or scale: a cast to one would cut or round the value in silence.
  bindCasts: {
    ...OWN_TYPES,
    integer: ({ size }) => (size === 64 ? "BIGINT" : "INTEGER"),
    smallInteger: "SMALLINT",
    bigInteger: "BIGINT",
    double: (type) => (isReal(type) ? "REAL" : "FLOAT"),
    numeric: "NUMERIC",
    string: "VARCHAR",
    text: "VARCHAR",
    // Without a cast, the value suits both text and an enum type whose name was not declared.
    enum: ({ enumName }, c) => (enumName === null ? "" : c.quote(enumName)),
    boolean: "BOOLEAN",
    date: "DATE",
    json: "JSON",
    jsonb: "JSONB",
    regconfig: "REGCONFIG",
    hstore: "HSTORE",
    array(type, c) {
      // Unlike scalars, TEXT[] and VARCHAR[] have no operators in common.
      let item = storedType(type.inner!);
      while (item.name === "array") item = storedType(item.inner!);
      const name = item.name === "text" ? "TEXT" : nameIn(c.rules.bindCasts, item, c);
      return name ? `${name}[]` : "";
    },
  },
  encoders: {
    dateTime: postgresTimestamp,
    array: (items: unknown[], type) => boundsPrefix(items) + arrayText(items, arrayDelimiter(type)),
    jsonPath: (steps: unknown[]) => arrayText(steps),
    hstore: hstoreText,
  },
  literals: {
    double: floatLiteral,
    date: castTo("DATE"),
    time: castTo("TIME"),
    dateTime: (literal, type) => `${literal}::${timestampType(type)}`,
    json: castTo("JSON"),
    jsonb: castTo("JSONB"),
    hstore: castTo("HSTORE"),
  },
};
