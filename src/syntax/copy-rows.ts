// The rows that follow `COPY … FROM stdin;` in a script for psql. https://www.postgresql.org/docs/15/sql-copy.html
import type { Span } from "./tree/index.js";

export interface CopyRows extends Span {
  /** Where the script goes on, after the line that holds `\.`. */
  readonly next: number;
}

const ESCAPE = /((?:\\[0-7]{1,3}|\\x[\da-fA-F]{1,2})+)|\\([^])/g;
const CONTROLS: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** The rows start on the line after `from`. Null where their end is missing, as in a file that was cut short. */
export function findCopyRows(text: string, from: number): CopyRows | null {
  const lineEnd = text.indexOf("\n", from);
  if (lineEnd === -1) return null;
  const mark = /\n\\\.(?=\r?\n|$)/g;
  mark.lastIndex = lineEnd;
  const found = mark.exec(text);
  return found && { start: lineEnd + 1, end: found.index + 1, next: mark.lastIndex };
}

/** A run of octal and hexadecimal escapes gives the bytes of UTF-8. */
export function decodeByteEscapes(escapes: string): string {
  const bytes = escapes.split("\\").slice(1);
  const codes = bytes.map((each) => (each[0] === "x" ? Number.parseInt(each.slice(1), 16) : Number.parseInt(each, 8)));
  return new TextDecoder().decode(Uint8Array.from(codes));
}

function fieldValue(field: string): string | null {
  if (!field.includes("\\")) return field;
  if (field === "\\N") return null;
  return field.replace(ESCAPE, (_, bytes: string | undefined, other: string) =>
    bytes ? decodeByteEscapes(bytes) : (CONTROLS[other] ?? other),
  );
}

/** Each row's values, and where it starts. The span holds whole lines. */
export function* readCopyRows(text: string, { start, end }: Span): Generator<[(string | null)[], number]> {
  for (let at = start; at < end;) {
    const lineEnd = text.indexOf("\n", at);
    const line = text.slice(at, text[lineEnd - 1] === "\r" ? lineEnd - 1 : lineEnd);
    yield [line.split("\t").map(fieldValue), at];
    at = lineEnd + 1;
  }
}
