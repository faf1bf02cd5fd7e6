import "./results.css";
import {
  CircleDashed,
  DatabaseBackup,
  Equal,
  EqualApproximately,
  EqualNot,
  Shuffle,
  X,
  type LucideIcon,
} from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { BUILT_IN_DATABASE, DATABASES, TITLES, type DatabaseName } from "../../../protocol/databases.js";
import { LIMITS } from "../../../protocol/limits.js";
import { Side } from "../side/Side.js";
import { useSelection, type Answer } from "../../../state/runs/hooks.js";
import type { Outcome } from "../../../protocol/messages.js";
import { hasSkippedWrites } from "../../../state/sandbox/run-record.js";
import { Empty, type Tone } from "../../../ui/controls.js";
import { formatDuration, plural } from "../../../ui/format.js";
import { setRunOn, useWorkspace } from "../../../state/workspace/store.js";
import { findAgreement, type Finding } from "../agreement/agreement.js";
import { likelyCauses } from "../agreement/causes.js";
import type { CellMarks } from "../agreement/compare.js";
import { Grid } from "./Grid.js";
import { answeredBy, isMistake, shownOutcome, wasStopped } from "../../../state/runs/shown-outcome.js";

const LOOKS: Record<Finding["kind"], [Tone, LucideIcon]> = {
  same: ["good", Equal],
  close: ["info", EqualApproximately],
  reordered: ["warn", Shuffle],
  different: ["bad", EqualNot],
  failed: ["bad", X],
  none: ["neutral", CircleDashed],
};

export function ResultsTab(): ReactNode {
  const { answers } = useSelection();
  const [left, right] = answers;
  const finding = useMemo(() => (left && right ? findAgreement(left, right) : null), [left, right]);
  return (
    <section className="fill" aria-label="Results">
      {left?.run && hasSkippedWrites(left.run) && (
        <p className="agreement" data-tone="info">
          <DatabaseBackup />
          This code's changes are kept already, so its writes were skipped. Run makes them once more.
        </p>
      )}
      {finding && <AgreementBanner finding={finding} />}
      {finding && <Causes finding={finding} answers={answers} />}
      <div className="sides">
        {answers.map((answer, index) => (
          <ResultSide key={answer.database} answer={answer} marks={finding?.marks?.[index]} />
        ))}
      </div>
    </section>
  );
}

function AgreementBanner({ finding }: { finding: Finding }): ReactNode {
  const [tone, Icon] = LOOKS[finding.kind];
  return (
    <p className="agreement" role="status" data-tone={tone}>
      <Icon />
      {finding.text}
    </p>
  );
}

function Causes({ finding, answers }: { finding: Finding; answers: readonly Answer[] }): ReactNode {
  const causes = likelyCauses(finding, answers);
  if (causes.length === 0) return null;
  return (
    <div className="causes" role="note" tabIndex={0}>
      {causes.map(({ topic, message }) => (
        <p key={message}>
          <strong>
            {causes.length === 1 ? "Likely" : "Possible"} cause: {topic}.
          </strong>{" "}
          {message}
        </p>
      ))}
    </div>
  );
}

function ResultSide({ answer, marks }: { answer: Answer; marks?: CellMarks }): ReactNode {
  const { outcome, stale } = shownOutcome(answer);
  return (
    <Side answer={answer} stale={stale} status={outcome && <Summary outcome={outcome} />}>
      <OutcomeView answer={answer} outcome={outcome} marks={marks} />
    </Side>
  );
}

function OutcomeView({
  answer,
  outcome,
  marks,
}: {
  answer: Answer;
  outcome: Outcome | null;
  marks?: CellMarks;
}): ReactNode {
  const title = answeredBy(answer);
  const runOn = useWorkspace((workspace) => workspace.runOn);
  if (outcome && "message" in outcome && outcome.kind !== "unsent" && isMistake(answer.statement)) {
    return (
      <Empty title="There is a mistake in the query">
        <p>{outcome.message}</p>
      </Empty>
    );
  }
  switch (outcome?.kind) {
    case undefined:
      if (wasStopped(answer)) return <Empty title={`It was stopped before ${title} had answered`} />;
      return answer.run?.finished ? <Empty title="No result" /> : null;
    case "rows":
      return <Grid label={`Rows from ${title}`} side={answer.database} result={outcome} marks={marks} />;
    case "changed":
      if (outcome.skipped) return <Empty title="Skipped" />;
      return (
        <Empty title={outcome.rowCount === null ? "Done" : `${plural(outcome.rowCount, "row")} changed`}>
          <p>The next run starts from the stored rows again.</p>
        </Empty>
      );
    case "streamed":
      return <Empty title="These rows were streamed to your code" />;
    case "unsent":
      return (
        <Empty title="This statement was not run">
          <p>{outcome.message}</p>
        </Empty>
      );
    case "failed":
      return (
        <Empty title={`It failed on ${title}`}>
          <p>{outcome.message}</p>
        </Empty>
      );
    case "refused": {
      const other = runOn === BUILT_IN_DATABASE ? otherThatRuns(answer) : undefined;
      return (
        <Empty title={`${title} will not run this`}>
          <p>{outcome.message}</p>
          {other && (
            <button className="button outlined" onClick={() => setRunOn(other)}>
              Try it on {TITLES[other]}
            </button>
          )}
        </Empty>
      );
    }
  }
}

/** Another of the page's databases, which has all that the statement needs. */
function otherThatRuns({ statement, database }: Answer): DatabaseName | undefined {
  return DATABASES.filter((name) => name !== database).find((name) => {
    const rendering = statement?.renderings[name];
    return rendering?.kind === "sql" && !rendering.bound.notes.some(({ kind }) => kind === "unsupported");
  });
}

function Summary({ outcome }: { outcome: Outcome }): ReactNode {
  return (
    <>
      {outcome.kind === "rows" && <span>{plural(outcome.rows.length, "row")}</span>}{" "}
      {"ms" in outcome && <span>{formatDuration(outcome.ms)}</span>}{" "}
      {outcome.kind === "rows" && outcome.capped && (
        <span className="badge" data-tone="warn">
          stopped at {plural(LIMITS.rows, "row")}
        </span>
      )}
    </>
  );
}
