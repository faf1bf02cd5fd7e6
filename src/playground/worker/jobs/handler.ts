import type { Engine, MetaData } from "../../../index.js";
import type { JobContract } from "../../protocol/job-contract.js";
import type { Failure, RunRequest } from "../../protocol/messages.js";
import type { RunHooks } from "../run/run.js";

export interface PreparedDatabase {
  readonly engine: Engine;
  /** Every `MetaData` that `schema.ts` made. */
  readonly declared: readonly MetaData[];
  /** The tables that kept code has dropped, and which were not created. */
  readonly dropped: readonly string[];
  /** What went wrong in `schema.ts`, if anything did. The stored tables are there even so. */
  readonly failure: Failure | null;
  /** The database as it is now, as a SQLite file. The engine must not be used afterwards. */
  readonly snapshot: () => Promise<Uint8Array>;
}

/** What a handler can use, besides `createEngine("sqlite://")` and `createEngine("pglite://")`. */
export interface JobContext<Progress = never> {
  readonly progress: (progress: Progress) => void;
  /** Gives the job its whole time limit again. */
  readonly restartClock: () => void;
  /** Runs a workspace, and gives what went wrong in it. The page finds its statements in the channel's `lastRun`. */
  readonly run: (request: RunRequest, hooks: RunHooks) => Promise<Failure | null>;
  /** Lends the stored database, with the tables that the given text of `schema.ts` adds. All changes are undone. */
  readonly withDatabase: <Value>(schema: string, use: (database: PreparedDatabase) => Promise<Value>) => Promise<Value>;
}

export interface JobHandler {
  readonly name: string;
  readonly handle: (request: unknown, context: JobContext<unknown>) => Promise<unknown>;
}

export function handleJob<Request, Result, Progress>(
  { name }: JobContract<Request, Result, Progress>,
  handle: (request: Request, context: JobContext<Progress>) => Promise<Result>,
): JobHandler {
  return { name, handle: (request, context) => handle(request as Request, context) };
}

export function errorOf({ message, place }: Failure): Error {
  return new Error(place ? `${place.file}, line ${place.line}: ${message}` : message);
}
