import type { DatabaseError, Engine } from "../../../index.js";
import type { Driver } from "../../../internal.js";
import type { Token } from "../../common/sql/tokens.js";
import type { DatabaseName } from "../../protocol/databases.js";
import type { DownloadedFiles, PlanStep } from "../../protocol/messages.js";

/** What the sandbox must know of a database that it runs. */
export interface Host {
  /** What gives a snippet an empty one of its own from `createEngine`. */
  readonly url: string;
  /** Tells the library how to start those, where the files have to be downloaded. */
  provide?(download: Download, outsideTimeLimit: <Value>(wait: () => Promise<Value>) => Promise<Value>): void;
  /** Whether a run is one transaction that is rolled back. If not, the snippet's transactions are the database's own. */
  readonly runsInOneTransaction: boolean;
  /** Opens it with the tables and rows of a SQLite file. */
  open(stored: Uint8Array, download: Download): Promise<StoredDatabase>;
  /** Where in a statement the database found its error. `engine` is one whose statements the page is not told of. */
  errorOffset(error: DatabaseError, sql: string, tokens: readonly Token[], engine: Engine): Promise<number | undefined>;
}

/** Asks the page for the database's files, which build/sandbox-assets.ts lists. */
export type Download = () => Promise<DownloadedFiles>;

/** A database that lives as long as its worker. Every run finds it as it is stored. */
export interface StoredDatabase {
  readonly name: DatabaseName;
  /** How it differs from the stored file. Every run logs these. */
  readonly warnings?: readonly string[];
  /** The tables that kept code has dropped or renamed, which are not to be created again. */
  readonly dropped?: readonly string[];
  /** Begins a run. On PostgreSQL that is one transaction, and the driver's own are savepoints. */
  begin(): Promise<Driver>;
  /** The plan of a statement, during a run. Rejects where the database has none for it. */
  plan(sql: string, args: readonly unknown[]): Promise<PlanStep[]>;
  /** All that is committed, as a SQLite file. An open transaction is rolled back. */
  snapshot(): Promise<Uint8Array>;
  /** Undoes all that the run did. `sent` holds the first word of each statement that it sent, in capitals. */
  undo(sent: ReadonlySet<string>): Promise<void>;
}
