import { create } from "zustand";
import { SAMPLE_SCHEMA, SAMPLE_SQL } from "../../common/sample-schema.js";
import { BUILT_IN_DATABASE, type RunOn, type WrittenFor } from "../../protocol/databases.js";
import { factsOf, FORMAT_VERSION, randomId, type FileName, type Saved, type View } from "./format.js";
import type { Workspace, WorkspaceContent } from "./format.js";
import { freeName } from "./names.js";
import { forgetWorkspaces, heldDatabases, releaseDatabases, saveChange, saveView, useSaved } from "./saver.js";
import { rememberInHistory } from "./tab-history.js";

export type { WorkspaceContent };

/** The open workspace. Every change is in the journal before any subscriber hears of it. */
export const useWorkspace = create<Workspace>(() => draft({ name: "", query: "" }));

/** Where this tab stands in the open workspace's history. */
let position = startWriting(null);
let handle = { id: "" };

/** Stands for the open workspace after others have been opened. Its `id` follows the workspace into a copy. */
export function workspaceHandle(): { readonly id: string } {
  return handle;
}

export function editFile(file: FileName, text: string): void {
  const { files } = useWorkspace.getState();
  if (files[file] !== text) changeWorkspace({ files: { ...files, [file]: text }, edited: true });
}

export function setRunOn(runOn: RunOn): void {
  changeView({ runOn });
}

/** A change, and not a view: the same text means something else on another database. */
export function setWrittenFor(writtenFor: WrittenFor): void {
  changeWorkspace({ writtenFor, edited: true });
}

export function changeView(view: Partial<View>): void {
  const workspace = { ...useWorkspace.getState(), ...view };
  saveView({ version: FORMAT_VERSION, workspace, ...position });
  show(workspace);
}

export function changeWorkspace(change: Partial<Workspace>): void {
  const workspace = { ...useWorkspace.getState(), ...change, savedAt: Date.now() };
  position = { ...position, revision: { ...position.revision, count: position.revision.count + 1 } };
  saveChange({ version: FORMAT_VERSION, workspace, ...position }, continueInCopy);
  show(workspace);
}

/** Opens content beside the reader's own work, never over it. With `keep` it is kept without being edited first. */
export function openNewWorkspace(content: WorkspaceContent, { keep = false } = {}): void {
  const earlier = new Set(useSaved.getState().all.map(({ workspace }) => workspace.id));
  forgetWorkspaces(({ workspace }) => !workspace.edited && earlier.has(workspace.id));
  openAsNew({ ...draft(content), edited: keep });
}

/** Stores a workspace under a new id and a name that no other has, and opens it. */
export function openAsNew(workspace: Workspace, nameEnding = ""): void {
  const taken = new Set(useSaved.getState().all.map((saved) => saved.workspace.name));
  position = startWriting(null);
  handle = { id: randomId() };
  changeWorkspace({ ...workspace, id: handle.id, name: freeName(workspace.name, taken, nameEnding) });
}

export function openWorkspace({ workspace, revision }: Saved, view?: View): void {
  position = startWriting(revision);
  handle = { id: workspace.id };
  show({ ...workspace, ...view });
}

/** Gives the key by which a workspace can name this SQLite file. It is stored with the first one that does. */
export function holdDatabase(data: Blob): string {
  const key = randomId();
  heldDatabases.set(key, data);
  return key;
}

function startWriting(base: Saved["base"]): Pick<Saved, "revision" | "base"> {
  return { revision: { writer: randomId(), count: 0 }, base };
}

function continueInCopy({ workspace: { id, name }, revision }: Saved): void {
  if (revision.writer !== position.revision.writer) return;
  handle.id = id;
  changeWorkspace({ id, name });
}

function show(workspace: Workspace): void {
  rememberInHistory(workspace);
  releaseDatabases(workspace.database);
  useWorkspace.setState(workspace, true);
}

function draft(content: WorkspaceContent): Workspace {
  const { name, query, schema = SAMPLE_SCHEMA, entry = "query.ts", runOn = BUILT_IN_DATABASE, data } = content;
  const writtenFor = content.writtenFor ?? "detect";
  const origin = content.database ?? "sample";
  const sql = content.sql ?? (origin === "sample" ? SAMPLE_SQL : "");
  const files = { "query.ts": query, "schema.ts": schema, "query.sql": sql };
  const database = data ? holdDatabase(data) : origin;
  return {
    id: "",
    name,
    files,
    entry,
    runOn,
    writtenFor,
    origin,
    database,
    ...factsOf(content),
    edited: false,
    savedAt: 0,
  };
}
