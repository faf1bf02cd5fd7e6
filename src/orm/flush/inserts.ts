// Inserts the rows of one class in batches, and learns what the database gave each.
import { Rows } from "../../engine/results/rows.js";
import type { Statement } from "../../sql/builders/statement.js";
import { Insert } from "../../sql/builders/statements/insert.js";
import { InvalidRequestError } from "../../sql/errors.js";
import { NONE } from "../../sql/nodes/chain.js";
import type { ColumnDefinition, InsertNode } from "../../sql/nodes/index.js";
import { isFromDatabase, toCell } from "../../sql/nodes/rows.js";
import type { Context } from "../loading/fetch.js";
import { chunksOf, pick } from "../loading/key-conditions.js";
import type { Mapper } from "../mapping/mapper.js";
import { nextVersion } from "../mapping/version.js";
import { isKnown, keyIn, toColumnValue } from "../objects/values.js";
import type { Write } from "./changes.js";
import { isUncertain, mayBePadded, readBack } from "./read-back.js";

const ROWS_PER_INSERT = 1000;

/** Runs the defaults that JavaScript computes. What is undefined afterwards is the database's to fill. */
function applyDefaults(mapper: Mapper, values: unknown[]): void {
  const { columns, table } = mapper;
  for (let position = 0; position < columns.length; position++) {
    const column = columns[position]!;
    if (position === mapper.version && !column.default && !column.serverDefault)
      values[position] ??= nextVersion(table.columns[position]!, null);
    if (values[position] !== undefined && !(values[position] === null && column.primaryKey)) continue;
    if (column.default?.kind === "function")
      values[position] = toColumnValue(mapper, column, column.default.generate());
    else if (column.default || column.serverDefault || column.serverComputed || column === table.autoIncrement)
      values[position] = undefined;
    else if (!column.primaryKey) values[position] = null;
    else {
      throw new InvalidRequestError(
        `A new ${mapper.name} has no ${column.key}, and nothing generates this primary key. Set it, or give the column a default.`,
      );
    }
  }
}

/** The columns whose value the database decides or may alter, in any of these rows. */
function leftToDatabase({ columns }: Mapper, writes: readonly Write[], canReturn: boolean): number[] {
  const isLeft = (column: ColumnDefinition, position: number): boolean =>
    writes.some(
      ({ values }) =>
        isUncertain(column.type, values[position]) || (canReturn && mayBePadded(column, values[position])),
    );
  return columns.flatMap((column, position) => (isLeft(column, position) ? position : []));
}

function insertOf(mapper: Mapper, writes: readonly Write[], returned: readonly number[]): Statement {
  const { table, columns } = mapper;
  const isSent = (position: number): boolean =>
    writes.some(
      ({ values, objectValues }) =>
        values[position] !== undefined &&
        (values[position] !== null || objectValues[position] !== undefined || columns[position]!.default),
    );
  const sent = columns.map((_, position) => position).filter(isSent);
  const cells: unknown[] = [];
  // Sized at once, which saves copying it as it grows.
  cells.length = writes.length * sent.length;
  writes.forEach(({ values }, row) => {
    for (let place = 0; place < sent.length; place++)
      cells[row * sent.length + place] = toCell(table.columns[sent[place]!]!, values[sent[place]!]);
  });
  const rows = {
    kind: "rows",
    keys: pick(mapper.keys, sent),
    height: writes.length,
    many: writes.length > 1,
    cells,
  } as const;
  const returning = pick(table.columns, returned);
  const node: InsertNode = {
    kind: "insert",
    table,
    owner: null,
    returning,
    rows,
    query: null,
    queryKeys: NONE,
    conflict: null,
  };
  return new Insert(node);
}

/**
 * Rows with given keys are matched by key. The others, and those whose keys the database altered, are taken as they
 * come, which is the order of VALUES on each database that has RETURNING. Numbers tell nothing of that order: a sequence
 * may count down or start over.
 */
function inOrderOf(mapper: Mapper, writes: readonly Write[], rows: Rows): Rows {
  const { columns, primaryKey } = mapper;
  if (writes.length === 1 || !isKnown(writes[0]!.values[primaryKey[0]!])) return rows;
  const keyColumns = pick(columns, primaryKey);
  const leading = primaryKey.map((_, index) => index);
  const byKey = new Map(rows.tuples().map((row) => [keyIn(keyColumns, leading, row), row]));
  const ordered = writes.map(({ values }) => byKey.get(keyIn(columns, primaryKey, values)));
  return ordered.every((row) => row !== undefined) ? Rows.of(ordered) : rows;
}

/** Gives the columns that are still to be read back. */
async function insertBatch(
  context: Context,
  mapper: Mapper,
  writes: readonly Write[],
  canReturn: boolean,
): Promise<readonly number[]> {
  const { primaryKey, keys } = mapper;
  const wanted = leftToDatabase(mapper, writes, canReturn);
  const returned = canReturn && wanted.length > 0 ? [...new Set([...primaryKey, ...wanted])] : NONE;
  const result = await context.execute(insertOf(mapper, writes, returned));
  if (result.rowCount !== writes.length) {
    throw new InvalidRequestError(
      `The database stored ${result.rowCount} of ${writes.length} new rows of ${mapper.name}. Does a trigger skip some?`,
    );
  }
  if (returned.length > 0) {
    let next = 0;
    inOrderOf(mapper, writes, result.rows).forEach((cells, start) => {
      const { values } = writes[next++]!;
      for (let at = 0; at < returned.length; at++) values[returned[at]!] = cells[start + at];
    });
    return NONE;
  }
  const generatedKey = primaryKey.filter((position) => isFromDatabase(writes[0]!.values[position]));
  for (const position of generatedKey) {
    const value = result.insertedPrimaryKey?.[keys[position]!];
    if (!isKnown(value))
      throw new InvalidRequestError(
        `The database cannot tell which ${keys[position]} it gave a new ${mapper.name}. Generate it with default().`,
      );
    writes[0]!.values[position] = value;
  }
  return wanted.filter((position) => !generatedKey.includes(position));
}

/** `canReturn` says whether the database has INSERT ... RETURNING. */
export async function insertRows(context: Context, writes: readonly Write[], canReturn: boolean): Promise<void> {
  const { mapper } = writes[0]!.state;
  const { primaryKey, table } = mapper;
  const keyed: Write[] = [];
  const alone: Write[] = [];
  const isCounted = canReturn && table.autoIncrement !== null;
  const isNumbered = ({ values }: Write): boolean => isCounted && values[primaryKey[0]!] === undefined;
  writes.forEach((write) => {
    applyDefaults(mapper, write.values);
    if (!isNumbered(write)) (pick(write.values, primaryKey).every(isKnown) ? keyed : alone).push(write);
  });
  const numbered = keyed.length + alone.length === 0 ? writes : writes.filter(isNumbered);
  // Given keys go first, so that the database does not hand one of them out.
  const batches = [...chunksOf(keyed, ROWS_PER_INSERT), ...chunksOf(numbered, ROWS_PER_INSERT), ...chunksOf(alone, 1)];
  // RETURNING would miss what a trigger sets after the row is in.
  const unread = new Set(mapper.computed);
  for (const batch of batches) {
    for (const position of await insertBatch(context, mapper, batch, canReturn)) unread.add(position);
  }
  await readBack(context, mapper, writes, [...unread]);
}
