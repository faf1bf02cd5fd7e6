// https://duckdb.org/docs/stable/sql/functions/timestamp, datepart and dateformat
import type { Compiler } from "../../../compiler/compiler.js";
import { plainCall } from "../../../compiler/render/expressions.js";
import { aliasClause } from "../../../compiler/render/sources.js";
import type { Renderer, RuleDifferences } from "../../../compiler/rules.js";
import { type FormatSpelling, parsingArguments, renderFormat } from "../../../rewrites/dates/formats.js";
import { partByName } from "../../../rewrites/dates/parts.js";
import { apartFromQuery, countedSeries, readsColumns } from "../../../rewrites/dates/series.js";
import { atUtc, castInUtc, fromUtc, inUtc } from "../../../rewrites/dates/utc.js";
import { functionPatterns } from "../../../rewrites/functions/patterns.js";
import { lackingFunctions } from "../../../rewrites/functions/vocabulary.js";
import { differs, rewritten, unsupported } from "../../../rewrites/notes.js";
import { baseOf, intervalParts, UNITS } from "../../../sql/nodes/dates.js";
import type * as nodes from "../../../sql/nodes/index.js";
import { fieldsIn, parseFormat } from "../../../sql/types/time/date-format.js";
import { hasTimeZone, isDate, isTemporal, isTimeType } from "../../../sql/types/time/temporal.js";

/** An interval is multiplied by 32 bits at most, which seconds soon pass. */
function intervalSum(interval: nodes.IntervalNode, c: Compiler): string {
  const terms = intervalParts(interval).map(({ unit, amount }) =>
    unit.endsWith("second") ? `to_${unit}s(${c.render(amount)})` : `${c.operand(amount)} * INTERVAL '1 ${unit}'`,
  );
  return `(${terms.join(" + ")})`;
}

/** Its date_diff() counts boundaries, and its date_sub() takes the end of a short month for a whole month. */
function dateDiff({ unit, from, to }: nodes.DateDiffNode, c: Compiler): string {
  if (baseOf(unit) !== "month") return `date_sub('${unit}', ${inUtc(from, c)}, ${inUtc(to, c)})`;
  const age = `age(${inUtc(to, c)}, ${inUtc(from, c)})`;
  if (unit === "year") return `year(${age})`;
  const months = `(year(${age}) * 12 + month(${age}))`;
  return unit === "month" ? months : `(${months} // ${UNITS[unit][0]})`;
}

const FORMAT: FormatSpelling = {
  fields: {
    YYYY: "%Y",
    YY: "%y",
    GGGG: "%G",
    MM: "%m",
    M: "%-m",
    MMM: "%b",
    MMMM: "%B",
    WW: "%V",
    DD: "%d",
    D: "%-d",
    DDDD: "%j",
    ddd: "%a",
    dddd: "%A",
    HH: "%H",
    H: "%-H",
    hh: "%I",
    h: "%-I",
    A: "%p",
    mm: "%M",
    m: "%-M",
    ss: "%S",
    s: "%-S",
    SSS: "%g",
    SSSSSS: "%f",
  },
  escape: (text) => text.replaceAll("%", "%%"),
};

function dateFormat(node: nodes.DateFormatNode, c: Compiler): string {
  const { operand } = node;
  const value = (): string =>
    isTimeType(operand.type) ? `DATE '1970-01-01' + ${c.operand(operand)}` : inUtc(operand, c);
  return renderFormat(node, FORMAT, (format) => `strftime(${value()}, ${format})`, c);
}

function dateParse(node: nodes.DateParseNode, c: Compiler): string {
  const parsed = `strptime(${parsingArguments(node, FORMAT, c)})`;
  if (!fieldsIn(parseFormat(node.format)).includes("YY")) return fromUtc(parsed, node.type);
  const sql = `(${parsed} + to_years(CASE year(${parsed}) WHEN 1969 THEN 100 ELSE 0 END))`;
  return rewritten(c, "two-digit years up to 2069", "1969 is moved on", fromUtc(sql, node.type));
}

/** Its seconds and milliseconds are whole, so they are computed from the microseconds. */
const MICROSECONDS_IN = new Map([
  ["second", 1_000_000],
  ["millisecond", 1000],
]);

function extract({ field, operand }: nodes.ExtractNode, c: Compiler): string {
  const value = hasTimeZone(operand.type) && !/^timezone/i.test(field) ? inUtc(operand, c) : c.render(operand);
  const size = MICROSECONDS_IN.get(field.toLowerCase().replace(/s$/, ""));
  if (!size) return `EXTRACT(${field} FROM ${value})`;
  const sql = `(EXTRACT(microseconds FROM ${value}) / ${size})`;
  return rewritten(c, `fraction in the field ${field.toLowerCase()}`, "it is computed from the microseconds", sql);
}

const datePart: Renderer<nodes.CallNode> = (node, c) =>
  (node.args[0]?.type.members?.some((field) => /second/i.test(field)) ? partByName : plainCall)(node, c);

// Its own series of timestamps adds each step to the value before, and so stays on the 29th after a February.
function series(node: nodes.SeriesNode, c: Compiler): string {
  const { first, last, step } = node;
  if (step.kind === "interval") {
    const sql = countedSeries(node, (most, name) => `generate_series(0, CAST(${most} AS BIGINT)) AS ${name}(n)`, c);
    return (readsColumns(node) ? "LATERAL " : "") + sql + aliasClause(node, c);
  }
  // A sum is a HUGEINT, which it does not take, and a step of 0 is an error.
  const whole = (each: nodes.ExpressionNode): string =>
    each.kind === "bind" ? c.render(each) : `CAST(${c.render(each)} AS BIGINT)`;
  const args = apartFromQuery(c, () =>
    [whole(first), whole(last), node.direction ? whole(step) : `NULLIF(${whole(step)}, 0)`].join(", "),
  );
  return `generate_series(${args})${aliasClause(node, c)}(value)`;
}

function hasArithmetic({ operator, left, right }: nodes.BinaryNode): boolean {
  if (!isTemporal(left.type) || !isTemporal(right.type)) return false;
  const [isLeftTime, isRightTime] = [isTimeType(left.type), isTimeType(right.type)];
  if (operator === "sub") return !isLeftTime && !isRightTime;
  return operator === "add" && ((isLeftTime && isDate(right.type)) || (isRightTime && isDate(left.type)));
}

function clock({ type }: nodes.ExpressionNode, c: Compiler): string {
  const does = "gives the time at which the transaction began, and not the statement.";
  return differs(c, "time of a statement", does, hasTimeZone(type) ? "now()" : fromUtc(atUtc("now()"), type));
}

/** DuckDB has a function of this name for `count` arguments only. */
const taking =
  (count: number, advice: string): Renderer<nodes.CallNode> =>
  (node, c) =>
    node.args.length === count
      ? plainCall(node, c)
      : unsupported(c, `${node.name}() with these arguments`, advice, plainCall(node, c));

export function dateRules(): RuleDifferences {
  return {
    expressions: {
      dateAdd: ({ type, operand, sign, interval }, c) =>
        fromUtc(`(${inUtc(operand, c)} ${sign} ${intervalSum(interval, c)})`, type),
      dateDiff,
      dateTrunc: ({ type, unit, operand }, c) => fromUtc(`date_trunc('${unit}', ${inUtc(operand, c)})`, type),
      dateFormat,
      dateParse,
      extract,
      clock,
    },
    functions: {
      ...lackingFunctions({
        "date_format to_char datename": "dateFormat()",
        "julianday unixepoch": "extract()",
        "datetime dateadd": "add() or sub() with interval()",
        datediff_big: "dateDiff()",
      }),
      ...functionPatterns({
        getdate: ["now()"],
        curdate: ["CURRENT_DATE"],
        curtime: ["LOCALTIME"],
        date_sub: ["($$1 - $$2)"],
        datefromparts: ["make_date($1, $2, $3)"],
      }),
      date: taking(1, "Use add() or sub() with interval()."),
      datediff: taking(3, "Use dateDiff()."),
      date_part: datePart,
      strftime: (node, c) =>
        differs(c, "strftime()", "has its own %f, and neither %s nor modifiers. Use dateFormat().", plainCall(node, c)),
    },
    sources: { series },
    dates: {
      cast: castInUtc,
      hasArithmetic,
      frameDistance: (distance, { frame }, c) => `INTERVAL '${c.bind(distance, { inline: true })} ${frame!.measure}s'`,
    },
  };
}
