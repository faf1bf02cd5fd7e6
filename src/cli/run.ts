import { Command } from "commander";
import { counted } from "../files/errors.js";
import { jsonOf } from "../files/index.js";
import { literalColumn, type MetaData, select } from "../index.js";
import { type Engine, explain, isStatement, Result, type StatementEvent, type StatementOutcome } from "../internal.js";
import type { SourcePlace } from "../snippet/errors.js";
import { formatValue } from "../snippet/print.js";
import { addReadingFlags, checkTypedColumns, type OpenedData, openData, type ReadingFlags, storeData } from "./data.js";
import { openDatabase, pathIn } from "./database.js";
import { printError, warn } from "./messages.js";
import { sourceOf } from "./resolve.js";
import { runSnippet, type SnippetHost } from "./snippet.js";
import { formatTable } from "./table.js";

interface RunFlags extends ReadingFlags {
  readonly url?: string;
  readonly data?: string[];
  readonly json?: boolean;
}

const ONLY_READS = /^[\s(]*(?:SELECT|VALUES|EXPLAIN|PRAGMA|WITH\b(?![^]*\b(?:INSERT|UPDATE|DELETE)\b))/i;

export function runCommand(): Command {
  const command = new Command("run")
    .description("run a snippet as the playground does, and print its rows")
    .argument("<file>", "a TypeScript module; a schema.ts beside it has its missing tables created")
    .option("--url <url>", "the database: a URL or a SQLite file (default: an empty SQLite database in memory)")
    .option(
      "--data <name=file>",
      "load a CSV, JSON, Excel, Parquet, SQL or SQLite file first; repeat for more",
      collect,
    )
    .option("--json", "print each result as a JSON array on one line");
  return addReadingFlags(command).action(run);
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

async function run(path: string, flags: RunFlags): Promise<void> {
  const entry = await sourceOf(path);
  const data: OpenedData[] = [];
  const engine = await openDatabase(flags.url ?? "sqlite://");
  for (const argument of flags.data ?? []) data.push(await openData(argument, flags, engine));
  checkTypedColumns(data, flags);
  await runSnippet(entry, new Running(engine, data, flags));
}

class Running implements SnippetHost {
  readonly engine: Engine;
  readonly declaresDatabase: boolean;
  private readonly data: readonly OpenedData[];
  private readonly json: boolean;
  private readonly databaseFile: string | null;
  private readonly warned = new Set<string>();
  private hasPrintedTable = false;

  constructor(engine: Engine, data: readonly OpenedData[], { url, json = false }: RunFlags) {
    this.engine = engine;
    this.data = data;
    this.json = json;
    this.databaseFile = url === undefined ? null : pathIn(url);
    this.declaresDatabase = url !== undefined || data.length > 0;
  }

  /** With --json, standard output holds nothing but JSON. */
  log(line: string): void {
    if (this.json) printError(line);
    else console.log(line);
  }

  /** Scripts and SQLite files bring their own tables. CSV and JSON fill those of the schema, or make new ones. */
  async prepare(declared: readonly MetaData[]): Promise<void> {
    const { engine, data } = this;
    for (const each of data.filter(({ preview }) => !preview.editable)) await storeData(engine, each, "fail");
    for (const metadata of declared) await metadata.createAll(engine);
    for (const each of data.filter(({ preview }) => preview.editable)) {
      const { name } = each.preview.tables[0]!;
      const table = declared.map(({ tables }) => tables.get(name)).find(Boolean);
      // Adding to a table that has rows would double them on a second run.
      const probe = table && (await engine.execute(select(literalColumn("1")).selectFrom(table).limit(1)));
      await storeData(engine, each, probe?.first() === null ? "append" : "fail");
    }
  }

  async onValue(value: unknown, { file, line }: SourcePlace, isLast: boolean): Promise<void> {
    const outcome = isStatement(value) ? await this.engine.execute(value) : value;
    if (!(outcome instanceof Result)) {
      if (isLast && outcome !== undefined) this.log(formatValue(outcome));
    } else if (outcome.keys.length > 0) this.printRows(outcome);
    else if (outcome.rowCount > 0) printError(`${file}:${line}: ${counted(outcome.rowCount, "row")} changed`);
  }

  onSent({ engine }: StatementEvent, { statement, badge, error }: StatementOutcome, { file, line }: SourcePlace): void {
    // A statement from the cache has been looked at already.
    if (error || badge?.startsWith("[cached")) return;
    const { sql, notes } = explain(statement, engine.dialect, {});
    for (const { kind, message } of notes) if (kind === "differs") this.warnOnce(`${file}:${line}: ${message}`);
    if (this.databaseFile !== null && engine === this.engine && !ONLY_READS.test(sql)) {
      this.warnOnce(`${this.databaseFile} was read into memory, so changes are not saved to it.`);
    }
  }

  private printRows(result: Result<unknown, unknown>): void {
    if (this.json) return console.log(jsonOf(result.all()));
    console.log(`${this.hasPrintedTable ? "\n" : ""}${formatTable(result.keys, result.tuples())}`);
    this.hasPrintedTable = true;
  }

  private warnOnce(message: string): void {
    if (!this.warned.has(message)) warn(message);
    this.warned.add(message);
  }
}
