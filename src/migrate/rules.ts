// What migrations need to know of a database. Every field is required, so a new database must answer every question.
import type { Compiler } from "../compiler/compiler.js";
import type { Ask, KeyAction, TableDescription } from "../schema/description.js";
import type { ColumnDefinition, ForeignKeyDefinition, TableNode } from "../sql/nodes/index.js";
import type { SqlType } from "../sql/types/sql-type.js";
import type { LexicalRules } from "../syntax/lexical-rules.js";
import type { Comparison, TableFacts } from "./model.js";
import type { ScriptWriter } from "./script/writer.js";

/** A table's new name and its columns' new names, by their old ones. */
export interface TableRenames {
  readonly described: TableDescription;
  readonly name: string;
  readonly columns: ReadonlyMap<string, string>;
}

/** How the database is compared with a declaration. */
export interface ComparingRules {
  /** Gives one row: the connection's schema, and the collation of a column that names none. */
  readonly settingsQuery: string;
  readonly ignoresColumnCase: boolean;
  /** Whether a unique constraint is nothing but a unique index. */
  readonly uniqueIsIndex: boolean;
  /** Whether it keeps the name of any constraint. */
  readonly namesConstraints: boolean;
  readonly namesPrimaryKeys: boolean;
  readonly defersForeignKeys: boolean;
  /** Whether a generated column can be made to refuse NULL. */
  readonly constrainsGenerated: boolean;
  /** Whether `fullText` makes an index. */
  readonly indexesFullText: boolean;
  /** Whether a column can be set by each UPDATE, without a trigger. */
  readonly touchesColumns: boolean;
  /** Whether CAST takes every type that a column can have. */
  readonly castsToColumnTypes: boolean;
  /** The names that it gives to constraints which have none. */
  readonly chosenNames: RegExp | null;
  /** A foreign key's action as the catalog reports it. */
  storedAction(action: KeyAction): KeyAction | null;
  /** The foreign keys that `createAll` leaves out of these tables. Their absence is no difference. */
  keysLeftOut(tables: readonly TableNode[], c: Compiler): ForeignKeyDefinition[];
  /** The column's type as CREATE TABLE writes it, and as the catalog would read it. */
  columnType(column: ColumnDefinition, c: Compiler): string;
  /** How the catalog would say that the column is numbered. `type` is what `columnType` gives. */
  numbering(column: ColumnDefinition, type: string, stored: TableDescription): "plain" | "identity" | "always" | null;
  /** Whether a generated column is stored, or null where either will do. */
  isStored(asked: boolean | null): boolean | null;
  /**
   * A SELECT in a form that is the same however it is spelt. It runs nothing and needs only the right to read.
   * Null for a database that keeps SQL as it was written.
   */
  readonly normalForm: ((ask: Ask, query: string, isView: boolean) => Promise<string>) | null;
  facts(ask: Ask, tables: readonly TableRenames[]): Promise<Map<TableDescription, Partial<TableFacts>>>;
}

/** How a script is run. */
export interface RunningRules {
  /** Reads the settings that a script may change, and gives the statements that put them back. */
  saveSettings(ask: Ask): Promise<string[]>;
  /** Sets the session up for a script that keeps every value or fails. Sent before the transaction begins. */
  readonly carefulSettings: readonly string[];
  /** Whether the statement changes only a setting. It is sent again when a migration is resumed. */
  isSetting(sql: string): boolean;
  /** Whether the statement is ignored inside a transaction. */
  needsNoTransaction(sql: string): boolean;
  /** Whether it is a check that `migrationSql` wrote, which changes nothing. */
  isCheck(sql: string): boolean;
  /** Counts the rows whose foreign key leads nowhere, on a database that lets a script turn the keys off. */
  readonly orphansQuery: string | null;
  /** `take` answers at once, with 1 if it got the lock. Null where the database is a file, which its caller locks. */
  readonly lock: { readonly take: string; readonly release: string } | null;
}

export interface MigrationRules {
  readonly lexicalRules: LexicalRules;
  /** Null where DDL cannot be rolled back. */
  readonly transaction: { readonly begin: string; readonly commit: string } | null;
  /** The statement with what ends it in a script. */
  terminated(sql: string): string;
  /** Writes the statements that lead from each `before` to its `after`. */
  write(comparison: Comparison, script: ScriptWriter): void;
  /** These two are null where Aludel cannot connect. */
  readonly comparing: ComparingRules | null;
  readonly running: RunningRules | null;
}

/** A column's change of type. The SQL of each part is the dialect's own. */
export interface Conversion {
  readonly value: string;
  readonly from: SqlType;
  readonly to: SqlType;
  readonly fromSql: string;
  readonly toSql: string;
}

export const withSemicolon = (sql: string): string => (/--[^\n]*$/.test(sql) ? `${sql}\n;` : `${sql};`);
