// The cells of an Excel workbook. It is loaded only when a file is one.
import { strFromU8, strToU8, type Unzipped, unzipSync, zipSync } from "fflate";
import readSheets from "read-excel-file/universal";
import { ImportError, messageOf } from "../errors.js";
import { MAX_FILE_BYTES } from "../limits.js";
import type { Cell } from "../values/cells.js";

export interface Workbook {
  readonly sheets: readonly { readonly name: string; readonly rows: readonly (readonly Cell[])[] }[];
  /** Whether a cell of any sheet holds an error such as #DIV/0!, or a formula that was never worked out. */
  readonly lacksValues: boolean;
}

const DAY = 86_400_000;
const STYLES = "xl/styles.xml";
const WITHOUT_VALUE = /<(?:\w+:)?c [^>]*t="e"|<\/(?:\w+:)?f>\s*(?:<(?:\w+:)?v\s*\/>|<v><\/v>)?\s*<\/(?:\w+:)?c>/;

function unpack(bytes: Uint8Array): Unzipped {
  let total = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/\.(?:xml|rels)$/.test(name)) return false;
      total += originalSize;
      if (total <= MAX_FILE_BYTES) return true;
      throw new ImportError(`Unpacked, the file has over ${MAX_FILE_BYTES / 1e6} MB. Save the sheet as CSV.`);
    },
  });
  if ("xl/workbook.xml" in parts) return parts;
  throw new ImportError(
    "The file is a ZIP archive, or a spreadsheet that is not .xlsx. Unpack it, or save the sheet as .xlsx or CSV.",
  );
}

/** The parts go to the reader uncompressed, because it would start workers to unpack large ones, which a sandbox forbids. */
function sheetsIn(parts: Unzipped): ReturnType<typeof readSheets<number>> {
  return readSheets(zipSync(parts, { level: 0 }).buffer, { trim: false });
}

/** With no number formats, the reader gives a date as its number of days. */
function withoutFormats(parts: Unzipped): Unzipped {
  const styles = strFromU8(parts[STYLES] ?? new Uint8Array())
    .replace(/<(?:\w+:)?numFmt [^>]*?(?:\/>|>\s*<\/[^>]*>)/g, "")
    .replace(/numFmtId="\d+"/g, 'numFmtId="0"');
  return { ...parts, [STYLES]: strToU8(styles) };
}

/** `days` is the cell's own number. The reader rounds it down, which would make 13:30 a millisecond too early. */
function dateText(date: Date, days: unknown): string {
  const ofDay = (milliseconds: number): number => ((milliseconds % DAY) + DAY) % DAY;
  const isEarly = typeof days === "number" && ofDay(Math.round(days * DAY)) !== ofDay(date.getTime());
  const [day, clock] = new Date(date.getTime() + (isEarly ? 1 : 0)).toISOString().split("T") as [string, string];
  const time = clock.replace(/(?:\.000)?Z$/, "");
  if (typeof days === "number" && days >= 0 && days < 1) return time;
  return time === "00:00:00" ? day : `${day} ${time}`;
}

function cellOf(value: unknown, days: unknown): Cell {
  if (value instanceof Date) return dateText(value, days);
  if (typeof value === "number") return { kind: "number", text: String(value) };
  if (typeof value === "boolean") return { kind: "boolean", text: String(value) };
  return typeof value === "string" && value !== "" ? value : null;
}

export async function readWorkbook(bytes: Uint8Array): Promise<Workbook> {
  try {
    const parts = unpack(bytes);
    const sheets = await sheetsIn(parts);
    const hasTime = (value: unknown): boolean => value instanceof Date && value.getTime() % DAY !== 0;
    const hasTimes = sheets.some(({ data }) => data.some((row) => row.some(hasTime)));
    const numbers = hasTimes ? await sheetsIn(withoutFormats(parts)) : [];
    return {
      sheets: sheets.map(({ sheet, data }, place) => ({
        name: sheet,
        rows: data.map((row, at) => row.map((value, index) => cellOf(value, numbers[place]?.data[at]?.[index]))),
      })),
      lacksValues: Object.entries(parts).some(
        ([name, part]) => name.startsWith("xl/worksheets/") && WITHOUT_VALUE.test(strFromU8(part)),
      ),
    };
  } catch (cause) {
    if (cause instanceof ImportError) throw cause;
    throw new ImportError(`The workbook is damaged or incomplete: ${messageOf(cause)}.`, { cause });
  }
}
