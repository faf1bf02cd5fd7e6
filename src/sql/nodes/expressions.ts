import type { Construct } from "../builders/construct.js";
import type { SqlType } from "../types/sql-type.js";
import type { BaseUnit, DateNode } from "./dates.js";
import type { OutputColumn } from "./outputs.js";
import type { ColumnDefinition } from "./schema.js";
import type { NamedSourceNode } from "./sources.js";
import type { QueryNode } from "./statements.js";

interface Typed<Kind extends string> {
  readonly kind: Kind;
  readonly type: SqlType;
}

export interface ColumnNode extends Typed<"column"> {
  /** Above zero for a column of a declared table, which this number alone identifies. */
  readonly id: number;
  /** The name in JavaScript: in `.c` and in rows. */
  readonly key: string;
  /** The name in SQL, unless `output` leaves it to the compiler. */
  readonly name: string;
  readonly source: NamedSourceNode | null;
  /** The declared column behind this one, seen through aliases and subqueries. */
  readonly definition: ColumnDefinition | null;
  /** For a column of a subquery or a CTE, the item of its select list. */
  readonly output: OutputColumn | null;
}

export interface BindNode extends Typed<"bind"> {
  /** The parameter's name where `named`, and otherwise the stem that the compiler numbers. */
  readonly name: string;
  readonly named: boolean;
  /** `undefined` where the value comes at execution. */
  readonly value: unknown;
  readonly deferred: boolean;
  /** The type was read off the value, so a column that it is compared with may replace it. */
  readonly inferred: boolean;
  /** "list" and "tuples" expand to a placeholder per item; "literalText" escapes LIKE's wildcards. */
  readonly shape: "single" | "list" | "tuples" | "literalText";
  /** The type of each member of a tuple. */
  readonly memberTypes: readonly SqlType[];
}

export interface KeywordNode extends Typed<"keyword"> {
  readonly word: "null" | "true" | "false";
}

/** SQL as the user wrote it: `children` stand between the `parts`. */
export interface TextNode extends Typed<"text"> {
  readonly parts: readonly string[];
  readonly children: readonly (ExpressionNode | NamedSourceNode | QueryNode)[];
}

export type ComparisonOperator =
  | "eq"
  | "ne"
  | "lt"
  | "le"
  | "gt"
  | "ge"
  | "is"
  | "isNot"
  | "isDistinctFrom"
  | "isNotDistinctFrom"
  | "in"
  | "notIn"
  | "regexp"
  | "notRegexp"
  | "match";
export type ArithmeticOperator = "add" | "sub" | "mul" | "div" | "floorDiv" | "mod" | "bitwiseAnd" | "bitwiseOr";
export type BinaryOperator = ComparisonOperator | ArithmeticOperator | "concat" | "custom" | "customComparison";

export interface BinaryNode extends Typed<"binary"> {
  readonly operator: BinaryOperator;
  readonly left: ExpressionNode;
  readonly right: ExpressionNode;
  /** A custom operator's symbol, or the regconfig of a match. */
  readonly detail: string | null;
}

export interface LikeNode extends Typed<"like"> {
  readonly left: ExpressionNode;
  readonly right: ExpressionNode;
  /** Where the compiler adds a wildcard to `right`. */
  readonly form: "pattern" | "contains" | "startsWith" | "endsWith";
  readonly ignoreCase: boolean;
  readonly negated: boolean;
  readonly escape: string | null;
}

export interface BetweenNode extends Typed<"between"> {
  readonly operand: ExpressionNode;
  readonly low: ExpressionNode;
  readonly high: ExpressionNode;
  readonly negated: boolean;
}

export interface LogicalNode extends Typed<"logical"> {
  readonly operator: "and" | "or";
  readonly items: readonly ExpressionNode[];
}

export interface UnaryNode extends Typed<"unary"> {
  readonly operator: "not" | "neg" | "distinct" | "any" | "all";
  readonly operand: ExpressionNode;
}

export interface OrderingNode extends Typed<"ordering"> {
  readonly operand: ExpressionNode;
  readonly direction: "ASC" | "DESC" | null;
  readonly nulls: "FIRST" | "LAST" | null;
}

export interface TupleNode extends Typed<"tuple"> {
  readonly items: readonly ExpressionNode[];
}

export interface ArrayNode extends Typed<"array"> {
  readonly items: readonly ExpressionNode[];
}

export interface CaseNode extends Typed<"case"> {
  readonly conditions: readonly ExpressionNode[];
  readonly results: readonly ExpressionNode[];
  readonly otherwise: ExpressionNode | null;
  /** Each condition is an equality with the same left side, which is written once: `CASE x WHEN 1`. */
  readonly simple?: boolean;
}

export interface CastNode extends Typed<"cast"> {
  readonly operand: ExpressionNode;
}

/** Changes the type on the JavaScript side only. */
export interface CoerceNode extends Typed<"coerce"> {
  readonly operand: ExpressionNode;
}

export interface CollateNode extends Typed<"collate"> {
  readonly operand: ExpressionNode;
  /** A name that the database knows, or `BY_CODE_POINT`. */
  readonly collation: string;
}

export interface LabelNode extends Typed<"label"> {
  readonly name: string;
  readonly operand: ExpressionNode;
}

/** A string in ORDER BY or GROUP BY, which names a label or a column. */
export interface ReferenceNode extends Typed<"reference"> {
  readonly name: string;
  /** Set by `asc(1)` and `desc(1)`, until the query that they are given to puts its item there. */
  readonly position?: number;
}

export interface CallNode extends Typed<"call"> {
  /** The schemas or packages before the name. */
  readonly path: readonly string[];
  readonly name: string;
  readonly args: readonly ExpressionNode[];
}

export interface FilterNode extends Typed<"filter"> {
  readonly operand: ExpressionNode;
  readonly condition: ExpressionNode;
}

export interface WithinGroupNode extends Typed<"withinGroup"> {
  readonly operand: ExpressionNode;
  readonly orderBy: readonly ExpressionNode[];
}

export type FrameEdge = "UNBOUNDED PRECEDING" | "PRECEDING" | "CURRENT ROW" | "FOLLOWING" | "UNBOUNDED FOLLOWING";

export interface FrameNode {
  readonly kind: "frame";
  readonly unit: "ROWS" | "RANGE" | "GROUPS";
  readonly start: FrameEdge;
  readonly startDistance: BindNode | null;
  readonly end: FrameEdge;
  readonly endDistance: BindNode | null;
  /** What the distances count, where the frame is a stretch of time. */
  readonly measure: BaseUnit | null;
}

export interface OverNode extends Typed<"over"> {
  readonly operand: ExpressionNode;
  readonly partitionBy: readonly ExpressionNode[];
  readonly orderBy: readonly ExpressionNode[];
  readonly frame: FrameNode | null;
}

export interface ExtractNode extends Typed<"extract"> {
  readonly field: string;
  readonly operand: ExpressionNode;
}

/** A member of a JSON value, an array or an hstore. */
export interface MemberNode extends Typed<"member"> {
  readonly operand: ExpressionNode;
  /** A key, an index, or a parameter of type jsonPath. */
  readonly key: ExpressionNode;
  /** A JSON member is wanted as a plain SQL value of `type`. */
  readonly unwrapped: boolean;
  /** The key is, or may turn out to be, an index that counts from the end. */
  readonly fromEnd: boolean;
}

export interface ScalarNode extends Typed<"scalar"> {
  readonly query: QueryNode;
}

export interface ExistsNode extends Typed<"exists"> {
  readonly query: QueryNode;
}

/** A query's rows as one JSON value. Its type has their keys, and says whether it is a list. */
export interface NestedRowsNode extends Typed<"nestedRows"> {
  readonly query: QueryNode;
}

/** Its type has the keys of the values. */
export interface JsonObjectNode extends Typed<"jsonObject"> {
  readonly values: readonly ExpressionNode[];
}

export interface CustomNode extends Typed<"custom"> {
  /** The user's `CustomExpression`, whose own fields hold its children. */
  readonly construct: Construct;
}

export type ExpressionNode =
  | ColumnNode
  | BindNode
  | KeywordNode
  | TextNode
  | BinaryNode
  | LikeNode
  | BetweenNode
  | LogicalNode
  | UnaryNode
  | OrderingNode
  | TupleNode
  | ArrayNode
  | CaseNode
  | CastNode
  | CoerceNode
  | CollateNode
  | LabelNode
  | ReferenceNode
  | CallNode
  | FilterNode
  | WithinGroupNode
  | OverNode
  | ExtractNode
  | DateNode
  | MemberNode
  | ScalarNode
  | ExistsNode
  | NestedRowsNode
  | JsonObjectNode
  | CustomNode;
