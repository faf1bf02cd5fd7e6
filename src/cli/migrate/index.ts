import { Command, InvalidArgumentError, Option } from "commander";
import { counted } from "../../files/errors.js";
import { diffSchema, migrationSql, type SchemaChange } from "../../migrate.js";
import { printable, warn } from "../messages.js";
import { reading, writing } from "./database.js";
import { type MigrationFile, readMigrations, slugOf, writeMigration } from "./files.js";
import { createRecordTable, readHistory, refuseProblems, writeRecord } from "./record.js";
import { MigrationRun } from "./run.js";
import { loadSchema } from "./schema.js";

interface Flags {
  readonly url: string;
  readonly schema: string;
  readonly dir: string;
  readonly rename?: Record<string, string>;
  readonly allowDataLoss?: boolean;
  readonly empty?: boolean;
  readonly recordOnly?: boolean;
}

function print(line: string): void {
  process.stdout.write(`${printable(line)}\n`);
}

function listed({ description, losesData }: SchemaChange): string {
  return `  ${description}${losesData ? " (may lose data)" : ""}`;
}

function addRename(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, from, to] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!from || !to) throw new InvalidArgumentError("It takes OLD=NEW, such as user=account or user.mail=user.email.");
  return { ...earlier, [from]: to };
}

function parseName(name: string): string {
  if (slugOf(name) === "") throw new InvalidArgumentError("A name needs a letter or a digit.");
  return slugOf(name);
}

async function existingMigrations(folder: string): Promise<MigrationFile[]> {
  const files = await readMigrations(folder);
  if (files === null)
    throw new Error(`There is no folder ${folder}. Name it with --dir, or start one with "aludel migrate new".`);
  return files;
}

async function writeNew(slug: string, flags: Flags): Promise<void> {
  const files = (await readMigrations(flags.dir)) ?? [];
  const metadata = flags.empty ? null : await loadSchema(flags.schema);
  await reading(flags.url, async (engine) => {
    const history = await engine.connect((conn) => readHistory(conn, files));
    refuseProblems(history);
    if (metadata && history.pending.length > 0) {
      const names = history.pending.map(({ name }) => name).join(", ");
      throw new Error(`A new migration would repeat what has not run yet: ${names}. Run "aludel migrate up" first.`);
    }
    const changes = metadata ? await diffSchema(engine, metadata, { renames: flags.rename }) : [];
    if (metadata && changes.length === 0) return print("The database matches the schema, so no file was written.");
    const losses = changes.filter(({ losesData }) => losesData);
    if (losses.length > 0 && !flags.allowDataLoss) {
      throw new Error(
        `No file was written, because this may lose data:\n${losses.map(({ description }) => `  ${description}\n`).join("")}` +
          "Add --allow-data-loss to go ahead, or --rename OLD=NEW if something has a new name.",
      );
    }
    const { sql, notes } = migrationSql(changes, engine.dialect);
    const path = await writeMigration(flags.dir, (files.at(-1)?.number ?? 0) + 1, slug, engine.dialect.name, sql);
    for (const line of [`Wrote ${path}`, ...changes.map(listed)]) print(line);
    for (const { message } of notes.filter(({ kind }) => kind !== "rewritten")) warn(message);
  });
}

async function applyPending(flags: Flags): Promise<void> {
  const files = await existingMigrations(flags.dir);
  await writing(flags.url, async (writer) => {
    const history = await writer.withConnection((conn) => readHistory(conn, files));
    refuseProblems(history);
    if (history.pending.length === 0) return print("Nothing to apply.");
    const recordOf = (file: MigrationFile): (typeof history.records)[number] | undefined =>
      history.records.find(({ name }) => name === file.name);
    // Every file is read before any is run.
    await writer.withConnection(async (conn) => {
      if (!flags.recordOnly) history.pending.forEach((file) => new MigrationRun(conn, file, recordOf(file)));
      await createRecordTable(conn);
    });
    for (const file of history.pending) {
      await writer.withConnection((conn) =>
        flags.recordOnly
          ? writeRecord(conn, file.name, file.checksum, null)
          : new MigrationRun(conn, file, recordOf(file)).run(),
      );
      print(`${flags.recordOnly ? "Recorded" : "Applied"} ${file.name}`);
    }
  });
}

async function printStatus(flags: Flags): Promise<void> {
  const files = (await readMigrations(flags.dir)) ?? [];
  const history = await reading(flags.url, (engine) => engine.connect((conn) => readHistory(conn, files)));
  const names = [...new Set([...history.records, ...files].map(({ name }) => name))];
  if (names.length === 0) return print(`There are no migrations in ${flags.dir}.`);
  const width = Math.max(...names.map(({ length }) => length));
  for (const name of names.toSorted((a, b) => parseInt(a) - parseInt(b))) {
    const record = history.records.find((each) => each.name === name);
    const state = !record
      ? "pending"
      : record.statementsDone === null
        ? `applied ${record.appliedAt.toISOString().slice(0, 19).replace("T", " ")} UTC`
        : `stopped after ${counted(record.statementsDone, "statement")}`;
    print(`${name.padEnd(width)}  ${history.problems.get(name)?.state ?? state}`);
  }
  refuseProblems(history);
}

async function check(flags: Flags): Promise<void> {
  const files = await readMigrations(flags.dir);
  const metadata = await loadSchema(flags.schema);
  await reading(flags.url, async (engine) => {
    const history = files && (await engine.connect((conn) => readHistory(conn, files)));
    const changes = await diffSchema(engine, metadata);
    for (const change of changes) print(listed(change));
    for (const { name } of history?.pending ?? []) warn(`${name} has not run.`);
    if (history) refuseProblems(history);
    if (changes.length > 0)
      throw new Error(`The database is ${counted(changes.length, "change")} away from ${flags.schema}.`);
    print("The database matches the schema.");
  });
}

export function migrateCommand(): Command {
  const migrate = new Command("migrate").description("write, apply and check migrations").helpCommand(false);
  const add = (name: string, description: string): Command =>
    migrate
      .command(name)
      .description(description)
      .addOption(
        new Option("--url <url>", "the database's URL, or a SQLite file").env("DATABASE_URL").makeOptionMandatory(),
      )
      .option("--schema <file>", "the module that declares the tables", "schema.ts")
      .option("--dir <folder>", "the folder of migrations", "migrations");
  add("new", "write the next migration, from the database to the schema")
    .argument("<name>", "a few words for the file's name", parseName)
    .option("--rename <old=new>", "such as user=account or user.mail=user.email; repeat for more", addRename)
    .option("--allow-data-loss", "also write changes that drop or narrow something")
    .option("--empty", "write a file without statements, for your own SQL")
    .action(writeNew);
  add("up", "apply the migrations that have not run")
    .option("--record-only", "record them as applied without running them")
    .action(applyPending);
  add("status", "list the migrations, and which have run").action(printStatus);
  add("check", "exit with 1 if the database and the schema differ").action(check);
  return migrate;
}
