// The samples were written by openpyxl, XlsxWriter and PyArrow, through samples/write.py.
import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { createEngine, text } from "../../index.js";
import { type Choices, DataFile } from "../index.js";

const bytesOf = (name: string) => readFileSync(new URL(`samples/${name}`, import.meta.url));

async function read(name: string, choices?: Choices) {
  const { tables, ...preview } = await new DataFile(name, bytesOf(name)).preview(choices);
  const { columns, sample, ...table } = tables[0]!;
  const entries = columns.map(({ name, type }, index) => [name, [type, ...sample.map((row) => row[index])]]);
  return { ...preview, ...table, columns: Object.fromEntries(entries) };
}

test("a sheet's cells keep their kinds, without its title and its total", async () => {
  const { name, columns, questions, warnings } = await read("sheets.xlsx");
  expect(name).toBe("sales_q1_2024");
  expect(columns).toEqual({
    Item: ["text", "Anvil", "Tongs", "Flux"],
    Code: ["text", "007", "12", null],
    Price: ["double", "1.234", "20", "0.5"],
    Day: ["date", "2024-03-04", "2024-02-29", null],
    "Sent at": ["dateTime", "2024-03-04T13:30:00.000Z", "2024-02-29T23:59:59.999Z", "1969-07-20T20:17:40.000Z"],
    Opens: ["time", "08:20:00", "00:00:00", "17:10:05"],
    Paid: ["boolean", "true", "false", null],
    Remark: ["text", 'two\nlines, "quoted"', null, " kept "],
  });
  expect(questions[0]!.options.map(({ label }) => label)).toEqual(["Sales Q1.2024", "Staff"]);
  expect(warnings.join()).toContain("cells with an error");
});

test("another sheet can be chosen by its name", async () => {
  expect((await read("sheets.xlsx", { sheet: "Staff" })).columns).toEqual({
    name: ["text", "Imke"],
    age: ["integer", "41"],
  });
  await expect(read("sheets.xlsx", { sheet: "Stuff" })).rejects.toThrow('It has "Sales Q1.2024", "Staff".');
});

test("days may be counted from 1904, and no minute loses a millisecond", async () => {
  const engine = createEngine("sqlite://");
  await new DataFile("log.xlsx", bytesOf("from-1904.xlsx")).importInto(engine);
  const stored = (await engine.execute(text("SELECT at FROM log"))).scalars();
  expect(stored.map((at) => Date.parse(`${String(at)}Z`))).toEqual(
    Array.from({ length: 100 }, (_, n) => Date.UTC(2024, 0, 1, 0, 7 * (n + 1))),
  );
  await engine.dispose();
});

test("Parquet's columns keep their types and every digit, in each kind of compression", async () => {
  const { columns, questions } = await read("types.parquet");
  expect(columns).toEqual({
    id: ["bigInteger", "9007199254740993", "-1"],
    small: ["integer", "1", null],
    price: ["numeric", "12.50", "-0.05"],
    long: ["text", "12345678901234567890.123", null],
    single: ["double", "1.1", null],
    whole: ["double", "1", "2"],
    word: ["text", "2024-01-01", "NA"],
    on: ["boolean", "true", "false"],
    day: ["date", "2024-02-29", "1969-12-31"],
    at: ["dateTime", "2024-02-29T00:00:00.000Z", "1969-12-31T23:59:59.500Z"],
    fine: ["text", "2024-02-29 01:02:03.123456", null],
    time: ["time", "13:30:00", "00:00:01.00025"],
    bytes: ["binary", "\\x00ff", "\\x"],
    tags: ["json", '["a",null]', "[]"],
    place: ["json", '{"x":1,"since":"2020-01-02"}', null],
    none: ["date", null, null],
  });
  expect(questions.map(({ message }) => message).join()).toContain("finer than a millisecond");
  expect((await read("empty.parquet")).columns).toEqual({ id: ["bigInteger"], day: ["date"] });
});

test("a Parquet file's rows are stored", async () => {
  const engine = createEngine("sqlite://");
  await new DataFile("all.parquet", bytesOf("types.parquet")).importInto(engine);
  const rows = (await engine.execute(text('SELECT id, hex(bytes) FROM "all"'))).tuples();
  expect(rows).toEqual([
    [9007199254740993n, "00FF"],
    [-1, ""],
  ]);
  await engine.dispose();
});

test.each([
  [bytesOf("types.parquet").subarray(0, 900), "Parquet file is damaged"],
  [bytesOf("sheets.xlsx").subarray(0, 900), "workbook is damaged"],
  [zipSync({ "content.xml": new Uint8Array(1) }), "a ZIP archive"],
])("a file that cannot be read says why %#", async (bytes, reason) => {
  await expect(new DataFile("", bytes).preview()).rejects.toThrow(reason);
});
