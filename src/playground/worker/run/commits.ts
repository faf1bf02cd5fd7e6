// What "Keep changes" takes from a run on SQLite.
import type { Driver } from "../../../internal.js";
import { firstWord } from "../../../syntax/index.js";
import type { DialectName } from "../../protocol/databases.js";
import type { RunRequest } from "../../protocol/messages.js";
import type { StoredDatabase } from "../hosts/database.js";
import { overrideConnection } from "../hosts/drivers.js";
import { isWrite, stepsOf, type Progress } from "../script/steps.js";

export interface Committed {
  /** Null where the run committed no change. */
  readonly database: Uint8Array | null;
  /** For each file that committed a write, its steps up to the last such commit. */
  readonly code: Record<string, string[]>;
  /** True where some write was rolled back, or left in an open transaction. */
  readonly hasUncommitted: boolean;
}

export class CommitLog {
  readonly #database: StoredDatabase;
  readonly #progress: () => Progress;
  readonly #lastCommits = new Map<string, number>();
  #start: Uint8Array | null = null;
  #hasPending = false;
  #hasUncommitted = false;

  constructor(database: StoredDatabase, progress: () => Progress) {
    this.#database = database;
    this.#progress = progress;
  }

  watching(driver: Driver): Driver {
    return overrideConnection(driver, (inner) => ({
      run: async (query, args) => {
        const result = await inner.run(query, args);
        this.#hasPending ||= isWrite(query.sql);
        // Plain SQL ends its own transactions, and outside of one each statement commits.
        if (this.#hasPending && inner.lostTransaction()) this.#end(firstWord(query.sql) !== "ROLLBACK");
        return result;
      },
      commit: async () => {
        await inner.commit();
        this.#end(true);
      },
      rollback: () => {
        this.#end(false);
        return inner.rollback();
      },
    }));
  }

  /** Call it once the tables of `schema.ts` exist: to create those is no change of the reader's. */
  async start(): Promise<void> {
    if (this.#lastCommits.size === 0) this.#start = await this.#database.snapshot();
  }

  async finish({ files }: RunRequest, dialect: DialectName): Promise<Committed> {
    this.#end(false);
    const start = this.#start;
    const end = await this.#database.snapshot();
    const isUnchanged = start?.length === end.length && start.every((byte, index) => byte === end[index]);
    const code = [...this.#lastCommits].map(([file, last]) => {
      const steps = stepsOf(file, files[file] ?? "", dialect).filter(({ at }) => at <= last);
      return [file, steps.map(({ text }) => text)] as const;
    });
    return { database: isUnchanged ? null : end, code: Object.fromEntries(code), hasUncommitted: this.#hasUncommitted };
  }

  #end(isCommit: boolean): void {
    if (!this.#hasPending) return;
    this.#hasPending = false;
    const { file, at } = this.#progress();
    if (isCommit) this.#lastCommits.set(file, at);
    else this.#hasUncommitted = true;
  }
}
