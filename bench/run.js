// npm run bench [-- NAME...]: runs every suite, or those named, and prints a Markdown table for each.
import { cpus } from "node:os";
import * as timing from "./timing.js";

const SUITES = ["build", "translate", "execute", "servers", "scaling", "orm", "types", "page", "first-visit"];
const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !SUITES.includes(name));
if (unknown) throw new Error(`There is no suite "${unknown}". There are: ${SUITES.join(", ")}.`);

console.log(`Node ${process.versions.node}, ${cpus().length} x ${cpus()[0].model}`);
for (const suite of wanted.length > 0 ? wanted : SUITES) {
  const { run } = await import(`./${suite}.js`);
  const rows = await run();
  console.log(`\n${suite}\n\n| work | measured | target | met |\n| --- | --- | --- | --- |`);
  for (const { work, measured, target, met } of rows)
    console.log(`| ${work} | ${measured} | ${target ?? "for comparison"} | ${target ? (met ? "yes" : "no") : ""} |`);
}
console.log(`\nchecksum of the outputs: ${timing.checksum}`);
