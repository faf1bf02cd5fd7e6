// An example as a `query.ts` for the playground, after as little of its chapter as gives the same output.
import { CompileError } from "../../../index.js";
import { isStatement } from "../../../internal.js";
import {
  examplesBefore,
  importsOf,
  joinExamples,
  namesIn,
  type Chapter,
  type Example,
} from "../../../snippet/doctest/index.js";
import { parseModule, stripTypes } from "../../../snippet/index.js";
import { BUILT_IN_DATABASE, type DatabaseName, DATABASES } from "../../protocol/databases.js";
import type { WorkspaceReport } from "../../protocol/tutorial-job.js";
import { HOSTS } from "../hosts/all.js";
import type { WithScope, WatchedScope } from "./scope.js";

const QUOTE = "[\"'`]";
const PLAYGROUND_ENGINE = 'import { engine } from "playground";';
const NAMED_IMPORT = /^import \{ (.*) \} from (.*)\n/gm;
const TIMING = /\d+\.\d+ ?m?s/g;
const ONLY_PRINTED = "// The tutorial only prints this statement. The playground executes it too, and here that fails.";

interface Trial {
  /** The earlier examples, without the statements that they only print: the playground would execute those. */
  readonly before: readonly string[];
  /** The example's output, and which earlier ones failed. */
  readonly effect: string;
  readonly cannotExecute: boolean;
}

export async function workspaceFor(
  withScope: WithScope,
  chapter: Chapter,
  example: Example,
  source: string = example.code.text,
): Promise<WorkspaceReport> {
  const replayed = examplesBefore(chapter, example, source);
  const runOn = databaseOf([...replayed.map(({ code }) => code.text), source]);
  const earlier = chapter.examples.slice(0, example.index);
  // An error that an example shows on purpose would end the module.
  const usable = replayed.filter((each) => !each.throws);
  const attempt = (kept: readonly Example[]): Promise<Trial> => {
    const texts = earlier.map((each) => (kept.includes(each) ? each.code.text : importsOf(each.code.text)));
    return withScope((scope) => tryAfter(scope, texts, source, ownEngines([...texts, source], runOn)[0]));
  };
  const whole = await attempt(usable);
  const needed = declaring(usable, source);
  const least = needed.length === usable.length ? whole : await attempt(needed);
  const { before, cannotExecute } = least.effect === whole.effect ? least : whole;

  const heading = before.some((text) => text.trim() !== importsOf(text)) ? "// The example\n" : "";
  const texts = [...before, heading + (cannotExecute ? prepared(before, source) : source)];
  const [name, ...others] = ownEngines(texts, runOn);
  const isOnlyOne = others.length === 0 && texts.filter((text) => namesIn(text).declared.has(name ?? "")).length === 1;
  // The playground's engine stands in, so that a statement on its own finds the tables. But it cannot be exported.
  const canShare = isOnlyOne && !texts.some((text) => text.includes(`${name}.export(`));
  const standIn = name === "engine" ? PLAYGROUND_ENGINE : `import { engine as ${name} } from "playground";`;
  const shared = canShare ? texts.map((text) => text.replace(ownEngine(runOn), () => standIn)) : texts;
  const joined = joinExamples(shared.map((text) => ({ text, line: 0 }))).source;
  const query = withoutUnusedImports(joined)
    .replace(/\n{3,}/g, "\n\n")
    .trimStart();
  return { kind: "workspace", query, runOn };
}

/** The database that the code opens. Any other wins over the built-in one, which the setup of most chapters opens. */
function databaseOf(texts: readonly string[]): DatabaseName {
  const isOpened = (name: DatabaseName): boolean => {
    const call = new RegExp(String.raw`createEngine\(\s*${QUOTE}${HOSTS[name].url}`);
    return texts.some((text) => call.test(text));
  };
  return DATABASES.findLast(isOpened) ?? BUILT_IN_DATABASE;
}

/** Matches a line that makes a plain engine, for which the playground's can stand in, and captures its name. */
function ownEngine(database: DatabaseName): RegExp {
  // A further engine on the built-in database is there to be a second database.
  const name = database === BUILT_IN_DATABASE ? "engine" : "[\\w$]+";
  const url = QUOTE + HOSTS[database].url + QUOTE;
  return new RegExp(String.raw`^const (${name}) = createEngine\(${url}(?:, \{ echo: true \})?\);?$`, "m");
}

/** The names of the engines that the code makes for this database. */
function ownEngines(texts: readonly string[], database: DatabaseName): string[] {
  return texts.flatMap((text) => ownEngine(database).exec(text)?.[1] ?? []);
}

function withoutUnusedImports(module: string): string {
  const words = new Set(module.replace(NAMED_IMPORT, "").match(/[\p{ID_Continue}$]+/gu));
  return module.replace(NAMED_IMPORT, (_whole, specifiers: string, from: string) => {
    const used = specifiers.split(", ").filter((specifier) => words.has(specifier.split(" ").at(-1) ?? ""));
    return used.length > 0 ? `import { ${used.join(", ")} } from ${from}\n` : "";
  });
}

/** For a last statement that could not be executed: its tables, where the chapter has no database, or else a warning. */
function prepared(before: readonly string[], source: string): string {
  const declared = [...before, source].flatMap((text) => [...namesIn(text).declared]);
  const lacksOnlyTables = declared.includes("metadata") && !declared.includes("engine");
  const addition = lacksOnlyTables ? `${PLAYGROUND_ENGINE}await metadata.createAll(engine);` : ONLY_PRINTED;
  return source
    .split("\n")
    .toSpliced(lastStatementLine(source) - 1, 0, addition)
    .join("\n");
}

/** The setup, and the examples that declare what `source` uses, directly or not. */
function declaring(examples: readonly Example[], source: string): Example[] {
  const wanted = new Set(namesIn(source).mentioned);
  return examples.toReversed().filter(({ code, isSetup }) => {
    const { declared, mentioned } = namesIn(code.text);
    if (!isSetup && ![...declared].some((name) => wanted.has(name))) return false;
    for (const name of mentioned) wanted.add(name);
    for (const name of declared) wanted.delete(name);
    return true;
  });
}

async function tryAfter(
  scope: WatchedScope,
  texts: readonly string[],
  source: string,
  engine: string | undefined,
): Promise<Trial> {
  const before: string[] = [];
  const failures: string[] = [];
  for (const text of texts) {
    const { value, failure } = await scope.evaluate(text);
    if (failure) failures.push(failure.message);
    before.push(isStatement(value) ? withoutLastStatement(text) : text);
  }
  const { printed, value, failure } = await scope.evaluate(source);
  const effect = [...failures, printed.replace(TIMING, ""), failure?.message].join("\n");
  const fails = (error: unknown): boolean => !(error instanceof CompileError);
  const cannotExecute = isStatement(value) && (await scope.execute(value, engine).then(() => false, fails));
  return { before, effect, cannotExecute };
}

function withoutLastStatement(source: string): string {
  const lines = source.split("\n").slice(0, lastStatementLine(source) - 1);
  return lines.join("\n").trimEnd();
}

function lastStatementLine(source: string): number {
  return parseModule(stripTypes(source, "example", true), "example").body.at(-1)?.loc?.start.line ?? 1;
}
