// Monaco, taught the library's types. Import it only dynamically: it is the largest part of the page.
// oxlint-disable import/default -- Vite gives each `?worker` import its default export.
import * as monaco from "monaco-editor/editor";
import EditorWorker from "monaco-editor/editor/editor.worker?worker";
import "monaco-editor/features/register.all";
import "monaco-editor/languages/definitions/sql/register";
import "monaco-editor/languages/definitions/typescript/register";
import * as typescript from "monaco-editor/languages/features/typescript/register";
import TypeScriptWorker from "monaco-editor/languages/features/typescript/ts.worker?worker";
import { useTheme } from "../../../state/theme.js";
import { THEMES } from "./themes.js";
import { completeTypeScript } from "./typescript-completion.js";
import { colourNamesInAnyScript } from "./unicode-names.js";

const LIBRARY_TYPES = import.meta.glob<string>(["/dist/**/*.d.ts", "!/dist/{site,snippet,files,cli}/**"], {
  query: "?raw",
  import: "default",
  eager: true,
});

const PLAYGROUND_TYPES = `import type { Engine } from "aludel";
/** The engine of the database chosen under "Run on". Every run starts from the same stored rows. */
export declare const engine: Engine;`;

self.MonacoEnvironment = {
  getWorker: (_id, label) => (label === "typescript" ? new TypeScriptWorker() : new EditorWorker()),
};

typescript.typescriptDefaults.setCompilerOptions({
  target: typescript.ScriptTarget.ESNext,
  module: typescript.ModuleKind.ESNext,
  moduleResolution: typescript.ModuleResolutionKind.NodeJs,
  // Every file is a module, so that top-level await needs no import. Monaco has no name for this value.
  moduleDetection: 3,
  lib: ["lib.esnext.d.ts", "lib.webworker.d.ts"],
  strict: true,
  useDefineForClassFields: true,
  allowNonTsExtensions: true,
  allowImportingTsExtensions: true,
  noEmit: true,
  skipLibCheck: true,
});
// A file is then checked whenever its tab opens, which the other file's changes call for.
typescript.typescriptDefaults.setDiagnosticsOptions({ onlyVisible: true });
typescript.typescriptDefaults.setEagerModelSync(true);
typescript.typescriptDefaults.setExtraLibs([
  { filePath: "file:///node_modules/playground/index.d.ts", content: PLAYGROUND_TYPES },
  ...Object.entries(LIBRARY_TYPES).map(([path, content]) => {
    return { filePath: path.replace("/dist/", "file:///node_modules/aludel/"), content };
  }),
]);

// The page has a completion and a formatter of its own.
typescript.typescriptDefaults.setModeConfiguration({
  ...typescript.typescriptDefaults.modeConfiguration,
  completionItems: false,
  documentRangeFormattingEdits: false,
});
completeTypeScript();
colourNamesInAnyScript();
for (const [name, theme] of Object.entries(THEMES)) monaco.editor.defineTheme(`aludel-${name}`, theme);
const applyTheme = (): void => monaco.editor.setTheme(`aludel-${useTheme.getState().theme}`);
useTheme.subscribe(applyTheme);
applyTheme();
void document.fonts.ready.then(() => monaco.editor.remeasureFonts());

// Monaco keeps two empty alerts in the page. As live regions they speak the same, and an alert stays an error.
monaco.editor.onDidCreateEditor(() => {
  queueMicrotask(() => {
    for (const element of document.querySelectorAll(".monaco-alert")) {
      element.removeAttribute("role");
      element.setAttribute("aria-live", "assertive");
    }
  });
});

/** How every editor of the page looks and behaves. */
export const EDITOR_OPTIONS: monaco.editor.IStandaloneEditorConstructionOptions = {
  automaticLayout: true,
  fontFamily: '"JetBrains Mono Variable", ui-monospace, monospace',
  fontSize: 12,
  lineHeight: 20,
  padding: { top: 12, bottom: 12 },
  lineNumbersMinChars: 3,
  lineDecorationsWidth: 12,
  folding: false,
  // Faded code would be too faint to read.
  showUnused: false,
  // A name in Cyrillic or Greek is no disguise. Invisible characters are still pointed out.
  unicodeHighlight: { ambiguousCharacters: false },
  minimap: { enabled: false },
  stickyScroll: { enabled: false },
  guides: { indentation: false },
  overviewRulerLanes: 0,
  scrollBeyondLastLine: false,
  scrollbar: { verticalScrollbarSize: 8, useShadows: false, alwaysConsumeMouseWheel: false },
  renderLineHighlightOnlyWhenFocus: true,
  wordWrap: "on",
  wrappingIndent: "indent",
  fixedOverflowWidgets: true,
};

export { monaco };
