import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type Choices, checkFileSize, DataFile, MAX_FILE_BYTES, mergeChoices } from "./index.js";

const utf8 = (text: string) => new TextEncoder().encode(text);
const preview = (content: string | Uint8Array, choices?: Choices) => new DataFile("data.csv", content).preview(choices);

async function tableOf(content: string | Uint8Array, choices?: Choices) {
  const { columns, sample } = (await preview(content, choices)).tables[0]!;
  return { columns: columns.map(({ name, type }) => `${name}:${type}`), sample };
}

const CLEAN = 'name,born,price,n\nZoë,1990-03-25,1234.50,1\n"Lee, € Jr",2001-12-01,-0.25,2000\nAnn,,7.00,\n';
const TABLE = {
  columns: ["name:text", "born:date", "price:numeric", "n:integer"],
  sample: [
    ["Zoë", "1990-03-25", "1234.50", "1"],
    ["Lee, € Jr", "2001-12-01", "-0.25", "2000"],
    ["Ann", null, "7.00", null],
  ],
};
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const windows1252 = Buffer.from(CLEAN.replace("€", "\x80"), "latin1");

describe("a file as people save it gives the clean table", () => {
  test.each<[string, string | Uint8Array]>([
    ["pasted", CLEAN],
    ["UTF-8", utf8(CLEAN)],
    ["a byte-order mark", utf8(`\uFEFF${CLEAN}`)],
    ["UTF-16", utf16(`\uFEFF${CLEAN}`)],
    ["UTF-16, big end first", utf16(`\uFEFF${CLEAN}`).swap16()],
    ["UTF-16 without a mark", utf16(CLEAN)],
    ["UTF-32", new Uint8Array(Uint32Array.from(`\uFEFF${CLEAN}`, (each) => each.codePointAt(0)!).buffer)],
    ["Windows-1252", windows1252],
    [
      "UTF-8 with a byte of Windows-1252",
      Buffer.concat([
        utf8("name,born,price,n\nZo"),
        Buffer.from([0xeb]),
        utf8(CLEAN.split("ë")[1]!.replace("-0.25", "−0.25")),
      ]),
    ],
    ["a code fence", `\`\`\`csv\n${CLEAN}\`\`\`\n`],
    ["full-width digits", CLEAN.replace("1234.50", "１２３４．５０")],
    ["a row of totals", `${CLEAN}Total,,1241.25,2001\n`],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["mixed line ends", CLEAN.replace("\n", "\r\n")],
    ["no last line end", CLEAN.trimEnd()],
    ["Ctrl-Z", `${CLEAN}\u001a`],
    ["empty rows", `\n${CLEAN.replace("\nAnn", "\n\n,,,\nAnn")},,,\n \n`],
    ["a title", `Customers\n\n${CLEAN}`],
    ["a padded title", `Customers,,,\nExported:,2024-01-01,,\n,,,\n${CLEAN}`],
    ["comments", `# by the shop, in 2024\n${CLEAN}`],
    ["a title with a date in a cell of its own", `Exported,2024-12-24,by Ann,\n${CLEAN}`],
    ["a longer label for the totals", `${CLEAN}Total général,-,1241.25,2001\n`],
    ["totals in any words that add up", `${CLEAN}Total of all shops,,1241.25,\n`],
    ["sep=", `sep=,\n${CLEAN}`],
    ["a delimiter at each line's end", CLEAN.replaceAll("\n", ",\n")],
    ["short rows", CLEAN.replace("7.00,", "7.00")],
    [
      "spaces",
      ' name , born , price , n \n Zoë , 1990-03-25 , 1234.50 , 1\n "Lee, € Jr" , 2001-12-01, -0.25, 2000\nAnn, , "7.00", \n',
    ],
    ["tabs", "name\tborn\tprice\tn\nZoë\t1990-03-25\t1234.50\t1\nLee, € Jr\t2001-12-01\t-0.25\t2000\nAnn\t\t7.00\t\n"],
    ["German", "name;born;price;n\nZoë;25.03.1990;1.234,50;1\nLee, € Jr;01.12.2001;-0,25;2.000\nAnn;;7,00;\n"],
    ["French", "name;born;price;n\nZoë;25/03/1990;1\u202f234,50;1\nLee, € Jr;01/12/2001;−0,25;2 000\nAnn;;7,00;\n"],
    [
      "American",
      'name,born,price,n\nZoë,3/25/1990,"1,234.50",1\n"Lee, € Jr",12/1/2001,(0.25),"2,000"\nAnn,N/A,7,NULL\n',
    ],
    ["month names", CLEAN.replace("1990-03-25", "25-Mar-1990").replace("2001-12-01", '"December 1, 2001"')],
    ["midnights", CLEAN.replace(/-\d\d-\d\d/g, "$& 00:00:00")],
  ])("%s", async (_, content) => {
    expect(await tableOf(content)).toEqual(TABLE);
  });

  test("a clean file has nothing to say", async () => {
    expect(await preview(utf8(CLEAN))).toMatchObject({ questions: [], warnings: [], problems: [], encoding: "utf-8" });
  });
});

describe("a column becomes a number only if no value loses anything", () => {
  test.each([
    ["007|12", "text"],
    ["+4930123456|+4930123457", "text"],
    ["1E5|2E3", "text"],
    ["3.1|3.10", "text"],
    ["192.168.100.200|10.100.100.100", "text"],
    ["555 123 456|555 124 456", "text"],
    ["555 123 456|1 200", "integer"],
    ["$5|$6", "text"],
    ["12345678901234567890|1", "text"],
    ["0.12345678901234567890123|1", "text"],
    ["1.5e+999|1", "text"],
    ["2147483647|-2147483648", "integer"],
    ["2147483648|9007199254740993", "bigInteger"],
    ["0.30000000000000004|1.5e-7", "double"],
    ["12.50|3", "numeric"],
    ["TRUE|false", "boolean"],
    ["1:30 PM|09:00:05", "time"],
    ["2024-02-29T10:00:00+02:00|2024-03-01", "dateTime"],
    ["2024-02-29 10:00:00.123456|2024-03-01", "text"],
    ["2023-02-29|2024-03-01", "text"],
  ])("%s is %s", async (values, type) => {
    const rows = values.split("|").map((value) => `a,${value}\n`);
    expect((await tableOf(`k,v\n${rows.join("")}`)).columns[1]).toBe(`v:${type}`);
  });

  test("the last of many rows counts, and is named", async () => {
    const { tables, warnings } = await preview(`k,v\n${'"two\nlines",1\n'.repeat(30_000)}c,007\n`);
    expect(tables[0]).toMatchObject({ rowCount: 30_001, columns: [{}, { type: "text" }] });
    expect(warnings).toEqual([
      'Column "v" holds "007" (line 60002), which would change as a number, so it stays text.',
    ]);
  });
});

describe("what is ambiguous is asked", () => {
  test.each([
    ["a,b\nx,03/04/2024\n", "dateOrder", "03/04/2024", ["2024-04-03", "2024-03-04", "03/04/2024"]],
    ["a;b\nx;1.234\n", "decimalMark", "1.234", ["1.234", "1234", "1.234"]],
    ['a,b\nx,"1,234"\n', "decimalMark", "1,234", ["1234", "1.234", "1,234"]],
    ["a,b\nx,25/03/24\n", "type", "25/03/24", ["2024-03-25", "25/03/24"]],
    ["a,b\nx,12%\n", "type", "12%", ["12", "12%"]],
  ])("%j", async (content, topic, kept, outcomes) => {
    const { questions, tables } = await preview(content);
    expect(questions).toMatchObject([{ topic, answered: false, message: expect.stringContaining("(line 2)") }]);
    expect(tables[0]!.sample).toEqual([["x", kept]]);
    for (const [chosen, { choices }] of questions[0]!.options.entries()) {
      const answered = await preview(content, mergeChoices({}, choices));
      expect(answered.tables[0]!.sample).toEqual([["x", outcomes[chosen]]]);
      expect(answered).toMatchObject({ questions: [{ chosen, answered: true }], problems: [] });
    }
  });

  test("a code page is shown in each reading", async () => {
    const lodz = Buffer.from("city,n\n\xa3\xf3d\x9f,1\n", "latin1");
    const [question] = (await preview(lodz)).questions;
    const polish = question!.options.find(({ label }) => label.endsWith("Łódź"))!;
    expect((await tableOf(lodz, polish.choices)).sample).toEqual([["Łódź", "1"]]);
  });

  test.each([
    ["cce8f020e820eff0e8e2e5f2", "Мир и привет"],
    ["b1b1bea9c9cfbaa3", "北京上海"],
    ["bcadbfefbacebbea", "서울부산"],
    ["82d082e782aa82c8", "ひらがな"],
  ])("the likeliest code page of %s comes first", async (hex, text) => {
    const { questions, tables } = await preview(Buffer.concat([utf8("a,b\n1,"), Buffer.from(`${hex}0a`, "hex")]));
    expect([questions[0]!.topic, tables[0]!.sample]).toEqual(["encoding", [["1", text]]]);
  });

  test.each(["name,\nann,x\nbob,y\n", "name,,\nann,x,x\nbob,y,y\n", "a,b\nann,x,x\nbob,y,y\n"])(
    "%j has a header that lacks names, unless the user says it is a title",
    async (content) => {
      const { questions, tables } = await preview(content);
      expect([questions[0]!.topic, tables[0]!.rowCount]).toEqual(["header", 2]);
      expect((await preview(content, questions[0]!.options[1]!.choices)).tables[0]!.rowCount).toBe(1);
    },
  );

  test("a row of totals can be kept", async () => {
    const content = "firm,n\nShell,1\nEni,2\nTotal,7\n";
    expect(await preview(content)).toMatchObject({ questions: [{ topic: "list" }], tables: [{ rowCount: 2 }] });
    expect((await tableOf(content, { keepTotal: true })).sample.at(-1)).toEqual(["Total", "7"]);
  });

  test.each([
    ["Export vom;24.12.2024;\nname;n;sum\nann;1;2,5\nbob;2;3,5\n", "name:text,n:integer,sum:double"],
    ["Export vom;24.12.2024;\nname;city;land\nann;Rom;IT\nbob;Bonn;DE\n", "name:text,city:text,land:text"],
    ["Export vom;24.12.2024\nname;n\nann;1\nbob;2\n", "name:text,n:integer"],
    ["Report\nStand;24.12.2024\nid;name\n1;ann\n2;bob\n", "id:integer,name:text"],
  ])("%j has a title with a date", async (content, columns) => {
    expect((await tableOf(content)).columns.join()).toBe(columns);
  });

  test("a title that looks like the rows is data until the user picks the header", async () => {
    const content = "Export vom;24.12.2024\nname;born\nann;25.03.1990\nbob;26.03.1990\n";
    const { questions, tables } = await preview(content);
    expect(tables[0]!.rowCount).toBe(4);
    expect((await tableOf(content, questions[0]!.options[0]!.choices)).columns).toEqual(["name:text", "born:date"]);
  });

  test.each(["Total Energies,70", "All firms,7"])(
    "a last row %s is kept until the user says otherwise",
    async (row) => {
      const content = `firm,n\nShell,1\nEni,2\nBP,4\n${row}\n`;
      expect(await preview(content)).toMatchObject({ questions: [{ chosen: 1 }], tables: [{ rowCount: 4 }] });
      expect((await preview(content, { keepTotal: false })).tables[0]!.rowCount).toBe(3);
    },
  );

  test.each([
    ["joined\n45322\n45351", ["2024-01-31", "2024-02-29"]],
    ["born\n32957\nN/A", ["1990-03-25", null]],
    ["x\n45322.5\n45351", ["2024-01-31T12:00:00.000Z", "2024-02-29T00:00:00.000Z"]],
  ])("%j may be a spreadsheet's dates", async (content, dates) => {
    const { questions, tables } = await preview(content);
    expect(tables[0]!.columns[0]!.type).toMatch(/integer|double/);
    expect((await tableOf(content, questions[0]!.options[0]!.choices)).sample.flat()).toEqual(dates);
    expect((await preview(content.replace(/^\w+/, "salary"))).questions).toEqual([]);
  });

  test.each(["\t", ","])("two stray quotes that would swallow rows (%j)", async (delimiter) => {
    const content = 'id,size,n\n1,"5,1\n2,six,2\n3,7",3\n4,eight,4\n'.replaceAll(",", delimiter);
    const [question] = (await preview(content)).questions;
    expect(question!.message).toContain("The quote on line 2 may be stray");
    const { sample } = await tableOf(content, question!.options[1]!.choices);
    expect(sample.map(([, size]) => size)).toEqual(['"5', "six", '7"', "eight"]);
  });

  test("only encodings that read differently are offered", async () => {
    const [question] = (await preview(Buffer.from("city,n\nK\xf6ln,1\nS\xe8te,2\n", "latin1"))).questions;
    const readings = question!.options.map(({ label }) => label.split(": ")[1]);
    expect(readings.slice(0, 2)).toEqual(["Köln, Sète", "Köln, Sčte"]);
    expect(new Set(readings).size).toBe(readings.length);
    expect(readings.join()).not.toContain("\uFFFD");
  });

  test("a first line of values is data, unless the user says otherwise", async () => {
    expect((await preview("ann,1\nbob,2\n")).questions).toMatchObject([{ topic: "header" }]);
    expect((await tableOf("ann,1\nbob,2\n")).columns).toEqual(["column_1:text", "column_2:integer"]);
    expect((await tableOf("ann,1\nbob,2\n", { headerLine: 1 })).columns).toEqual(["ann:text", "_1:integer"]);
    expect((await tableOf("land,2023\nPeru,2\n")).columns).toEqual(["land:text", "_2023:integer"]);
  });

  test("a date needs its order before it can be chosen as the type", async () => {
    const { problems } = await preview("a,b\nx,03/04/2024\n", { columns: { 1: { type: "date" } } });
    expect(problems).toEqual([expect.stringContaining("Choose one.")]);
  });
});

describe("headers and rows", () => {
  test("spaces, repeats and gaps in the header lose no column", async () => {
    const { columns, sample } = await tableOf("First Name,id,ID,,id_2,__proto__\na,b,c,d,e,f,g\n");
    expect(columns.join().replaceAll(":text", "")).toBe("First Name,id,ID_3,column_4,id_2,__proto__,column_7");
    expect(sample).toEqual([["a", "b", "c", "d", "e", "f", "g"]]);
  });

  test.each([
    ["one column of decimal commas", "price\n1,5\n2,25\n", [["1.5"], ["2.25"]]],
    ["one column with a comma in a value", "name\nAnn\nLee, Bo\nCy\n", [["Ann"], ["Lee, Bo"], ["Cy"]]],
    ["quotes after a backslash", 'a,b\n"say \\"hi\\" now",x\n', [['say "hi" now', "x"]]],
    ["TSV without quoting", 'a\tb\n"Weird" Al\tx\n', [['"Weird" Al', "x"]]],
    ["an index without a name", ",v\n0,a\n", [["0", "a"]]],
    ["a Markdown table", "| a | b |\n| --- | --: |\n| 1 | x |\n", [["1", "x"]]],
    [
      "a title with a comma",
      "Sales, Q1\na,b,c\nx,y,1\nx,y,2\n",
      [
        ["x", "y", "1"],
        ["x", "y", "2"],
      ],
    ],
    ["line ends and NULs in a cell", 'a,b\r\n"x\r\ny\rz\n",x\0y\r\n', [["x\r\ny\rz\n", "x\0y"]]],
    ["a header alone", "a,b\n", []],
  ])("%s", async (_, content, sample) => {
    expect((await tableOf(content)).sample).toEqual(sample);
  });

  test("any text comes back from its quotes", async () => {
    const cell = fc
      .string({ unit: fc.constantFrom(...Array.from('ab ,;"\n\r\t|é')), maxLength: 8 })
      .map((text) => `x${text}x`);
    const property = fc.asyncProperty(fc.array(fc.tuple(cell, cell), { minLength: 1 }), async (rows) => {
      const lines = rows.map((row) => row.map((text) => `"${text.replaceAll('"', '""')}"`).join(","));
      expect((await tableOf(`a,b\n${lines.join("\r\n")}`)).sample).toEqual(rows);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("choices that cannot be followed are problems", async () => {
    const { problems } = await preview(CLEAN, { table: "", columns: { 0: { name: "N" }, 2: { type: "integer" } } });
    expect(problems).toEqual([
      'Column "price" holds "1234.50" (line 2), which cannot be stored as integer.',
      "The table needs a name.",
      'Two columns are named "n".',
    ]);
  });
});

describe("refusals", () => {
  test.each<[string | Uint8Array, RegExp]>([
    [" \n", /empty/],
    ['a,b\n1,2\n3,"never closed\n4,5\n', /line 3 is never closed/],
    [utf8("PK\x03\x04…"), /workbook is damaged/],
    [new Uint8Array([1, 0, 0, 2, 3, 0, 0, 4]), /not text/],
    ["<!DOCTYPE html><p>Not found", /HTML/],
  ])("%j", async (content, message) => {
    await expect(preview(content)).rejects.toThrow(message);
  });

  test("by its columns, where one line is longer than a piece", async () => {
    const line = `${Array.from({ length: 30_000 }, (_, n) => `c${n}`).join()}\n`;
    await expect(preview(line.repeat(3))).rejects.toThrow("more than 1600 columns");
  });

  test("by size alone", () => {
    expect(() => checkFileSize(MAX_FILE_BYTES)).not.toThrow();
    expect(() => checkFileSize(MAX_FILE_BYTES + 1)).toThrow("The file is 201 MB, and the limit is 200 MB.");
  });
});
