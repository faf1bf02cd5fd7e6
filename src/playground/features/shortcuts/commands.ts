// The shortcuts that work anywhere in the page. The list that the reader sees is made from these.
import { flushSync } from "react-dom";
import { create } from "zustand";
import { OUTPUT_TABS, toggleEnlarged, useOutput, type OutputTab } from "../../state/output.js";
import { runNow, stopRunning } from "../../state/runs/controller.js";
import { MODIFIER, PAGE_MODIFIER, type Chord } from "./keys.js";

export interface Command extends Chord {
  readonly title: string;
  readonly run: () => void;
  /** True where the code editor has a binding of its own for these keys. */
  readonly yieldsToEditor?: boolean;
}

export const useShortcutList = create<{ open: boolean }>(() => ({ open: false }));

const EDITOR = ".monaco-editor [role=textbox], .plain-editor";
const OUTPUT = ".output [role=tab][aria-selected=true]";
const AREAS = [EDITOR, ".code-pane .pane-body", ".panes .pane-body", OUTPUT];

export const COMMANDS: readonly Command[] = [
  { title: "Run again", held: MODIFIER, key: "Enter", run: runNow, yieldsToEditor: true },
  { title: "Stop", held: PAGE_MODIFIER, key: "X", run: stopRunning },
  { title: "Go to the next area", key: "F6", run: () => moveFocus(1) },
  { title: "Go to the previous area", held: "Shift", key: "F6", run: () => moveFocus(-1) },
  { title: "Go to the editor", held: PAGE_MODIFIER, key: "0", run: () => find(EDITOR)?.focus() },
  ...OUTPUT_TABS.map((tab, index) => {
    return { title: `Open ${tab}`, held: PAGE_MODIFIER, key: String(index + 1), run: () => openTab(tab) };
  }),
  { title: "Enlarge or shrink the output", held: PAGE_MODIFIER, key: "M", run: toggleEnlarged },
  { title: "Show this list", held: PAGE_MODIFIER, key: "/", run: () => useShortcutList.setState({ open: true }) },
];

function find(selector: string): HTMLElement | undefined {
  return [...document.querySelectorAll<HTMLElement>(selector)].find((element) => element.offsetParent !== null);
}

function moveFocus(step: 1 | -1): void {
  const areas = AREAS.flatMap((selector) => find(selector) ?? []);
  const current = areas.findIndex((area) => area.closest(".card")?.contains(document.activeElement));
  const next = current < 0 && step < 0 ? -1 : (current + step) % areas.length;
  areas.at(next)?.focus();
}

/** Someone who is typing keeps their place. Anyone else may have been inside the tab that closes. */
function openTab(tab: OutputTab): void {
  flushSync(() => useOutput.setState({ tab }));
  if (!document.activeElement?.matches(EDITOR)) find(OUTPUT)?.focus();
}
