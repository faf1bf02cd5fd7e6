import { compile } from "../compiler/compile.js";
import type { Dialect } from "../compiler/dialect.js";
import type { Note } from "../compiler/notes.js";
import { firstSpelling, LEFT_OUT } from "../compiler/render/variants.js";
import { creationPlan, type PlanOptions } from "../compiler/schema-plan.js";
import type { Statement } from "../sql/builders/statement.js";
import type { TableNode } from "../sql/nodes/index.js";
import { partsOf } from "../sql/nodes/parts.js";

export interface CreationStep {
  readonly statement: Statement;
  readonly sql: string;
  readonly notes: readonly Note[];
  /** It came from another database, and this one cannot be given it. A note says so. */
  readonly isLeftOut: boolean;
}

/** An index that was declared with `sqlFor` is wanted only where it can be had. */
function isOptional({ node }: Statement): boolean {
  if (node.kind !== "ddl" || node.action.name !== "createIndex") return false;
  const { expressions, where, using } = node.action.index;
  return using !== null || [...expressions, where].some((part) => part?.variants);
}

/** The statements that create these tables, each with its SQL and notes. */
export function creationSteps(
  tables: readonly { readonly node: TableNode }[],
  dialect: Dialect,
  options?: PlanOptions,
): CreationStep[] {
  const missingViews = new Set<TableNode>();
  return creationPlan(tables, dialect, options).map((statement) => {
    const compiled = compile(statement, dialect, { literalBinds: true });
    const notes = [...compiled.notes];
    const action = statement.node.kind === "ddl" ? statement.node.action : null;
    const view = action?.name === "createView" ? action.table : null;
    const leaveOut = (message: string): number => notes.push({ kind: "unsupported", feature: LEFT_OUT, message });
    if (
      view?.view?.query &&
      missingViews.size > 0 &&
      partsOf(view.view.query).some((part) => part.kind === "table" && missingViews.has(part))
    )
      leaveOut(`${dialect.title} does not get the view "${view.name}", which reads one that it does not get.`);
    if (action?.name === "createIndex" && isOptional(statement) && notes.some(isRefusal) && !notes.some(isLeavingOut))
      leaveOut(`${dialect.title} does not get the index "${action.index.name}".`);
    // What reflection could not carry stands as a comment.
    if (action?.name === "ownStatement" && /^--.*$/.test(firstSpelling(action.variants))) {
      const message = `${dialect.title} does not get, for "${action.table.name}", ${firstSpelling(action.variants).slice(2).trim()}.`;
      return { statement, sql: "", notes: [{ kind: "unsupported", feature: LEFT_OUT, message }], isLeftOut: true };
    }
    const isLeftOut = notes.some((note) => isRefusal(note) && isLeavingOut(note));
    if (view && isLeftOut) missingViews.add(view);
    return { statement, sql: compiled.sql, notes, isLeftOut };
  });
}

const isRefusal = ({ kind }: Note): boolean => kind === "unsupported";

export const isLeavingOut = ({ feature }: Note): boolean => feature === LEFT_OUT;
