// One sheet of a workbook. People lay sheets out as they do CSV files, so its titles, header and totals are found alike.
import type { Workbook } from "../binary/workbook.js";
import { ImportError, quoted } from "../errors.js";
import { TextFile } from "../text/text-file.js";
import type { Choices, Question } from "../types.js";
import { type Cell, textOf } from "../values/cells.js";
import { CsvSource } from "./csv.js";
import type { RowBatch, RowSource } from "./rows.js";

type Sheet = Workbook["sheets"][number];

const NO_VALUES = "The workbook has cells with an error, or with a formula that was never worked out. They are NULL.";

/** A line for each row, so that a line's number is the row's. */
function asCsv({ rows }: Sheet): string {
  const write = (cell: Cell): string =>
    cell === null
      ? ""
      : `"${textOf(cell)
          .replace(/[\s\p{Cc}]+/gu, " ")
          .replaceAll('"', '""')}"`;
  return rows.map((row) => row.map(write).join(",")).join("\n");
}

function sheetQuestion(sheets: readonly Sheet[], chosen: Sheet, answered: boolean): Question {
  return {
    topic: "sheet",
    message: `The workbook has ${sheets.length} sheets with data. The rows are taken from ${quoted(chosen.name)}.`,
    options: sheets.map(({ name }) => ({ label: name, choices: { sheet: name } })),
    chosen: sheets.indexOf(chosen),
    answered,
  };
}

export class SheetSource implements RowSource {
  readonly isTyped = true;
  readonly placeName = "row";
  readonly delimiter = null;
  /** The sheet's name, where the workbook has several. */
  readonly tableName: string | undefined;
  private readonly sheet: Sheet;
  private readonly layout: CsvSource;
  private readonly ownQuestions: readonly Question[];
  private readonly lacksValues: boolean;

  constructor({ sheets: all, lacksValues }: Workbook, { sheet: name, headerLine, keepTotal }: Choices) {
    const sheets = all.filter(({ rows }) => rows.some((row) => row.some((cell) => cell !== null)));
    if (sheets.length === 0) throw new ImportError("The workbook holds no rows.");
    const sheet = name === undefined ? sheets[0] : sheets.find((each) => each.name === name);
    const names = sheets.map((each) => quoted(each.name)).join(", ");
    if (!sheet) throw new ImportError(`The workbook has no sheet ${quoted(name!)} with data. It has ${names}.`);
    this.sheet = sheet;
    this.lacksValues = lacksValues;
    this.tableName = sheets.length > 1 ? sheet.name : undefined;
    this.ownQuestions = sheets.length > 1 ? [sheetQuestion(sheets, sheet, name !== undefined)] : [];
    const choices = { delimiter: ",", keepSpaces: true, headerLine, keepTotal };
    this.layout = new CsvSource(new TextFile(asCsv(sheet), undefined), "doubled", choices);
  }

  get headerLine(): number {
    return this.layout.headerLine;
  }

  get headings(): readonly string[] {
    return this.layout.headings;
  }

  get questions(): readonly Question[] {
    return [...this.ownQuestions, ...this.layout.questions];
  }

  warnings(): string[] {
    return [...this.layout.layoutWarnings, ...(this.lacksValues ? [NO_VALUES] : [])];
  }

  *batches(): Generator<RowBatch> {
    for (const { places, fraction } of this.layout.batches()) {
      yield { rows: places.map((place) => this.sheet.rows[place - 1]!), places, fraction };
    }
  }
}
