import { JobChannel } from "../../../state/runs/job-channel.js";
import { useWorkspace } from "../../../state/workspace/store.js";
import { namesJob, type TableNames } from "../../../protocol/names-job.js";
import { suggestionsAt } from "../../../common/sql/suggestions.js";
import { monaco } from "./setup.js";

const { Class, Field, Keyword } = monaco.languages.CompletionItemKind;
const KINDS = { table: Class, column: Field, keyword: Keyword };

let known: { schema: string; database: string; tables: Promise<TableNames[]> } | undefined;

/** Asked for once for each database and text of `schema.ts`. Without them, only keywords are offered. */
export function loadTableNames(): Promise<TableNames[]> {
  const { database, files } = useWorkspace.getState();
  const schema = files["schema.ts"];
  if (known?.schema !== schema || known.database !== database) {
    const channel = new JobChannel(namesJob);
    const answer = channel.run({ schema }).finally(() => channel.close());
    known = { schema, database, tables: answer.catch(() => null).then((tables) => tables ?? []) };
  }
  return known.tables;
}

monaco.languages.registerCompletionItemProvider("sql", {
  triggerCharacters: ["."],
  async provideCompletionItems(model, position) {
    const script = model.getValue();
    const offset = model.getOffsetAt(position);
    const { lineNumber, column } = position;
    const { startColumn } = model.getWordUntilPosition(position);
    const isInQuotes = model.getLineContent(lineNumber)[startColumn - 2] === '"';
    const range = new monaco.Range(lineNumber, startColumn, lineNumber, column);
    const found = suggestionsAt(script, offset, await loadTableNames());
    const suggestions = found.map(({ kind, name, spelling, detail }, place) => ({
      label: { label: name, description: detail },
      kind: KINDS[kind],
      insertText: isInQuotes ? name.replaceAll('"', '""') : spelling,
      sortText: String(place).padStart(6, "0"),
      range,
    }));
    return { suggestions };
  },
});
