// Small changes to the text of a `schema.ts`, which leave the rest as its author wrote it.
// Each gives the text unchanged where the table is not declared in the usual way.
import { codeOf, findArguments } from "./schema-text.js";

const KEY = /^\s*("+|[\p{ID_Continue}$]+)\s*:/u;

/** The object in which a table's columns are declared. */
interface ColumnList {
  /** Just inside its braces. */
  readonly start: number;
  readonly end: number;
  /** Each with the space and the comments before it, and without its comma. */
  readonly entries: readonly { readonly key: string | null; readonly text: string }[];
  /** What follows the last entry, such as a comma and a line break. */
  readonly tail: string;
}

export function removeFromSchema(text: string, table: string): string {
  const found = findArguments(text, table);
  if (!found) return text;
  const code = codeOf(text);
  const start = code.slice(0, found[0]).search(/(?:export\s+)?(?:const\s+[^\s=]+\s*=\s*)?[^\s;.]+\s*\.\w+\s*$/);
  if (start === -1) return text;
  const rest = text.slice(found[1]).replace(/^;?[ \t]*\r?\n?(?:\r?\n)?/, "");
  return rest === "" ? `${text.slice(0, start).trimEnd()}\n` : text.slice(0, start) + rest;
}

/** The table keeps its variable, so that queries go on working, and the keys that refer to it follow. */
export function renameInSchema(text: string, from: string, to: string): string {
  const found = findArguments(text, from);
  if (!found) return text;
  const literal = /"+/.exec(codeOf(text).slice(found[0]))!;
  const at = found[0] + literal.index;
  const renamed = text.slice(0, at) + JSON.stringify(to) + text.slice(at + literal[0].length);
  const opening = (name: string): string => `references(${JSON.stringify(`${name}.`).slice(0, -1)}`;
  return renamed.replaceAll(opening(from), () => opening(to));
}

/**
 * `printed` with the table as `original` declares it, except for these columns, which are as `printed` has them or
 * lacks them.
 */
export function withColumnsOf(printed: string, original: string, table: string, columns: readonly string[]): string {
  const [fresh, old] = [columnList(printed, table), columnList(original, table)];
  if (!fresh || !old) return printed;
  const isChanged = ({ key }: ColumnList["entries"][number]): boolean => key !== null && columns.includes(key);
  const entries = old.entries.flatMap((entry) => {
    return isChanged(entry) ? fresh.entries.filter(({ key }) => key === entry.key) : [entry];
  });
  for (const [index, entry] of fresh.entries.entries()) {
    if (isChanged(entry) && !entries.includes(entry)) entries.splice(index, 0, entry);
  }
  const [open, close] = findArguments(original, table)!;
  const [start, end] = findArguments(printed, table)!;
  const list = entries.map(({ text }) => text).join(",") + old.tail;
  return (
    printed.slice(0, start) +
    original.slice(open, old.start) +
    list +
    original.slice(old.end, close) +
    printed.slice(end)
  );
}

function columnList(text: string, table: string): ColumnList | null {
  const found = findArguments(text, table);
  const code = codeOf(text);
  const head = found && /^\(\s*"+\s*,\s*\{/.exec(code.slice(...found));
  if (!found || !head) return null;
  const start = found[0] + head[0].length;
  const entries: ColumnList["entries"][number][] = [];
  let from = start;
  const add = (to: number): void => {
    const match = KEY.exec(code.slice(from, to));
    const at = from + (match?.[0].indexOf(match[1]!) ?? 0);
    const key = match && text.slice(at, at + match[1]!.length).replace(/^["'](.*)["']$/, "$1");
    entries.push({ key, text: text.slice(from, to) });
  };
  for (let at = start, depth = 0; at < found[1]; at++) {
    if ("([{".includes(code[at]!)) depth++;
    if (")]}".includes(code[at]!) && --depth < 0) {
      const last = from + code.slice(from, at).replace(/,?\s*$/, "").length;
      if (last > from) add(last);
      return { start, end: at, entries, tail: text.slice(last, at) };
    }
    // A comma that no key follows is the last, or stands between type arguments.
    if (code[at] === "," && depth === 0 && KEY.test(code.slice(at + 1, found[1]))) {
      add(at);
      from = at + 1;
    }
  }
  return null;
}

/** Without the names that it imports from "aludel" beyond those of `original`, where nothing uses them. */
export function withoutNewUnusedImports(text: string, original: string): string {
  const wordsOf = (source: string): string[] => codeOf(source).match(/[\p{ID_Continue}$.]+/gu) ?? [];
  const had = new Set(wordsOf(original));
  return text.replace(/^import\s*\{[^}]*\}\s*from\s*["']aludel["']/m, (statement) => {
    const used = new Set(wordsOf(text.replace(statement, "")).map((word) => word.split(".")[0]));
    return statement.replace(/, (\w+)/g, (entry, name: string) => (had.has(name) || used.has(name) ? entry : ""));
  });
}
