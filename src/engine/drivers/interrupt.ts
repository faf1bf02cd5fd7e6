import type { Interrupter } from "./driver.js";

const FIRST_PAUSE = 50;

/** Milliseconds that a database gets to stop a statement. */
const PATIENCE = 5000;

/** Whether `work` settles within this many milliseconds. */
export function settlesWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    const settled = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(settled, settled);
  });
}

/**
 * Interrupts until `running` settles, because a request that overtakes its statement is ignored. After true, no
 * request is on its way. After false, the statement may still run, and a request may yet hit a later one.
 */
export async function interruptUntilSettled(
  interrupter: Pick<Interrupter, "interrupt">,
  running: Promise<unknown>,
): Promise<boolean> {
  const deadline = performance.now() + PATIENCE;
  for (let pause = FIRST_PAUSE; performance.now() < deadline; pause *= 2) {
    const request = interrupter.interrupt();
    if (!(await settlesWithin(request, deadline - performance.now()))) return false;
    const wasRefused = await request.then(
      () => false,
      () => true,
    );
    if (await settlesWithin(running, Math.min(pause, Math.max(0, deadline - performance.now())))) return true;
    if (wasRefused) return false;
  }
  return false;
}
