// Dates and timestamps as operands: what is known of one, and how another value becomes one.
import { constantOf } from "../../compiler/caveats/origins.js";
import { hasPart } from "../../rewrites/inspect.js";
import { isUntyped } from "../../sql/builders/dates/operands.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { isCallOf } from "../../sql/functions/all.js";
import { baseOf, intervalParts } from "../../sql/nodes/dates.js";
import type { ExpressionNode } from "../../sql/nodes/index.js";
import type { ColumnSpec } from "../../sql/schema/column-spec.js";
import { isText } from "../../sql/types/sql-type.js";
import { isDate, isTemporal, isTimestamp, isTimeType } from "../../sql/types/time/temporal.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { cast, dateParse, dateTrunc, literal, now, t, today, typeCoerce } from "../builders.js";
import { readExpression } from "../expressions/index.js";
import { noteAssumption } from "../expressions/rules.js";
import { dayText, type Moment, parseMoment, parseTime } from "./literals.js";
import { lineageOf, marked, markOf } from "./marks.js";
import { numberIn } from "./numbers.js";
import type { Site } from "./rules.js";

/** A rule that gives up leaves its arguments to be read again. Keeping them stops that from doubling at each level. */
export function read(syntax: Syntax.Expression, { context }: Site): Expression {
  const value = context.readValues.get(syntax) ?? readExpression(syntax, context);
  context.readValues.set(syntax, value);
  return value;
}

export const differs = ({ at, context }: Site, feature: string, message: string): void =>
  context.note(at, "differs", feature, message);

export const isDay = ({ node }: Expression): boolean => isDate(node.type);
export const isTime = ({ node }: Expression): boolean => isTimeType(node.type);
export const isInstant = ({ node }: Expression): boolean => isTimestamp(node.type);
export const isDated = ({ node }: Expression): boolean => isTemporal(node.type);
export const isUnknown = ({ node }: Expression): boolean => isUntyped(node);
export const isUntypedColumn = (value: Expression): boolean => value.node.kind === "column" && isUnknown(value);
export const isNull = ({ node }: Expression): boolean => constantOf(node) === null;

/** The text of a constant that has no other type. */
export function textIn({ node }: Expression): string | null {
  const value = constantOf(node);
  return typeof value === "string" && isText(node.type) ? value : null;
}

/** A string or a bare word, such as a unit or a format. */
export function wordOf(syntax: Syntax.Expression | undefined): string | null {
  if (syntax?.kind === "cast") return wordOf(syntax.operand);
  return syntax?.kind === "string" ? syntax.value : syntax?.kind === "keyword" ? syntax.word : null;
}

export const dayLiteral = (day: string): Expression => literal(day, t.date());
export const timeLiteral = (clock: string): Expression => literal(clock, t.time());
export const momentLiteral = ({ instant, hasTime }: Moment): Expression =>
  hasTime ? literal(instant) : dayLiteral(dayText(instant));

/** What a constant date, timestamp or text stands for. */
export function momentIn({ node }: Expression, { context }: Site, isZoned = true): Moment | null {
  const value = constantOf(node);
  if (value instanceof Date) return { instant: value, hasTime: true };
  if (typeof value !== "string") return null;
  return parseMoment(value, context.reading.dates, isZoned);
}

const ISO_TEXT = /^\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?$/;
const DAY_FORMAT = /^YYYY-(MM|\d\d)-(DD|\d\d)$/;
const INSTANT_FORMAT = /^YYYY-(MM|\d\d)-(DD|\d\d) (HH|\d\d):(mm|\d\d)(:(ss|\d\d))?/;

/** What kind of date a text is known to spell, because a format made it. */
export function spelledKind({ node }: Expression): "date" | "timestamp" | null {
  const lineage = lineageOf(node);
  if (lineage.some((each) => each.kind === "column" && each.definition)) return null;
  for (const each of lineage) {
    const constant = constantOf(each);
    if (typeof constant === "string" && ISO_TEXT.test(constant)) return constant.length === 10 ? "date" : "timestamp";
    if (each.kind !== "dateFormat") continue;
    return DAY_FORMAT.test(each.format) ? "date" : INSTANT_FORMAT.test(each.format) ? "timestamp" : null;
  }
  return null;
}

/** Whether text is joined of numbers and hyphens, which may lack the padding that a cast needs on some databases. */
function isJoinedDay(node: ExpressionNode): boolean {
  const hasConstant = (pattern: RegExp): boolean =>
    hasPart(node, (part) => part.kind === "bind" && typeof part.value === "string" && pattern.test(part.value));
  const isJoined = (node.kind === "binary" && node.operator === "concat") || isCallOf(node, "concat", "concat_ws");
  return isJoined && hasConstant(/^[\d-]*-[\d-]*$/) && !hasConstant(/[^\d-]/);
}

const WORDS = new Map<string, () => Expression>([
  ["now", () => now()],
  ["today", () => today()],
  ["tomorrow", () => today().add(1)],
  ["yesterday", () => today().sub(1)],
  ["epoch", () => literal(new Date(0))],
]);

/** A constant text as the date, time or timestamp that it names. */
export function namedDate(value: Expression, site: Site, isZoned = true): Expression | null {
  const text = textIn(value);
  if (text === null) return null;
  const moment = momentIn(value, site, isZoned);
  if (moment) return momentLiteral(moment);
  const clock = /^\s*\d\d?:/.test(text) ? parseTime(text) : null;
  return clock ? timeLiteral(clock) : (WORDS.get(text.trim().toLowerCase())?.() ?? null);
}

/** The value as a date, a time or a timestamp, in its narrowest type. Text of an unknown form becomes `kind`. */
export function asDate(value: Expression, site: Site, kind: "date" | "timestamp" | "time" = "timestamp"): Expression {
  const { date } = markOf(value);
  if (date) return date;
  if (isDated(value)) return value;
  const typeOf = (name: typeof kind): ColumnSpec =>
    name === "date" ? t.date() : name === "time" ? t.time() : t.dateTime();
  if (isNull(value)) return cast(null, typeOf(kind));
  if (isUnknown(value)) return value;
  if (!isText(value.node.type)) {
    const converted = site.context.reading.dates.fromNumber(value);
    if (converted) return converted;
  }
  const named = namedDate(value, site);
  if (named) return named;
  const spelled = spelledKind(value);
  if (!spelled)
    differs(
      site,
      "text as a date",
      "This value is assumed to be written like 2024-01-31 or 2024-01-31 23:59:59. Each database reads other text in its own way.",
    );
  if (!spelled && !site.context.reading.dates.areText && isJoinedDay(value.node)) return dateParse(value, "YYYY-M-D");
  return cast(isText(value.node.type) ? value : cast(value, t.string()), typeOf(spelled ?? kind));
}

export function toDay(value: Expression): Expression {
  const date = markOf(value).date ?? value;
  if (isDay(date)) return date;
  const constant = constantOf(date.node);
  if (constant instanceof Date) return dayLiteral(dayText(constant));
  return date.node.kind === "clock" ? today() : cast(date, t.date());
}

/** A date becomes its midnight, and stays at hand for rules to which the type makes no difference. */
export function toInstant(value: Expression, isZoned = false): Expression {
  if (!isDay(value)) return isTime(value) ? cast(value, t.dateTime()) : value;
  const day = constantOf(value.node);
  const midnight = typeof day === "string" ? literal(new Date(`${day}T00:00:00Z`)) : cast(value, t.dateTime());
  return marked(midnight, { date: value, isZoned });
}

export const toTime = (value: Expression): Expression => (isTime(value) ? value : cast(value, t.time()));

/** Gives a value without a type the type of a date, where the answer depends on that. */
export function assumedDay(value: Expression, site: Site): Expression {
  if (!isUnknown(value)) return value;
  noteAssumption(site, "assumed type", "a date with no time of day");
  return typeCoerce(value, t.date());
}

function hasWholeSeconds(node: ExpressionNode): boolean {
  if (isDate(node.type) || node.kind === "dateTrunc" || node.kind === "dateParse") return true;
  if (node.kind === "cast" || node.kind === "label") return hasWholeSeconds(node.operand);
  if (node.kind === "dateAdd")
    return hasWholeSeconds(node.operand) && intervalParts(node.interval).every(({ unit }) => unit !== "millisecond");
  const value = constantOf(node);
  return value instanceof Date ? value.getUTCMilliseconds() === 0 : typeof value === "string" && !value.includes(".");
}

export const isWholeSeconds = ({ node }: Expression): boolean => hasWholeSeconds(node);

/** Without a fraction of a second. The clock keeps its own, which no query can tell from a later call. */
export const toWholeSeconds = (value: Expression): Expression =>
  isWholeSeconds(value) || value.node.kind === "clock" ? value : dateTrunc("second", value);

function dayOfMonth(node: ExpressionNode): number {
  if (node.kind === "dateTrunc") return baseOf(node.unit) === "month" ? 1 : NaN;
  if (node.kind === "cast" || node.kind === "label")
    return isTemporal(node.operand.type) ? dayOfMonth(node.operand) : NaN;
  if (node.kind === "dateAdd")
    return intervalParts(node.interval).every(({ unit }) => baseOf(unit) === "month") ? dayOfMonth(node.operand) : NaN;
  if (node.kind === "call" && isCallOf(node, "make_date")) return numberIn(node.args[2]!);
  const value = constantOf(node);
  return value instanceof Date ? value.getUTCDate() : typeof value === "string" ? Number(value.slice(8, 10)) : NaN;
}

/** Whether the day is known to be one that every month has, and that ends none. */
export const isEarlyInMonth = ({ node }: Expression): boolean => dayOfMonth(node) < 28;
