// Whether `schema.ts` and the stored database differ.
import { create } from "zustand";
import { SAMPLE_SCHEMA } from "../../common/sample-schema.js";
import { compareJob, type Differences, type MigrationRequest } from "../../protocol/migration-jobs.js";
import { JobChannel } from "../runs/job-channel.js";
import { hasOwnData, type Workspace } from "../workspace/format.js";
import { useWorkspace } from "../workspace/store.js";

/** So that a half-typed name is not taken for a change. */
const PAUSE_MS = 300;
/** The worker holds a copy of the database, so it is kept only while `schema.ts` is being edited. */
const IDLE_MS = 20_000;

interface MigrationState {
  readonly differences: Differences | null;
  /** False from a change until it has been compared. */
  readonly isCurrent: boolean;
  /** What the reader has said to be renames. */
  readonly renames: MigrationRequest["renames"];
}

export const useMigration = create<MigrationState>(() => ({ differences: null, isCurrent: true, renames: {} }));

const channel = new JobChannel(compareJob);
let timer: number | undefined;
let round = 0;

export function migrationRequest(): MigrationRequest {
  const { files, agreedSchema } = useWorkspace.getState();
  return { schema: files["schema.ts"], agreedSchema, renames: useMigration.getState().renames };
}

/** With an empty `to`, it is no rename. */
export function setRename(from: string, to: string): void {
  const others = Object.entries(useMigration.getState().renames).filter(([old, now]) => old !== from && now !== to);
  useMigration.setState({ renames: Object.fromEntries(to ? [...others, [from, to]] : others) });
  compareAfter(0);
}

export function watchForDifferences(): void {
  useWorkspace.subscribe(({ id, database, files }, previous) => {
    if (id !== previous.id || database !== previous.database) {
      useMigration.setState({ differences: null, renames: {} });
      compareAfter(0);
    } else if (files["schema.ts"] !== previous.files["schema.ts"]) {
      compareAfter(PAUSE_MS);
    }
  });
  compareAfter(0);
}

/** The sample is made from its `schema.ts`, and an empty database gets every table anew with each run. */
function cannotDiffer(workspace: Workspace): boolean {
  return !hasOwnData(workspace) && (workspace.origin === "empty" || workspace.files["schema.ts"] === SAMPLE_SCHEMA);
}

function compareAfter(pause: number): void {
  const own = ++round;
  clearTimeout(timer);
  if (cannotDiffer(useWorkspace.getState())) {
    channel.close();
    useMigration.setState({ differences: null, isCurrent: true });
    return;
  }
  useMigration.setState({ isCurrent: false });
  timer = window.setTimeout(async () => {
    // The run reports what is wrong with schema.ts or with the database.
    const differences = await channel.run(migrationRequest()).catch(() => null);
    if (own !== round) return;
    useMigration.setState({ differences, isCurrent: true });
    timer = window.setTimeout(() => channel.close(), pause > 0 || differences ? IDLE_MS : 0);
  }, pause);
}
