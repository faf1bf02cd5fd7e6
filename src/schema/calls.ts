// Calls of Aludel's API, as data. Reflection evaluates them and the generator prints them, so the two cannot disagree.
import type { SqlType } from "../sql/types/sql-type.js";
import { typeName } from "./declared-type.js";
import type { SqlPiece } from "./translator.js";

export type Argument =
  | string
  | number
  | boolean
  | Call
  | Column
  | Sql
  | OfColumns
  | Built
  | readonly Argument[]
  | Options;
export type Options = { readonly [name: string]: Argument };

/** `target` is null for a function, "t" or "func" for one of theirs, and otherwise what has the method. */
export class Call {
  readonly target: Call | Column | "t" | "func" | null;
  readonly name: string;
  readonly args: readonly Argument[];

  constructor(target: Call["target"], name: string, ...args: readonly (Argument | undefined)[]) {
    this.target = target;
    this.name = name;
    this.args = args.filter((argument) => argument !== undefined);
  }
}

/** `c.name` */
export class Column {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

/** SQL of the description's database. It becomes its translation, a `sqlFor`, or a `sqlFor` with that translation. */
export class Sql {
  readonly piece: SqlPiece;
  /** What the database itself is sent. */
  readonly own: string;
  readonly descending: boolean;

  constructor(piece: SqlPiece, own = piece.sql, descending = false) {
    this.piece = piece;
    this.own = own;
    this.descending = descending;
  }
}

/** `(c) => body` */
export class OfColumns {
  readonly body: Argument;

  constructor(body: Argument) {
    this.body = body;
  }
}

/** A value that has been built already. It cannot be printed. */
export class Built {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}

/** The entries that say something; undefined where none does. */
export function optionsOf(entries: Record<string, Argument | null | undefined>): Options | undefined {
  const given = Object.entries(entries).filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value));
  return given.length > 0 ? (Object.fromEntries(given) as Options) : undefined;
}

export function typeCall(type: SqlType): Call {
  switch (type.name) {
    case "string":
    case "numeric":
      return new Call("t", type.name, type.size ?? undefined, type.scale ?? undefined);
    case "dateTime":
      return new Call("t", "dateTime", optionsOf({ timezone: type.timezone }));
    case "enum":
      return new Call("t", "enum", type.members!, optionsOf({ name: type.enumName }));
    case "array":
      return new Call("t", "array", typeCall(type.inner!));
    case "custom":
      return new Call(null, "databaseType", typeName(type));
    default:
      return new Call("t", typeName(type));
  }
}
