// The one place where snippets meet the library: what they can import, and what is done to their code first.
import * as aludel from "../index.js";
import { liftLambdas } from "../lambda/transform.js";
import * as orm from "../orm/index.js";

/** The library's entry points, by the names that snippets import. */
export const libraryModules: Readonly<Record<string, object>> = { aludel, "aludel/orm": orm };

/** Those that bring in the parser, which most snippets do not need. */
export const lazyLibraryModules: ReadonlyMap<string, () => Promise<object>> = new Map<string, () => Promise<object>>([
  ["aludel/translate", () => import("../translate.js")],
  ["aludel/migrate", () => import("../migrate.js")],
]);

/**
 * Passes over a snippet's plain JavaScript, applied in order before it runs. A pass must keep every line's number,
 * because errors and statements are placed by line.
 */
export const javascriptPasses: readonly ((code: string, file: string) => string)[] = [
  (code, file) => liftLambdas(code, file).code,
];
