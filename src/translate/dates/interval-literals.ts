// The ways in which an interval is written.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type { IntervalUnit } from "../../sql/nodes/dates.js";
import type * as Syntax from "../../syntax/tree/index.js";
import { scaled, summed, unitAmounts } from "./amounts.js";
import { intervalValue } from "./intervals.js";
import type { Amount, Amounts } from "./marks.js";
import { amountOf, times, whole } from "./numbers.js";
import type { Site } from "./rules.js";
import { differs, read } from "./values.js";

type Unit = readonly [unit: IntervalUnit, count: number];

const UNIT_WORDS: Readonly<Record<string, Unit>> = {
  "millennium millennia millenniums mil mils": ["year", 1000],
  "century centuries cent c": ["year", 100],
  "decade decades dec decs": ["year", 10],
  "year years yr yrs y": ["year", 1],
  "quarter quarters qtr": ["quarter", 1],
  "month months mon mons": ["month", 1],
  "week weeks w": ["week", 1],
  "day days d": ["day", 1],
  "hour hours hr hrs h": ["hour", 1],
  "minute minutes min mins m": ["minute", 1],
  "second seconds sec secs s": ["second", 1],
  "millisecond milliseconds msec msecs ms": ["millisecond", 1],
  "microsecond microseconds usec usecs us": ["millisecond", 0.001],
};
const UNITS = new Map(
  Object.entries(UNIT_WORDS).flatMap(([words, unit]) => words.split(" ").map((word) => [word, unit] as const)),
);

export const unitNamed = (word: string): Unit | undefined => UNITS.get(word.toLowerCase());

/** So many of the unit with this name, or null where there is no such unit. */
export function namedAmounts(word: string, amount: Amount, site: Site): Amounts | null {
  const [unit, count] = unitNamed(word) ?? [];
  if (!unit || !count) return null;
  const total = times(amount, count);
  const milliseconds = typeof total === "number" ? total * (unit === "second" ? 1000 : 1) : NaN;
  const isFine = count < 1 || (unit === "second" && typeof total === "number");
  if (isFine && !(Math.abs(milliseconds - Math.round(milliseconds)) < 1e-6))
    differs(site, "microseconds", "Aludel adds whole milliseconds, so this amount is rounded to those.");
  return unitAmounts(unit, total);
}

const ISO_DURATION =
  /^P(?:([-\d.]+)Y)?(?:([-\d.]+)M)?(?:([-\d.]+)W)?(?:([-\d.]+)D)?(?:T(?:([-\d.]+)H)?(?:([-\d.]+)M)?(?:([-\d.]+)S)?)?$/i;
const ISO_UNITS = ["year", "month", "week", "day", "hour", "minute", "second"];
const TERM = /[\s,@]*([-+]?)\s*(?:(\d+):(\d+)(?::(\d+(?:\.\d*)?))?|(\d+)-(\d+)|(\d+\.?\d*|\.\d+)\s*([a-z]*))\s*/iy;

type Term = readonly [unit: string, amount: number];

function sumOf(terms: readonly Term[], site: Site): Amounts | null {
  let sum: Amounts = {};
  for (const [unit, amount] of terms) {
    const amounts = Number.isFinite(amount) ? namedAmounts(unit, amount, site) : null;
    if (!amounts) return null;
    sum = summed(sum, amounts);
  }
  return sum;
}

/** PostgreSQL's forms: `1 year 2 mons`, `3 days 04:05:06`, `1-2`, `2 hours ago` and `P1Y2M`. */
export function parseInterval(given: string, site: Site): Amounts | null {
  const trimmed = given.trim();
  if (trimmed === "" || trimmed.length > 200) return null;
  const iso = ISO_DURATION.exec(trimmed);
  if (iso)
    return sumOf(
      ISO_UNITS.map((unit, index) => [unit, Number(iso[index + 1] ?? 0)]),
      site,
    );
  const text = trimmed.replace(/ ago$/i, "");
  const terms: Term[] = [];
  for (TERM.lastIndex = 0; TERM.lastIndex < text.length;) {
    const match = TERM.exec(text);
    if (!match) return null;
    const [, sign, hours, minutes, seconds = "0", years, months, count, unit] = match;
    const term = (name: string, digits: string | undefined): Term => [name, Number(`${sign}${digits}`)];
    if (hours) terms.push(term("hour", hours), term("minute", minutes), term("second", seconds));
    else if (years) terms.push(term("year", years), term("month", months));
    else terms.push(term(unit || (TERM.lastIndex < text.length ? "day" : "second"), count));
  }
  const sum = sumOf(terms, site);
  return sum && text !== trimmed ? scaled(sum, -1) : sum;
}

const FIELDS = ["year", "month", "day", "hour", "minute", "second", "microsecond"];

/** `'1 02:30' DAY TO MINUTE`. Where fields are missing, those given are the last ones, as in MySQL. */
function fieldAmounts(text: string, first: string, last: string, site: Site): Amounts | null {
  const units = FIELDS.slice(FIELDS.indexOf(first), FIELDS.indexOf(last) + 1);
  const numbers = text.match(last === "second" ? /\d+(\.\d+$)?/g : /\d+/g) ?? [];
  if (numbers.length === 0 || numbers.length > units.length) return null;
  const sign = text.trimStart().startsWith("-") ? -1 : 1;
  const given = units.slice(-numbers.length);
  const digits = (index: number): string =>
    given[index] === "microsecond" ? numbers[index]!.padEnd(6, "0") : numbers[index]!;
  return sumOf(
    given.map((unit, index) => [unit, sign * Number(digits(index))]),
    site,
  );
}

function literalAmounts({ value, unit, toUnit }: Syntax.Interval, site: Site): Amounts | null {
  const text = value.kind === "string" ? value.value : null;
  if (unit === null) return text === null ? joinedAmounts(value, site) : parseInterval(text, site);
  const word = unit.toLowerCase();
  if (toUnit !== null)
    return fieldAmounts(text ?? (value.kind === "number" ? value.text : ""), word, toUnit.toLowerCase(), site);
  const amount = amountOf(read(value, site));
  if (text !== null && typeof amount !== "number") return null;
  const fractions = site.context.reading.dates.intervalFractions;
  if (word === "second" || fractions === "kept") return namedAmounts(word, amount, site);
  return namedAmounts(word, whole(amount, text === null ? fractions : "dropped"), site);
}

export function readInterval(site: Site<Syntax.Interval>): Expression | null {
  const amounts = literalAmounts(site.at, site);
  return amounts && intervalValue(amounts);
}

function joinedParts(syntax: Syntax.Expression): Syntax.Expression[] {
  if (syntax.kind === "binary" && syntax.operator === "||")
    return [...joinedParts(syntax.left), ...joinedParts(syntax.right)];
  if (syntax.kind === "cast" && /CHAR|TEXT/.test(syntax.type.name)) return joinedParts(syntax.operand);
  if (syntax.kind !== "call") return [syntax];
  const [format, value, ...rest] = syntax.args;
  if (syntax.name === "concat") return syntax.args.flatMap(joinedParts);
  if ((syntax.name !== "printf" && syntax.name !== "format") || format?.kind !== "string" || !value || rest.length > 0)
    return [syntax];
  const [before, after, more] = format.value.split(/%\+?[ds]/);
  if (after === undefined || more !== undefined) return [syntax];
  return [{ ...format, value: before! }, value, { ...format, value: after }];
}

/** Text that is joined around one value, as `'-' || n || ' days'` is. */
export function joinedAround(
  syntax: Syntax.Expression,
): [before: string, value: Syntax.Expression, after: string] | null {
  const parts = joinedParts(syntax);
  const index = parts.findIndex(({ kind }) => kind !== "string");
  const textOf = (some: Syntax.Expression[]): string =>
    some.map((part) => (part as Syntax.StringLiteral).value).join("");
  if (index === -1 || parts.findLastIndex(({ kind }) => kind !== "string") !== index) return null;
  return [textOf(parts.slice(0, index)), parts[index]!, textOf(parts.slice(index + 1))];
}

/** The interval that text such as `n || ' days'` spells. */
export function joinedAmounts(syntax: Syntax.Expression, site: Site): Amounts | null {
  const [before = "", value, after = ""] = joinedAround(syntax) ?? [];
  if (!value || !/^\s*[-+]?$/.test(before) || !unitNamed(after.trim())) return null;
  return namedAmounts(after.trim(), times(amountOf(read(value, site)), before.includes("-") ? -1 : 1), site);
}
