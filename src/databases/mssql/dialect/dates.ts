// https://learn.microsoft.com/sql/t-sql/functions/date-and-time-data-types-and-functions-transact-sql
import type { Compiler } from "../../../compiler/compiler.js";
import { signedSteps, type Step } from "../../../compiler/render/dates.js";
import { OPERATORS } from "../../../compiler/render/operators.js";
import { bare } from "../../../compiler/render/precedence.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { type FormatSpelling, renderFormat, scannedComponents, type Scanner } from "../../../rewrites/dates/formats.js";
import * as parts from "../../../rewrites/dates/parts.js";
import { countedSeries, seriesSource } from "../../../rewrites/dates/series.js";
import { dateTrunc } from "../../../rewrites/functions/date-trunc.js";
import { lackingFunctions, renamedFunctions } from "../../../rewrites/functions/vocabulary.js";
import { differs, rewritten, unsupported } from "../../../rewrites/notes.js";
import { isCallOf } from "../../../sql/functions/all.js";
import { baseOf, secondsIn, UNITS } from "../../../sql/nodes/dates.js";
import type * as nodes from "../../../sql/nodes/index.js";
import { rawNode } from "../../../sql/nodes/query-nodes.js";
import {
  asTimestamp,
  hasTimeZone,
  isDate,
  isTemporal,
  isTimestamp,
  isTimeType,
} from "../../../sql/types/time/temporal.js";
import { datePartFunctions } from "./date-parts.js";

/** The value in UTC. A parameter is text, which the date functions would read as the less exact DATETIME, or refuse. */
function inUtc(node: nodes.ExpressionNode, c: Compiler): string {
  const { type } = node;
  const sql = c.render(node);
  // https://learn.microsoft.com/sql/t-sql/functions/switchoffset-transact-sql
  if (hasTimeZone(type)) return `SWITCHOFFSET(${sql}, 0)`;
  if (bare(node).kind !== "bind") return sql;
  return `CAST(${sql} AS ${isDate(type) ? "DATE" : isTimeType(type) ? "TIME" : "DATETIME2"})`;
}

/**
 * A cast between dates, times and timestamps that CAST refuses or does otherwise, and otherwise null.
 * https://learn.microsoft.com/sql/t-sql/functions/cast-and-convert-transact-sql
 */
function cast({ type, operand }: nodes.CastNode, c: Compiler): string | null {
  if (!isTemporal(operand.type)) return null;
  const converted = (sql: string): string =>
    rewritten(c, "plain CAST for these types", "the value is converted first", sql);
  const timestamp = (): string => `CAST(${inUtc(operand, c)} AS DATETIME2)`;
  // A time falls on 1 January 1900.
  if (isTimeType(operand.type)) return isTimestamp(type) ? converted(`DATEADD(year, 70, ${timestamp()})`) : null;
  if (isDate(operand.type) && isTimeType(type)) return converted(`CAST(${timestamp()} AS TIME)`);
  // A DATETIME has no day before 1753.
  if (isDate(operand.type) && isTimestamp(type) && !hasTimeZone(type)) return converted(timestamp());
  if (!hasTimeZone(operand.type) || hasTimeZone(type)) return null;
  return converted(isTimestamp(type) ? timestamp() : `CAST(${inUtc(operand, c)} AS ${isDate(type) ? "DATE" : "TIME"})`);
}

// It stops at a month's end. https://learn.microsoft.com/sql/t-sql/functions/dateadd-transact-sql
function dateAdd(node: nodes.DateAddNode, c: Compiler): string {
  const start = inUtc(node.operand, c);
  // Its amounts have 32 bits, which hold only 24 days of milliseconds.
  const added = (date: string, { unit, amount }: Step): string =>
    unit === "millisecond"
      ? `DATEADD(millisecond, ${amount} % 60000, DATEADD(minute, ${amount} / 60000, ${date}))`
      : `DATEADD(${unit}, ${amount}, ${date})`;
  return signedSteps(node, c).reduce(added, start);
}

const microseconds = (from: string, to: string): string => `DATEDIFF_BIG(microsecond, ${from}, ${to})`;

// DATEDIFF counts the boundaries that lie between, not whole units.
// https://learn.microsoft.com/sql/t-sql/functions/datediff-big-transact-sql
function dateDiff({ unit, from, to }: nodes.DateDiffNode, c: Compiler): string {
  const [start, end] = [inUtc(from, c), inUtc(to, c)];
  if (baseOf(unit) === "month") {
    const within = (date: string): string =>
      isDate(from.type) ? `DAY(${date})` : microseconds(`DATETRUNC(month, ${date})`, date);
    return `(${parts.monthsFraction(unit, `DATEDIFF(month, ${start}, ${end})`, `${within(end)} - ${within(start)}`)})`;
  }
  if (isDate(from.type)) return parts.dividedBy(`DATEDIFF(day, ${start}, ${end})`, UNITS[unit][0]);
  // In two steps, because a constant past 32 bits is a decimal.
  return parts.dividedBy(`(${microseconds(start, end)} / 1000000)`, secondsIn(unit));
}

const DATE_PARTS = Object.fromEntries([...Object.keys(UNITS), "millisecond"].map((unit) => [unit, unit]));
// Its week starts on the session's first day. https://learn.microsoft.com/sql/t-sql/functions/datetrunc-transact-sql
const TRUNCATION_UNITS: Readonly<Record<string, string>> = { ...DATE_PARTS, week: "iso_week" };

// A DATE has no hour to truncate to.
const truncated = (unit: string, date: nodes.ExpressionNode, c: Compiler): string =>
  `DATETRUNC(${unit}, ${isDate(date.type) ? `CAST(${c.render(date)} AS DATETIME2)` : c.render(date)})`;

// https://learn.microsoft.com/dotnet/standard/base-types/custom-date-and-time-format-strings
const FORMAT: FormatSpelling = {
  fields: {
    YYYY: "yyyy",
    YY: "yy",
    MM: "MM",
    M: "M",
    MMM: "MMM",
    MMMM: "MMMM",
    DD: "dd",
    D: "d",
    ddd: "ddd",
    dddd: "dddd",
    HH: "HH",
    H: "H",
    hh: "hh",
    h: "h",
    A: "tt",
    mm: "mm",
    m: "m",
    ss: "ss",
    s: "s",
    SSS: "fff",
    SSSSSS: "ffffff",
  },
  escape: (text) => text.replace(/[a-z:/%"'\\]/gi, "\\$&") || '""',
  join: (left, right) => (left.at(-1) === right[0] ? `${left}""${right}` : left + right),
};

// The culture fixes the calendar. https://learn.microsoft.com/sql/t-sql/functions/format-transact-sql
function dateFormat(node: nodes.DateFormatNode, c: Compiler): string {
  // One letter alone names a standard format, unless a % stands before it.
  const call = (format: string): string =>
    `FORMAT(${inUtc(node.operand, c)}, ${format.replace(/^(N?')(?=\w'$)/, "$1%")}, 'en-US')`;
  return renderFormat(node, FORMAT, call, c);
}

// LTRIM takes characters from 2022 on. https://learn.microsoft.com/sql/t-sql/functions/ltrim-transact-sql
const SCANNER: Scanner = {
  leadingNumber: (text) => `CAST(LEFT(${text}, PATINDEX('%[^0-9]%', ${text} + '.') - 1) AS INTEGER)`,
  position: (part, text) => `CHARINDEX(${part}, ${text})`,
};

// https://learn.microsoft.com/sql/t-sql/functions/datetime2fromparts-transact-sql
function dateParse(node: nodes.DateParseNode, c: Compiler): string {
  const { year, month, day, hour, minute, second } = scannedComponents(node, SCANNER, c);
  const date = `${year}, ${month}, ${day}`;
  return isDate(node.type)
    ? `DATEFROMPARTS(${date})`
    : `DATETIME2FROMPARTS(${date}, ${hour}, ${minute}, ${second}, 0, 3)`;
}

// https://learn.microsoft.com/sql/t-sql/functions/datepart-transact-sql
const FIELDS = new Map<string, (date: string) => string>([
  ["doy", (date) => `DATEPART(dayofyear, ${date})`],
  // The number of a weekday depends on the session's first day of the week.
  ["dow", (date) => `((DATEPART(weekday, ${date}) + @@DATEFIRST - 1) % 7)`],
  ["isodow", (date) => `((DATEPART(weekday, ${date}) + @@DATEFIRST + 5) % 7 + 1)`],
  ["week", (date) => `DATEPART(iso_week, ${date})`],
  // A week belongs to the year of its Thursday.
  ["isoyear", (date) => `YEAR(DATEADD(day, 3, DATETRUNC(iso_week, ${date})))`],
  ["second", (date) => `(DATEPART(second, ${date}) + DATEPART(microsecond, ${date}) / 1e6)`],
  ["epoch", (date) => `(${microseconds("'19700101'", date)} / 1e6)`],
]);

function extract(node: nodes.ExtractNode, c: Compiler): string {
  const { field, operand } = node;
  const name = field.toLowerCase();
  const derived = parts.derivedField(node, c);
  if (derived) return derived;
  const date = parts.needsTimestamp(node)
    ? rewritten(c, `${name} of this type`, "it becomes a timestamp", c.render(asTimestamp(operand)))
    : name === "tzoffset"
      ? c.render(operand)
      : inUtc(operand, c);
  const compute = FIELDS.get(name);
  if (compute) return rewritten(c, `date part ${name}`, "it is computed from its own", compute(date));
  const sql = `DATEPART(${field}, ${date})`;
  if (name === "millisecond" || name === "microsecond")
    return differs(c, `date part ${name}`, `leaves the whole seconds out. Extract "${name}s".`, sql);
  return name === "julian" || name.startsWith("timezone")
    ? unsupported(c, `date part ${name}`, "Compute it from other parts.", sql)
    : sql;
}

// All three arguments must have one type. https://learn.microsoft.com/sql/t-sql/functions/generate-series-transact-sql
function series(node: nodes.SeriesNode, c: Compiler): string {
  const counter = (most: string, name: string): string =>
    `(SELECT value AS n FROM GENERATE_SERIES(0, CAST(${most} AS INTEGER), 1)) AS ${name}`;
  return seriesSource(node, "GENERATE_SERIES counts the steps", countedSeries(node, counter, c), c);
}

// A DATETIME takes a number of days. https://learn.microsoft.com/sql/t-sql/language-elements/add-transact-sql
function hasArithmetic({ operator, left, right }: nodes.BinaryNode): boolean {
  const addsDays = isTimestamp(left.type) && !hasTimeZone(left.type) && !isTemporal(right.type);
  return addsDays && (operator === "add" || operator === "sub");
}

/** A computed timestamp may be a DATETIME2, which takes no number. */
function withDays(node: nodes.BinaryNode, c: Compiler): string {
  const plain = OPERATORS[node.operator];
  if (!hasArithmetic(node)) return plain(node, c);
  const start = bare(node.left);
  if ((start.kind === "column" && start.definition) || isCallOf(start, "now")) return plain(node, c);
  const sql = rewritten(
    c,
    "number added to a DATETIME2",
    "it is cast to DATETIME",
    `CAST(${c.render(start)} AS DATETIME)`,
  );
  return plain({ ...node, left: rawNode(sql) }, c);
}

export function dateRules(): RuleDifferences {
  return {
    operators: { add: withDays, sub: withDays },
    expressions: {
      dateAdd,
      dateDiff,
      dateTrunc: ({ unit, operand }, c) => `DATETRUNC(${TRUNCATION_UNITS[unit]}, ${inUtc(operand, c)})`,
      dateFormat,
      dateParse,
      extract,
      // https://learn.microsoft.com/sql/t-sql/functions/sysutcdatetime-transact-sql
      clock: ({ type }) => (isDate(type) ? "CAST(SYSUTCDATETIME() AS DATE)" : "SYSUTCDATETIME()"),
    },
    functions: {
      ...lackingFunctions({
        "strftime to_char date_format": "dateFormat()",
        "julianday unixepoch": "extract()",
        "date_add date_sub datetime": "add() or sub() with interval()",
        age: "dateDiff()",
      }),
      ...renamedFunctions({ make_date: "DATEFROMPARTS" }),
      date_trunc: dateTrunc(TRUNCATION_UNITS, truncated),
      date_part: parts.partByName,
      ...datePartFunctions(),
    },
    sources: { series },
    dates: {
      cast,
      hasIntervals: false,
      hasArithmetic,
    },
  };
}
