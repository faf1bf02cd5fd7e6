// A time value and its modifiers. https://www.sqlite.org/lang_datefunc.html#modifiers
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { isText } from "../../../sql/types/sql-type.js";
import { cast, dateTrunc, extract, literal, now, t } from "../../../translate/builders.js";
import { DAY, entriesOf, hasMonths, SECONDS, shifted, summed } from "../../../translate/dates/amounts.js";
import { dateOfParts, fromUnixSeconds } from "../../../translate/dates/calendar.js";
import { readAmount } from "../../../translate/dates/calls.js";
import { joinedAround, namedAmounts, parseInterval } from "../../../translate/dates/interval-literals.js";
import { type Amount, type Amounts, markOf } from "../../../translate/dates/marks.js";
import { amountOf, plus, times, whole } from "../../../translate/dates/numbers.js";
import type { Site } from "../../../translate/dates/rules.js";
import {
  asDate,
  differs,
  isDated,
  isDay,
  isEarlyInMonth,
  isNull,
  isTime,
  isUnknown,
  read,
  textIn,
  toDay,
  toInstant,
  wordOf,
} from "../../../translate/dates/values.js";

/** The seconds from the start of the Julian days to 1970. */
export const JULIAN_EPOCH = 210_866_760_000;

const AMOUNT = /^([-+]?(?:\d+\.?\d*|\.\d+))\s+(day|hour|minute|second|month|year)s?$/;
const UNIT = /^\s+(day|hour|minute|second|month|year)s?$/i;
const CLOCK = /^[-+]?\d\d:\d\d(:\d\d(\.\d+)?)?$/;

/** A modifier is a word, or amounts to add. */
type Modifier = string | Amounts;

function readModifier(syntax: Syntax.Expression, site: Site): Modifier | null {
  if (syntax.kind !== "string") {
    const [before = "", value, after = ""] = joinedAround(syntax) ?? [];
    const unit = UNIT.exec(after)?.[1];
    if (!value || !unit || !/^[-+]?$/.test(before)) return null;
    return namedAmounts(unit, times(readAmount(value, site), before === "-" ? -1 : 1), site);
  }
  const text = syntax.value.toLowerCase();
  const [, amount, unit] = AMOUNT.exec(text) ?? [];
  if (unit) return namedAmounts(unit, Number(amount), site);
  return CLOCK.test(text) ? parseInterval(text, site) : text;
}

/** Unless `floor` follows, a day that the new month lacks runs over into the next: 31 January plus a month is in March. */
function added(date: Expression, amounts: Amounts, stopsAtMonthEnd: boolean): Expression {
  if (!hasMonths(amounts) || stopsAtMonthEnd || isEarlyInMonth(date)) return shifted(date, amounts);
  const days = extract("day", date).sub(1);
  const first = isDay(date) ? dateTrunc("month", date) : shifted(date, { days }, -1);
  return shifted(first, summed(amounts, { days }));
}

const movesClock = (modifier: Modifier): boolean =>
  typeof modifier !== "string" && entriesOf(modifier).some(([key]) => SECONDS[key] < DAY);
const isSixDaysBack = (modifier: Modifier | undefined): boolean =>
  typeof modifier === "object" && modifier.days === -6 && entriesOf(modifier).length === 1;

function applied(date: Expression, word: string, site: Site): Expression | null {
  const start = /^start of (day|month|year)$/.exec(word)?.[1] as "day" | "month" | "year" | undefined;
  if (start) return start === "day" ? toDay(date) : dateTrunc(start, toDay(date));
  const weekday = /^weekday ([0-6])$/.exec(word)?.[1];
  if (weekday)
    return shifted(date, {
      days: literal(Number(weekday) + 7)
        .sub(extract("dow", date))
        .mod(7),
    });
  if (word === "localtime" || word === "utc")
    differs(site, "local time", `Aludel computes in UTC alone, so '${word}' is left out.`);
  return ["localtime", "utc", "floor", "ceiling", "subsec", "subsecond", "julianday"].includes(word) ? date : null;
}

/** `printf('%04d-%02d-%02d', y, m, d)` makes a date of its parts. A day past the month's end runs over. */
function printedDay(syntax: Syntax.Expression, site: Site): Expression | null {
  if (syntax.kind !== "call" || syntax.name !== "printf" || syntax.args.length !== 4) return null;
  const [format, ...parts] = syntax.args;
  if (!/^%(04)?d-%02d-%02d$/.test(wordOf(format) ?? "")) return null;
  // Aludel writes a year that is NULL as one that no date has.
  const [year, month, day] = parts.map((part) =>
    readAmount(part.kind === "call" && site.context.textOf(part).endsWith(", -99999)") ? part.args[0]! : part, site),
  ) as [Amount, Amount, Amount];
  if (typeof day === "number" && day <= 28) return dateOfParts([year, month, day]);
  return shifted(dateOfParts([year, month, 1]), { days: plus(whole(day, "dropped"), -1) });
}

function timeValue(
  syntax: Syntax.Expression | undefined,
  first: Modifier | undefined,
  needs: Needs,
  site: Site,
): Expression {
  if (!syntax || /^(now|subsec(ond)?)$/i.test(wordOf(syntax) ?? "")) return now();
  const printed = printedDay(syntax, site);
  if (printed) return printed;
  const value = read(syntax, site);
  if (first === "unixepoch") return fromUnixSeconds(amountOf(value));
  const text = textIn(value);
  if (text !== null && !/^(\d{4}-\d\d-\d\d|\d\d:\d\d)/.test(text)) {
    differs(site, "text as a date", `SQLite does not read '${text}' as a date, and gives NULL or a Julian day.`);
    return cast(null, t.dateTime());
  }
  const isNumber = !isText(value.node.type) && !isDated(value) && !isUnknown(value) && !isNull(value);
  if (isNumber) return markOf(value).julianDayOf ?? fromUnixSeconds(value.mul(DAY).sub(JULIAN_EPOCH));
  const date = asDate(value, site, needs === "date" ? "date" : "timestamp");
  // A time alone falls on 1 January 2000.
  return isTime(date) && needs !== "time" ? shifted(toInstant(date), { years: 30 }) : date;
}

/** Which part of the result the function shows. */
export type Needs = "date" | "time" | "all";

/** The date or the timestamp that these arguments give, or null where a modifier is known only when the statement runs. */
export function modifiedTime(
  [value, ...rest]: readonly Syntax.Expression[],
  needs: Needs,
  site: Site,
): Expression | null {
  const modifiers = rest.map((syntax) => readModifier(syntax, site));
  if (!modifiers.every((modifier) => modifier !== null) || modifiers.includes("auto")) return null;
  const isDaily = needs === "date" && !modifiers.some(movesClock);
  let date = timeValue(value, modifiers[0], isDaily || (needs === "time" && rest.length === 0) ? needs : "all", site);
  if (isDaily) date = toDay(date);
  for (let index = modifiers[0] === "unixepoch" ? 1 : 0; index < modifiers.length; index++) {
    const [modifier, next] = [modifiers[index]!, modifiers[index + 1]];
    const findsMonday =
      (isSixDaysBack(modifier) && next === "weekday 1") || (modifier === "weekday 0" && isSixDaysBack(next));
    if (findsMonday && isDay(date)) {
      date = dateTrunc("week", date);
      index++;
      continue;
    }
    const result =
      typeof modifier === "string" ? applied(date, modifier, site) : added(date, modifier, next === "floor");
    if (!result) {
      differs(
        site,
        "unknown modifier",
        `Aludel does not know the modifier '${modifier as string}'. SQLite gives NULL for one that it lacks, and so does this.`,
      );
      return cast(null, t.dateTime());
    }
    date = result;
  }
  return date;
}
