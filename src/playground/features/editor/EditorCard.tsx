import "./editor.css";
import { TextAlignStart } from "lucide-react";
import { Tabs } from "radix-ui";
import type { ReactNode } from "react";

import { RunControls } from "./RunControls.js";
import { FILE_NAMES, type FileName } from "../../state/workspace/format.js";
import { CodeEditor } from "./CodeEditor.js";
import { formatOpenFile } from "./text/format.js";
import { Problems } from "./Problems.js";
import { WrittenFor } from "./WrittenFor.js";
import { FORMAT_KEYS, showFile, useEditor } from "../../state/workspace/editor.js";

export function EditorCard(): ReactNode {
  const file = useEditor((editor) => editor.file);
  return (
    <Tabs.Root className="card" value={file} onValueChange={(next) => showFile(next as FileName)}>
      <div className="bar editor-bar">
        <Tabs.List className="tabs" aria-label="Files">
          {FILE_NAMES.map((name) => (
            <Tabs.Trigger className="tab" key={name} value={name}>
              {name}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        <span className="spacer" />
        <RunControls />
      </div>
      {/* One panel for all tabs, so that the editor and its undo history outlive a switch. */}
      <Tabs.Content className="fill editor-panel" value={file} tabIndex={-1}>
        {file === "query.sql" && <WrittenFor />}
        <CodeEditor />
        <button className="button format-button" title={`Format (${FORMAT_KEYS})`} onClick={formatOpenFile}>
          <TextAlignStart />
          Format
        </button>
      </Tabs.Content>
      <Problems />
    </Tabs.Root>
  );
}
