// The TypeScript of a declaration's calls.
import { type Argument, Built, Call, Column, OfColumns, type Options, Sql } from "./calls.js";
import type { Code, SqlPiece, Translated } from "./translator.js";

export const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

/** Also escapes the two line ends that JSON allows, which would end a comment. */
export function quote(text: string): string {
  return JSON.stringify(text).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
}

function printKey(key: string): string {
  if (key === "__proto__") return `[${quote(key)}]`;
  return IDENTIFIER.test(key) ? key : quote(key);
}

export class CallPrinter {
  /** The declarations that must come before what has been printed. */
  readonly constants: string[] = [];
  private readonly database: string;
  private readonly used: Set<string>;
  private readonly translate: (piece: SqlPiece) => Translated<Code> | null;
  private readsColumns = false;

  /** `used` gathers the names that must be imported. */
  constructor(database: string, used: Set<string>, translate: (piece: SqlPiece) => Translated<Code> | null) {
    this.database = database;
    this.used = used;
    this.translate = translate;
  }

  value(value: Argument): string {
    const list = (items: readonly Argument[]): string => items.map((item) => this.value(item)).join(", ");
    if (typeof value !== "object") return typeof value === "string" ? quote(value) : String(value);
    if (value instanceof Built) throw new TypeError("A value that has been built cannot be printed.");
    if (value instanceof Sql) return this.sql(value);
    if (value instanceof OfColumns) return `(c) => ${this.value(value.body)}`;
    if (value instanceof Column) {
      this.readsColumns = true;
      return IDENTIFIER.test(value.name) ? `c.${value.name}` : `c[${quote(value.name)}]`;
    }
    if (value instanceof Call) {
      const { target, name, args } = value;
      if (target === null || typeof target === "string") this.used.add(target ?? name);
      const receiver = target === null || typeof target === "string" ? target : this.value(target);
      return `${receiver === null ? "" : `${receiver}.`}${name}(${list(args)})`;
    }
    return Array.isArray(value) ? `[${list(value)}]` : `{ ${this.entries(value as Options).join(", ")} }`;
  }

  /** An object with an entry a line. A long list has an item a line. */
  block(options: Options): string {
    const lines = Object.entries(options).map(([key, value]) => {
      if (!Array.isArray(value)) return `  ${printKey(key)}: ${this.value(value)},\n`;
      const items = value.map((item: Argument) => this.value(item));
      const isLong = items.length > 1 && items.join(", ").length > 100;
      return `  ${printKey(key)}: [${isLong ? `\n${items.map((item) => `    ${item},\n`).join("")}  ` : items.join(", ")}],\n`;
    });
    return `{\n${lines.join("")}}`;
  }

  /** A table's options, as a function of its columns where they need those. */
  options({ body }: OfColumns): string {
    this.readsColumns = false;
    const block = this.block(body as Options);
    return this.readsColumns ? `(c) => (${block})` : block;
  }

  private entries(options: Options): string[] {
    return Object.entries(options).map(([key, value]) => `${printKey(key)}: ${this.value(value)}`);
  }

  private sql({ piece, own, descending }: Sql): string {
    const translated = this.translate(piece);
    const entries = [`${this.database}: ${quote(own)}`];
    if (translated) {
      const { text, imports, constants } = translated.value;
      for (const name of imports) this.used.add(name);
      this.constants.push(...constants);
      this.readsColumns ||= piece.role !== "query";
      const code = descending ? `${text}.desc()` : text;
      if (translated.isSame) return code;
      entries.push(`otherwise: ${code}`, ...(translated.caveat ? [`caveat: ${quote(translated.caveat)}`] : []));
    }
    this.used.add("sqlFor");
    if (piece.role !== "query") return `sqlFor({ ${entries.join(", ")} })`;
    return `sqlFor({\n${entries.map((entry) => `  ${entry.replaceAll("\n", "\n  ")},\n`).join("")}})`;
  }
}
