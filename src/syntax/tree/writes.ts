import type { ColumnReference, Expression, Ordering } from "./expressions.js";
import type { Name, Span } from "./names.js";
import type { Limit, OpaqueClause, Query, SelectItem, Source, TableSource, With } from "./queries.js";

export type Write = Insert | Update | Delete | Merge;

export interface WriteClauses extends Span {
  readonly with: With | null;
  /** RETURNING, or SQL Server's OUTPUT, whose columns keep their `inserted.` and `deleted.`. */
  readonly returning: readonly SelectItem[];
  /** The placeholders of Oracle's `RETURNING … INTO`. */
  readonly returningInto: readonly Expression[];
  /** Clauses that change the effect and have no node: `OUTPUT … INTO`, `WHERE CURRENT OF`, `LOG ERRORS`. */
  readonly opaqueClauses: readonly OpaqueClause[];
}

/** SQLite's `OR …`, MySQL's IGNORE, and the REPLACE statement. */
export type ConflictResolution = "REPLACE" | "IGNORE" | "ABORT" | "FAIL" | "ROLLBACK";

export interface Insert extends WriteClauses {
  readonly kind: "insert";
  readonly or: ConflictResolution | null;
  readonly target: TableSource;
  readonly columns: readonly Name[];
  readonly overriding: "SYSTEM" | "USER" | null;
  /** Null for DEFAULT VALUES and `() VALUES ()`. MySQL's `SET a = 1` is read as columns and one row of values. */
  readonly source: Query | null;
  /** MySQL's `VALUES (…) AS new (a, b)`. */
  readonly rowAlias: { readonly name: Name; readonly columns: readonly Name[] } | null;
  /** Only SQLite allows more than one. */
  readonly onConflict: readonly OnConflict[];
}

/** ON CONFLICT, or ON DUPLICATE KEY UPDATE, which has no target. There `VALUES(a)` is a call of `values`. */
export interface OnConflict extends Span {
  readonly target: readonly Expression[];
  readonly targetWhere: Expression | null;
  readonly constraint: Name | null;
  /** Empty for DO NOTHING. */
  readonly set: readonly Assignment[];
  readonly where: Expression | null;
}

/** `(a, b) = (1, 2)` is read as two assignments, and `a += 1` as `a = a + 1`. */
export interface Assignment extends Span {
  /** More than one only in `(a, b) = (SELECT …)`. */
  readonly columns: readonly ColumnReference[];
  readonly value: Expression;
}

export interface Update extends WriteClauses {
  readonly kind: "update";
  readonly or: ConflictResolution | null;
  /** In MySQL it may be a join, as which a list of tables is read too. In SQL Server it may name an alias of `from`. */
  readonly target: Source;
  readonly set: readonly Assignment[];
  readonly from: readonly Source[];
  readonly where: Expression | null;
  readonly orderBy: readonly Ordering[];
  readonly limit: Limit | null;
}

export interface Delete extends WriteClauses {
  readonly kind: "delete";
  readonly or: ConflictResolution | null;
  /** Only MySQL allows more than one. */
  readonly targets: readonly TableSource[];
  /** `DELETE t FROM t JOIN u`, and MySQL's USING: sources that the targets are among, or in SQL Server may be. */
  readonly from: readonly Source[];
  /** PostgreSQL's USING: sources besides the target. */
  readonly using: readonly Source[];
  readonly where: Expression | null;
  readonly orderBy: readonly Ordering[];
  readonly limit: Limit | null;
}

export interface Merge extends WriteClauses {
  readonly kind: "merge";
  readonly target: TableSource;
  readonly source: Source;
  readonly on: Expression;
  readonly branches: readonly MergeBranch[];
}

export interface MergeBranch extends Span {
  readonly when: "MATCHED" | "NOT MATCHED" | "NOT MATCHED BY SOURCE";
  /** After AND, or in Oracle after the action's WHERE. */
  readonly condition: Expression | null;
  readonly action: MergeAction;
}

export type MergeAction =
  | { readonly kind: "update"; readonly set: readonly Assignment[]; readonly deleteWhere: Expression | null }
  /** DEFAULT VALUES has no columns and no values. */
  | { readonly kind: "insert"; readonly columns: readonly Name[]; readonly values: readonly Expression[] }
  | { readonly kind: "delete" | "nothing" };
