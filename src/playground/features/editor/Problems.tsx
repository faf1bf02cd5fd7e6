import { CircleAlert, TriangleAlert, WandSparkles } from "lucide-react";
import type { ReactNode } from "react";
import { applyEdits, type SourcePlace } from "../../../snippet/index.js";
import { useFailure } from "../../state/runs/hooks.js";
import type { Failure } from "../../protocol/messages.js";
import { FILE_NAMES } from "../../state/workspace/format.js";
import { editFile, useWorkspace } from "../../state/workspace/store.js";
import { Excerpt } from "../../ui/Excerpt.js";
import { jumpTo, type TypeProblem, useEditor, useTypeProblems } from "../../state/workspace/editor.js";
import { MoveSqlButton } from "./MoveSqlButton.js";

/** Under the editor: the error that ended the run, or else the first that only TypeScript sees. */
export function Problems(): ReactNode {
  const failure = useFailure();
  const files = useWorkspace((workspace) => workspace.files);
  const shown = useEditor((editor) => editor.file);
  const problems = useTypeProblems(({ byFile }) => byFile[failure?.place?.file ?? shown]);
  const current = problems?.filter(({ place, source }) => files[place.file] === source) ?? [];
  if (failure) return <FailureAlert failure={failure} typeProblem={whatTypesAdd(failure, current)} />;
  return current[0] ? <TypeNote problem={current[0]} /> : null;
}

/** A failure with a fix is understood. For another, a type error on its line or above it often names the cause. */
function whatTypesAdd({ name, place, fix }: Failure, problems: readonly TypeProblem[]): TypeProblem | undefined {
  if (!place || fix || name === "SyntaxError") return undefined;
  const isSameSpot = (other: SourcePlace): boolean => other.line === place.line && other.column === place.column;
  if (
    problems.some(
      (problem) => isSameSpot(problem.place) && /^(?:Cannot find|Property .* does not exist)/.test(problem.message),
    )
  )
    return undefined;
  return problems.findLast((problem) => problem.place.line <= place.line);
}

function FailureAlert({ failure, typeProblem }: { failure: Failure; typeProblem: TypeProblem | undefined }): ReactNode {
  const { name, message, place, source } = failure;
  return (
    <div className="failure" role="alert">
      <div className="failure-title">
        <CircleAlert />
        <strong>{name}</strong> {place && <PlaceButton place={place} />}
      </div>{" "}
      <p tabIndex={0}>{message}</p> {place && source !== undefined && <Excerpt source={source} place={place} />}{" "}
      {typeProblem && (
        <p tabIndex={0} className="failure-types">
          TypeScript, on line {typeProblem.place.line}: {typeProblem.message}
        </p>
      )}
      <MoveSqlButton failure={failure} />
      <FixButton failure={failure} />
    </div>
  );
}

function FixButton({ failure: { place, source, fix } }: { failure: Failure }): ReactNode {
  const file = FILE_NAMES.find((name) => name === place?.file);
  if (!fix || !file || !place || source === undefined) return null;
  const apply = (): void => {
    // The edits fit only the text that ran. A newer one is being run already.
    if (useWorkspace.getState().files[file] !== source) return;
    const mended = applyEdits(source, fix.edits);
    const linesAdded = mended.split("\n").length - source.split("\n").length;
    editFile(file, mended);
    jumpTo({ ...place, line: Math.max(1, place.line + linesAdded) });
  };
  return (
    <button className="button failure-fix" onClick={apply}>
      <WandSparkles />
      <span>{fix.title}</span>
    </button>
  );
}

function TypeNote({ problem: { message, place } }: { problem: TypeProblem }): ReactNode {
  return (
    <div className="failure type-note" role="note" aria-label="Type error">
      <div className="failure-title">
        <TriangleAlert />
        <strong>It ran, but TypeScript sees a mistake</strong> <PlaceButton place={place} />
      </div>{" "}
      <p tabIndex={0}>{message}</p>
    </div>
  );
}

function PlaceButton({ place }: { place: SourcePlace }): ReactNode {
  return (
    <button onClick={() => jumpTo(place)}>
      {place.file}, line {place.line}
    </button>
  );
}
