// A SELECT's FROM: what it names, what its joins build, and what its columns and conditions bring.
import { CompileError } from "../../sql/errors.js";
import { chainItems } from "../../sql/nodes/chain.js";
import type { AnyNode, ItemNode, JoinStepNode, SelectNode, SourceNode } from "../../sql/nodes/index.js";
import { joinNode } from "../../sql/nodes/join-nodes.js";
import { allNamedSources, namedSources, sourceColumns } from "../../sql/nodes/outputs.js";
import { walkExpression } from "../../sql/nodes/traverse.js";
import { describeSource, foreignKeyConditions } from "./join-condition.js";

/** The sources of the columns in these nodes, in order of first use, added to `found`. */
export function sourcesIn(nodes: readonly (ItemNode | AnyNode)[], found: SourceNode[] = []): SourceNode[] {
  const visit = (part: AnyNode): void => {
    const source = part.kind === "column" ? part.source : null;
    if (source && source.kind !== "excluded" && !found.includes(source)) found.push(source);
  };
  for (const node of nodes) {
    if ("type" in node) walkExpression(node, visit);
    else {
      const source = node.kind === "bundle" ? node.source : (node as SourceNode);
      if (!found.includes(source)) found.push(source);
    }
  }
  return found;
}

function holds(source: SourceNode, part: SourceNode): boolean {
  if (source === part) return true;
  if (source.kind !== "join") return false;
  const parts = namedSources(source);
  return namedSources(part).every((each) => parts.includes(each));
}

function leftSideAmong(candidates: readonly SourceNode[], step: JoinStepNode): SourceNode {
  const others = candidates.filter((source) => !holds(step.right, source));
  let fitting = others;
  if (others.length > 1 && step.using) {
    const has = (source: SourceNode, key: string): boolean => sourceColumns(source).some((each) => each.key === key);
    fitting = others.filter((source) => step.using!.every((key) => has(source, key)));
  } else if (others.length > 1 && step.joinKind === "cross") fitting = others.slice(0, 1);
  else if (others.length > 1) {
    const needed = step.on ? sourcesIn([step.on]).filter((source) => !holds(step.right, source)) : null;
    fitting = others.filter((source) =>
      needed ? needed.every((part) => holds(source, part)) : foreignKeyConditions(source, step.right).length > 0,
    );
  }
  if (fitting.length === 1) return fitting[0]!;
  const problem =
    fitting.length === 0 ? "Nothing in this SELECT can be" : "More than one table in this SELECT could be";
  throw new CompileError(
    `${problem} the left side of the join to ${describeSource(step.right)}. Name it with joinFrom() or selectFrom().`,
  );
}

function applyJoins(select: SelectNode, selected: readonly SourceNode[]): SourceNode[] {
  const from = [...select.from];
  for (const step of select.joins) {
    const wanted = step.left ?? leftSideAmong(from.length > 0 ? from : selected, step);
    const position = from.findIndex((source) => holds(source, wanted));
    const left = from[position] ?? wanted;
    if (holds(left, step.right)) {
      throw new CompileError(
        `${describeSource(step.right)} is joined twice. Join an alias() of it for the second use.`,
      );
    }
    from[position === -1 ? from.length : position] = joinNode(left, step);
  }
  return from;
}

/** Before correlation. */
export function fromList(select: SelectNode): readonly SourceNode[] {
  const selected = sourcesIn(select.items);
  const named = select.joins.length === 0 ? select.from : applyJoins(select, selected);
  const implied = sourcesIn(chainItems(select.where), selected);
  if (named.length === 0 && implied.length < 2) return implied;
  const all = [...new Set([...named, ...implied])];
  const joined: readonly SourceNode[] = allNamedSources(all.filter((source) => source.kind === "join"));
  return all.filter((source, position) =>
    source.kind === "join"
      ? !all.some((other, index) => holds(other, source) && (index < position || !holds(source, other)))
      : !joined.includes(source),
  );
}
