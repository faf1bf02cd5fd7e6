import { expect, test } from "vitest";
import * as aludel from "../../../index.js";

const { bindParam, compile, dateDiff, dateFormat, dateTrunc, extract, func, interval, MetaData, select, series, t } =
  aludel;
const { day, at, zoned, clock, n, name, price } = new MetaData().table("e", {
  day: t.date(),
  at: t.dateTime(),
  zoned: t.dateTime({ timezone: true }),
  clock: t.time(),
  n: t.integer(),
  name: t.string(9),
  price: t.numeric(6, 2),
}).c as any;
const loosely = aludel as any;
const over = (window) => func.count().over(window);
const week = interval({ days: -7 });

test.for<[() => unknown, string]>([
  [() => interval({}), "needs at least one amount"],
  [() => loosely.interval({ day: 1 }), "Did you mean days?"],
  [() => loosely.interval("1 day"), "in an object"],
  [() => interval({ days: 1.5 }), "a whole number or an integer expression, not 1.5"],
  [() => loosely.interval({ days: "1; --" }), 'not "1; --"'],
  [() => interval({ days: undefined }), "not undefined"],
  [() => interval({ days: price }), "Cast it to t.integer()"],
  [() => day.add(0.5), "A number of days is a whole number"],
  [() => n.add(week), "add() takes a date or a timestamp, not an expression of t.integer()"],
  [() => loosely.dateTrunc("months", day), "Did you mean month?"],
  [() => loosely.dateTrunc("day'); --", day), "takes a unit first"],
  [() => loosely.dateDiff(day, at, "day"), "takes a unit first, not a piece of SQL"],
  [() => dateTrunc("day", name), "Use cast()"],
  [() => dateTrunc("day", "2023-02-29"), 'not "2023-02-29"'],
  [() => dateTrunc("day", clock), "a time of day"],
  [() => dateDiff("hour", clock, at), "from a time of day to a date"],
  [() => extract("year", clock), 'has no "year"'],
  [() => dateFormat(day, "yyyy-MM"), 'no field "yyyy"'],
  [() => dateFormat(day, "MMMMM"), 'no field "MMMMM"'],
  [() => aludel.dateParse(name, "MM-DD"), "needs a year"],
  [() => aludel.dateParse(name, "YYYY hh"), "together with A"],
  [() => aludel.dateParse(name, "YYYY Q"), "cannot read the field Q"],
  [() => aludel.dateParse(n, "YYYY"), "takes text"],
  [() => dateFormat(day, "%Y"), 'no field "Y"'],
  [() => dateFormat(day, "YYYY [week"), "a [ without its ]"],
  [() => dateFormat(day, "[YYYY]"), "needs one of"],
  [() => dateFormat(day, "YYYY\0"), "NUL"],
  [() => series(1, 9, 0), "cannot be zero"],
  [() => series(1, 2.5), "The last value of series()"],
  [() => loosely.series(1, 9, week), "takes a date or a timestamp, not 1"],
  [() => series("2024-01-01", "2025-01-01", interval({ months: 1, days: -30 })), "the same sign"],
  [() => over({ orderBy: day, rows: [week, 0] }), "Only a window's range"],
  [() => over({ orderBy: n, range: [week, 0] }), "one date or timestamp in orderBy"],
  [() => over({ orderBy: [day, n], range: [week, 0] }), "one date or timestamp in orderBy"],
  [() => over({ orderBy: at, range: [-7, 0] }), "intervals, 0 or null"],
  [() => over({ orderBy: day, range: [0, week] }), "cannot start after it ends"],
  [() => over({ orderBy: day, range: [interval({ days: bindParam("n") }), 0] }), "plain numbers"],
  [() => over({ orderBy: day, range: [interval({ months: -1 }), interval({ days: 1 })] }), "not in both"],
])("a wrong argument is refused: $1", ([build, message]) => {
  expect(build).toThrow(aludel.ArgumentError);
  expect(build).toThrow(message);
});

const DIALECTS = [
  aludel.sqlite(),
  aludel.postgresql(),
  aludel.mysql(),
  aludel.mariadb(),
  aludel.mssql(),
  aludel.oracle(),
];
const notedBy = (construct) =>
  DIALECTS.filter((dialect) => compile(construct, dialect).notes.some(({ kind }) => kind !== "rewritten"))
    .map((each) => each.name)
    .join(" ");

test("other arithmetic is noted where a database lacks it", () => {
  expect(notedBy(at.sub(at))).toBe("sqlite mysql mariadb mssql");
  expect(notedBy(at.add(1))).toBe("sqlite postgresql mysql mariadb");
  expect(notedBy(clock.add(interval({ hours: 1 })))).toBe("sqlite mysql mariadb mssql oracle");
  expect(notedBy(day.mul(2))).toBe("sqlite postgresql mysql mariadb mssql oracle");
  expect(notedBy(at.add(aludel.sql`x`))).toBe("");
});

test("a range of months is noted where it can meet a month's end", () => {
  const range = [interval({ months: -1 }), 0];
  expect(notedBy(over({ orderBy: day, range }))).toBe("sqlite mariadb mssql oracle");
  const months = select(dateTrunc("month", day).label("month")).subquery();
  expect(notedBy(over({ orderBy: months.c.month, range }))).toBe("mssql");
});

test("amounts are values of one cached statement, and units and formats are not", () => {
  const key = (construct) => aludel.cacheKey(select(construct));
  expect(key(day.add(interval({ days: 1 })))).toEqual(key(day.add(interval({ days: -2 }))));
  const others = [
    day.add(interval({ days: 1 })),
    day.add(interval({ weeks: 1 })),
    day.sub(interval({ days: 1 })),
    dateTrunc("week", day),
    dateTrunc("year", day),
    dateFormat(day, "MM"),
    dateFormat(day, "DD"),
    func.date_trunc("week", day),
    func.date_trunc("year", day),
  ];
  expect(new Set(others.map((each) => JSON.stringify(key(each)))).size).toBe(others.length);
});

test("a chain of sums grows in step with its length", () => {
  const chain = Array.from({ length: 40 }).reduce(
    (date: any) => date.add(interval({ months: 1, hours: 1 })),
    at,
  ) as any;
  for (const dialect of DIALECTS.slice(0, -1)) expect(compile(chain, dialect).sql.length).toBeLessThan(6000);
});

// These two cannot be run here, so their SQL is kept as it was read against the manuals.
test.for([aludel.mssql(), aludel.oracle()])("the SQL for $title is the SQL on record", async (dialect) => {
  const constructs = {
    "add a month and days": day.add(interval({ months: 1, days: n })),
    "subtract hours": day.sub(interval({ hours: 2 })),
    "days between dates": day.sub("2024-02-29"),
    "months between dates": dateDiff("month", day, aludel.today()),
    "years between timestamps": dateDiff("year", at, zoned),
    "hours between timestamps": dateDiff("hour", at, new Date(500)),
    "start of the week": dateTrunc("week", day),
    "start of the second": dateTrunc("second", aludel.now()),
    format: dateFormat(at, "DD/MM/YYYY [at] HH:mm"),
    "format with names": dateFormat(at, "dddd, D MMM YY [Q]Q h:mm:ss.SSS A"),
    "format of one letter": dateFormat(at, "D"),
    parse: aludel.dateParse(name, "MM/YYYY"),
    "date from parts": func.make_date(n, 2, 1),
    "add milliseconds": at.add(interval({ milliseconds: n })),
    "hour of a date": extract("hour", day),
    "minute of a time": extract("minute", clock),
    second: extract("second", at),
    week: extract("week", day),
    "year of the week": extract("isoyear", day),
    "timestamp to time": at.cast(t.time()),
    "time to timestamp": clock.cast(t.dateTime()),
    dateadd: func.dateadd("day", 7, day),
    "series of numbers": select(series(1, 9, 2)),
    "series of months": select(series("2024-01-31", "2024-12-31", interval({ months: 1 }))),
    "range of days": over({ orderBy: day, range: [week, 0] }),
  };
  const record = Object.entries(constructs).map(([title, construct]) => {
    const { sql, notes } = compile(construct, dialect);
    const warnings = notes
      .filter(({ kind }) => kind !== "rewritten")
      .map(({ kind, feature }) => `  ${kind}: ${feature}\n`);
    return `${title}\n  ${sql.replace(/\s+/g, " ")}\n${warnings.join("")}`;
  });
  await expect(record.join("")).toMatchFileSnapshot(`../../../../e2e/conformance/rewritten/${dialect.name}-dates.txt`);
});
