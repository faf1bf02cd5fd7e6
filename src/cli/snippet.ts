// A snippet on disk, with what the playground gives one: `playground`, `./schema`, and its tables.
import { dirname, join } from "node:path";
import * as aludel from "../index.js";
import {
  describeDatabase,
  observeStatements,
  schemaTranslator,
  type StatementEvent,
  type StatementOutcome,
} from "../internal.js";
import { printSchema } from "../schema/index.js";
import { captureConsole } from "../snippet/console.js";
import { sentFrom, type SourcePlace } from "../snippet/errors.js";
import { LooseWork } from "../snippet/loose-work.js";
import { type Resolution, SnippetRunner, type SourceFile } from "../snippet/runner.js";
import { trackMetaData } from "../snippet/schema.js";
import { printError, SnippetFailure, warn } from "./messages.js";
import { findNeighbour, nameOf, resolveOnDisk, sourceOf } from "./resolve.js";

export interface SnippetHost {
  readonly engine: aludel.Engine;
  /** Where `console.log` goes. */
  log(line: string): void;
  /** Called once `schema.ts` has run and before the snippet does, with all that the schema declares. */
  prepare(declared: readonly aludel.MetaData[]): Promise<void>;
  /** Called for each import of "playground". */
  onEngineImport?(): Promise<void>;
  /** Gets the value of each top-level expression. `isLast` is for the snippet's last. */
  onValue(value: unknown, place: SourcePlace, isLast: boolean): Promise<void> | void;
  /** Gets each statement that was sent to any engine after `prepare`. */
  onSent(event: StatementEvent, outcome: StatementOutcome, place: SourcePlace): void;
  /** Whether `./schema` also declares the tables of the database that `schema.ts` lacks. */
  readonly declaresDatabase: boolean;
}

class SnippetRun {
  private readonly host: SnippetHost;
  private readonly entry: SourceFile;
  private readonly runner: SnippetRunner;
  private readonly engines: aludel.Engine[];
  private readonly loose = new LooseWork();
  private readonly tracked = trackMetaData();
  private readonly errorPlaces = new Map<unknown, SourcePlace>();
  private readonly schemaPath: string | undefined;
  private schema: object | null = null;
  private schemaWithDatabase: Promise<Resolution> | undefined;
  private isQuiet = true;

  constructor(entry: SourceFile, host: SnippetHost) {
    this.entry = entry;
    this.host = host;
    this.engines = [host.engine];
    this.schemaPath = findNeighbour("./schema", entry.file);
    const createEngine: typeof aludel.createEngine = (url, options) => {
      const echo = options?.echo === true ? (line: string): void => host.log(line) : options?.echo;
      const engine = aludel.createEngine(url, { onWarning: warn, ...options, echo });
      this.engines.push(engine);
      return engine;
    };
    const console = captureConsole((level, text) => (level === "log" ? host.log(text()) : printError(text())));
    this.runner = new SnippetRunner({
      modules: { aludel: { ...aludel, createEngine, MetaData: this.tracked.MetaData } },
      resolve: (specifier, importer) => this.resolve(specifier, importer),
      globals: { console, ...this.loose.globals },
      onValue: (value, span, isLast) =>
        value instanceof Promise
          ? this.loose.track(value)
          : host.onValue(value, span, isLast && span.file === entry.file),
    });
  }

  async run(): Promise<void> {
    const { fail } = this.loose;
    process.on("unhandledRejection", fail).on("uncaughtException", fail);
    process.once("beforeExit", () => fail(new Error("The snippet waits for a promise that can never settle.")));
    const stopObserving = observeStatements((event) => (this.isQuiet ? undefined : this.observe(event)));
    try {
      const { schemaPath } = this;
      // A snippet that is itself the schema makes its own tables.
      if (schemaPath && nameOf(schemaPath) !== this.entry.file)
        this.schema = await this.load(await sourceOf(schemaPath));
      await this.host.prepare([...this.tracked.instances]);
      this.isQuiet = false;
      await this.load(this.entry);
    } finally {
      stopObserving();
      this.loose.end();
      await Promise.allSettled(this.engines.map((engine) => engine.dispose()));
    }
  }

  private async load(module: SourceFile): Promise<object> {
    const loading = async (): Promise<object> => {
      const exports = await this.runner.load(module);
      await this.loose.settled();
      return exports;
    };
    try {
      return await Promise.race([loading(), this.loose.failed]);
    } catch (error) {
      throw new SnippetFailure(sentFrom(this.runner.describe(error), this.errorPlaces.get(error)));
    }
  }

  private observe(event: StatementEvent): (outcome: StatementOutcome) => void {
    const place = this.runner.caller() ?? { file: this.entry.file, line: 1 };
    const finish = this.loose.begin();
    return (outcome) => {
      finish();
      if (outcome.error) this.errorPlaces.set(outcome.error, place);
      this.host.onSent(event, outcome, place);
    };
  }

  private async resolve(specifier: string, importer: string): Promise<Resolution> {
    if (specifier === "playground") {
      const wasQuiet = this.isQuiet;
      this.isQuiet = true;
      await this.host.onEngineImport?.();
      this.isQuiet = wasQuiet;
      return { exports: { engine: this.host.engine } };
    }
    const stem = join(dirname(importer), specifier).replace(/\.[jt]s$/, "");
    const isSchema = specifier.startsWith(".") && nameOf(stem) === nameOf(join(dirname(this.entry.file), "schema"));
    if (isSchema && !this.schemaPath && !this.host.declaresDatabase) {
      throw new Error(
        `There is no schema.ts beside ${this.entry.file}. "aludel schema" prints one for a database or a data file.`,
      );
    }
    if (!isSchema || this.isQuiet || !this.host.declaresDatabase) return resolveOnDisk(specifier, importer);
    return (this.schemaWithDatabase ??= this.declareDatabase());
  }

  /** The exports of `schema.ts`, and a declaration of each table that it lacks. The file is not changed. */
  private async declareDatabase(): Promise<Resolution> {
    const declared = new Set(this.tracked.instances.flatMap(({ tables }) => [...tables.keys()]));
    const tables = await describeDatabase(this.host.engine);
    if (this.schema && tables.every(({ name }) => declared.has(name))) return { exports: this.schema };
    const source = printSchema(tables, await schemaTranslator(this.host.engine, tables));
    const generated = (await this.runner.load({ file: "(the database's schema)", source })) as Generated;
    // Under its own name as well, as `--data order_items=…` leads one to expect.
    return { exports: { ...Object.fromEntries(generated.metadata.tables), ...generated, ...this.schema } };
  }
}

type Generated = { readonly metadata: aludel.MetaData };

/** Runs a snippet to its end, and then disposes of every engine, the host's too. */
export function runSnippet(entry: SourceFile, host: SnippetHost): Promise<void> {
  return new SnippetRun(entry, host).run();
}
