import * as aludel from "../../../index.js";
import type { Statement } from "../../../index.js";
import { isStatement, observeStatements } from "../../../internal.js";
import { namesIn, Scope, type Evaluation, type ScopeOptions } from "../../../snippet/doctest/index.js";
import { DATABASES, type DatabaseName } from "../../protocol/databases.js";
import type { RunEvent } from "../../protocol/messages.js";
import { asExecuted } from "../report/as-executed.js";
import { outcomeOf } from "../report/outcomes.js";
import { renderAll } from "../report/render.js";
import { borrowPostgres } from "./postgres-pool.js";

const MOST_STATEMENTS = 30;

let onCompile: ((statement: unknown) => void) | null = null;

const createEngine: typeof aludel.createEngine = (url, options) => {
  return aludel.createEngine(url, url === "pglite://" ? { pglite: borrowPostgres, ...options } : options);
};

const compile: typeof aludel.compile = (statement, ...rest) => {
  onCompile?.(statement);
  return aludel.compile(statement, ...rest);
};

export const SCOPE_OPTIONS: ScopeOptions = { modules: { aludel: { ...aludel, createEngine, compile } } };

/** A scope in which each example has the whole time limit, and whose statements can be watched. */
export class WatchedScope extends Scope {
  readonly #restartClock: () => void;

  constructor(restartClock: () => void) {
    super(SCOPE_OPTIONS);
    this.#restartClock = restartClock;
  }

  override evaluate(source: string): Promise<Evaluation> {
    this.#restartClock();
    return super.evaluate(source);
  }

  /** Adds the statements that running `source` sends, compiles or ends with; failing those, the ones it declares. */
  async watch<Ran extends { value: unknown }>(source: string, run: () => Promise<Ran>): Promise<[Ran, RunEvent[]]> {
    const events: RunEvent[] = [];
    const seen: Statement[] = [];
    const add = (statement: Statement, params: unknown, database: DatabaseName | null): number => {
      const { paramSets, ...sent } = asExecuted(statement, params);
      const renderings = renderAll(sent.statement, sent.params);
      events.push({
        type: "statement",
        statement: { file: "", line: 1, span: [1, 1], database, paramSets, renderings },
      });
      return seen.push(statement) - 1;
    };
    const addUnsent = (value: unknown): void => {
      if (isStatement(value) && !seen.includes(value) && seen.length < MOST_STATEMENTS) add(value, undefined, null);
    };

    const compiled = new Set<unknown>();
    onCompile = (statement) => compiled.size < MOST_STATEMENTS && compiled.add(statement);
    const stopObserving = observeStatements(({ statement, params, engine }) => {
      if (!isStatement(statement) || seen.length >= MOST_STATEMENTS) return undefined;
      const index = add(statement, params, DATABASES.find((name) => name === engine.dialect.name) ?? null);
      // The panes tell only whether it ran, so the rows stay here.
      return (outcome) => events.push({ type: "outcome", index, outcome: outcomeOf({ ...outcome, result: null }, "") });
    });
    try {
      const ran = await run();
      // Afterwards, so that one that is both compiled and sent is listed once.
      for (const value of [...compiled, ran.value]) addUnsent(value);
      const declared = seen.length === 0 ? namesIn(source).declared : [];
      for (const name of declared) addUnsent((await this.evaluate(name)).value);
      return [ran, events];
    } finally {
      onCompile = null;
      stopObserving();
    }
  }
}

/** Gives a new scope to `work`, and closes its engines afterwards. */
export type WithScope = <Value>(work: (scope: WatchedScope) => Promise<Value>) => Promise<Value>;

export function scopeFactory(restartClock: () => void): WithScope {
  return async (work) => {
    const scope = new WatchedScope(restartClock);
    try {
      return await work(scope);
    } finally {
      await scope.dispose();
    }
  };
}
