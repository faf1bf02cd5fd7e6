// Users' values, names and comments as TypeScript, in which none of them can become code.
import type { Literal } from "../recording/term.js";

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
/** Controls, line separators, halves of surrogate pairs, and what reorders the text around it. */
const INVISIBLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufeff]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

export const isIdentifier = (name: string): boolean => IDENTIFIER.test(name);

/** `kept` has the invisible characters that stay as they are. */
function visible(text: string, kept = ""): string {
  return text.replace(INVISIBLE, (each) =>
    kept.includes(each) ? each : (SHORT_ESCAPES[each] ?? `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );
}

export function quote(text: string): string {
  const mark = text.split('"').length > text.split("'").length ? "'" : '"';
  return mark + visible(text.replaceAll("\\", "\\\\").replaceAll(mark, `\\${mark}`)) + mark;
}

/** Text for the inside of a template literal. It keeps its lines. */
export function templateText(text: string): string {
  return visible(text.replace(/[\\`]|\$(?=\{)/g, "\\$&"), "\n\t");
}

export function printLiteral(value: Literal): string {
  if (typeof value === "string")
    return /\n\s*\S.*\n/.test(value.slice(0, 1000)) ? `\`${templateText(value)}\`` : quote(value);
  if (typeof value === "bigint") return `${value}n`;
  if (value instanceof Date) return `new Date("${value.toISOString()}")`;
  if (value instanceof Uint8Array) return `new Uint8Array([${value.join(", ")}])`;
  return Object.is(value, -0) ? "-0" : String(value);
}

export function printKey(key: string): string {
  // Written plainly or in quotes, this key would set the object's prototype.
  if (key === "__proto__") return `[${quote(key)}]`;
  return isIdentifier(key) ? key : quote(key);
}

export function printMember(key: string): string {
  return isIdentifier(key) ? `.${key}` : `[${quote(key)}]`;
}

/** A SQL comment's text as line comments, which nothing but a line's end can close. */
export function commentLines(comment: string): string[] {
  const lines = comment.trim().split(/\r\n|[\n\r\p{Zl}\p{Zp}]/u);
  const isStarred = lines.length > 1 && lines.slice(1).every((line) => line.trimStart().startsWith("*"));
  const texts = lines.map((line) => (isStarred ? line.trimStart().replace(/^\*+/, "") : line).trim());
  // At the start of a comment, @ts-ignore and its like would be instructions to the compiler.
  return texts
    .filter((text, index) => text !== "" || (index > 0 && index < texts.length - 1))
    .map((text) => `// ${text.startsWith("@ts-") ? "-- " : ""}${visible(text, "\t")}`.trimEnd());
}
