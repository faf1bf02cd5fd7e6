// The rows of a Parquet file, a row group at a time. It is loaded only when a file is one.
import {
  type Compressors,
  type FileMetaData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type SchemaTree,
} from "hyparquet";
import { compressors as CODECS } from "hyparquet-compressors";
import { ImportError, messageOf, quoted } from "../errors.js";
import type { RowBatch, RowSource } from "../tables/rows.js";
import type { ColumnType } from "../types.js";
import { EXACT_DIGITS } from "../values/numbers.js";
import { EXACT_PARSERS, type ParquetColumn, parquetColumn } from "./parquet-values.js";

const ROWS_IN_BATCH = 2000;

// The LZ4 decoder fails on the empty page that a column of nothing but NULL has.
const compressors: Compressors = {
  ...CODECS,
  LZ4_RAW: (input, length) => (length === 0 ? new Uint8Array() : CODECS.LZ4_RAW!(input, length)),
};

function unreadable(cause: unknown): ImportError {
  return new ImportError(`The Parquet file is damaged, or of a kind that cannot be read: ${messageOf(cause)}.`, {
    cause,
  });
}

function holdsLongDecimal({ element, children }: SchemaTree): boolean {
  return (element.precision ?? 0) > EXACT_DIGITS || children.some(holdsLongDecimal);
}

export class ParquetSource implements RowSource {
  readonly isTyped = true;
  readonly placeName = "row";
  readonly delimiter = null;
  readonly headerLine = null;
  readonly questions = [];
  readonly headings: readonly string[];
  readonly declaredTypes: readonly ColumnType[];
  private readonly file: ArrayBuffer;
  private readonly metadata: FileMetaData;
  private readonly fields: readonly SchemaTree[];
  private readonly columns: readonly ParquetColumn[];

  constructor(bytes: Uint8Array) {
    const isWhole = bytes.byteLength === bytes.buffer.byteLength;
    this.file = (isWhole ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer;
    try {
      this.metadata = parquetMetadata(this.file);
      this.fields = parquetSchema(this.metadata).children;
    } catch (cause) {
      throw unreadable(cause);
    }
    this.headings = this.fields.map(({ element }) => element.name);
    this.columns = this.fields.map(parquetColumn);
    this.declaredTypes = this.columns.map(({ type }) => type);
    // The reader would turn a decimal into a double. Told nothing of its type, it gives the whole number.
    for (const { element } of this.fields) if (element.converted_type === "DECIMAL") delete element.converted_type;
  }

  warnings(): string[] {
    return this.fields
      .filter(({ children }) => children.some(holdsLongDecimal))
      .map(({ element }) => `The decimals nested in ${quoted(element.name)} are rounded to ${EXACT_DIGITS} digits.`);
  }

  async *batches(): AsyncGenerator<RowBatch> {
    const total = Number(this.metadata.num_rows);
    let done = 0;
    for (const group of this.metadata.row_groups) {
      const values = await this.read(done, done + Number(group.num_rows));
      for (let start = 0; start < values.length; start += ROWS_IN_BATCH) {
        const rows = values
          .slice(start, start + ROWS_IN_BATCH)
          .map((row) => this.columns.map(({ cell }, index) => (row[index] == null ? null : cell(row[index]))));
        const places = rows.map((_, place) => done + place + 1);
        done += rows.length;
        yield { rows, places, fraction: done / total };
      }
    }
  }

  private async read(rowStart: number, rowEnd: number): Promise<unknown[][]> {
    const { file, metadata } = this;
    let rows: unknown[][] = [];
    const onComplete = (all: unknown[][]): void => void (rows = all);
    await parquetRead({
      file,
      metadata,
      rowStart,
      rowEnd,
      compressors,
      utf8: false,
      parsers: EXACT_PARSERS,
      onComplete,
    }).catch((cause: unknown) => Promise.reject(unreadable(cause)));
    return rows;
  }
}
