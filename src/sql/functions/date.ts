import { DATE, DATE_TIME, DOUBLE, INTEGER, STRING, TIME, UNKNOWN } from "../types/sql-type.js";
import { isDate, isTimestamp } from "../types/time/temporal.js";
import type { FunctionTable } from "./definition.js";
import { always, fromArguments, strict, UNTYPED } from "./results.js";

export const DATE_FUNCTIONS = {
  now: {
    meaning: "The present instant.",
    otherNames: ["current_timestamp", "getdate"],
    arity: [0, 1],
    result: always<Date>(DATE_TIME),
    deterministic: false,
  },
  localtimestamp: {
    meaning: "The present instant, in the session's time zone.",
    arity: [0, 1],
    result: always<Date>(DATE_TIME),
    deterministic: false,
  },
  current_date: {
    meaning: "Today's date.",
    otherNames: ["curdate"],
    arity: [0, 0],
    result: always<string>(DATE),
    deterministic: false,
  },
  current_time: {
    meaning: "The present time of day.",
    otherNames: ["curtime"],
    arity: [0, 1],
    result: always<string>(TIME),
    deterministic: false,
  },
  localtime: {
    meaning: "The present time of day, in the session's time zone.",
    arity: [0, 1],
    // On MySQL it is a timestamp.
    result: UNTYPED,
    deterministic: false,
  },
  date: {
    meaning: "The date of a timestamp, after any of SQLite's modifiers.",
    arity: [0, Infinity],
    result: always<string | null>(DATE),
  },
  datetime: { meaning: "A timestamp, after any of SQLite's modifiers.", arity: [0, Infinity], result: UNTYPED },
  date_trunc: {
    meaning: "The start of the unit that a timestamp lies in.",
    arity: [2, 3],
    align: "unit",
    // PostgreSQL truncates an interval too, which has no type here.
    result: fromArguments("untyped", ([, date]) =>
      date && (isDate(date.type) || isTimestamp(date.type)) ? DATE_TIME : UNKNOWN,
    ),
  },
  date_part: {
    meaning: "One field of a date or a timestamp.",
    arity: [2, 2],
    align: "unit",
    result: strict<number>(DOUBLE),
  },
  year: { meaning: "The year of a date.", arity: [1, 1], result: strict<number>(INTEGER) },
  month: { meaning: "The month of a date, from 1.", arity: [1, 1], result: strict<number>(INTEGER) },
  day: { meaning: "The day of the month.", arity: [1, 1], result: strict<number>(INTEGER) },
  make_date: {
    meaning: "The date with this year, month and day.",
    otherNames: ["datefromparts"],
    arity: [3, 3],
    result: strict<string>(DATE),
  },
  date_add: { meaning: "A date plus an interval.", arity: [1, 3], result: UNTYPED },
  date_sub: { meaning: "A date minus an interval.", arity: [1, 3], result: UNTYPED },
  dateadd: { meaning: "A date plus a number of units.", arity: [1, 3], result: UNTYPED },
  datediff: { meaning: "The days, or the boundaries of a unit, between two dates.", arity: [1, 3], result: UNTYPED },
  datediff_big: { meaning: "The boundaries of a unit between two dates, in 64 bits.", arity: [3, 3], result: UNTYPED },
  datepart: { meaning: "One field of a date, by SQL Server's name for it.", arity: [2, 2], result: UNTYPED },
  datename: { meaning: "One field of a date as text, by SQL Server's name for it.", arity: [2, 2], result: UNTYPED },
  datetrunc: { meaning: "The start of a unit, by SQL Server's name for it.", arity: [2, 2], result: UNTYPED },
  age: { meaning: "The interval between two timestamps.", arity: [1, 2], result: UNTYPED },
  julianday: { meaning: "The days since noon on 24 November 4714 BC.", arity: [0, Infinity], result: UNTYPED },
  unixepoch: { meaning: "The seconds since 1970.", arity: [0, Infinity], result: UNTYPED },
  strftime: {
    meaning: "A date as text, in SQLite's format.",
    arity: [1, Infinity],
    result: always<string | null>(STRING),
  },
  date_format: { meaning: "A date as text, in MySQL's format.", arity: [2, 3], result: strict<string>(STRING) },
  to_char: {
    meaning: "A date or a number as text, in PostgreSQL's and Oracle's format.",
    arity: [1, 3],
    result: strict<string>(STRING),
  },
} as const satisfies FunctionTable;
