// The page runs code unasked, and code whose changes were kept would make them a second time.
import { Rows, type Driver, type RawResult } from "../../../internal.js";
import type { DialectName } from "../../protocol/databases.js";
import type { Failure, RunEvent, RunRequest } from "../../protocol/messages.js";
import { overrideConnection } from "../hosts/drivers.js";
import { isWrite, stepsOf, type Progress } from "../script/steps.js";

/** Skips the writes of kept code, for as long as a file still begins with that code. */
export class KeptWrites {
  /** For each file, where its kept code ends. */
  readonly #ends = new Map<string, number>();
  readonly #progress: () => Progress;
  #hasSkipped = false;
  #unreported = false;

  constructor({ files, kept = {} }: RunRequest, dialect: DialectName, progress: () => Progress) {
    this.#progress = progress;
    for (const [file, texts] of Object.entries(kept)) {
      const steps = stepsOf(file, files[file] ?? "", dialect);
      const isUnchanged = texts.every((text, index) => steps[index]?.text === text);
      if (isUnchanged) this.#ends.set(file, steps[texts.length - 1]?.at ?? 0);
    }
  }

  skipping(driver: Driver): Driver {
    return overrideConnection(driver, (inner) => ({
      run: (query, args) =>
        this.#isInKeptCode() && isWrite(query.sql) ? this.#skip(query.width) : inner.run(query, args),
    }));
  }

  /** Gives a skipped statement an outcome that says so, in place of its empty result. */
  marking(emit: (event: RunEvent) => void): (event: RunEvent) => void {
    return (event) => {
      if (event.type === "statement") this.#unreported = false;
      if (event.type !== "outcome" || !this.#unreported) return emit(event);
      this.#unreported = false;
      emit({ ...event, outcome: { kind: "changed", rowCount: null, skipped: true, ms: 0 } });
    };
  }

  /** Code may need what its own write returns, and then fails for no fault of its own. */
  explain(failure: Failure): Failure {
    if (!this.#hasSkipped || !this.#isInKeptCode() || failure.place?.file !== this.#progress().file) return failure;
    const message =
      "This code's changes are kept already, so its writes were skipped, and it cannot go on without them. " +
      `Remove the code that is done, or choose Run to make the changes once more. It stopped at: ${failure.message}`;
    return { name: "Already kept", message, place: failure.place };
  }

  #isInKeptCode(): boolean {
    if (this.#ends.size === 0) return false;
    const { file, at } = this.#progress();
    return at <= (this.#ends.get(file) ?? -1);
  }

  #skip(width: number | null): RawResult {
    this.#hasSkipped = this.#unreported = true;
    return { rows: Rows.of([]), columns: width === null ? [] : null, rowCount: 0, generatedId: null };
  }
}
