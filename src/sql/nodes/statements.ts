import type { SqlType } from "../types/sql-type.js";
import type { Alteration } from "./alter.js";
import type { Chain } from "./chain.js";
import type { ColumnNode, ExpressionNode, TextNode } from "./expressions.js";
import type { ForeignKeyDefinition, IndexDefinition, Variants } from "./schema.js";
import type { CteNode, NamedSourceNode, SourceNode, TableNode, WrittenJoinKind } from "./sources.js";

/** Columns that a layer above reads back as one object. */
export interface BundleNode {
  readonly kind: "bundle";
  /** Long-lived, because it joins the cache key by identity. */
  readonly owner: object;
  readonly source: NamedSourceNode;
  readonly columns: readonly ColumnNode[];
}

/** An item of a select list or of RETURNING. A source stands for all of its columns. */
export type ItemNode = ExpressionNode | SourceNode | BundleNode;

/** A layer above rewrites the outermost SELECT with this, just before it is rendered. */
export interface OptionNode {
  readonly kind: "option";
  /** Called once for all options that share it. It may depend on nothing but the select that it is given. */
  readonly expand: (select: SelectNode) => SelectNode;
  /** Primitives and long-lived objects, which join the cache key by identity. */
  readonly settings: readonly unknown[];
  readonly children: readonly (ItemNode | OptionNode)[];
}

/** A call of `join` on a select, placed among the sources when the select is compiled. */
export interface JoinStepNode {
  readonly kind: "joinStep";
  readonly joinKind: WrittenJoinKind;
  readonly left: SourceNode | null;
  readonly right: SourceNode;
  readonly on: ExpressionNode | null;
  /** The keys that USING lists. An empty list is a NATURAL join. */
  readonly using?: readonly string[];
}

export interface LockNode {
  readonly kind: "lock";
  readonly read: boolean;
  readonly keyShare: boolean;
  readonly wait: "NOWAIT" | "SKIP LOCKED" | null;
  readonly of: readonly (SourceNode | ColumnNode)[];
}

export interface HintNode {
  readonly kind: "hint";
  readonly source: SourceNode;
  readonly text: string;
  /** A dialect's name, or "*". */
  readonly dialect: string;
}

export interface CorrelationNode {
  readonly kind: "correlation";
  /** Whether `sources` are the ones to correlate, or the ones not to. */
  readonly except: boolean;
  readonly sources: readonly SourceNode[];
}

export type FetchStyle = "ROWS ONLY" | "ROWS WITH TIES" | "PERCENT ROWS ONLY" | "PERCENT ROWS WITH TIES";

interface Ordered {
  readonly orderBy: readonly ExpressionNode[];
  readonly limit: ExpressionNode | null;
  readonly offset: ExpressionNode | null;
  /** Set where `limit` came from `fetch`. */
  readonly fetch: FetchStyle | null;
}

export interface SelectNode extends Ordered {
  readonly kind: "select";
  readonly items: readonly ItemNode[];
  readonly from: readonly SourceNode[];
  readonly joins: readonly JoinStepNode[];
  readonly where: Chain<ExpressionNode>;
  readonly groupBy: readonly ExpressionNode[];
  readonly having: Chain<ExpressionNode>;
  /** Null without DISTINCT, empty for a plain one, and otherwise what DISTINCT ON lists. */
  readonly distinct: readonly ExpressionNode[] | null;
  readonly lock: LockNode | null;
  /** Null where correlation is automatic. */
  readonly correlation: CorrelationNode | null;
  /** Hints, options, and CTEs that nothing refers to. */
  readonly extras: readonly (HintNode | OptionNode | CteNode)[];
  /** Set where the whole SELECT is textual SQL, which `items` only describes. */
  readonly text: TextNode | null;
}

export type SetOperator = "UNION" | "UNION ALL" | "INTERSECT" | "INTERSECT ALL" | "EXCEPT" | "EXCEPT ALL";

export interface CompoundNode extends Ordered {
  readonly kind: "compound";
  readonly operator: SetOperator;
  readonly members: readonly QueryNode[];
}

export type QueryNode = SelectNode | CompoundNode;

/** Rows kept flat, so that a plain value costs no node. */
export interface RowsNode {
  readonly kind: "rows";
  readonly keys: readonly string[];
  readonly height: number;
  /** The rows were given as a list, even a list of one. */
  readonly many: boolean;
  /** Row after row: a plain value, a `Construct` that wraps an expression, or `undefined` where the row lacks the key. */
  readonly cells: readonly unknown[];
}

export interface ConflictNode {
  readonly kind: "conflict";
  readonly target: readonly ExpressionNode[];
  readonly targetWhere: ExpressionNode | null;
  /** Null for DO NOTHING. */
  readonly set: RowsNode | null;
  readonly where: ExpressionNode | null;
}

interface Writing {
  readonly table: TableNode;
  /** The owner of the bundle that was given as the table. */
  readonly owner: object | null;
  readonly returning: readonly ItemNode[];
}

export interface InsertNode extends Writing {
  readonly kind: "insert";
  /** Null before `values` is called: every column then waits for a value. */
  readonly rows: RowsNode | null;
  readonly query: QueryNode | null;
  /** The keys of the columns that `query` fills. */
  readonly queryKeys: readonly string[];
  readonly conflict: ConflictNode | null;
}

/** Which of the matching rows an UPDATE or a DELETE changes. */
type Batch = Pick<Ordered, "orderBy" | "limit">;

export interface UpdateNode extends Writing, Batch {
  readonly kind: "update";
  readonly rows: RowsNode | null;
  /** SET follows the keys of `rows` instead of the table's order. */
  readonly ordered: boolean;
  readonly where: Chain<ExpressionNode>;
}

export interface DeleteNode extends Writing, Batch {
  readonly kind: "delete";
  readonly where: Chain<ExpressionNode>;
}

export type DmlNode = InsertNode | UpdateNode | DeleteNode;

export type DdlAction =
  | {
      readonly name: "createTable";
      readonly table: TableNode;
      readonly without: readonly ForeignKeyDefinition[];
      /** New names for constraints whose own are taken. The table stands for its primary key. */
      readonly renamed?: ReadonlyMap<object, string>;
    }
  | { readonly name: "alterTable"; readonly table: TableNode; readonly alteration: Alteration }
  | { readonly name: "dropTable"; readonly table: TableNode }
  | { readonly name: "createView" | "dropView"; readonly table: TableNode }
  | { readonly name: "createEnum" | "dropEnum"; readonly type: SqlType }
  | { readonly name: "ownStatement"; readonly table: TableNode; readonly variants: Variants }
  | { readonly name: "createIndex" | "dropIndex"; readonly index: IndexDefinition }
  | {
      readonly name: "addForeignKey" | "dropForeignKey";
      readonly table: TableNode;
      readonly key: ForeignKeyDefinition;
    };

export interface DdlNode {
  readonly kind: "ddl";
  readonly action: DdlAction;
  /** IF NOT EXISTS, or IF EXISTS. */
  readonly conditional: boolean;
}

export type StatementNode = QueryNode | DmlNode | DdlNode | TextNode;
