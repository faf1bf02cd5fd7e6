/// <reference lib="esnext.disposable" preserve="true" />
import { cancellable, type Cancellation, type ExecuteOptions } from "../../engine/cancellation.js";
import { checkCallback, type ExecuteParams } from "../../engine/connection.js";
import type { IsolationLevel } from "../../engine/drivers/driver.js";
import { Engine } from "../../engine/engine.js";
import { levelIn } from "../../engine/options.js";
import { checkArity, checkCall, isCallback } from "../../sql/arguments.js";
import type { Statement } from "../../sql/builders/statement.js";
import type { Criterion } from "../../sql/builders/typing.js";
import { ArgumentError, InvalidRequestError } from "../../sql/errors.js";
import { describe } from "../../sql/values.js";
import { differsFromRow } from "../flush/changes.js";
import { objectsToDelete } from "../flush/delete-cascade.js";
import { wasWhole } from "../loading/expired.js";
import { loadedValue } from "../objects/attributes.js";
import { addTo } from "../objects/graph.js";
import { type State, stateIn, toState } from "../objects/state.js";
import { reachedBy, type UnitOfWork } from "../objects/unit-of-work.js";
import type { EntityClass, Executable, ResultOf, ScalarOf } from "../typing.js";
import { Listeners, type SessionEvent } from "./events.js";
import { get, type GetOptions } from "./get.js";
import * as lookups from "./lookups.js";
import { merge } from "./merge.js";
import { toRestriction } from "./restrict.js";
import { runForScalars, runStatement } from "./statements.js";
import { SessionTransaction } from "./transaction.js";
import { Turns } from "./turns.js";

export interface SessionOptions {
  /** Whether changes are flushed before each query, so that it sees them. The default is true. */
  readonly autoflush?: boolean;
  /** The isolation level of this session's transactions, where it is not the engine's. */
  readonly isolationLevel?: IsolationLevel;
}

function objectsOf(states: Iterable<State>): Set<object> {
  return new Set(Array.from(states, (state) => state.object));
}

/** As a handler of `catch`, a method is given the error, and must still do its work. */
function checkCleanUpArity(name: string, args: IArguments): void {
  checkArity(name, args, args[0] instanceof Error ? 1 : 0);
}

/**
 * Holds one object for each row that it has met, notices their changes, and writes them in one transaction.
 * Calls that overlap run in the order they were made.
 * @example
 * const session = new Session(engine);
 * session.add(new User({ name: "fay" }));
 * await session.commit();
 * await session.close();
 */
export class Session {
  readonly #transaction: SessionTransaction;
  readonly #unit: UnitOfWork;
  readonly #autoflush: boolean;
  readonly #turns = new Turns();
  readonly #listeners = new Listeners<Session>();

  /** It takes a connection when it first needs one, and gives it back at each commit, rollback or close. */
  constructor(engine: Engine, options: SessionOptions = {}) {
    checkCall<SessionOptions>("new Session", arguments, 1, { autoflush: "boolean", isolationLevel: "any" });
    const { autoflush = true, isolationLevel } = options;
    levelIn({ isolationLevel }, "new Session");
    if (!(engine instanceof Engine))
      throw new ArgumentError(`A Session takes an engine from createEngine(), not ${describe(engine)}.`);
    this.#transaction = new SessionTransaction(engine, { isolationLevel }, () => this.#beforeFlush());
    this.#unit = this.#transaction.unit;
    this.#autoflush = autoflush;
  }

  /** The objects that the next flush will insert. */
  get new(): ReadonlySet<object> {
    const toDelete = objectsToDelete(this.#unit);
    return objectsOf(this.#unit.pending.states().filter((state) => !toDelete.has(state)));
  }

  /** The stored objects whose columns or relationships have changed since the last flush. */
  get dirty(): ReadonlySet<object> {
    const unit = this.#unit;
    const toDelete = objectsToDelete(unit);
    const hasChanged = (state: State): boolean =>
      differsFromRow(state) || (state.collections?.some((each) => each?.changed) ?? false);
    return objectsOf([...unit.touched, ...unit.exposed].filter((state) => !toDelete.has(state) && hasChanged(state)));
  }

  /** The objects that the next flush will delete, with the loaded ones that cascades add. */
  get deleted(): ReadonlySet<object> {
    return objectsOf([...objectsToDelete(this.#unit)].filter((state) => state.stored !== null));
  }

  /** Whether the object is in this session: added or loaded, and its row not deleted. */
  has(object: object): boolean {
    checkArity("has", arguments, 1);
    const state = stateIn(object);
    return state?.unit === this.#unit && !state.rowDeleted;
  }

  /** Takes in an object and all that it leads to. A new one is inserted at the next flush. */
  add(object: object): void {
    checkArity("add", arguments, 1, " Use addAll() for several objects.");
    this.addAll([object]);
  }

  /** Like `add`, for several objects. If one cannot be added, none is. */
  addAll(objects: Iterable<object>): void {
    checkArity("addAll", arguments, 1, " Put the objects in one list.");
    if (!(Symbol.iterator in Object(objects)))
      throw new ArgumentError(`addAll() takes a list, not ${describe(objects)}.`);
    const states = Array.from(objects, (object) => toState(object, "add"));
    addTo(this.#unit, states);
    for (const state of states) this.#unit.deleted.delete(state);
  }

  /** Marks an object to be deleted at the next flush, with what its cascades reach. `add` takes that back. */
  delete(object: object): void {
    checkArity("delete", arguments, 1);
    const state = toState(object, "delete");
    if (state.rowDeleted) return;
    if (state.stored === null && state.unit !== this.#unit) {
      throw new InvalidRequestError(
        `Cannot delete ${state.describe()}: it has no row. Load the object with get() first.`,
      );
    }
    if (state.unit !== this.#unit) addTo(this.#unit, [state]);
    this.#unit.deleted.add(state);
  }

  /** Lets go of an object. It keeps its values, and its changes are no longer written. */
  expunge(object: object): void {
    checkArity("expunge", arguments, 1);
    const unit = this.#unit;
    const root = toState(object, "expunge");
    lookups.checkInSession(unit, root, "expunge");
    for (const state of reachedBy("expunge", [root], (each) => each.unit === unit && !each.rowDeleted)) {
      if (unit.journal.hasWritten(state)) unit.journal.noteWrite(state.mapper.table);
      unit.release(state);
    }
  }

  /**
   * Hides the rows of a class's table that fail the condition, from every query, loader, UPDATE and DELETE of this
   * session, for as long as it lives. SQL that is written as text is not restricted.
   * @example session.restrict(Document, Document.c.tenantId.eq(tenantId));
   */
  restrict(type: EntityClass, condition: Criterion): void {
    checkArity("restrict", arguments, 2, " Join conditions with and().");
    this.#transaction.restrict(toRestriction(type, condition));
  }

  /**
   * Calls and awaits `listener` at each such event, and gives a function that takes it off.
   * @example session.on("beforeFlush", () => { for (const each of session.dirty) each.editedAt = new Date(); });
   */
  on(event: SessionEvent, listener: (session: Session) => unknown): () => void {
    checkArity("on", arguments, 2);
    return this.#listeners.add(event, listener);
  }

  /**
   * Runs any statement. In its rows a mapped class is one object, under the class's name.
   * @example for (const [user, address] of (await session.execute(select(User, Address).join(User.addresses))).tuples()) {}
   */
  execute<S extends Executable>(statement: S, params?: ExecuteParams, options?: ExecuteOptions): Promise<ResultOf<S>> {
    const run = (): Promise<unknown> => runStatement(this.#transaction, statement as Executable as Statement, params);
    return this.#query("execute", arguments, options, run) as Promise<ResultOf<S>>;
  }

  /**
   * The first item of every row: objects, where that is a class.
   * @example const users = await session.scalars(select(User).orderBy(User.c.name));
   */
  scalars<S extends Executable>(
    statement: S,
    params?: ExecuteParams,
    options?: ExecuteOptions,
  ): Promise<ScalarOf<S>[]> {
    const run = (): Promise<unknown> => runForScalars(this.#transaction, statement as Executable as Statement, params);
    return this.#query("scalars", arguments, options, run) as Promise<ScalarOf<S>[]>;
  }

  /** The first item of the first row, or null where there is no row. */
  async scalar<S extends Executable>(
    statement: S,
    params?: ExecuteParams,
    options?: ExecuteOptions,
  ): Promise<ScalarOf<S> | null> {
    checkArity("scalar", arguments, 3);
    return (
      await this.execute<Executable>(statement, params, isCallback(arguments) ? undefined : options)
    ).scalar() as ScalarOf<S> | null;
  }

  /**
   * The object with this primary key, or null. It needs no SQL where this transaction has met the object already.
   * @example await session.get(User, 5); await session.get(Item, { order_id: 1, product_id: 2 });
   */
  get<T>(type: EntityClass<T>, key: unknown, options: GetOptions = {}): Promise<T | null> {
    return this.#inTurn(async () => {
      checkCall<GetOptions>("get", arguments, 2, { options: "any", withForUpdate: "any" });
      return (await get(this.#transaction, type, key, options, this.#mustFlush)) as T | null;
    });
  }

  /**
   * Loads one relationship of one object, unless this transaction has loaded it already, and gives its value.
   * @example const addresses = await session.load(user, "addresses");
   */
  load<T extends object, K extends keyof T & string>(object: T, name: K): Promise<T[K]> {
    return this.#inTurn(async () => {
      checkArity("load", arguments, 2, " Load one relationship at a time.");
      const state = toState(object, "load");
      const property = lookups.toProperty(state.mapper, name);
      const isEmptyAndNew = state.stored === null && loadedValue(state, property) !== undefined;
      if (isEmptyAndNew) return object[name];
      if (wasWhole(state, property)) {
        // An object outside the session can only be taken as it is.
        if (this.has(object)) await lookups.loadLazily(this.#transaction, state, property, false);
        return object[name];
      }
      lookups.checkInSession(this.#unit, state, `load ${property.name} of`);
      lookups.checkLazyLoad(state, property);
      if (this.#mustFlush) await this.#transaction.flush();
      await lookups.loadLazily(this.#transaction, state, property, true);
      return object[name];
    });
  }

  /**
   * Reads an object's columns and loaded relationships again, or those named, and drops its changes to the columns.
   * @example await session.refresh(user, ["name", "addresses"]);
   */
  refresh<T extends object>(object: T, names?: readonly (keyof T & string)[]): Promise<void> {
    return this.#inTurn(async () => {
      checkArity("refresh", arguments, 2, " Put the names in one list.");
      const state = toState(object, "refresh");
      lookups.checkInSession(this.#unit, state, "refresh");
      const attributes = lookups.attributesToRefresh(state, names);
      lookups.discardChanges(state, attributes);
      if (this.#mustFlush) await this.#transaction.flush();
      await lookups.refresh(this.#transaction, state, attributes);
    });
  }

  /**
   * Copies an object's values onto this session's object with the same primary key, or onto a new one, and gives that.
   * @example const user = await session.merge(new User({ id: 5, name: "fay" }));
   */
  merge<T extends object>(object: T): Promise<T> {
    return this.#inTurn(async () => {
      checkArity("merge", arguments, 1);
      const state = toState(object, "merge");
      if (this.#mustFlush) await this.#transaction.flush();
      return (await merge(this.#transaction, state)).object as T;
    });
  }

  /** Writes every change without committing. If that fails, nothing is stored and the session needs a `rollback`. */
  async flush(): Promise<void> {
    checkArity("flush", arguments, 0);
    this.#checkNotListening("flush");
    return this.#inTurn(() => this.#transaction.flushAndRelease());
  }

  /** Flushes and commits. The objects stay in the session and stay readable. */
  async commit(): Promise<void> {
    checkArity("commit", arguments, 0);
    this.#checkNotListening("commit");
    await this.#inTurn(() => this.#transaction.commit());
    await this.#listeners.call("afterCommit", this);
  }

  /** Undoes the transaction. Objects get their last committed values back, and new ones leave the session. */
  async rollback(): Promise<void> {
    checkCleanUpArity("rollback", arguments);
    this.#checkNotListening("rollback");
    await this.#turns.take(() => this.#transaction.rollback());
    await this.#listeners.call("afterRollback", this);
  }

  /**
   * Flushes, and runs `callback` inside a savepoint. If it throws, only its own work is undone, in the objects too.
   * @example await session.beginNested(() => session.add(new User({ name: "ada" }))).catch(() => "already there");
   */
  async beginNested<T>(callback: (session: Session) => T | PromiseLike<T>): Promise<T> {
    checkArity("beginNested", arguments, 1);
    checkCallback(callback, "beginNested");
    this.#checkNotListening("beginNested");
    const transaction = this.#transaction;
    const nesting = await this.#inTurn(() => transaction.beginNested());
    try {
      const value = await callback(this);
      await this.#turns.take(() => transaction.releaseNested(nesting));
      return value;
    } catch (error) {
      await this.#turns.take(() => transaction.rollbackNested(nesting));
      throw error;
    }
  }

  /** Rolls back what is not committed and lets go of every object. The session can then be used afresh. */
  async close(): Promise<void> {
    checkCleanUpArity("close", arguments);
    this.#checkNotListening("close");
    const rolledBack = await this.#turns.take(async () => {
      const { hasUncommittedWork } = this.#transaction;
      await this.#transaction.close();
      return hasUncommittedWork;
    });
    if (rolledBack) await this.#listeners.call("afterRollback", this);
  }

  /** Closes the session at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  get #mustFlush(): boolean {
    return this.#autoflush && this.#unit.hasWork && !this.#turns.isLent;
  }

  /** The flush that comes first is never stopped half way. */
  #query(
    method: string,
    args: IArguments,
    options: ExecuteOptions | undefined,
    run: () => Promise<unknown>,
  ): Promise<unknown> {
    const inTurn = (cancellation: Cancellation | null): Promise<unknown> =>
      this.#inTurn(async () => {
        checkArity(method, args, 3);
        cancellation?.check();
        if (this.#mustFlush) await this.#transaction.flush();
        return cancellation ? this.#transaction.within(cancellation, run) : run();
      });
    return options === undefined || isCallback(args) ? inTurn(null) : cancellable(method, options, inTurn);
  }

  #inTurn<T>(task: () => Promise<T>): Promise<T> {
    return this.#turns.take(async () => {
      this.#transaction.checkUsable();
      return task();
    });
  }

  #beforeFlush(): Promise<void> | null {
    if (!this.#listeners.has("beforeFlush")) return null;
    return this.#turns.lend(() => this.#listeners.call("beforeFlush", this));
  }

  #checkNotListening(method: string): void {
    if (!this.#turns.isLent) return;
    throw new InvalidRequestError(`${method}() cannot be called while a "beforeFlush" listener is running.`);
  }
}
