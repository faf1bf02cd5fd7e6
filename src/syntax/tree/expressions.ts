import type { DataType, Name, Span } from "./names.js";
import type { Query } from "./queries.js";

/** Brackets leave no node. */
export type Expression =
  | ColumnReference
  | Star
  | Literal
  | TypedLiteral
  | Interval
  | Placeholder
  | Variable
  | PseudoColumn
  | Default
  | Keyword
  | Logical
  | Not
  | Unary
  | Binary
  | Is
  | DistinctFrom
  | Between
  | In
  | Like
  | Quantified
  | Exists
  | Subquery
  | Case
  | Cast
  | Collate
  | AtTimeZone
  | Call
  | NamedArgument
  | Extract
  | Trim
  | Row
  | ArrayConstructor
  | Subscript
  | OpaqueExpression;

export interface ColumnReference extends Span {
  readonly kind: "column";
  /** The last one is the table. */
  readonly qualifiers: readonly Name[];
  readonly name: Name;
  /** Oracle's `(+)`. */
  readonly outerJoin: boolean;
}

/** `*` or `t.*`, as a select item or as the argument of `count`. */
export interface Star extends Span {
  readonly kind: "star";
  readonly qualifiers: readonly Name[];
  readonly exclude: readonly Name[];
  readonly replace: readonly { readonly expression: Expression; readonly name: Name }[];
  /** RENAME, a pattern, or a qualified name after EXCLUDE, for which there are no nodes. */
  readonly hasOtherModifiers?: boolean;
}

export type Literal = NumberLiteral | StringLiteral | BinaryLiteral | BooleanLiteral | NullLiteral;

export interface NumberLiteral extends Span {
  readonly kind: "number";
  /** Decimal digits as written, as in `1.50`, `.5` and `1e3`. It has no sign: `-1` is a `unary`. */
  readonly text: string;
}

export interface StringLiteral extends Span {
  readonly kind: "string";
  /** Decoded, with adjacent strings joined. */
  readonly value: string;
  /** `N'…'` */
  readonly national: boolean;
}

/** `X'1F'` and `B'101'`, and `0x1F` and `0b101` where those are not numbers. */
export interface BinaryLiteral extends Span {
  readonly kind: "bytes" | "bits";
  /** Hexadecimal for bytes, and ones and zeros for bits. */
  readonly digits: string;
}

export interface BooleanLiteral extends Span {
  readonly kind: "boolean";
  readonly value: boolean;
}

export interface NullLiteral extends Span {
  readonly kind: "null";
}

/** `DATE '2024-01-31'`, `{d '2024-01-31'}`, `jsonb '{}'` */
export interface TypedLiteral extends Span {
  readonly kind: "typedLiteral";
  readonly type: DataType;
  readonly value: string;
}

/** `INTERVAL '1 day'`, `INTERVAL '1' DAY`, `INTERVAL n + 1 DAY`, `INTERVAL '1:30' HOUR TO MINUTE` */
export interface Interval extends Span {
  readonly kind: "interval";
  readonly value: Expression;
  /** In the singular. Null where the text names the units. */
  readonly unit: string | null;
  /** The unit after TO. MySQL's `HOUR_MINUTE` gives HOUR and MINUTE too. */
  readonly toUnit: string | null;
}

export interface Placeholder extends Span {
  readonly kind: "placeholder";
  /** Of `:name`, `@name` and `$name`. */
  readonly name: string | null;
  /** Of `$1`, `:1` and `?1`. A bare `?` has one more than the highest before it in its statement. */
  readonly position: number | null;
}

/** MySQL's `@total`, and `@@version`. */
export interface Variable extends Span {
  readonly kind: "variable";
  /** With its `@` signs. */
  readonly name: string;
}

/** Oracle's ROWNUM, ROWID, LEVEL and the like. */
export interface PseudoColumn extends Span {
  readonly kind: "pseudoColumn";
  readonly name: string;
}

/** DEFAULT, as a value of an INSERT or an UPDATE. */
export interface Default extends Span {
  readonly kind: "default";
}

/** An argument that is a bare word, as the unit in `DATEADD(day, …)` and `TIMESTAMPDIFF(DAY, …)` is. */
export interface Keyword extends Span {
  readonly kind: "keyword";
  readonly word: string;
}

export interface Logical extends Span {
  readonly kind: "logical";
  readonly operator: "AND" | "OR";
  /** Two or more. */
  readonly operands: readonly Expression[];
}

export interface Not extends Span {
  readonly kind: "not";
  readonly operand: Expression;
}

export interface Unary extends Span {
  readonly kind: "unary";
  /** `-`, `+`, `~`, MySQL's `BINARY`, Oracle's `PRIOR` and `CONNECT_BY_ROOT`, PostgreSQL's `@`, `|/` and `||/`. */
  readonly operator: string;
  readonly operand: Expression;
}

export type ComparisonOperator = "=" | "<>" | "<" | "<=" | ">" | ">=";

export interface Binary extends Span {
  readonly kind: "binary";
  /**
   * One spelling for each meaning:
   * - a ComparisonOperator, `+`, `-`, `*`, `/`, `%` (also for MOD), `DIV` (also for `//`), `POWER` (PostgreSQL's `^`);
   * - `||`, which always joins, and the logical `XOR`;
   * - `&`, `|`, `<<`, `>>` and `BITXOR` (MySQL's `^`, PostgreSQL's `#`);
   * - any other as written: `->`, `->>`, `#>`, `#>>`, `@>`, `<@`, `&&`, `?`, `?|`, `?&`, `@@`, `OVERLAPS`, `MEMBER OF`.
   */
  readonly operator: string;
  readonly left: Expression;
  readonly right: Expression;
}

/** Also ISNULL, NOTNULL and SQLite's `x NOT NULL`. */
export interface Is extends Span {
  readonly kind: "is";
  readonly operand: Expression;
  readonly negated: boolean;
  readonly test: "NULL" | "TRUE" | "FALSE" | "UNKNOWN";
}

/** IS DISTINCT FROM. When negated, it is also MySQL's `<=>` and SQLite's `a IS b`. */
export interface DistinctFrom extends Span {
  readonly kind: "distinctFrom";
  readonly left: Expression;
  readonly right: Expression;
  readonly negated: boolean;
}

export interface Between extends Span {
  readonly kind: "between";
  readonly operand: Expression;
  readonly low: Expression;
  readonly high: Expression;
  readonly negated: boolean;
  readonly symmetric: boolean;
}

/** It has either a query or a list, which may be empty. */
export interface In extends Span {
  readonly kind: "in";
  readonly operand: Expression;
  readonly list: readonly Expression[];
  readonly query: Query | null;
  readonly negated: boolean;
}

export interface Like extends Span {
  readonly kind: "like";
  /** REGEXP is also RLIKE and PostgreSQL's `~`, IREGEXP is its `~*`, and LIKE is also its `~~`. */
  readonly operator: "LIKE" | "ILIKE" | "GLOB" | "REGEXP" | "IREGEXP" | "SIMILAR TO" | "MATCH";
  readonly operand: Expression;
  readonly pattern: Expression;
  readonly escape: Expression | null;
  readonly negated: boolean;
}

/** `x > ALL (…)` and `x = ANY (…)`. */
export interface Quantified extends Span {
  readonly kind: "quantified";
  /** A ComparisonOperator, or in PostgreSQL another, such as `LIKE` or `NOT ILIKE`. */
  readonly operator: string;
  readonly quantifier: "ANY" | "ALL";
  readonly left: Expression;
  /** A `subquery`, an array, or a `row` for Oracle's list of values. */
  readonly right: Expression;
}

export interface Exists extends Span {
  readonly kind: "exists";
  readonly query: Query;
}

export interface Subquery extends Span {
  readonly kind: "subquery";
  readonly query: Query;
}

export interface Case extends Span {
  readonly kind: "case";
  /** The `x` of `CASE x WHEN 1`. */
  readonly operand: Expression | null;
  readonly branches: readonly { readonly when: Expression; readonly result: Expression }[];
  readonly otherwise: Expression | null;
}

/** CAST, `::` and CONVERT. */
export interface Cast extends Span {
  readonly kind: "cast";
  readonly operand: Expression;
  readonly type: DataType;
  /** TRY_CAST and TRY_CONVERT. */
  readonly orNull: boolean;
  /** The third argument of SQL Server's CONVERT. */
  readonly style: Expression | null;
}

export interface Collate extends Span {
  readonly kind: "collate";
  readonly operand: Expression;
  readonly collation: Name;
}

export interface AtTimeZone extends Span {
  readonly kind: "atTimeZone";
  readonly operand: Expression;
  readonly zone: Expression;
}

/**
 * Calls with keywords between their arguments have plain lists:
 * - `SUBSTRING(s FROM a FOR n)` has `[s, a, n]`, and 1 for `a` where only FOR is written;
 * - `POSITION(part IN s)` has `[part, s]`, and `OVERLAY(s PLACING r FROM a FOR n)` has `[s, r, a, n]`;
 * - `JSON_OBJECT('k' VALUE v)` and `JSON_OBJECT('k': v)` have `['k', v]`.
 */
export interface Call extends Span {
  readonly kind: "call";
  /** In lower case. */
  readonly name: string;
  /** With its case and quotes, for a function of the user's own. */
  readonly written: Name;
  /** The schema or the package. PostgreSQL's `pg_catalog` is left out. */
  readonly qualifiers: readonly Name[];
  /** `count(*)` has one, a `star`. */
  readonly args: readonly Expression[];
  /** Written without brackets, as CURRENT_DATE and SYSDATE are. */
  readonly bare: boolean;
  readonly distinct: boolean;
  /** ORDER BY inside the brackets, or that of WITHIN GROUP. */
  readonly orderBy: readonly Ordering[];
  readonly withinGroup: boolean;
  /** GROUP_CONCAT's SEPARATOR. */
  readonly separator: Expression | null;
  readonly filter: Expression | null;
  /** Oracle's `KEEP (DENSE_RANK FIRST ORDER BY …)`. */
  readonly keep: { readonly which: "FIRST" | "LAST"; readonly orderBy: readonly Ordering[] } | null;
  readonly ignoreNulls: boolean;
  /** The type after RETURNING in a JSON function. */
  readonly returning: DataType | null;
  /** `NULL ON NULL` or `ABSENT ON NULL` in a JSON function. */
  readonly onNull: "NULL" | "ABSENT" | null;
  readonly over: Window | null;
}

/** `days => 3` */
export interface NamedArgument extends Span {
  readonly kind: "namedArgument";
  readonly name: Name;
  readonly value: Expression;
}

export interface Extract extends Span {
  readonly kind: "extract";
  /** In capitals and otherwise as written: `YEAR`, `DOW`, `YEAR_MONTH`. */
  readonly field: string;
  readonly operand: Expression;
}

/** TRIM with a side or with FROM. `trim(s)` and `trim(s, characters)` are calls. */
export interface Trim extends Span {
  readonly kind: "trim";
  readonly side: "BOTH" | "LEADING" | "TRAILING";
  readonly characters: Expression | null;
  readonly operand: Expression;
}

/** `(a, b)` and `ROW(a, b)` */
export interface Row extends Span {
  readonly kind: "row";
  readonly items: readonly Expression[];
}

/** `ARRAY[1, 2]`, `[1, 2]`, or `ARRAY(SELECT …)`, which has a query and no items. */
export interface ArrayConstructor extends Span {
  readonly kind: "array";
  readonly items: readonly Expression[];
  readonly query: Query | null;
}

/** `a[1]`, or the slice `a[1:2]`, either of whose bounds may be missing. */
export interface Subscript extends Span {
  readonly kind: "subscript";
  readonly operand: Expression;
  readonly index: Expression | null;
  readonly slice: boolean;
  readonly upper: Expression | null;
}

/** Valid SQL for which there is no node, such as `MATCH (a) AGAINST ('b')`. */
export interface OpaqueExpression extends Span {
  readonly kind: "opaque";
  readonly text: string;
}

export interface Ordering extends Span {
  readonly expression: Expression;
  readonly direction: "ASC" | "DESC" | null;
  readonly nulls: "FIRST" | "LAST" | null;
}

export interface Window extends Span {
  /** The `w` of `OVER w` and of `OVER (w ORDER BY …)`. */
  readonly base: Name | null;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly Ordering[];
  readonly frame: Frame | null;
}

export interface Frame extends Span {
  readonly unit: "ROWS" | "RANGE" | "GROUPS";
  readonly from: FrameBound;
  /** The current row where only one bound is written. */
  readonly to: FrameBound;
  readonly exclude: "CURRENT ROW" | "GROUP" | "TIES" | null;
}

export interface FrameBound {
  readonly side: "PRECEDING" | "CURRENT ROW" | "FOLLOWING";
  /** Null for UNBOUNDED and for the current row. */
  readonly offset: Expression | null;
}
