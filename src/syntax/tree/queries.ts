import type { Call, Expression, Ordering, Window } from "./expressions.js";
import type { DataType, Name, QualifiedName, Span } from "./names.js";
import type { Write } from "./writes.js";

export type Query = Select | SetOperation | Values;

/**
 * What every query may have around it. A bracketed query that has these both inside and outside its brackets is read
 * as `SELECT * FROM (…)`, with no alias.
 */
export interface QueryClauses extends Span {
  readonly with: With | null;
  /** DuckDB's `ORDER BY ALL` has one ordering, of a `star`. */
  readonly orderBy: readonly Ordering[];
  readonly limit: Limit | null;
  readonly locks: readonly Lock[];
}

/** `TABLE t` and `FROM t` are read as `SELECT * FROM t`. */
export interface Select extends QueryClauses {
  readonly kind: "select";
  readonly distinct: boolean;
  readonly distinctOn: readonly Expression[];
  readonly items: readonly SelectItem[];
  /** The table that `SELECT … INTO` creates. */
  readonly into: QualifiedName | null;
  /** What the commas separate. It is empty for `FROM dual`, where the dialect has that. */
  readonly from: readonly Source[];
  readonly where: Expression | null;
  readonly connectBy: ConnectBy | null;
  readonly groupBy: GroupBy | null;
  readonly having: Expression | null;
  readonly windows: readonly { readonly name: Name; readonly window: Window }[];
  readonly qualify: Expression | null;
  /** What changes the plan and not the rows, as written: `SQL_NO_CACHE`, `OPTION (RECOMPILE)`. */
  readonly hints: readonly string[];
  /** Clauses that change the result and have no node, as written: `FOR XML PATH('')`, `INTO @total`. */
  readonly opaqueClauses: readonly OpaqueClause[];
}

export interface OpaqueClause extends Span {
  readonly text: string;
}

/** A run of one operator is one node, which groups from the left. The dialect's precedence has been applied. */
export interface SetOperation extends QueryClauses {
  readonly kind: "setOperation";
  /** MINUS is EXCEPT. */
  readonly operator: "UNION" | "INTERSECT" | "EXCEPT";
  readonly all: boolean;
  /** UNION BY NAME. */
  readonly byName?: true;
  readonly operands: readonly Query[];
}

export interface Values extends QueryClauses {
  readonly kind: "values";
  readonly rows: readonly (readonly Expression[])[];
}

export interface SelectItem extends Span {
  readonly expression: Expression;
  /** Also of SQL Server's `alias = expression`. A string that serves as an alias is a quoted name. */
  readonly alias: Name | null;
}

export interface With extends Span {
  /** Whether RECURSIVE is written. Some dialects recurse without it. */
  readonly recursive: boolean;
  readonly tables: readonly CommonTable[];
}

export interface CommonTable extends Span {
  readonly name: Name;
  readonly columns: readonly Name[];
  readonly materialized: boolean | null;
  readonly query: Query | Write;
  /** SEARCH and CYCLE. */
  readonly opaqueClauses: readonly OpaqueClause[];
}

/** LIMIT, OFFSET, FETCH and TOP. */
export interface Limit extends Span {
  /** Null with only an offset, and for `LIMIT ALL`. */
  readonly count: Expression | null;
  readonly offset: Expression | null;
  readonly percent: boolean;
  readonly withTies: boolean;
}

export interface Lock extends Span {
  /** LOCK IN SHARE MODE is SHARE. */
  readonly strength: "UPDATE" | "NO KEY UPDATE" | "SHARE" | "KEY SHARE";
  /** Tables, or in Oracle columns. */
  readonly of: readonly QualifiedName[];
  readonly wait: "NOWAIT" | "SKIP LOCKED" | null;
  /** The `n` of `WAIT n`. */
  readonly waitSeconds: number | null;
}

export interface GroupBy extends Span {
  /** `a, b WITH ROLLUP` is read as `ROLLUP (a, b)`. */
  readonly items: readonly (Expression | Grouping)[];
  /** DuckDB's `GROUP BY ALL`, which has no items. */
  readonly all: boolean;
}

export interface Grouping extends Span {
  readonly kind: "grouping";
  readonly operator: "ROLLUP" | "CUBE" | "GROUPING SETS";
  /** `(a, b)` and `()` are each a `row`. */
  readonly items: readonly (Expression | Grouping)[];
}

export interface ConnectBy extends Span {
  readonly condition: Expression;
  readonly startWith: Expression | null;
  readonly noCycle: boolean;
  /** Whether the query's ORDER BY is ORDER SIBLINGS BY. */
  readonly orderSiblings: boolean;
}

export type Source = TableSource | QuerySource | FunctionSource | Join | OpaqueSource;

export interface Aliased extends Span {
  readonly alias: Name | null;
  /** The `a, b` of `AS t (a, b)`. */
  readonly columns: readonly Name[];
}

export interface TableSource extends Aliased {
  readonly kind: "table";
  readonly table: QualifiedName;
  /** Each as written: `NOLOCK`, `UPDLOCK`, `USE INDEX (a)`, `INDEXED BY a`, `ONLY`. */
  readonly hints: readonly string[];
}

export interface QuerySource extends Aliased {
  readonly kind: "derived";
  readonly query: Query;
  readonly lateral: boolean;
}

/** Also Oracle's `TABLE(f(…))`. */
export interface FunctionSource extends Aliased {
  readonly kind: "function";
  readonly call: Call;
  readonly lateral: boolean;
  readonly withOrdinality: boolean;
  /** The types of `AS t (a int, b text)`, one for each of `columns`, or none. */
  readonly columnTypes: readonly DataType[];
}

/**
 * CROSS APPLY is a CROSS join and OUTER APPLY a LEFT join with no condition, each to a lateral source. An INNER join
 * has no condition where the dialect allows that, and a CROSS join that has one is read as INNER.
 */
export interface Join extends Span {
  readonly kind: "join";
  readonly type: "INNER" | "LEFT" | "RIGHT" | "FULL" | "CROSS" | "SEMI" | "ANTI";
  readonly natural: boolean;
  readonly left: Source;
  readonly right: Source;
  readonly on: Expression | null;
  readonly using: readonly Name[];
}

/** A source for which there is no node, such as JSON_TABLE, or one with PIVOT or TABLESAMPLE. */
export interface OpaqueSource extends Aliased {
  readonly kind: "opaque";
  /** Without the alias, where that comes last. */
  readonly text: string;
}
