// Sends jobs to the sandbox, one after another, and tells which cards wait for them.
import { create } from "zustand";
import { JobChannel } from "../../../state/runs/job-channel.js";
import { tutorialJob, type Report, type TutorialRequest } from "../../../protocol/tutorial-job.js";
import type { Loading } from "../../../state/sandbox/sandbox.js";

export interface Job {
  /** The keys of the cards that it has yet to answer, in order. */
  keys: string[];
  readonly request: TutorialRequest;
  readonly onReport: (report: Report) => void;
  /** It was stopped, or ran out of time, while this card waited. */
  readonly onFailure: (key: string, message: string) => void;
}

interface QueueState {
  /** The keys that wait for an answer. The first is running. */
  readonly waiting: readonly string[];
  /** The database that a job waits for. */
  readonly loading: Loading | null;
}

export const useQueue = create<QueueState>(() => ({ waiting: [], loading: null }));

let holdsDownloaded = false;
const channel = new JobChannel(tutorialJob, (loading) => {
  holdsDownloaded ||= loading !== null;
  useQueue.setState({ loading });
});
/** The first is running. */
let jobs: Job[] = [];

/** Adds a job, in place of an earlier one of its kind for the same card. */
export function enqueue(job: Job): void {
  const [running] = jobs;
  const isOutdated = (other: Job): boolean => other.request.kind === job.request.kind && other.keys[0] === job.keys[0];
  jobs = jobs.filter((other) => other === running || !isOutdated(other));
  // Cutting a job short may cost the worker, and PostgreSQL takes seconds to start again.
  if (running && isOutdated(running) && !holdsDownloaded) jobs[0] = job;
  else jobs.push(job);
  if (jobs[0] === job) void start();
  else showWaiting();
}

/** Stops what one card waits for, and leaves the other cards' turns alone. */
export function stop(key: string): void {
  const [running] = jobs;
  const isRunningAlone = running?.keys.length === 1 && running.keys[0] === key;
  withdraw(key);
  if (isRunningAlone) running.onFailure(key, "You stopped this run.");
}

/** Takes a card out of the queue without a word. */
export function withdraw(key: string): void {
  const [running] = jobs;
  const affected = jobs.filter(({ keys }) => keys.includes(key));
  for (const job of affected) job.keys = job.keys.filter((other) => other !== key);
  jobs = jobs.filter((job) => job.keys.length > 0 || !affected.includes(job));
  if (jobs[0] === running) return showWaiting();
  closeWorker();
  void start();
}

export function stopAll(): void {
  jobs = jobs.slice(0, 1);
  channel.stop();
}

/** Drops every job and frees the worker, which may hold a PostgreSQL. */
export function closeQueue(): void {
  jobs = [];
  closeWorker();
  showWaiting();
}

function closeWorker(): void {
  holdsDownloaded = false;
  channel.close();
}

async function start(): Promise<void> {
  const [job] = jobs;
  showWaiting();
  if (!job) return;
  try {
    await channel.run(job.request, (report) => {
      job.onReport(report);
      showWaiting();
    });
  } catch (error) {
    holdsDownloaded = false;
    const [key] = job.keys;
    if (key !== undefined) job.onFailure(key, (error as Error).message);
  }
  if (jobs[0] !== job) return;
  jobs.shift();
  void start();
}

function showWaiting(): void {
  useQueue.setState({ waiting: jobs.flatMap(({ keys }) => keys) });
}
