import { describeFailure, placeInStack, placeOfSlip, SnippetError, type Failure, type SourcePlace } from "./errors.js";
import { lazyLibraryModules, libraryModules } from "./library.js";
import { prepareModule } from "./prepare.js";
import type { ModuleContext } from "./rewrite.js";
import type { Surroundings } from "./slips/evidence.js";
import { withoutEnding } from "./slips/imports.js";
import { Trace } from "./slips/trace.js";

export interface SourceFile {
  /** Identifies the module, and names it in errors. */
  readonly file: string;
  readonly source: string;
}

/** The lines of one top-level statement. */
export interface SourceSpan {
  readonly file: string;
  readonly line: number;
  readonly endLine: number;
}

/** TypeScript to run, a ready module, or null for a name that means nothing. */
export type Resolution = SourceFile | { readonly exports: object } | null;

export interface RunnerOptions {
  /** Modules by name. They are added to the library's own, and may replace them. */
  readonly modules?: Readonly<Record<string, object>>;
  /** Finds every other import. */
  readonly resolve?: (specifier: string, importer: string) => Resolution | Promise<Resolution>;
  /** Names that the code sees as globals, such as a captured `console`. */
  readonly globals?: Readonly<Record<string, unknown>>;
  /** Gets the value of each top-level expression. The code waits for it. */
  readonly onValue?: (value: unknown, span: SourceSpan, isLast: boolean) => Promise<void> | void;
}

/** Runs TypeScript modules, each once. An import takes the values that its names have when their module has run. */
export class SnippetRunner {
  readonly #options: RunnerOptions;
  readonly #modules: Map<string, object>;
  readonly #files = new Map<string, Promise<object>>();
  readonly #sources = new Map<string, string>();
  readonly #traces = new Map<string, Trace>();
  /** The exports of each file that has run to its end. */
  readonly #loaded = new Map<string, object>();
  readonly #scope: object = Object.create(null);
  #span: SourceSpan | null = null;

  constructor(options: RunnerOptions = {}) {
    this.#options = options;
    this.#modules = new Map(Object.entries({ ...libraryModules, ...options.modules }));
  }

  /** The top-level statement that is running, or that ran last. */
  get span(): SourceSpan | null {
    return this.#span;
  }

  /** Runs a module, unless it has run already, and gives its exports. */
  load(module: SourceFile): Promise<object> {
    return this.#load(module, []);
  }

  /** Runs code that sees the top-level names of all the code given to this method before it, as in a REPL. */
  async evaluate(module: SourceFile): Promise<void> {
    await this.#run(module, [], true);
  }

  /** The line of the snippet from which the current call was made. */
  caller(): SourcePlace | null {
    return placeInStack(new Error().stack) ?? this.#place();
  }

  /** Describes what `load` or `evaluate` threw. */
  describe(thrown: unknown): Failure {
    const failure = describeFailure(thrown, this.#place());
    const source = failure.place && this.#sources.get(failure.place.file);
    if (!failure.place || source == null) return failure;
    const { file, line } = failure.place;
    const isUnexplained = thrown instanceof Error && !(thrown instanceof SnippetError);
    const slip = isUnexplained ? this.#traces.get(file)?.explain(thrown, line) : undefined;
    if (!slip) return { ...failure, source };
    return { ...failure, message: slip.message, place: placeOfSlip(slip, { file, source }), source, fix: slip.fix };
  }

  #place(): SourcePlace | null {
    return this.#span && { file: this.#span.file, line: this.#span.line };
  }

  #load(module: SourceFile, importers: readonly string[]): Promise<object> {
    const exports = this.#files.get(module.file) ?? this.#run(module, importers, false);
    this.#files.set(module.file, exports);
    return exports;
  }

  async #run({ file, source }: SourceFile, importers: readonly string[], sharesScope: boolean): Promise<object> {
    this.#sources.set(file, source);
    const globals = this.#options.globals ?? {};
    const module = prepareModule(file, source, Object.keys(globals), sharesScope);
    const trace = new Trace(module, () => this.#surroundings(file));
    this.#traces.set(file, trace);

    const exports: object = Object.create(null);
    const context = this.#context(file, importers, exports, trace);
    await module.instantiate(context, trace.see, this.#scope, ...Object.values(globals))();
    if (!sharesScope) this.#loaded.set(file, exports);
    return exports;
  }

  /** What `file` could import: the named modules, and the files beside it that have run. */
  #surroundings(file: string): Surroundings {
    const folder = file.slice(0, file.search(/[^\\/]*$/));
    const beside = [...this.#loaded].filter(
      ([other]) => other.startsWith(folder) && /^[^\\/]+\.ts$/.test(other.slice(folder.length)),
    );
    const files = beside.map(
      ([other, exports]) => [`./${withoutEnding(other.slice(folder.length))}`, exports] as const,
    );
    return { modules: new Map([...this.#modules, ...files]), shared: this.#scope };
  }

  #context(file: string, importers: readonly string[], exports: object, trace: Trace): ModuleContext {
    let span: SourceSpan = { file, line: 1, endLine: 1 };
    const define = (name: string, get: () => unknown): void => {
      Object.defineProperty(exports, name, { get, enumerable: true, configurable: true });
    };
    return {
      import: (specifier, names, line) => this.#import(specifier, names, { file, line }, [...importers, file]),
      export: define,
      exportAll: (module) => {
        const names = Object.keys(module).filter((name) => name !== "default" && !(name in exports));
        for (const name of names) define(name, () => Reflect.get(module, name));
      },
      share: (name, get, set) => void Object.defineProperty(this.#scope, name, { get, set, configurable: true }),
      enter: (line, endLine) => {
        span = { file, line, endLine };
        this.#span = span;
        trace.settle();
      },
      show: (value, isLast) => {
        trace.settle();
        return this.#options.onValue?.(value, span, isLast);
      },
    };
  }

  async #import(name: string, wanted: readonly string[], place: SourcePlace, chain: string[]): Promise<object> {
    const fail = (message: string, missing?: string): SnippetError => {
      const { file } = place;
      const slip = this.#traces.get(file)?.explainImport(name, missing, message);
      const source = this.#sources.get(file) ?? "";
      return slip
        ? SnippetError.of("ImportError", slip, { file, source })
        : new SnippetError("ImportError", message, place);
    };
    const known = this.#modules.get(name) ?? (await lazyLibraryModules.get(name)?.());
    const found = known ? { exports: known } : await this.#options.resolve?.(name, place.file);
    if (!found) {
      const choices = [...this.#modules.keys(), ...lazyLibraryModules.keys()].map((choice) => `"${choice}"`).join(", ");
      throw fail(`There is no module "${name}". A snippet can import ${choices} and the files beside it.`);
    }
    if ("file" in found && chain.includes(found.file)) {
      throw new SnippetError(
        "ImportError",
        `These files import each other: ${[...chain, found.file].join(" → ")}.`,
        place,
      );
    }
    const exports = "file" in found ? await this.#load(found, chain) : found.exports;
    const missing = wanted.find((key) => !(key in exports));
    if (missing !== undefined) throw fail(`"${name}" has no export named "${missing}".`, missing);
    return exports;
  }
}

/** A resolver over files held in memory, side by side: `./schema`, `./schema.js` and `./schema.ts` are one file. */
export function resolveAmong(files: Readonly<Record<string, string>>): (specifier: string) => SourceFile | null {
  return (specifier) => {
    if (!specifier.startsWith("./")) return null;
    const file = `${specifier.slice(2).replace(/\.[jt]s$/, "")}.ts`;
    const source = files[file];
    return source === undefined ? null : { file, source };
  };
}
