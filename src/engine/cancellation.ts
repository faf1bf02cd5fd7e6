// The signal and the time limit of one call.
import { checkOptions } from "../sql/arguments.js";
import { ArgumentError } from "../sql/errors.js";
import { describe } from "../sql/values.js";
import { TimeoutError } from "./errors.js";

/** The options of `execute` and `stream`. */
export interface ExecuteOptions {
  /** Stops the statement when it aborts. The call then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Milliseconds after which the statement is stopped, and the call rejects with a `TimeoutError`. Waiting counts. */
  readonly timeout?: number;
}

/** @internal A timer that is set further off than this fires at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** How many milliseconds a database in this process may work before timers and events get a turn. */
const TIME_SLICE = 20;

/** Follows one call's signal and time limit, until `release`. */
export class Cancellation {
  /** Set once the database has something of this call. From then on its answer decides how the call ends. */
  started = false;
  /** A signal's reason can be any value, so it is boxed. */
  private stopped: { readonly reason: unknown } | null = null;
  private readonly signal: AbortSignal | undefined;
  private readonly timeout: number;
  private readonly timer: ReturnType<typeof setTimeout> | undefined;
  private readonly listeners = new Set<(reason: unknown) => void>();
  private readonly began = performance.now();
  private lastTurn = this.began;
  private readonly onAbort = (): void => this.stop(this.signal!.reason);

  /** Throws the reason where the call is to stop already. */
  constructor(signal: AbortSignal | undefined, timeout: number) {
    signal?.throwIfAborted();
    this.signal = signal;
    this.timeout = timeout;
    if (timeout === 0) throw this.timeoutError();
    signal?.addEventListener("abort", this.onAbort);
    if (timeout <= LONGEST_TIMER) this.timer = setTimeout(() => this.stop(this.timeoutError()), timeout);
  }

  /** Throws the reason where the call is to stop. */
  check(): void {
    if (this.stopped) throw this.stopped.reason;
  }

  /** Comes before each step of a call. No timer fires while a database in this process works, so this reads the clock. */
  async beforeStep(): Promise<void> {
    if (performance.now() - this.lastTurn > TIME_SLICE) {
      await new Promise((resolve) => setTimeout(resolve));
      this.lastTurn = performance.now();
    }
    if (performance.now() - this.began >= this.timeout) this.stop(this.timeoutError());
    this.check();
  }

  /** Tells `listener` when the call is to stop, until the returned function is called. */
  listen(listener: (reason: unknown) => void): () => void {
    this.listeners.add(listener);
    if (this.stopped) listener(this.stopped.reason);
    return () => void this.listeners.delete(listener);
  }

  /** Settles as `work` does, unless the call is stopped while it still waits. `work` must `check` before it starts. */
  unlessStoppedEarly<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const unlisten = this.listen((reason) => (this.started ? undefined : reject(reason)));
      void work.then(resolve, reject).finally(unlisten);
    });
  }

  release(): void {
    clearTimeout(this.timer);
    this.signal?.removeEventListener("abort", this.onAbort);
  }

  private stop(reason: unknown): void {
    if (this.stopped) return;
    this.stopped = { reason };
    this.release();
    for (const listener of this.listeners) listener(reason);
  }

  private timeoutError(): TimeoutError {
    return new TimeoutError(`The statement was stopped, because it did not finish in ${this.timeout} ms (timeout).`);
  }
}

/** @internal */
export function checkExecuteOptions(method: string, options: ExecuteOptions | undefined): void {
  if (options === undefined) return;
  if (options instanceof AbortSignal) throw new ArgumentError(`${method}() takes a signal as { signal }.`);
  try {
    checkOptions(method, options, { signal: "any", timeout: "number" });
  } catch (error) {
    throw new ArgumentError(
      `${(error as Error).message} Options come third, after the values. Put many rows in one list.`,
    );
  }
  const { signal, timeout = 0 } = options;
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw new ArgumentError(`The option signal of ${method}() is an AbortSignal, not ${describe(signal)}.`);
  }
  if (!(timeout >= 0)) throw new ArgumentError(`The option timeout of ${method}() is 0 or more, not ${timeout}.`);
}

/** @internal Null where the options ask for nothing. */
export function cancellationFor({ signal, timeout = Infinity }: ExecuteOptions = {}): Cancellation | null {
  return signal || timeout !== Infinity ? new Cancellation(signal, timeout) : null;
}

/** @internal Runs a call under its options. */
export async function cancellable<T>(
  method: string,
  options: ExecuteOptions | undefined,
  run: (cancellation: Cancellation | null) => Promise<T>,
): Promise<T> {
  checkExecuteOptions(method, options);
  const cancellation = cancellationFor(options);
  if (cancellation === null) return run(null);
  try {
    return await cancellation.unlessStoppedEarly(run(cancellation));
  } finally {
    cancellation.release();
  }
}
