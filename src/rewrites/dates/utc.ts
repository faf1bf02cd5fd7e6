// For a database whose timestamps with a time zone are computed in the session's, unless they are converted first.
import type { Compiler } from "../../compiler/compiler.js";
import { bare } from "../../compiler/render/precedence.js";
import type * as nodes from "../../sql/nodes/index.js";
import type { SqlType } from "../../sql/types/sql-type.js";
import { hasTimeZone, isDate, isTemporal, isTimestamp, isTimeType } from "../../sql/types/time/temporal.js";
import { rewritten } from "../notes.js";

export const atUtc = (sql: string): string => `(${sql} AT TIME ZONE 'UTC')`;

/** The value as a timestamp in UTC. A date would otherwise be taken in the session's time zone. */
export function inUtc(node: nodes.ExpressionNode, c: Compiler): string {
  if (hasTimeZone(node.type)) return atUtc(c.operand(node));
  const isSure = isTimestamp(node.type) && (c.dialect.bindCasts || bare(node).kind !== "bind");
  return isSure ? c.operand(node) : `CAST(${c.render(node)} AS TIMESTAMP)`;
}

export function fromUtc(sql: string, type: SqlType): string {
  return isDate(type) ? `CAST(${sql} AS DATE)` : hasTimeZone(type) ? atUtc(sql) : sql;
}

/** A cast between dates, times and timestamps that CAST refuses or does in the session's time zone, and otherwise null. */
export function castInUtc({ type, operand }: nodes.CastNode, c: Compiler): string | null {
  if (!isTemporal(operand.type)) return null;
  const converted = (sql: string): string =>
    rewritten(c, "plain CAST in UTC for these types", "the value is converted first", sql);
  if (isTimeType(operand.type))
    return isTimestamp(type) ? converted(fromUtc(`(DATE '1970-01-01' + ${c.operand(operand)})`, type)) : null;
  if (isTimeType(type))
    return isDate(operand.type) || hasTimeZone(operand.type) ? converted(`CAST(${inUtc(operand, c)} AS TIME)`) : null;
  return hasTimeZone(type) === hasTimeZone(operand.type) ? null : converted(fromUtc(inUtc(operand, c), type));
}
