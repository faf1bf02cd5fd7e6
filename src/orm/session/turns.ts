/** Runs a session's calls one at a time, in the order they were made. */
export class Turns {
  /** Whether the running call has lent its turn to a listener. */
  isLent = false;
  private last: Promise<unknown> | null = null;

  take<T>(task: () => Promise<T>): Promise<T> {
    const running = this.last ? this.last.then(task) : task();
    const settle = (): void => {
      if (this.last === settled) this.last = null;
    };
    const settled: Promise<void> = running.then(settle, settle);
    this.last = settled;
    // A promise of its own, so that a failure that nobody awaits is still reported as unhandled.
    return running.then((value) => value);
  }

  /** Called within a turn. The calls that `listener` makes go ahead of those that wait, which would wait for it. */
  async lend(listener: () => Promise<void>): Promise<void> {
    // A call that started at once is not in the queue yet.
    await Promise.resolve();
    const waiting = this.last;
    this.last = null;
    this.isLent = true;
    try {
      await listener();
    } finally {
      while (this.last) await (this.last as Promise<unknown>);
      this.isLent = false;
      this.last = waiting;
    }
  }
}
