import { CompileError } from "../../../index.js";
import { finerDigits, isoText, stringifyJson, type StatementOutcome, type TypeName } from "../../../internal.js";
import { formatValue } from "../../../snippet/index.js";
import { LIMITS } from "../../protocol/limits.js";
import type { Cell, ColumnKind, Outcome } from "../../protocol/messages.js";

const COLUMN_KINDS: Partial<Record<TypeName, ColumnKind>> = {
  numeric: "decimal",
  json: "json",
  jsonb: "json",
  array: "json",
  hstore: "json",
  dateTime: "time",
};

/** `kind` is that of the statement's node. */
export function outcomeOf({ result, error, milliseconds: ms }: StatementOutcome, kind: string): Outcome {
  if (error instanceof CompileError) return { kind: "refused", message: error.message };
  if (error) return { kind: "failed", message: error instanceof Error ? error.message : formatValue(error) };
  if (!result) return { kind: "streamed", ms };
  if (result.keys.length === 0) {
    const countsRows = ["insert", "update", "delete"].includes(kind) || result.rowCount > 0;
    return { kind: "changed", rowCount: countsRows ? result.rowCount : null, ms };
  }
  const all = result.tuples();
  const rows = all.slice(0, LIMITS.rows).map((row) => row.map(toCell));
  const kinds = result.shape.types.map(({ name }) => COLUMN_KINDS[name] ?? "other");
  return { kind: "rows", columns: [...result.keys], kinds, rows, capped: all.length > LIMITS.rows, ms };
}

export function toCell(value: unknown): Cell {
  if (value === null || value === undefined) return null;
  if (value instanceof Date && finerDigits(value) !== "") return { timestamp: isoText(value) };
  if (value instanceof Date || value instanceof Uint8Array) return value;
  if (["string", "number", "bigint", "boolean"].includes(typeof value)) return value as Cell;
  try {
    return { json: stringifyJson(value) ?? formatValue(value) };
  } catch {
    // A custom type may decode to something that holds itself.
    return { json: formatValue(value) };
  }
}
