import { explain, isStatement, lazyLoadOf, type StatementEvent, type StatementOutcome } from "../../../internal.js";
import type { SnippetRunner, SourcePlace, SourceSpan } from "../../../snippet/index.js";
import { nPlusOneAdvice } from "../../common/advice.js";
import { DATABASES } from "../../protocol/databases.js";
import { LIMITS } from "../../protocol/limits.js";
import type { RunEvent, ShownStatement } from "../../protocol/messages.js";
import type { StoredDatabase } from "../hosts/database.js";
import { asExecuted, type Executed } from "./as-executed.js";
import { outcomeOf } from "./outcomes.js";
import { DIALECT_OF, renderAll } from "./render.js";

/** Knows which line of the reader's text is running. */
export type Places = Pick<SnippetRunner, "span" | "caller">;

/** What the panes show of a statement. */
export type Presentation = Pick<ShownStatement, "renderings" | "isUnreadable">;

interface Sent extends Executed {
  readonly engine: StatementEvent["engine"];
}

/** Tells the page of each statement that a run sends: before it goes, so that an endless one is seen too, and after. */
export class StatementReporter {
  readonly #places: Places;
  readonly #emit: (event: RunEvent) => void;
  /** Null for one that was shown, but not sent. */
  readonly #sent: (Sent | null)[] = [];
  readonly #errorPlaces = new Map<unknown, SourcePlace>();
  readonly #lazyLoads = new Map<string, number>();
  #capped = false;
  #present: (() => Presentation) | null = null;

  constructor(places: Places, emit: (event: RunEvent) => void) {
    this.#places = places;
    this.#emit = emit;
  }

  /** How many statements have been told of, which is also the index of the next. */
  get count(): number {
    return this.#sent.length;
  }

  observe(
    { statement, params, engine }: StatementEvent,
    isTopLevel: boolean,
  ): ((outcome: StatementOutcome) => void) | undefined {
    if (!isStatement(statement)) return undefined;
    this.#countLazyLoad(statement);
    const present = this.#present;
    this.#present = null;
    if (!this.#hasRoom(isTopLevel)) return undefined;

    const executed = asExecuted(statement, params);
    const index = this.#sent.push({ ...executed, engine }) - 1;
    const { span } = this.#places;
    const caller = this.#places.caller();
    // A helper in another file is shown at the line that called it.
    const { file, line } = (caller?.file === span?.file ? caller : span) ?? { file: "", line: 1 };
    this.#emit({
      type: "statement",
      statement: {
        file,
        line,
        span: [span?.line ?? line, span?.endLine ?? line],
        database: DATABASES.find((name) => name === engine.dialect.name) ?? null,
        paramSets: executed.paramSets,
        ...(present?.() ?? { renderings: renderAll(executed.statement, executed.params) }),
      },
    });
    return (outcome) => {
      if (outcome.error) this.#errorPlaces.set(outcome.error, { file, line });
      this.#emit({ type: "outcome", index, outcome: outcomeOf(outcome, statement.node.kind) });
    };
  }

  /** Shows the next statement as this, and not as it compiles. */
  presentNext(present: () => Presentation): void {
    this.#present = present;
  }

  reportUnsent({ file, line, endLine }: SourceSpan, present: () => Presentation, message: string): void {
    if (!this.#hasRoom(true)) return;
    const index = this.#sent.push(null) - 1;
    const statement = { file, line, database: null, paramSets: 1, ...present() };
    this.#emit({ type: "statement", statement: { ...statement, span: [line, endLine] } });
    this.#emit({ type: "outcome", index, outcome: { kind: "unsent", message } });
  }

  #hasRoom(isTopLevel: boolean): boolean {
    // The last places are kept for top-level statements, which a loop of others must not crowd out.
    if (this.#sent.length < LIMITS.statements + (isTopLevel ? LIMITS.topLevelReserve : 0)) return true;
    if (!this.#capped) this.#emit({ type: "capped", cap: "statements" });
    this.#capped = true;
    return false;
  }

  /** Speaks up at a relationship's second lazy load, since a long loop may fill the log or be stopped. */
  #countLazyLoad(statement: object): void {
    const load = lazyLoadOf(statement);
    if (!load) return;
    const count = (this.#lazyLoads.get(load.relationship) ?? 0) + 1;
    this.#lazyLoads.set(load.relationship, count);
    if (count !== 2) return;
    this.#emit({ type: "log", entry: { kind: "warn", text: nPlusOneAdvice(load, this.#places.caller()) } });
  }

  /** The line that sent the statement which failed with this error. The error's own stack has often lost it. */
  placeOf(error: unknown): SourcePlace | undefined {
    return this.#errorPlaces.get(error);
  }

  /** Asks the database for the plan of each statement that went to it through `engine`. */
  async reportPlans(engine: Sent["engine"], database: StoredDatabase): Promise<void> {
    for (const [index, sent] of this.#sent.entries()) {
      if (sent?.engine !== engine) continue;
      try {
        const { sql, args } = explain(sent.statement, DIALECT_OF[database.name], { params: sent.params });
        const steps = await database.plan(sql, args);
        this.#emit({ type: "plan", index, steps: steps.slice(0, LIMITS.planSteps) });
      } catch {
        // DDL has no plan, and a statement that failed has told its error already.
      }
    }
  }
}
