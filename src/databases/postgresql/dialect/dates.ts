// https://www.postgresql.org/docs/15/functions-datetime.html
import type { Compiler } from "../../../compiler/compiler.js";
import { intervalSum } from "../../../compiler/render/dates.js";
import { EXPRESSIONS } from "../../../compiler/render/expressions.js";
import { bare, isPredicate } from "../../../compiler/render/precedence.js";
import { aliasClause } from "../../../compiler/render/sources.js";
import type { RuleDifferences } from "../../../compiler/rules.js";
import { unordered } from "../../../rewrites/build.js";
import {
  type FormatSpelling,
  joinedByQuotes,
  parsingArguments,
  renderFormat,
} from "../../../rewrites/dates/formats.js";
import { dividedBy, FIELD_FUNCTIONS, needsTimestamp } from "../../../rewrites/dates/parts.js";
import { apartFromQuery, countedSeries, readsColumns } from "../../../rewrites/dates/series.js";
import { atUtc, castInUtc, fromUtc, inUtc } from "../../../rewrites/dates/utc.js";
import { lackingFunctions } from "../../../rewrites/functions/vocabulary.js";
import { hasPart } from "../../../rewrites/inspect.js";
import { rewritten } from "../../../rewrites/notes.js";
import { isNested } from "../../../rewrites/queries/strict-queries.js";
import { chainItems } from "../../../sql/nodes/chain.js";
import { baseOf, secondsIn, UNITS } from "../../../sql/nodes/dates.js";
import type * as nodes from "../../../sql/nodes/index.js";
import { itemExpressions } from "../../../sql/nodes/outputs.js";
import { forEachChild } from "../../../sql/nodes/traverse.js";
import { isInteger } from "../../../sql/types/sql-type.js";
import { hasTimeZone, isDate, isTemporal, isTimeType } from "../../../sql/types/time/temporal.js";

function dateDiff({ type, unit, from, to }: nodes.DateDiffNode, c: Compiler): string {
  if (baseOf(unit) === "month") {
    const age = `age(${inUtc(to, c)}, ${inUtc(from, c)})`;
    const years = `EXTRACT(year FROM ${age})`;
    if (unit === "year") return `CAST(${years} AS INTEGER)`;
    return dividedBy(`CAST(${years} * 12 + EXTRACT(month FROM ${age}) AS INTEGER)`, UNITS[unit][0]);
  }
  if (isDate(from.type)) return dividedBy(`(${c.operand(to)} - ${c.operand(from)})`, UNITS[unit][0]);
  const whole = `div(EXTRACT(epoch FROM ${inUtc(to, c)} - ${inUtc(from, c)}), ${secondsIn(unit)})`;
  return `CAST(${whole} AS ${type.size === 64 ? "BIGINT" : "INTEGER"})`;
}

// https://www.postgresql.org/docs/15/functions-formatting.html
const FORMAT: FormatSpelling = {
  fields: {
    YYYY: "YYYY",
    YY: "YY",
    GGGG: "IYYY",
    MM: "MM",
    M: "FMMM",
    MMM: "Mon",
    MMMM: "FMMonth",
    Q: "Q",
    WW: "IW",
    DD: "DD",
    D: "FMDD",
    DDDD: "DDD",
    ddd: "Dy",
    dddd: "FMDay",
    HH: "HH24",
    H: "FMHH24",
    hh: "HH12",
    h: "FMHH12",
    A: "AM",
    mm: "MI",
    m: "FMMI",
    ss: "SS",
    s: "FMSS",
    SSS: "MS",
    SSSSSS: "US",
  },
  escape: (text) => (/^[-/:. ]+$/.test(text) ? text : `"${text.replace(/["\\]/g, "\\$&")}"`),
  join: joinedByQuotes,
};

const dateFormat = (node: nodes.DateFormatNode, c: Compiler): string =>
  renderFormat(node, FORMAT, (format) => `to_char(${inUtc(node.operand, c)}, ${format})`, c);

// to_timestamp() reads the text in the session's time zone, and the cast takes it out of that again.
function dateParse(node: nodes.DateParseNode, c: Compiler): string {
  const args = parsingArguments(node, FORMAT, c);
  return isDate(node.type) ? `to_date(${args})` : `CAST(to_timestamp(${args}) AS TIMESTAMP)`;
}

/** Whether a field in this expression goes into a computation, and is not merely shown, sorted or compared. */
function computesWithField(wrapped: nodes.ExpressionNode): boolean {
  const node = bare(unordered(wrapped));
  if (node.kind === "extract") return false;
  if (!isPredicate(node)) return hasPart(node, ({ kind }) => kind === "extract");
  let found = false;
  forEachChild(node, (child) => (found ||= "type" in child && computesWithField(child)));
  return found;
}

/**
 * EXTRACT gives NUMERIC, which divides and converts unlike an integer or a double. A grouped expression must read the
 * same wherever it stands, so either all the fields of a SELECT are cast or none.
 */
function needsOwnType(c: Compiler): boolean {
  const { select } = c.scope;
  if (!select || isNested(c)) return true;
  const { items, groupBy, orderBy, where, having, joins } = select;
  const conditions = [...chainItems(where), ...chainItems(having), ...joins.flatMap(({ on }) => on ?? [])];
  return [...itemExpressions(items), ...groupBy, ...orderBy, ...conditions].some(computesWithField);
}

function extract(node: nodes.ExtractNode, c: Compiler): string {
  const { field, operand, type } = node;
  const isConverted =
    (isDate(operand.type) && needsTimestamp(node)) || (hasTimeZone(operand.type) && !/^timezone/i.test(field));
  const sql = isConverted
    ? rewritten(
        c,
        `${field.toLowerCase()} in UTC for this type`,
        "it becomes a timestamp",
        `EXTRACT(${field} FROM ${inUtc(operand, c)})`,
      )
    : EXPRESSIONS.extract(node, c);
  if (!needsOwnType(c)) return sql;
  const own = isInteger(type) ? "INTEGER" : "FLOAT";
  return rewritten(c, `EXTRACT that gives ${own}`, "the field is cast", `CAST(${sql} AS ${own})`);
}

// Its own series of timestamps adds each step to the value before, and so stays on the 29th after a February.
// https://www.postgresql.org/docs/15/functions-srf.html
function series(node: nodes.SeriesNode, c: Compiler): string {
  const { first, last, step } = node;
  if (step.kind === "interval") {
    const sql = countedSeries(node, (most, name) => `generate_series(0, CAST(${most} AS INTEGER)) AS ${name}(n)`, c);
    return (readsColumns(node) ? "LATERAL " : "") + sql + aliasClause(node, c);
  }
  // A sum is NUMERIC and a count BIGINT, and a step of 0 is an error.
  const type = node.columns[0]!.type.key === "integer" ? "INTEGER" : "BIGINT";
  const whole = (each: nodes.ExpressionNode): string =>
    each.kind === "bind" && c.dialect.bindCasts ? c.render(each) : `CAST(${c.render(each)} AS ${type})`;
  const args = apartFromQuery(c, () =>
    [whole(first), whole(last), node.direction ? whole(step) : `NULLIF(${whole(step)}, 0)`].join(", "),
  );
  return `generate_series(${args})${aliasClause(node, c)}(value)`;
}

/** It takes INTEGER alone, and a field or a count is wider. */
function makeDate({ args }: nodes.CallNode, c: Compiler): string {
  const isExact = (arg: nodes.ExpressionNode): boolean =>
    arg.kind === "bind" || (arg.kind === "column" && arg.definition !== null && arg.type.key === "integer");
  return `make_date(${args.map((arg) => (isExact(arg) || args.length < 3 ? c.render(arg) : `CAST(${c.render(arg)} AS INTEGER)`)).join(", ")})`;
}

function hasArithmetic({ operator, left, right }: nodes.BinaryNode): boolean {
  if (!isTemporal(left.type) || !isTemporal(right.type)) return false;
  const [isLeftTime, isRightTime] = [isTimeType(left.type), isTimeType(right.type)];
  return operator === "add" ? isLeftTime !== isRightTime : operator === "sub" && (isRightTime || !isLeftTime);
}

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
      // now() stands still throughout a transaction.
      clock: ({ type }) => fromUtc(atUtc("statement_timestamp()"), type),
    },
    functions: {
      ...lackingFunctions({
        "strftime date_format": "dateFormat()",
        "julianday unixepoch": "extract()",
        "datetime date_sub dateadd": "add() or sub() with interval()",
        datediff: "dateDiff()",
      }),
      ...FIELD_FUNCTIONS,
      make_date: makeDate,
      datefromparts: makeDate,
    },
    sources: { series },
    dates: {
      cast: castInUtc,
      hasArithmetic,
      frameDistance: (distance, { frame }, c) => `INTERVAL '${c.bind(distance, { inline: true })} ${frame!.measure}s'`,
    },
  };
}
