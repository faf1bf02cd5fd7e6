import type { Expression } from "./expressions.js";
import type { DataType, Name, QualifiedName, Span } from "./names.js";
import type { Query } from "./queries.js";

export type Definition = CreateTable | CreateIndex | CreateView | CreateEnum | CreateDomain;

/**
 * A setting that has no field of its own. `ENGINE=InnoDB` has the name ENGINE and the value InnoDB, `WITHOUT ROWID`
 * has no value, and each entry of `WITH (…)` is one option. `DEFAULT CHARSET` is named CHARACTER SET.
 */
export interface Option extends Span {
  readonly name: string;
  /** Decoded where it is one string or name, and otherwise as written. */
  readonly value: string | null;
}

export interface CreateTable extends Span {
  readonly kind: "createTable";
  readonly name: QualifiedName;
  readonly temporary: boolean;
  readonly orReplace: boolean;
  readonly ifNotExists: boolean;
  readonly columns: readonly ColumnDefinition[];
  /** Those that stand apart from the columns. */
  readonly constraints: readonly Constraint[];
  readonly indexes: readonly IndexDefinition[];
  readonly options: readonly Option[];
  /** `AS SELECT …` */
  readonly query: Query | null;
  readonly like: QualifiedName | null;
}

export interface ColumnDefinition extends Span {
  readonly name: Name;
  /** Null in SQLite's untyped columns and SQL Server's computed ones. */
  readonly type: DataType | null;
  /** Null where neither NULL nor NOT NULL is written. */
  readonly nullable: boolean | null;
  readonly default: Expression | null;
  /** SQL Server's `CONSTRAINT name DEFAULT …`. */
  readonly defaultName: Name | null;
  /** MySQL's `ON UPDATE CURRENT_TIMESTAMP`. */
  readonly onUpdate: Expression | null;
  readonly identity: Identity | null;
  /** `stored` is null where neither STORED, PERSISTED nor VIRTUAL is written. */
  readonly generated: { readonly expression: Expression; readonly stored: boolean | null } | null;
  readonly collation: Name | null;
  readonly comment: string | null;
  /** Each names this column, as if it stood apart. */
  readonly constraints: readonly Constraint[];
  readonly options: readonly Option[];
}

/** AUTOINCREMENT, AUTO_INCREMENT, IDENTITY and `GENERATED … AS IDENTITY`. PostgreSQL's `serial` is a type. */
export interface Identity extends Span {
  /** GENERATED ALWAYS, and SQL Server's IDENTITY. */
  readonly always: boolean;
  /** Digits, with any sign. */
  readonly startWith: string | null;
  readonly incrementBy: string | null;
}

export type Constraint = KeyConstraint | ForeignKeyConstraint | CheckConstraint | OpaqueConstraint;

export interface ConstraintClauses extends Span {
  readonly name: Name | null;
  readonly deferrable: boolean;
  readonly initiallyDeferred: boolean;
  /** Such as ON CONFLICT, CLUSTERED, INCLUDE, MATCH, NULLS NOT DISTINCT, NOT VALID and NOT ENFORCED. */
  readonly options: readonly Option[];
}

/** MySQL's `UNIQUE KEY name (…)` is a unique constraint of that name. */
export interface KeyConstraint extends ConstraintClauses {
  readonly kind: "primaryKey" | "unique";
  readonly columns: readonly IndexColumn[];
}

export type ReferentialAction = "CASCADE" | "RESTRICT" | "NO ACTION" | "SET NULL" | "SET DEFAULT";

export interface ForeignKeyConstraint extends ConstraintClauses {
  readonly kind: "foreignKey";
  readonly columns: readonly Name[];
  readonly table: QualifiedName;
  /** Empty where the primary key is meant. */
  readonly references: readonly Name[];
  readonly onDelete: ReferentialAction | null;
  readonly onUpdate: ReferentialAction | null;
}

export interface CheckConstraint extends ConstraintClauses {
  readonly kind: "check";
  readonly condition: Expression;
}

/** Such as EXCLUDE and PERIOD FOR. */
export interface OpaqueConstraint extends ConstraintClauses {
  readonly kind: "opaque";
  readonly text: string;
}

export interface IndexColumn extends Span {
  /** A `column` where it is a plain one. */
  readonly expression: Expression;
  /** MySQL's `name(10)`. */
  readonly prefixLength: number | null;
  readonly collation: Name | null;
  readonly operatorClass: QualifiedName | null;
  readonly direction: "ASC" | "DESC" | null;
  readonly nulls: "FIRST" | "LAST" | null;
}

export interface IndexDefinition extends Span {
  readonly name: Name | null;
  readonly unique: boolean;
  /** What follows USING, or FULLTEXT, SPATIAL, BITMAP or COLUMNSTORE. */
  readonly method: string | null;
  readonly columns: readonly IndexColumn[];
  readonly include: readonly Name[];
  readonly where: Expression | null;
  readonly options: readonly Option[];
}

export interface CreateIndex extends IndexDefinition {
  readonly kind: "createIndex";
  readonly table: QualifiedName;
  readonly ifNotExists: boolean;
}

export interface CreateView extends Span {
  readonly kind: "createView";
  readonly name: QualifiedName;
  readonly temporary: boolean;
  readonly materialized: boolean;
  /** Also OR ALTER. */
  readonly orReplace: boolean;
  readonly ifNotExists: boolean;
  readonly columns: readonly Name[];
  readonly query: Query;
  readonly options: readonly Option[];
}

export interface CreateEnum extends Span {
  readonly kind: "createEnum";
  readonly name: QualifiedName;
  readonly values: readonly string[];
}

/** Also SQL Server's `CREATE TYPE name FROM type`. */
export interface CreateDomain extends Span {
  readonly kind: "createDomain";
  readonly name: QualifiedName;
  /** Its type, default and checks, as those of a column of the same name. */
  readonly definition: ColumnDefinition;
}
