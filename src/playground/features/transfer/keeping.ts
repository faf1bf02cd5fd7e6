// "Keep changes" and "Reset database". Both can be undone.
import { factsOf } from "../../state/workspace/format.js";
import { showToast } from "../../ui/toasts.js";
import { changeAndShow, currentRequest } from "../../state/runs/controller.js";
import { useRuns } from "../../state/runs/store.js";
import { EMPTY_RUN, hasSkippedWrites } from "../../state/sandbox/run-record.js";
import { notify } from "../../ui/notices.js";
import { databaseFile, loadOwnData, replaceDatabase } from "../../state/workspace/database.js";
import { isSaved, whenSaved } from "../../state/workspace/saver.js";
import { useWorkspace, workspaceHandle } from "../../state/workspace/store.js";
import { keepJob } from "../../protocol/transfer-jobs.js";
import { runLongJob } from "./long-job.js";

const ALREADY_KEPT = "This code's changes are kept already. To make them once more, choose Run and then Keep changes.";
const NOT_COMMITTED = "The code wrote, but nothing was committed. End its transaction with COMMIT, or commit().";

export async function keepChanges(): Promise<void> {
  const before = useWorkspace.getState();
  const workspace = workspaceHandle();
  const request = { ...currentRequest(), plans: useRuns.getState().wantsPlans };
  const checkUnchanged = (): void => {
    const { id, database } = useWorkspace.getState();
    if (id === workspace.id && database === before.database) return;
    throw new Error("The workspace or its database changed in the meantime.");
  };
  try {
    const earlier = await loadOwnData();
    checkUnchanged();
    let run = EMPTY_RUN;
    const result = await runLongJob("Keeping the changes…", keepJob, request, { onRun: (ran) => (run = ran) });
    if (!result) return;
    checkUnchanged();
    const { database, code, dropped, hasUncommitted } = result;
    if (!database && hasUncommitted) throw new Error(NOT_COMMITTED);
    if (!database) throw new Error(hasSkippedWrites(run) ? ALREADY_KEPT : "The code changed nothing in the database.");

    // The run that was kept goes on show, as random() or the clock may have made it differ from the one before.
    const keep = (): void => replaceDatabase(databaseFile(database), { kept: { ...before.kept, ...code }, dropped });
    const { files, entry } = useWorkspace.getState();
    if (files === request.files && entry === request.entry) changeAndShow(keep, run);
    else keep();

    const rest = hasUncommitted ? ", except those that the code did not commit" : "";
    await offerUndo(
      `Changes kept${rest}. Every run now starts from them.`,
      () => replaceDatabase(earlier, factsOf(before)),
      "The changes last only while this tab is open, because they could not be saved.",
    );
  } catch (error) {
    notify(`Nothing was kept. ${(error as Error).message}`);
  }
}

export async function resetDatabase(): Promise<void> {
  const facts = factsOf(useWorkspace.getState());
  // A database that cannot be read is the best reason to reset it.
  const earlier = await loadOwnData().catch(() => undefined);
  replaceDatabase(undefined, factsOf({}));
  await offerUndo("The database was reset.", () => replaceDatabase(earlier, facts));
}

/**
 * An undo holds only for the database that the action left, so that it never takes later work with it.
 * `textIfUnsaved` is said where the browser would not store that database.
 */
export async function offerUndo(text: string, undo: () => void, textIfUnsaved = text): Promise<void> {
  const workspace = workspaceHandle();
  const after = useWorkspace.getState();
  await whenSaved();
  const run = (): void =>
    useWorkspace.getState().database === after.database
      ? undo()
      : notify("That cannot be undone: the database has changed since.");
  showToast(isSaved(after) ? text : textIfUnsaved, { label: "Undo", run, workspace });
}
