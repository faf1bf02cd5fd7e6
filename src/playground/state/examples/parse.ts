import { BUILT_IN_DATABASE, RUN_ON_CHOICES, type RunOn } from "../../protocol/databases.js";
import { OUTPUT_TABS, type OutputTab } from "../output.js";

export interface Example {
  readonly name: string;
  readonly query: string;
  readonly sql?: string;
  readonly entry?: "query.sql";
  readonly runOn: RunOn;
  /** The output tab that shows its point. */
  readonly tab: OutputTab;
}

export interface ExampleGroup {
  readonly title: string;
  readonly examples: readonly Example[];
}

const EXAMPLE = /^## (.+)\n+```(ts|sql)((?: \w+)*)\n([^]*?)^```$/gm;

/**
 * A `#` heading starts a group, and a `##` heading an example. The words after `ts` say where it runs and on which tab
 * it opens, as in `ts both Chart`. Either may be left out. A `sql` block is an example for `query.sql`.
 */
export function parseExamples(markdown: string): ExampleGroup[] {
  const sections = markdown.replaceAll("\r\n", "\n").split(/^# /m).slice(1);
  return sections.map((section) => ({
    title: section.slice(0, section.indexOf("\n")),
    examples: Array.from(section.matchAll(EXAMPLE), ([, name = "", language, options = "", text = ""]): Example => {
      const isNamed = (word: string): boolean => options.split(" ").includes(word);
      const runOn = RUN_ON_CHOICES.find(isNamed) ?? BUILT_IN_DATABASE;
      const content = language === "sql" ? { query: "", sql: text, entry: "query.sql" as const } : { query: text };
      return { name, ...content, runOn, tab: OUTPUT_TABS.find(isNamed) ?? "Results" };
    }),
  }));
}
