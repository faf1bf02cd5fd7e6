// Dates are text here, so each result is spelt as a stored value of its type is. https://www.sqlite.org/lang_datefunc.html
import type { Compiler } from "../../../compiler/compiler.js";
import { inSeconds, signedSteps } from "../../../compiler/render/dates.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { type FormatSpelling, renderFormat, scannedComponents, type Scanner } from "../../../rewrites/dates/formats.js";
import { framesByNumber } from "../../../rewrites/dates/frames.js";
import * as parts from "../../../rewrites/dates/parts.js";
import { recursiveSeries } from "../../../rewrites/dates/series.js";
import { lackingFunctions } from "../../../rewrites/functions/vocabulary.js";
import { rewritten } from "../../../rewrites/notes.js";
import { CompileError } from "../../../sql/errors.js";
import { baseOf, type DateUnit, secondsIn } from "../../../sql/nodes/dates.js";
import type * as nodes from "../../../sql/nodes/index.js";
import { storedType } from "../../../sql/types/sql-type.js";
import { asTimestamp, isDate, isTimeType } from "../../../sql/types/time/temporal.js";

/** With milliseconds where there are any. */
const timestamp = (args: string): string => `replace(strftime('%Y-%m-%d %H:%M:%f', ${args}), '.000', '')`;
const NOW = timestamp("'now'");

const field = (code: string, date: string): string => `CAST(STRFTIME('%${code}', ${date}) AS INTEGER)`;
const months = (date: string): string => `(strftime('%Y', ${date}) * 12 + strftime('%m', ${date}))`;
const milliseconds = (date: string): string => `CAST(round(julianday(${date}) * 86400000) AS INTEGER)`;

/** A cast to a date, a time or a timestamp. CAST would read '2024-02-29' as the number 2024. */
function conversion({ type, operand }: nodes.CastNode, c: Compiler): string {
  const value = c.render(operand);
  if (isDate(type)) return `date(${value})`;
  if (isTimeType(type))
    return isTimeType(operand.type) ? `(${value})` : `rtrim(rtrim(strftime('%H:%M:%f', ${value}), '0'), '.')`;
  if (isDate(operand.type)) return `datetime(${value})`;
  return timestamp(isTimeType(operand.type) ? `'1970-01-01 ' || (${value})` : value);
}

const cast = (node: nodes.CastNode, c: Compiler): string =>
  rewritten(c, `CAST to ${storedType(node.type).name}`, "a function converts the value", conversion(node, c));

function dateAdd(node: nodes.DateAddNode, c: Compiler): string {
  const date = c.render(node.operand);
  // Without 'floor', 31 January plus a month runs over into March.
  const modifiers = signedSteps(node, c)
    .map(inSeconds)
    .map(({ unit, amount }) => `${amount} || ' ${unit}s'${unit === "month" ? ", 'floor'" : ""}`);
  const args = [date, ...modifiers].join(", ");
  return isDate(node.type) ? `date(${args})` : timestamp(args);
}

function dateDiff({ unit, from, to }: nodes.DateDiffNode, c: Compiler): string {
  const [start, end] = [c.render(from), c.render(to)];
  if (baseOf(unit) === "month") {
    const within = (date: string): string => `strftime('%d%H%M%f', ${date})`;
    return `(${parts.monthsFraction(unit, `${months(end)} - ${months(start)}`, `${within(end)} - ${within(start)}`)})`;
  }
  const days = `julianday(${end}) - julianday(${start})`;
  return isDate(from.type)
    ? parts.dividedBy(`CAST(${days} AS INTEGER)`, secondsIn(unit) / secondsIn("day"))
    : parts.dividedBy(`CAST(round((${days}) * 86400000) AS INTEGER)`, secondsIn(unit) * 1000);
}

const CLOCK_STARTS: Partial<Record<DateUnit, string>> = { hour: "%H:00:00", minute: "%H:%M:00", second: "%H:%M:%S" };

function dateTrunc({ type, unit, operand }: nodes.DateTruncNode, c: Compiler): string {
  const date = c.render(operand);
  if (CLOCK_STARTS[unit]) return `strftime('%Y-%m-%d ${CLOCK_STARTS[unit]}', ${date})`;
  const modifiers =
    unit === "week"
      ? "'start of day', '-6 days', 'weekday 1'"
      : unit === "quarter"
        ? `'start of month', ((1 - strftime('%m', ${date})) % 3) || ' months'`
        : `'start of ${unit}'`;
  return `${isDate(type) ? "date" : "datetime"}(${date}, ${modifiers})`;
}

const FORMAT: FormatSpelling = {
  fields: {
    YYYY: "%Y",
    GGGG: "%G",
    MM: "%m",
    DD: "%d",
    DDDD: "%j",
    WW: "%V",
    HH: "%H",
    hh: "%I",
    A: "%p",
    mm: "%M",
    ss: "%S",
  },
  escape: (text) => text.replaceAll("%", "%%"),
};

function dateFormat(node: nodes.DateFormatNode, c: Compiler): string {
  const call = (format: string): string => `strftime(${format}, ${c.render(node.operand)})`;
  const fraction = (name: string): string | null =>
    name === "SSS" ? `substr(${call("'%f'")}, 4)` : name === "SSSSSS" ? `(substr(${call("'%f'")}, 4) || '000')` : null;
  return renderFormat(node, FORMAT, call, c, fraction);
}

// printf() writes NULL as 0, which is no month and no day, but is a year.
const dateOfParts = (year: string, month: string, day: string): string =>
  `date(printf('%04d-%02d-%02d', coalesce(${year}, -99999), ${month}, ${day}))`;

const SCANNER: Scanner = {
  leadingNumber: (text) => `CAST(${text} AS INTEGER)`,
  position: (part, text) => `instr(${text}, ${part})`,
};

function dateParse(node: nodes.DateParseNode, c: Compiler): string {
  const { year, month, day, hour, minute, second } = scannedComponents(node, SCANNER, c);
  const date = dateOfParts(year, month, day);
  return isDate(node.type) ? date : `datetime(${date} || printf(' %02d:%02d:%02d', ${hour}, ${minute}, ${second}))`;
}

const PLAIN_FIELDS = new Map(
  Object.entries({ year: "Y", month: "m", day: "d", hour: "H", minute: "M", doy: "j", dow: "w" }),
);
const COMPUTED_FIELDS = new Map<string, (date: string) => string>([
  ["second", (date) => `CAST(STRFTIME('%f', ${date}) AS REAL)`],
  ["epoch", (date) => `unixepoch(${date}, 'subsec')`],
  ["week", (date) => field("V", date)],
  ["isoyear", (date) => field("G", date)],
  ["isodow", (date) => field("u", date)],
  ["quarter", (date) => `((${field("m", date)} + 2) / 3)`],
]);

function extract(node: nodes.ExtractNode, c: Compiler): string {
  const name = node.field.toLowerCase();
  const code = PLAIN_FIELDS.get(name);
  if (code) return field(code, c.render(node.operand));
  const compute = COMPUTED_FIELDS.get(name);
  if (compute) {
    const date = c.render(name === "epoch" && isTimeType(node.operand.type) ? asTimestamp(node.operand) : node.operand);
    return rewritten(c, `EXTRACT(${name})`, "its date functions stand in", compute(date));
  }
  const derived = parts.derivedField(node, c);
  if (derived) return derived;
  const known = [...PLAIN_FIELDS.keys(), ...COMPUTED_FIELDS.keys()].join(", ");
  throw new CompileError(`SQLite cannot extract "${node.field}". It has ${known}.`);
}

const exactClock = (_: nodes.CallNode, c: Compiler): string =>
  rewritten(c, "milliseconds in CURRENT_TIMESTAMP", "strftime() reads the clock", NOW);

export function dateRules(): RuleDifferences {
  return {
    expressions: {
      dateAdd,
      dateDiff,
      dateTrunc,
      dateFormat,
      dateParse,
      extract,
      clock: ({ type }) => (isDate(type) ? "date('now')" : NOW),
    },
    functions: {
      ...lackingFunctions({
        "date_format to_char": "dateFormat()",
        "date_add date_sub dateadd": "add() or sub() with interval()",
        "datediff age": "dateDiff()",
      }),
      ...parts.FIELD_FUNCTIONS,
      ...parts.dateFromParts(dateOfParts),
      date_trunc: parts.truncationByUnit,
      date_part: parts.partByName,
      now: exactClock,
      current_timestamp: exactClock,
      localtimestamp: exactClock,
      getdate: exactClock,
    },
    sources: { series: (node, c) => recursiveSeries(node, (n) => [`${n} + 1`, ""], c) },
    dates: {
      cast,
      areText: true,
      hasIntervals: false,
      hasArithmetic: () => false,
      // https://www.sqlite.org/windowfunctions.html#frame_boundaries
      ...framesByNumber({
        days: (date) => `julianday(${date})`,
        perSecond: 1000,
        ticks: milliseconds,
        months,
        monthStart: (date) => `date(${date}, 'start of month')`,
      }),
    },
  };
}
