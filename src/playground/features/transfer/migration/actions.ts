import { migrateJob, updateSchemaJob, type Differences } from "../../../protocol/migration-jobs.js";
import { migrationRequest } from "../../../state/migration/differences.js";
import { databaseFile, loadOwnData, replaceDatabase } from "../../../state/workspace/database.js";
import { useEditor } from "../../../state/workspace/editor.js";
import { factsOf, type Workspace } from "../../../state/workspace/format.js";
import { replaceText } from "../../../state/workspace/replace-text.js";
import { useWorkspace } from "../../../state/workspace/store.js";
import { plural } from "../../../ui/format.js";
import { notify } from "../../../ui/notices.js";
import { offerUndo } from "../keeping.js";
import { runLongJob } from "../long-job.js";

/** Changes the stored database to what `schema.ts` says. */
export async function applyMigration({ changes }: Differences): Promise<void> {
  const before = useWorkspace.getState();
  const request = { ...migrationRequest(), seen: changes.map(({ description }) => description) };
  try {
    const earlier = await loadOwnData();
    checkUnchanged(before);
    const database = await runLongJob("Migrating the database…", migrateJob, request);
    if (!database) return;
    checkUnchanged(before);
    const agreedSchema = before.agreedSchema === undefined ? undefined : request.schema;
    replaceDatabase(databaseFile(database), { dropped: undefined, agreedSchema });
    await offerUndo(
      `The database was migrated, with ${plural(changes.length, "change")}.`,
      () => replaceDatabase(earlier, factsOf(before)),
      "The migration lasts only while this tab is open, because it could not be saved.",
    );
  } catch (error) {
    notify(`The database was left as it is. ${(error as Error).message}`);
  }
}

/** Changes `schema.ts` to what the stored database has. */
export async function updateSchema(): Promise<void> {
  const before = useWorkspace.getState();
  try {
    const schema = await runLongJob("Reading the database…", updateSchemaJob, migrationRequest());
    if (schema === null) return;
    checkUnchanged(before);
    const shown = useEditor.getState().file;
    replaceText({ files: { "schema.ts": schema }, shown, news: "schema.ts was updated from the database." });
  } catch (error) {
    notify(`schema.ts was left as it is. ${(error as Error).message}`);
  }
}

function checkUnchanged(before: Workspace): void {
  const { id, database, files } = useWorkspace.getState();
  if (id === before.id && database === before.database && files["schema.ts"] === before.files["schema.ts"]) return;
  throw new Error("The workspace changed in the meantime.");
}
