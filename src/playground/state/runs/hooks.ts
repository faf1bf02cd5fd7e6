import { useMemo } from "react";
import { useShallow } from "zustand/react/shallow";
import type { DatabaseName } from "../../protocol/databases.js";
import type { Failure, Reading } from "../../protocol/messages.js";
import { useWorkspace } from "../workspace/store.js";
import { databasesOf, failureOf, selectionOf, type Selection } from "./selection.js";
import { perDatabase, useRuns } from "./store.js";

export type { Answer, Selection } from "./selection.js";

export function useDatabases(): readonly DatabaseName[] {
  return databasesOf(useWorkspace((workspace) => workspace.runOn));
}

/** The statement that the panes and the output tabs are about. */
export function useSelection(): Selection {
  const databases = useDatabases();
  const runs = useRuns(
    useShallow((state) => ({
      ...perDatabase((name) => state[name]),
      cursorLine: state.cursorLine,
      picked: state.picked,
    })),
  );
  return useMemo(() => selectionOf(databases, runs), [databases, runs]);
}

/** The error that ended the newest run, if one did. */
export function useFailure(): Failure | null {
  const databases = useDatabases();
  return useRuns((state) => failureOf(databases, state));
}

/** True while a run is taking long enough to notice. */
export function useIsBusy(): boolean {
  const databases = useDatabases();
  return useRuns((state) => databases.some((database) => state[database].latest?.finished === false));
}

/** How the newest run that got so far read `query.sql`. */
export function useReading(): Reading | undefined {
  const [database] = databasesOf(useWorkspace((workspace) => workspace.runOn));
  return useRuns((state) => state[database].latest?.reading ?? state[database].good?.reading);
}
