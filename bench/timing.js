// Contestants take turns in short rounds, so that a busy moment on the machine hits all alike.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

setFlagsFromString("--expose-gc");
export const collectGarbage = runInNewContext("gc");

const ROUNDS = 21;
const ROUND_MS = 25;
const WARM_UP_MS = 700;

const cpuMs = () => process.cpuUsage().user / 1000;

/** Outputs are added to this and printed, so that no work can be optimised away. */
export let checksum = 0;

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

let counter = 0;

async function timeCalls(work, calls) {
  const start = performance.now();
  let sum = 0;
  for (let call = 0; call < calls; call += 1) {
    const output = work((counter += 1));
    sum += typeof output === "number" ? output : await output;
  }
  checksum = (checksum + sum) % 1e9;
  return ((performance.now() - start) * 1000) / calls;
}

/** Each contestant takes a number that changes with every call, and gives a number read off its output. The result is the median µs a call. */
export async function race(contestants, warmUpMs = WARM_UP_MS) {
  const entries = Object.entries(contestants).map(([name, work]) => ({ name, work, calls: 1, times: [] }));
  for (const entry of entries) {
    // Counted in processor time, so that the optimiser has had its turn on a busy machine too.
    for (const until = cpuMs() + warmUpMs; cpuMs() < until;) {
      entry.calls = Math.max(
        1,
        Math.min(entry.calls * 4, Math.round((ROUND_MS * 1000) / (await timeCalls(entry.work, entry.calls)))),
      );
    }
  }
  for (let round = 0; round < ROUNDS; round += 1) {
    for (const entry of round % 2 ? entries.toReversed() : entries)
      entry.times.push(await timeCalls(entry.work, entry.calls));
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]));
}

export const micros = (time) =>
  `${time >= 100 ? Math.round(time).toLocaleString("en-US") : Number(time.toPrecision(2))} µs`;
