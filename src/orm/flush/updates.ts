// The UPDATE and DELETE statements of a flush.
import { StaleDataError } from "../../engine/errors.js";
import type { Statement } from "../../sql/builders/statement.js";
import { Delete } from "../../sql/builders/statements/delete.js";
import { Update } from "../../sql/builders/statements/update.js";
import { InvalidRequestError } from "../../sql/errors.js";
import { extendChain, NONE } from "../../sql/nodes/chain.js";
import type { ExpressionNode, TableNode } from "../../sql/nodes/index.js";
import { extendRow } from "../../sql/nodes/rows.js";
import type { Context } from "../loading/fetch.js";
import { chunksOf, equalTo, havingKeys, pick } from "../loading/key-conditions.js";
import type { Mapper } from "../mapping/mapper.js";
import { nextVersion } from "../mapping/version.js";
import { keyIn, sameValue, toColumnValue } from "../objects/values.js";
import type { Write } from "./changes.js";
import { isUncertain, mayBePadded, readBack } from "./read-back.js";

export function deleteWhere(table: TableNode, condition: ExpressionNode): Statement {
  return new Delete({
    kind: "delete",
    table,
    owner: null,
    returning: NONE,
    where: extendChain(null, [condition]),
    orderBy: NONE,
    limit: null,
  });
}

const OTHER_VERSION =
  "Its row was changed or deleted elsewhere. Roll back, get the object again, and repeat the change.";

/** Picks the stored row, provided that it still has the version that the object has. */
function sameRow(
  { table, primaryKey, version }: Mapper,
  before: readonly unknown[],
  values: readonly unknown[],
): ExpressionNode {
  const key = pick(before, primaryKey);
  if (version === null) return equalTo(pick(table.columns, primaryKey), key);
  return equalTo(pick(table.columns, [...primaryKey, version]), [...key, values[version]]);
}

/** Sets the columns in which a write differs from `before`, and gives those that must be read back. */
async function updateRow(context: Context, { state, values }: Write, before: readonly unknown[]): Promise<number[]> {
  const { mapper } = state;
  const { table, columns, primaryKey } = mapper;
  if (values.every((value, position) => sameValue(value, before[position]))) return [];
  const where = extendChain(null, [sameRow(mapper, before, values)]);
  const { version } = mapper;
  if (version !== null) values[version] = nextVersion(table.columns[version]!, values[version]);
  const entries: [string, unknown][] = [];
  const computed = [...mapper.computed];
  for (const [position, column] of columns.entries()) {
    const { onUpdate, key } = column;
    const hasChanged = position === version || !sameValue(values[position], before[position]);
    if (!hasChanged && onUpdate?.kind === "function")
      values[position] = toColumnValue(mapper, column, onUpdate.generate());
    const isSent = hasChanged || onUpdate?.kind === "function";
    if (isSent) entries.push([key, values[position]]);
    const isComputed = isSent ? isUncertain(column.type, values[position]) : onUpdate?.kind === "sql";
    if (isComputed || (isSent && mayBePadded(column, values[position]))) computed.push(position);
  }
  if (keyIn(columns, primaryKey, values) === null) {
    throw new InvalidRequestError(`The primary key of ${state.describe()} must stay a plain value, not NULL or SQL.`);
  }
  const rows = extendRow(table, null, entries);
  const result = await context.execute(
    new Update({
      kind: "update",
      table,
      owner: null,
      returning: NONE,
      rows,
      ordered: false,
      where,
      orderBy: NONE,
      limit: null,
    }),
  );
  if (result.rowCount === 1) return computed;
  const cause = version === null ? "Its row was deleted, or its key changed, elsewhere." : OTHER_VERSION;
  throw new StaleDataError(`The UPDATE of ${state.describe()} matched ${result.rowCount} rows. ${cause}`);
}

/** The writes are of one class. */
export async function updateRows(
  context: Context,
  writes: readonly Write[],
  beforeOf = (write: Write): readonly unknown[] => write.before!,
): Promise<void> {
  const stale: Write[] = [];
  const positions = new Set<number>();
  for (const write of writes) {
    const computed = await updateRow(context, write, beforeOf(write));
    if (computed.length > 0) stale.push(write);
    for (const position of computed) positions.add(position);
  }
  if (stale.length > 0) await readBack(context, stale[0]!.state.mapper, stale, [...positions]);
}

export async function deleteRows(context: Context, writes: readonly Write[]): Promise<void> {
  const { mapper } = writes[0]!.state;
  const isVersioned = mapper.version !== null;
  for (const chunk of chunksOf(writes, isVersioned ? 1 : undefined)) {
    const { state, before, values } = chunk[0]!;
    const rows = isVersioned
      ? sameRow(mapper, before!, values)
      : havingKeys(
          mapper,
          chunk.map((write) => write.before!),
        );
    const { rowCount } = await context.execute(deleteWhere(mapper.table, rows));
    if (rowCount === chunk.length) continue;
    const what = chunk.length === 1 ? state.describe() : `${chunk.length} objects of ${mapper.name}`;
    const cause = isVersioned ? OTHER_VERSION : "A row was deleted elsewhere.";
    throw new StaleDataError(`The DELETE of ${what} matched ${rowCount} rows. ${cause}`);
  }
}
