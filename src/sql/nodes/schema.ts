import type { SqlType } from "../types/sql-type.js";
import type { ExpressionNode } from "./expressions.js";
import type { TableNode } from "./sources.js";
import type { QueryNode } from "./statements.js";

export type ReferentialAction = "CASCADE" | "SET NULL" | "SET DEFAULT" | "RESTRICT" | "NO ACTION";

export interface ForeignKeyOptions {
  readonly name?: string;
  readonly onDelete?: ReferentialAction;
  readonly onUpdate?: ReferentialAction;
  /** Lets the check wait, where the database can. */
  readonly deferrable?: boolean;
  /** `"DEFERRED"` checks the key at COMMIT. */
  readonly initially?: "DEFERRED" | "IMMEDIATE";
}

/** What `default` or `onUpdate` was given. */
export type ClientDefault =
  | { readonly kind: "function"; readonly generate: () => unknown }
  | { readonly kind: "sql"; readonly expression: ExpressionNode };

/** SQL by the name of the database that it is written for. */
export type Spellings = Readonly<Record<string, string>>;

/** What `sqlFor` was given. Where it is not portable, the databases without a spelling go without. */
export interface Variants {
  readonly spellings: Spellings;
  readonly isPortable: boolean;
  /** How the portable form may differ from the spellings. */
  readonly caveat: string | null;
}

export type SchemaExpression = ExpressionNode & { readonly variants?: Variants };

export interface Generation {
  readonly expression: SchemaExpression;
  /** Null leaves it to the database. */
  readonly stored: boolean | null;
}

export interface ViewDefinition {
  readonly query: QueryNode | null;
  readonly variants: Variants | null;
  readonly materialized: boolean;
  readonly listColumns: boolean;
}

export interface ColumnDefinition {
  readonly table: TableNode;
  readonly key: string;
  readonly name: string;
  readonly type: SqlType;
  readonly nullable: boolean;
  readonly primaryKey: boolean;
  readonly default: ClientDefault | null;
  readonly onUpdate: ClientDefault | null;
  readonly serverDefault: SchemaExpression | null;
  readonly generatedAs: Generation | null;
  readonly identity: "default" | "always" | null;
  readonly collation: { readonly spellings: Spellings; readonly otherwise: string | null } | null;
  /** Its type in CREATE TABLE, where that is not simply `type`. */
  readonly declaredAs: {
    readonly spellings: Spellings;
    readonly otherwise: SqlType | null;
    readonly unsigned: boolean;
  } | null;
  /** The database sets it to the current time in each UPDATE. */
  readonly touchedOnUpdate: boolean;
  /** The database may set it in any INSERT or UPDATE. */
  readonly serverComputed: boolean;
}

export interface ForeignKeyDefinition extends ForeignKeyOptions {
  readonly columns: readonly ColumnDefinition[];
  /** The columns referred to. Found on demand, because their table may be declared later; throws where it never is. */
  targets(): readonly ColumnDefinition[];
  /** Whether the key points at this table. It never throws for a table that is missing. */
  pointsAt(table: TableNode): boolean;
}

export interface IndexDefinition {
  readonly table: TableNode;
  readonly name: string;
  readonly expressions: readonly SchemaExpression[];
  readonly unique: boolean;
  readonly where: SchemaExpression | null;
  readonly include: readonly ColumnDefinition[];
  /** PostgreSQL's index method, such as `gin`. */
  readonly using: string | null;
}

export type ConstraintDefinition =
  | {
      readonly kind: "unique";
      readonly name: string | null;
      readonly columns: readonly ColumnDefinition[];
      readonly initially?: ForeignKeyOptions["initially"];
    }
  | { readonly kind: "check"; readonly name: string | null; readonly condition: SchemaExpression };
