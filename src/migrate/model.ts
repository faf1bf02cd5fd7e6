// A database's tables beside the declared ones. `before` is what the database has, and `after` what is declared: a pair
// without `before` is added, and one without `after` is dropped.
import type { ColumnDescription, TableDescription } from "../schema/description.js";
import type {
  AddedConstraint,
  ColumnDefinition,
  ConstraintType,
  IndexDefinition,
  TableNode,
} from "../sql/nodes/index.js";
import type { SqlType } from "../sql/types/sql-type.js";

/** Where `aludel migrate` records what has run. It is never compared. */
export const RECORD_TABLE = "aludel_migrations";

/** A constraint or an index. */
export interface Part {
  readonly type: ConstraintType | "index";
  /** Null where the database is left to choose one, or has none. */
  readonly name: string | null;
  /** Whether the database chose the name, so that another would call it something else. */
  readonly isNamedByDatabase: boolean;
  /** The columns that it lists or reads, by their new names. */
  readonly columns: readonly string[];
  /** For a stored one, the same by their old names. */
  readonly oldColumns: readonly string[];
  /** For a stored check or foreign key without a name of its own, how many such come before it. */
  readonly place: number;
  /** What a foreign key refers to, by the new names. */
  readonly target: { readonly table: string; readonly columns: readonly string[] } | null;
  readonly hasExpression: boolean;
  /** The table that `constraint` and `index` belong to. */
  readonly table: TableNode;
  readonly constraint: AddedConstraint | null;
  readonly index: IndexDefinition | null;
  /** The whole statement, for an index that a dialect adds by itself. */
  readonly statement: string | null;
}

export interface StoredColumn {
  readonly described: ColumnDescription;
  readonly definition: ColumnDefinition;
  /** With an enum's members, also where a check keeps it to them. */
  readonly type: SqlType;
  /** The check that stands in for a part of its type. */
  readonly typeCheck: Part | null;
}

export type Aspect = "type" | "nullable" | "default" | "numbering" | "generation" | "collation" | "touching";

export interface ColumnPair {
  /** Its new name. */
  readonly name: string;
  readonly before: StoredColumn | null;
  readonly after: ColumnDefinition | null;
  readonly changed: readonly Aspect[];
}

export interface PartPair {
  readonly before: Part | null;
  readonly after: Part | null;
}

export interface StoredSequence {
  /** Its name, as the string that `nextval` takes. */
  readonly literal: string;
  /** Its CREATE SEQUENCE. */
  readonly sql: string;
}

/** What a migration must know of a table besides its description. */
export interface TableFacts {
  /** The names of the indexes that `fullText` made. */
  readonly searchIndexes: readonly string[];
  /** Every index by its first columns, on a database that makes one for each foreign key. */
  readonly indexes: readonly { readonly name: string; readonly columns: readonly string[] }[];
  /** By column, the clauses that restating it would otherwise lose. */
  readonly clauses: ReadonlyMap<string, string>;
  /** By column, the sequences and the comments that building it again would otherwise lose. Null stands for the table. */
  readonly sequences: ReadonlyMap<string, StoredSequence>;
  readonly comments: ReadonlyMap<string | null, string>;
  /** Its triggers, as they will read after the renames. */
  readonly triggers: readonly string[];
  /** Whether it belongs to an extension, and so to no schema of the user's. */
  readonly isExtension: boolean;
}

export const NO_FACTS: TableFacts = {
  searchIndexes: [],
  indexes: [],
  clauses: new Map(),
  sequences: new Map(),
  comments: new Map(),
  triggers: [],
  isExtension: false,
};

export interface StoredTable {
  readonly described: TableDescription;
  readonly node: TableNode;
  readonly facts: TableFacts;
}

/** A table or a view. */
export interface TablePair {
  /** Its new name, after its schema where that is not the connection's. */
  readonly key: string;
  readonly before: StoredTable | null;
  readonly after: TableNode | null;
  /** Empty unless it is a table in both. */
  readonly columns: readonly ColumnPair[];
  readonly parts: readonly PartPair[];
  readonly isRenamed: boolean;
  /** Whether the columns of `fullText` differ. */
  readonly hasNewSearch: boolean;
  /** Whether it is a view in both, with another query. */
  readonly hasNewQuery: boolean;
}

export interface Comparison {
  /** The name of the database that was read. */
  readonly database: string;
  /** The connection's own schema. */
  readonly schema: string;
  /** The names of its enum types, also of those that no table has. */
  readonly enumTypes: readonly string[];
  readonly tables: readonly TablePair[];
}

/** A table that is there before and after. */
export type KeptTable = TablePair & { readonly before: StoredTable; readonly after: TableNode };
export type KeptColumn = ColumnPair & { readonly before: StoredColumn; readonly after: ColumnDefinition };

export function isView({ before, after }: TablePair): boolean {
  return before ? before.described.kind.endsWith("view") : after!.view !== null;
}

export function isKept<Pair extends { before: unknown; after: unknown }>(
  pair: Pair,
): pair is Pair & { before: NonNullable<Pair["before"]>; after: NonNullable<Pair["after"]> } {
  return pair.before !== null && pair.after !== null;
}

export function isRenamed(pair: ColumnPair): boolean {
  return pair.before !== null && pair.before.described.name !== pair.name;
}

export function keyOf({ name, schema }: { name: string; schema: string | null }, ownSchema: string): string {
  return schema === null || schema === ownSchema ? name : `${schema}.${name}`;
}
