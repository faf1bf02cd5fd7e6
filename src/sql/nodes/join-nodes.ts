// Builds a join from the way that it was asked for.
import { compare } from "../builders/expressions/comparisons.js";
import { logical } from "../builders/expressions/operators.js";
import { Wrapped } from "../builders/construct.js";
import { ArgumentError } from "../errors.js";
import { commonType } from "../types/common-type.js";
import { describe } from "../values.js";
import { NONE } from "./chain.js";
import type { ExpressionNode, JoinNode, JoinStepNode, SourceNode } from "./index.js";
import { MAX_NESTING, tooDeep } from "./nesting.js";
import { sourceColumns } from "./outputs.js";

/** What a bare name means in a source: one column, unless it is missing or ambiguous. */
function columnsCalled(key: string, source: SourceNode, depth = 0): ExpressionNode[] {
  if (depth > MAX_NESTING) throw tooDeep();
  if (source.kind !== "join") return source.columns.filter((column) => column.key === key);
  const found = [source.left, source.right].flatMap((side) => columnsCalled(key, side, depth + 1));
  if (!source.using?.includes(key)) return found;
  if (source.joinKind !== "full") return [found[0]!];
  return [{ kind: "call", type: commonType(found), path: NONE, name: "coalesce", args: found }];
}

function sharedColumn(key: string, source: SourceNode, side: "left" | "right"): ExpressionNode {
  const found = columnsCalled(key, source);
  if (found.length === 1) return found[0]!;
  const problem = found.length === 0 ? "no column" : "more than one column";
  throw new ArgumentError(
    `The ${side} side of the join has ${problem} ${describe(key)}. Give the join an ON condition.`,
  );
}

function commonKeys(left: SourceNode, right: SourceNode): string[] {
  const keys = new Set(sourceColumns(left).map((column) => column.key));
  return [...keys].filter((key) => columnsCalled(key, right).length > 0);
}

export function joinNode(left: SourceNode, step: Omit<JoinStepNode, "kind" | "left">): JoinNode {
  const { joinKind, right } = step;
  const using = step.using?.length === 0 ? commonKeys(left, right) : step.using;
  const equalities = using?.map((key) =>
    compare("eq", sharedColumn(key, left, "left"), new Wrapped(sharedColumn(key, right, "right"))),
  );
  const on = equalities ? logical("and", equalities) : step.on;
  if (joinKind === "right")
    return { kind: "join", joinKind: "left", left: right, right: left, on, spelling: "right", using };
  if (joinKind === "cross") return { kind: "join", joinKind: "inner", left, right, on, spelling: "cross", using };
  return { kind: "join", joinKind, left, right, on, spelling: undefined, using };
}
