import type * as api from "@duckdb/node-api";
import type { RawColumn, RawResult } from "../../../engine/drivers/driver.js";
import { Rows } from "../../../engine/results/rows.js";
import { type CellReader, cellReader, readCell } from "./cells.js";

/** Reads one statement's result, which DuckDB hands over in chunks of up to 2,048 rows. */
export class ResultReader {
  private readonly result: api.DuckDBResult;
  private readonly readers: readonly CellReader[];
  private readonly columns: readonly RawColumn[];
  private readonly hasRows: boolean;
  /** The chunks that were fetched ahead of their reader. */
  private readonly waiting: api.DuckDBDataChunk[] = [];
  private isClosed = false;
  private failure: { readonly error: unknown } | null = null;

  constructor(duck: typeof api, result: api.DuckDBResult) {
    this.result = result;
    this.hasRows = result.returnType === duck.ResultReturnType.QUERY_RESULT;
    this.readers = this.hasRows ? result.columnTypes().map((type) => cellReader(duck, type)) : [];
    this.columns = this.readers.map(({ type }, place) => ({ name: result.columnName(place), type }));
  }

  async readAll(): Promise<RawResult> {
    if (!this.hasRows) {
      const rowCount = this.result.rowsChanged;
      this.close();
      return { ...this.resultOf([]), rowCount };
    }
    const rows: unknown[][] = [];
    for (let chunk = await this.fetch(); chunk; chunk = await this.fetch()) this.addRows(chunk, rows);
    return this.resultOf(rows);
  }

  /** No rows at the end. */
  async readSome(): Promise<RawResult> {
    const chunk = this.waiting.shift() ?? (await this.fetch());
    if (!chunk && this.failure) throw this.failure.error;
    return this.resultOf(chunk ? this.addRows(chunk, []) : []);
  }

  /** Frees the connection for another statement. A failure on the way is thrown here, and to the reader as well. */
  async fetchRest(): Promise<void> {
    for (let chunk = await this.fetch(); chunk; chunk = await this.fetch()) this.waiting.push(chunk);
  }

  close(): void {
    this.isClosed = true;
    this.result.closeSync();
  }

  private async fetch(): Promise<api.DuckDBDataChunk | null> {
    if (this.isClosed) return null;
    try {
      const chunk = await this.result.fetchChunk();
      if (chunk && chunk.rowCount > 0) return chunk;
    } catch (error) {
      this.failure = { error };
      this.close();
      throw error;
    }
    this.close();
    return null;
  }

  private addRows(chunk: api.DuckDBDataChunk, rows: unknown[][]): unknown[][] {
    const { readers } = this;
    const vectors = readers.map((_, place) => chunk.getColumnVector(place));
    for (let row = 0, count = chunk.rowCount; row < count; row++)
      rows.push(vectors.map((vector, place) => readCell(readers[place]!, vector.getItem(row))));
    return rows;
  }

  private resultOf(rows: unknown[][]): RawResult {
    return { rows: Rows.of(rows), columns: this.columns, rowCount: rows.length, generatedId: null };
  }
}
