import { withSqlAdded } from "../../common/sql/script.js";
import { BUILT_IN_DATABASE, DATABASES, type DialectName, DIALECTS, LEXICAL_RULES } from "../../protocol/databases.js";
import { useMigration } from "../../state/migration/differences.js";
import { showToast } from "../../ui/toasts.js";
import { showFile } from "../../state/workspace/editor.js";
import { revealResults } from "../../state/output.js";
import { useRuns } from "../../state/runs/store.js";
import { plural } from "../../ui/format.js";
import { notify } from "../../ui/notices.js";
import { databaseFile, loadOwnData, replaceDatabase } from "../../state/workspace/database.js";
import { whenSaved } from "../../state/workspace/saver.js";
import { editFile, openNewWorkspace, useWorkspace, workspaceHandle } from "../../state/workspace/store.js";
import type { Source, Stored } from "../../protocol/transfer-jobs.js";
import { offerUndo } from "./keeping.js";

interface Placement {
  readonly intoNewWorkspace: boolean;
  /** True where the import may have dropped or changed what was there. */
  readonly mayDestroy: boolean;
}

/** Puts an import's database and declarations into a workspace in one change, and tells the reader. */
export async function finishImport(stored: Stored, source: Source, placement: Placement): Promise<void> {
  const { schema, tables, rowCount } = stored;
  const data = databaseFile(stored.database);
  const [table] = tables;
  const place = tables.length === 1 ? `“${table}”` : plural(tables.length, "table");
  const news = `Imported ${plural(rowCount, "row")}${table === undefined ? "" : ` into ${place}`}.`;
  const { files, agreedSchema } = useWorkspace.getState();
  const earlier = placement.mayDestroy ? await loadOwnData() : undefined;

  if (placement.intoNewWorkspace) {
    const name = source.name.replace(/\.\w+$/, "") || "Pasted data";
    const sql = table === undefined ? "" : firstRowsOf(table);
    const texts = { query: firstQuery(schema), schema, sql };
    openNewWorkspace({ name, ...texts, database: "empty", data, agreedSchema: schema }, { keep: true });
  } else {
    // Differences that the reader has yet to settle must not pass for agreed.
    const { differences, isCurrent } = useMigration.getState();
    const agreed = differences || !isCurrent ? agreedSchema : schema;
    replaceDatabase(data, { files: { ...files, "schema.ts": schema }, agreedSchema: agreed });
  }
  const workspace = workspaceHandle();
  await whenSaved();
  // The preview has shown the other warnings. This one is about data that is missing without a trace.
  for (const warning of stored.warnings.filter((text) => text.includes("-wal"))) notify(warning);

  if (placement.intoNewWorkspace) showToast(news);
  else if (placement.mayDestroy) await offerUndo(news, () => undo(earlier, schema, files["schema.ts"], agreedSchema));
  else if (table === undefined) showToast(news);
  else showToast(news, { label: "Show the rows", run: () => showRows(table), workspace });
}

function undo(data: Blob | undefined, writtenSchema: string, earlierSchema: string, agreedSchema?: string): void {
  const { files } = useWorkspace.getState();
  const isUntouched = files["schema.ts"] === writtenSchema;
  replaceDatabase(
    data,
    isUntouched ? { files: { ...files, "schema.ts": earlierSchema }, agreedSchema } : { agreedSchema },
  );
}

function firstRowsOf(table: string, dialect: DialectName = BUILT_IN_DATABASE): string {
  const quote = LEXICAL_RULES[dialect].nameQuotes.includes('"') ? '"' : "`";
  // Not every dialect has LIMIT, and the grid has a limit of its own.
  const limit = DATABASES.some((name) => name === dialect) ? " LIMIT 100" : "";
  return `SELECT * FROM ${quote}${table.replaceAll(quote, quote + quote)}${quote}${limit};\n`;
}

function firstQuery(schema: string): string {
  const [, variable] = /^export const (\S+) = metadata\.table/m.exec(schema) ?? [];
  const imports = 'import { select } from "aludel";\n';
  if (!variable) return imports;
  return `${imports}import { ${variable} } from "./schema";\n\nselect(${variable}).limit(100);\n`;
}

function showRows(table: string): void {
  const { files, writtenFor } = useWorkspace.getState();
  const dialect = DIALECTS.find((name) => name === writtenFor);
  editFile("query.sql", withSqlAdded(files["query.sql"], firstRowsOf(table, dialect)));
  showFile("query.sql");
  useRuns.setState({ cursorLine: null, picked: null });
  revealResults();
}
