// The built site in Chromium: how soon the rows follow a keystroke, and whether memory grows.
import { preview } from "vite";
import { CHROMIUM_FLAGS, memoryOf } from "./page-memory.js";
import { launchChromium, newPage, percentile, SNIPPET, SQL_SNIPPET } from "./page-support.js";

const WARM_UP_EDITS = 200;
const EDITS = 1000;
const SQL_EDITS = 400;
const BURSTS = 100;
const BURST_GAP_MS = 50;
const LATENCY_TARGET_MS = 100;
const ALLOWED_GROWTH = 0.1;

export async function run() {
  const server = await preview({ preview: { host: "127.0.0.1", port: 0 } });
  const browser = await launchChromium(CHROMIUM_FLAGS);
  try {
    const [url] = server.resolvedUrls.local;
    return [...(await editing(browser, url)), await editingSql(browser, url)];
  } finally {
    await browser.close();
    await server.close();
  }
}

async function editing(browser, url) {
  const page = await newPage(browser);
  await page.goto(`${url}#code=${encodeURIComponent(SNIPPET)}`);
  await page.locator(".monaco-editor .view-lines").click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.press("ArrowLeft");

  await singleKeys(page, WARM_UP_EDITS);
  const before = await memoryOf(browser, page);
  const singles = await singleKeys(page, EDITS);
  const after = await memoryOf(browser, page);
  if (after.workerId !== before.workerId) throw new Error("The worker was replaced, which would hide a leak.");
  const fromBursts = await bursts(page);
  await page.close();
  return [
    latencyRow(`keystroke to five panes and the rows, ${EDITS.toLocaleString("en-US")} edits`, singles),
    latencyRow(`the same from the last of four keys ${BURST_GAP_MS} ms apart, ${BURSTS} times`, fromBursts),
    memoryRow("the page's heap", before.page, after.page),
    memoryRow("the worker's heap, with any growth of SQLite's memory", before.worker, after.worker),
  ];
}

/** PostgreSQL's SQL on a first visit: each key has it detected, translated for every pane, and run on SQLite. */
async function editingSql(browser, url) {
  const page = await newPage(browser);
  await page.goto(url);
  await page.getByRole("tab", { name: "query.sql" }).click();
  await page.locator(".monaco-editor .view-lines").click();
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(SQL_SNIPPET);
  await page.getByText("translated from PostgreSQL").waitFor();
  await singleKeys(page, WARM_UP_EDITS);
  const work = `keystroke in query.sql to five panes, the TypeScript and the rows, ${SQL_EDITS} edits`;
  return latencyRow(work, await singleKeys(page, SQL_EDITS));
}

/** Goes from `limit(3)` to `limit(30)` and back, then to `limit(31)`, and so on. */
async function singleKeys(page, count) {
  const times = [];
  for (let edit = 0; edit < count; edit += 2) {
    const digit = (edit / 2) % 10;
    times.push(await timeKeys(page, [String(digit)], 30 + digit), await timeKeys(page, ["Backspace"], 3));
  }
  return times;
}

/** Retypes the whole number, which passes through broken code and leaves runs outdated. */
async function bursts(page) {
  await timeKeys(page, ["0"], 30);
  const times = [];
  for (let burst = 0; burst < BURSTS; burst++) {
    const limit = 40 + (burst % 20);
    times.push(await timeKeys(page, ["Backspace", "Backspace", ...String(limit).split("")], limit));
  }
  return times;
}

async function timeKeys(page, keys, limit) {
  await page.evaluate((expected) => window.expectLimit(expected), limit);
  for (const [index, key] of keys.entries()) {
    if (index > 0) await page.waitForTimeout(BURST_GAP_MS);
    await page.keyboard.press(key);
  }
  return page.evaluate(() => window.latency);
}

function latencyRow(work, times) {
  const p95 = percentile(times, 95);
  return {
    work,
    measured: `${p95.toFixed(0)} ms at the 95th percentile, median ${percentile(times, 50).toFixed(0)} ms`,
    target: `under ${LATENCY_TARGET_MS} ms`,
    met: p95 < LATENCY_TARGET_MS,
  };
}

function memoryRow(what, before, after) {
  const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
  return {
    work: `${what}, over ${EDITS.toLocaleString("en-US")} edits after the first ${WARM_UP_EDITS}`,
    measured: `${megabytes(before)} to ${megabytes(after)}`,
    target: `flat: within ${ALLOWED_GROWTH * 100}%`,
    met: after <= before * (1 + ALLOWED_GROWTH),
  };
}
