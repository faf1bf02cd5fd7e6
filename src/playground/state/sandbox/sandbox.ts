import * as v from "valibot";
import { BUILT_IN_DATABASE, type DatabaseName } from "../../protocol/databases.js";
import { LIMITS } from "../../protocol/limits.js";
import {
  workerMessage,
  type JobRequest,
  type PageMessage,
  type RunEvent,
  type RunRequest,
} from "../../protocol/messages.js";
import { loadDatabase, loadWorkerPart } from "./assets.js";
import type { SandboxedWorker } from "./frame.js";
import { discard, takeWorker } from "./launch.js";
import { applyEvent, EMPTY_RUN, type Run } from "./run-record.js";

/** How long an outdated run may go on before its worker is replaced. PostgreSQL takes seconds to start again. */
const GRACE_MS = { builtIn: 300, downloaded: 2000 };
/** A new worker must read the whole database, so a large one is worth a longer wait. */
const GRACE_MS_PER_MEGABYTE = 20;
/** A run that lasts this long reports as it goes. Quicker ones report once, so that nothing flickers. */
const REPORT_EVERY_MS = 250;
const STARTUP_LIMIT_SECONDS = 300;

/** A database that is being downloaded. At the fraction 1 it is starting. */
export interface Loading {
  readonly database: DatabaseName;
  readonly fraction: number;
}

export type StartingPoint = Pick<Extract<PageMessage, { type: "open" }>, "stored" | "dropped">;

export interface SandboxOptions {
  readonly database: DatabaseName;
  /** The SQLite file from which every run starts. Call `reset` when it changes. */
  readonly stored: () => Promise<StartingPoint>;
  /** Gets null once nothing waits for a database. */
  readonly onLoading: (loading: Loading | null) => void;
}

interface Task {
  readonly id: number;
  readonly request: RunRequest | JobRequest;
  readonly report: (run: Run) => void;
  readonly onEvent?: (event: RunEvent) => void;
  run: Run;
  /** When the snippet's own time began; null while it waits for a database. */
  startedAt: number | null;
  outdated: boolean;
}

/** One long-lived worker with one database. It runs one snippet at a time, and only the newest is ever reported. */
export class Sandbox {
  readonly #options: SandboxOptions;
  #worker: Promise<SandboxedWorker> | null = null;
  #active: Task | null = null;
  #next: Task | null = null;
  #lastId = 0;
  #storedMegabytes = 0;
  #deadline: number | undefined;
  #reporter: number | undefined;

  constructor(options: SandboxOptions) {
    this.#options = options;
  }

  get isBusy(): boolean {
    return this.#active !== null;
  }

  /** Runs a snippet in place of any earlier one. The last call of `report` has `finished` set. */
  run(request: Task["request"], report: Task["report"], onEvent?: Task["onEvent"]): void {
    this.cancel();
    this.#next = { id: ++this.#lastId, request, report, onEvent, run: EMPTY_RUN, startedAt: null, outdated: false };
    if (!this.#active) this.#advance();
  }

  /** Drops the current run without a report. */
  cancel(): void {
    this.#next = null;
    if (!this.#active) return;
    this.#active.outdated = true;
    this.#setDeadline(this.#active);
  }

  /** Ends the current run at once, and reports it as stopped. */
  stop(): void {
    const task = this.#next ?? this.#active;
    if (task) this.#abort(task, "Stopped", "You stopped this run.");
  }

  /** Discards the worker, so that the next run opens the stored database afresh. */
  reset(): void {
    this.#next = null;
    this.#discardWorker();
    this.#advance();
  }

  #advance(): void {
    clearTimeout(this.#deadline);
    clearInterval(this.#reporter);
    const task = this.#next;
    this.#active = task;
    this.#next = null;
    if (!task) return;

    this.#setDeadline(task);
    this.#reporter = window.setInterval(() => this.#report(task), REPORT_EVERY_MS);
    this.#worker ??= this.#open();
    this.#send(this.#worker, { type: "run", run: task.id, request: task.request });
  }

  async #open(): Promise<SandboxedWorker> {
    const { database, stored: loadStored } = this.#options;
    const starting = takeWorker();
    try {
      const [worker, { stored, dropped }] = await Promise.all([starting, loadStored()]);
      this.#storedMegabytes = stored.size / 1e6;
      worker.port.postMessage({ type: "open", database, stored, dropped } satisfies PageMessage);
      return worker;
    } catch (error) {
      discard(starting);
      throw error;
    }
  }

  #send(worker: Promise<SandboxedWorker>, message: PageMessage | Promise<PageMessage>): void {
    const isCurrent = (): boolean => worker === this.#worker;
    Promise.all([worker, message])
      .then(([{ port }, ready]) => {
        port.onmessage ??= ({ data }) => isCurrent() && this.#receive(worker, data);
        port.postMessage(ready);
      })
      .catch((error: Error) => isCurrent() && this.#fail("Could not start", error.message));
  }

  #receive(worker: Promise<SandboxedWorker>, data: unknown): void {
    const parsed = v.safeParse(workerMessage, data);
    if (!parsed.success) return this.#fail("Stopped", "The snippet sent the page something that it could not read.");
    const message = parsed.output;
    if (message.type === "needParts") {
      const { id, names } = message;
      this.#send(
        worker,
        Promise.all(names.map(loadWorkerPart)).then((texts) => ({ type: "parts", id, texts })),
      );
    } else if (message.type === "needFiles") {
      const { database } = message;
      const report = (fraction: number): void => {
        if (worker === this.#worker) this.#options.onLoading({ database, fraction });
      };
      report(0);
      const reply = loadDatabase(database, report).then((files): PageMessage => {
        report(1);
        return { type: "files", database, files };
      });
      this.#send(worker, reply);
    } else if (message.run === this.#active?.id) {
      this.#record(this.#active, message.event);
    }
  }

  #record(task: Task, event: RunEvent): void {
    task.run = applyEvent(task.run, event);
    if (!task.outdated) task.onEvent?.(event);
    if (event.type === "started" || event.type === "waiting") {
      task.startedAt = event.type === "started" ? performance.now() : null;
      this.#setDeadline(task);
    }
    if (event.type === "started" || event.type === "done") this.#options.onLoading(null);
    if (event.type === "done") {
      this.#advance();
      this.#report(task);
    }
  }

  #report(task: Task): void {
    if (!task.outdated) task.report(task.run);
    else this.#next?.report(this.#next.run);
  }

  #setDeadline(task: Task): void {
    clearTimeout(this.#deadline);
    const after = (ms: number, action: () => void): void => void (this.#deadline = window.setTimeout(action, ms));
    if (task.startedAt === null) {
      after(STARTUP_LIMIT_SECONDS * 1000, () => this.#fail("Could not start", "The database did not start."));
    } else if (task.outdated) {
      const base = this.#options.database === BUILT_IN_DATABASE ? GRACE_MS.builtIn : GRACE_MS.downloaded;
      const grace = base + GRACE_MS_PER_MEGABYTE * this.#storedMegabytes;
      after(task.startedAt + grace - performance.now(), () => {
        this.#discardWorker();
        this.#advance();
      });
    } else {
      const seconds = task.request.seconds ?? LIMITS.runSeconds;
      const message = `The run was stopped after ${seconds} seconds. Is a loop or a query endless?`;
      after(seconds * 1000, () => this.#fail("Time limit", message));
    }
  }

  #fail(name: string, message: string): void {
    const task = this.#next ?? this.#active;
    if (task) this.#abort(task, name, message);
    else this.#discardWorker();
  }

  #abort(task: Task, name: string, message: string): void {
    this.reset();
    const unanswered = task.run.statements.findLast((statement) => statement.outcome === null);
    const place = unanswered ? { file: unanswered.file, line: unanswered.line } : null;
    task.run = applyEvent(task.run, { type: "done", failure: { name, message, place }, cache: null });
    this.#report(task);
  }

  #discardWorker(): void {
    if (this.#worker) discard(this.#worker);
    this.#worker = null;
    this.#options.onLoading(null);
  }
}
