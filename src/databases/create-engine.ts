import type { UrlScheme } from "../engine/drivers/url-scheme.js";
import { Engine } from "../engine/engine.js";
import { settingsFrom, type EngineOptions } from "../engine/options.js";
import { checkArity } from "../sql/arguments.js";
import { ArgumentError } from "../sql/errors.js";
import { ALL_DATABASES } from "./all.js";

const CONNECT_TIMEOUT = 10_000;

/** No message here repeats the URL, because it may hold a password. */
function schemeOf(url: string, options: EngineOptions): UrlScheme {
  const schemes = ALL_DATABASES.flatMap((database) => database.schemes);
  const forms = schemes.map(({ name, inMemory }) => `${name}://${inMemory ? "" : "…"}`);
  const choices = `${forms.slice(0, -1).join(", ")} or ${forms.at(-1)}`;
  const name = typeof url === "string" ? /^([a-z][a-z\d+]*):\/\//i.exec(url)?.[1]!.toLowerCase() : undefined;
  if (name === undefined) throw new ArgumentError(`createEngine() takes a URL: ${choices}`);
  const found = schemes.find((scheme) => scheme.name === name || scheme.otherNames.includes(name));
  for (const [option, misuse] of schemes.flatMap((scheme) => Object.entries(scheme.ownOptions))) {
    const isGiven = options[option as keyof EngineOptions] !== undefined;
    if (isGiven && !Object.hasOwn(found?.ownOptions ?? {}, option)) throw new ArgumentError(misuse);
  }
  if (!found) throw new ArgumentError(`There is no driver for ${name}://. Use ${choices}`);
  return found;
}

/**
 * Makes an engine for `sqlite://` or `pglite://`, which are in memory unless a path follows, or for a `postgresql://`, `mysql://` or
 * `mariadb://` server. Nothing is loaded or connected until the first use.
 * @example
 * const engine = createEngine("sqlite://", { echo: true });
 * await metadata.createAll(engine);
 */
export function createEngine(url: string, options: EngineOptions = {}): Engine {
  checkArity("createEngine", arguments, 2);
  const settings = settingsFrom(options);
  const scheme = schemeOf(url, options);
  const server = { poolSize: settings.poolSize, connectTimeout: CONNECT_TIMEOUT };
  return new Engine(scheme.createDriver(url, options, server), settings);
}
