import {
  addToSchema,
  removeFromSchema,
  renameInSchema,
  withColumnsOf,
  withoutNewUnusedImports,
} from "../../../files/index.js";
import type { MetaData } from "../../../index.js";
import { describeDatabase, schemaTranslator } from "../../../internal.js";
import { applyChanges, migrationSql, type SchemaChange } from "../../../migrate.js";
import type { TableDescription } from "../../../schema/index.js";
import { DIALECTS, type DialectName } from "../../protocol/databases.js";
import type { Rendering } from "../../protocol/messages.js";
import { compareJob, migrateJob, updateSchemaJob, type MigrationRequest } from "../../protocol/migration-jobs.js";
import { mergeMetaData } from "../hosts/declared.js";
import { errorOf, handleJob, type JobContext, type PreparedDatabase } from "../jobs/handler.js";
import { DIALECT_OF, plainRendering } from "../report/render.js";
import { compare, isRoutine, type Comparison } from "./compare.js";

type Compared = Comparison & PreparedDatabase & { readonly metadata: MetaData };

const compareHandler = handleJob(compareJob, (request, context) =>
  withComparison(request, context, async ({ changes, renameChoices, dropped }) => {
    if (changes.every((change) => isRoutine(change, dropped))) return null;
    return {
      changes: changes.map(({ description, losesData }) => ({ description, losesData })),
      renderings: Object.fromEntries(DIALECTS.map((name) => [name, render(changes, name)])),
      renameChoices,
    };
  }),
);

const migrateHandler = handleJob(migrateJob, (request, context) =>
  withComparison(request, context, async ({ changes, engine, snapshot }) => {
    const unseen = changes.find(({ description }) => !request.seen.includes(description));
    if (unseen) throw new Error(`The migration has a change that was not shown: ${unseen.description}.`);
    await applyChanges(engine, changes, { allowDataLoss: true });
    return snapshot();
  }),
);

const updateSchemaHandler = handleJob(updateSchemaJob, async (request, context) => {
  const differing = (schema: string): Promise<string[]> =>
    withComparison({ ...request, schema, renames: {} }, context, async ({ changes, dropped }) =>
      changes.filter((change) => !isRoutine(change, dropped)).map(({ table }) => table),
    );
  const { careful, reprint } = await withComparison({ ...request, renames: {} }, context, (compared) =>
    editsFor(request.schema, compared),
  );
  // A table is declared anew only where editing its columns was not enough.
  const left = await differing(careful).catch(() => null);
  if (left?.length === 0) return careful;
  const schema = reprint(left);
  await differing(schema);
  return schema;
});

export const MIGRATION_HANDLERS = [compareHandler, migrateHandler, updateSchemaHandler];

/** `schema.ts` runs apart from the comparison, so that nothing that it creates or writes is compared or stored. */
async function withComparison<Value>(
  { schema, agreedSchema, renames }: MigrationRequest,
  { withDatabase }: JobContext,
  use: (compared: Compared) => Promise<Value>,
): Promise<Value> {
  const load = (text: string): Promise<MetaData> =>
    withDatabase(text, async ({ declared, failure }) => {
      if (failure) throw errorOf(failure);
      return mergeMetaData(declared);
    });
  const metadata = await load(schema);
  const agreed = agreedSchema === undefined ? null : await load(agreedSchema).catch(() => null);
  return withDatabase("", async (stored) =>
    use({ ...stored, metadata, ...(await compare(stored, metadata, agreed, renames)) }),
  );
}

function render(changes: readonly SchemaChange[], dialect: DialectName): Rendering {
  try {
    const { sql, notes } = migrationSql(changes, DIALECT_OF[dialect]);
    // The page lists the changes above the panes.
    const isListed = (line: string): boolean => changes.some(({ description }) => line.startsWith(`-- ${description}`));
    const lines = sql.split("\n").filter((line) => !isListed(line));
    return plainRendering(
      lines.join("\n").trim(),
      notes.map(({ kind, message }) => ({ kind, message })),
    );
  } catch (error) {
    return { kind: "refused", reason: (error as Error).message };
  }
}

/** `careful` keeps what it can of each declaration. `reprint` replaces those of the given tables, or of all that differ. */
async function editsFor(
  schema: string,
  { changes: all, dropped, engine, metadata }: Compared,
): Promise<{ careful: string; reprint: (tables: readonly string[] | null) => string }> {
  const changes = all.filter((change) => !isRoutine(change, dropped));
  const described = await describeDatabase(engine);
  const translator = await schemaTranslator(engine, described);
  const named = (names: readonly string[]): TableDescription[] =>
    described.filter(({ name }) => names.some((each) => each.toLowerCase() === name.toLowerCase()));
  const tablesOf = (...kinds: string[]): string[] =>
    changes.filter(({ kind }) => kinds.includes(kind)).map(({ table }) => table);
  const columnsOf = (columns: readonly { name: string }[] = []): string => columns.map(({ name }) => name).join();

  let text = schema;
  let added = named(tablesOf("dropTable", "dropView"));
  for (const gone of tablesOf("addTable", "addView").filter((name) => named([name]).length === 0)) {
    const own = columnsOf(metadata.tables.get(gone)?.node.columns);
    const renamed = added.find(({ columns }) => columnsOf(columns) === own);
    text = renamed ? renameInSchema(text, gone, renamed.name) : removeFromSchema(text, gone);
    added = added.filter((table) => table !== renamed);
  }
  const base = addToSchema(text, added, translator);

  const altered = named(tablesOf("addColumn", "dropColumn", "alterColumn"));
  let careful = addToSchema(base, altered, translator);
  for (const { name } of altered) {
    const columns = changes.flatMap(({ table, column }) => (table === name && column !== null ? [column] : []));
    careful = withColumnsOf(careful, base, name, columns);
  }
  const reprint = (tables: readonly string[] | null): string =>
    addToSchema(careful, named(tables ?? changes.map(({ table }) => table)), translator);
  return { careful: withoutNewUnusedImports(careful, schema), reprint };
}
