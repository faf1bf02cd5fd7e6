import type { SqlType } from "../../sql/types/sql-type.js";
import type { DateReading } from "../dates/rules.js";

/** What a script's SET statements have chosen, of all that changes how its later text is read. */
export interface Settings {
  readonly backslashEscapes: boolean;
  readonly literalOrder: DateReading["literalOrder"];
  /** Whether a 0 in a numbered column asks for the next number. */
  readonly zeroTakesNumber: boolean;
  /** The schema of a name without one. Null for the usual one. */
  readonly schema: string | null;
}

/** How one database's dumps write their tables and rows. */
export interface DumpRules {
  /** Whether the name before a table's is a database's, and not a schema's. */
  readonly qualifiesByDatabase: boolean;
  /** Whether a partition is a table with a name and rows of its own. */
  readonly dumpsPartitions: boolean;
  /** Whether an INSERT without a list of columns has no values for the numbered and the generated ones. */
  readonly omitsComputedColumns: boolean;
  /** Whether such an INSERT may stop before the last column. */
  readonly allowsShortRows: boolean;
  readonly zeroTakesNumber: boolean;
  /** What a SET statement changes. */
  readonly settingsAfter: (sql: string) => Partial<Settings>;
  /** The bytes that a string stands for in a binary column. Null where they are the string's own. */
  readonly bytesOfText: ((text: string) => Uint8Array) | null;
  /** The JSON for the text of an array or of a map. Null where the text is neither, or the database has none. */
  readonly jsonOfContainer: (text: string, type: SqlType) => string | null;
  /** The timestamp, as ISO text, that bytes stand for in a column of dates. Null where they stand for none. */
  readonly momentOfBytes: (bytes: Uint8Array) => string | null;
}

export const STANDARD_DUMPS: DumpRules = {
  qualifiesByDatabase: false,
  dumpsPartitions: false,
  omitsComputedColumns: false,
  allowsShortRows: false,
  zeroTakesNumber: false,
  settingsAfter: () => ({}),
  bytesOfText: null,
  jsonOfContainer: () => null,
  momentOfBytes: () => null,
};
