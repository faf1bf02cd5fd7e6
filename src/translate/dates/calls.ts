// Helpers for the tables of date functions.
import type { Expression } from "../../sql/builders/expressions/expression.js";
import type * as Syntax from "../../syntax/tree/index.js";
import type { Amount } from "./marks.js";
import { amountOf } from "./numbers.js";
import type { CallRule, Site } from "./rules.js";
import { asDate, read } from "./values.js";

/** A key lists names with spaces between them. */
export const byNames = <Value>(table: Readonly<Record<string, Value>>): ReadonlyMap<string, Value> =>
  new Map(Object.entries(table).flatMap(([names, value]) => names.split(" ").map((name) => [name, value] as const)));

export const readDate = (syntax: Syntax.Expression, site: Site, kind?: "date" | "time"): Expression =>
  asDate(read(syntax, site), site, kind);

export const readAmount = (syntax: Syntax.Expression, site: Site): Amount => amountOf(read(syntax, site));

/** A function of one date. */
export const ofDate =
  (build: (date: Expression, site: Site) => Expression | null, kind?: "date" | "time"): CallRule =>
  (args, site) =>
    args.length === 1 ? build(readDate(args[0]!, site, kind), site) : null;

/** A function of two dates. */
export const ofDates =
  (build: (first: Expression, second: Expression, site: Site) => Expression | null): CallRule =>
  (args, site) =>
    args.length === 2 ? build(readDate(args[0]!, site), readDate(args[1]!, site), site) : null;

/** A function of `count` numbers. */
export const ofNumbers =
  (count: number, build: (numbers: readonly Amount[]) => Expression): CallRule =>
  (args, site) =>
    args.length === count ? build(args.map((arg) => readAmount(arg, site))) : null;

const UTC = /^(utc|gmt|z|etc\/utc|etc\/gmt|[-+]?00?(:00)?)$/i;

/** The minutes that a zone such as `+02:00` lies ahead of UTC. A named one has no fixed offset. */
export function offsetOf(zone: string | null): number | null {
  if (zone === null || UTC.test(zone)) return zone === null ? null : 0;
  const [, sign, hours, minutes] = /^([-+])(\d\d?):(\d\d)$/.exec(zone) ?? [];
  return sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) : null;
}
