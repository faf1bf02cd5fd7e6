import { ArgumentError } from "../../sql/errors.js";
import type { EngineOptions } from "../options.js";
import type { Driver, ServerOptions } from "./driver.js";
import { inNode } from "./packages.js";

/** A kind of URL that `createEngine` takes, and the driver that serves it. */
export interface UrlScheme {
  /** What stands before `://`. */
  readonly name: string;
  readonly otherNames: readonly string[];
  /** The driver's name as people write it, or for a server the database's. */
  readonly title: string;
  /** Whether the database runs inside the program, and so needs no server. */
  readonly inMemory: boolean;
  /** The optional package without which not even a database in memory opens. */
  readonly peer?: string;
  /** The options of `createEngine` that only this scheme takes, each with the error for a wrong use. */
  readonly ownOptions: Partial<Record<keyof EngineOptions, string>>;
  /** Checks the URL, and loads and connects nothing. No error may repeat the URL, which may hold a password. */
  createDriver(url: string, options: EngineOptions, server: ServerOptions): Driver;
}

/**
 * The file or folder that a URL names, and null for a database in memory. `NAME:///app.db` is a relative path, and
 * `NAME:////srv/app.db` an absolute one. The path is taken as it is written, up to a question mark.
 */
export function pathOfUrl(url: string): string | null {
  const [, scheme = "", rest = ""] = /^(.*?):\/\/([^?]*)/s.exec(url) ?? [];
  if (["", ":memory:", "/:memory:"].includes(rest)) return null;
  const name = scheme.toLowerCase();
  if (!rest.startsWith("/") || rest === "/")
    throw new ArgumentError(
      `Write ${name}:///relative/path or ${name}:////absolute/path, or ${name}:// for a database in memory.`,
    );
  if (!inNode())
    throw new ArgumentError(`A database on disk can be opened from Node only. In a browser, use ${name}://.`);
  const path = rest.slice(1);
  // A pool opens connections later, when the working folder may be another.
  return /^(?:[/\\]|[a-z]:)/i.test(path) ? path : `${process.cwd()}/${path}`;
}

/** The options after a URL's question mark, of which it may have only those that are `known`. */
export function optionsOfUrl(url: string, known: readonly string[]): URLSearchParams {
  const options = new URLSearchParams(/\?(.*)$/s.exec(url)?.[1]);
  if ([...options.keys()].every((name) => known.includes(name))) return options;
  throw new ArgumentError(
    `This URL takes ${known.length === 0 ? "no options" : `only the option ${known.join(" and ")}`}.`,
  );
}
