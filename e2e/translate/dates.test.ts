// Each line of dates/*.txt runs on its own database, and its translation must give the same rows on every one.
// SQL Server and Oracle cannot run here, so each of their lines has PostgreSQL's SQL for the same value after `==`.
// A line that ends in `-- differs` must get such a note, and no other line may.
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as aludel from "../../src/index.js";
import { fromSql } from "../../src/translate.js";
import { DATABASES } from "../servers/databases.js";

const { compile, createEngine, insert, MetaData, t, text } = aludel;
const metadata = new MetaData();
const moments = metadata.table("moment", {
  id: t.integer().primaryKey(),
  d: t.date(),
  other_d: t.date(),
  at: t.dateTime(),
  other_at: t.dateTime(),
  clock: t.time(),
  n: t.integer(),
  iso: t.string(20),
  us: t.string(20),
});

/** The ends of months, weeks and years, with and without a leap day. */
const INSTANTS =
  `2024-02-29T13:45:30.250 2024-01-31T23:59:59 2023-12-31T00:00:01 2024-01-01T00:00:00 2023-02-28T12:00:00
  2021-01-03T06:30:00.999 2020-12-31T18:05:09 2023-01-01T09:00:00 2024-03-31T00:30:00 2024-12-30T11:59:59.500
  2000-02-29T01:02:03 1969-07-20T20:17:40 2022-01-01T17:00:00 2024-02-16T08:00:00 2015-01-01T12:34:56`.split(/\s+/);

const ROWS = INSTANTS.map((instant, index) => {
  const other = INSTANTS[(index * 4 + 2) % INSTANTS.length];
  const [day, clock] = instant.split("T");
  const [year, month, date] = day.split("-").map(Number);
  return {
    id: index + 1,
    d: day,
    other_d: other.slice(0, 10),
    at: new Date(`${instant}Z`),
    other_at: new Date(`${other}Z`),
    clock: clock.slice(0, 8),
    n: ((index * 7) % 29) - 13,
    iso: day,
    us: `${month}/${date}/${year}`,
  };
});

/** Drivers give one value in several forms: a midnight as a day, a number as text, true as 1. */
function plain(cell) {
  if (cell === null) return null;
  const value = cell instanceof Date ? cell.toISOString() : String(typeof cell === "boolean" ? Number(cell) : cell);
  if (/^-?\d+(\.\d+)?(e-?\d+)?$/.test(value)) return Number(Number(value).toFixed(4)) + 0;
  const [, day = "", clock, fraction = ""] = /^(\d{4}-\d\d-\d\d[ T])?(-?\d+:\d\d:\d\d)(\.\d+)?Z?$/.exec(value) ?? [];
  if (!clock) return value;
  return `${day.slice(0, 10)} ${clock}${fraction.replace(/\.?0*$/, "")}`.replace(/(?<=\d) 00:00:00$/, "");
}

const queryOf = (line) => (/^(SELECT|WITH)/.test(line) ? line : `SELECT ${line} AS x FROM moment ORDER BY id`);

function casesOf(file) {
  const lines = readFileSync(new URL(`dates/${file}.txt`, import.meta.url), "utf8")
    .trim()
    .split("\n");
  return lines.map((line) => {
    const [written, reference = written] = line.replace(/ -- differs$/, "").split(" == ");
    return { written, query: queryOf(written), reference: queryOf(reference), differs: line.endsWith("-- differs") };
  });
}

const SOURCES = [
  { from: "sqlite", file: "sqlite", judge: "sqlite" },
  { from: "postgresql", file: "postgresql", judge: "postgresql" },
  { from: "mysql", file: "mysql", judge: "mysql" },
  { from: "mariadb", file: "mysql", judge: "mariadb" },
  { from: "mssql", file: "mssql", judge: "postgresql" },
  { from: "oracle", file: "oracle", judge: "postgresql" },
];

// SQLite is a source in both suites, and PGlite would only repeat the server.
const SERVERS = DATABASES.filter(({ name, available }) => available && name !== "PGlite" && name !== "sql.js");
const engines = new Map();
const opened = [];

beforeAll(async () => {
  engines.set("sqlite", createEngine("sqlite://"));
  for (const kind of SERVERS) {
    opened.push(await kind.start());
    engines.set(kind.dialect, createEngine(opened.at(-1).url));
  }
  for (const engine of engines.values()) {
    await metadata.createAll(engine);
    await engine.execute(insert(moments), ROWS);
    await engine.execute(insert(moments), { id: ROWS.length + 1 });
  }
});

afterAll(async () => {
  for (const engine of engines.values()) await engine.dispose();
  for (const database of opened) await database.stop();
});

const rowsOf = async (engine, statement) => (await engine.execute(statement)).tuples().map((row) => row.map(plain));
const isWarning = ({ kind }) => kind !== "rewritten";

for (const { from, file, judge } of SOURCES) {
  describe.runIf(judge === "sqlite" || SERVERS.some(({ dialect }) => dialect === judge))(`from ${from}`, () => {
    test.for(casesOf(file).map((each) => [each.written, each]))("%s", async ([, { query, reference, differs }]) => {
      const wanted = await rowsOf(engines.get(judge), text(reference));
      const { statements, notes } = fromSql(query, { from, metadata });
      const warnings = notes.filter(isWarning).map(({ message }) => message);
      expect.soft(warnings.length > 0, `notes: ${warnings.join(" ")}`).toBe(differs);
      for (const [name, engine] of engines) {
        // DuckDB's clock stands still in a transaction, which for one statement is the same.
        const compiled = compile(statements[0], engine.dialect).notes.filter(
          (note) => isWarning(note) && note.feature !== "time of a statement",
        );
        expect.soft(compiled, `${name}: ${compiled[0]?.message}`).toEqual([]);
        const rows = await rowsOf(engine, statements[0]);
        const at = wanted.findIndex((row, index) => String(row) !== String(rows[index]));
        expect.soft(rows, `${name} gives ${rows[at]} for ${wanted[at]} in row ${at + 1}`).toEqual(wanted);
      }
    });
  });
}

const { dateDiff, dateFormat, dateParse, dateTrunc, extract, func, interval, select } = aludel;
const { id, d, other_d, at, other_at, clock, n, us } = moments.c;
const { sqlite, postgresql, mysql, mariadb, mssql, oracle } = aludel;
const DIALECTS = { sqlite, postgresql, mysql, mariadb, mssql, oracle };
const UNITS = ["year", "quarter", "month", "week", "day", "hour", "minute", "second"];
const FIELDS =
  "year quarter month day hour minute second dow isodow doy week isoyear epoch decade century milliseconds";

const PORTABLE = [
  d.add(interval({ years: 1, months: n, days: -1 })),
  at.sub(interval({ months: n, hours: 2, milliseconds: n })),
  d.add(interval({ minutes: n })),
  d.sub(other_d),
  d.lt(at),
  at.gt(new Date("2024-01-01T00:00:00Z")),
  d.between("2023-01-01", "2024-01-31"),
  at.cast(t.date()),
  at.cast(t.time()),
  clock.cast(t.dateTime()),
  dateDiff("minute", clock, at.cast(t.time())),
  dateFormat(at, "dddd, D MMM YY [at] h:mm:ss.SSS A, [Q]Q GGGG-WW DDDD"),
  dateParse(us, "M/D/YYYY"),
  func.make_date(n.add(2000), 2, 28),
  ...UNITS.flatMap((unit) => [
    dateTrunc(unit, at),
    dateTrunc(unit, d),
    dateDiff(unit, at, other_at),
    dateDiff(unit, d, other_d),
  ]),
  ...FIELDS.split(" ").map((field) => extract(field, at)),
];

test.for(SOURCES)("the SQL that Aludel writes for $from reads back with the same rows", async ({ from }) => {
  const engine = engines.get("postgresql") ?? engines.get("sqlite");
  for (const expression of PORTABLE) {
    // SQL Server reads text by a format with PATINDEX, which is not translated.
    if (from === "mssql" && expression.node.kind === "dateParse") continue;
    const query = select(expression.label("x")).orderBy(id);
    const { sql } = compile(query, DIALECTS[from](), { literalBinds: true });
    const [statement] = fromSql(sql, { from, metadata }).statements;
    const rows = await rowsOf(engine, statement);
    const wanted = await rowsOf(engine, query);
    expect.soft(rows, sql).toEqual(wanted);
  }
});
