// A date and a column of t.dateTime() are both a DATE here. A parameter or the clock can be a TIMESTAMP.
// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Data-Types.html
import type { Compiler } from "../../../compiler/compiler.js";
import { inSeconds, signedSteps, type Step } from "../../../compiler/render/dates.js";
import { EXPRESSIONS, FUNCTIONS } from "../../../compiler/render/expressions.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import {
  type FormatSpelling,
  joinedByQuotes,
  parsingArguments,
  renderFormat,
} from "../../../rewrites/dates/formats.js";
import { notingMonthEnds } from "../../../rewrites/dates/frames.js";
import * as parts from "../../../rewrites/dates/parts.js";
import { countedSeries, seriesSource } from "../../../rewrites/dates/series.js";
import { dateTrunc } from "../../../rewrites/functions/date-trunc.js";
import { lackingFunctions } from "../../../rewrites/functions/vocabulary.js";
import { differs, rewritten, unsupported } from "../../../rewrites/notes.js";
import { baseOf, secondsIn } from "../../../sql/nodes/dates.js";
import type * as nodes from "../../../sql/nodes/index.js";
import { isText } from "../../../sql/types/sql-type.js";
import { fieldsIn, type FormatField, parseFormat } from "../../../sql/types/time/date-format.js";
import { asTimestamp, isDate, isTemporal, isTimestamp, isTimeType } from "../../../sql/types/time/temporal.js";

const timestamp = (date: string): string => `CAST(${date} AS TIMESTAMP)`;
// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Format-Models.html
const formatted = (date: string, model: string): string => `TO_NUMBER(TO_CHAR(${date}, '${model}'))`;
const secondOf = (date: string): string => `EXTRACT(SECOND FROM ${timestamp(date)})`;
const epoch = (date: string): string =>
  `(ROUND((TRUNC(${date}, 'MI') - DATE '1970-01-01') * 86400) + ${secondOf(date)})`;
const daysSinceMonday = (date: string): string => `TRUNC(${date}) - TRUNC(${date}, 'IW')`;
const parsedDate = (text: string): string => `TO_DATE(${text}, 'YYYY-MM-DD')`;
// A fraction that the text lacks may be left out. https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Format-Models.html
const parsedTimestamp = (text: string): string => `TO_TIMESTAMP(${text}, 'YYYY-MM-DD HH24:MI:SS.FF')`;

function fromText({ type, operand }: nodes.CastNode, c: Compiler): string {
  const text = c.render(operand);
  const sql = isDate(type) ? parsedDate(text) : parsedTimestamp(text);
  return rewritten(c, "fixed format in CAST", "the text is read with one", sql);
}

/** A time is text here. */
function cast(node: nodes.CastNode, c: Compiler): string | null {
  const { type, operand } = node;
  if (!isTemporal(operand.type)) return isText(operand.type) && !isTimeType(type) ? fromText(node, c) : null;
  const value = c.operand(operand);
  // A date is its midnight already, and a cast to DATE would drop the fraction of a second.
  if (
    isTimeType(type)
      ? isTimeType(operand.type)
      : isDate(operand.type) || (isTimestamp(type) && isTimestamp(operand.type))
  )
    return value;
  if (isTimeType(type))
    return rewritten(
      c,
      "TIME type",
      "TO_CHAR() converts",
      `RTRIM(RTRIM(TO_CHAR(${timestamp(value)}, 'HH24:MI:SS.FF6'), '0'), '.')`,
    );
  if (isDate(type)) return rewritten(c, "DATE without a time of day", "TRUNC() drops that", `TRUNC(${value})`);
  // || would take NULL for the empty string.
  const parsed = parsedTimestamp(`NVL2(${value}, '1970-01-01 ' || ${value}, NULL)`);
  return rewritten(c, "TIME type", "TO_TIMESTAMP() converts", parsed);
}

// ADD_MONTHS takes 29 February to 31 March and drops a fraction of a second, and adding an interval of months fails at
// a month's end. So the date moves by the days that ADD_MONTHS gives it or the first of its month, whichever are fewer.
// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/ADD_MONTHS.html
// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/NUMTODSINTERVAL.html
function added(date: string, { unit, amount }: Step): string {
  if (unit !== "month") return `(${date} + NUMTODSINTERVAL(${amount}, '${unit.toUpperCase()}'))`;
  const days = (start: string): string => `ADD_MONTHS(${start}, ${amount}) - ${start}`;
  return added(date, { unit: "day", amount: `LEAST(${days(`TRUNC(${date})`)}, ${days(`TRUNC(${date}, 'MM')`)})` });
}

function dateAdd(node: nodes.DateAddNode, c: Compiler): string {
  const start = c.operand(node.operand);
  return signedSteps(node, c).map(inSeconds).reduce(added, start);
}

// MONTHS_BETWEEN counts a whole month between two months' ends.
// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/MONTHS_BETWEEN.html
function dateDiff({ unit, from, to }: nodes.DateDiffNode, c: Compiler): string {
  const [start, end] = [c.operand(from), c.operand(to)];
  if (baseOf(unit) === "month") {
    const within = (date: string): string => formatted(timestamp(date), "DDHH24MISSFF6");
    const months = `MONTHS_BETWEEN(TRUNC(${end}, 'MM'), TRUNC(${start}, 'MM'))`;
    return `TRUNC(${parts.monthsFraction(unit, months, `${within(end)} - ${within(start)}`)})`;
  }
  if (isDate(from.type)) return unit === "day" ? `(${end} - ${start})` : `TRUNC((${end} - ${start}) / 7)`;
  return `TRUNC((${epoch(end)} - ${epoch(start)}) / ${secondsIn(unit)})`;
}

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/ROUND-and-TRUNC-Date-Functions.html
const TRUNCATION_UNITS = {
  year: "'YYYY'",
  quarter: "'Q'",
  month: "'MM'",
  week: "'IW'",
  day: "'DD'",
  hour: "'HH24'",
  minute: "'MI'",
};

function truncation({ unit, operand }: nodes.DateTruncNode, c: Compiler): string {
  const date = c.render(operand);
  if (unit !== "second") return `TRUNC(${date}, ${TRUNCATION_UNITS[unit]})`;
  return `TO_DATE(TO_CHAR(${date}, 'YYYYMMDDHH24MISS'), 'YYYYMMDDHH24MISS')`;
}

// TRUNC also takes numbers, so text must become a date first.
const truncated = (unit: string, date: nodes.ExpressionNode, c: Compiler): string =>
  `TRUNC(${date.kind === "bind" && !isTemporal(date.type) ? `CAST(${c.render(date)} AS DATE)` : c.render(date)}, ${unit})`;

const FORMAT: FormatSpelling = {
  fields: {
    YYYY: "YYYY",
    YY: "YY",
    GGGG: "IYYY",
    MM: "MM",
    MMM: "Mon",
    Q: "Q",
    WW: "IW",
    DD: "DD",
    DDDD: "DDD",
    ddd: "Dy",
    HH: "HH24",
    hh: "HH12",
    A: "AM",
    mm: "MI",
    ss: "SS",
    SSS: "FF3",
    SSSSSS: "FF6",
    // FM turns padding off until the next FM.
    M: "FMMMFM",
    MMMM: "FMMonthFM",
    D: "FMDDFM",
    dddd: "FMDayFM",
    H: "FMHH24FM",
    h: "FMHH12FM",
    m: "FMMIFM",
    s: "FMSSFM",
  },
  escape: (text) => (/^[-/:., ]+$/.test(text) ? text : `"${text.replaceAll('"', "")}"`),
  join: joinedByQuotes,
};
const PARSING: FormatSpelling = { ...FORMAT, fields: { ...FORMAT.fields, YY: "RR", MMMM: "Month" } };

const hasField = (format: string, ...fields: FormatField[]): boolean =>
  fieldsIn(parseFormat(format)).some((field) => fields.includes(field));
const languageFor = (format: string): string =>
  hasField(format, "MMM", "MMMM", "ddd", "dddd", "A") ? ", 'NLS_DATE_LANGUAGE = American'" : "";

const notingQuotes = (format: string, sql: string, c: Compiler): string =>
  format.includes('"') ? unsupported(c, "double quote in a date format", "Add it with concat().", sql) : sql;

function dateFormat(node: nodes.DateFormatNode, c: Compiler): string {
  const { operand, format } = node;
  const date = hasField(format, "SSS", "SSSSSS") ? timestamp(c.render(operand)) : c.render(operand);
  return notingQuotes(
    format,
    renderFormat(node, FORMAT, (own) => `TO_CHAR(${date}, ${own}${languageFor(format)})`, c),
    c,
  );
}

function dateParse(node: nodes.DateParseNode, c: Compiler): string {
  const { format } = node;
  const parsed = `TO_DATE(${parsingArguments(node, PARSING, c)}${languageFor(format)})`;
  // || takes NULL for the empty string where a missing month or day is appended.
  const isWhole = hasField(format, "DD", "D") && hasField(format, "MM", "M", "MMM", "MMMM");
  const guarded = isWhole ? parsed : `CASE WHEN ${c.operand(node.operand)} IS NOT NULL THEN ${parsed} END`;
  const sql = notingQuotes(format, guarded, c);
  return hasField(format, "YY") ? differs(c, "two-digit year", "reads the years 50 to 69 as 1950 to 1969.", sql) : sql;
}

const dateOfParts = (year: string, month: string, day: string): string =>
  `TO_DATE(TO_CHAR(${year} * 10000 + ${month} * 100 + ${day}, 'FM00000000'), 'YYYYMMDD')`;

const FIELDS = new Map<string, (date: string) => string>([
  ["quarter", (date) => formatted(date, "Q")],
  ["week", (date) => formatted(date, "IW")],
  ["isoyear", (date) => formatted(date, "IYYY")],
  ["doy", (date) => formatted(date, "DDD")],
  ["century", (date) => formatted(date, "CC")],
  ["dow", (date) => `MOD(${daysSinceMonday(date)} + 1, 7)`],
  ["isodow", (date) => `(${daysSinceMonday(date)} + 1)`],
  ["epoch", epoch],
]);

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/EXTRACT-datetime.html
function extract(node: nodes.ExtractNode, c: Compiler): string {
  const name = node.field.toLowerCase();
  const operand = isTimeType(node.operand.type) ? asTimestamp(node.operand) : node.operand;
  const compute = FIELDS.get(name);
  if (compute) return rewritten(c, `EXTRACT of ${name}`, "its date functions stand in", compute(c.render(operand)));
  const derived = parts.derivedField(node, c);
  if (derived) return derived;
  const isOfClock = name === "hour" || name === "minute" || name === "second";
  // EXTRACT does not see the time of day in a DATE.
  if (isOfClock && isTemporal(operand.type)) {
    const sql = `EXTRACT(${node.field} FROM ${timestamp(c.render(operand))})`;
    return rewritten(c, `EXTRACT of ${name} from a DATE`, "it is cast to TIMESTAMP", sql);
  }
  const sql = EXPRESSIONS.extract(node, c);
  if (name.startsWith("timezone_"))
    return isTemporal(operand.type) && operand.kind !== "call"
      ? unsupported(c, "time zone in a DATE", "Use a UserDefinedType of TIMESTAMP WITH TIME ZONE.", sql)
      : sql;
  return isOfClock || name === "year" || name === "month" || name === "day"
    ? sql
    : unsupported(c, `EXTRACT of ${name}`, "Use func.to_char() with a format.", sql);
}

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Hierarchical-Queries.html
function series(node: nodes.SeriesNode, c: Compiler): string {
  const counter = (most: string, name: string): string =>
    `(SELECT LEVEL - 1 AS n FROM DUAL CONNECT BY LEVEL - 1 <= ${most}) ${name}`;
  return seriesSource(node, "CONNECT BY counts the steps", countedSeries(node, counter, c), c);
}

function hasArithmetic({ operator, left, right }: nodes.BinaryNode): boolean {
  if (isTimeType(left.type) || isTimeType(right.type)) return false;
  return operator === "add"
    ? isTemporal(left.type) !== isTemporal(right.type)
    : operator === "sub" && isTemporal(left.type);
}

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Analytic-Functions.html
function frameDistance(distance: nodes.BindNode, node: nodes.OverNode, c: Compiler): string {
  const measure = node.frame!.measure!;
  const name = measure === "month" ? "NUMTOYMINTERVAL" : "NUMTODSINTERVAL";
  const sql = `${name}(${c.bind(distance, { inline: true })}, '${measure.toUpperCase()}')`;
  return notingMonthEnds(node, "fails where a range ends on a day that its month lacks", sql, c);
}

// https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/SYS_EXTRACT_UTC.html
const NOW = "SYS_EXTRACT_UTC(SYSTIMESTAMP)";

export function dateRules(): RuleDifferences {
  return {
    expressions: {
      dateAdd,
      dateDiff,
      dateTrunc: truncation,
      dateFormat,
      dateParse,
      extract,
      clock: ({ type }) => (isDate(type) ? `TRUNC(${NOW})` : NOW),
    },
    functions: {
      ...lackingFunctions({
        "strftime date_format": "dateFormat()",
        "julianday unixepoch": "extract()",
        "date_add date_sub dateadd datetime": "add() or sub() with interval()",
        "datediff age": "dateDiff()",
      }),
      ...parts.FIELD_FUNCTIONS,
      ...parts.dateFromParts(dateOfParts),
      date_trunc: dateTrunc(TRUNCATION_UNITS, truncated),
      date_part: parts.partByName,
      // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/CURRENT_DATE.html
      current_date: (node, c) =>
        rewritten(
          c,
          "CURRENT_DATE without a time of day",
          "TRUNC() drops that",
          `TRUNC(${FUNCTIONS.current_date!(node, c)})`,
        ),
    },
    sources: { series },
    dates: {
      cast,
      hasIntervals: false,
      hasArithmetic,
      frameDistance,
    },
    // Text would be read by the session's NLS_DATE_FORMAT.
    // https://docs.oracle.com/en/database/oracle/oracle-database/19/sqlrf/Data-Type-Comparison-Rules.html
    placeholders: { date: parsedDate, dateTime: parsedTimestamp },
  };
}
