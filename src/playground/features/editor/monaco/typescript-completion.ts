// Takes the place of Monaco's own completion, which imports nothing and lists every interface of the browser.
import {
  getTypeScriptWorker,
  typescriptDefaults,
  type TypeScriptWorker,
} from "monaco-editor/languages/features/typescript/register";
import * as monaco from "monaco-editor/editor";
import { addImport, importsIn } from "../../../../snippet/index.js";

/** The parts of TypeScript's answers that are used here. */
interface Entry {
  readonly name: string;
  readonly kind: string;
  readonly sortText: string;
  readonly replacementSpan?: { readonly start: number; readonly length: number };
}
interface Completions {
  readonly entries: readonly Entry[];

  readonly isMemberCompletion: boolean;
}
type Parts = readonly { readonly text: string }[];
interface Details {
  readonly displayParts?: Parts;
  readonly documentation?: Parts;
  readonly tags?: readonly { readonly name: string; readonly text?: Parts }[];
}

interface Item extends monaco.languages.CompletionItem {
  /** Where TypeScript can be asked about it. */
  readonly origin: { readonly file: string; readonly offset: number; readonly name: string };
}

/** In the order in which they are offered. */
const MODULES = ["./schema", "aludel", "playground", "aludel/orm", "aludel/translate", "aludel/migrate"];
/** All that schema.ts and the tutorial's examples are offered. */
const LIBRARY_MODULES = ["aludel", "aludel/orm", "aludel/translate", "aludel/migrate"];
/** A file of empty imports. What could stand in each pair of braces is what that module exports. */
const EXPORTS_FILE = "file:///exports.ts";
const EXPORTS_TEXT = MODULES.map((specifier) => `import {} from "${specifier}";`).join("\n");
/** The browser's globals that work in the sandbox, and that a snippet has a use for. */
const USABLE = new Set(
  `console setTimeout clearTimeout setInterval clearInterval queueMicrotask structuredClone performance crypto atob btoa
  TextEncoder TextDecoder URL URLSearchParams Blob AbortController AbortSignal`.split(/\s+/),
);
/** TypeScript ranks globals and keywords from here on. */
const GLOBAL_RANK = "15";

const { CompletionItemKind: Kind } = monaco.languages;
const KINDS: Readonly<Record<string, monaco.languages.CompletionItemKind>> = {
  keyword: Kind.Keyword,
  function: Kind.Function,
  method: Kind.Method,
  property: Kind.Field,
  getter: Kind.Field,
  class: Kind.Class,
  interface: Kind.Interface,
  type: Kind.Interface,
  string: Kind.Constant,
};

let browserNames: Promise<Set<string>> | undefined;
const libraryExports = new Map<string, Promise<readonly Entry[]>>();

export function completeTypeScript(): void {
  typescriptDefaults.addExtraLib(EXPORTS_TEXT, EXPORTS_FILE);
  monaco.languages.registerCompletionItemProvider("typescript", {
    triggerCharacters: ["."],
    provideCompletionItems,
    resolveCompletionItem,
  });
}

async function provideCompletionItems(
  model: monaco.editor.ITextModel,
  position: monaco.Position,
): Promise<monaco.languages.CompletionList> {
  const source = model.getValue();
  const file = model.uri.toString();
  const offset = model.getOffsetAt(position);
  const { startColumn } = model.getWordUntilPosition(position);
  const word = new monaco.Range(position.lineNumber, startColumn, position.lineNumber, position.column);
  const rangeOf = (start: number, end: number): monaco.Range =>
    monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));

  const worker = await (await getTypeScriptWorker())(model.uri);
  const found: Completions | undefined = await worker.getCompletionsAtPosition(file, offset);
  if (!found) return { suggestions: [] };
  // Keywords and globals are listed wherever any name could stand.
  const takesAnyName = !found.isMemberCompletion && found.entries.some(({ name }) => name === "Promise");
  const hidden = takesAnyName ? await (browserNames ??= namesOfBrowser(worker)) : new Set();
  const specifiers = takesAnyName ? modulesFor(model.uri.path) : [];
  const exported = await Promise.all(specifiers.map((specifier) => exportsOf(specifier, worker)));
  if (model.isDisposed()) return { suggestions: [] };

  const inScope = found.entries.filter(({ name, sortText }) => sortText < GLOBAL_RANK || !hidden.has(name));
  const suggestions = inScope.map(({ name, kind, sortText, replacementSpan: span }): Item => ({
    label: name,
    insertText: name,
    kind: KINDS[kind] ?? Kind.Variable,
    sortText: `${sortText < GLOBAL_RANK ? 0 : 3} ${sortText} ${name}`,
    range: span ? rangeOf(span.start, span.start + span.length) : word,
    origin: { file, offset, name },
  }));

  const taken = new Set(inScope.map(({ name }) => name));
  const imports = importsIn(source);
  const importer = (name: string, specifier: string): monaco.editor.ISingleEditOperation[] =>
    addImport(source, name, specifier, imports).map(({ start, end, text }) => ({ range: rangeOf(start, end), text }));
  for (const [index, specifier] of specifiers.entries()) {
    for (const { name, kind } of exported[index]!.filter((entry) => !taken.has(entry.name))) {
      taken.add(name);
      suggestions.push({
        label: { label: name, description: specifier },
        insertText: name,
        kind: KINDS[kind] ?? Kind.Variable,
        sortText: `${/^\p{Lu}/u.test(name) ? 2 : 1} ${index} ${name}`,
        range: word,
        additionalTextEdits: importer(name, specifier),
        origin: { file: EXPORTS_FILE, offset: offsetOf(specifier), name },
      });
    }
  }
  return { suggestions };
}

async function resolveCompletionItem(item: monaco.languages.CompletionItem): Promise<monaco.languages.CompletionItem> {
  const { file, offset, name } = (item as Item).origin;
  const worker = await (await getTypeScriptWorker())();
  const details: Details | undefined = await worker.getCompletionEntryDetails(file, offset, name);
  const join = (parts: Parts = []): string => parts.map(({ text }) => text).join("");
  const examples = details?.tags
    ?.filter((tag) => tag.name === "example")
    .map((tag) => `\`\`\`ts\n${join(tag.text)}\n\`\`\``);
  const value = [join(details?.documentation), ...(examples ?? [])].join("\n\n");
  return Object.assign(item, { detail: join(details?.displayParts), documentation: { value } });
}

function modulesFor(path: string): string[] {
  return path === "/query.ts" ? MODULES : LIBRARY_MODULES;
}

function offsetOf(specifier: string): number {
  return EXPORTS_TEXT.indexOf(`} from "${specifier}"`);
}

function exportsOf(specifier: string, worker: TypeScriptWorker): Promise<readonly Entry[]> {
  const ask = async (): Promise<readonly Entry[]> => {
    const found: Completions | undefined = await worker.getCompletionsAtPosition(EXPORTS_FILE, offsetOf(specifier));
    return found?.entries.filter(({ kind }) => kind !== "keyword") ?? [];
  };
  if (specifier.startsWith(".")) return ask();
  if (!libraryExports.has(specifier)) libraryExports.set(specifier, ask());
  return libraryExports.get(specifier)!;
}

async function namesOfBrowser(worker: TypeScriptWorker): Promise<Set<string>> {
  const declarations = (await worker.getScriptText("lib.webworker.d.ts")) ?? "";
  const names = Array.from(declarations.matchAll(/^(?:declare \w+|interface|type) (\w+)/gm), ([, name = ""]) => name);
  return new Set(names.filter((name) => !USABLE.has(name)));
}
