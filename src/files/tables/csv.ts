import { counted, ImportError } from "../errors.js";
import type { TextFile } from "../text/text-file.js";
import type { Choices, Question } from "../types.js";
import { type CsvLayout, detectLayout } from "./csv-layout.js";
import { LINE_END, type Quoting, readRecords } from "./csv-records.js";
import { MOST_SUMMED_ROWS, totalQuestion } from "./csv-totals.js";
import type { RowBatch, RowSource } from "./rows.js";

/** How many lines have some fault, and the first of them. */
class Lines {
  count = 0;
  first = 0;

  add(line: number): void {
    if (this.count++ === 0) this.first = line;
  }

  toString(): string {
    return this.count === 1
      ? `Line ${this.first} has`
      : `${counted(this.count, "line")}, from line ${this.first}, have`;
  }
}

function noFaults(): Record<"short" | "long" | "spaced" | "nul" | "hiding", Lines> {
  return { short: new Lines(), long: new Lines(), spaced: new Lines(), nul: new Lines(), hiding: new Lines() };
}

const QUOTING_WARNINGS = {
  doubled: [],
  backslash: ['A backslash before a quote (\\") is read as one quote inside the cell.'],
  none: ["The file's quotes do not enclose whole cells, so they are kept as part of the text."],
};

/** Cuts a record to its last filled cell, in place. An empty cell becomes null. */
function clean(record: (string | null)[], keepSpaces: boolean): boolean {
  let trimmed = false;
  let length = 0;
  for (let index = 0; index < record.length; index++) {
    const cell = record[index]!;
    let text = keepSpaces ? cell : cell.trim();
    // A cell with a line end was quoted to keep it.
    if (text.length !== cell.length && /[\r\n]/.test(cell)) text = cell;
    trimmed ||= text.length !== cell.length;
    record[index] = text === "" ? null : text;
    if (text !== "") length = index + 1;
  }
  if (length < record.length) record.length = length;
  return trimmed;
}

/** Whether a record's lines would be whole rows without its quotes, as when two stray quotes pair up across lines. */
function mayHideRows(record: readonly string[], delimiter: string, width: number): boolean {
  const lines = record.join(delimiter).split(LINE_END);
  const whole = lines.filter((line) => line.split(delimiter).length >= width);
  return lines.length > 1 && whole.length * 2 > lines.length;
}

function quotesQuestion(hiding: Lines, keepQuotes: boolean | undefined): Question {
  const doubt = `The quote on line ${hiding.first} may be stray: its cell runs on over lines that look like rows.`;
  const more = hiding.count > 1 ? `, as in ${counted(hiding.count - 1, "later place")}` : "";
  return {
    topic: "list",
    message: keepQuotes
      ? "Quotes are read as text, and each line is a row."
      : `${doubt} They are read as one cell${more}.`,
    options: [
      { label: "The quotes enclose a cell", choices: { keepQuotes: false } },
      { label: "The quotes are text, and each line is a row", choices: { keepQuotes: true } },
    ],
    chosen: keepQuotes ? 1 : 0,
    answered: keepQuotes !== undefined,
  };
}

/** The rows of CSV, TSV and their kin. */
export class CsvSource implements RowSource {
  readonly isTyped = false;
  readonly placeName = "line";
  readonly delimiter: string;
  readonly headerLine: number;
  questions: readonly Question[] = [];
  headings: readonly string[] = [];
  private readonly file: TextFile;
  private readonly quoting: Quoting;
  private readonly keepSpaces: boolean;
  private readonly keepTotal: boolean | undefined;
  private readonly keepQuotes: boolean | undefined;
  private readonly layout: CsvLayout;
  private faults = noFaults();

  constructor(file: TextFile, quoting: Quoting, choices: Choices) {
    this.file = file;
    this.quoting = quoting;
    this.keepSpaces = choices.keepSpaces ?? false;
    this.layout = detectLayout(file.head(), quoting, choices);
    this.delimiter = this.layout.delimiter;
    this.headerLine = this.layout.headerLine;
    this.keepTotal = choices.keepTotal;
    this.keepQuotes = choices.keepQuotes;
  }

  /** What was left out above the header. */
  get layoutWarnings(): readonly string[] {
    return this.layout.warnings;
  }

  warnings(): string[] {
    const { short, long, spaced, nul } = this.faults;
    const warnings = [...this.layoutWarnings, ...(this.keepQuotes ? [] : QUOTING_WARNINGS[this.quoting])];
    if (short.count > 0) warnings.push(`${String(short)} too few cells. The missing ones are NULL.`);
    if (long.count > 0) {
      warnings.push(`${String(long)} too many cells, which are kept in added columns. Does a value lack its quotes?`);
    }
    if (spaced.count > 0) warnings.push(`${String(spaced)} spaces around a value, which are left out.`);
    if (nul.count > 0) warnings.push(`${String(nul)} a NUL character, which is kept.`);
    return warnings;
  }

  /** Each batch's last row waits for the next batch, as only the file's last can be a row of totals. */
  *batches(): Generator<RowBatch> {
    this.questions = this.layout.questions;
    let last: { row: string[]; line: number } | null = null;
    let count = 0;
    let above: string[][] = [];
    for (const { rows, places, fraction } of this.cleanBatches()) {
      count += rows.length;
      if (last) {
        rows.unshift(last.row);
        places.unshift(last.line);
      }
      last = rows.length > 0 ? { row: rows.pop()!, line: places.pop()! } : null;
      above = count <= MOST_SUMMED_ROWS ? above.concat(rows) : [];
      yield { rows, places, fraction };
    }
    const { hiding } = this.faults;
    if (hiding.count > 0 || this.keepQuotes)
      this.questions = [...this.questions, quotesQuestion(hiding, this.keepQuotes)];
    if (last === null) return;
    const total = count > 2 ? totalQuestion(last.row, last.line, above, this.keepTotal) : null;
    if (total) this.questions = [...this.questions, total];
    if (total?.chosen === 0) return;
    yield { rows: [last.row], places: [last.line], fraction: 1 };
  }

  private *cleanBatches(): Generator<{ rows: string[][]; places: number[]; fraction: number }> {
    const { short, long, spaced, nul, hiding } = (this.faults = noFaults());
    let width: number | null = null;
    for (const batch of readRecords(this.file.pieces(), this.delimiter, this.quoting)) {
      const { records, lines, fraction, spansLines, hasNul } = batch;
      const rows: string[][] = [];
      const places: number[] = [];
      for (let index = 0; index < records.length; index++) {
        const record = records[index]!;
        const line = lines[index]!;
        if (spansLines && mayHideRows(record, this.delimiter, width ?? record.length)) hiding.add(line);
        if (hasNul && record.some((cell) => cell.includes("\0"))) nul.add(line);
        if (line === this.headerLine) {
          this.headings = record.map((cell) => cell.trim());
          width = this.headings.findLastIndex(Boolean) + 1;
        }
        if (line <= this.layout.lastSkippedLine) continue;
        const { length } = record;
        const wasTrimmed = clean(record, this.keepSpaces);
        if (record.length === 0) continue;
        width ??= length;
        if (wasTrimmed) spaced.add(line);
        if (length < width) short.add(line);
        if (record.length > Math.max(width, this.headings.length)) long.add(line);
        rows.push(record);
        places.push(line);
      }
      yield { rows, places, fraction };
    }
    if (this.headerLine > 0 && this.headings.length === 0) {
      throw new ImportError(`No row starts on line ${this.headerLine}, so it cannot be the header.`);
    }
  }
}
