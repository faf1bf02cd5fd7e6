// dateFormat() and dateParse() in a database's own format, and by computation where that lacks a field.
import type { Compiler } from "../../compiler/compiler.js";
import { castTypeName } from "../../compiler/render/type-names.js";
import type { DateFormatNode, DateParseNode, ExpressionNode } from "../../sql/nodes/index.js";
import { binary } from "../../sql/nodes/operator-nodes.js";
import { rawNode } from "../../sql/nodes/query-nodes.js";
import { INTEGER, STRING } from "../../sql/types/sql-type.js";
import {
  type Component,
  COMPONENTS,
  DAY_NAMES,
  fieldsIn,
  type FormatField,
  type FormatPart,
  isWordField,
  MONTH_NAMES,
  parseFormat,
} from "../../sql/types/time/date-format.js";

export interface FormatSpelling {
  readonly fields: Readonly<Partial<Record<FormatField, string>>>;
  /** Keeps text from being read as a field. */
  readonly escape: (text: string) => string;
  /** Joins two fields whose letters would otherwise be read as a third. */
  readonly join?: (left: string, right: string) => string;
}

/** The parts as the database writes them. It must have all of their fields. */
export function ownFormat(parts: readonly FormatPart[], { fields, escape, join }: FormatSpelling): string {
  return parts.reduce((format, part, index) => {
    if ("text" in part) return format + escape(part.text);
    const own = fields[part.field]!;
    return join && index > 0 && "field" in parts[index - 1]! ? join(format, own) : format + own;
  }, "");
}

/** For PostgreSQL and Oracle, where DD and Dy would make DDD. */
export const joinedByQuotes = (left: string, right: string): string =>
  left.at(-1) === right[0] && right !== "MI" ? `${left}""${right}` : left + right;

const text = (sql: string): ExpressionNode => ({ kind: "coerce", type: STRING, operand: rawNode(sql) });

/** The parts joined, and NULL where one is. */
const joined = (pieces: readonly string[], c: Compiler): string =>
  `(${c.render(pieces.map(text).reduce((left, right) => binary("concat", left, right, STRING)))})`;

function computedField(field: FormatField, operand: ExpressionNode, c: Compiler): string {
  const number = (name: string): string => c.render({ kind: "extract", type: INTEGER, field: name, operand });
  const formatted = (format: string): string => c.render({ kind: "dateFormat", type: STRING, operand, format });
  const digits = (sql: string): string => `CAST(${sql} AS ${castTypeName(STRING, c)})`;
  const unpadded = (format: string): string => digits(`CAST(${formatted(format)} AS ${castTypeName(INTEGER, c)})`);
  // Every database that lacks one of these fields has SUBSTRING with commas.
  const cut = (sql: string, start: number, length: number): string => `SUBSTRING(${sql}, ${start}, ${length})`;
  const padded = (name: string, width: number): string => cut(digits(`${10 ** width} + ${number(name)}`), 2, width);
  const named = (name: string, first: number, names: readonly string[]): string => {
    const length = field.length === 3 ? 3 : undefined;
    const branches = names.map((each, index) => `WHEN ${first + index} THEN '${each.slice(0, length)}'`);
    return `CASE ${number(name)} ${branches.join(" ")} END`;
  };
  switch (field) {
    case "MMM":
    case "MMMM":
      return named("month", 1, MONTH_NAMES);
    case "ddd":
    case "dddd":
      return named("dow", 0, DAY_NAMES);
    case "YY":
      return cut(formatted("YYYY"), 3, 2);
    case "Q":
      return digits(number("quarter"));
    case "DDDD":
      return padded("doy", 3);
    case "WW":
      return padded("week", 2);
    case "GGGG":
      return padded("isoyear", 4);
    case "SSS":
      return cut(formatted("SSSSSS"), 1, 3);
    default:
      return unpadded(field + field);
  }
}

/** `call` writes the database's function around a format, and `special` has its own SQL for fields that formats lack. */
export function renderFormat(
  { operand, format }: DateFormatNode,
  spelling: FormatSpelling,
  call: (format: string) => string,
  c: Compiler,
  special: (field: FormatField) => string | null = () => null,
): string {
  const { stringLiteral } = c.rules.syntax;
  const pieces: string[] = [];
  let run: FormatPart[] = [];
  const endRun = (): void => {
    const words = run.map((part) => ("text" in part ? part.text : "")).join("");
    if (fieldsIn(run).length > 0) pieces.push(call(stringLiteral(ownFormat(run, spelling))));
    else if (words) pieces.push(stringLiteral(words));
    run = [];
  };
  for (const part of parseFormat(format)) {
    if ("text" in part || spelling.fields[part.field]) run.push(part);
    else {
      endRun();
      pieces.push(special(part.field) ?? computedField(part.field, operand, c));
    }
  }
  endRun();
  return pieces.length === 1 ? pieces[0]! : joined(pieces, c);
}

const PADDED: Readonly<Partial<Record<FormatField, FormatField>>> = {
  M: "MM",
  D: "DD",
  H: "HH",
  h: "hh",
  m: "mm",
  s: "ss",
};

/** The text and the format for a database's own parser. Each is given the first month or day where it has none. */
export function parsingArguments({ operand, format }: DateParseNode, spelling: FormatSpelling, c: Compiler): string {
  const parts = parseFormat(format).map((part) =>
    "field" in part ? { field: PADDED[part.field] ?? part.field } : part,
  );
  const given = fieldsIn(parts).map((field) => COMPONENTS[field]);
  const missing = (["MM", "DD"] as const).filter((field) => !given.includes(COMPONENTS[field]));
  const whole = [...parts, ...missing.flatMap((field) => [{ text: " " }, { field }])];
  const sql =
    missing.length === 0 ? c.render(operand) : joined([c.operand(operand), `'${" 01".repeat(missing.length)}'`], c);
  return `${sql}, ${c.rules.syntax.stringLiteral(ownFormat(whole, spelling))}`;
}

export interface Scanner {
  /** The number that the text starts with. */
  readonly leadingNumber: (text: string) => string;
  /** Where a part starts in a text, from 1, or 0. */
  readonly position: (part: string, text: string) => string;
}

const DIGITS = "'0123456789'";
const LETTERS = "'abcdefghijklmnopqrstuvwxyz'";

/** For a database with no parser: each component as a number, cut from the text from left to right. */
export function scannedComponents(
  { operand, format }: DateParseNode,
  { leadingNumber, position }: Scanner,
  c: Compiler,
): Readonly<Record<Exclude<Component, "half">, string>> {
  const parts = parseFormat(format);
  const found: Record<Component, string> = {
    year: "",
    month: "1",
    day: "1",
    hour: "0",
    minute: "0",
    second: "0",
    half: "",
  };
  const hasLetters = fieldsIn(parts).some(isWordField);
  let rest = hasLetters ? `LOWER(${c.render(operand)})` : c.render(operand);
  const start = (length: number): string => `SUBSTRING(${rest}, 1, ${length})`;
  const after = (length: number): string => `SUBSTRING(${rest}, ${length + 1}, 200)`;
  for (const [index, part] of parts.entries()) {
    if ("text" in part) {
      rest = after(part.text.length);
      continue;
    }
    const { field } = part;
    const component = COMPONENTS[field]!;
    if (field === "A") {
      found.half = `CASE ${start(2)} WHEN 'am' THEN 0 WHEN 'pm' THEN 12 END`;
      rest = after(2);
    } else if (field.startsWith("MMM")) {
      const names = MONTH_NAMES.map((name) => name.slice(0, 3).toLowerCase()).join(" ");
      found.month = `((${position(start(3), `'${names}'`)} + 3) / 4)`;
      rest = field === "MMM" ? after(3) : `LTRIM(${rest}, ${LETTERS})`;
    } else {
      const next = parts[index + 1];
      const touchesDigits = next && "field" in next && !isWordField(next.field);
      const width = field === "YYYY" ? 4 : 2;
      const number = leadingNumber(touchesDigits ? start(width) : rest);
      found[component] = field === "YY" ? `((${number} + 30) % 100 + 1970)` : number;
      rest = touchesDigits ? after(width) : `LTRIM(${rest}, ${DIGITS})`;
    }
  }
  return found.half ? { ...found, hour: `(${found.hour} % 12 + ${found.half})` } : found;
}
