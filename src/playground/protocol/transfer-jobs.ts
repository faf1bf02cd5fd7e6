// The jobs that move data in and out. Their handlers are in worker/jobs.
import * as v from "valibot";
import { FILE_FORMATS, type Choices, type ExportFormat, type Preview, type Progress } from "../../files/index.js";
import { type DialectName, DIALECTS } from "./databases.js";
import type { JobContract } from "./job-contract.js";
import { keptFormat, rows, type RunRequest, type Sort } from "./messages.js";

export const MAX_EXPORT_LENGTH = 250_000_000;
/** Rows that are to be sorted must all be held at once. */
export const MAX_SORTED_ROWS = 1_000_000;
export const LONG_SECONDS = 120;

const strings = v.array(v.string());
export const bytes = v.custom<Uint8Array>((value) => value instanceof Uint8Array);

const question = v.object({
  topic: v.picklist(["encoding", "delimiter", "header", "list", "sheet", "dateOrder", "decimalMark", "type"]),
  message: v.string(),
  // The page only hands these back.
  options: v.array(v.object({ label: v.string(), choices: v.custom<Choices>((value) => v.is(v.object({}), value)) })),
  chosen: v.number(),
  answered: v.boolean(),
});

const tablePreview = v.object({
  name: v.string(),
  isView: v.optional(v.boolean()),
  columns: v.array(
    v.object({ index: v.number(), heading: v.string(), name: v.string(), type: v.string(), skip: v.boolean() }),
  ),
  sample: v.array(v.array(v.nullable(v.string()))),
  rowCount: v.number(),
});

const preview: v.GenericSchema<unknown, Preview> = v.object({
  format: v.picklist(FILE_FORMATS),
  editable: v.boolean(),
  encoding: v.nullable(v.string()),
  delimiter: v.nullable(v.string()),
  headerLine: v.nullable(v.number()),
  tables: v.array(tablePreview),
  script: v.nullable(v.object({ dialect: v.picklist(DIALECTS), statementCount: v.number(), sample: strings })),
  questions: v.array(question),
  warnings: strings,
  problems: strings,
});

const importResult = v.variant("kind", [
  /** `clashes` are the file's tables that the open workspace has already. */
  v.object({
    kind: v.literal("preview"),
    preview,
    clashes: v.array(v.object({ name: v.string(), isEmpty: v.boolean() })),
  }),
  v.object({
    kind: v.literal("stored"),
    database: bytes,
    schema: v.string(),
    /** The tables that were created or added to. */
    tables: strings,
    rowCount: v.number(),
    warnings: strings,
  }),
]);

export type Previewed = Extract<v.InferOutput<typeof importResult>, { kind: "preview" }>;
export type Stored = Extract<v.InferOutput<typeof importResult>, { kind: "stored" }>;

/** A file, or pasted text with the name "". */
export interface Source {
  /** Lets the worker keep what it has read from one request to the next. */
  readonly id: string;
  readonly name: string;
  readonly content: Blob | string;
}

export interface ImportRequest {
  readonly step: "preview" | "store";
  readonly source: Source;
  readonly choices: Choices;
  /** The open workspace's `schema.ts`. */
  readonly schema: string;
  readonly intoNewWorkspace: boolean;
}

export const importJob: JobContract<ImportRequest, Previewed | Stored, Progress> = {
  name: "import",
  usesStoredDatabase: true,
  result: importResult,
  progress: v.object({ phase: v.picklist(["reading", "storing"]), fraction: v.number() }),
  seconds: LONG_SECONDS,
};

/** Runs the workspace, and gives the database as the run left it. */
export const snapshotJob: JobContract<RunRequest, Uint8Array> = {
  name: "snapshot",
  usesStoredDatabase: true,
  result: bytes,
  seconds: LONG_SECONDS,
};

const keptRun = v.object({
  database: v.nullable(bytes),
  code: keptFormat,
  hasUncommitted: v.boolean(),
  /** The tables of `schema.ts` that the database lacks afterwards. */
  dropped: strings,
});

/** Runs the workspace, and gives what it committed. See worker/run/commits.ts. */
export const keepJob: JobContract<RunRequest, v.InferOutput<typeof keptRun>> = {
  name: "keep",
  usesStoredDatabase: true,
  result: keptRun,
  seconds: LONG_SECONDS,
};

export interface RowsRequest {
  readonly run: RunRequest;
  /** Which of the run's statements, and the columns that it is known to have. */
  readonly index: number;
  readonly keys: readonly string[];
  readonly sort: Sort | null;
  readonly format: ExportFormat;
}

const exportedRows = v.object({
  pieces: strings,
  /** Those that the grid would show, in the database's order, and whether there were more. */
  first: rows,
  capped: v.boolean(),
});

export type ExportedRows = v.InferOutput<typeof exportedRows>;

/** Runs the workspace, and gives all the rows of one statement as the pieces of a file. */
export const rowsJob: JobContract<RowsRequest, ExportedRows> = {
  name: "rows",
  usesStoredDatabase: true,
  result: exportedRows,
  seconds: LONG_SECONDS,
};

export const ddlJob: JobContract<{ schema: string; dialect: DialectName }, string> = {
  name: "ddl",
  usesStoredDatabase: true,
  result: v.string(),
};
