// Which format a file is in. Its content counts for more than its name.
import { afterComments } from "../syntax/index.js";
import { ImportError } from "./errors.js";
import { startsWithBytes } from "./text/encoding.js";
import type { FileFormat } from "./types.js";

const bytesOf = (text: string): number[] => Array.from(text, (character) => character.charCodeAt(0));

const BINARY_FORMATS = [
  ["SQLite format 3\0", "sqlite"],
  ["PK\x03\x04", "xlsx"],
  ["PAR1\x15", "parquet"],
] as const;

const PARQUET_MARK = bytesOf("PAR1");

const OTHER_FORMATS: readonly [string, string][] = [
  ["\xd0\xcf\x11\xe0", "an Excel workbook in the old format, or one with a password. Save it as .xlsx or CSV"],
  ["\x1f\x8b", "compressed with gzip. Unpack it"],
  ["PGDMP", "a PostgreSQL archive. Turn it into a script with pg_restore"],
  ["%PDF-", "a PDF document. Save its table as CSV"],
  ["\x37\x7f\x06", "the -wal file of a SQLite database. Choose the database itself"],
];

const SQL_START =
  /^(?:CREATE\s+(?:\w+\s+){0,2}(?:TABLE|VIEW|INDEX|TRIGGER|SCHEMA|TYPE|DATABASE)\s|INSERT\s+(?:OR\s+\w+\s+)?INTO\s|(?:DROP|ALTER)\s+(?:TABLE|VIEW)\s|BEGIN(?:\s+TRANSACTION|;\s*\n)|START\s+TRANSACTION|PRAGMA\s+\w|SET\s+(?:\w+\s*=|NAMES\s)|USE\s+\S+\s*(?:;|\nGO\b)|SET\s+\w+\s+O(?:N|FF)\s|IF\s+(?:NOT\s+)?EXISTS\s*\(|COPY\s.*\sFROM\s+stdin|DROP\s+DATABASE\s|LOCK\s+TABLES\s|\\(?:restrict|c|connect)\s)/i;
const JSON_START = /^\s*(?:\{\s*["}]|\[\s*(?:[[{"\]]|(?:-?[\d.]+|true|false|null)\s*[,\]]))/;

/** Null for text. Also refuses, by name, the formats that are often mistaken for one that can be read. */
export function detectBinaryFormat(bytes: Uint8Array): "sqlite" | "xlsx" | "parquet" | null {
  const other = OTHER_FORMATS.find(([start]) => startsWithBytes(bytes, bytesOf(start)));
  if (other) throw new ImportError(`The file is ${other[1]}, and try again.`);
  // A Parquet file with no rows has no page after its mark, but every one ends with the mark too.
  if (startsWithBytes(bytes, PARQUET_MARK) && startsWithBytes(bytes.subarray(-4), PARQUET_MARK)) return "parquet";
  return BINARY_FORMATS.find(([start]) => startsWithBytes(bytes, bytesOf(start)))?.[1] ?? null;
}

export function isSqliteFile(bytes: Uint8Array): boolean {
  return detectBinaryFormat(bytes) === "sqlite";
}

function isJsonLines(head: string): boolean {
  const [, first] = /^\s*(.+)\n\s*\S/.exec(head) ?? [];
  try {
    return first !== undefined && typeof JSON.parse(first) === "object";
  } catch {
    return false;
  }
}

export function extensionOf(name: string): string {
  return /\.(\w+)$/.exec(name)?.[1]!.toLowerCase() ?? "";
}

export function detectTextFormat(name: string, head: string): FileFormat {
  const extension = extensionOf(name);
  if (/^(sqlite3?|db3?)$/.test(extension)) {
    throw new ImportError("The file is not a SQLite database: it lacks the header. It may be encrypted or damaged.");
  }
  if (extension === "sql") return "sql";
  if (isJsonLines(head)) return "jsonl";
  if (extension === "jsonl" || extension === "ndjson") return /^\s*[[{]\s*\n|^\s*\[/.test(head) ? "json" : "jsonl";
  if (extension === "json" || extension === "geojson") return "json";
  if (/^\s*<(?:\?xml|!doctype|html)/i.test(head)) {
    throw new ImportError("The file is HTML or XML. Save its table as CSV, and try again.");
  }
  if (extension === "csv" || extension === "tsv") return /^\s*\[\s*\{\s*"/.test(head) ? "json" : "csv";
  if (JSON_START.test(head)) return "json";
  return SQL_START.test(afterComments(head)) ? "sql" : "csv";
}
