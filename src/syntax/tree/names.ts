/** Where a node stands: `text.slice(start, end)` is what was written. Brackets around a whole node are left out. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Name extends Span {
  /** Without quotes, and in the case in which it was written. */
  readonly text: string;
  readonly quoted: boolean;
}

/** The name of a table, an index or a type, as in `shop.dbo.orders`. */
export interface QualifiedName extends Span {
  /** What stands before the name, outermost first. The last one is the schema. */
  readonly qualifiers: readonly Name[];
  readonly name: Name;
}

export interface DataType extends Span {
  /**
   * The words in capitals, without quotes, schema, arguments and the fields below: `INT`, `DOUBLE PRECISION`,
   * `CHARACTER VARYING`, `TIMESTAMP WITH TIME ZONE`, `INTERVAL DAY TO SECOND`, `SIGNED INTEGER`, `UNSIGNED BIG INT`.
   */
  readonly name: string;
  /** The first word as written, with its schema, by which an enum or a domain is found. */
  readonly path: QualifiedName;
  /** `["10", "2"]`, `["MAX"]`, `["*"]`, or the decoded values of an ENUM or a SET. */
  readonly args: readonly string[];
  /** Oracle's `VARCHAR2(20 CHAR)`. */
  readonly lengthUnit: "CHAR" | "BYTE" | null;
  /** MySQL's attribute after a number type. */
  readonly unsigned: boolean;
  readonly zerofill: boolean;
  readonly characterSet: string | null;
  /** How many `[]` follow it. */
  readonly arrayDimensions: number;
}
