import { databasesOf } from "../../../state/runs/selection.js";
import { useRuns } from "../../../state/runs/store.js";
import { notify } from "../../../ui/notices.js";
import { editFile, useWorkspace } from "../../../state/workspace/store.js";
import { useEditor } from "../../../state/workspace/editor.js";

/** Tidies the file on show. The formatters are large, so each is fetched when it is first wanted. */
export async function formatOpenFile(): Promise<void> {
  const { file } = useEditor.getState();
  const { id, files, runOn } = useWorkspace.getState();
  const text = files[file];
  const [database] = databasesOf(runOn);
  const dialect = useRuns.getState()[database].latest?.reading?.from ?? database;
  try {
    const tidy =
      file === "query.sql"
        ? (await import("./format-sql.js")).formatSql(text, dialect)
        : await (await import("./format-typescript.js")).formatTypeScript(text);
    const now = useWorkspace.getState();
    // What was typed in the meantime must not be lost.
    if (now.id === id && now.files[file] === text) editFile(file, tidy);
  } catch (error) {
    notify(`${file} could not be formatted, and is unchanged. ${String((error as Error).message).split("\n", 1)[0]}`);
  }
}
