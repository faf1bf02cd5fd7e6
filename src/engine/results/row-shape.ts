import { BITS, isReal, type SqlType, storedType, type TypeName, UNKNOWN } from "../../sql/types/sql-type.js";
import type { RawColumn } from "../drivers/driver.js";
import { bitsDecoder, decoderFor, type Decoder, type Decoders } from "./decoders.js";
import { generateFunction } from "./generate.js";
import type { Rows } from "./rows.js";

export interface KeyedType {
  readonly key: string;
  readonly type: SqlType;
  /** Its cells are the bytes of a BIT column, and stand for a number. */
  readonly isBits?: boolean;
  readonly form?: RawColumn["form"];
}

type RowMaker = (cells: readonly unknown[], start: number) => object;

// Generating a row maker costs about as much as this many rows made without one.
const ROWS_BEFORE_GENERATING = 100;

/** By type, the `typeof` of a cell that needs no decoding. */
const FINAL_FORMS: Partial<Record<TypeName, "number" | "string">> = {
  integer: "number",
  smallInteger: "number",
  double: "number",
  string: "string",
  text: "string",
  enum: "string",
};

/** An object literal is several times faster than setting keys in a loop. Null where a content policy forbids it. */
function generateRowMaker(keys: readonly string[]): RowMaker | null {
  const fields = keys.map((key, index) => {
    const name = JSON.stringify(key);
    // Unless it is computed, this key sets the prototype.
    return `${key === "__proto__" ? `[${name}]` : name}: cells[start + ${index}]`;
  });
  return generateFunction(["cells", "start"], `return { ${fields.join(", ")} };`);
}

/** The keys of a result, and how its cells become values and its rows objects. It is kept with the cache entry. */
export class RowShape {
  readonly keys: readonly string[];
  readonly types: readonly SqlType[];
  private readonly decoders: readonly (Decoder | null)[];
  private readonly forms: readonly (string | undefined)[];
  private makeRow: RowMaker | null = null;
  private rowsMade = 0;

  constructor(columns: readonly KeyedType[], own: Decoders = {}) {
    this.keys = Object.freeze(columns.map(({ key }) => key));
    this.types = columns.map(({ type }) => type);
    this.forms = columns.map(({ type }) => (isReal(type) ? undefined : FINAL_FORMS[type.name]));
    this.decoders = columns.map(({ key, type, isBits, form }, index) =>
      form !== undefined && form === this.forms[index] ? null : (isBits ? bitsDecoder : decoderFor)(type, key, own),
    );
  }

  /** Decodes rows in place. */
  decode(rows: Rows): Rows {
    if (this.decoders.some(Boolean)) for (const cells of rows.blocks) this.decodeBlock(cells);
    return rows;
  }

  private decodeBlock(cells: unknown[]): void {
    const { decoders, forms } = this;
    for (let index = 0; index < decoders.length; index++) {
      const decode = decoders[index];
      if (!decode) continue;
      const form = forms[index];
      for (let at = index; at < cells.length; at += decoders.length) {
        const cell = cells[at];
        // Most cells are right as they are, and the test is cheaper than the call.
        if (form === "number" ? typeof cell === "number" : form === "string" && typeof cell === "string") continue;
        if (cell !== null) cells[at] = decode(cell);
      }
    }
  }

  toObject(cells: readonly unknown[], start = 0): object {
    if (this.makeRow) return this.makeRow(cells, start);
    if (++this.rowsMade === ROWS_BEFORE_GENERATING) this.makeRow = generateRowMaker(this.keys);
    return Object.fromEntries(this.keys.map((key, index) => [key, cells[start + index]]));
  }
}

export const NO_COLUMNS = /* @__PURE__ */ new RowShape([]);

/** Gives a repeated name a suffix, as the compiler does: `id`, `id_1`. */
function distinctKeys(names: readonly string[]): string[] {
  const taken = new Set(names);
  const seen = new Set<string>();
  return names.map((name) => {
    let key = name;
    if (seen.has(name)) {
      for (let suffix = 1; taken.has(key); suffix++) key = `${name}_${suffix}`;
      taken.add(key);
    }
    seen.add(name);
    return key;
  });
}

function completed({ key, type }: KeyedType, { type: raw, form }: RawColumn): KeyedType {
  if (raw === BITS) return { key, type, isBits: storedType(type).name !== "binary" };
  return { key, type: type.name === "unknown" ? raw : type, form };
}

/** What the statement knows of its columns, completed by what the database says. */
export function rowShapeOf(
  known: readonly KeyedType[] | null,
  raw: readonly RawColumn[] | null,
  own: Decoders,
): RowShape {
  if (raw === null) return new RowShape(known ?? [], own);
  if (known?.length !== raw.length) {
    const keys = distinctKeys(raw.map(({ name }) => name));
    return new RowShape(
      raw.map((column, index) => completed({ key: keys[index]!, type: UNKNOWN }, column)),
      own,
    );
  }
  return new RowShape(
    known.map((column, index) => completed(column, raw[index]!)),
    own,
  );
}

export function sameColumns(a: readonly RawColumn[] | null, b: readonly RawColumn[] | null): boolean {
  if (a === b || a === null || b === null) return a === b;
  return (
    a.length === b.length &&
    a.every(({ name, type, form }, at) => name === b[at]!.name && type === b[at]!.type && form === b[at]!.form)
  );
}
