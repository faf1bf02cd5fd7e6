import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { OpenDatabase } from "./scratch.js";

export function hasNativeSqlite(): boolean {
  try {
    createRequire(import.meta.url)("better-sqlite3")(":memory:").close();
    return true;
  } catch (cause) {
    const message = "better-sqlite3 is not built (npm rebuild better-sqlite3)";
    if (process.env.CI) throw new Error(`${message}, and CI requires it.`, { cause });
    console.warn(`${message}, so its tests are skipped.`);
    return false;
  }
}

export async function scratchFile(): Promise<OpenDatabase & { readonly path: string }> {
  const folder = mkdtempSync(join(tmpdir(), "aludel-"));
  const path = join(folder, "test.db");
  return { path, url: `sqlite:///${path}`, stop: async () => rmSync(folder, { recursive: true }) };
}
