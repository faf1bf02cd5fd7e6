// Everything that the command writes to standard error passes through here.
import { messageOf } from "../files/errors.js";
import type { Failure } from "../snippet/errors.js";
import { SqlSyntaxError } from "../syntax/index.js";

/** What a snippet threw, with its place. */
export class SnippetFailure extends Error {
  constructor(failure: Failure) {
    const { name, message, place } = failure;
    // Programs read this line, so only a syntax error has a column in it. The others are underlined below.
    const column = name === "SyntaxError" ? place?.column : undefined;
    const where = place ? `${[place.file, place.line, column].filter(Boolean).join(":")}: ` : "";
    super(`${where}${name}: ${message}${underlinedLine(failure)}`);
  }
}

function underlinedLine({ place, source }: Failure): string {
  const line = place && source?.split("\n")[place.line - 1]?.trimEnd().replaceAll("\t", " ");
  // A line that opens a connection may hold a password.
  if (!line || !place?.column || !place.endColumn || /:\/\/|password|pwd/i.test(line)) return "";
  return `\n  ${line}\n  ${" ".repeat(place.column - 1)}${"^".repeat(place.endColumn - place.column)}`;
}

/** A slip in a file of SQL, with its line and a caret. */
class SqlFailure extends Error {
  constructor(file: string, text: string, { line, column, reason }: SqlSyntaxError) {
    // Of a long line, only the part around the slip is shown.
    const start = Math.max(0, column - 80);
    const whole = (text.split(/\r\n?|\n/, line).at(-1) ?? "").replaceAll("\t", " ");
    const [before, after] = [whole.slice(start, column - 1), whole.slice(column - 1, start + 120)].map(printable);
    const cut = start > 0 ? "…" : "";
    const caret = `${" ".repeat(Array.from(cut + before).length)}^`;
    super(`${file}:${line}:${column}: SqlSyntaxError: ${reason}\n  ${cut}${before}${after}\n  ${caret}`);
  }
}

/** Gives a syntax error that `work` throws its place in the file. */
export function aboutSql<T>(file: string, text: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof SqlSyntaxError ? new SqlFailure(file, text, error) : error;
  }
}

// From the colon after the user's name to the last @, however badly the password is escaped.
const IN_AUTHORITY = /:(?!\/\/).+@/s;
const IN_QUERY = /(?:password|pwd)=[^&]+/i;

/** Hides the password of any URL on the command line, even one given in the wrong place, and of any in the text. */
export function withoutPasswords(message: string, args: readonly string[]): string {
  let safe = message;
  for (const arg of args) {
    const inAuthority = IN_AUTHORITY.exec(arg)?.[0];
    const inQuery = IN_QUERY.exec(arg)?.[0];
    if (inAuthority) safe = safe.replaceAll(inAuthority, ":***@");
    if (inQuery) safe = safe.replaceAll(inQuery, "password=***");
  }
  return safe.replace(/(:\/\/[^\s:/]*):\S+@/g, "$1:***@");
}

/** Shows control characters as escapes, so that no value can steer the terminal. */
export function printable(text: string): string {
  const names: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
  return text.replace(
    /\p{Cc}/gu,
    (control) => names[control] ?? `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

export function printError(message: string): void {
  const lines = withoutPasswords(message, process.argv.slice(2)).split("\n");
  process.stderr.write(`${lines.map(printable).join("\n")}\n`);
}

export function warn(message: string): void {
  printError(`warning: ${message}`);
}

export function explainFailure(error: unknown): string {
  return error instanceof SnippetFailure || error instanceof SqlFailure ? error.message : `error: ${messageOf(error)}`;
}
