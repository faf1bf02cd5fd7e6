// What the page and a worker say to each other. A worker runs strangers' code, so all it sends is validated.
import * as v from "valibot";
import { DATABASES, DIALECTS, type DatabaseName, type WrittenFor } from "./databases.js";
import { LIMITS } from "./limits.js";

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const listOf = <Item extends v.GenericSchema>(item: Item, max: number) => v.pipe(v.array(item), v.maxLength(max));

/** One value of a result. Arrays and objects arrive as JSON text, and a timestamp that is finer than a Date as ISO text. */
export type Cell =
  | null
  | string
  | number
  | bigint
  | boolean
  | Date
  | Uint8Array
  | { readonly json: string }
  | { readonly timestamp: string };

function isCell(value: unknown): boolean {
  if (typeof value !== "object") return value !== undefined;
  if (value === null || value instanceof Date || value instanceof Uint8Array) return true;
  if ("timestamp" in value) return typeof value.timestamp === "string";
  return "json" in value && typeof value.json === "string";
}

// Checked by hand: a schema per cell would cost more than the query.
export const rows = v.custom<Cell[][]>((value) => {
  if (!Array.isArray(value) || value.length > LIMITS.rows) return false;
  return value.every((row) => Array.isArray(row) && row.every(isCell));
});

const failure = v.object({
  name: v.string(),
  message: v.string(),
  place: v.nullable(
    v.object({ file: v.string(), line: count, column: v.optional(count), endColumn: v.optional(count) }),
  ),
  /** The text of the place's file as it ran, to which the fix applies. */
  source: v.optional(v.string()),
  fix: v.optional(
    v.object({
      title: v.string(),
      edits: v.pipe(v.array(v.object({ start: count, end: count, text: v.string() })), v.readonly()),
    }),
  ),
});

const note = v.object({
  kind: v.picklist(["rewritten", "unsupported", "differs"]),
  message: v.string(),
  /** For a note of the translator: what it is about, in `query.sql`. */
  place: v.optional(v.object({ line: count, column: count })),
});

const sqlText = v.object({
  sql: v.string(),
  marks: v.array(v.object({ note: count, start: count, end: count })),
  notes: v.array(note),
});

const caveat = v.object({
  topic: v.picklist(["collation", "case-folding", "null-order", "precision", "undefined-result", "text-form"]),
  message: v.string(),
});

const rendering = v.variant("kind", [
  v.object({
    kind: v.literal("sql"),
    bound: sqlText,
    /** Null where a value has no literal form, or is not known yet. */
    inline: v.nullable(sqlText),
    params: listOf(v.object({ name: v.string(), value: v.string() }), LIMITS.params),
    paramCount: count,
    caveats: v.array(caveat),
    /** Where the reader's own SQL is in it: as the text that was written for this dialect, or passed on unread. */
    raw: v.optional(v.picklist(["source", "untranslated"])),
  }),
  v.object({ kind: v.literal("refused"), reason: v.string() }),
]);

export const renderings = v.record(v.picklist(DIALECTS), rendering);

const statement = v.object({
  file: v.string(),
  /** The line that sent it, and the lines of the top-level code that was running. */
  line: count,
  span: v.tuple([count, count]),
  /** Where it was sent; null for a database that no pane stands for. */
  database: v.nullable(v.picklist(DATABASES)),
  /** How many sets of parameters it was sent with. The renderings show the first. */
  paramSets: count,
  renderings,
  /** True for a statement of `query.sql` in which the translator found a syntax error. */
  isUnreadable: v.optional(v.boolean()),
});

/** How a run read `query.sql`. */
const reading = v.object({
  /** The dialect from which it was translated; null where it ran as written on every database. */
  from: v.nullable(v.picklist(DIALECTS)),
  /** Another dialect, to which the text plainly belongs. */
  suggestion: v.nullable(v.picklist(DIALECTS)),
  /** The same statements in TypeScript, or why there are none. */
  code: v.optional(v.string()),
  noCodeBecause: v.optional(v.string()),
});

/** What a column's cells do not tell by themselves: a decimal arrives as text, and so does a JSON string. */
const columnKind = v.picklist(["decimal", "json", "time", "other"]);

const outcome = v.variant("kind", [
  v.object({
    kind: v.literal("rows"),
    columns: listOf(v.string(), LIMITS.columns),
    kinds: listOf(columnKind, LIMITS.columns),
    rows,
    capped: v.boolean(),
    ms: v.number(),
  }),
  /** `skipped` marks a write that was not sent, because the stored database holds it already. */
  v.object({
    kind: v.literal("changed"),
    rowCount: v.nullable(count),
    skipped: v.optional(v.boolean()),
    ms: v.number(),
  }),
  /** Its rows went to the snippet's own `conn.stream`. */
  v.object({ kind: v.literal("streamed"), ms: v.number() }),
  /** The dialect knew that the database would not run it, so it was never sent. */
  v.object({ kind: v.literal("refused"), message: v.string() }),
  /** It is shown, but could not be sent: it has placeholders, or a statement before it failed. */
  v.object({ kind: v.literal("unsent"), message: v.string() }),
  v.object({ kind: v.literal("failed"), message: v.string() }),
]);

/** A plan's steps in reading order; `depth` makes them a tree. */
const planStep = v.object({ depth: count, title: v.string(), detail: v.string(), fullScan: v.boolean() });

const logEntry = v.object({ kind: v.picklist(["echo", "log", "warn", "error"]), text: v.string() });
const cacheStats = v.object({ hits: count, misses: count, uncacheable: count, size: count });
const cap = v.picklist(["log", "statements"]);

const runEvent = v.variant("type", [
  /** The database is ready and the snippet's own time begins. */
  v.object({ type: v.literal("started") }),
  /** The run waits for a database to be downloaded or to start, on the page's time. */
  v.object({ type: v.literal("waiting") }),
  v.object({ type: v.literal("log"), entry: logEntry }),
  v.object({ type: v.literal("reading"), reading }),
  v.object({ type: v.literal("statement"), statement }),
  v.object({ type: v.literal("outcome"), index: count, outcome }),
  v.object({ type: v.literal("plan"), index: count, steps: listOf(planStep, LIMITS.planSteps) }),
  v.object({ type: v.literal("capped"), cap }),
  /** Of a job, whose contract says what the values must be. */
  v.object({ type: v.literal("progress"), value: v.unknown() }),
  v.object({ type: v.literal("result"), value: v.unknown() }),
  v.object({ type: v.literal("done"), failure: v.nullable(failure), cache: v.nullable(cacheStats) }),
]);

export const workerMessage = v.variant("type", [
  v.object({ type: v.literal("event"), run: count, event: runEvent }),
  v.object({ type: v.literal("needParts"), id: count, names: listOf(v.string(), 100) }),
  v.object({ type: v.literal("needFiles"), database: v.picklist(DATABASES) }),
]);

export type Failure = v.InferOutput<typeof failure>;
export type ShownCaveat = v.InferOutput<typeof caveat>;
export type ShownNote = v.InferOutput<typeof note>;
export type Reading = v.InferOutput<typeof reading>;
export type SqlText = v.InferOutput<typeof sqlText>;
export type Rendering = v.InferOutput<typeof rendering>;
export type ShownStatement = v.InferOutput<typeof statement>;
export type ColumnKind = v.InferOutput<typeof columnKind>;
export type Outcome = v.InferOutput<typeof outcome>;
export type RowsOutcome = Extract<Outcome, { kind: "rows" }>;
export type PlanStep = v.InferOutput<typeof planStep>;
export type LogEntry = v.InferOutput<typeof logEntry>;
export type CacheStats = v.InferOutput<typeof cacheStats>;
export type Cap = v.InferOutput<typeof cap>;
export type RunEvent = v.InferOutput<typeof runEvent>;
export type WorkerMessage = v.InferOutput<typeof workerMessage>;

/** For each file, the statements or lines whose writes the database holds already. */
export const keptFormat = v.record(v.string(), v.array(v.string()));

/** The order in which the reader has put a result's rows. */
export interface Sort {
  readonly column: number;
  readonly direction: "ascending" | "descending";
}

export interface RunRequest {
  readonly files: Readonly<Record<string, string>>;
  /** The file that is run, after the tables of `schema.ts` have been created. The default is `query.ts`. */
  readonly entry?: "query.ts" | "query.sql";
  /** How `query.sql` is read. The default is "as-written". */
  readonly writtenFor?: WrittenFor;
  /** What `query.sql` is taken for while nothing in it points elsewhere. The default is the database that runs it. */
  readonly assumed?: DatabaseName;
  readonly plans: boolean;
  /** The code whose writes the database holds already. See worker/run/kept-writes.ts. */
  readonly kept?: Readonly<Record<string, readonly string[]>>;
  /** The time limit, where it is not the usual one. */
  readonly seconds?: number;
}

/** Work other than a run. See job-contract.ts. */
export interface JobRequest {
  readonly job: string;
  readonly input: unknown;
  readonly seconds?: number;
}

/** The files of a database that does not come with the page, by their keys in build/sandbox-assets.ts. */
export type DownloadedFiles = Readonly<Record<string, ArrayBuffer>>;

export type PageMessage =
  /** Always first. */
  | { readonly type: "sqliteWasm"; readonly wasm: ArrayBuffer }
  /** Before any run. `stored` is the SQLite file from which every run starts, on either database. */
  | {
      readonly type: "open";
      readonly database: DatabaseName;
      readonly stored: Blob;
      /** The tables that kept code has dropped or renamed. They are not created again, whatever `schema.ts` says. */
      readonly dropped: readonly string[];
    }
  | { readonly type: "run"; readonly run: number; readonly request: RunRequest | JobRequest }
  /** The text of each part of the worker's own code that it asked for. */
  | { readonly type: "parts"; readonly id: number; readonly texts: readonly string[] }
  | { readonly type: "files"; readonly database: DatabaseName; readonly files: DownloadedFiles };
