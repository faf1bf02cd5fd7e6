// PGlite takes no lock on its folder, and two that have one open corrupt it.
import type * as Files from "node:fs";
import { importPackage } from "../../../engine/drivers/packages.js";
import { AludelError } from "../../../sql/errors.js";

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Takes the file FOLDER.lock, unless a process that still runs has it. Gives a function that lets go of it. */
export async function lockFolder(folder: string): Promise<() => void> {
  const files = await importPackage<typeof Files>("node:fs");
  files.mkdirSync(folder, { recursive: true });
  const names = files.readdirSync(folder);
  if (names.length > 0 && !names.includes("PG_VERSION"))
    throw new AludelError(`The folder ${folder} holds other files, and no database. Name a new or an empty folder.`);
  const path = `${files.realpathSync(folder)}.lock`;
  const unlock = (): void => files.rmSync(path, { force: true });
  const holder = files.existsSync(path) ? Number(files.readFileSync(path, "utf8")) : null;
  if (holder && !isRunning(holder)) unlock();
  try {
    files.writeFileSync(path, String(process.pid), { flag: "wx" });
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "EEXIST") throw cause;
    const advice = `PGlite can have a folder open only once. If nothing is using it, delete ${path}.`;
    throw new AludelError(`Another engine has this database open. ${advice}`, { cause });
  }
  return unlock;
}
