import type { ReactNode } from "react";
import { TITLES } from "../../../protocol/databases.js";
import { answeredBy } from "../../../state/runs/shown-outcome.js";
import type { Answer } from "../../../state/runs/hooks.js";
import type { Loading } from "../../../state/sandbox/sandbox.js";
import { Empty, StaleBadge } from "../../../ui/controls.js";

interface SideProps {
  answer: Answer;
  stale?: boolean;
  /** Shown after the database's name, at the foot. */
  status?: ReactNode;
  children: ReactNode;
}

/** One database's half of an output tab. Put them in an element of class `sides`. */
export function Side({ answer, stale = false, status, children }: SideProps): ReactNode {
  const { loading, latest } = answer.runs;
  const title = answeredBy(answer);
  const from = answer.statement && answer.run?.reading?.from;
  return (
    <div className="fill side" role="group" aria-label={`On ${title}`}>
      <div className="fill" data-stale={stale}>
        {loading === null ? children : <LoadingProgress {...loading} />}
      </div>
      <div className="side-status">
        <strong>{title}</strong> {loading === null && status}
        {from && from !== answer.database && <span>translated from {TITLES[from]}</span>}
        {stale && <StaleBadge />}
        {latest?.finished === false && <span>running…</span>}
      </div>
    </div>
  );
}

function LoadingProgress({ database, fraction }: Loading): ReactNode {
  const title = TITLES[database];
  const downloading = fraction < 1;
  return (
    <Empty title={downloading ? `Downloading ${title}: ${Math.floor(fraction * 100)}%` : `Starting ${title}…`}>
      <progress aria-label={`Loading ${title}`} value={downloading ? fraction : undefined} />
      <p>It runs in this page, and takes a few seconds the first time.</p>
    </Empty>
  );
}
