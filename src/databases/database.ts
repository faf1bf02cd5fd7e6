import type { Dialect } from "../compiler/dialect.js";
import type { Backend } from "../engine/backend.js";
import type { UrlScheme } from "../engine/drivers/url-scheme.js";
import type { LexicalRules } from "../syntax/lexical-rules.js";

/**
 * How a script for one database is known. `own` and `lacks` are for its text without comments, in which each string is
 * `''`, each quoted name `"_"`, and an executable comment is empty.
 */
export interface ScriptMarks {
  /** The line that its dump programs write first. */
  readonly header: RegExp | null;
  /** What no other kind of database has. */
  readonly own: RegExp;
  /** What it cannot run, although several others can. */
  readonly lacks: RegExp;
}

/** All that the rest of Aludel knows of one database. */
export interface Database<Name extends string = string, RunsInBrowser extends boolean = boolean> {
  /** Its name in flags, links and stored files, which is also its dialect's. */
  readonly name: Name;
  /** Its name as people write it. */
  readonly title: string;
  /** What else users may call it. */
  readonly otherNames: readonly string[];
  /** Whether the playground shows its pane before the reader has chosen any. */
  readonly shownAtFirst: boolean;
  /** Whether `aludel sql --check` covers it unasked. A new database says no, or checks that pass would start to fail. */
  readonly checkedByDefault: boolean;
  /** What the package sql-formatter calls its dialect. */
  readonly formatterLanguage: string;
  readonly dialect: () => Dialect;
  readonly lexicalRules: LexicalRules;
  readonly scripts: ScriptMarks;
  /** Null where Aludel writes its SQL but cannot run it. */
  readonly backend: Backend | null;
  /** The URLs that reach it. There are none without a backend. */
  readonly schemes: readonly UrlScheme[];
  /** Whether the playground runs it. Give `true` as the type argument too, and the build asks for its host there. */
  readonly runsInBrowser: RunsInBrowser;
}
