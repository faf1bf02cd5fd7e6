import type { SeriesNode } from "./dates.js";
import type { CallNode, ColumnNode, ExpressionNode, TextNode } from "./expressions.js";
import type { OutputColumn } from "./outputs.js";
import type {
  ColumnDefinition,
  ConstraintDefinition,
  ForeignKeyDefinition,
  IndexDefinition,
  Variants,
  ViewDefinition,
} from "./schema.js";
import type { DmlNode, QueryNode, RowsNode } from "./statements.js";

export interface TableNode {
  readonly kind: "table";
  /** Above zero for a declared table, which this number alone identifies; zero for one made by `table()`. */
  readonly id: number;
  readonly name: string;
  readonly schema: string | null;
  readonly columns: readonly ColumnNode[];
  readonly primaryKey: readonly ColumnDefinition[];
  /** The column that the database numbers by itself. */
  readonly autoIncrement: ColumnDefinition | null;
  readonly foreignKeys: readonly ForeignKeyDefinition[];
  readonly indexes: readonly IndexDefinition[];
  readonly constraints: readonly ConstraintDefinition[];
  readonly fullText: readonly ColumnDefinition[];
  readonly primaryKeyName: string | null;
  /** What follows the parenthesis of CREATE TABLE. */
  readonly suffix: Variants | null;
  /** What `createAll` sends last, such as triggers. */
  readonly statements: readonly Variants[];
  /** Null for a table. */
  readonly view: ViewDefinition | null;
}

export interface AliasNode {
  readonly kind: "alias";
  /** Null where the compiler chooses it, here and in the other sources. */
  readonly name: string | null;
  readonly target: TableNode | CteNode;
  readonly columns: readonly ColumnNode[];
}

export interface SubqueryNode {
  readonly kind: "subquery";
  readonly name: string | null;
  readonly query: QueryNode;
  readonly lateral: boolean;
  readonly outputs: readonly OutputColumn[];
  readonly columns: readonly ColumnNode[];
}

export interface CteNode {
  readonly kind: "cte";
  readonly name: string | null;
  readonly query: QueryNode | DmlNode;
  readonly recursive: boolean;
  /** The CTE that `union` or `unionAll` extended into this one. Both are one CTE in the SQL. */
  readonly restates: CteNode | null;
  readonly outputs: readonly OutputColumn[];
  readonly columns: readonly ColumnNode[];
}

export interface ValuesNode {
  readonly kind: "values";
  readonly name: string | null;
  readonly rows: RowsNode;
  readonly columns: readonly ColumnNode[];
}

export interface TableFunctionNode {
  readonly kind: "tableFunction";
  readonly name: string | null;
  readonly call: CallNode;
  /** "scalar": the alias itself is the value. "named" and "typed": the columns are listed after the alias. */
  readonly form: "plain" | "scalar" | "named" | "typed";
  /** The last column counts the rows. */
  readonly ordinality: boolean;
  readonly lateral: boolean;
  readonly columns: readonly ColumnNode[];
}

/** Textual SQL in FROM, whose columns are unknown. */
export interface TextSourceNode {
  readonly kind: "textSource";
  readonly name: null;
  readonly text: TextNode;
  readonly columns: readonly ColumnNode[];
}

/** The row that an upsert tried to insert. */
export interface ExcludedNode {
  readonly kind: "excluded";
  readonly table: TableNode;
  readonly columns: readonly ColumnNode[];
}

export type JoinKind = "inner" | "left" | "full";

/** The joins that a user can ask for. */
export type WrittenJoinKind = JoinKind | "right" | "cross";

export interface JoinNode {
  readonly kind: "join";
  readonly joinKind: JoinKind;
  readonly left: SourceNode;
  readonly right: SourceNode;
  /** Null where the foreign keys give it. */
  readonly on: ExpressionNode | null;
  /** Changes the SQL but not the meaning. A RIGHT JOIN is a left join of its sides swapped, and a CROSS JOIN is ON true. */
  readonly spelling?: "right" | "cross";
  /** The keys of the columns that USING or NATURAL has merged. `on` compares them. */
  readonly using?: readonly string[];
}

export type NamedSourceNode =
  | TableNode
  | AliasNode
  | SubqueryNode
  | CteNode
  | ValuesNode
  | TableFunctionNode
  | SeriesNode
  | TextSourceNode
  | ExcludedNode;
export type SourceNode = NamedSourceNode | JoinNode;
