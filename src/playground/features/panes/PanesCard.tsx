import { useWorkspace } from "../../state/workspace/store.js";
import "./panes.css";
import { Fragment, useDeferredValue, useRef, type ReactNode } from "react";
import { Group, Panel, Separator } from "react-resizable-panels";
import { TITLES } from "../../protocol/databases.js";
import { useFailure, useSelection, type Selection } from "../../state/runs/hooks.js";
import { Empty } from "../../ui/controls.js";
import { useIsPhone, useWidthInSteps } from "../../ui/hooks.js";
import { useSettings } from "../../state/settings.js";
import { Pane } from "./Pane.js";
import { useMigrationSelection } from "./migration-selection.js";
import { PanesBar } from "./PanesBar.js";
import { type PanesProps, PaneTabs } from "./PaneTabs.js";

/** Below this a pane is no longer readable, and the panes go into more rows. */
const READABLE_WIDTH = 180;

const NOTHING_YET: Selection = { run: null, stale: false, index: -1, statement: null, answers: [] };

/** `notice` stands between the bar and the panes. */
export function PanesCard({ notice }: { notice: ReactNode }): ReactNode {
  const ofRun = useSelectionAfterRows();
  const migration = useMigrationSelection();
  const selection = migration ?? ofRun;
  const panes = useSettings((settings) => settings.panes);
  const Panes = useIsPhone() ? PaneTabs : PaneRows;
  const hasNothing = selection.run?.finished && !selection.statement;
  return (
    <div className="card">
      <PanesBar title={migration ? "Migration" : "SQL"} selection={selection} />
      {notice}
      <div className="fill panes">
        <Panes panes={panes} selection={selection} />
        {hasNothing && <NoStatement />}
      </div>
    </div>
  );
}

function NoStatement(): ReactNode {
  const failure = useFailure();
  const isSql = useWorkspace(({ entry }) => entry === "query.sql");
  if (failure) {
    return (
      <Empty title="No SQL yet">
        <p>The run ended before its first statement. The message under the editor says why.</p>
      </Empty>
    );
  }
  return (
    <Empty title="No statement to show">
      {isSql ? (
        <p>Write or paste SQL for any database.</p>
      ) : (
        <p>
          Write one on a line of its own, such as <code>select(books)</code>, or send one through the engine.
        </p>
      )}
    </Empty>
  );
}

/** The panes take longest to draw the first time, so a first answer reaches them just after the rows. */
function useSelectionAfterRows(): Selection {
  const selection = useSelection();
  const hasSql = useDeferredValue(selection.statement !== null);
  return hasSql || !selection.statement ? selection : NOTHING_YET;
}

function PaneRows({ panes, selection }: PanesProps): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const room = useWidthInSteps(element, READABLE_WIDTH) || panes.length;
  const rowCount = Math.ceil(panes.length / room);
  const perRow = Math.ceil(panes.length / rowCount);
  const rows = Array.from({ length: rowCount }, (_, row) => panes.slice(row * perRow, (row + 1) * perRow));

  return (
    <div className="pane-rows" ref={element}>
      {rows.map((row) => (
        <Group key={row.join()}>
          {row.map((dialect, index) => (
            <Fragment key={dialect}>
              {index > 0 && <Separator className="pane-divider" aria-label={`Resize the ${TITLES[dialect]} pane`} />}
              <Panel id={dialect} minSize={110}>
                <Pane dialect={dialect} selection={selection} />
              </Panel>
            </Fragment>
          ))}
        </Group>
      ))}
    </div>
  );
}
