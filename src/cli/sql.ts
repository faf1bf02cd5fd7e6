import { Command } from "commander";
import { findDatabase } from "../databases/all.js";
import { messageOf } from "../files/errors.js";
import { CompileError, type Dialect, type MetaData } from "../index.js";
import {
  createEngine,
  DatabaseError,
  type Engine,
  isStatement,
  type Statement,
  type StatementEvent,
  type StatementOutcome,
} from "../internal.js";
import type { SourcePlace } from "../snippet/errors.js";
import { printError, warn } from "./messages.js";
import {
  DIALECT_NAMES,
  DIALECTS,
  formatRendering,
  parseDialect,
  render,
  reportProblems,
  uncheckedRemark,
} from "./rendering.js";
import { sourceOf } from "./resolve.js";
import { runSnippet, type SnippetHost } from "./snippet.js";

type Params = Record<string, unknown> | undefined;

export function sqlCommand(): Command {
  return new Command("sql")
    .description("print a snippet's statements in each dialect, with their notes and caveats")
    .argument("<file>", "a TypeScript module")
    .option("--dialect <name>", `one of ${DIALECT_NAMES}; repeat for more (default: all)`, addDialect)
    .option("--check", "exit with 1 where one of the dialects cannot run a statement")
    .action(printSql);
}

function addDialect(given: string, earlier: readonly Dialect[] = []): Dialect[] {
  return [...new Set([...earlier, parseDialect(given)])];
}

async function printSql(path: string, flags: { dialect?: Dialect[]; check?: boolean }): Promise<void> {
  const entry = await sourceOf(path);
  const listing = new Listing(
    flags.dialect ?? DIALECTS.filter(({ name }) => !flags.check || findDatabase(name)!.checkedByDefault),
  );
  await runSnippet(entry, listing);
  if (listing.printed.size === 0) {
    const message = `${path} has no statement at its top level, and sends none to an engine.`;
    if (flags.check) throw new Error(`${message} There is nothing to check.`);
    warn(message);
  }
  if (!flags.check) return;
  for (const place of listing.unchecked) warn(`${place}: The SQL text in this statement was not checked.`);
  reportProblems(listing.refusals);
}

function isInstalled(name: string): boolean {
  try {
    return Boolean(import.meta.resolve(name));
  } catch {
    return false;
  }
}

/** Prints statements. It runs them only for a snippet that imports the engine, and so may read what they did. */
class Listing implements SnippetHost {
  readonly engine: Engine;
  readonly declaresDatabase = false;
  readonly printed = new Set<string>();
  readonly refusals = new Set<string>();
  /** The places of the statements that hold SQL text. */
  readonly unchecked = new Set<string>();
  private readonly dialects: readonly Dialect[];
  private declared: readonly MetaData[] = [];
  private usesEngine = false;

  constructor(dialects: readonly Dialect[]) {
    this.dialects = dialects;
    // A lone dialect gets its own database, where that runs in memory and is installed.
    const schemes = dialects.length === 1 ? findDatabase(dialects[0]!.name)!.schemes : [];
    const scheme =
      schemes.find(({ inMemory, peer }) => inMemory && (peer === undefined || isInstalled(peer)))?.name ?? "sqlite";
    this.engine = createEngine(`${scheme}://`, { onWarning: warn });
  }

  log(line: string): void {
    printError(line);
  }

  async prepare(declared: readonly MetaData[]): Promise<void> {
    this.declared = declared;
    if (this.usesEngine) await this.onEngineImport();
  }

  async onEngineImport(): Promise<void> {
    this.usesEngine = true;
    for (const metadata of this.declared) await metadata.createAll(this.engine);
  }

  async onValue(value: unknown, place: SourcePlace): Promise<void> {
    if (!isStatement(value)) return;
    this.print(value, undefined, place);
    if (!this.usesEngine) return;
    await this.engine.execute(value).catch((error: unknown) => {
      if (error instanceof DatabaseError) warn(`${place.file}:${place.line}: ${messageOf(error)}`);
      else if (!(error instanceof CompileError)) throw error;
    });
  }

  onSent({ params }: StatementEvent, { statement, badge, error }: StatementOutcome, place: SourcePlace): void {
    const isSound = badge !== null || error instanceof CompileError;
    if (isSound) this.print(statement as Statement, (Array.isArray(params) ? params[0] : params) as Params, place);
  }

  private print(statement: Statement, params: Params, { file, line }: SourcePlace): void {
    for (const dialect of this.dialects) {
      const rendering = render(statement, dialect, { params });
      const unchecked = uncheckedRemark(statement, dialect);
      const remarks = unchecked ? [unchecked, ...rendering.remarks] : rendering.remarks;
      const heading = `${file}:${line}: ${dialect.title}`;
      // A statement in a loop is printed once.
      const key = JSON.stringify([heading, rendering.sql, remarks]);
      if (this.printed.has(key)) continue;
      console.log(`${this.printed.size > 0 ? "\n" : ""}${formatRendering(heading, { ...rendering, remarks })}`);
      this.printed.add(key);
      if (unchecked) this.unchecked.add(`${file}:${line}`);
      for (const { kind, message } of remarks) if (kind === "unsupported") this.refusals.add(`${heading}: ${message}`);
    }
  }
}
