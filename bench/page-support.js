// What the benchmarks of the built site share.
import { chromium } from "@playwright/test";
import { runnerImport } from "vite";

// The limit is last, so that the edits can reach it. Each pane shows it, and it is the number of rows.
export const SNIPPET = `import { func, select } from "aludel";
import { authors, books, sales } from "./schema";

const sold = func.sum(sales.c.copies).label("sold");

select(books.c.title, authors.c.name, sold)
  .joinFrom(books, authors)
  .join(sales)
  .where(books.c.year.ge(1900))
  .groupBy(books.c.title, authors.c.name)
  .orderBy(sold.desc(), books.c.title)
  .limit(3)`;

/** The same for `query.sql`, where the TypeScript pane shows the limit too. */
export const SQL_SNIPPET = `SELECT b.title, a.name, sum(s.copies)::int AS sold
FROM book b
JOIN author a ON a.id = b.author_id
JOIN sale s ON s.book_id = b.id
WHERE b.year >= 1900 AND a.name NOT ILIKE 'zz%'
GROUP BY b.title, a.name
ORDER BY sold DESC, b.title
LIMIT 3`;

export async function launchChromium(args = []) {
  const { module: support } = await runnerImport("./e2e/browser/support/chromium.ts");
  return chromium.launch({ executablePath: support.findChromium(), args });
}

export async function newPage(browser) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(installProbes);
  return page;
}

/** Runs in the page. A time starts when the browser got the key, and ends after the frame that shows its effect. */
function installProbes() {
  if (window !== top) return;
  const paintedWhen = (isShown) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!isShown()) return;
        observer.disconnect();
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => {
          port1.close();
          resolve(performance.now());
        };
        requestAnimationFrame(() => port2.postMessage(null));
      });
      observer.observe(document, { subtree: true, childList: true, characterData: true });
    });

  let lastKey = 0;
  addEventListener("keydown", (event) => (lastKey = event.timeStamp), true);
  window.firstRows = paintedWhen(() => document.querySelector("[role=cell]"));
  window.expectLimit = (limit) => {
    const number = new RegExp(`\\b${limit}\\b`);
    const painted = paintedWhen(() => {
      const panes = [...document.querySelectorAll(".pane")];
      const areAllDone = panes.length >= 5 && panes.every((pane) => number.test(pane.textContent));
      return areAllDone && document.querySelector(`[role=grid][aria-rowcount="${limit + 1}"]`);
    });
    window.latency = new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`The page never showed limit(${limit}).`)), 30_000);
      void painted.then((time) => {
        clearTimeout(timer);
        resolve(time - lastKey);
      });
    });
  };
}

export function percentile(values, rank) {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * rank) / 100) - 1];
}
