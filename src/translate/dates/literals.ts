// Text that stands for a date, a time or a timestamp.
import { MONTH_NAMES } from "../../sql/types/time/date-format.js";
import { parseTimestamp } from "../../sql/types/time/parse-timestamp.js";
import type { DateReading } from "./rules.js";

export const two = (number: number | string): string => String(number).padStart(2, "0");
export const dayText = (instant: Date): string => instant.toISOString().slice(0, 10);

export interface Moment {
  readonly instant: Date;
  /** Whether a time of day was written. */
  readonly hasTime: boolean;
}

const CLOCK = /(?:^|[ T]+)(\d\d?)[:](\d\d?)(?::(\d\d?)(\.\d+)?)?\s*([ap]m)?\s*(z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$/i;
const PACKED = /^(\d{4}|\d\d)(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d))?$/;

/** The clock as `HH:mm:ss` with any fraction, or null where there is no such time. */
function clockIn([, hours, minutes, seconds = "0", fraction = "", half]: RegExpExecArray): string | null {
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hours);
  if (hour > 23 || Number(minutes) > 59 || Number(seconds) > 59) return null;
  return `${two(hour)}:${two(minutes!)}:${two(seconds)}${fraction.replace(/\.?0*$/, "")}`;
}

export function parseTime(text: string): string | null {
  const match = text.length < 60 ? CLOCK.exec(text.trim()) : null;
  return match && clockIn(match);
}

/** From 1, or 0 where the word names no month. */
export function monthNumber(word: string): number {
  const lower = word.toLowerCase();
  return lower.length < 3 ? 0 : MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(lower)) + 1;
}

function calendarFields(text: string, order: DateReading["literalOrder"]): readonly string[] | null {
  const words = text.split(/[-/., ]+/);
  if (words.length !== 3) return null;
  const named = words.findIndex(monthNumber);
  if (named !== -1) {
    const [first, second] = words.toSpliced(named, 1) as [string, string];
    const month = String(monthNumber(words[named]!));
    return first.length === 4 ? [first, month, second] : [second, month, first];
  }
  const [first, second, third] = words as [string, string, string];
  if (first.length === 4 || order === "year first") return words;
  return order === "month first" ? [third, first, second] : [third, second, first];
}

export type LiteralRules = Pick<DateReading, "literalOrder" | "firstShortYear">;

/** The instant that these fields name, or null where there is none. */
export function instantOf(
  [year = "", month = "", day = ""]: readonly string[],
  clock: string,
  { firstShortYear }: LiteralRules,
): Date | null {
  if (!/^(\d\d|\d{4})$/.test(year) || year === "0000") return null;
  const full = year.length === 2 ? ((Number(year) + 2000 - firstShortYear) % 100) + firstShortYear : year;
  return parseTimestamp(`${full}-${two(month)}-${two(day)} ${clock}`);
}

/** An offset counts only with `isZoned`, as a timestamp without a time zone ignores it. */
export function parseMoment(given: string, rules: LiteralRules, isZoned = true): Moment | null {
  if (given.length > 60) return null;
  const text = given.trim();
  const packed = PACKED.exec(text);
  if (packed) {
    const clock = packed.slice(4);
    const instant = instantOf(packed.slice(1, 4), clock[0] ? clock.join(":") : "00:00", rules);
    return instant && { instant, hasTime: clock[0] !== undefined };
  }
  const time = CLOCK.exec(text);
  const clock = time ? clockIn(time) : "00:00";
  const fields = calendarFields(text.slice(0, time?.index), rules.literalOrder);
  if (!fields || clock === null) return null;
  const zone = isZoned && /^[-+]/.test(time?.[6] ?? "") ? time![6]! : "";
  const instant = instantOf(fields, clock + zone, rules);
  return instant && { instant, hasTime: time !== null };
}
