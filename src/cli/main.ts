#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { doctestCommand } from "./doctest.js";
import { explainFailure, printError } from "./messages.js";
import { migrateCommand } from "./migrate/index.js";
import { runCommand } from "./run.js";
import { schemaCommand } from "./schema.js";
import { addServing } from "./serve.js";
import { sqlCommand } from "./sql.js";
import { translateCommand } from "./translate.js";

const FAILED = 1;
const MISUSED = 2;

const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };

const program = new Command("aludel")
  .description("With no command, serves the playground on this computer.")
  .version(version, "-v, --version", "print the version")
  .enablePositionalOptions()
  .helpCommand(true)
  .showHelpAfterError("Add --help to see how the command is used.")
  .configureOutput({ outputError: (message) => printError(message.trimEnd()) })
  .exitOverride();

for (const command of [
  runCommand(),
  sqlCommand(),
  translateCommand(),
  schemaCommand(),
  migrateCommand(),
  doctestCommand(),
]) {
  program.addCommand(command);
  for (const each of [command, ...command.commands]) each.copyInheritedSettings(program);
}
addServing(program);

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : MISUSED;
  else {
    printError(explainFailure(error));
    process.exitCode = FAILED;
  }
}
