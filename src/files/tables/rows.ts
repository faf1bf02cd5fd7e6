import type { ColumnType, Question } from "../types.js";
import type { Cell } from "../values/cells.js";

export interface RowBatch {
  /** A row may be shorter than the others, and then lacks their last cells. */
  readonly rows: readonly (readonly Cell[])[];
  /** Each row's line, item or row, from 1. */
  readonly places: readonly number[];
  /** How much of the file has been read. */
  readonly fraction: number;
}

/** A file that holds one table. What it says of itself is complete once its batches have been read to the end. */
export interface RowSource {
  /** Whether the format tells numbers from strings, as JSON does. */
  readonly isTyped: boolean;
  readonly placeName: "line" | "item" | "row";
  readonly delimiter: string | null;
  readonly headerLine: number | null;
  readonly headings: readonly string[];
  /** Each column's type, where the format states it. */
  readonly declaredTypes?: readonly ColumnType[];
  /** A better name for the table than the file's. */
  readonly tableName?: string;
  readonly questions: readonly Question[];
  warnings(): string[];
  batches(): Iterable<RowBatch> | AsyncIterable<RowBatch>;
}
