// The files of `--data`, and the flags that answer what a file leaves open.
import { type Command, InvalidArgumentError, Option } from "commander";
import { ALL_DATABASES } from "../databases/all.js";
import {
  type Choices,
  COLUMN_TYPES,
  type ColumnPreview,
  type ColumnType,
  DataFile,
  type Imported,
  type Preview,
  type Question,
} from "../files/index.js";
import type { Engine } from "../internal.js";
import { warn } from "./messages.js";
import { aboutFile, readBytes } from "./read-file.js";
import { isFile } from "./resolve.js";

export type ReadingFlags = Pick<
  Choices,
  | "sheet"
  | "encoding"
  | "delimiter"
  | "headerLine"
  | "keepTotal"
  | "keepSpaces"
  | "keepQuotes"
  | "dateOrder"
  | "decimalMark"
> & { readonly dataDialect?: Choices["dialect"]; readonly type?: readonly [string, ColumnType][] };

export interface OpenedData {
  readonly path: string;
  readonly file: DataFile;
  readonly choices: Choices;
  readonly preview: Preview;
}

const DIALECT_NAMES = ALL_DATABASES.map(({ name }) => name);

const ANSWERS: Partial<Record<Question["topic"], string>> = {
  encoding: "--encoding NAME",
  delimiter: "--delimiter CHARACTER",
  header: "--header-line NUMBER, or 0 for none",
  sheet: "--sheet NAME",
  dateOrder: "--date-order day-first or month-first",
  decimalMark: "--decimal-mark point or comma",
};

function flagFor({ topic, options, chosen }: Question, { tables }: Preview): string | undefined {
  const { keepTotal, keepQuotes, columns = {} } = options.find((_, place) => place !== chosen)?.choices ?? {};
  if (keepTotal !== undefined) return keepTotal ? "--keep-total, if it is data" : "--no-keep-total, if it is a sum";
  if (keepQuotes) return "--keep-quotes, if the quotes are text";
  const column = tables[0]?.columns.find(({ index }) => index in columns);
  if (topic !== "type" || !column) return ANSWERS[topic];
  const answer = `${column.name}=${columns[column.index]!.type}`;
  return `--type ${/^[\w=]+$/.test(answer) ? answer : `'${answer.replaceAll("'", "'\\''")}'`}`;
}

function parseType(text: string, earlier: readonly [string, ColumnType][] = []): [string, ColumnType][] {
  const [, column, name] = /^(.+)=(\w+)$/s.exec(text) ?? [];
  const type = COLUMN_TYPES.find((each) => each === name);
  if (!column || !type) throw new InvalidArgumentError(`It takes COLUMN=TYPE, with one of ${COLUMN_TYPES.join(", ")}.`);
  return [...earlier, [column, type]];
}

/** A misspelt name in `--type` would otherwise change nothing, in silence. */
export function checkTypedColumns(data: readonly OpenedData[], { type = [] }: ReadingFlags): void {
  const names = data.flatMap(({ preview }) => editableColumns(preview).map(({ name }) => name));
  const unknown = type.find(([column]) => !names.includes(column));
  if (unknown) throw new Error(`--type names the column "${unknown[0]}", which no data file of this run has.`);
}

function editableColumns({ editable, tables }: Preview): readonly ColumnPreview[] {
  return editable ? tables[0]!.columns : [];
}

function parseLine(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It takes a line's number, or 0.");
}

export function addReadingFlags(command: Command): Command {
  return command
    .optionsGroup("Reading data files (each is detected where it can be):")
    .addOption(new Option("--data-dialect <name>", "the database that a SQL script is for").choices(DIALECT_NAMES))
    .option("--sheet <name>", "of an Excel workbook")
    .option("--encoding <name>", "such as utf-8 or windows-1250")
    .option("--delimiter <character>", "between cells; \\t for a tab", (text) => text.replace(/^\\t$/, "\t"))
    .option("--header-line <number>", "the line that names the columns; 0 for none", parseLine)
    .option("--keep-total", "keep a last row that looks like a sum of the others")
    .option("--no-keep-total", "leave out a last row that may be one")
    .option("--keep-spaces", "keep the spaces around a value")
    .option("--keep-quotes", "read quotes as text, and each line as a row")
    .option("--type <column=type>", "such as joined=date; repeat for more", parseType)
    .addOption(new Option("--date-order <order>", "how to read 03/04/2024").choices(["day-first", "month-first"]))
    .addOption(new Option("--decimal-mark <mark>", "how to read 1,234").choices(["point", "comma"]));
}

/** Reads `NAME=FILE` or `FILE`, and tells of whatever was assumed. */
export async function openData(argument: string, flags: ReadingFlags, target?: Engine): Promise<OpenedData> {
  const [, table, path = argument] = (isFile(argument) ? null : /^([^=]*)=(.+)$/s.exec(argument)) ?? [];
  const { sheet, encoding, delimiter, headerLine, keepTotal, keepSpaces, keepQuotes, dateOrder, decimalMark } = flags;
  let choices: Choices = {
    table,
    dialect: flags.dataDialect,
    sheet,
    encoding,
    delimiter,
    headerLine,
    keepTotal,
    keepSpaces,
    keepQuotes,
    dateOrder,
    decimalMark,
  };
  const bytes = await readBytes(path);
  return aboutFile(path, async () => {
    const file = new DataFile(path, bytes);
    let preview = await file.preview(choices, {}, target);
    const types = new Map(flags.type);
    const typed = editableColumns(preview).filter(({ name }) => types.has(name));
    if (typed.length > 0) {
      choices = {
        ...choices,
        columns: Object.fromEntries(typed.map(({ index, name }) => [index, { type: types.get(name) }])),
      };
      preview = await file.preview(choices);
    }
    for (const question of preview.questions.filter(({ answered }) => !answered)) {
      const flag = flagFor(question, preview);
      warn(`${path}: ${question.message}${flag ? ` Settle it with ${flag}.` : ""}`);
    }
    for (const warning of preview.warnings) warn(`${path}: ${warning}`);
    return { path, file, choices, preview };
  });
}

export async function storeData(engine: Engine, data: OpenedData, ifExists: Choices["ifExists"]): Promise<Imported> {
  const { path, file, choices, preview } = data;
  const imported = await aboutFile(path, () => file.importInto(engine, { ...choices, ifExists }));
  const news = imported.warnings.filter((warning) => !preview.warnings.includes(warning));
  for (const warning of news) warn(`${path}: ${warning}`);
  return imported;
}
