import type { Dialect } from "../compiler/dialect.js";
import { checkOptions, type OptionKinds } from "../sql/arguments.js";
import { ArgumentError } from "../sql/errors.js";
import { describe } from "../sql/values.js";
import type { IsolationLevel } from "./drivers/driver.js";

/** The options of `engine.connect`. */
export interface ConnectOptions {
  /** The level of this connection's transactions. The default is the engine's, and failing that the database's. */
  readonly isolationLevel?: IsolationLevel;
}

/** The options of `engine.begin`. */
export interface BeginOptions extends ConnectOptions {
  /** How many more times to run the callback after a deadlock or a serialization failure. The default is 0. */
  readonly retries?: number;
}

/** The options of `createEngine`. */
export interface EngineOptions extends ConnectOptions {
  /** Gets each line of the log: BEGIN, the SQL, its badge and values, COMMIT. `true` stands for `console.log`. */
  readonly echo?: boolean | ((line: string) => void);
  /** Gets warnings, such as that a statement cannot be cached. The default is `console.warn`. */
  readonly onWarning?: (message: string) => void;
  /** How many compiled statements to keep. The default is 500, and 0 turns the cache off. */
  readonly cacheSize?: number;
  /** Milliseconds to wait for a free connection. The default is 30,000. */
  readonly poolTimeout?: number;
  /** How many connections to a server may be open. The default is 10. A database in memory has one. */
  readonly poolSize?: number;
  /** The bytes of a SQLite file to open, for `sqlite://`. */
  readonly data?: Uint8Array;
  /**
   * Starts the database of `pglite://`, which the engine then owns. A browser needs this; Node does not.
   * @example createEngine("pglite://", { pglite: () => PGlite.create() })
   */
  readonly pglite?: () => object | Promise<object>;
  /** Replaces the URL's dialect, as with one from `defineDialect`. */
  readonly dialect?: Dialect;
}

/** @internal */
export interface Settings {
  readonly echo: ((line: string) => void) | null;
  readonly onWarning: (message: string) => void;
  readonly cacheSize: number;
  readonly poolTimeout: number;
  readonly poolSize: number;
  readonly isolationLevel: IsolationLevel | null;
  readonly dialect: Dialect | null;
}

const LEVELS = ["READ UNCOMMITTED", "READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE", "AUTOCOMMIT"];
const ENGINE_OPTIONS: OptionKinds<EngineOptions> = {
  echo: "any",
  onWarning: "any",
  cacheSize: "any",
  poolTimeout: "any",
  poolSize: "any",
  isolationLevel: "any",
  data: "any",
  pglite: "any",
  dialect: "any",
};

function wrongOption(name: string, form: string, value: unknown): ArgumentError {
  return new ArgumentError(`The option ${name} takes ${form}, not ${describe(value)}.`);
}

function wholeNumber(name: string, value: number, least: number): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw wrongOption(name, `a whole number from ${least}`, value);
}

// The level goes into SQL as it is, so nothing else may pass.
function checkLevel(level: IsolationLevel | undefined): IsolationLevel | null {
  if (level === undefined || LEVELS.includes(level)) return level ?? null;
  throw wrongOption("isolationLevel", `one of ${LEVELS.map(describe).join(", ")}`, level);
}

/** @internal */
export function levelIn(options: ConnectOptions | undefined, method: string): IsolationLevel | null {
  if (options === undefined) return null;
  checkOptions(method, options, { isolationLevel: "any" });
  return checkLevel(options.isolationLevel);
}

/** @internal */
export function beginSettings(
  options: BeginOptions | undefined,
  settings: Settings,
): { level: IsolationLevel | null; retries: number } {
  checkOptions("begin", options, { isolationLevel: "any", retries: "any" });
  const { isolationLevel, retries = 0 } = options ?? {};
  const level = checkLevel(isolationLevel) ?? settings.isolationLevel;
  if (wholeNumber("retries", retries, 0) === 0 || level !== "AUTOCOMMIT") return { level, retries };
  throw new ArgumentError("The option retries needs a transaction. Under AUTOCOMMIT it would store the work twice.");
}

/** @internal */
export function settingsFrom(options: EngineOptions): Settings {
  checkOptions("createEngine", options, ENGINE_OPTIONS);
  const { echo = false, cacheSize = 500, poolTimeout = 30_000, poolSize = 10, dialect = null } = options;
  const { onWarning = (message) => console.warn(message) } = options;
  if (typeof echo !== "function" && typeof echo !== "boolean")
    throw wrongOption("echo", "a function or a boolean", echo);
  if (typeof onWarning !== "function") throw wrongOption("onWarning", "a function", onWarning);
  if (typeof dialect !== "object") throw wrongOption("dialect", "a dialect such as sqlite()", dialect);
  return {
    echo: echo === true ? (line) => console.log(line) : echo || null,
    onWarning,
    cacheSize: wholeNumber("cacheSize", cacheSize, 0),
    poolTimeout: poolTimeout === Infinity ? Infinity : wholeNumber("poolTimeout", poolTimeout, 0),
    poolSize: wholeNumber("poolSize", poolSize, 1),
    isolationLevel: checkLevel(options.isolationLevel),
    dialect,
  };
}
