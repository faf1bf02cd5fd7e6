import { isQuery, isSource } from "../../sql/builders/coerce.js";
import { CompileError } from "../../sql/errors.js";
import { NONE } from "../../sql/nodes/chain.js";
import type { AnyNode, DdlAction, ExpressionNode, SelectNode, StatementNode } from "../../sql/nodes/index.js";
import { isWildcard, type OutputColumn, outputsOf } from "../../sql/nodes/outputs.js";
import { Compiler } from "../compiler.js";
import type { Dialect } from "../dialect.js";
import type { ValueIndex } from "../parameters.js";
import { Growth } from "../render/growth.js";
import { type Restriction, Restrictor } from "../restrictions.js";
import { toPieces } from "./pieces.js";
import { type ResultColumn, Template } from "./template.js";

export interface Built {
  readonly template: Template;
  readonly values: unknown[];
  /** Whether the template serves every statement with the same cache key. */
  readonly reusable: boolean;
}

/** The select after each layer above has applied its options. */
export function withOptionsApplied(select: SelectNode): SelectNode {
  if (select.extras.length === 0) return select;
  const expanders = new Set(select.extras.flatMap((extra) => (extra.kind === "option" ? extra.expand : [])));
  return [...expanders].reduce((expanded, expand) => expand(expanded), select);
}

type DdlRenderer = (action: DdlAction, conditional: boolean, c: Compiler) => string;

function renderRoot(node: AnyNode, outputs: readonly OutputColumn[] | null, c: Compiler): string {
  if (isQuery(node)) return c.query(node, { role: "statement", outputs });
  if (isSource(node))
    return node.kind === "subquery" || node.kind === "cte" ? renderRoot(node.query, null, c) : c.source(node);
  switch (node.kind) {
    case "insert":
    case "update":
    case "delete":
      return c.write(node);
    case "ddl":
      return (c.rules.ddl[node.action.name] as DdlRenderer)(node.action, node.conditional, c);
    default:
      if ("type" in node) return c.dispatch(node as ExpressionNode);
      throw new CompileError("An option has no SQL of its own. Pass it to a statement's options().");
  }
}

function resultColumns(outputs: readonly OutputColumn[] | null): ResultColumn[] | null {
  if (!outputs || outputs.some((output) => isWildcard(output.node))) return null;
  return outputs.map(({ key, node }) => ({ key, type: node.type }));
}

/** Renders a statement, or any other node as a fragment. `index` says where a cache key put the values. */
export function buildTemplate(
  given: AnyNode,
  dialect: Dialect,
  literalBinds: boolean,
  index: ValueIndex | null,
  restrictions: readonly Restriction[] = NONE,
): Built {
  const node = given.kind === "select" ? withOptionsApplied(given) : given;
  const outputs = isQuery(node) || "returning" in node ? outputsOf(node) : node.kind === "ddl" ? [] : null;
  const c = new Compiler(dialect, literalBinds, index, new Growth(node));
  if (restrictions.length > 0) c.restrictor = new Restrictor(restrictions, c);
  const body = renderRoot(node, outputs, c);
  const { pieces, parameters, notes } = toPieces(c.ctes.takeTop(c) + body, c);
  const template = new Template({
    dialect,
    pieces,
    parameters,
    notes,
    literalBinds,
    kind: outputs ? (node.kind as StatementNode["kind"]) : "text",
    columns: resultColumns(c.implicitOutputs ?? outputs),
    implicitReturning: c.implicitOutputs !== null,
  });
  const built = { template, values: c.parameters.values, reusable: !c.parameters.unkeyed };
  c.release();
  return built;
}
