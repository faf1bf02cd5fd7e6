// What a workspace is, and how it is stored. docs/formats.md describes the same for readers.
import * as v from "valibot";
import { RUN_ON_CHOICES, type RunOn, WRITTEN_FOR_CHOICES, type WrittenFor } from "../../protocol/databases.js";
import { keptFormat } from "../../protocol/messages.js";

export const FILE_NAMES = ["query.ts", "schema.ts", "query.sql"] as const;
export type FileName = (typeof FILE_NAMES)[number];

/** Of links, workspace files and stored records, as they are written. All earlier versions are read. */
export const FORMAT_VERSION = 2;
export const versionFormat = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(FORMAT_VERSION));

export const MAX_NAME_LENGTH = 100;
export const MAX_DATABASE_BYTES = 500_000_000;

/** What a link, a workspace file and the browser's storage all hold, besides the files. */
export const commonFields = {
  name: v.pipe(
    v.string(),
    v.transform((name) => name.trim().slice(0, MAX_NAME_LENGTH) || "Untitled"),
  ),
  /** The file that is run. */
  entry: v.picklist(["query.ts", "query.sql"]),
  runOn: v.picklist(RUN_ON_CHOICES),
  /** Version 1 has no such field, and translates nothing. */
  writtenFor: v.optional(v.picklist(WRITTEN_FOR_CHOICES), "as-written"),
  /** The database that the workspace began with, and to which it is reset. */
  origin: v.picklist(["sample", "empty"]),
};

export const filesFormat = v.object({ "query.ts": v.string(), "schema.ts": v.string(), "query.sql": v.string() });

/** What is known of a workspace's database. A link carries neither. */
export const databaseFields = {
  kept: v.optional(keptFormat),
  /** The tables of `schema.ts` that kept code has dropped or renamed. */
  dropped: v.optional(v.array(v.string())),
  /** A text of `schema.ts` that describes the database as far as it goes. What it leaves unsaid is no difference. */
  agreedSchema: v.optional(v.string()),
};

export const workspaceFormat = v.object({
  ...commonFields,
  id: v.string(),
  files: filesFormat,
  /** The origin, or the key of a SQLite file. A file never changes: other data gets another key. */
  database: v.string(),
  ...databaseFields,
  /** False for an example or a link that the reader has only looked at. */
  edited: v.boolean(),
  savedAt: v.number(),
});

/** A tab takes a new `writer` whenever it opens a workspace, and counts its changes. */
const revision = v.object({ writer: v.string(), count: v.number() });

/** A workspace as it is stored, in IndexedDB and in the journal. */
export const savedFormat = v.object({
  version: versionFormat,
  workspace: workspaceFormat,
  revision,
  /** The revision that the writer opened. */
  base: v.nullable(revision),
});

export type Workspace = v.InferOutput<typeof workspaceFormat>;
export type Saved = v.InferOutput<typeof savedFormat>;
export type Entry = Workspace["entry"];
export type Origin = Workspace["origin"];
export type DatabaseFacts = Pick<Workspace, keyof typeof databaseFields>;
/** How a workspace is being looked at. To change this is not to change the workspace. */
export type View = Pick<Workspace, "entry" | "runOn">;

/** What a new workspace is made from. */
export interface WorkspaceContent extends DatabaseFacts {
  readonly name: string;
  readonly query: string;
  readonly schema?: string;
  readonly sql?: string;
  readonly entry?: Entry;
  readonly runOn?: RunOn;
  readonly writtenFor?: WrittenFor;
  /** The bookshop, unless said otherwise. */
  readonly database?: Origin;
  /** A SQLite file that stands in for `database` until that is reset. */
  readonly data?: Blob;
}

export function contentOf(
  workspace: Pick<Workspace, keyof typeof commonFields | "files"> & DatabaseFacts,
): WorkspaceContent {
  const { name, files, entry, runOn, writtenFor, origin: database } = workspace;
  return {
    name,
    query: files["query.ts"],
    schema: files["schema.ts"],
    sql: files["query.sql"],
    entry,
    runOn,
    writtenFor,
    database,
    ...factsOf(workspace),
  };
}

/** With every field present, so that it can take the place of another database's. */
export function factsOf({ kept, dropped, agreedSchema }: DatabaseFacts): DatabaseFacts {
  return { kept, dropped, agreedSchema };
}

/** In version 1, `schema.ts` could not say all that a database has, so what it lacks is not to be dropped. */
export function upgraded<Stored extends DatabaseFacts & Pick<Workspace, "files">>(
  stored: Stored,
  version: number,
): Stored {
  return version === 1 ? { ...stored, agreedSchema: stored.files["schema.ts"] } : stored;
}

/** A stored record with the fields that its version lacks filled in; null for one of a later version. */
export function readSaved(record: unknown): Saved | null {
  const parsed = v.safeParse(savedFormat, record);
  if (!parsed.success) return null;
  const { workspace, version } = parsed.output;
  return { ...parsed.output, workspace: upgraded(workspace, version) };
}

/** Whether a change may replace a stored record: only if its writer has seen all that the record holds. */
export function follows({ revision, base }: Pick<Saved, "revision" | "base">, earlier: unknown): boolean {
  if (!v.is(savedFormat, earlier)) return false;
  const { writer, count } = earlier.revision;
  return writer === revision.writer || (writer === base?.writer && count === base.count);
}

/** True once data has been imported or changes have been kept. */
export function hasOwnData({ database, origin }: Workspace): boolean {
  return database !== origin;
}

// Not `randomUUID`, which a page served over plain HTTP lacks.
export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join("");
}
