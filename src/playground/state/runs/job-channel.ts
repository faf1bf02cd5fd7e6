import * as v from "valibot";
import { BUILT_IN_DATABASE, type DatabaseName } from "../../protocol/databases.js";
import type { JobContract } from "../../protocol/job-contract.js";
import type { Failure, RunEvent } from "../../protocol/messages.js";
import { EMPTY_RUN, type Run } from "../sandbox/run-record.js";
import { Sandbox, type SandboxOptions } from "../sandbox/sandbox.js";
import { loadStartingPoint } from "../workspace/database.js";
import { useWorkspace } from "../workspace/store.js";

/** Why a job gave no result: its handler threw, its time ran out, or it was stopped. */
export class JobError extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.message);
    this.name = failure.name;
    this.failure = failure;
  }
}

const UNREADABLE = { name: "Stopped", message: "The page was sent something that it could not read.", place: null };

/** Runs one kind of job in a sandboxed worker of its own, which starts with the first job. */
export class JobChannel<Request, Result, Progress = never> {
  readonly #contract: JobContract<Request, Result, Progress>;
  readonly #sandbox: Sandbox;
  #database: string | undefined;
  #drop: () => void = () => {};
  #lastRun = EMPTY_RUN;

  constructor(
    contract: JobContract<Request, Result, Progress>,
    onLoading: SandboxOptions["onLoading"] = () => {},
    database: DatabaseName = BUILT_IN_DATABASE,
  ) {
    this.#contract = contract;
    const stored = contract.usesStoredDatabase ? loadStartingPoint : async () => ({ stored: new Blob(), dropped: [] });
    this.#sandbox = new Sandbox({ database, stored, onLoading });
  }

  /** The statements and the log of the last job that ended, where that ran the workspace. */
  get lastRun(): Run {
    return this.#lastRun;
  }

  /** Runs a job in place of any earlier one, which then gives null. Rejects with a `JobError`. */
  run(request: Request, onProgress?: (progress: Progress) => void): Promise<Result | null> {
    const { name, usesStoredDatabase, seconds, result: resultSchema, progress: progressSchema } = this.#contract;
    const { database } = useWorkspace.getState();
    if (usesStoredDatabase && database !== this.#database) this.#sandbox.reset();
    this.#database = database;
    this.#drop();

    return new Promise((resolve, reject) => {
      this.#drop = () => resolve(null);
      let result: unknown;
      const onEvent = (event: RunEvent): void => {
        if (event.type === "result") result = event.value;
        if (event.type !== "progress" || !progressSchema) return;
        const parsed = v.safeParse(progressSchema, event.value);
        if (parsed.success) onProgress?.(parsed.output);
      };
      const finish = (run: Run): void => {
        const { failure } = run;
        this.#lastRun = run;
        const parsed = v.safeParse(resultSchema, result);
        if (!failure && parsed.success) resolve(parsed.output);
        else reject(new JobError(failure ?? UNREADABLE));
      };
      this.#sandbox.run({ job: name, input: request, seconds }, (run) => run.finished && finish(run), onEvent);
    });
  }

  /** Ends the current job at once. It rejects with a `JobError` named "Stopped". */
  stop(): void {
    this.#sandbox.stop();
  }

  /** Frees the worker and its memory. The current job gives null, and the next starts a new worker. */
  close(): void {
    this.#drop();
    this.#sandbox.reset();
  }
}
