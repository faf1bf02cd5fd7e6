// What an import needs to know of a database. Every field is required, so a new database must answer every question.
import type { TableDescription } from "../schema/description.js";
import { AludelError } from "../sql/errors.js";
import type { TypeName } from "../sql/types/sql-type.js";
import type { Connection } from "./connection.js";
import type { Engine } from "./engine.js";

/** A file cannot be read or stored. The database is as it was. */
export class ImportError extends AludelError {
  override name = "ImportError";
}

/** The ways in which a statement reaches beyond its database. */
export type ReachKind = "database" | "users" | "server" | "writesFile" | "usesFile" | "sessions" | "dynamicSql";

/** Patterns for a statement's outline: its words in capitals and its symbols, each before a space, with `'` for a string. */
export type ReachPatterns = Partial<Record<ReachKind, readonly RegExp[]>>;

/** One statement of a script, ready to be sent. */
export interface ScriptStep {
  readonly sql: string;
  readonly line: number;
  /** The statement's first tokens without comments or quotes: keywords in capitals, with a space between them. */
  readonly head: string;
  /** Whether the script has a transaction of its own open here. */
  readonly inTransaction: boolean;
  /** Whether a string is sent as bytes, which only a binary column takes whole. */
  readonly hasBytes: boolean;
}

export interface ScriptRun {
  readonly engine: Engine;
  readonly steps: readonly ScriptStep[];
  /** The tables that the database had before. */
  readonly tables: readonly TableDescription[];
  /** Reports the fraction that is done, and throws once the import has been cancelled. */
  readonly pace: (fraction: number) => Promise<void>;
  /** A copy in memory of a database that `engine.export()` can give as a file. */
  readonly openCopy: () => Promise<Engine>;
  /** Sends one step, and gives the number of rows that it added. */
  readonly send: (conn: Connection, step: ScriptStep) => Promise<number>;
  /** Sends every step, all or nothing, and gives the number of rows that they added. */
  readonly sendAll: (conn: Connection) => Promise<number>;
}

/** The names of the database that is imported into, and of the others that its connection can reach. */
export interface Surroundings {
  readonly own: string | null;
  /** Null where names are not to be checked. */
  readonly others: readonly string[] | null;
}

export interface Importing {
  /** Whether backslashes escape in the strings after this SET. Undefined where it does not change that. */
  backslashEscapesAfter(sql: string): boolean | undefined;
  /** Whether one SET can assign several settings, with commas between them. */
  readonly setsSeveral: boolean;
  /** Whether a routine's body is a string, and the SQL that the body executes a string in that. */
  readonly bodiesAreStrings: boolean;
  /** Its own statements that reach beyond the database. Those that several databases have are known already. */
  readonly reaching: ReachPatterns;
  readonly surroundings: (conn: Connection) => Promise<Surroundings>;
  /** The SQL for a string that holds a NUL, from its literal and its value's hexadecimal. Null where text holds none. */
  readonly stringWithNul: ((literal: string, hex: string) => string) | null;
  /** Where a script's strings may hold raw bytes, as mysqldump's do: throws if the last statement lost some. */
  readonly checkRawBytes: ((conn: Connection) => Promise<void>) | null;
  /** Runs a script all or nothing, and leaves nothing of it in any session. Gives the number of rows that it added. */
  runScript(run: ScriptRun): Promise<number>;

  /** Whether the definitions in a SQLite file can be run as they are. */
  readonly runsSqliteDefinitions: boolean;
  /** Runs `work`, whose rows bring their own keys, so that each key is stored as it is. */
  keepingKeys(conn: Connection, work: () => Promise<void>): Promise<void>;
  /** Makes the table's next key follow its greatest, and `lastUsed` where the source had handed out more. */
  continueKeys(conn: Connection, table: string, lastUsed: bigint | undefined): Promise<void>;
  /** Runs `work`, which makes tables and fills them in any order, in a transaction and a session of its own. */
  load(engine: Engine, work: (conn: Connection) => Promise<void>): Promise<void>;
  /** Within `load`, checks the foreign keys of these tables only once `work` is done. */
  deferringKeys(conn: Connection, tables: readonly TableDescription[], work: () => Promise<void>): Promise<void>;
  /** The types that hold every value which another database may have, where the usual ones do not. */
  readonly exactTypes: Readonly<Partial<Record<TypeName, string>>>;
  /** What is wrong with a CREATE TABLE that the database would take, only to refuse the table's rows. */
  hiddenFault(sql: string): string | null;
  /** Whether a double can be infinite. */
  readonly holdsInfinity: boolean;
  /** Where DDL cannot be rolled back, the statements around dropping new tables that let them go in any order. */
  readonly aroundDrops: { readonly before: string; readonly after: string } | null;
}
