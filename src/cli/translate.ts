import { Command, InvalidArgumentError } from "commander";
import { findDatabase } from "../databases/all.js";
import { DIALECT_NAMES, parseDialect } from "./rendering.js";
import type { Target, TranslateFlags } from "./translation.js";

export function translateCommand(): Command {
  return new Command("translate")
    .description("print SQL in other dialects, or as TypeScript")
    .argument("<file>", "a file of SQL statements; - is standard input")
    .requiredOption("--from <name>", `the dialect that it is written in: one of ${DIALECT_NAMES}`, parseDialect)
    .option("--to <name>", "a dialect or typescript; repeat for more (default: all other dialects)", addTarget)
    .option(
      "--schema <file-or-url>",
      "the tables: a schema.ts, a SQL script, a SQLite or data file, or a database's URL",
    )
    .option("--check", "exit with 1 where a statement is not translated, or one of the dialects cannot run it")
    .action(async (path: string, flags: TranslateFlags) => {
      // The other commands start without the parser.
      const { printTranslation } = await import("./translation.js");
      await printTranslation(path, flags);
    });
}

function addTarget(given: string, earlier: readonly Target[] = []): Target[] {
  const name = given.toLowerCase();
  const isCode = name === "typescript" || name === "ts";
  if (!isCode && !findDatabase(name))
    throw new InvalidArgumentError(`The choices are ${DIALECT_NAMES} and typescript.`);
  return [...new Set<Target>([...earlier, isCode ? "typescript" : parseDialect(name)])];
}
