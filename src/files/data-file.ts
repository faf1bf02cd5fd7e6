import { type Connection, Engine } from "../internal.js";
import { commitsDdl } from "./destination.js";
import { ImportError } from "./errors.js";
import { detectTextFormat, detectBinaryFormat } from "./format.js";
import { checkFileSize } from "./limits.js";
import { pacer } from "./pace.js";
import { ScriptFile } from "./sql/script-text.js";
import { previewScript, runScript } from "./sql/script.js";
import { copySqlite, previewSqlite } from "./sql/sqlite-file.js";
import { planTable, previewOfPlan } from "./tables/plan.js";
import type { RowSource } from "./tables/rows.js";
import { type Scan, scanRows, scanTable } from "./tables/scan.js";
import { SheetSource } from "./tables/sheet.js";
import { storeTable } from "./tables/store.js";
import { TextFile } from "./text/text-file.js";
import type { Choices, Control, Imported, Preview } from "./types.js";

type Contents =
  | { readonly format: "sqlite"; readonly bytes: Uint8Array }
  | { readonly format: "sql"; readonly text: ScriptFile }
  | { readonly format: "csv" | "json" | "jsonl"; readonly text: TextFile; readonly scan: Scan }
  | { readonly format: "xlsx" | "parquet"; readonly text: null; readonly scan: Scan };

const NOTHING = {
  editable: false,
  encoding: null,
  delimiter: null,
  headerLine: null,
  tables: [],
  script: null,
  questions: [],
  warnings: [],
  problems: [],
};

/** Their libraries are large, so each is loaded when a file needs it. */
async function openBinary(format: "xlsx" | "parquet", bytes: Uint8Array, choices: Choices): Promise<RowSource> {
  if (format === "parquet") return new (await import("./binary/parquet.js")).ParquetSource(bytes);
  const { readWorkbook } = await import("./binary/workbook.js");
  return new SheetSource(await readWorkbook(bytes), choices);
}

/**
 * A file, or pasted text, on its way into a database. Keep it between previews: the file is read again only when
 * a choice changes how it is cut into cells, and not for a new name or type.
 * @example
 * const file = new DataFile("sales.csv", bytes);
 * const preview = await file.preview();
 * const { tables } = await file.importInto(engine, { columns: { 0: { type: "text" } } }, { signal, onProgress });
 * const schema = addToSchema(schemaText, tables);
 */
export class DataFile {
  readonly name: string;
  private readonly content: Uint8Array | string;
  private last: { readonly key: string; readonly contents: Contents } | null = null;

  /** `name` suggests the table's name and the format, and is "" for pasted text. */
  constructor(name: string, content: Uint8Array | string) {
    checkFileSize(content.length);
    this.name = name;
    this.content = content;
  }

  /**
   * What an import with these choices would store. Every row is looked at, not only the sample.
   * `target` is the database that a script is read for, and is not connected to.
   */
  async preview(choices: Choices = {}, control: Control = {}, target?: Engine): Promise<Preview> {
    const contents = await this.read(choices, control);
    const { format } = contents;
    if (format === "sqlite") return { ...NOTHING, format, ...(await previewSqlite(contents.bytes)) };
    const { encoding, questions } = contents.text ?? NOTHING;
    if (format === "sql") {
      const script = await previewScript(contents.text, choices, pacer("reading", control), target);
      return { ...NOTHING, format, encoding, questions, ...script };
    }
    const { scan } = contents;
    const plan = planTable(scan, this.name, choices);
    return {
      format,
      editable: true,
      encoding,
      delimiter: scan.source.delimiter,
      headerLine: scan.source.headerLine,
      tables: [previewOfPlan(plan, scan)],
      script: null,
      questions: [...questions, ...plan.questions],
      warnings: plan.warnings,
      problems: plan.problems,
    };
  }

  /** Stores the file, all or nothing. An engine commits; on a connection, committing is left to the caller. */
  async importInto(target: Engine | Connection, choices: Choices = {}, control: Control = {}): Promise<Imported> {
    const contents = await this.read(choices, control);
    const pace = pacer("storing", control);
    if (contents.format === "sql") {
      if (target instanceof Engine) return runScript(target, contents.text, choices, pace);
      throw new ImportError("A script needs a session of its own. Import it into an engine, not a connection.");
    }
    const store = (conn: Connection): Promise<Imported> => {
      if (contents.format === "sqlite") return copySqlite(conn, contents.bytes, choices, pace);
      return storeTable(conn, contents.scan, this.name, choices, pace);
    };
    if (target instanceof Engine) return target.begin(store);
    if (commitsDdl(target) && target.inTransaction()) {
      throw new ImportError("Creating a table would commit this connection's open transaction. End it first.");
    }
    return store(target);
  }

  private async read(choices: Choices, control: Control): Promise<Contents> {
    control.signal?.throwIfAborted();
    const { format, encoding, delimiter, headerLine, keepSpaces, keepTotal, keepQuotes, list, sheet } = choices;
    const key = JSON.stringify([
      format,
      encoding,
      delimiter,
      headerLine,
      keepSpaces,
      keepTotal,
      keepQuotes,
      list,
      sheet,
    ]);
    if (this.last?.key !== key) this.last = { key, contents: await this.readAfresh(choices, control) };
    return this.last.contents;
  }

  private async readAfresh(choices: Choices, control: Control): Promise<Contents> {
    const { content } = this;
    const pace = pacer("reading", control);
    if (typeof content !== "string") {
      const format = detectBinaryFormat(content);
      if (format === "sqlite") return { format, bytes: content };
      if (format) return { format, text: null, scan: await scanRows(await openBinary(format, content, choices), pace) };
    }
    const text = new TextFile(content, choices.encoding);
    const head = text.head();
    if (head.fraction === 1 && head.text.trim() === "") throw new ImportError("The file is empty.");
    const format = choices.format ?? detectTextFormat(this.name, head.text);
    if (format === "sqlite" || format === "xlsx" || format === "parquet")
      throw new ImportError(`The file is not in the format "${format}": it lacks the header.`);
    if (format === "sql") return { format, text: new ScriptFile(content, text, choices.encoding) };
    return { format, text, scan: await scanTable(text, format, choices, pace) };
  }
}
