import type { ColumnDefinition, Constraint, Identity, IndexDefinition, Option } from "./definitions.js";
import type { Expression } from "./expressions.js";
import type { DataType, Name, QualifiedName, Span } from "./names.js";

export type Alteration = AlterTable | Drop | Truncate;

/** Also `RENAME TABLE a TO b`. */
export interface AlterTable extends Span {
  readonly kind: "alterTable";
  readonly table: QualifiedName;
  readonly ifExists: boolean;
  readonly actions: readonly AlterAction[];
}

export type AlterAction = Span & AlterActionFields;

export type AlterActionFields =
  /** MySQL's FIRST and AFTER are options of the column. */
  | { readonly kind: "addColumn"; readonly column: ColumnDefinition; readonly ifNotExists: boolean }
  | { readonly kind: "dropColumn"; readonly name: Name; readonly ifExists: boolean; readonly cascade: boolean }
  | { readonly kind: "renameColumn" | "renameConstraint" | "renameIndex"; readonly name: Name; readonly to: Name }
  | { readonly kind: "renameTable"; readonly to: QualifiedName }
  /**
   * MODIFY, CHANGE and SQL Server's ALTER COLUMN. What the definition leaves out is reset in MySQL and kept in Oracle.
   * Only after CHANGE can the two names differ.
   */
  | { readonly kind: "modifyColumn"; readonly name: Name; readonly column: ColumnDefinition }
  | {
      readonly kind: "setType";
      readonly name: Name;
      readonly type: DataType;
      readonly collation: Name | null;
      readonly using: Expression | null;
    }
  /** A null value is DROP DEFAULT. SQL Server's `ADD CONSTRAINT name DEFAULT … FOR column` has a `constraint`. */
  | {
      readonly kind: "setDefault";
      readonly name: Name;
      readonly value: Expression | null;
      readonly constraint: Name | null;
    }
  | { readonly kind: "setNullable"; readonly name: Name; readonly nullable: boolean }
  /** Null is DROP IDENTITY. */
  | { readonly kind: "setIdentity"; readonly name: Name; readonly identity: Identity | null }
  /** SQL Server's WITH NOCHECK is the constraint's option NOT VALID. */
  | { readonly kind: "addConstraint"; readonly constraint: Constraint }
  /** `DROP PRIMARY KEY` has no name. `of` is null after plain DROP CONSTRAINT. */
  | {
      readonly kind: "dropConstraint";
      readonly name: Name | null;
      readonly of: "primaryKey" | "foreignKey" | "check" | null;
      readonly ifExists: boolean;
      readonly cascade: boolean;
    }
  | { readonly kind: "addIndex"; readonly index: IndexDefinition }
  | { readonly kind: "dropIndex"; readonly name: Name; readonly ifExists: boolean }
  /** Such as `OWNER TO x`, `AUTO_INCREMENT = 5`, `DISABLE KEYS` and `CHECK CONSTRAINT x`, which change no structure. */
  | { readonly kind: "setOption"; readonly option: Option }
  | { readonly kind: "opaque"; readonly text: string };

export interface Drop extends Span {
  readonly kind: "drop";
  readonly object: "TABLE" | "VIEW" | "MATERIALIZED VIEW" | "INDEX" | "TYPE" | "DOMAIN";
  readonly names: readonly QualifiedName[];
  /** The table of `DROP INDEX name ON table`. */
  readonly table: QualifiedName | null;
  readonly ifExists: boolean;
  readonly cascade: boolean;
}

export interface Truncate extends Span {
  readonly kind: "truncate";
  readonly tables: readonly QualifiedName[];
  readonly restartIdentity: boolean;
  readonly cascade: boolean;
}
