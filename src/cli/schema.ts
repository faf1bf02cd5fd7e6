import { Command } from "commander";
import { isSqliteFile } from "../files/format.js";
import { createEngine, describeDatabase, type Engine, schemaTranslator } from "../internal.js";
import { printSchema, type TableDescription } from "../schema/index.js";
import { addReadingFlags, checkTypedColumns, openData, type ReadingFlags, storeData } from "./data.js";
import { openToRead, pathIn } from "./database.js";
import { warn } from "./messages.js";
import { aboutFile, readBytes } from "./read-file.js";

export function schemaCommand(): Command {
  const command = new Command("schema")
    .description("print a schema.ts that declares the tables of a database or a data file")
    .argument("<url-or-file>", "a database's URL, or a SQLite, SQL, CSV or JSON file");
  return addReadingFlags(command).action(async (location: string, flags: ReadingFlags) => {
    const schema = await withDatabase(location, flags, async (engine, imported) => {
      const tables = imported ?? (await describeDatabase(engine));
      if (tables.length === 0) warn("The database has no tables.");
      return printSchema(tables, await schemaTranslator(engine, tables));
    });
    process.stdout.write(schema);
  });
}

async function isDataFile(location: string): Promise<boolean> {
  if (pathIn(location) !== location || location === "") return false;
  if (location === "-") return true;
  const bytes = await readBytes(location);
  return aboutFile(location, async () => !isSqliteFile(bytes));
}

/** Hands `use` the database, or one in memory into which the data file is imported, and then the imported tables too. */
export async function withDatabase<T>(
  location: string,
  flags: ReadingFlags,
  use: (engine: Engine, imported?: readonly TableDescription[]) => Promise<T>,
): Promise<T> {
  const data = (await isDataFile(location)) ? await openData(location, flags) : null;
  checkTypedColumns(data ? [data] : [], flags);
  const engine: Engine = data ? createEngine("sqlite://") : await openToRead(location);
  try {
    return await use(engine, data ? (await storeData(engine, data, "fail")).tables : undefined);
  } finally {
    await engine.dispose();
  }
}
