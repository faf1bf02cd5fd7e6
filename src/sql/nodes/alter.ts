import type { ExpressionNode } from "./expressions.js";
import type { ColumnDefinition, ConstraintDefinition, ForeignKeyDefinition } from "./schema.js";

export type ConstraintType = "primaryKey" | "foreignKey" | "unique" | "check";

/** A constraint that ALTER TABLE adds. */
export type AddedConstraint =
  | ConstraintDefinition
  | { readonly kind: "primaryKey"; readonly name: string | null; readonly columns: readonly ColumnDefinition[] }
  | { readonly kind: "foreignKey"; readonly key: ForeignKeyDefinition }
  /** The CHECK that keeps an enum to its members, on a database that needs one. */
  | { readonly kind: "members"; readonly column: ColumnDefinition };

export type ColumnPart = "type" | "nullable" | "default";

export interface ColumnAlteration {
  readonly kind: "alterColumn";
  /** The column as it is to be. */
  readonly column: ColumnDefinition;
  readonly changed: readonly ColumnPart[];
  /** The parts that `column` only guesses at, because the table was not declared. */
  readonly unknown: readonly ColumnPart[];
  /** Computes the new values from the old ones. */
  readonly using: ExpressionNode | null;
  readonly constraints: readonly AddedConstraint[];
}

/** What one ALTER TABLE does. */
export type Alteration =
  | { readonly kind: "addColumn"; readonly column: ColumnDefinition; readonly constraints: readonly AddedConstraint[] }
  | { readonly kind: "dropColumn"; readonly name: string; readonly mayHaveDefault: boolean }
  | { readonly kind: "renameColumn"; readonly name: string; readonly to: string }
  | { readonly kind: "renameTable"; readonly to: string }
  | ColumnAlteration
  | { readonly kind: "addConstraint"; readonly constraint: AddedConstraint }
  /** Only a primary key may lack its name. */
  | { readonly kind: "dropConstraint"; readonly name: string | null; readonly type: ConstraintType | null };
