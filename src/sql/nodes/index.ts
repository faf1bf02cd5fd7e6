import type { ExpressionNode, FrameNode } from "./expressions.js";
import type { SourceNode } from "./sources.js";
import type * as statements from "./statements.js";

export type * from "./alter.js";
export type * from "./dates.js";
export type * from "./expressions.js";
export type * from "./schema.js";
export type * from "./sources.js";
export type * from "./statements.js";

/** Immutable tagged data that knows no dialect. */
export type AnyNode =
  | ExpressionNode
  | FrameNode
  | SourceNode
  | statements.StatementNode
  | statements.BundleNode
  | statements.OptionNode
  | statements.JoinStepNode
  | statements.LockNode
  | statements.HintNode
  | statements.CorrelationNode
  | statements.RowsNode
  | statements.ConflictNode;

export type NodeOf<Kind extends AnyNode["kind"]> = Extract<AnyNode, { kind: Kind }>;
