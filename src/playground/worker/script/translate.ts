// From the text of `query.sql` to its statements and their TypeScript.
import type { MetaData } from "../../../index.js";
import { positionsIn, READINGS, SqlSyntaxError, translateScript } from "../../../internal-translate.js";
import { spanOfLine } from "../../../snippet/index.js";
import type { DialectName } from "../../protocol/databases.js";
import type { Reading } from "../../protocol/messages.js";
import { splitIntoParts, type Part } from "./parts.js";

/** Each statement that cannot be read costs another pass over the script. */
const MOST_PASSES = 20;

/** The tables that a translation may use. */
export interface KnownTables {
  readonly metadata: MetaData;
  /** The names under which `schema.ts` exports them, by their keys in `metadata`. */
  readonly variables: ReadonlyMap<string, string>;
}

export interface Translation extends Pick<Reading, "code" | "noCodeBecause"> {
  readonly parts: readonly Part[];
}

/** A statement that the parser cannot read may still be one that its database runs, so the others are translated without it. */
export function translate(script: string, from: DialectName, tables: KnownTables): Translation {
  const written = splitIntoParts(script, from);
  const unread = new Map<Part, Error>();
  let text = script;
  for (let pass = 1; ; pass++) {
    try {
      const translated = translateScript(text, READINGS[from], tables);
      const parts = [...unread].map(([part, error]): Part => ({ ...part, translation: error }));
      const positionOf = positionsIn(script);
      let step = 0;
      for (const { start, end, statements, notes } of translated.parts) {
        while ((written[step]?.start ?? Infinity) <= start) step++;
        const shown = notes.map(({ kind, message, line, column }) => ({ kind, message, place: { line, column } }));
        const translation = { statements, notes: shown };
        parts.push({ sql: script.slice(start, end), start, line: positionOf(start).line, step, translation });
      }
      parts.sort((a, b) => a.start - b.start);
      const [error] = unread.values();
      return { parts, ...(error ? noCode(error) : codeOf(translated)) };
    } catch (thrown) {
      const error = thrown instanceof Error ? thrown : new Error(String(thrown));
      const part = error instanceof SqlSyntaxError ? partAt(written, offsetOf(error, script)) : undefined;
      if (!part || unread.has(part) || pass === MOST_PASSES) {
        return {
          parts: written.map((each) => ({ ...each, translation: unread.get(each) ?? error })),
          ...noCode(error),
        };
      }
      unread.set(part, error);
      text = text.slice(0, part.start) + part.sql.replace(/[^\r\n]/g, " ") + text.slice(part.start + part.sql.length);
    }
  }
}

export function offsetOf({ span, line, column }: SqlSyntaxError, script: string): number {
  return span?.start ?? spanOfLine(script, line).start + column - 1;
}

function partAt(parts: readonly Part[], offset: number): Part | undefined {
  return parts.findLast(({ start }) => start <= offset);
}

function codeOf(translated: { readonly code: string }): Omit<Translation, "parts"> {
  try {
    return { code: translated.code };
  } catch (error) {
    return noCode(error as Error);
  }
}

function noCode({ message }: Error): Omit<Translation, "parts"> {
  return { noCodeBecause: `There is no TypeScript for this SQL. ${message}` };
}
