// What the page knows of the library's list of databases. Export only plain data: on the page, build/plain-data.ts
// puts these values in the module's place, so that no dialect or driver is loaded for them.
import { ALL_DATABASES } from "../../databases/all.js";
import type { LexicalRules } from "../../syntax/index.js";

type Listed = (typeof ALL_DATABASES)[number];
export type DialectName = Listed["name"];
export type DatabaseName = Extract<Listed, { runsInBrowser: true }>["name"];
/** The choice under "Run on". */
export type RunOn = DatabaseName | "both";
/** The choice under "Written for": how `query.sql` is read. "as-written" translates nothing. */
export type WrittenFor = DialectName | "detect" | "as-written";

function byName<Value>(pick: (database: Listed) => Value): Readonly<Record<DialectName, Value>> {
  return Object.fromEntries(ALL_DATABASES.map((each) => [each.name, pick(each)])) as Record<DialectName, Value>;
}

export const DIALECTS: readonly DialectName[] = ALL_DATABASES.map(({ name }) => name);
export const TITLES = byName(({ title }) => title);
export const LEXICAL_RULES = byName<LexicalRules>(({ lexicalRules }) => lexicalRules);
export const FORMATTER_LANGUAGES = byName(({ formatterLanguage }) => formatterLanguage);

/** The panes of a first visit. */
export const FIRST_PANES = ALL_DATABASES.filter(({ shownAtFirst }) => shownAtFirst).map(({ name }) => name);

/** The dialects whose databases run in the page. */
export const DATABASES = ALL_DATABASES.filter(({ runsInBrowser }) => runsInBrowser).map(
  ({ name }) => name,
) as readonly DatabaseName[] as readonly [DatabaseName, ...DatabaseName[]];

/** The one that comes with the page, and in whose file a workspace's data is stored. Others are downloaded when chosen. */
export const BUILT_IN_DATABASE = DATABASES[0];

export const RUN_ON_CHOICES: readonly RunOn[] = [...DATABASES, "both"];
export const WRITTEN_FOR_CHOICES: readonly WrittenFor[] = ["detect", ...DIALECTS, "as-written"];
