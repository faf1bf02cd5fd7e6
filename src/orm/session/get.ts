// Finds an object by its primary key, in the session or in the database.
import { type LockOptions, Select } from "../../sql/builders/statements/select.js";
import { ArgumentError } from "../../sql/errors.js";
import { extendChain } from "../../sql/nodes/chain.js";
import { selectNode } from "../../sql/nodes/query-nodes.js";
import { describe, isPlainObject } from "../../sql/values.js";
import type { Loader } from "../loaders.js";
import { epochsOf, isCurrent } from "../loading/expired.js";
import { equalTo, pick } from "../loading/key-conditions.js";
import { removeDeleted } from "../loading/reread.js";
import { toMapper } from "../mapping/configure.js";
import type { Mapper } from "../mapping/mapper.js";
import { stateIn } from "../objects/state.js";
import { keyIn, toColumnValue } from "../objects/values.js";
import { runStatement } from "./statements.js";
import type { SessionTransaction } from "./transaction.js";

export interface GetOptions {
  /** Loaders. With any, the database is asked even where the session has the object. */
  readonly options?: readonly Loader[];
  /** Locks the row, and so asks the database too. */
  readonly withForUpdate?: boolean | LockOptions;
}

/** A row that has only its primary key, from one value, a list or an object by column. */
function rowWithKey(mapper: Mapper, given: unknown): unknown[] {
  const { primaryKey, columns } = mapper;
  const names = pick(mapper.keys, primaryKey);
  const isByName = isPlainObject(given) && Object.keys(given).length === names.length;
  const parts = Array.isArray(given) ? given : isByName ? names.map((name) => given[name]) : [given];
  if (parts.length !== names.length || parts.includes(undefined)) {
    const form = names.length === 1 ? `its ${names[0]}` : `[${names.join(", ")}] or { ${names.join(", ")} }`;
    throw new ArgumentError(`get(${mapper.name}) takes ${form}, not ${describe(given)}.`);
  }
  const row: unknown[] = [];
  for (const [index, position] of primaryKey.entries())
    row[position] = toColumnValue(mapper, columns[position]!, parts[index]);
  return row;
}

/** What `Session.get` does once it has its turn. */
export async function get(
  transaction: SessionTransaction,
  type: unknown,
  key: unknown,
  options: GetOptions,
  autoflush: boolean,
): Promise<object | null> {
  const { unit } = transaction;
  const { options: loaders = [], withForUpdate } = options;
  if (!Array.isArray(loaders))
    throw new ArgumentError(`The option options of get() is a list of loaders, not ${describe(loaders)}.`);
  const mapper = toMapper(type, "get");
  const { columns, primaryKey, table } = mapper;
  const row = rowWithKey(mapper, key);
  const identity = keyIn(columns, primaryKey, row);
  if (identity === null) return null;
  const mustAsk = loaders.length > 0 || Boolean(withForUpdate) || transaction.restricts(table);
  const known = unit.identity;
  if (autoflush && unit.hasWork && (mustAsk || !known.has(mapper, identity))) await transaction.flush();
  // A row that is not found may then still exist: a lock may skip it, and an inner join or a restriction drop it.
  const held = mustAsk ? undefined : known.get(mapper, identity);
  if (held && unit.deleted.has(held)) return null;
  if (held && (isCurrent(held) || transaction.canSkipReread(epochsOf(held, mapper.properties.values()))))
    return held.object;
  const where = extendChain(null, [equalTo(pick(table.columns, primaryKey), pick(row, primaryKey))]);
  let select = new Select({ ...selectNode([mapper.bundle]), where }).options(...loaders);
  if (withForUpdate) select = select.withForUpdate(withForUpdate === true ? {} : withForUpdate);
  const read = async (): Promise<unknown> => (await runStatement(transaction, select, undefined)).scalar();
  const found = stateIn(await (held ? transaction.reread(read) : read()));
  if (held && held !== found) removeDeleted(unit, [held]);
  return found && !unit.deleted.has(found) ? found.object : null;
}
