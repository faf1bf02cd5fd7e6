/** A piece of TypeScript that was seen to build a value. A value that is used twice is the same term both times. */
export type Term =
  | { readonly kind: "import"; readonly module: string; readonly name: string }
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "array"; readonly items: readonly Term[] }
  | { readonly kind: "object"; readonly entries: readonly (readonly [key: string, value: Term])[] }
  | { readonly kind: "member"; readonly target: Term; readonly key: string }
  | { readonly kind: "call" | "new"; readonly callee: Term; readonly args: readonly Term[] }
  | {
      readonly kind: "template";
      readonly tag: Term;
      readonly strings: readonly string[];
      readonly values: readonly Term[];
    }
  | Parameter
  | Callback;

export type Literal = string | number | bigint | boolean | null | undefined | Date | Uint8Array;

export interface Parameter {
  readonly kind: "parameter";
}

/** A function that was passed to a builder. It is filled in when the builder calls it. */
export interface Callback {
  readonly kind: "callback";
  parameters: readonly Parameter[];
  body: Term | null;
}
