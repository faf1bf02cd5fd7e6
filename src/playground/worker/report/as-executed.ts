import type { Statement } from "../../../index.js";
import { bindParamNames, Insert, runsOfLikeRows, separateKeys, Update } from "../../../internal.js";
import type { Params } from "./render.js";

/** An insert of more rows than this is shown with its first. */
const MAX_SHOWN_ROWS = 50;

export interface Executed {
  readonly statement: Statement;
  readonly params: Params;
  /** Where it is above 1, `statement` and `params` stand for the first set alone. */
  readonly paramSets: number;
}

/** A statement with the columns that `execute`'s second argument gives it, as the engine is about to send it. */
export function asExecuted(statement: Statement, given: unknown): Executed {
  const sets = (Array.isArray(given) ? given : [given]) as NonNullable<Params>[];
  const [first] = sets;
  const unchanged = { statement, params: first, paramSets: sets.length };
  if (!first || !(statement instanceof Insert || statement instanceof Update)) return unchanged;

  try {
    const { node } = statement;
    const isBareInsert = node.kind === "insert" && !node.rows && !node.query && bindParamNames(node).size === 0;
    if (isBareInsert && sets.length > 1 && sets.length <= MAX_SHOWN_ROWS && runsOfLikeRows(sets).length === 1) {
      return { statement: statement.values(sets as never), params: undefined, paramSets: 1 };
    }
    const { columns, named } = separateKeys(node, first);
    const complete = Object.keys(columns).length > 0 ? statement.values(columns as never) : statement;
    return { statement: complete, params: named, paramSets: sets.length };
  } catch {
    // The engine will refuse these values too, and say why.
    return unchanged;
  }
}
