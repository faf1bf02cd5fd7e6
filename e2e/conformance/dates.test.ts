import { beforeAll, expect, test } from "vitest";
import {
  bindParam,
  caseWhen,
  column,
  compile,
  dateDiff,
  dateFormat,
  dateParse,
  dateTrunc,
  extract,
  func,
  insert,
  interval,
  literal,
  MetaData,
  now,
  select,
  series,
  t,
  today,
  tuple,
  union,
  values,
} from "../../src/index.js";
import { DAY, dayOf, fieldsOf, passed, shifted, truncated, UNITS } from "./calendar.js";
import { onEachDatabase } from "./each-database.js";

const metadata = new MetaData();
const moments = metadata.table("moment", {
  id: t.integer().primaryKey(),
  day: t.date(),
  other_day: t.date(),
  at: t.dateTime(),
  other_at: t.dateTime({ timezone: true }),
  clock: t.time(),
  n: t.integer(),
});
const { c } = moments;

let seed = 20_240_229;
const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
const pick = (list) => list[below(list.length)];

/** Days around the ends of months and years, in years with and without a leap day. */
function awkwardInstant() {
  const year = pick([1899, 1900, 1968, 1969, 1970, 1999, 2000, 2020, 2021, 2023, 2024, 2024, 2038, 2100]);
  const day = Date.UTC(year, pick([0, 0, 1, 2, 2, 3, 4, 9, 11]), pick([-2, -1, 0, 0, 1, 2, 3, 15]));
  return day + pick([0, 0, 1, 500, DAY - 1, DAY - 1000, DAY / 2, below(DAY)]);
}

const ROWS = Array.from({ length: 150 }, (_, index) => {
  const at = awkwardInstant();
  const other = pick([awkwardInstant(), shifted(at, { months: below(49) - 24 }) + pick([-DAY, -1, 0, 0, 1, DAY])]);
  return { id: index + 1, at, other, day: truncated("day", at), otherDay: truncated("day", other), n: below(61) - 30 };
});
const EMPTY = ROWS.length + 1;
const timeOf = (time) =>
  new Date(time)
    .toISOString()
    .slice(11, -1)
    .replace(/\.?0*$/, "");
const instant = (time) => new Date(time);
const rounded = (cell) => (typeof cell === "number" ? Number(cell.toFixed(4)) : cell);

onEachDatabase((engine, dialect) => {
  beforeAll(async () => {
    await metadata.createAll(engine());
    const rows = ROWS.map(({ id, at, other, n }) => {
      return {
        id,
        day: dayOf(at),
        other_day: dayOf(other),
        at: instant(at),
        other_at: instant(other),
        clock: timeOf(at),
        n,
      };
    });
    await engine().execute(insert(moments), rows);
    await engine().execute(insert(moments), { id: EMPTY });
  });

  async function rowsOf(query) {
    expect(compile(query, engine().dialect).notes.filter(({ kind }) => kind !== "rewritten")).toEqual([]);
    return (await engine().execute(query)).tuples();
  }
  const listOf = async (query) => (await rowsOf(query)).flat();

  /** Each case is an expression and its value for a row. In the last row, everything is NULL. */
  async function check(cases) {
    const rows = await rowsOf(select(...cases.map(([expression]) => expression)).orderBy(c.id));
    for (const [index, [expression, valueOf]] of cases.entries()) {
      const wanted = [...ROWS.map(valueOf), null].map(rounded);
      expect(
        rows.map((row) => rounded(row[index])),
        String(expression),
      ).toEqual(wanted);
    }
  }

  const INTERVALS = [
    () => ({ months: 1 }),
    () => ({ years: -1 }),
    () => ({ years: 1, months: 1, days: -1 }),
    (n) => ({ months: n }),
    (n) => ({ years: n, weeks: n, days: 3 }),
    (n) => ({ months: -1, hours: n, minutes: -90, seconds: n }),
    () => ({ seconds: 3_000_000_000 }),
  ];

  test("intervals are added and subtracted, months first", () =>
    check(
      INTERVALS.flatMap((amounts) =>
        Object.entries({ add: 1, sub: -1 }).flatMap(([method, sign]) => {
          const span = interval(amounts(c.n.add(1).sub(1)));
          const asDay = "seconds" in amounts(0) ? instant : dayOf;
          return [
            [c.day[method](span), (row) => asDay(shifted(row.day, amounts(row.n), sign))],
            [c.at[method](span), (row) => instant(shifted(row.at, amounts(row.n), sign))],
            [c.other_at[method](span), (row) => instant(shifted(row.other, amounts(row.n), sign))],
          ];
        }),
      ),
    ));

  test("milliseconds are added", () =>
    check([
      [c.at.add(interval({ milliseconds: c.n })), (row) => instant(row.at + row.n)],
      [c.day.sub(interval({ days: 1, milliseconds: 1 })), (row) => instant(row.day - DAY - 1)],
      [c.at.add(interval({ milliseconds: 1_700_000_000_123 })), (row) => instant(row.at + 1_700_000_000_123)],
    ]));

  const english = (time, options) => instant(time).toLocaleString("en-US", { ...options, timeZone: "UTC" });
  const padded = (number, width) => String(number).padStart(width, "0");

  test("formats have names, twelve hours and numbers without padding", () =>
    check([
      [dateFormat(c.day, "dddd, MMMM D, YYYY"), ({ day }) => english(day, { dateStyle: "full" })],
      [dateFormat(c.at, "M/D/YY"), ({ at }) => english(at, { dateStyle: "short" })],
      [dateFormat(c.at, "h:mm:ss A"), ({ at }) => english(at, { timeStyle: "medium" }).replace(/\s/, " ")],
      [
        dateFormat(c.at, "DDdddMMM"),
        ({ at }) => dayOf(at).slice(8) + english(at, { weekday: "short" }) + english(at, { month: "short" }),
      ],
      [
        dateFormat(c.at, "H m s SSS SSSSSS[!]"),
        ({ at }) => {
          const [hour, minute, second, milli] = instant(at).toISOString().slice(11, -1).split(/[:.]/);
          return `${+hour} ${+minute} ${+second} ${milli} ${milli}000!`;
        },
      ],
      [
        dateFormat(c.day, "GGGG-[W]WW [Q]Q DDDD"),
        ({ day }) => {
          const { isoyear, week, quarter, doy } = fieldsOf(day);
          return `${isoyear}-W${padded(week, 2)} Q${quarter} ${padded(doy, 3)}`;
        },
      ],
    ]));

  test("text is read in the format that wrote it, and a date is made of its parts", () => {
    const reread = (value, format) => dateParse(dateFormat(value, format), format);
    return check([
      ...["M/D/YYYY", "YYYYMMDD", "DD-MMM-YYYY", "MMMM D, YYYY"].map((format) => [
        reread(c.day, format),
        (row) => dayOf(row.day),
      ]),
      [reread(c.day, "MM.YYYY"), (row) => dayOf(truncated("month", row.day))],
      [extract("year", reread(c.day, "YY")), (row) => 1970 + ((fieldsOf(row.day).year + 30) % 100)],
      [reread(c.at, "D.M.YYYY [at] h:mm:ss A"), (row) => instant(truncated("second", row.at))],
      [reread(c.at, "YYYY-MM-DD[T]HH:mm"), (row) => instant(truncated("minute", row.at))],
      [func.make_date(extract("year", c.at), extract("month", c.at), 1), (row) => dayOf(truncated("month", row.at))],
      [func.make_date(c.n.add(2000), 2, 28), (row) => `${2000 + row.n}-02-28`],
    ]);
  });

  test("a date takes days, and gives them", () =>
    check([
      [c.day.add(7), (row) => dayOf(row.day + 7 * DAY)],
      [c.day.sub(-7), (row) => dayOf(row.day + 7 * DAY)],
      [c.day.sub(c.n.mul(2)), (row) => dayOf(row.day - 2 * row.n * DAY)],
      [c.n.add(c.day), (row) => dayOf(row.day + row.n * DAY)],
      [literal("2024-02-29").add(c.n), (row) => dayOf(Date.UTC(2024, 1, 29 + row.n))],
      [c.day.sub(extract("day", c.day)), (row) => dayOf(truncated("month", row.day) - DAY)],
      [c.day.sub(c.other_day), (row) => (row.day - row.otherDay) / DAY],
      [c.day.sub("1970-01-01").mul(2), (row) => (2 * row.day) / DAY],
    ]));

  test("dateDiff counts whole units toward zero", () =>
    check([
      ...UNITS.flatMap((unit) => [
        [dateDiff(unit, c.day, c.other_day), (row) => passed(unit, row.day, row.otherDay)],
        [dateDiff(unit, c.at, c.other_at), (row) => passed(unit, row.at, row.other)],
        [dateDiff(unit, c.other_at, c.day), (row) => passed(unit, row.other, row.day)],
        [dateDiff(unit, "2024-01-31", c.day), (row) => passed(unit, Date.UTC(2024, 0, 31), row.day)],
        [dateDiff(unit, c.at, instant(-500)), (row) => passed(unit, row.at, -500)],
      ]),
      [
        dateDiff("minute", literal("12:00:00", t.time()), c.clock),
        (row) => passed("minute", row.day + DAY / 2, row.at),
      ],
    ]));

  test("dateTrunc keeps the type, and func.date_trunc gives a timestamp", () =>
    check([
      ...UNITS.flatMap((unit) => [
        [dateTrunc(unit, c.day), (row) => dayOf(truncated(unit, row.day))],
        [dateTrunc(unit, c.at), (row) => instant(truncated(unit, row.at))],
        [dateTrunc(unit, c.other_at), (row) => instant(truncated(unit, row.other))],
        [func.date_trunc(unit, c.day), (row) => instant(truncated(unit, row.day))],
      ]),
      [dateTrunc("hour", c.clock), (row) => timeOf(truncated("hour", row.at))],
    ]));

  test("dateFormat leaves words and punctuation as they are", () => {
    const words = `it's "100%" \\ %Y HH24 ? :a $1 年😀`;
    const iso = (time) => instant(time).toISOString();
    return check([
      [dateFormat(c.at, "YYYY-MM-DD[T]HH:mm:ss"), (row) => iso(row.at).slice(0, 19)],
      [dateFormat(c.day, "YYYYMMDD HHmmss"), (row) => `${dayOf(row.day).replaceAll("-", "")} 000000`],
      [dateFormat(c.other_at, `YYYY[${words}]%'\\24`), (row) => `${iso(row.other).slice(0, 4)}${words}%'\\24`],
      [dateFormat(c.clock, "HH:mm[th]"), (row) => `${iso(row.at).slice(11, 16)}th`],
    ]);
  });

  test("extract gives each field, as a number of its type", () =>
    check([
      ...Object.keys(fieldsOf(0)).flatMap((field) => [
        [extract(field, c.at), (row) => fieldsOf(row.at)[field]],
        [extract(field, c.day), (row) => fieldsOf(row.day)[field]],
      ]),
      ...["hour", "minute", "second", "epoch"].map((field) => [
        extract(field, c.clock),
        (row) => fieldsOf(row.at - row.day)[field],
      ]),
      [extract("year", c.day).bitwiseAnd(3), (row) => fieldsOf(row.day).year % 4],
      [func.date_part("doy", c.at), (row) => fieldsOf(row.at).doy],
      [func.month(c.day), (row) => fieldsOf(row.day).month],
    ]));

  test("casts keep the fraction of a second", () =>
    check([
      [c.at.cast(t.date()), (row) => dayOf(row.at)],
      [c.at.cast(t.time()), (row) => timeOf(row.at)],
      [c.at.cast(t.time()).eq(c.clock), () => true],
      [c.other_at.cast(t.dateTime()), (row) => instant(row.other)],
      [c.day.cast(t.dateTime()), (row) => instant(row.day)],
      [c.clock.cast(t.dateTime()), (row) => instant(row.at - row.day)],
    ]));

  test("computed values equal stored ones, and a date equals its midnight", () => {
    const isMidnight = (row) => row.at === row.day;
    const { at, day, clock } = c;
    const others = moments.alias();
    return check([
      [
        at
          .add(interval({ hours: 5 }))
          .sub(interval({ minutes: 300 }))
          .eq(at),
        () => true,
      ],
      [dateTrunc("day", at).eq(day), () => true],
      [dateTrunc("second", at).eq(at), (row) => row.at % 1000 === 0],
      [day.ge(at), isMidnight],
      [tuple(day, c.n).eq(tuple(at, c.n)), isMidnight],
      [at.between(day.sub(1), day), isMidnight],
      [at.in(select(others.c.day).where(others.c.id.lt(EMPTY))), isMidnight],
      [func.coalesce(at, func.nullif(instant(0), instant(0))).eq(at), () => true],
      [caseWhen([c.n.gt(0), at], [c.n.le(0), instant(0)]).eq(instant(0)), (row) => row.n <= 0 || row.at === 0],
      [caseWhen([c.n.gt(0), day], [c.n.le(0), at]), (row) => instant(row.n > 0 ? row.day : row.at)],
      [caseWhen([c.n.gt(0), clock], [c.n.le(0), "00:00:00"]).eq("00:00:00"), (row) => row.n <= 0 || isMidnight(row)],
    ]);
  });

  test("a value is a date, a time or a timestamp wherever it stands", async () => {
    const [row] = ROWS.filter(({ at }) => at % 1000 === 0);
    const given = {
      day: [dayOf(row.at), t.date()],
      at: [instant(row.at), t.dateTime()],
      clock: [timeOf(row.at), t.time()],
    };
    for (const [name, [value, type]] of Object.entries(given)) {
      const stored = select(c[name]).where(c.id.eq(row.id));
      const list = values(column("v", type))
        .data([[value]])
        .alias("list");
      expect(await listOf(union(stored, select(literal(value, type)), select(list.c.v)))).toEqual([value]);
      const filled = func.coalesce(c[name], value);
      expect(await listOf(select(func.count(filled.distinct())).where(c.id.in([row.id, EMPTY])))).toEqual([1]);
    }
    const days = select(c.day).where(c.id.eq(row.id));
    const midnights = select(dateTrunc("day", c.at)).where(c.id.eq(row.id));
    expect(await listOf(union(days, midnights))).toEqual([instant(row.day)]);
  });

  test("the clock has milliseconds, and today is its date", async () => {
    const before = Date.now();
    const query = select(now(), func.now(), today(), now().cast(t.date()).eq(today()));
    const warnings = compile(query, engine().dialect).notes.filter(({ kind }) => kind !== "rewritten");
    expect(warnings.map(({ feature }) => feature)).toEqual(dialect === "duckdb" ? ["time of a statement"] : []);
    const [[exact, named, day, isSameDay]] = (await engine().execute(query)).tuples();
    for (const read of [exact, named]) expect([before - 1 <= +read, +read <= Date.now() + 1]).toEqual([true, true]);
    expect([day, isSameDay]).toEqual([dayOf(+exact), true]);
  });

  const valuesOf = (source) => listOf(select(source.c.value).orderBy(source.c.value));

  test("a series includes its last value, and counts each from the first", async () => {
    expect(await valuesOf(series(1, 3))).toEqual([1, 2, 3]);
    expect(await valuesOf(series(10, -3, -5))).toEqual([0, 5, 10]);
    expect(await valuesOf(series(3, 2, 5))).toEqual([]);
    expect(await valuesOf(series(2n ** 53n + 1n, 2n ** 53n + 2n))).toEqual([2n ** 53n + 1n, 2n ** 53n + 2n]);
    expect(await valuesOf(series(2_147_483_646, 2_147_483_647))).toEqual([2_147_483_646, 2_147_483_647]);
    expect(await valuesOf(series("2024-01-31", "2024-04-30", interval({ months: 1 })))).toEqual([
      "2024-01-31",
      "2024-02-29",
      "2024-03-31",
      "2024-04-30",
    ]);
    expect(await valuesOf(series("1970-01-01", "1969-12-17", interval({ weeks: -1 })))).toEqual([
      "1969-12-18",
      "1969-12-25",
      "1970-01-01",
    ]);
    expect(await valuesOf(series("1970-01-01", "1970-01-02", interval({ hours: 12 })))).toEqual(
      [0, DAY / 2, DAY].map(instant),
    );
    expect(await valuesOf(series(instant(-1), instant(DAY - 2), interval({ days: 1 })))).toEqual([instant(-1)]);
    expect(await valuesOf(series("1970-01-01", instant(DAY)))).toEqual(["1970-01-01", "1970-01-02"]);
    const stepped = series(1, 3, bindParam("step"));
    for (const [step, wanted] of [
      [2, [1, 3]],
      [0, []],
      [-1, []],
    ])
      expect((await engine().execute(select(stepped).orderBy("value"), { step })).scalars()).toEqual(wanted);
  });

  test("a series is not cut off where recursion is, and takes its bounds from subqueries", async () => {
    const [first, last] = [func.min(c.day), func.max(c.day)].map((bound) =>
      select(bound).where(c.day.between("1999-01-01", "2021-12-31")).scalarSubquery(),
    );
    const days = ROWS.map(({ day }) => day).filter((day) => day >= Date.UTC(1999, 0) && day < Date.UTC(2022, 0));
    const calendar = series(first, last);
    const query = select(func.count(calendar.c.value.distinct()), func.count(c.id))
      .selectFrom(calendar)
      .outerJoin(moments, c.day.eq(calendar.c.value));
    expect(await rowsOf(query)).toEqual([[(Math.max(...days) - Math.min(...days)) / DAY + 1, days.length]]);
    const none = series(select(func.min(c.n)).where(c.id.lt(0)).scalarSubquery(), 5);
    expect(await valuesOf(none)).toEqual([]);
  });

  test("a window covers a stretch of time", async () => {
    const month = dateTrunc("month", c.day);
    const windows = [
      [c.day, "day", { days: -7 }, {}],
      [c.day, "day", { hours: -36 }, { weeks: 2 }],
      [c.day.desc(), "day", { days: 1 }, { days: 30 }, -1],
      [c.at, "at", { days: -1 }, {}],
      [c.at, "at", { hours: -12, seconds: -1 }, { seconds: -1 }],
      [c.other_at.desc(), "other", { days: -1 }, { minutes: 1 }, -1],
      [month, "month", { months: -2 }, { years: 1 }],
    ];
    const rows = ROWS.map((row) => ({ ...row, month: truncated("month", row.day) }));
    const edge = (amounts) => (Object.keys(amounts).length > 0 ? interval(amounts) : 0);
    for (const [orderBy, key, start, end, sign = 1] of windows) {
      const count = func.count(c.n).over({ orderBy, range: [edge(start), edge(end)] });
      const wanted = rows.map((row) => {
        const [low, high] = [start, end].map((amounts) => shifted(row[key], amounts, sign)).toSorted((a, b) => a - b);
        return rows.filter((other) => other[key] >= low && other[key] <= high).length;
      });
      expect(await listOf(select(count).orderBy(c.id)), String(count)).toEqual([...wanted, 0]);
    }
    const byNumber = await listOf(select(func.count().over({ orderBy: c.day, range: [-7, 0] })).orderBy(c.id));
    expect(byNumber).toEqual(
      await listOf(select(func.count().over({ orderBy: c.day, range: [edge({ weeks: -1 }), 0] })).orderBy(c.id)),
    );
  });

  test("a timestamp minus another stays PostgreSQL's own", () => {
    const notes = compile(select(c.at.sub(c.at)), engine().dialect).notes.map(
      ({ kind, message }) => `${kind}: ${message}`,
    );
    expect(notes).toEqual(
      dialect === "postgresql" || dialect === "duckdb" ? [] : [expect.stringMatching(/^unsupported: .*Use dateDiff\(/)],
    );
  });
});
