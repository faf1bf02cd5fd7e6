// https://dev.mysql.com/doc/refman/8.4/en/date-and-time-functions.html
import type { Compiler } from "../../../compiler/compiler.js";
import { inSeconds, stepsOf, typedDate } from "../../../compiler/render/dates.js";
import { EXPRESSIONS, plainCall } from "../../../compiler/render/expressions.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { type FormatSpelling, parsingArguments, renderFormat } from "../../../rewrites/dates/formats.js";
import { dateFromParts, derivedField, partByName, truncationByUnit } from "../../../rewrites/dates/parts.js";
import { type NextCounts, recursiveSeries } from "../../../rewrites/dates/series.js";
import { lackingFunctions } from "../../../rewrites/functions/vocabulary.js";
import { differs, rewritten, unsupported } from "../../../rewrites/notes.js";
import type { DateUnit } from "../../../sql/nodes/dates.js";
import type * as nodes from "../../../sql/nodes/index.js";
import type { SqlType } from "../../../sql/types/sql-type.js";
import { asTimestamp, isDate, isTemporal, isTimeType } from "../../../sql/types/time/temporal.js";

// A plain TIME or DATETIME has no fraction of a second. https://dev.mysql.com/doc/refman/8.4/en/fractional-seconds.html
const exactName = (type: SqlType): string => (isDate(type) ? "DATE" : isTimeType(type) ? "TIME(6)" : "DATETIME(6)");

function typedParameter(placeholder: string, type: SqlType, c: Compiler): string {
  // Without CONCAT, a parameter is first read as a date where it can be: 20:03:31 as 2020-03-31.
  const text = isTimeType(type) && !c.inlineValues ? `CONCAT(${placeholder})` : placeholder;
  return rewritten(c, "parameters of dates and times", "the text is cast", `CAST(${text} AS ${exactName(type)})`);
}

function cast({ type, operand }: nodes.CastNode, c: Compiler): string | null {
  // CAST would put a time on today's date.
  if (isTimeType(operand.type) && !isTimeType(type) && !isDate(type)) {
    const sql = `TIMESTAMP('1970-01-01', ${c.render(typedDate(operand, c))})`;
    return rewritten(c, "fixed day for a time", "it is added to 1 January 1970", sql);
  }
  if (operand.kind === "bind" && !isDate(type) && isTimeType(type) === isTimeType(operand.type))
    return typedParameter(c.bind(operand), type, c);
  if (isDate(type) || (isDate(operand.type) && !isTimeType(type))) return null;
  const sql = `CAST(${c.render(typedDate(operand, c))} AS ${exactName(type)})`;
  return rewritten(c, "fraction of a second in a plain CAST", "six digits are asked for", sql);
}

function dateAdd({ operand, sign, interval }: nodes.DateAddNode, c: Compiler): string {
  const date = c.operand(typedDate(operand, c));
  const steps = stepsOf(interval, c)
    .map(inSeconds)
    .map(({ unit, amount }) => ` ${sign} INTERVAL ${amount} ${unit.toUpperCase()}`);
  return `(${date}${steps.join("")})`;
}

const STARTS: Readonly<Record<Exclude<DateUnit, "week">, string>> = {
  year: "%Y-01-01",
  quarter: "%Y-01-01",
  month: "%Y-%m-01",
  day: "%Y-%m-%d",
  hour: "%Y-%m-%d %H:00:00",
  minute: "%Y-%m-%d %H:%i:00",
  second: "%Y-%m-%d %H:%i:%s",
};

function dateTrunc({ type, unit, operand }: nodes.DateTruncNode, c: Compiler): string {
  const date = c.render(operand);
  const format = STARTS[unit === "week" ? "day" : unit];
  const start = `CAST(DATE_FORMAT(${date}, '${format}') AS ${isDate(type) ? "DATE" : "DATETIME"})`;
  if (unit === "week") return `(${start} - INTERVAL WEEKDAY(${date}) DAY)`;
  return unit === "quarter" ? `(${start} + INTERVAL (QUARTER(${date}) - 1) QUARTER)` : start;
}

const FORMAT: FormatSpelling = {
  fields: {
    YYYY: "%Y",
    YY: "%y",
    GGGG: "%x",
    MM: "%m",
    M: "%c",
    MMM: "%b",
    MMMM: "%M",
    WW: "%v",
    DD: "%d",
    D: "%e",
    DDDD: "%j",
    ddd: "%a",
    dddd: "%W",
    HH: "%H",
    H: "%k",
    hh: "%h",
    h: "%l",
    A: "%p",
    mm: "%i",
    ss: "%s",
    SSSSSS: "%f",
  },
  escape: (text) => text.replaceAll("%", "%%"),
};

const dateFormat = (node: nodes.DateFormatNode, c: Compiler): string =>
  renderFormat(node, FORMAT, (format) => `DATE_FORMAT(${c.render(node.operand)}, ${format})`, c);

const dateOfParts = (year: string, month: string, day: string): string =>
  `CAST(CONCAT(LPAD(${year}, 4, '0'), '-', ${month}, '-', ${day}) AS DATE)`;

export const microseconds = (date: string): string => `TIMESTAMPDIFF(MICROSECOND, '1970-01-01', ${date})`;

// Its own WEEK starts on Sunday, and its SECOND has no fraction.
const FIELDS = new Map<string, (date: string) => string>([
  ["dow", (date) => `(DAYOFWEEK(${date}) - 1)`],
  ["isodow", (date) => `(WEEKDAY(${date}) + 1)`],
  ["doy", (date) => `DAYOFYEAR(${date})`],
  ["week", (date) => `WEEK(${date}, 3)`],
  ["isoyear", (date) => `(YEARWEEK(${date}, 3) DIV 100)`],
  ["second", (date) => `(EXTRACT(SECOND_MICROSECOND FROM ${date}) / 1e6)`],
  ["epoch", (date) => `(${microseconds(date)} / 1e6)`],
]);

function extract(node: nodes.ExtractNode, c: Compiler): string {
  const operand = typedDate(node.operand, c);
  const field = node.field.toLowerCase();
  const compute = FIELDS.get(field);
  if (compute) {
    const date = c.render(field === "epoch" && isTimeType(operand.type) ? asTimestamp(operand) : operand);
    return rewritten(c, `standard EXTRACT(${field})`, "a function stands in", compute(date));
  }
  const derived = derivedField(node, c);
  if (derived) return derived;
  const sql = EXPRESSIONS.extract({ ...node, operand }, c);
  if (field === "microsecond")
    return differs(c, "EXTRACT(microsecond)", 'leaves the whole seconds out. Extract "microseconds".', sql);
  return /^(year|quarter|month|day|hour|minute|second)(_|$)/.test(field)
    ? sql
    : unsupported(c, `EXTRACT(${field})`, "Compute it from another field.", sql);
}

/** Three digits, as a column of t.dateTime() has: with more, a stored instant could be rounded into the future. */
function exactClock(node: nodes.CallNode, c: Compiler): string {
  if (node.args.length > 0) return c.inlined(() => plainCall(node, c, "now"));
  return rewritten(c, "fraction of a second in a plain now()", "three digits are asked for", "now(3)");
}

function nullif(node: nodes.CallNode, c: Compiler): string {
  const sql = plainCall(node, c);
  if (!isTemporal(node.type)) return sql;
  // Without CONCAT, MySQL rounds the result to whole seconds before the cast.
  const typed = `CAST(${isDate(node.type) ? sql : `CONCAT(${sql})`} AS ${exactName(node.type)})`;
  return rewritten(c, "nullif() that keeps the type of a date", "its text is cast", typed);
}

// Recursion stops after 1,000 rounds, on MariaDB without an error. So each count gives two, and 30 rounds are plenty.
// https://dev.mysql.com/doc/refman/8.4/en/with.html#common-table-expressions-recursion-limits
const doubling: NextCounts = (n) => [`2 * ${n} + halves.half`, ", (SELECT 1 AS half UNION ALL SELECT 2) AS halves"];

export function dateRules(): RuleDifferences {
  return {
    expressions: {
      dateAdd,
      dateDiff: ({ unit, from, to }, c) => `TIMESTAMPDIFF(${unit.toUpperCase()}, ${c.list([from, to])})`,
      dateTrunc,
      dateFormat,
      dateParse: (node, c) => `STR_TO_DATE(${parsingArguments(node, FORMAT, c)})`,
      extract,
      clock: ({ type }) => (isDate(type) ? "UTC_DATE()" : "UTC_TIMESTAMP(3)"),
    },
    functions: {
      ...lackingFunctions({
        strftime: "dateFormat()",
        "julianday unixepoch": "extract()",
        age: "dateDiff()",
        "dateadd datetime": "add() or sub() with interval()",
      }),
      ...dateFromParts(dateOfParts),
      date_trunc: truncationByUnit,
      date_part: partByName,
      nullif,
      now: exactClock,
      current_timestamp: exactClock,
      localtimestamp: exactClock,
      getdate: exactClock,
    },
    sources: { series: (node, c) => recursiveSeries(node, doubling, c) },
    dates: {
      cast,
      typedParameter,
      hasIntervals: false,
      hasArithmetic: () => false,
      // https://dev.mysql.com/doc/refman/8.4/en/window-functions-frames.html
      frameDistance: (distance, { frame }, c) =>
        `INTERVAL ${c.bind(distance, { inline: true })} ${frame!.measure!.toUpperCase()}`,
    },
  };
}
