export { type Answer, setupFor } from "./answers.js";
export type { Block, Chapter, Example, Exercise, Fence, FormatFault, Prose, Section, Track } from "./chapter.js";
export { checkChapter, formatProblem, type Problem, type Report } from "./check.js";
export {
  type ExampleOutcome,
  examplesBefore,
  needsPostgres,
  replay,
  runExample,
  runExamples,
  standaloneSource,
} from "./examples.js";
export { checkExercise, type Verdict } from "./exercises.js";
export { importsOf, joinExamples } from "./join.js";
export { type DiffLine, diffOutput, formatDiff, outputMatches } from "./match.js";
export { namesIn } from "./names.js";
export { parseChapter } from "./parse.js";
export { Scope, withScope, type Evaluation, type ScopeOptions } from "./scope.js";
export { updateOutputs } from "./update.js";
