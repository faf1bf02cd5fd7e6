// What reflection needs of the translator, which lies in a higher folder and is loaded on demand.
import type { MetaData } from "../sql/schema/metadata.js";
import type { ColumnDescription, IndexDescription, TableDescription } from "./description.js";

/** A piece of a description's SQL, and what it stands as. */
export type SqlPiece =
  | { readonly role: "default" | "generated"; readonly sql: string; readonly column: ColumnDescription }
  | { readonly role: "condition" | "key" | "query"; readonly sql: string };

/** Where a piece stands: among these columns of a table, or for a view among the tables of `metadata`. */
export interface Surroundings {
  readonly table: TableDescription;
  readonly columns: object;
  readonly metadata: Pick<MetaData, "tables">;
}

export interface Translated<Value> {
  readonly value: Value;
  /** Whether it gives its own database the same as the text does, so that the text need not be kept. */
  readonly isSame: boolean;
  /** Where its meaning may differ from the text's. */
  readonly caveat: string | null;
}

export interface Code {
  readonly text: string;
  /** The names that it needs from "aludel". */
  readonly imports: readonly string[];
  /** The declarations that must come before it. */
  readonly constants: readonly string[];
}

/** The variables of a `schema.ts`: each table's by its key in `metadata.tables`, and all that are taken. */
export interface SchemaVariables {
  readonly tables: ReadonlyMap<string, string>;
  readonly taken: Set<string>;
  /** The variables of all its tables, which an import of the same name must give way to. */
  readonly hidden: ReadonlySet<string>;
  /** What no constant may be called. */
  readonly reserved: readonly string[];
}

/** Each method gives null for SQL that it cannot read, or that has no portable form. */
export interface Translator {
  build(piece: SqlPiece, surroundings: Surroundings): Translated<unknown> | null;
  /** As TypeScript, in which the table's columns are `c`. */
  print(piece: SqlPiece, surroundings: Surroundings, variables: SchemaVariables): Translated<Code> | null;
  /** Reads CREATE TABLE or CREATE VIEW. */
  describeTable(sql: string): TableDescription | null;
  describeIndex(sql: string): IndexDescription | null;
}

export function hasSql({ columns, checks, indexes, query }: TableDescription): boolean {
  return (
    query !== null ||
    checks.length > 0 ||
    columns.some(({ serverDefault, generatedAs }) => serverDefault !== null || generatedAs !== null) ||
    indexes.some(({ where, keys }) => where !== null || keys.some(({ sql }) => sql !== null))
  );
}
