// Oracle's ROWNUM in WHERE, which is a limit.
import type * as Syntax from "../../../syntax/tree/index.js";
import type { Scope } from "../../names/scope.js";
import { type Part, wholeNumber } from "../syntax.js";
import type { Count } from "./limits.js";

const MIRRORED: Readonly<Record<string, string>> = { ">": "<", ">=": "<=", "<": ">", "<=": ">=", "=": "=" };

export function isRowNumber(part: Part): part is Syntax.PseudoColumn {
  return part.kind === "pseudoColumn" && part.name.toUpperCase() === "ROWNUM";
}

/** A row is numbered only once it is accepted, so a condition that the first row fails accepts none. */
function limitOf(condition: Syntax.Expression, scope: Scope): Count | null {
  if (condition.kind === "between" && isRowNumber(condition.operand) && !condition.negated) {
    const low = wholeNumber(condition.low);
    return low === null ? null : low > 1 ? 0 : wholeNumber(condition.high);
  }
  if (condition.kind !== "binary") return null;
  const { left, right } = condition;
  const operator = isRowNumber(left) ? condition.operator : isRowNumber(right) ? MIRRORED[condition.operator] : null;
  if (!operator) return null;
  const bound = isRowNumber(left) ? right : left;
  if (bound.kind === "placeholder") return operator === "<=" ? (scope.value(bound) as Count) : null;
  const count = wholeNumber(bound);
  if (count === null) return null;
  if (operator === "<=") return count;
  if (operator === "<") return Math.max(count - 1, 0);
  if (operator === "=") return count === 1 ? 1 : 0;
  return (operator === ">" && count >= 1) || (operator === ">=" && count > 1) ? 0 : null;
}

/** The limit that the first condition on ROWNUM sets, and the other conditions. */
export function takeRowLimit(
  conditions: readonly Syntax.Expression[],
  scope: Scope,
): { limit: Count | null; others: readonly Syntax.Expression[] } {
  for (const condition of conditions) {
    const limit = limitOf(condition, scope);
    if (limit !== null) return { limit, others: conditions.filter((each) => each !== condition) };
  }
  return { limit: null, others: conditions };
}
