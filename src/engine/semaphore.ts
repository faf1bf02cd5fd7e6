import { type Cancellation, LONGEST_TIMER } from "./cancellation.js";

interface Waiter {
  readonly admit: () => void;
  readonly refuse: (reason: unknown) => void;
}

/** Lets a number of holders in at a time, and the rest in the order they came. */
export class Semaphore {
  private free: number;
  private readonly timeout: number;
  private readonly timedOut: () => Error;
  private readonly waiters = new Set<Waiter>();

  constructor(capacity: number, timeout: number, timedOut: () => Error) {
    this.free = capacity;
    this.timeout = timeout;
    this.timedOut = timedOut;
  }

  /** Null where the caller is in at once. */
  acquire(cancellation: Cancellation | null): Promise<void> | null {
    if (this.free > 0) {
      this.free -= 1;
      return null;
    }
    return new Promise((resolve, reject) => {
      cancellation?.check();
      const leave = (): void => {
        this.waiters.delete(waiter);
        clearTimeout(timer);
        unlisten?.();
      };
      const waiter: Waiter = {
        admit: () => {
          leave();
          resolve();
        },
        refuse: (reason) => {
          leave();
          reject(reason);
        },
      };
      const giveUp = (): void => waiter.refuse(this.timedOut());
      const timer = this.timeout > LONGEST_TIMER ? undefined : setTimeout(giveUp, this.timeout);
      this.waiters.add(waiter);
      const unlisten = cancellation?.listen(waiter.refuse);
    });
  }

  release(): void {
    const [next] = this.waiters;
    if (next) next.admit();
    else this.free += 1;
  }

  refuseWaiters(error: Error): void {
    for (const waiter of this.waiters) waiter.refuse(error);
  }
}
