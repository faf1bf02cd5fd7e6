// The rules about units and fields that several databases share.
import type { Compiler } from "../../compiler/compiler.js";
import { plainCall } from "../../compiler/render/expressions.js";
import { castTypeName } from "../../compiler/render/type-names.js";
import type { Rules } from "../../compiler/rules.js";
import { type DateUnit, isDateUnit, UNITS } from "../../sql/nodes/dates.js";
import type { CallNode, ExpressionNode, ExtractNode } from "../../sql/nodes/index.js";
import { DATE_TIME, DOUBLE, INTEGER } from "../../sql/types/sql-type.js";
import { asTimestamp, isDate, isTimeType } from "../../sql/types/time/temporal.js";
import { rewritten, unsupported } from "../notes.js";

/**
 * Whole months, quarters or years as a fraction to be truncated. `months` counts the changes of month, and the sign of
 * `within` says which end lies later in its own month. Half a month for that sign makes the truncation come out right.
 */
export function monthsFraction(unit: DateUnit, months: string, within: string): string {
  return `(2 * (${months}) + sign(${within})) / ${2 * UNITS[unit][0]}`;
}

/** The SQL of a whole division by `divisor`, which 1 does not need. */
export const dividedBy = (sql: string, divisor: number): string => (divisor === 1 ? sql : `(${sql} / ${divisor})`);

const CLOCK_FIELDS = new Set([
  "hour",
  "minute",
  "second",
  "millisecond",
  "milliseconds",
  "microsecond",
  "microseconds",
]);

/** Whether the field needs the operand as a timestamp: the hour of a date, or the epoch of a time. */
export function needsTimestamp({ field, operand }: ExtractNode): boolean {
  const name = field.toLowerCase();
  return isDate(operand.type) ? CLOCK_FIELDS.has(name) : isTimeType(operand.type) && name === "epoch";
}

/** By PostgreSQL's name for a field: the field that it follows from, and how. */
const DERIVED_FIELDS = new Map<string, readonly [field: string, compute: (sql: string) => string]>([
  ["decade", ["year", (year) => `floor(${year} / 10.0)`]],
  ["century", ["year", (year) => `floor((${year} + 99) / 100.0)`]],
  ["millennium", ["year", (year) => `floor((${year} + 999) / 1000.0)`]],
  ["milliseconds", ["second", (second) => `(round(${second} * 1000000, 0) / 1000)`]],
  ["microseconds", ["second", (second) => `round(${second} * 1000000, 0)`]],
]);

/** A field that is computed from another, or null where it is none of those. */
export function derivedField(node: ExtractNode, c: Compiler): string | null {
  const name = node.field.toLowerCase();
  const [field, compute] = DERIVED_FIELDS.get(name) ?? [];
  if (!field || !compute) return null;
  const sql = compute(c.render({ ...node, field }));
  const whole = node.type === INTEGER ? `CAST(${sql} AS ${castTypeName(INTEGER, c)})` : sql;
  return rewritten(c, `field ${name}`, `it is computed from the ${field}`, whole);
}

/** The word that `func` has made the one member of its argument's type. */
function fixedWord(node: ExpressionNode | undefined): string | undefined {
  return node?.kind === "bind" && node.type.members?.length === 1 ? node.type.members[0]!.toLowerCase() : undefined;
}

const extracted = (field: string, operand: ExpressionNode): ExtractNode => ({
  kind: "extract",
  type: /second|epoch|julian/.test(field) ? DOUBLE : INTEGER,
  field,
  operand,
});

/** `functions.date_trunc` by way of `dateTrunc`. Like PostgreSQL's, it gives a timestamp for a date too. */
export function truncationByUnit(node: CallNode, c: Compiler): string {
  const unit = fixedWord(node.args[0])?.replace(/s$/, "");
  if (!isDateUnit(unit) || node.args.length !== 2) {
    const advice = `Give it a date, and as a plain string one of ${Object.keys(UNITS).join(", ")}.`;
    return unsupported(c, "date_trunc()", advice, plainCall(node, c));
  }
  const sql = c.render({ kind: "dateTrunc", type: DATE_TIME, unit, operand: asTimestamp(node.args[1]!) });
  return rewritten(c, "date_trunc()", "its own functions stand in", sql);
}

/** `functions.date_part` by way of `extract`. */
export function partByName(node: CallNode, c: Compiler): string {
  const field = fixedWord(node.args[0]);
  if (field === undefined || node.args.length !== 2)
    return unsupported(c, "date_part()", "Use extract().", plainCall(node, c));
  const sql = c.render({ kind: "cast", type: DOUBLE, operand: extracted(field, node.args[1]!) });
  return rewritten(c, "date_part()", "the field is extracted", sql);
}

function fieldFunction(node: CallNode, c: Compiler): string {
  if (node.args.length !== 1) return plainCall(node, c);
  const name = node.name.toLowerCase();
  return rewritten(c, `${name}()`, "the field is extracted", c.render(extracted(name, node.args[0]!)));
}

/** `make_date` under both of its names. `write` gets the SQL of the year, the month and the day. */
export function dateFromParts(write: (year: string, month: string, day: string) => string): Rules["functions"] {
  const render = (node: CallNode, c: Compiler): string => {
    const [year, month, day] = node.args.map((arg) => c.operand(arg));
    if (!year || !month || !day) return plainCall(node, c);
    return rewritten(c, `${node.name.toLowerCase()}()`, "its own functions stand in", write(year, month, day));
  };
  return { make_date: render, datefromparts: render };
}

/** For a database without year(), month() and day(). */
export const FIELD_FUNCTIONS: Rules["functions"] = { year: fieldFunction, month: fieldFunction, day: fieldFunction };
