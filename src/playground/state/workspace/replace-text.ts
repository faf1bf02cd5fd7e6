import { showToast } from "../../ui/toasts.js";
import { showFile } from "./editor.js";
import type { FileName, Workspace } from "./format.js";
import { changeWorkspace, useWorkspace, workspaceHandle } from "./store.js";

interface Replacement {
  readonly files: Partial<Workspace["files"]>;
  /** The file to show afterwards. */
  readonly shown: FileName;
  /** What the reader is told, beside Undo. */
  readonly news: string;
}

/** Writes over files on the reader's behalf. Undo brings their text back, and leaves the other files as they are then. */
export function replaceText({ files, shown, news }: Replacement): void {
  const before = useWorkspace.getState();
  const earlier = Object.fromEntries(Object.keys(files).map((name) => [name, before.files[name as FileName]]));
  const write = (texts: Replacement["files"]): void =>
    changeWorkspace({ files: { ...useWorkspace.getState().files, ...texts }, edited: true });
  write(files);
  showFile(shown);
  showToast(news, { label: "Undo", run: () => write(earlier), workspace: workspaceHandle() });
}
