// Dates as text and as numbers, and casts to and from them.
import { constantOf } from "../../compiler/caveats/origins.js";
import type { Expression } from "../../sql/builders/expressions/expression.js";
import { hasTimeZone } from "../../sql/types/time/temporal.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { cast, dateFormat, dateTrunc, func, literal, t } from "../builders.js";
import { shifted } from "./amounts.js";
import { intervalText } from "./interval-fields.js";
import { joinedAmounts, parseInterval } from "./interval-literals.js";
import { intervalValue } from "./intervals.js";
import { type IntervalFacts, intervalOf, marked, markOf } from "./marks.js";
import { isWhole } from "./numbers.js";
import type { Site } from "./rules.js";
import {
  asDate,
  differs,
  isDated,
  isDay,
  isTime,
  isUnknown,
  isWholeSeconds,
  namedDate,
  textIn,
  toDay,
  toInstant,
  toTime,
} from "./values.js";

/** Where only the start of a text is used, as in `LIKE '2024-%'`, a fraction of a second cannot matter. */
function usesStartOnly(at: Syntax.Span): boolean {
  const node = at as Syntax.Expression;
  if (node.kind === "like") return node.pattern.kind === "string" && /^[^%*]{0,19}[%*]$/.test(node.pattern.value);
  if (node.kind === "cast") return Number(node.type.args[0]) <= 19;
  if (node.kind !== "call" || !["substr", "substring", "left"].includes(node.name)) return false;
  const numbers = node.args.slice(1).map((arg) => (arg.kind === "number" ? Number(arg.text) : NaN));
  return numbers.length === (node.name === "left" ? 1 : 2) && numbers.reduce((sum, each) => sum + each) <= 20;
}

export function textOfDate(date: Expression, site: Site): Expression {
  const { textForm, areText } = site.context.reading.dates;
  const constant = constantOf(date.node);
  const isExact =
    textForm === "iso" || (textForm === "declared digits" && (usesStartOnly(site.at) || isWholeSeconds(date)));
  if (!isExact && !isDay(date))
    differs(
      site,
      "date as text",
      "This is written like 2024-01-31 23:59:59. The source's form depends on its settings and on the exact type.",
    );
  if (isDay(date))
    return marked(typeof constant === "string" ? literal(constant) : dateFormat(date, "YYYY-MM-DD"), { date });
  const format = isTime(date) ? "HH:mm:ss" : "YYYY-MM-DD HH:mm:ss";
  if (textForm !== "iso" || usesStartOnly(site.at)) return dateFormat(date, format);
  const text =
    isWholeSeconds(date) || date.node.kind === "clock"
      ? dateFormat(date, format)
      : areText
        ? func.replace(dateFormat(date, `${format}.SSS`), ".000", "")
        : func.rtrim(func.rtrim(dateFormat(date, `${format}.SSSSSS`), "0"), ".");
  const isZoned = !areText && (hasTimeZone(date.node.type) || markOf(date).isZoned);
  return marked(isZoned ? text.concat("+00") : text, { date });
}

export function textOfInterval(span: Expression, facts: IntervalFacts, site: Site): Expression {
  if (site.context.reading.dates.textForm !== "iso" && !facts.isClock)
    differs(site, "interval as text", "This interval is written as PostgreSQL writes it, such as 3 days 04:05:06.");
  return intervalText(span, facts, site);
}

type Target = "date" | "time" | "timestamp" | "interval";

function targetOf({ name, arrayDimensions }: Syntax.DataType): Target | null {
  if (arrayDimensions > 0) return null;
  if (name === "DATE") return "date";
  if (name.startsWith("TIMESTAMP") || name.includes("DATETIME")) return "timestamp";
  return name.startsWith("TIME") ? "time" : name === "INTERVAL" ? "interval" : null;
}

export const isDateType = (type: Syntax.DataType): boolean => targetOf(type) !== null;
const isZonedType = ({ name }: Syntax.DataType): boolean => /TZ$|WITH (LOCAL )?TIME ZONE|OFFSET/.test(name);

export const toNearestSecond = (date: Expression): Expression =>
  isWholeSeconds(date) ? date : dateTrunc("second", shifted(date, { milliseconds: 500 }));

function toInterval(value: Expression, syntax: Syntax.Expression | null, site: Site): Expression | null {
  if (intervalOf(value)) return value;
  const text = textIn(value);
  const amounts = text !== null ? parseInterval(text, site) : syntax && joinedAmounts(syntax, site);
  return amounts && intervalValue(amounts);
}

/** The value in a type of date, or null where `type` is none. `syntax` is what the value was read from. */
export function converted(
  value: Expression,
  syntax: Syntax.Expression | null,
  type: Syntax.DataType,
  site: Site,
): Expression | null {
  const target = targetOf(type);
  if (target === null) return null;
  if (target === "interval") return toInterval(value, syntax, site);
  if (intervalOf(value))
    return target === "time" ? toTime(shifted(literal(new Date(0)), { seconds: cast(value, t.integer()) })) : null;
  const date = namedDate(value, site, isZonedType(type)) ?? asDate(value, site, target);
  if (target === "date") return toDay(date);
  const exact =
    target === "time" ? toTime(date) : isUnknown(date) ? cast(date, t.dateTime()) : toInstant(date, isZonedType(type));
  if (type.args[0] === "0") return toNearestSecond(exact);
  if (type.name === "SMALLDATETIME") return dateTrunc("minute", shifted(exact, { seconds: 30 }));
  if (Number(type.args[0]) < 3 && !isWholeSeconds(exact))
    differs(
      site,
      "precision of a time",
      "The fraction of a second is kept, and not rounded to the digits of this type.",
    );
  return exact;
}

export function readCast(operand: Expression, site: Site<Syntax.Cast>): Expression | null {
  const { at, context } = site;
  const own = context.reading.dates.cast(operand, site);
  if (own) return own;
  const { number } = markOf(operand);
  if (/INT(?!ERVAL)|SIGNED/.test(at.type.name)) {
    const integer = number ?? (isDated(operand) ? context.reading.dates.asNumber(operand) : null);
    if (integer && isWhole(integer)) return integer;
  }
  if (at.style && (isDated(operand) || isDateType(at.type)))
    differs(site, "style of CONVERT", "Aludel does not know this style, so the value is converted without it.");
  return converted(operand, at.operand, at.type, site);
}
