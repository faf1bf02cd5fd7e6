// DuckDB's names for the types, and the text in which it takes their values.
import { hex, timestampText } from "../../../compiler/encoding.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { differs } from "../../../rewrites/notes.js";
import { isReal, type SqlType } from "../../../sql/types/sql-type.js";

/** A bare DECIMAL would keep three places. https://duckdb.org/docs/stable/sql/data_types/numeric#fixed-point-decimals */
export const UNSIZED_DECIMAL = "DECIMAL(38, 10)";
const MOST_DIGITS = 38;

/** DuckDB writes the era after the day, and takes no sign before a distant year. */
function timestampOf(instant: Date | string, { timezone }: SqlType): string {
  if (typeof instant === "string") return instant;
  const text = timestampText(instant) + (timezone ? "+00" : "");
  const year = instant.getUTCFullYear();
  if (year >= 1 && year <= 9999) return text;
  const rest = text.slice(text.indexOf("-", 1));
  return year > 0 ? year + rest : String(1 - year).padStart(4, "0") + rest.replace(" ", " (BC) ");
}

/** What a cast from text reads as a list. A backslash there only keeps the next character from being special. */
function listText(items: readonly unknown[]): string {
  const item = (value: unknown): string => {
    if (value === null) return "NULL";
    if (Array.isArray(value)) return listText(value);
    const text = value instanceof Uint8Array ? hex(value).replace(/../g, "\\x$&") : String(value as string);
    return `"${text.replace(/["\\]/g, "\\$&")}"`;
  };
  return `[${items.map(item).join(", ")}]`;
}

export const TYPE_RULES: RuleDifferences = {
  types: {
    uuid: "UUID",
    dateTime: ({ timezone }) => (timezone ? "TIMESTAMPTZ" : "TIMESTAMP"),
    double: (type) => (isReal(type) ? "REAL" : "DOUBLE"),
    numeric({ size, scale }, c) {
      if (size === null) {
        const does = "needs a precision and a scale for a decimal, so this one keeps 10 places. Give t.numeric() both.";
        return differs(c, "NUMERIC without a precision", does, UNSIZED_DECIMAL);
      }
      if (size <= MOST_DIGITS) return `DECIMAL(${size}, ${scale ?? 0})`;
      const sql = `DECIMAL(${MOST_DIGITS}, ${Math.min(scale ?? 0, MOST_DIGITS)})`;
      return differs(c, "NUMERIC of more than 38 digits", "keeps at most 38 digits, and refuses a larger number.", sql);
    },
    jsonb: "JSON",
    tsvector: undefined,
    hstore: undefined,
  },
  encoders: { dateTime: timestampOf, array: listText },
};
