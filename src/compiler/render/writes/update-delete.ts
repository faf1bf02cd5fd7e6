import { Construct } from "../../../sql/builders/construct.js";
import { CompileError } from "../../../sql/errors.js";
import { chainItems } from "../../../sql/nodes/chain.js";
import type { ColumnNode, DeleteNode, NamedSourceNode, UpdateNode } from "../../../sql/nodes/index.js";
import { outputsOf } from "../../../sql/nodes/outputs.js";
import type { Compiler } from "../../compiler.js";
import { type Assignment, assignments } from "./assignments.js";
import { type ChangeNode, existsIn, isBatch, readsOtherTable } from "./batch.js";
import { sourcesIn } from "../from-list.js";
import { awaitedValue } from "./insert.js";
import { conditionClause } from "../queries.js";
import { newScope } from "../scope.js";

/** The tables besides its target that stand in the statement's own FROM. A batch reads them in a subquery. */
export function otherSources(node: ChangeNode): NamedSourceNode[] {
  return isBatch(node) ? [] : namedOthers(node);
}

/** The tables besides its target that a statement's conditions and values name. */
function namedOthers(node: ChangeNode): NamedSourceNode[] {
  const cells =
    node.kind === "update"
      ? (node.rows?.cells ?? []).filter((cell) => cell instanceof Construct).map((cell) => cell.node)
      : [];
  return sourcesIn([...chainItems(node.where), ...cells]).filter(
    (source) => source !== node.table,
  ) as NamedSourceNode[];
}

export function updateAssignments({ table, rows, ordered }: UpdateNode, c: Compiler): Assignment[] {
  if (!rows) return table.columns.map((column) => ({ column, value: awaitedValue(column, c) }));
  const all = assignments(table, rows, ordered, c);
  if (all.length === 0)
    throw new CompileError("This UPDATE sets nothing: every value given to values() is undefined, or there is none.");
  return all;
}

/** The assignments to the columns of `order` change places to follow it, and the others stay. */
export function inOrder(all: readonly Assignment[], order?: readonly ColumnNode[] | null): readonly Assignment[] {
  if (!order) return all;
  const sorted = order.map((column) => all.find((each) => each.column === column)!);
  return all.map((each) => (order.includes(each.column) ? sorted.shift()! : each));
}

/** How a dialect names the other tables. It is given the target, and the others joined by commas, as SQL. */
export interface SeveralTables {
  /** After UPDATE or DELETE FROM. */
  readonly target?: (target: string, others: string) => string;
  /** On its own line before WHERE. */
  readonly clause?: (target: string, others: string) => string;
  /** Whether SET names the target's table before each column. */
  readonly qualify?: boolean;
  /** The order in which these columns are set, where it is not the table's. */
  readonly order?: readonly ColumnNode[] | null;
}

function batchClauses(node: ChangeNode, c: Compiler): string {
  const elsewhere = [...namedOthers({ ...node, where: null }), ...sourcesIn([...node.orderBy, ...node.returning])];
  if (elsewhere.some((source) => source !== node.table)) throw readsOtherTable(node);
  const others = namedOthers(node);
  return c.rules.clauses.batch(others.length === 0 ? node : { ...node, where: existsIn(others, node) }, c);
}

function renderWrite(node: ChangeNode, c: Compiler, several: SeveralTables): string {
  const { clauses } = c.rules;
  const others = otherSources(node);
  return c.within(newScope(c.scope, [node.table, ...others]), () => {
    const target = c.sourceName(node.table);
    const prefix = others.length > 0 && several.qualify ? `${target}.` : "";
    const set =
      node.kind === "update"
        ? inOrder(updateAssignments(node, c), several.order).map(
            ({ column, value }) => `${prefix}${c.quote(column.name)}=${value}`,
          )
        : null;
    const otherList = others.map((source) => c.source(source)).join(", ");
    const head = otherList && several.target ? several.target(target, otherList) : target;
    const outputs = outputsOf(node);
    return (
      (set ? `UPDATE ${head}${c.newline}SET ${set.join(", ")}` : `DELETE FROM ${head}`) +
      clauses.output(outputs, node, c) +
      (otherList && several.clause ? c.newline + several.clause(target, otherList) : "") +
      (isBatch(node) ? batchClauses(node, c) : conditionClause("WHERE", node.where, c)) +
      clauses.returning(outputs, node, c)
    );
  });
}

export function renderUpdate(
  node: UpdateNode,
  c: Compiler,
  several: SeveralTables = { clause: (_, others) => `FROM ${others}` },
): string {
  return renderWrite(node, c, several);
}

export function renderDelete(
  node: DeleteNode,
  c: Compiler,
  several: SeveralTables = { clause: (_, others) => `, ${others}` },
): string {
  return renderWrite(node, c, several);
}
