// One import, from the choice of a file to its place in a workspace.
import { create } from "zustand";
import { checkFileSize, mergeChoices, type Choices, type Progress } from "../../../files/index.js";
import { JobChannel } from "../../state/runs/job-channel.js";
import { openWorkspaceFile } from "../../state/workspace/actions.js";
import { ARCHIVE_EXTENSION } from "../../state/workspace/archive.js";
import { randomId } from "../../state/workspace/format.js";
import { useWorkspace } from "../../state/workspace/store.js";
import { finishImport } from "./finish-import.js";
import { importJob, type ImportRequest, type Previewed, type Source } from "../../protocol/transfer-jobs.js";

export interface ImportState {
  readonly isOpen: boolean;
  readonly source: Source | null;
  /** Files that were given together with this one, and come next. */
  readonly queue: readonly File[];
  readonly choices: Choices;
  /** Null leaves it to the format. */
  readonly destination: "open" | "new" | null;
  readonly previewed: Previewed | null;
  /** What the worker is doing. */
  readonly step: ImportRequest["step"] | null;
  readonly progress: Progress | null;
  readonly error: string | null;
}

const CLOSED: ImportState = {
  isOpen: false,
  source: null,
  queue: [],
  choices: {},
  destination: null,
  previewed: null,
  step: null,
  progress: null,
  error: null,
};

export const useImport = create<ImportState>(() => CLOSED);

const channel = new JobChannel(importJob);

export function openImport(): void {
  channel.close();
  useImport.setState({ ...CLOSED, isOpen: true });
}

/** Ends the worker, and with it whatever it had stored so far. */
export function closeImport(): void {
  channel.close();
  useImport.setState(CLOSED);
}

export function importFiles([file, ...queue]: readonly File[]): void {
  if (!file) return;
  if (file.name.toLowerCase().endsWith(ARCHIVE_EXTENSION)) {
    closeImport();
    void openWorkspaceFile(file).then(() => importFiles(queue));
  } else {
    begin(file.name, file, queue);
  }
}

export function importText(text: string): void {
  begin("", text, []);
}

export function choose(later: Choices): void {
  const { choices } = useImport.getState();
  // A column's choices go by its place, which means nothing once the file is cut another way.
  // Nothing that was chosen for one sheet holds for another.
  const cutsAnew = ["format", "delimiter", "list"].some((key) => key in later);
  const kept = "sheet" in later ? {} : cutsAnew ? { ...choices, columns: {} } : choices;
  useImport.setState({ choices: mergeChoices(kept, later) });
  void work("preview");
}

/** A SQLite file is a database already, so it opens as one. */
export function goesIntoNewWorkspace({ destination, previewed }: ImportState): boolean {
  return destination === null ? previewed?.preview.format === "sqlite" : destination === "new";
}

/** What becomes of the tables that the workspace has already. Only an empty one is filled without asking. */
export function clashChoice(state: ImportState): Choices["ifExists"] {
  const { choices, previewed } = state;
  if (!previewed?.clashes.length || goesIntoNewWorkspace(state)) return undefined;
  const isEmpty = previewed.preview.editable && previewed.clashes.every((clash) => clash.isEmpty);
  return choices.ifExists ?? (isEmpty ? "append" : "fail");
}

export async function work(step: ImportRequest["step"]): Promise<void> {
  const state = useImport.getState();
  const { source, queue } = state;
  if (!source) return;
  const intoNewWorkspace = goesIntoNewWorkspace(state);
  const choices = { ...state.choices, ifExists: clashChoice(state) };
  const { id, database, files } = useWorkspace.getState();
  useImport.setState({ step, progress: null, error: null });
  try {
    const request = { step, source, choices, intoNewWorkspace, schema: files["schema.ts"] };
    const result = await channel.run(request, (progress) => useImport.setState({ progress }));
    if (result?.kind === "preview") useImport.setState({ previewed: result, step: null });
    if (result?.kind !== "stored") return;
    const now = useWorkspace.getState();
    if (now.id !== id || now.database !== database) throw new Error("The workspace changed in the meantime.");
    const mayDestroy = choices.ifExists !== undefined || state.previewed?.preview.format === "sql";
    await finishImport(result, source, { intoNewWorkspace, mayDestroy });
    closeImport();
    importFiles(queue);
  } catch (error) {
    const { message } = error as Error;
    useImport.setState({ step: null, error: step === "store" ? `Nothing was imported. ${message}` : message });
  }
}

function begin(name: string, content: Source["content"], queue: readonly File[]): void {
  openImport();
  try {
    checkFileSize(typeof content === "string" ? content.length : content.size);
  } catch (error) {
    return useImport.setState({ error: (error as Error).message });
  }
  useImport.setState({ source: { id: randomId(), name, content }, queue });
  void work("preview");
}
