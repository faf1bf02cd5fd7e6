// Compares the rows of a statement with those of its SQL. SQL does not say how results are decoded, so a boolean may
// come back as a number, and a date, a UUID or JSON as other text.
import { isSame } from "../conformance/answers.js";

function undecodedText(text: string): unknown {
  const [, day, time = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[ T]([\d:.]+)Z?)?$/.exec(text) ?? [];
  if (day) return new Date(`${day}T${time}Z`);
  if (/^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  if (/^[\da-f-]{36}$/.test(text)) return text.replaceAll("-", "");
  try {
    return undecoded(JSON.parse(text));
  } catch {
    return text;
  }
}

function undecoded(value: unknown): unknown {
  if (typeof value === "boolean" || typeof value === "bigint") return Number(value);
  // DuckDB divides by zero, and no tolerance tells that two infinities are the same.
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  if (typeof value === "string") return undecodedText(value);
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map(undecoded);
  return undecoded(Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1)));
}

export function sameRows(first: readonly unknown[], second: readonly unknown[], ordered: boolean): boolean {
  const byText = (a: unknown, b: unknown) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1);
  const [a, b] = [first, second].map((rows) => (ordered ? rows.map(undecoded) : rows.map(undecoded).sort(byText)));
  return isSame(a, b);
}
