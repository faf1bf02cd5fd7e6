import { isDeepStrictEqual } from "node:util";
import { compile, type Connection, sql, type Statement } from "../../src/index.js";
import { type DialectName, dialectOf } from "./fixture.js";

/** A value as the cases record it. */
export function recorded<T>(value: T): T {
  return JSON.parse(
    JSON.stringify(value ?? null, function (this: Record<string, unknown>, key, item: unknown) {
      if (this[key] instanceof Date) return { $dateTime: item };
      return typeof item === "bigint" ? Number(item) : item;
    }),
  );
}

// Databases spell one number in several ways, so numbers are compared to nine digits.
function rounded(value: unknown): unknown {
  const isNumber = typeof value === "number" || (typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value));
  return isNumber ? Number(Number(value).toPrecision(9)) : value;
}

// MySQL stores a JSON object's keys in an order of its own.
function withSortedKeys(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1)));
}

export function comparable(rows: readonly (readonly unknown[])[], ordered: boolean): string[] {
  const lines = recorded(rows).map((row) => JSON.stringify(row.map(rounded), withSortedKeys));
  return ordered ? lines : lines.toSorted();
}

/** Whether the code's last call sorts its rows. */
export function isOrdered(code: string): boolean {
  return /\.orderBy\([^;]*\)\]?;?$/.test(code);
}

/** Sends a statement's SQL and values as plain text, so that the database judges it and no note can stop it. */
export async function sendAnyway(conn: Connection, statement: Statement, dialect: DialectName): Promise<void> {
  const compiled = compile(statement, dialectOf({ dialect, options: { paramStyle: "format" } }));
  const parts = [""];
  for (const piece of compiled.sql.split(/(%[%s])/)) {
    if (piece === "%s") parts.push("");
    else parts[parts.length - 1] += piece === "%%" ? "%" : piece;
  }
  await conn.execute(sql(Object.assign(parts, { raw: parts }), ...compiled.args));
}

/** Doubles may differ in their last digits. All else is the same JavaScript value, a decimal's digits included. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(a));
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((each, index) => isSame(each, b[index]));
  return isDeepStrictEqual(a, b);
}
