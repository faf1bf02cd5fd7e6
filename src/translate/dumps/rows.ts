import { readCopyRows } from "../../syntax/copy-rows.js";
import type { Grammar } from "../../syntax/parser/grammar.js";
import { ScriptReader } from "../../syntax/parser/script-reader.js";
import type { Expression } from "../../syntax/tree/index.js";
import type { Reading } from "../reading.js";
import type { Dump, RowBlock } from "./dump.js";
import type { Settings } from "./rules.js";

/** A value of an INSERT, or a field of a COPY. */
export type Cell = Expression | string | null;

export function grammarWith({ grammar }: Reading, { backslashEscapes }: Settings): Grammar {
  return { ...grammar, lexicalRules: { ...grammar.lexicalRules, backslashEscapes } };
}

/** One row at a time, with where it starts. */
export function* rowsOf({ text, reading }: Dump, { source, settings }: RowBlock): Generator<[readonly Cell[], number]> {
  if (!Array.isArray(source)) return yield* readCopyRows(text, source);
  const script = new ScriptReader(text, grammarWith(reading, settings));
  for (const offset of source) yield* script.rowsAt(offset);
}
