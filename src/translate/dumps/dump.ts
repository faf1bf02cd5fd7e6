// What a script makes, as plain data. Its rows stay in the text.
import type { TableDescription } from "../../schema/description.js";
import { AludelError } from "../../sql/errors.js";
import type { Span } from "../../syntax/tree/index.js";
import type { Reading } from "../reading.js";
import type { Settings } from "./rules.js";

/** A statement cannot be imported. The message follows "The statement on line 3". */
export class DumpError extends AludelError {
  override name = "DumpError";
  readonly offset: number;

  constructor(message: string, { start }: Pick<Span, "start">) {
    super(message);
    this.offset = start;
  }
}

/** The rows of one COPY, or of a run of like INSERTs. */
export interface RowBlock {
  readonly kind: "rows";
  readonly start: number;
  /** The names that the table may have in the target, the likeliest first. */
  names: readonly string[];
  /** Null where the statement lists none, and the script does not create the table. */
  readonly columns: readonly string[] | null;
  /** Whether the statement lists no columns. */
  readonly isUnlisted: boolean;
  readonly settings: Settings;
  /** The lines of a COPY, or where each INSERT has its word VALUES. */
  readonly source: Span | number[];
}

/** Any other statement that changes rows. */
export interface WriteStep {
  readonly kind: "write";
  readonly start: number;
  sql: string;
}

export interface LeftOut {
  /** What the statement does, to follow "it". */
  readonly reason: string;
  /** Its first words. */
  readonly what: string;
  readonly start: number;
}

export interface Dump {
  readonly text: string;
  readonly reading: Reading;
  /** Tables and views, as the script leaves them, in one schema. */
  readonly tables: TableDescription[];
  /** The names of those that it creates only where they are missing. */
  readonly optional: ReadonlySet<string>;
  /** The tables and views that it drops before it has made them. */
  readonly dropped: readonly string[];
  readonly steps: readonly (RowBlock | WriteStep)[];
  /** By table, the number that its first row without a key gets. */
  readonly firstKeys: ReadonlyMap<string, bigint>;
  /** The last number that was handed out, by table. For a table that the script does not create, by sequence. */
  readonly lastKeys: ReadonlyMap<string, bigint>;
  readonly leftOut: readonly LeftOut[];
  readonly warnings: readonly string[];
  readonly statementCount: number;
  /** The first statements. */
  readonly sample: readonly Span[];
}
