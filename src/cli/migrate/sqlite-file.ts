// The lock on a SQLite file, and saving a copy that was migrated in memory.
import { open, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import type { Engine } from "../../index.js";
import { aboutFile } from "../read-file.js";

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

export class SqliteFile {
  private stored: Buffer | null = null;

  private constructor(private readonly path: string) {}

  static async at(path: string): Promise<SqliteFile> {
    return new SqliteFile(await realpath(path).catch(() => path));
  }

  /** Takes the lock if it is free, or if its holder has ended. */
  async tryLock(): Promise<boolean> {
    const lock = `${this.path}-aludel-lock`;
    try {
      await writeFile(lock, String(process.pid), { flag: "wx" });
    } catch (error) {
      if (codeOf(error) === "ENOENT") throw new Error(`${this.path}: There is no such folder.`, { cause: error });
      if (codeOf(error) !== "EEXIST") throw error;
      const holder = Number(await readFile(lock, "utf8").catch(() => ""));
      if (holder > 0 && !isRunning(holder)) await rm(lock, { force: true });
      return false;
    }
    return true;
  }

  unlock(): Promise<void> {
    return rm(`${this.path}-aludel-lock`, { force: true });
  }

  /** Call this before the copy is read. */
  async remember(): Promise<void> {
    await this.checkUnused();
    this.stored = await this.read();
  }

  /** A copy lacks what is in the journal, and a program that has the file open would not see the new one. */
  private async checkUnused(): Promise<void> {
    for (const suffix of ["-wal", "-journal"]) {
      const found = await stat(this.path + suffix).catch(() => null);
      if (found && (found.size > 0 || suffix === "-wal"))
        throw new Error(
          `${this.path} has a ${suffix} file beside it, so another program is using it. Close that first, or use a sqlite:/// URL.`,
        );
    }
  }

  save(engine: Engine): Promise<void> {
    return aboutFile(this.path, async () => {
      const bytes = Buffer.from(await engine.export());
      const temporary = `${this.path}-aludel-new`;
      const old = await stat(this.path).catch(() => null);
      const handle = await open(temporary, "w");
      try {
        await handle.writeFile(bytes);
        if (old) await handle.chmod(old.mode);
        if (old) await handle.chown(old.uid, old.gid).catch(() => {});
        await handle.sync();
        await handle.close();
        await this.checkUnused();
        if (!((await this.read()) ?? Buffer.alloc(0)).equals(this.stored ?? Buffer.alloc(0)))
          throw new Error("Another program wrote to it during the migration, so it was left as that program had it.");
        await rename(temporary, this.path);
        this.stored = bytes;
      } finally {
        await handle.close();
        await rm(temporary, { force: true });
      }
    });
  }

  private read(): Promise<Buffer | null> {
    return readFile(this.path).catch(() => null);
  }
}
