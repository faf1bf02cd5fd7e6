import { checkOptions } from "../../arguments.js";
import { ArgumentError } from "../../errors.js";
import { NONE } from "../../nodes/chain.js";
import type { ExpressionNode, JoinStepNode, SourceNode, WrittenJoinKind } from "../../nodes/index.js";
import { checkName, isPlainObject } from "../../values.js";
import { toJoinCondition, toSource } from "../coerce.js";

/** The key under which a layer above offers a way from one source to another, such as a relationship. */
export const AS_JOIN_PATH: unique symbol = Symbol("join path");

/** What a surplus argument of a join was most likely meant for. */
export const JOIN_HINT = " Combine conditions with and(). For another kind of join, use outerJoin() or fullJoin().";

/** What can take the place of a join's ON clause: the keys of columns that must be equal, or all that both sides have. */
export type JoinColumns = { readonly using: readonly string[] } | { readonly natural: true };

/** How a join's sides match, from the arguments after its target. */
export function toMatching(rest: readonly unknown[]): Pick<JoinStepNode, "on" | "using"> {
  const [given] = rest;
  if (!isPlainObject(given)) return { on: toJoinCondition(rest), using: undefined };
  checkOptions<{ using?: unknown; natural?: unknown }>("join", given, { using: "any", natural: "boolean" });
  const { using, natural } = given;
  if (natural && using === undefined) return { on: null, using: NONE };
  if (natural || !Array.isArray(using) || using.length === 0)
    throw new ArgumentError('A join takes a condition, { using: ["id"] } or { natural: true }.');
  return { on: null, using: using.map((key) => checkName(key, "A column's key")) };
}

export interface JoinPath {
  readonly left: SourceNode;
  readonly steps: readonly { readonly right: SourceNode; readonly on: ExpressionNode }[];
}

/** Each end is null where the call did not name it. */
export type JoinPathFinder = (left: SourceNode | null, right: SourceNode | null) => JoinPath;

function pathOf(value: unknown, left: SourceNode | null, right: SourceNode | null): JoinPath | undefined {
  return (value as { [AS_JOIN_PATH]?: JoinPathFinder } | null | undefined)?.[AS_JOIN_PATH]?.(left, right);
}

/** What one call of `join` adds. A path may stand for the target or for the ON clause. */
export function joinSteps(
  joinKind: WrittenJoinKind,
  left: SourceNode | null,
  target: unknown,
  on: readonly unknown[],
): JoinStepNode[] {
  let path = pathOf(target, left, null);
  if (path && on.length > 0) {
    throw new ArgumentError("A relationship brings its own ON clause. Add to it with .and(condition).");
  }
  if (!path) {
    const right = toSource(target, "join");
    path = pathOf(on[0], left, right);
    if (!path) return [{ kind: "joinStep", joinKind, left, right, ...toMatching(on) }];
  }
  const { steps, left: start } = path;
  return steps.map((step, index) => ({
    kind: "joinStep",
    joinKind,
    left: steps[index - 1]?.right ?? start,
    right: step.right,
    on: step.on,
    using: undefined,
  }));
}
