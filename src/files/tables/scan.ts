// The first pass over a file, which stores nothing.
import { ImportError } from "../errors.js";
import { checkColumnCount, SAMPLE_ROWS } from "../limits.js";
import type { Pace } from "../pace.js";
import type { TextFile } from "../text/text-file.js";
import type { Choices } from "../types.js";
import type { Cell } from "../values/cells.js";
import { ColumnProfile } from "../values/profile.js";
import { QuoteError } from "./csv-records.js";
import { CsvSource } from "./csv.js";
import { jsonLinesSource, jsonSource } from "./json.js";
import type { RowSource } from "./rows.js";

export interface Scan {
  readonly source: RowSource;
  readonly profiles: readonly ColumnProfile[];
  readonly sample: readonly (readonly Cell[])[];
  readonly rowCount: number;
}

export async function scanRows(source: RowSource, pace: Pace): Promise<Scan> {
  const profiles: ColumnProfile[] = [];
  const sample: (readonly Cell[])[] = [];
  const widen = (width: number): void => {
    checkColumnCount(width);
    while (profiles.length < width) profiles.push(new ColumnProfile());
  };
  let rowCount = 0;
  for await (const { rows, places, fraction } of source.batches()) {
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at]!;
      if (row.length > profiles.length) widen(row.length);
      for (let index = 0; index < row.length; index++) profiles[index]!.add(row[index] ?? null, places[at]!);
    }
    sample.push(...rows.slice(0, SAMPLE_ROWS - sample.length));
    rowCount += rows.length;
    await pace(fraction);
  }
  widen(source.headings.findLastIndex(Boolean) + 1);
  if (profiles.length === 0) throw new ImportError("The file holds no rows.");
  return { source, profiles, sample, rowCount };
}

/** Where the standard quoting fails, the two other kinds that programs write are tried. */
async function scanCsv(file: TextFile, choices: Choices, pace: Pace): Promise<Scan> {
  if (choices.keepQuotes) return scanRows(new CsvSource(file, "none", choices), pace);
  const standard = new CsvSource(file, "doubled", choices);
  try {
    return await scanRows(standard, pace);
  } catch (error) {
    if (!(error instanceof QuoteError)) throw error;
    const hasBackslashes = file.head().text.includes('\\"');
    const isTabbed = standard.delimiter === "\t" && file.head().text.includes("\t");
    if (!hasBackslashes && !isTabbed) throw error;
    return scanRows(new CsvSource(file, hasBackslashes ? "backslash" : "none", choices), pace);
  }
}

export function scanTable(
  file: TextFile,
  format: "csv" | "json" | "jsonl",
  choices: Choices,
  pace: Pace,
): Promise<Scan> {
  if (format === "csv") return scanCsv(file, choices, pace);
  return scanRows(format === "json" ? jsonSource(file, choices.list) : jsonLinesSource(file), pace);
}
