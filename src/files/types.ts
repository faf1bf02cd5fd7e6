// What goes into an import and what comes out of it. `Choices` and `Preview` can be posted to and from a worker.
import type { DatabaseName } from "../databases/all.js";
import type { TypeName } from "../internal.js";
import type { TableDescription } from "../schema/index.js";

export const FILE_FORMATS = ["csv", "json", "jsonl", "sql", "sqlite", "xlsx", "parquet"] as const;

/** "csv" stands for any delimiter, a tab included. */
export type FileFormat = (typeof FILE_FORMATS)[number];

/** The types that an imported column can have, by their names on `t`. */
export const COLUMN_TYPES = [
  "text",
  "integer",
  "bigInteger",
  "double",
  "numeric",
  "boolean",
  "date",
  "time",
  "dateTime",
  "json",
  "binary",
] as const satisfies readonly TypeName[];

export type ColumnType = (typeof COLUMN_TYPES)[number];
export type DateOrder = "day-first" | "month-first";
export type DecimalMark = "point" | "comma";

export interface ColumnChoices {
  readonly name?: string;
  readonly type?: ColumnType;
  readonly skip?: boolean;
  readonly dateOrder?: DateOrder;
  readonly decimalMark?: DecimalMark;
}

/** What the user has decided. Whatever is left out is detected. */
export interface Choices {
  readonly format?: FileFormat;
  /** The database that a SQL script was written for. */
  readonly dialect?: DatabaseName;
  /** A label that `TextDecoder` knows, such as "windows-1250". */
  readonly encoding?: string;
  readonly delimiter?: string;
  /** The line that names the columns, from 1; 0 where none does. */
  readonly headerLine?: number;
  /** Keeps the spaces around the text of a CSV cell. */
  readonly keepSpaces?: boolean;
  /** Keeps a last row of totals as data. */
  readonly keepTotal?: boolean;
  /** Whether the quotes of a CSV file are text, and enclose nothing. */
  readonly keepQuotes?: boolean;
  /** The key under which a JSON object holds the rows; "" where the object is itself the one row. */
  readonly list?: string;
  /** The name of a workbook's sheet. */
  readonly sheet?: string;
  /** Settles the columns that can be read both ways. */
  readonly dateOrder?: DateOrder;
  readonly decimalMark?: DecimalMark;
  readonly table?: string;
  /** By `ColumnPreview.index`. */
  readonly columns?: Readonly<Record<number, ColumnChoices>>;
  /** What to do where the database has the table. The default is "fail". "append" is for a file of one table. */
  readonly ifExists?: "fail" | "replace" | "append";
}

/** Something that the file leaves open. It stays in the preview once answered, so that the answer can be changed. */
export interface Question {
  /** "list" is for which part of the file holds the rows. */
  readonly topic: "encoding" | "delimiter" | "header" | "list" | "sheet" | "dateOrder" | "decimalMark" | "type";
  /** The reason, and what happens without an answer. */
  readonly message: string;
  /** To answer, pass an option's `choices` to `mergeChoices` and preview again. */
  readonly options: readonly { readonly label: string; readonly choices: Choices }[];
  /** The option in force. */
  readonly chosen: number;
  readonly answered: boolean;
}

export interface ColumnPreview {
  /** The column's place in the file, from 0. */
  readonly index: number;
  /** The name in the file. */
  readonly heading: string;
  readonly name: string;
  /** One of `COLUMN_TYPES` where the preview is editable, and otherwise any name on `t`. */
  readonly type: string;
  readonly skip: boolean;
}

export interface TablePreview {
  readonly name: string;
  /** A view is not run for a preview, so it has no sample and no count. */
  readonly isView?: boolean;
  readonly columns: readonly ColumnPreview[];
  /** The first rows as they will be stored, as text, with a cell for each of `columns`. */
  readonly sample: readonly (readonly (string | null)[])[];
  readonly rowCount: number;
}

export interface Preview {
  readonly format: FileFormat;
  /** Whether `table` and `columns` of the choices apply: true for the formats that give one table. */
  readonly editable: boolean;
  /** How the file was read. Each is null where the format has no such thing. */
  readonly encoding: string | null;
  readonly delimiter: string | null;
  readonly headerLine: number | null;
  /** None for a SQL script, whose tables are known only once it has run. */
  readonly tables: readonly TablePreview[];
  readonly script: {
    readonly dialect: DatabaseName;
    readonly statementCount: number;
    readonly sample: readonly string[];
  } | null;
  readonly questions: readonly Question[];
  readonly warnings: readonly string[];
  /** Choices that cannot be followed. While there is one, the import is refused. */
  readonly problems: readonly string[];
}

export interface Imported {
  /** The tables that were created, for `addToSchema`. */
  readonly tables: readonly TableDescription[];
  readonly rowCount: number;
  readonly warnings: readonly string[];
}

export interface Progress {
  readonly phase: "reading" | "storing";
  /** From 0 to 1, within the phase. */
  readonly fraction: number;
}

export interface Control {
  /** Stops the work, which then rejects with the signal's reason and leaves nothing behind. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The choices so far, with later ones laid over them. */
export function mergeChoices(earlier: Choices, later: Choices): Choices {
  const columns = { ...earlier.columns };
  for (const [index, column] of Object.entries(later.columns ?? {})) {
    columns[Number(index)] = { ...columns[Number(index)], ...column };
  }
  return { ...earlier, ...later, columns };
}
