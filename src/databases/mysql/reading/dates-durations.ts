// https://dev.mysql.com/doc/refman/8.4/en/time.html
import type { Expression } from "../../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../../syntax/tree/index.js";
import { extract } from "../../../translate/builders.js";
import { scaled } from "../../../translate/dates/amounts.js";
import { unmarked } from "../../../translate/dates/interval-fields.js";
import { parseInterval } from "../../../translate/dates/interval-literals.js";
import { intervalValue, secondsAsInterval } from "../../../translate/dates/intervals.js";
import { intervalOf } from "../../../translate/dates/marks.js";
import { amountOf, plus, times } from "../../../translate/dates/numbers.js";
import { moved } from "../../../translate/dates/operators.js";
import type { CallRule, Site } from "../../../translate/dates/rules.js";
import { asDate, isTime, read, textIn, toInstant, toTime } from "../../../translate/dates/values.js";

/** A TIME that is a length of time, which may be negative or longer than a day. */
export function duration(syntax: Syntax.Expression, site: Site): Expression | null {
  const value = read(syntax, site);
  if (intervalOf(value)) return value;
  if (textIn(value) === null) return secondsAsInterval(extract("epoch", toTime(asDate(value, site, "time"))), CLOCK);
  const [, minus, text = ""] = /^(-?)(.*)$/s.exec(textIn(value)!)!;
  const amounts = text.includes(":") ? parseInterval(text, site) : null;
  return amounts && intervalValue(scaled(amounts, minus ? -1 : 1));
}

export const CLOCK = { hasMonths: false, isClock: true };

export const timeAddition =
  (sign: 1 | -1): CallRule =>
  ([first, second], site) => {
    const span = first && second && duration(second, site);
    if (!span) return null;
    const value = read(first, site);
    const start = intervalOf(value) ? value : asDate(value, site);
    if (!intervalOf(start) && !isTime(start)) return toInstant(moved(start, span, sign, site));
    return secondsAsInterval(plus(amountOf(duration(first, site)!), times(amountOf(unmarked(span)), sign)), CLOCK);
  };
