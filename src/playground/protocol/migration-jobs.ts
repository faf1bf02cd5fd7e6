// The jobs that bring `schema.ts` and the stored database together. Their handlers are in worker/migration.
import * as v from "valibot";
import type { JobContract } from "./job-contract.js";
import { renderings } from "./messages.js";
import { bytes, LONG_SECONDS } from "./transfer-jobs.js";

export interface MigrationRequest {
  readonly schema: string;
  /** An earlier text of `schema.ts` that counts as describing the database, although it may say less. */
  readonly agreedSchema: string | undefined;
  /** As `diffSchema` takes them. */
  readonly renames: Readonly<Record<string, string>>;
}

const differences = v.object({
  changes: v.array(v.object({ description: v.string(), losesData: v.boolean() })),
  /** The script that makes the changes, in every dialect. */
  renderings,
  /** Each stored table or column that `schema.ts` lacks, and the new names that it may have there. */
  renameChoices: v.array(v.object({ from: v.string(), to: v.array(v.string()) })),
});

export type Differences = v.InferOutput<typeof differences>;

/** Gives null where they agree. */
export const compareJob: JobContract<MigrationRequest, Differences | null> = {
  name: "compare",
  usesStoredDatabase: true,
  result: v.nullable(differences),
};

/** Gives the migrated database. It makes no change but those with the descriptions that the reader has seen. */
export const migrateJob: JobContract<MigrationRequest & { readonly seen: readonly string[] }, Uint8Array> = {
  name: "migrate",
  usesStoredDatabase: true,
  result: bytes,
  seconds: LONG_SECONDS,
};

/** Gives a `schema.ts` that describes the stored database. */
export const updateSchemaJob: JobContract<MigrationRequest, string> = {
  name: "updateSchema",
  usesStoredDatabase: true,
  result: v.string(),
};
