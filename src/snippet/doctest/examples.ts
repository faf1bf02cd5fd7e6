import type { Failure } from "../errors.js";
import type { Fix } from "../slips/edits.js";
import type { Chapter, Example, Fence } from "./chapter.js";
import { importsOf, joinExamples } from "./join.js";
import { diffOutput, outputMatches, type DiffLine } from "./match.js";
import { opensPostgres, trackPostgres } from "./postgres.js";
import { withScope, type Scope, type ScopeOptions } from "./scope.js";

const NOTHING_THROWN: CodeError = { message: 'This example is marked "throws", and threw nothing.', line: 1 };

/** Why a piece of code failed. Lines and columns count from 1 within that code. */
export interface CodeError<Line = number> {
  readonly message: string;
  readonly line: Line;
  readonly column?: number | undefined;
  readonly endColumn?: number | undefined;
  readonly fix?: Fix | undefined;
}

/** How one example fared, as plain data. */
export interface ExampleOutcome {
  /** `failed`: it threw and should not have, or is marked `throws` and did not. */
  readonly status: "matches" | "differs" | "failed";
  readonly printed: string;
  /** Empty unless the status is `differs`. */
  readonly diff: readonly DiffLine[];
  /** Null unless the status is `failed`. */
  readonly error: CodeError | null;
}

export function failureText({ name, message }: Failure): string {
  return `${name}: ${message}`;
}

/** The exact place and the fix are given only where they lie in `source`, and not in an earlier example. */
export function codeError(failure: Failure, line: number | null, source: string): CodeError {
  const error = { message: failureText(failure), line: line ?? 1 };
  if (failure.source !== source) return error;
  return { ...error, column: failure.place?.column, endColumn: failure.place?.endColumn, fix: failure.fix };
}

/** Runs an example, or an edited text of it, and compares what it prints. `value` is that of its last expression. */
export async function runExample(
  scope: Scope,
  example: Example,
  source: string = example.code.text,
): Promise<{ outcome: ExampleOutcome; value: unknown }> {
  const { printed, value, failure, failureLine } = await scope.evaluate(source);
  // A reader may well mend an example that shows an error.
  const hasFailed = failure ? !example.throws : example.throws && source === example.code.text;
  if (hasFailed) {
    const error = failure ? codeError(failure, failureLine, source) : NOTHING_THROWN;
    return { outcome: { status: "failed", printed, diff: [], error }, value };
  }

  const whole = [printed, failure && failureText(failure)].filter(Boolean).join("\n");
  const expected = example.output?.text ?? "";
  const matches = outputMatches(expected, whole);
  const diff = matches ? [] : diffOutput(expected, whole);
  return { outcome: { status: matches ? "matches" : "differs", printed: whole, diff, error: null }, value };
}

/** Runs a chapter's examples in one scope. The outcomes are in the order of `chapter.examples`. */
export function runExamples(chapter: Chapter, options: ScopeOptions = {}): Promise<ExampleOutcome[]> {
  return withScope(options, async (scope) => {
    const outcomes: ExampleOutcome[] = [];
    for (const example of chapter.examples) outcomes.push((await runExample(scope, example)).outcome);
    return outcomes;
  });
}

/** Whether an example, or an edited text of it, needs PostgreSQL to be loaded before `replay`. */
export function needsPostgres(chapter: Chapter, example: Example, source: string = example.code.text): boolean {
  if (source === example.code.text) return example.needsPostgres;
  if (opensPostgres(source)) return true;
  const needs = trackPostgres();
  for (const earlier of chapter.examples.slice(0, example.index)) needs(earlier.code.text);
  return needs(source);
}

/**
 * Brings a new scope to where an example starts, by running those before it. Where the example does without
 * PostgreSQL, those that need it lend only their imports.
 */
export async function replay(scope: Scope, chapter: Chapter, example: Example, source?: string): Promise<void> {
  for (const { text } of codeBefore(chapter, example, source)) await scope.evaluate(text);
}

/** The earlier examples that `replay` runs whole. */
export function examplesBefore(chapter: Chapter, example: Example, source?: string): Example[] {
  const withPostgres = needsPostgres(chapter, example, source);
  return chapter.examples.slice(0, example.index).filter((earlier) => withPostgres || !earlier.needsPostgres);
}

/** An example with all that it needs from the chapter, as one module. */
export function standaloneSource(chapter: Chapter, example: Example, source: string = example.code.text): string {
  const before = codeBefore(chapter, example, source).map((code, index) => {
    // An error that an example shows on purpose would end the module.
    return chapter.examples[index]?.throws ? importsOnly(code) : code;
  });
  return joinExamples([...before, { ...example.code, text: source }]).source;
}

function codeBefore(chapter: Chapter, example: Example, source: string | undefined): Fence[] {
  const whole = examplesBefore(chapter, example, source);
  return chapter.examples.slice(0, example.index).map((earlier) => {
    return whole.includes(earlier) ? earlier.code : importsOnly(earlier.code);
  });
}

function importsOnly(code: Fence): Fence {
  return { ...code, text: importsOf(code.text) };
}
