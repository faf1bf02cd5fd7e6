import type { InputRole } from "./lifted.js";

const words = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const BINDS_FIRST =
  words(`eq ne lt le gt ge isDistinctFrom isNotDistinctFrom in notIn add sub mul div floorDiv mod bitwiseAnd bitwiseOr
  concat like notLike ilike notIlike contains icontains startsWith endsWith regexpMatch match get else limit offset fetch
  literal cast typeCoerce dateFormat dateParse`);
const BINDS_ALL = words("between tuple series");
const TAKES_RECORD = words("values filterBy bindParams jsonObject interval");

/**
 * The role of a call's argument, by the name that is called. A wrong guess costs reuse and nothing else: a statement is
 * only reused once it has been seen to bind the value.
 */
export function argumentRole(name: string, position: number, isSqlFunction: boolean): InputRole {
  if (isSqlFunction || BINDS_ALL.has(name)) return "value";
  if (name === "bindParam") return position === 1 ? "value" : "shape";
  if (name === "dateDiff" || name === "dateTrunc") return position === 0 ? "shape" : "value";
  if (position > 0) return "shape";
  return BINDS_FIRST.has(name) ? "value" : TAKES_RECORD.has(name) ? "record" : "shape";
}
