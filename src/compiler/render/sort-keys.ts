// The keys of ORDER BY and GROUP BY, which may refer to the select list.
import { CompileError } from "../../sql/errors.js";
import type { ExpressionNode, LabelNode, ReferenceNode } from "../../sql/nodes/index.js";
import type { OutputColumn } from "../../sql/nodes/outputs.js";
import type { Compiler } from "../compiler.js";
import { BINDING } from "./precedence.js";
import type { Scope } from "./scope.js";

export interface Resolved {
  readonly expression: ExpressionNode;
  /** The item of the select list that the key is. */
  readonly output: OutputColumn | undefined;
}

export function findReference({ name }: ReferenceNode, { outputs, sources }: Scope): Resolved {
  const output = outputs.find((each) => each.key === name) ?? outputs.find((each) => each.name === name && !each.owner);
  const columns = sources.flatMap((source) => source.columns);
  const expression =
    output?.node ?? columns.find((column) => column.key === name) ?? columns.find((column) => column.name === name);
  if (expression) return { expression, output };
  const known = [...new Set([...outputs, ...columns].map((each) => each.key))].join(", ");
  throw new CompileError(
    `"${name}" is no label or column of this query, which has ${known}. For other SQL, use text().`,
  );
}

export function resolveSortKey(key: ExpressionNode, scope: Scope): Resolved {
  if (key.kind === "reference") return findReference(key, scope);
  return { expression: key, output: scope.outputs.find((output) => output.node === key) };
}

/** A set operation is ordered by the names of its columns, and by nothing else. */
function compoundKey(key: ExpressionNode, c: Compiler): string {
  if (key.kind === "text") return c.render(key);
  if (key.kind === "collate")
    return c.render({
      ...key,
      operand: { kind: "text", type: key.type, parts: [compoundKey(key.operand, c)], children: [] },
    });
  const name = key.kind === "column" ? key.key : key.kind === "label" ? key.name : null;
  const output = resolveSortKey(key, c.scope).output ?? c.scope.outputs.find((each) => each.key === name);
  if (output) return c.outputName(output);
  throw new CompileError(
    "A set operation can be ordered only by its own columns. For anything else, select from its subquery().",
  );
}

/** In GROUP BY, a column of FROM wins over a label of its name. */
export function isHidden({ name, operand }: LabelNode, sources: Scope["sources"]): boolean {
  const lower = name.toLowerCase();
  return sources.some(({ columns }) => columns.some((each) => each !== operand && each.name.toLowerCase() === lower));
}

function renderKey(key: ExpressionNode, clause: "groupBy" | "orderBy", c: Compiler, binding: number): string {
  if (!c.scope.select) return compoundKey(key, c);
  const { expression, output } = resolveSortKey(key, c.scope);
  // A name that textual SQL gave itself can be reached in no other way.
  if (output?.label === "never" && key.kind === "reference") return c.quote(output.name);
  const isLabel =
    output && expression.kind === "label" && !(clause === "groupBy" && isHidden(expression, c.scope.sources));
  if (isLabel && c.rules.clauses.refersByLabel(clause, key)) return c.outputName(output);
  return binding < 0 || expression.kind === "text" ? c.render(expression) : c.operand(expression, binding);
}

export function sortKeys(keys: readonly ExpressionNode[], clause: "groupBy" | "orderBy", c: Compiler): string {
  const render = (key: ExpressionNode): string =>
    key.kind === "ordering"
      ? c.rules.clauses.ordering(key, c, () => renderKey(key.operand, clause, c, BINDING.and))
      : renderKey(key, clause, c, -1);
  return keys.map(render).join(", ");
}
