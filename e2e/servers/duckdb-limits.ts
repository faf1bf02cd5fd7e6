// The tests of the shared suites that need something which DuckDB lacks. duckdb.test.ts checks its refusals.
import { beforeEach } from "vitest";

/** For each reason, a part of each test's name. */
const LACKS: Record<string, readonly string[]> = {
  "has no savepoints": ["savepoint"],
  "fails a transaction where the others wait for a lock": ["200 transfers at once"],
  "has no deferred keys": ["a deferred foreign key", "a deferred key"],
  "has no foreign key that cascades": ["ON DELETE CASCADE", "composite keys are copied, looked up and changed"],
  "has no full-text index": ["a full-text index is folded", "a search index holds"],
  "adds no key or check to a table, and drops none": ["the statements run", "ALTER and DROP are translated"],
};

export function skipWhatDuckdbLacks(dialect: string): void {
  if (dialect !== "duckdb") return;
  beforeEach(({ task, skip }) => {
    const reason = Object.keys(LACKS).find((each) => LACKS[each]!.some((part) => task.name.includes(part)));
    if (reason) skip(`DuckDB ${reason}.`);
  });
}
